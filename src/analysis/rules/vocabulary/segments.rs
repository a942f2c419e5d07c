//! Markedness of segments and their neighbours.

use super::build::Build::{Bans, Variants, With};
use super::build::Term::{Seg, Whole};
use super::build::{Built, Call, ban, implication};
use super::ident::bare;
use super::{BuiltIn, KAGER, PRINCE_SMOLENSKY, built_in};
use crate::analysis::text::{Diagnostic, Snippet};
use crate::phonology::Moment::{LeftEdge, RightEdge};
use crate::phonology::{Binding, Boundary, Edge, Formula, Level, Pattern, Procedure, Tier};

#[rustfmt::skip]
pub const BUILT_INS: &[BuiltIn] = &[
    built_in("*Struc", &["*Struc-seg", "*Structure"], "surface segment", PRINCE_SMOLENSKY, ("tak", 3), Variants(&[(&["", "seg"], Bans(&[&[Whole("seg")]])), (&["σ"], Bans(&[&[Whole("σ")]]))])),
    built_in("*Lab", &["*Labial"], "labial consonant", PRINCE_SMOLENSKY, ("putam", 2), Bans(&[&[Seg(&["C", "+lab"])]])),
    built_in("*Cor", &["*Coronal"], "coronal consonant", PRINCE_SMOLENSKY, ("putam", 1), Bans(&[&[Seg(&["C", "+cor"])]])),
    built_in("*Dor", &["*Dors", "*Dorsal"], "dorsal consonant", PRINCE_SMOLENSKY, ("kuta", 1), Bans(&[&[Seg(&["C", "+dor"])]])),
    built_in("*High", &[], "high vowel", "Beckman 1997", ("kitu", 2), Bans(&[&[Seg(&["V", "+high"])]])),
    built_in("*Mid", &[], "vowel that is neither high nor low", "Beckman 1997", ("ketoma", 2), Bans(&[&[Seg(&["V", "!high", "!low"])]])),
    built_in("*Low", &[], "low vowel", "Beckman 1997", ("ketoma", 1), Bans(&[&[Seg(&["V", "+low"])]])),
    built_in("*Vː", &["*Long-V", "*Long-Vowel", "NLV", "*Vμμ"], "long vowel", "Rosenthall 1994", ("taːtːiː", 2), Bans(&[&[Seg(&["V", "+long"])]])),
    built_in("*Vnasal", &["*Nasal-V", "*Nasal-Vowel", "*Ṽ"], "nasal vowel", KAGER, ("tãma", 1), Bans(&[&[Seg(&["V", "+nas"])]])),
    built_in("*VoralN", &[], "oral vowel before a nasal of its own syllable", KAGER, ("tan.ta.ma", 1), Bans(&[&[Seg(&["V", "!nas"]), Seg(&["Coda", "+nas"])]])),
    built_in("VOP", &["*Voiced-Obstruent", "*Voiced-Obs", "*Lar"], "voiced obstruent", KAGER, ("badmat", 2), Bans(&[&[Seg(&["-son", "+voi"])]])),
    built_in("*VTV", &["Inter-V-Voice"], "voiceless obstruent between vowels", KAGER, ("tatadak", 1), Bans(&[&[Whole("V"), Seg(&["-son", "!voi"]), Whole("V")]])),
    built_in("*NC̥", &["*NT"], "nasal before a voiceless obstruent", "Pater 1999", ("ampanda", 1), Bans(&[&[Seg(&["C", "+nas"]), Seg(&["-son", "!voi"])]])),
    built_in("*Geminate", &["*Gem", "*Cː"], "long consonant, or pair of adjacent identical ones", "Rose 2000", ("atːakka", 2), With(geminate)),
    built_in("*Repeat", &["*Echo"], "syllable of the shape (C)V(C) that repeats the one before", "Yip 1998", ("ta.ta.ki.ki", 2), Variants(&[(&["", "σ"], With(repeated_syllable)), (&["seg"], With(|call| Ok(Formula::Pattern(twice(call, "seg")?))))])),
    built_in("Agree", &["Share"], "pair of adjacent segments that differ in the feature", "Lombardi 1999", ("atda", 1), With(agree)).taking("(voi, Obstruent)"),
    built_in("OCP", &[], "pair of adjacent segments or spans that both have the feature", "McCarthy 1986", ("ampa", 1), With(ocp)).taking("(lab)"),
    built_in("Spread", &[], "segment that lacks the feature, in a word where some segment has it", "Walker 1998", ("amãli", 3), With(|call| spread(call, None))).taking("(nas)"),
    built_in("Spread-L", &[], "segment that lacks the feature, before one that has it", "Walker 1998", ("amãli", 1), With(|call| spread(call, Some(Edge::Left)))).taking("(nas)"),
    built_in("Spread-R", &[], "segment that lacks the feature, after one that has it", "Walker 1998", ("amãli", 2), With(|call| spread(call, Some(Edge::Right)))).taking("(nas)"),
];

