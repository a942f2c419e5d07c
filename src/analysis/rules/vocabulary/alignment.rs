//! Alignment, categorical and gradient, and the shapes of reduplicants.

use super::build::Build::{Bans, Implies, With};
use super::build::Term::{End, Maybe, Several, Start, Whole};
use super::build::{Built, Call, implication};
use super::names::key;
use super::tone::{at_edge, tone_tiers};
use super::{BuiltIn, KAGER, MCCARTHY_PRINCE_1993, PRINCE_SMOLENSKY, built_in};
use crate::analysis::text::{Diagnostic, Snippet};
use crate::phonology::Edge::{Left, Right};
use crate::phonology::{Distance, Edge, Formula, Level, Moment, Procedure, Reach, Tier};

const MP: &str = MCCARTHY_PRINCE_1993;
const TESAR_SMOLENSKY: &str = "Tesar & Smolensky 2000";
const TEMPLATES: &str = "McCarthy & Prince 1986, 1993";

#[rustfmt::skip]
pub const BUILT_INS: &[BuiltIn] = &[
    built_in("Align", &[], "X whose named edge is not at the named edge of some Y; with `by U`, each U between them", MP, ("RED+taki → ta-taki", 1), With(|call| align(call, None))).taking("(RED, R, Word, R, categorical)"),
    built_in("Align-L", &[], "X whose left edge is not the left edge of some Y", MP, ("ta.ta(ˈta)", 1), With(|call| align(call, Some(Left)))).taking("(Word, Ft)"),
    built_in("Align-R", &[], "X whose right edge is not the right edge of some Y", MP, ("(ˈta)ta.ta", 1), With(|call| align(call, Some(Right)))).taking("(Word, Ft)"),
    built_in("Align-Wd-L", &["Word-Foot-Left", "WFL"], "word that does not start with a foot", TESAR_SMOLENSKY, ("ta.ta(ˈta)", 1), Implies(&[Start("Word")], &[Start("Ft")])),
    built_in("Align-Wd-R", &["Word-Foot-Right", "WFR"], "word that does not end with a foot", TESAR_SMOLENSKY, ("(ˈta)ta.ta", 1), Implies(&[End("Word")], &[End("Ft")])),
    built_in("All-Ft-L", &["AFL", "Align-Ft-L", "All-Feet-First"], "pair of a foot and a syllable before it", MP, ("(ˈta.ta)(ˌta.ta)(ˌta)", 6), With(|call| all(call, "Ft", Left))),
    built_in("All-Ft-R", &["AFR", "Align-Ft-R"], "pair of a foot and a syllable after it", MP, ("(ˈta.ta)(ˌta.ta)(ˌta)", 4), With(|call| all(call, "Ft", Right))),
    built_in("All-σ-L", &["Align-σ-L"], "pair of a syllable and a syllable before it", "Mester & Padgett 1994", ("ta.ta.ta.ta", 6), With(|call| all(call, "σ", Left))),
    built_in("All-σ-R", &["Align-σ-R"], "pair of a syllable and a syllable after it", "Mester & Padgett 1994", ("ta.ta.ta", 3), With(|call| all(call, "σ", Right))),
    built_in("Main-L", &["Align-Head-L", "Align-Hd-L"], "syllable before the foot that has the main stress", TESAR_SMOLENSKY, ("(ˌta.ta)ta(ta.ˈta)", 3), With(|call| main_foot(call, Left))),
    built_in("Main-R", &["Align-Head-R", "Align-Hd-R"], "syllable after the foot that has the main stress", TESAR_SMOLENSKY, ("(ˈta.ta)ta(ˌta.ta)", 3), With(|call| main_foot(call, Right))),
    built_in("Leftmost", &[], "word whose main foot is not at its start", KAGER, ("ta.ta(ˈta)", 1), With(|call| outermost(call, Left))),
    built_in("Rightmost", &[], "word whose main foot is not at its end", KAGER, ("(ˈta)ta.ta", 1), With(|call| outermost(call, Right))),
    built_in("Edgemost", &[], "pair of an X and a segment between it and the edge, or a syllable if X is no morpheme", PRINCE_SMOLENSKY, ("√tak+i → taki", 3), With(edgemost)).taking("(AFFIX, L)"),
    built_in("RED=σ", &[], "reduplicant that is not exactly one syllable", TEMPLATES, ("RED+taki → ta.ki.-ta.ki", 1), With(|call| template(call, ["σ"]))),
    built_in("RED=σσ", &["RED=disyllable"], "reduplicant that is not exactly two syllables", TEMPLATES, ("RED+taki → ta.-ta.ki", 1), With(|call| template(call, ["σ", "σ"]))),
    built_in("RED=σμ", &["RED=light", "RED=lightσ"], "reduplicant that is not exactly one light syllable", TEMPLATES, ("RED+taki → tak.-ta.ki", 1), With(|call| template(call, ["Light"]))),
    built_in("RED=σμμ", &["R=σμμ", "RED=heavy", "RED=heavyσ"], "reduplicant that is not exactly one heavy syllable", TEMPLATES, ("RED+taki → ta.-ta.ki", 1), With(|call| template(call, ["Heavy"]))),
    built_in("RED=CV", &[], "reduplicant that is not exactly one consonant and one vowel", "Marantz 1982", ("RED+taki → tak-taki", 1), With(|call| template(call, ["C", "V"]))),
    built_in("RED=Ft", &[], "reduplicant that is not exactly one foot", TEMPLATES, ("RED+taki → ta-(ˈta.ki)", 1), With(|call| template(call, ["Ft"]))),
    built_in("RED≤σ", &[], "reduplicant with more than one nucleus", "McCarthy & Prince 1994", ("RED+taki → ta.ki.-ta.ki", 1), With(|call| at_most(call, 1))),
    built_in("RED≤σσ", &["R≤σσ"], "reduplicant with more than two nuclei", MP, ("RED+takima → ta.ki.ma.-ta.ki.ma", 1), With(|call| at_most(call, 2))),
    built_in("*Struc-σ", &[], "syllable", "Zoll 1993", ("ta.ki", 2), Bans(&[&[Whole("σ")]])),
];

