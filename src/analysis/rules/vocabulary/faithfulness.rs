//! Faithfulness: the families of Correspondence Theory, in each relation.

use super::build::Build::{Implies, Variants, With};
use super::build::Term::{Seg, Whole};
use super::build::{Built, Call, implication};
use super::ident::{feature_kept, ident};
use super::{Ask, BuiltIn, KAGER, MCCARTHY_PRINCE_1995, PRINCE_SMOLENSKY, built_in};
use crate::analysis::rules::scope::morpheme;
use crate::analysis::text::{Diagnostic, Snippet};
use crate::phonology::Unmatched::{Added, Lost};
use crate::phonology::{
    Change, CodaWeight, Correspondence, Edge, Event, Formula, Level, Locus, MorphemeKind, Procedure, Tier, Unmatched,
};
use Relation::{BR, IO, IR};

const MP: &str = MCCARTHY_PRINCE_1995;

#[rustfmt::skip]
pub const BUILT_INS: &[BuiltIn] = &[
    built_in("Faith-IO", &["Faith", "Faithfulness"], "segment that is deleted or inserted, and each feature that changes: Max-IO, Dep-IO and Ident-IO in one", MP, ("tad → ita", 2), With(|call| faith(call, IO))),
    built_in("Max-IO", &["Max", "Parse-seg", "Parse-Segment", "NoDeletion"], "underlying segment that is deleted", MP, ("tad → ta", 1), With(|call| correspondent(call, IO, Lost))),
    built_in("Dep-IO", &["Dep", "Fill", "NoEpenthesis", "NoInsertion"], "surface segment that is inserted", MP, ("tad → tadi", 1), With(|call| correspondent(call, IO, Added))),
    built_in("Ident-IO", &["Ident", "Id"], "feature on which a surface segment differs from its underlying one", MP, ("tad → tat", 1), With(|call| ident(call, IO))).taking("(voi)"),
    built_in("Fill-Ons", &[], "inserted segment in an onset", PRINCE_SMOLENSKY, ("at → ʔa.ti", 1), Implies(&[Seg(&["Ons"])], &[Whole("_seg"), Whole("RED")])),
    built_in("Fill-Nuc", &[], "inserted segment in a nucleus", PRINCE_SMOLENSKY, ("at → ʔa.ti", 1), Implies(&[Seg(&["Nuc"])], &[Whole("_seg"), Whole("RED")])),
    built_in("Max-F", &["Max-Feature", "Max-Feat"], "underlying segment that has the feature and loses it, whether by changing or by deleting", "Lombardi 2001", ("bad → pa", 2), With(|call| feature_kept(call, Lost))).taking("(voi)"),
    built_in("Dep-F", &["Dep-Feature", "Dep-Feat"], "surface segment that has the feature and had it not, whether changed or inserted", "Lombardi 2001", ("pa → bad", 2), With(|call| feature_kept(call, Added))).taking("(voi)"),
    built_in("Ident-σ1", &["Ident-Initial"], "feature that changes in the root's first syllable", "Beckman 1997", ("teme → ti.mi", 1), With(first_syllable)).taking("(high)"),
    built_in("Head-Dep", &["Dep-Head"], "inserted vowel in a stressed syllable", "Alderete 1999", ("tka → ˈti.ka", 1), Variants(&[
        (&["", "σ", "IO"], Implies(&[Seg(&["V", "Stress"])], &[Whole("_seg"), Whole("RED")])),
        (&["Main"], Implies(&[Seg(&["V", "Main"])], &[Whole("_seg"), Whole("RED")])),
    ])),
    built_in("Max-μ", &["Max-μ-IO"], "underlying mora that neither its segment nor a neighbour keeps", KAGER, ("taːta → tat", 2), With(|call| moras(call, Lost))),
    built_in("Dep-μ", &["Dep-μ-IO"], "surface mora that comes from neither its segment nor a neighbour", KAGER, ("tat → taːti", 2), With(|call| moras(call, Added))),
    built_in("Wt-Ident", &["Wt-Ident-IO", "Weight-Ident", "Ident-Weight", "Ident-Wt"], "segment that is lengthened or shortened", "McCarthy 1995", ("taːti → tatiː", 2), With(length)),
    built_in("Anchor-L-IO", &[], "input whose first segment is not the output's first", MP, ("ata → tata", 1), With(|call| anchor(call, IO, Edge::Left))),
    built_in("Anchor-R-IO", &[], "input whose last segment is not the output's last", MP, ("tak → ta", 1), With(|call| anchor(call, IO, Edge::Right))),
    built_in("Contiguity-IO", &[], "segment deleted or inserted between two kept ones", MP, ("takla → takila", 1), With(|call| contiguity(call, IO, None))),
    built_in("I-Contig", &["I-Contig-IO", "NoSkip", "NoSkipping"], "segment deleted between two kept ones", MP, ("staklan → tala", 1), With(|call| contiguity(call, IO, Some(Lost)))),
    built_in("O-Contig", &["O-Contig-IO", "NoIntrude", "NoIntrusion"], "segment inserted between two kept ones", MP, ("akl → ʔakila", 1), With(|call| contiguity(call, IO, Some(Added)))),
    built_in("Free-V", &[], "input whose final vowel is kept", PRINCE_SMOLENSKY, ("mela", 1), With(free_vowel)),
    built_in("Realize-Morph", &["Realize-Morpheme", "Realise-Morph", "Realise-Morpheme", "Morph-Real", "RM"], "morpheme with no surface segment", "Samek-Lodovici 1993; Kurisu 2001", ("tak+i → tak", 1), With(realize_morph)),
    built_in("Linearity", &["Linearity-IO", "NoMetathesis"], "swap or merge, since both lose an order", "McCarthy & Prince 1995; Pater 1999", ("pule → puel", 1), With(|call| changes(call, &[Change::Swap, Change::Merge]))).asking(&[Ask::Swap]),
    built_in("Uniformity", &["Uniformity-IO", "NoCoalescence"], "merge of two segments", MP, ("tai → te", 1), With(|call| changes(call, &[Change::Merge]))).asking(&[Ask::Merge]),
    built_in("Integrity", &["Integrity-IO", "NoBreaking"], "split of a segment", MP, ("tu → twu", 1), With(|call| changes(call, &[Change::Split]))).asking(&[Ask::Split]),
    built_in("Priority", &[], "allomorph listed before the one that is used", "Mascaró 2007", ("so+{i, ka} → soka", 1), With(priority)),
    built_in("Faith-Stress", &["Faith-Stress-IO"], "underlyingly stressed vowel with no correspondent in a stressed syllable", "McCarthy 1995", ("taˈki → (ˈta.ki)", 1), With(stress_kept)),
    built_in("Faith-BR", &[], "segment that the copy lacks or adds, and each feature that it changes: Max-BR, Dep-BR and Ident-BR in one", MP, ("RED+dak → ta-dak", 2), With(|call| faith(call, BR))),
    built_in("Max-BR", &[], "segment of the base that is not copied", MP, ("RED+taki → ta-taki", 2), With(|call| correspondent(call, BR, Lost))),
    built_in("Dep-BR", &[], "segment of the reduplicant that copies nothing", MP, ("RED+ta → taʔ-ta", 1), With(|call| correspondent(call, BR, Added))),
    built_in("Ident-BR", &[], "feature on which a copy differs from its segment in the base", MP, ("RED+da → ta-da", 1), With(|call| ident(call, BR))).taking("(voi)"),
    built_in("Anchor-L", &["Anchor-L-BR", "L-Anchor"], "base whose first segment is not copied as the reduplicant's first", MP, ("RED+taki → ki-taki", 1), With(|call| anchor(call, BR, Edge::Left))),
    built_in("Anchor-R", &["Anchor-R-BR", "R-Anchor"], "base whose last segment is not copied as the reduplicant's last", MP, ("RED+taki → ta-taki", 1), With(|call| anchor(call, BR, Edge::Right))),
    built_in("Contiguity", &["Contiguity-BR"], "segment skipped or added between two copied ones", MP, ("RED+tlak → ta-tlak", 1), With(|call| contiguity(call, BR, None))),
    built_in("Max-IR", &[], "underlying segment of the base that the reduplicant lacks", MP, ("RED+taki → ta-tak", 2), With(|call| correspondent(call, IR, Lost))),
    built_in("Dep-IR", &[], "segment of the reduplicant that has no underlying one", MP, ("RED+ta → ʔta-ʔta", 1), With(|call| correspondent(call, IR, Added))),
    built_in("Ident-IR", &[], "feature on which a reduplicant's segment differs from its underlying one", MP, ("RED+da → ta-ta", 1), With(|call| ident(call, IR))).taking("(voi)"),
    built_in("Anchor-L-IR", &[], "underlying base whose first segment is not the reduplicant's first", MP, ("RED+sta → ta-ta", 1), With(|call| anchor(call, IR, Edge::Left))),
    built_in("Anchor-R-IR", &[], "underlying base whose last segment is not the reduplicant's last", MP, ("RED+tas → ta-ta", 1), With(|call| anchor(call, IR, Edge::Right))),
    built_in("Contiguity-IR", &[], "segment that the reduplicant skips or adds between two underlying ones", MP, ("RED+tla → ta-ta", 1), With(|call| contiguity(call, IR, None))),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    /// The reduplicant has no input of its own, so it is outside this one.
    IO,
    BR,
    IR,
}