/// A segment of a class that is the same one wherever `variable` stands.
fn same(call: &Call, class: &str, variable: usize) -> Result<Pattern, Diagnostic> {
    let mut tier = call.tier(class)?;
    tier.name.name = format!("[{class} {}]", crate::phonology::VARIABLES[variable]);
    Ok(Pattern::Bound(tier, vec![Binding::identity(variable, call.inventory()?)]))
}

fn twice(call: &Call, class: &str) -> Result<Pattern, Diagnostic> {
    Ok(Pattern::Sequence(vec![same(call, class, 0)?; 2]))
}

fn geminate(call: &Call) -> Built {
    call.no_arguments()?;
    let long = call.bundle(&["C", "+long"]).map(Pattern::Constituent);
    Ok(Formula::Pattern(Pattern::Choice(long.into_iter().chain([twice(call, "C")?]).collect())))
}

/// With clusters of any length, no automaton could compare two syllables.
fn repeated_syllable(call: &Call) -> Built {
    let [onset, nucleus, coda] = [same(call, "C", 0)?, same(call, "V", 1)?, same(call, "C", 2)?];
    let [start, end] =
        [Boundary::Left, Boundary::Right].map(|side| call.tier("σ").map(|tier| Pattern::Edge(tier, side)));
    let (start, end) = (start?, end?);
    let shapes = [vec![&nucleus], vec![&onset, &nucleus], vec![&nucleus, &coda], vec![&onset, &nucleus, &coda]];
    let doubled = |shape: Vec<&Pattern>| {
        let syllables = [&[&start][..], &shape, &[&end], &shape, &[&end]].concat();
        Pattern::Sequence(syllables.into_iter().cloned().collect())
    };
    Ok(Formula::Pattern(Pattern::Choice(shapes.into_iter().map(doubled).collect())))
}

/// The arguments of `Agree`, `OCP` and `Spread`.
struct Neighbours {
    feature: Snippet,
    /// What both neighbours are held to.
    class: Option<Snippet>,
    /// The members of the class that are passed over, as transparent vowels are.
    skipped: Vec<Snippet>,
}

impl Neighbours {
    fn of(call: &Call) -> Result<Self, Diagnostic> {
        let skip = call.arguments.iter().position(|argument| argument.text().starts_with("skip "));
        let (arguments, skipped) = call.arguments.split_at(skip.unwrap_or(call.arguments.len()));
        let skipped = skipped.iter().flat_map(Snippet::words).filter(|word| word.text() != "skip").collect();
        let plain =
            |feature: &Snippet| if feature.text().contains(['+', '-']) { feature.clone() } else { bare(feature) };
        match arguments {
            [feature] => Ok(Self { feature: plain(feature), class: None, skipped }),
            [feature, class] => Ok(Self { feature: plain(feature), class: Some(class.clone()), skipped }),
            _ => Err(call.usage(&["(F)", "(F, class)", "(F, V, skip i e)"])),
        }
    }

    /// The segments that take part and have one more feature, if that is given.
    fn members(&self, call: &Call, usual: &str, feature: Option<String>) -> Result<Tier, Diagnostic> {
        let class = self.class.as_ref().map_or(call.at.rewritten(usual), bare);
        let skipped = self.skipped.iter().map(|word| word.rewritten(&format!("!{}", bare(word).text())));
        let feature = feature.map(|feature| self.feature.rewritten(&feature));
        call.scope.bundle_of(&class.words().chain(skipped).chain(feature).collect::<Vec<_>>(), Level::Surface, call.at)
    }

