//! Tone: faithfulness to tones and to their lines, and the shapes that they take.

use super::build::Build::With;
use super::build::{Built, Call};
use super::names::{called, look_up};
use super::{Ask, BuiltIn, built_in};
use crate::analysis::rules::scope::Scope;
use crate::analysis::text::Diagnostic;
use crate::phonology::Fate::{self, Appears, Deleted, Delinked, Docks, Inserted, Merges, Shifts, Shrinks, Spreads};
use crate::phonology::{Bearing, Boundary, Edge, Formula, Level, Pattern, Primitive, Procedure, Tier, Tone};

const MYERS: &str = "Myers 1997";
const YIP: &str = "Yip 2002";

#[rustfmt::skip]
pub const BUILT_INS: &[BuiltIn] = &[
    built_in("Max(T)", &["Max-IO(T)"], "tone that is deleted", MYERS, ("táki → taki", 1), With(|call| events(call, &[Deleted]))),
    built_in("Dep(T)", &["Dep-IO(T)"], "tone that is inserted, unless it is a reduplicant's own", MYERS, ("taki → táki", 1), With(|call| events(call, &[Inserted, Appears]))),
    built_in("Max(A)", &["Max-IO(A)", "*Disassociate", "*Delink"], "underlying line that is lost, even with its tone or its vowel", MYERS, ("tákí → táki", 1), With(|call| events(call, &[Delinked]))),
    built_in("Dep(A)", &["Dep-IO(A)", "*Associate"], "surface line that was not there, even from an inserted tone", MYERS, ("táki → tá‿kí", 1), With(|call| events(call, &[Docks, Shifts, Inserted, Spreads]))),
    built_in("Uniformity(T)", &["NoFusion"], "merge of two tones", MYERS, ("tá+kí → tá‿kí", 1), With(|call| events(call, &[Merges]))).asking(&[Ask::Fusion(None)]),
    built_in("Anchor-L(T)", &["Anchor-L-IO(T)"], "tone, linked on both levels, whose first vowel is not its first underlying one", MYERS, ("táki → takí", 1), With(|call| events(call, &[Shrinks, Shifts]))),
    built_in("Max-BR(T)", &[], "tone of the base that is not copied, or that the copy of one of its vowels lacks", "Myers & Carleton 1996", ("RED+táki → ta-táki", 1), With(|call| transfer(call, [Level::Surface, Level::Copy]))),
    built_in("Dep-BR(T)", &[], "tone of the reduplicant that copies none, or that the original of one of its vowels lacks", "Myers & Carleton 1996", ("RED+taki → tá-taki", 1), With(|call| transfer(call, [Level::Copy, Level::Surface]))),
    built_in("*Float", &[], "tone with no vowel", MYERS, ("taki+H → takiⒽ", 1), With(|call| events(call, &Fate::FLOATING))),
    built_in("Specify", &["Specify(T)", "*Toneless"], "vowel with no tone", YIP, ("táki", 1), With(toneless)),
    built_in("*Contour", &[], "vowel with more than one tone", YIP, ("tâkǐ", 2), With(|call| shaped(call, "Contour"))),
    built_in("*Rise", &[], "vowel with a step up", YIP, ("tâkǐ", 1), With(|call| shaped(call, "Rise"))),
    built_in("*Fall", &[], "vowel with a step down", YIP, ("tâkǐ", 1), With(|call| shaped(call, "Fall"))),
    built_in("*Nonfinal-Contour", &["Align-R-Contour"], "contour on any vowel but the last", "Zoll 2003", ("tâkǐ", 1), With(nonfinal_contour)),
    built_in("*Long(T)", &["NoLongT"], "tone on more than one vowel", YIP, ("tá‿kí‿tá", 1), With(long)),
    built_in("OCP(H)", &["OCP(T)"], "pair of H tones on successive vowels, with no linked tone between them", "Leben 1973; Myers 1997", ("tá+kí → tá|kí", 1), With(ocp)),
    built_in("NonFinality(H)", &["NonFinality(T)"], "word whose last vowel bears H", MYERS, ("takí", 1), With(nonfinal)),
];

/// The built-in that a name is if its one argument speaks of tone, with that argument.
pub fn about_tone(name: &str, arguments: &[&str]) -> Option<(&'static BuiltIn, String)> {
    let (family, mut all) = look_up(name).map_or((name, Vec::new()), |own| (own.built_in.name, own.arguments));
    all.extend(arguments.iter().map(|&argument| argument.to_owned()));
    let [argument] = &all[..] else { return None };
    let argument = if argument.eq_ignore_ascii_case("tone") { "T" } else { argument };
    let kind = if argument == "T" || Tone::named(argument).is_some() {
        "T"
    } else {
        Some(argument).filter(|&own| own == "A")?
    };
    called(&format!("{family}({kind})")).map(|built_in| (built_in, argument.to_owned()))
}