impl Relation {
    /// The level that a segment is lost from or added to, and the other one.
    pub fn levels(self, unmatched: Unmatched) -> [Level; 2] {
        let [source, target] = match self {
            IO | IR => [Level::Underlying, Level::Surface],
            BR => [Level::Surface, Level::Copy],
        };
        if unmatched == Lost { [source, target] } else { [target, source] }
    }

    /// What its two strings are called.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            IO => ["input", "output"],
            BR => ["base", "reduplicant"],
            IR => ["input", "reduplicant"],
        }
    }

    /// `left -> right`, held to the columns of this relation.
    pub fn implication(self, call: &Call, mut left: Vec<Event>, right: Tier) -> Built {
        let mut right = vec![right.inside()];
        match self {
            IO => right.push(call.tier("RED")?.inside()),
            BR if left.iter().all(|event| event.tier.name.level != Some(Level::Copy)) => {
                left.push(call.tier("BASE")?.inside());
            }
            BR => {}
            IR => left.push(call.tier("RED")?.inside()),
        }
        Ok(Formula::Sum(call.scope.by_mora(left, right).map(|each| implication(each.left, each.right)).collect()))
    }

    /// An argument's tier, on the level that it is tested on. A kind of morpheme goes by the underlying segment.
    pub fn restriction(self, call: &Call, level: Level, argument: &Snippet) -> Result<Tier, Diagnostic> {
        let layout = call.scope.layout;
        let kind = morpheme(argument.text()).filter(|&kind| kind != "RED");
        if self == IR && kind.is_some() {
            return Err(argument.error("a reduplicant is in no root or affix, so `IR` cannot be held to one"));
        }
        let by_source = kind
            .filter(|_| layout.options.merge && level == Level::Underlying)
            .and_then(|kind| layout.gens_tier(&format!("_{kind}")));
        by_source.map_or_else(|| call.scope.on(level, argument), Ok)
    }

    fn correspondence(self, call: &Call) -> Result<Correspondence, Diagnostic> {
        let [source, target] = self.levels(Lost).map(|level| call.scope.on(level, &call.at.rewritten("seg")));
        let zone = call.tier(if self == BR { "BASE" } else { "RED" })?;
        // The reduplicant follows the base's order, swapped or not.
        let swap = call.scope.layout.gens_tier("SWAP").filter(|_| self != BR && call.scope.layout.options.swap);
        let swap = swap.map_or_else(|| nothing(call), Ok)?;
        Ok(Correspondence { names: self.names(), source: source?, target: target?, zone, swap, inside: self != IO })
    }

    /// The relation that the call's argument names, or else this one.
    fn or_named(self, call: &Call) -> Result<Self, Diagnostic> {
        match &call.arguments[..] {
            [] => Ok(self),
            [name] if name.text().eq_ignore_ascii_case("io") => Ok(IO),
            [name] if name.text().eq_ignore_ascii_case("br") => Ok(BR),
            [name] if name.text().eq_ignore_ascii_case("ir") => Ok(IR),
            _ => Err(call.usage(&["", "(IO)", "(BR)", "(IR)"])),
        }
    }
}