    /// A pattern, where primitives will not do: place counts once for all its features, and vowels see through
    /// consonants. Each of `pairs` says which of the two lack the feature.
    fn as_pattern(&self, call: &Call, pairs: &[[bool; 2]]) -> Result<Option<Formula>, Diagnostic> {
        let is_vowels = self.class.as_ref().is_some_and(|class| class.text() == "V") && call.tier("C").is_ok();
        let is_harmony = call.inventory().is_ok() && (is_vowels || !self.skipped.is_empty());
        let (features, usual) = match call.scope.places(&self.feature) {
            Some(_) => {
                let names = call.inventory()?.features();
                (call.scope.place_features().into_iter().map(|feature| names[feature].clone()).collect(), "C")
            }
            None if is_harmony => (vec![bare(&self.feature).text().to_owned()], "seg"),
            None => return Ok(None),
        };
        let mut between = Vec::new();
        if is_vowels {
            between.push(Pattern::Constituent(call.tier("C")?));
        }
        for word in &self.skipped {
            between.push(Pattern::Constituent(call.scope.on(Level::Surface, word)?));
        }
        let between = Pattern::Repeat { pattern: Box::new(Pattern::Choice(between)), least: 0, most: None };
        let mut choices = Vec::new();
        for (feature, lacks) in features.iter().flat_map(|feature| pairs.iter().map(move |lacks| (feature, lacks))) {
            let [first, second] = lacks.map(|lacks| {
                self.members(call, usual, Some(format!("{}{feature}", if lacks { "!" } else { "" })))
                    .map(Pattern::Constituent)
            });
            choices.push(Pattern::Sequence(if is_harmony {
                vec![first?, between.clone(), second?]
            } else {
                vec![first?, second?]
            }));
        }
        Ok(Some(Formula::Pattern(Pattern::Choice(choices))))
    }
}

fn agree(call: &Call) -> Built {
    let neighbours = Neighbours::of(call)?;
    if let Some(pattern) = neighbours.as_pattern(call, &[[false, true], [true, false]])? {
        return Ok(pattern);
    }
    let is_voicing =
        call.scope.feature(neighbours.feature.text()).is_some_and(|own| call.scope.feature("voi") == Some(own));
    if is_voicing && neighbours.class.is_none() && call.scope.feature("son").is_some() {
        let name = neighbours.feature.text();
        let help =
            format!("write `Agree({name}, seg)` for that, or `Agree({name}, Obstruent)` for Lombardi's constraint");
        call.doubt("holds vowels and sonorants to agree too, and not only obstruents", help);
    }
    let class = call.scope.tier(&neighbours.class.unwrap_or_else(|| call.at.rewritten("seg")))?;
    let feature = call.scope.tier(&neighbours.feature)?;
    let goes_on = |[from, to]: [_; 2]| {
        let left = vec![class.clone().at(RightEdge), class.clone().at(LeftEdge), feature.clone().at(from)];
        implication(left, vec![feature.clone().at(to)])
    };
    Ok(Formula::Sum([[RightEdge, LeftEdge], [LeftEdge, RightEdge]].map(goes_on).into()))
}

fn ocp(call: &Call) -> Built {
    let neighbours = Neighbours::of(call)?;
    if let Some(pattern) = neighbours.as_pattern(call, &[[false, false]])? {
        return Ok(pattern);
    }
    let mut events = Vec::new();
    for name in [neighbours.feature].iter().chain(&neighbours.class) {
        let tier = call.scope.tier(name)?;
        events.extend([tier.clone().at(RightEdge), tier.at(LeftEdge)]);
    }
    Ok(implication(events, Vec::new()))
}

/// Segments do not share features here, so a word has one span to spread, however many of its segments have it.
fn spread(call: &Call, toward: Option<Edge>) -> Built {
    let neighbours = Neighbours::of(call)?;
    let feature = bare(&neighbours.feature).text().to_owned();
    let lacking = neighbours.members(call, "seg", Some(format!("!{feature}")))?;
    Ok(Formula::Procedure(Procedure::spread(neighbours.members(call, "seg", Some(feature))?, lacking, toward)))
}

/// `*Coda(X)` and the like: a segment of a class in one position.
pub fn in_position(call: &Call, position: &str, class: Tier) -> Built {
    Ok(ban([vec![call.narrowed(class, position)?]]))
}