/// The tones that a call is about. With no argument, or `A`, that is all of them.
fn tones(call: &Call) -> Result<Vec<Tone>, Diagnostic> {
    let layout = call.scope.layout;
    let all = layout.tones_named("T").ok_or_else(|| {
        call.at
            .error(format!("`{}` is about tones, and this analysis has none", call.at.text()))
            .help("add `tones: H L`, and list the vowels bare")
    })?;
    match &call.arguments[..] {
        [] => Ok(all),
        [only] if only.text() == "A" => Ok(all),
        [only] if Tone::named(only.text()).is_some() || only.text() == "T" => layout
            .tones_named(only.text())
            .ok_or_else(|| only.error(format!("there is no tone {}", only.text())).help("add it to `tones`")),
        _ => Err(call.problem("takes one tone, or `T` for all")),
    }
}

fn events(call: &Call, fates: &[Fate]) -> Built {
    let (tones, layout) = (tones(call)?, call.scope.layout);
    let names: Vec<String> =
        tones.iter().flat_map(|&tone| fates.iter().map(move |fate| fate.of(tone).name())).collect();
    let tier = layout
        .event_tier(&format!("{{{}}}", names.join(",")), |own| fates.contains(&own.fate) && tones.contains(&own.tone));
    Ok(Formula::Primitive(Primitive { left: vec![tier.inside()], right: Vec::new() }))
}

fn transfer(call: &Call, levels: [Level; 2]) -> Built {
    Ok(Formula::Procedure(Procedure::transfer(
        call.built_in.counts.to_owned(),
        call.scope.layout,
        tones(call)?,
        levels,
    )))
}

fn vowel(call: &Call, name: &str, bears: impl Fn(Bearing) -> bool) -> Pattern {
    Pattern::Constituent(call.scope.layout.bearers_of(Level::Surface, &format!("[{name}]"), bears))
}

/// Whatever stands between one vowel and the next.
pub fn consonants(scope: Scope) -> Pattern {
    let others = scope.class("!V").unwrap_or_default();
    let one = Pattern::Constituent(scope.layout.class_tier(Level::Surface, "[!V]", &others));
    Pattern::Repeat { pattern: Box::new(one), least: 0, most: None }
}

fn successive(call: &Call, first: Pattern, second: Pattern) -> Formula {
    Formula::Pattern(Pattern::Sequence(vec![first, consonants(call.scope), second]))
}

fn toneless(call: &Call) -> Built {
    tones(call)?;
    Ok(Formula::Pattern(Pattern::Constituent(call.bundle(&["V", "!T"])?)))
}

fn shape(call: &Call, name: &str) -> Result<Pattern, Diagnostic> {
    tones(call).and(call.no_arguments())?;
    Ok(Pattern::Constituent(call.scope.layout.shape_tier(Level::Surface, name)))
}

fn shaped(call: &Call, name: &str) -> Built {
    shape(call, name).map(Formula::Pattern)
}

fn nonfinal_contour(call: &Call) -> Built {
    Ok(successive(call, shape(call, "Contour")?, Pattern::Constituent(call.tier("V")?)))
}

fn long(call: &Call) -> Built {
    let tones = tones(call)?;
    let begins = |own: Bearing| tones.contains(&own.melody.last()) && (!own.is_spread || own.melody.tones().len() > 1);
    Ok(successive(
        call,
        vowel(call, "its last tone's first vowel", begins),
        vowel(call, "that tone's next", |own| own.is_spread),
    ))
}

fn ocp(call: &Call) -> Built {
    let pair = |tone: Tone| {
        let ends = vowel(call, &format!("ends in {}", tone.letter()), |own| own.melody.last() == tone);
        let begins = |own: Bearing| own.melody.first() == tone && !own.is_spread;
        successive(call, ends, vowel(call, &format!("begins another {}", tone.letter()), begins))
    };
    Ok(Formula::Sum(tones(call)?.into_iter().map(pair).collect()))
}

fn nonfinal(call: &Call) -> Built {
    let tones = tones(call)?;
    let name = format!("V {}", call.arguments.first().map_or("T", |only| only.text()));
    let bears = vowel(call, &name, |own| own.melody.tones().iter().any(|tone| tones.contains(tone)));
    Ok(successive(call, bears, Pattern::Edge(call.scope.layout.word(), Boundary::Either)))
}

/// The tiers of the tones that `tier` names, if it names any.
pub fn tone_tiers(call: &Call, tier: &Tier) -> Option<Vec<Tier>> {
    let layout = call.scope.layout;
    Some(layout.tone_tiers(Level::Surface, &layout.tones_named(&tier.name.to_string())?))
}

/// A tone is at the edge of a word if no vowel is nearer. `each` says whether every tone should be, or some tone.
pub fn at_edge(call: &Call, tone: &Tier, edge: Edge, each: bool) -> Option<Built> {
    let tiers = tone_tiers(call, tone)?;
    let in_order = |outer, inner| match edge {
        Edge::Left => successive(call, outer, inner),
        Edge::Right => successive(call, inner, outer),
    };
    let word = Pattern::Edge(call.scope.layout.word(), Boundary::Either);
    Some(match each {
        true => call.tier("V").map(|vowel| {
            let misplaced = |tier| {
                in_order(
                    Pattern::Constituent(vowel.clone()),
                    Pattern::Edge(tier, edge.pick(Boundary::Left, Boundary::Right)),
                )
            };
            Formula::Sum(tiers.into_iter().map(misplaced).collect())
        }),
        false => {
            call.bundle(&["V", &format!("!{}", tone.name)]).map(|without| in_order(word, Pattern::Constituent(without)))
        }
    })
}