/// The arguments go to `Ident`, and any that names a kind of morpheme, or `C` or `V`, holds all three to that.
fn faith(call: &Call, relation: Relation) -> Built {
    if let [class] = &call.arguments[..]
        && ["C", "V"].contains(&class.text())
    {
        let all = Call { arguments: vec![class.rewritten("all"), class.clone()], ..call.clone() };
        return Ok(Formula::Sum(vec![
            correspondent(call, relation, Lost)?,
            correspondent(call, relation, Added)?,
            ident(&all, relation)?,
        ]));
    }
    let morphemes = call.arguments.iter().filter(|argument| morpheme(argument.text()).is_some()).cloned().collect();
    let whole = Call { arguments: morphemes, ..call.clone() };
    let [max, dep] = [Lost, Added].map(|unmatched| correspondent(&whole, relation, unmatched));
    Ok(Formula::Sum(vec![max?, dep?, ident(call, relation)?]))
}

/// Max and Dep: each segment on one level has a correspondent on the other.
fn correspondent(call: &Call, relation: Relation, unmatched: Unmatched) -> Built {
    let [level, other] = relation.levels(unmatched);
    let seg = call.at.rewritten("seg");
    let (class, rest) = match call.arguments.split_first() {
        Some((first, rest)) if morpheme(first.text()).is_none() => (first, rest),
        _ => (&seg, &call.arguments[..]),
    };
    if relation == IO && rest.is_empty() && call.scope.on(Level::Surface, class).is_ok_and(|tier| tier.is_mora()) {
        return moras(&Call { arguments: Vec::new(), ..call.clone() }, unmatched);
    }
    if relation == IO && call.scope.places(class).is_some() {
        return feature_kept(call, unmatched);
    }
    let partner = match call.scope.layout.inventory() {
        Some(_) => &seg,
        None if class.text() != "seg" => class,
        None => return Err(call.usage(&["(X)"]).help("there are no segments here, so it needs a tier")),
    };
    if relation == IO {
        doubt_feature(call, class, unmatched);
    }
    let events = [class].into_iter().chain(rest).map(|name| Ok(relation.restriction(call, level, name)?.inside()));
    relation.implication(call, events.collect::<Result<_, Diagnostic>>()?, call.scope.on(other, partner)?)
}