fn edge(argument: &Snippet) -> Option<Edge> {
    [Left, Right].into_iter().find(|edge| key(argument.text()) == key(edge.letter()))
}

fn is_word(tier: &Tier) -> bool {
    tier.name.name == "Word" && tier.name.level == Some(Level::Surface)
}

fn is_morpheme(tier: &Tier) -> bool {
    tier.name.level.is_none() && !tier.name.is_missing_time()
}

fn usual_unit(call: &Call, aligned: &Tier) -> &'static str {
    match tone_tiers(call, aligned) {
        Some(_) => "V",
        None if is_morpheme(aligned) => "seg",
        None => "σ",
    }
}

fn distance(call: &Call, aligned: Tier, edge: Edge, unit: Option<Tier>, reach: Reach) -> Built {
    let unit = unit.map_or_else(|| call.tier(usual_unit(call, &aligned)), Ok)?;
    if [&aligned, &unit].iter().any(|tier| !is_morpheme(tier) && tier.name.level != Some(Level::Surface)) {
        return Err(call.problem("measures distance on the surface only"));
    }
    let (name, aligned) = (aligned.name.clone(), tone_tiers(call, &aligned).unwrap_or(vec![aligned]));
    Ok(Formula::Distance(Distance { name, aligned, edge, unit, reach }))
}

/// How an `Align` counts.
enum Counting {
    Unsaid,
    Categorical,
    Gradient(Option<Box<Tier>>),
}

fn counting<'a>(call: &'a Call) -> Result<(&'a [Snippet], Counting), Diagnostic> {
    let Some((last, rest)) = call.arguments.split_last() else { return Ok((&[], Counting::Unsaid)) };
    Ok(match (&*last.text().to_lowercase(), last.text().strip_prefix("by ")) {
        (_, Some(unit)) => (rest, Counting::Gradient(Some(Box::new(call.scope.tier(&last.part(unit.trim()))?)))),
        ("gradient", _) => (rest, Counting::Gradient(None)),
        ("categorical", _) => (rest, Counting::Categorical),
        _ => (&call.arguments, Counting::Unsaid),
    })
}

