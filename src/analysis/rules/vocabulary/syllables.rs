//! Syllable structure, sonority and weight.

use super::Ask::{AnyNucleus, AnyNucleusForVowel, Diphthongs, RankedCodas, Superheavy};
use super::build::Build::{AtEndOf, AtOnce, Bans, Implies, Sum, Variants, With};
use super::build::Term::{AnyNumber, End, Seg, Start, Whole};
use super::build::{Build, Built, Call, ban, implication};
use super::segments::in_position;
use super::{BuiltIn, KAGER, PRINCE_SMOLENSKY, built_in};
use crate::analysis::rules::sonority::Sonority;
use crate::analysis::text::{Diagnostic, Snippet};
use crate::phonology::Moment::{LeftEdge, RightEdge};
use crate::phonology::{Formula, Level, Tier};

const PS: &str = PRINCE_SMOLENSKY;
const COMPLEX_ONSET: Build = AtEndOf("Ons", &Bans(&[&[Start("σ"), Seg(&["Ons"]), Seg(&["Ons"])]]));
const COMPLEX_CODA: Build = Bans(&[&[Seg(&["Coda"]), Seg(&["Coda"]), End("σ")]]);

#[rustfmt::skip]
pub const BUILT_INS: &[BuiltIn] = &[
    built_in("Onset", &[], "syllable with no onset", PS, ("a.ta.i", 2), AtOnce(&Implies(&[Start("σ")], &[Start("Ons")]))),
    built_in("NoCoda", &[], "syllable with a coda", PS, ("tak.tamp", 2), With(no_coda)),
    built_in("*Complex", &[], "onset or coda of more than one segment", PS, ("stamp", 2), Variants(&[(&[""], Sum(&[COMPLEX_ONSET, COMPLEX_CODA])), (&["onset"], COMPLEX_ONSET), (&["coda"], COMPLEX_CODA)])),
    built_in("*Complex-Onset", &[], "onset of more than one segment", KAGER, ("stramp", 1), COMPLEX_ONSET),
    built_in("*Complex-Coda", &[], "coda of more than one segment", KAGER, ("stramp", 1), COMPLEX_CODA),
    built_in("*Hiatus", &[], "pair of adjacent vowels in different syllables", "McCarthy 1993", ("ta.i.a", 2), AtOnce(&Implies(&[End("Nuc"), Start("Nuc")], &[]))),
    built_in("*Ons/X", &[], "onset segment of the class X, as in *Ons/Glide", "Smith 2002", ("ja.taw", 1), With(|call| class_in(call, "Ons"))).taking("(Glide)"),
    built_in("*Diphthong", &["NoDiph", "NoDiphthong"], "nucleus of two vowels", "Rosenthall 1994", ("ta.i", 0), Implies(&[Start("seg"), Whole("Nuc")], &[])).asking(&[Diphthongs]),
    built_in("CodaCond", &["Coda-Condition"], "coda consonant with a place that the next consonant does not share", "Itô 1989", ("tam.pan.kaʔ", 1), With(coda_condition)),
    built_in("*Voiced-Coda", &["*Voiced-Obstruent-Coda", "*Coda-Voice"], "voiced obstruent in a coda", KAGER, ("bad.mam", 1), Bans(&[&[Seg(&["Coda", "-son", "+voi"])]])),
    built_in("Final-C", &[], "word that ends in a vowel", "McCarthy 1993", ("tata", 1), Bans(&[&[Whole("V"), End("Word")]])),
    built_in("SonSeq", &["SSP", "SSG", "Sonority", "Sonority-Sequencing"], "step in an onset that does not rise in sonority, or in a coda that does not fall", "Clements 1990", ("stra.tapl", 2), With(sonority_sequencing)),
    built_in("SyllCon", &["Syllable-Contact", "Syll-Cont", "SCL"], "coda that is less sonorous than the onset after it", "Murray & Vennemann 1983", ("tak.man.ta", 1), With(syllable_contact)),
    built_in("HNuc", &["Nuclear-Harmony"], "step of sonority by which a nucleus falls short of the top of the scale", PS, ("ti.ta", 2), With(nuclear_harmony)).asking(&[AnyNucleus]),
    built_in("*Peak", &["*Nuc"], "nucleus of the class, or as sonorous as the segment; also written *P/t", PS, ("tk̩.ta", 1), With(|call| hierarchy(call, &["Nuc"]))).taking("(t)").asking(&[AnyNucleus]),
    built_in("*Margin", &["*Mar"], "onset or coda segment of the class, or as sonorous as the segment; also written *M/i", PS, ("ti.tau̯", 1), With(|call| hierarchy(call, &["Ons", "Coda"]))).taking("(i)").asking(&[AnyNucleusForVowel]),
    built_in("Weight-by-Position", &["WBP", "WxP", "W-by-P", "Moraic-Coda"], "coda consonant with no mora", "Hayes 1989; Kager 1999", ("tak", 0), Implies(&[Seg(&["Coda"])], &[Whole("μ")])).asking(&[RankedCodas, Superheavy]),
    built_in("*μ/C", &["*Cμ", "*Moraic-Coda", "*μ-C"], "coda consonant with a mora", "Morén 1999", ("ta", 0), Bans(&[&[Seg(&["Coda", "μ"])]])).asking(&[RankedCodas, Superheavy]),
    built_in("*3μ", &["*μμμ", "*σμμμ", "*Superheavy", "*Trimoraic"], "syllable of three moras or more", KAGER, ("taːk.tak", 1), Bans(&[&[Whole("μ3"), AnyNumber(&Seg(&["Coda"])), End("σ")]])).asking(&[Superheavy]),
];