/// `Max(voice)` is about segments here, and about the feature in much of the literature.
fn doubt_feature(call: &Call, class: &Snippet, unmatched: Unmatched) {
    let name = class.text().trim_start_matches(['+', '-']);
    let is_class = ["C", "V"].contains(&name)
        || call.scope.layout.inventory().is_some_and(|own| own.classes().iter().any(|class| class.0 == name));
    if !is_class && call.scope.feature(name).is_some() {
        let (family, verb) = if unmatched == Lost { ("Max", "deleted") } else { ("Dep", "inserted") };
        let signed = if name == class.text() { format!("+{name}") } else { class.text().to_owned() };
        let help =
            format!("write `{family}([{signed}])` for that, or `{family}-F({name})` to guard the feature itself");
        call.doubt(&format!("counts [{signed}] segments that are {verb}, and not those that change in {name}"), help);
    }
}

/// A coda's mora counts only where the ranking decides on it. Otherwise it comes with the syllable, at no cost.
fn moras(call: &Call, unmatched: Unmatched) -> Built {
    call.no_arguments()?;
    let none = nothing(call)?;
    let on = |level| {
        let long = call.scope.on(level, &call.at.rewritten("long")).unwrap_or_else(|_| none.clone());
        Ok::<_, Diagnostic>([call.scope.on(level, &call.at.rewritten("V"))?, long])
    };
    let (underlying, surface) = (on(Level::Underlying)?, on(Level::Surface)?);
    let coda = if call.scope.layout.prosody.codas == CodaWeight::Ranked { call.bundle(&["Coda", "μ"])? } else { none };
    Ok(Formula::Procedure(IO.correspondence(call)?.moras(unmatched, underlying, surface, coda)))
}