fn align(call: &Call, side: Option<Edge>) -> Built {
    let (arguments, counting) = counting(call)?;
    let named = match (arguments, side) {
        ([each, some], Some(side)) => Some((each, some, [side, side])),
        ([each, some, both], None) => edge(both).map(|side| (each, some, [side, side])),
        ([each, own, some, other], None) => edge(own).zip(edge(other)).map(|edges| (each, some, edges.into())),
        _ => None,
    };
    let usage = || {
        call.usage(if side.is_some() {
            &["(X, Y)", "(X, Word, by σ)"]
        } else {
            &["(X, L, Y, R)", "(X, L, Word, L, by σ)"]
        })
    };
    let (each, some, [own, other]) = named.ok_or_else(usage)?;
    let (each, some) = (call.scope.tier(each)?, call.scope.tier(some)?);
    let gradient = match (is_word(&each), is_word(&some)) {
        (false, true) if own == other => Some((&each, Reach::Each)),
        (true, false) if own == other => Some((&some, Reach::Nearest)),
        _ => None,
    };
    match (counting, gradient) {
        (Counting::Gradient(unit), Some((aligned, reach))) => {
            return distance(call, aligned.clone(), own, unit.map(|unit| *unit), reach);
        }
        (Counting::Gradient(_), None) => {
            let help = "write `Align(X, L, Word, L, by σ)` or `Align(Word, R, X, R, by seg)`";
            return Err(call.problem("measures distance only from the same edge of `Word`").help(help));
        }
        // `Align-L(Word, X)` is how the categorical constraint is usually written.
        (Counting::Unsaid, Some((aligned, reach))) if side.is_none() || reach == Reach::Each => {
            let help = format!(
                "add `, by {}` to count the distance, as McCarthy and Prince do, or `, categorical` to keep this",
                usual_unit(call, aligned)
            );
            call.doubt(&format!("counts each misaligned {} once, however far off it is", each.name), help);
        }
        _ => {}
    }
    if let Some(built) = gradient.and_then(|(aligned, reach)| at_edge(call, aligned, own, reach == Reach::Each)) {
        return built;
    }
    let moment = |edge: Edge| edge.pick(Moment::LeftEdge, Moment::RightEdge);
    // A surface tier among the events makes deleted time count for nothing, even between two morphological tiers.
    let needs_surface = is_morpheme(&each) && is_morpheme(&some) && call.inventory().is_ok();
    let mut left = vec![each.at(moment(own))];
    if needs_surface {
        left.push(call.tier("seg")?.at(moment(own)));
    }
    Ok(implication(left, vec![some.at(moment(other))]))
}

fn all(call: &Call, aligned: &str, edge: Edge) -> Built {
    call.no_arguments()?;
    distance(call, call.tier(aligned)?, edge, None, Reach::Each)
}

fn edgemost(call: &Call) -> Built {
    let named = match &call.arguments[..] {
        [first, second] => edge(second).map(|edge| (first, edge)).or_else(|| Some((second, edge(first)?))),
        _ => None,
    };
    let (aligned, edge) = named.ok_or_else(|| call.usage(&["(X, L)", "(X, R)"]))?;
    distance(call, call.scope.tier(aligned)?, edge, None, Reach::Each)
}

fn main_foot(call: &Call, edge: Edge) -> Built {
    call.no_arguments()?;
    if edge == Right {
        return call.build(&Bans(&[&[Whole("Main"), Maybe(&Whole("Weak")), End("Ft"), Several(&Whole("σ"))]]));
    }
    let may_lack_one = call.scope.layout.prosody.footless;
    Ok(Formula::Procedure(Procedure::before_main_foot(
        call.tier("σ")?,
        call.tier("Main")?,
        call.tier("Ft")?,
        may_lack_one,
    )))
}

/// With a tier for its argument, it is `Edgemost`.
fn outermost(call: &Call, edge: Edge) -> Built {
    match counting(call)? {
        ([], Counting::Categorical) => {}
        ([], Counting::Unsaid) => {
            let (name, side) = (call.built_in.name, edge.letter());
            let help = format!(
                "write `Main-{side}` to count the syllables between, as Kager does, or `{name}(categorical)` to keep this"
            );
            call.doubt("counts once, however far the main foot is from the edge", help);
        }
        ([aligned], Counting::Unsaid) => return distance(call, call.scope.tier(aligned)?, edge, None, Reach::Each),
        _ => return Err(call.usage(&["(categorical)", "(X)"])),
    }
    call.build(edge.pick(
        &Bans(&[&[Whole("seg"), Start("Ft"), Maybe(&Whole("Weak")), Whole("Main")]]),
        &Bans(&[&[Whole("Main"), Maybe(&Whole("Weak")), End("Ft"), Whole("seg")]]),
    ))
}

fn template<const N: usize>(call: &Call, names: [&str; N]) -> Built {
    call.no_arguments()?;
    let units: Vec<Tier> = names.iter().map(|name| call.tier(name)).collect::<Result<_, _>>()?;
    Ok(Formula::Template(Procedure::template::<N>(
        call.tier("RED")?,
        std::array::from_fn(|index| units[index].clone()),
    )))
}

fn at_most(call: &Call, most: usize) -> Built {
    call.no_arguments()?;
    Ok(Formula::Template(Procedure::at_most(call.tier("RED")?, call.tier("Nuc")?, most)))
}