/// With a class, as in `*Coda[+voi]`, it counts the coda segments of that class.
fn no_coda(call: &Call) -> Built {
    if call.arguments.is_empty() {
        return call.build(&Implies(&[End("Coda"), End("σ")], &[]));
    }
    class_in(call, "Coda")
}

fn class_in(call: &Call, position: &str) -> Built {
    if call.arguments.is_empty() {
        return Err(call.usage(&["(Glide)", "([+voi])"]));
    }
    let words: Vec<Snippet> =
        call.arguments.iter().flat_map(|argument| super::ident::bare(argument).words().collect::<Vec<_>>()).collect();
    in_position(call, position, call.scope.bundle_of(&words, Level::Surface, call.at)?)
}

/// Each argument is a class that is exempt.
fn coda_condition(call: &Call) -> Built {
    let places = call.scope.places(&call.at.rewritten("place"));
    let places = places.ok_or_else(|| call.problem("needs the place features `lab`, `cor` and `dor`"))?;
    let exempt = call.arguments.iter().map(|class| {
        let class = class.part(class.text().trim_start_matches("except "));
        Ok(call.scope.tier(&class)?.at(RightEdge))
    });
    let exempt: Vec<_> = exempt.collect::<Result<_, Diagnostic>>()?;
    let mut parts = Vec::new();
    for place in places.iter().filter(|place| place.iter().any(|word| !word.starts_with('!'))) {
        let consonants = call.bundle(&[&["C".to_owned()], &place[..]].concat())?;
        let licences = [consonants.clone().at(LeftEdge)].into_iter().chain(exempt.iter().cloned());
        parts.push(implication(vec![call.narrowed(consonants, "Coda")?.at(RightEdge)], licences.collect()));
    }
    Ok(Formula::Sum(parts))
}

fn scale(call: &Call) -> Result<Sonority, Diagnostic> {
    let usual = || {
        Sonority::usual(call.scope).ok_or_else(|| {
            call.problem("needs a sonority scale, or the feature `son`")
                .help("add one such as `sonority: p t k < m n < l r < i u < a`")
        })
    };
    call.inventory()?;
    call.sonority.cloned().map_or_else(usual, Ok)
}

/// The segments in one position whose level on the scale passes a test.
fn at_levels(call: &Call, scale: &Sonority, position: &str, test: impl Fn(usize) -> bool) -> Result<Tier, Diagnostic> {
    call.narrowed(call.listed(&scale.class(test))?, position)
}

/// Bans two neighbours in these `positions` if `is_bad` holds of their levels.
fn steps(call: &Call, positions: [&str; 2], is_bad: fn(usize, usize) -> bool) -> Result<Vec<Vec<Tier>>, Diagnostic> {
    call.no_arguments()?;
    let scale = scale(call)?;
    let step = |level| {
        let first = at_levels(call, &scale, positions[0], |own| own == level)?;
        Ok(vec![first, at_levels(call, &scale, positions[1], |next| is_bad(level, next))?])
    };
    (0..scale.levels()).filter(|&level| (0..scale.levels()).any(|next| is_bad(level, next))).map(step).collect()
}

fn sonority_sequencing(call: &Call) -> Built {
    let onsets = steps(call, ["Ons", "Ons"], |first, second| second <= first)?;
    Ok(Formula::Sum(vec![ban(onsets), ban(steps(call, ["Coda", "Coda"], |first, second| second >= first)?)]))
}

fn syllable_contact(call: &Call) -> Built {
    Ok(ban(steps(call, ["Coda", "Ons"], |coda, onset| onset > coda)?))
}

fn nuclear_harmony(call: &Call) -> Built {
    call.no_arguments()?;
    let scale = scale(call)?;
    let below = |level| Ok(ban([vec![at_levels(call, &scale, "Nuc", |own| own < level)?]]));
    (1..scale.levels()).map(below).collect::<Result<_, _>>().map(Formula::Sum)
}

/// A segment stands for its whole level of the scale, as it does in Prince and Smolensky's `*P/t`.
fn hierarchy(call: &Call, positions: &[&str]) -> Built {
    let [name] = &call.arguments[..] else { return Err(call.usage(&["(t)", "(Nasal)"])) };
    let class = match call.inventory()?.segment(name.text()) {
        Some(segment) => {
            let scale = scale(call)?;
            call.listed(&scale.class(|level| level == scale.level(segment)))?
        }
        None => call.scope.tier(name)?,
    };
    positions
        .iter()
        .map(|position| in_position(call, position, class.clone()))
        .collect::<Result<_, _>>()
        .map(Formula::Sum)
}