fn length(call: &Call) -> Built {
    ident(&Call { arguments: vec![call.at.rewritten("long")], ..call.clone() }, IO.or_named(call)?)
}

fn first_syllable(call: &Call) -> Built {
    let gate = Procedure::first_syllable(call.tier("ROOT")?, call.tier("σ")?, call.tier("Nuc")?);
    let arguments = call.arguments.iter().filter(|argument| !argument.text().eq_ignore_ascii_case("io")).cloned();
    Ok(Formula::Within(Box::new(ident(&Call { arguments: arguments.collect(), ..call.clone() }, IO)?), gate))
}

fn anchor(call: &Call, usual: Relation, edge: Edge) -> Built {
    Ok(Formula::Procedure(usual.or_named(call)?.correspondence(call)?.anchor(edge)))
}

fn contiguity(call: &Call, usual: Relation, only: Option<Unmatched>) -> Built {
    let procedure = usual.or_named(call)?.correspondence(call)?.contiguity(only);
    Ok(Formula::Placed(Box::new(Formula::Procedure(procedure)), Locus::Here))
}

fn free_vowel(call: &Call) -> Built {
    call.no_arguments()?;
    Ok(Formula::Procedure(IO.correspondence(call)?.kept_final(call.tier("_V")?)))
}

fn realize_morph(call: &Call) -> Built {
    let named: Option<Vec<&str>> = call.arguments.iter().map(|argument| morpheme(argument.text())).collect();
    let named = named.ok_or_else(|| call.usage(&["", "(RED)", "(affix)"]))?;
    let is_named = |kind| named.is_empty() || named.contains(&kind);
    let mut parts = Vec::new();
    if is_named("RED") {
        parts.push(call.scope.primitive_of(vec![call.tier("RED")?.inside()], vec![call.tier("seg")?.inside()]));
    }
    let counted = ["ROOT", "AFFIX"].map(is_named);
    if counted.contains(&true) {
        let [root, affix, rest] = ["_ROOT", "_AFFIX", "REST"].map(|name| recorded(call, name));
        let tiers = [root?, affix?, rest?, call.tier("RED")?, call.tier("seg")?];
        parts.push(Formula::Procedure(Procedure::unrealised(tiers, counted)));
    }
    for (null, _) in ["NULLROOT", "NULL"].into_iter().zip(counted).filter(|(_, is_counted)| *is_counted) {
        parts.push(each(recorded(call, null)?));
    }
    Ok(Formula::Sum(parts))
}

/// A tier with no constituents.
fn nothing(call: &Call) -> Result<Tier, Diagnostic> {
    call.listed(&call.inventory()?.everything().iter().map(|_| false).collect())
}

fn recorded(call: &Call, name: &str) -> Result<Tier, Diagnostic> {
    call.scope.layout.gens_tier(name).ok_or_else(|| call.problem("needs an analysis with `segments`"))
}

/// One violation for each constituent.
fn each(tier: Tier) -> Formula {
    implication(vec![tier.inside()], Vec::new())
}

fn changes(call: &Call, changes: &[Change]) -> Built {
    call.inventory()?;
    let kind = match call
        .arguments
        .iter()
        .filter(|argument| argument.text() != "IO")
        .map(|kind| morpheme(kind.text()))
        .collect::<Vec<_>>()[..]
    {
        [] => None,
        [Some("ROOT")] => Some(MorphemeKind::Root),
        [Some("AFFIX")] => Some(MorphemeKind::Affix),
        _ => {
            return Err(call
                .usage(&["", "(root)", "(affix)"])
                .help("a reduplicant always keeps its base's order and segments apart"));
        }
    };
    Ok(Formula::Sum(
        changes.iter().filter_map(|&change| call.scope.layout.change_tier(change, kind)).map(each).collect(),
    ))
}

fn priority(call: &Call) -> Built {
    call.no_arguments().and(call.inventory())?;
    Ok(Formula::Sum((2..).map_while(|rank| recorded(call, &format!("ALT{rank}")).ok()).map(each).collect()))
}

fn stress_kept(call: &Call) -> Built {
    call.no_arguments()?;
    IO.implication(call, vec![recorded(call, "_Stress")?.inside()], call.bundle(&["Stress"])?)
}
