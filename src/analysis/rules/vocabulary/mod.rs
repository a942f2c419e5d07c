//! The built-in constraints. Each expands to a rule or an automaton that a user could have written.

mod featural;

use featural::{agree, ident, ocp};

use super::scope::Scope;
use crate::phonology::{Layout, TierName};

pub enum Expansion {
    Rule(String),
    Automaton(String),
}

type Expanded = Result<Expansion, String>;

pub struct BuiltIn {
    pub name: &'static str,
    aliases: &'static [&'static str],
    /// One violation for each of what?
    pub counts: &'static str,
    /// Sample arguments, for the list of built-ins.
    pub example: &'static str,
    expand: Expand,
}

enum Expand {
    Fixed(&'static str),
    With(fn(&Call) -> Expanded),
}
use Expand::{Fixed, With};

const fn built_in(
    name: &'static str,
    aliases: &'static [&'static str],
    example: &'static str,
    counts: &'static str,
    expand: Expand,
) -> BuiltIn {
    BuiltIn { name, aliases, counts, example, expand }
}

const COMPLEX_ONSET: &str = "*σ[ [Ons][Ons]";
const COMPLEX_CODA: &str = "*[Coda][Coda] ]σ";

#[rustfmt::skip]
pub const BUILT_INS: &[BuiltIn] = &[
    built_in("Max-IO", &["Max"], "", "underlying segment that is deleted", With(|call| call.correspondent(IO.source, IO.target, IO))),
    built_in("Dep-IO", &["Dep"], "", "surface segment that is inserted", With(|call| call.correspondent(IO.target, IO.source, IO))),
    built_in("Ident-IO", &["Ident"], "(voi)", "feature on which a surface segment differs from its underlying one", With(|call| ident(call, IO))),
    built_in("Max-BR", &[], "", "segment of the base that is not copied", With(|call| call.correspondent(BR.source, BR.target, BR))),
    built_in("Dep-BR", &[], "", "segment of the reduplicant that copies nothing", With(|call| call.correspondent(BR.target, BR.source, BR))),
    built_in("Ident-BR", &[], "(voi)", "feature on which a copy differs from its segment in the base", With(|call| ident(call, BR))),
    built_in("Anchor-L", &["Anchor-L-BR", "Anchor-BR-L", "L-Anchor", "Anchor-Left"], "", "base whose first segment is not copied as the reduplicant's first", With(|call| call.automaton(ANCHOR_LEFT, BR))),
    built_in("Anchor-R", &["Anchor-R-BR", "Anchor-BR-R", "R-Anchor", "Anchor-Right"], "", "base whose last segment is not copied as the reduplicant's last", With(|call| call.automaton(ANCHOR_RIGHT, BR))),
    built_in("Anchor-L-IO", &["Anchor-IO-L"], "", "input whose first segment is not the output's first", With(|call| call.automaton(ANCHOR_LEFT, IO))),
    built_in("Anchor-R-IO", &["Anchor-IO-R"], "", "input whose last segment is not the output's last", With(|call| call.automaton(ANCHOR_RIGHT, IO))),
    built_in("Contiguity", &["Contiguity-BR", "Contig", "Contig-BR"], "", "segment skipped or added between two copied ones", With(|call| call.automaton(CONTIGUITY, BR))),
    built_in("Contiguity-IO", &["Contig-IO"], "", "segment deleted or inserted between two kept ones", With(|call| call.automaton(CONTIGUITY, IO))),
    built_in("Realize-Morph", &["Realize-Morpheme", "Realise-Morph", "Realise-Morpheme"], "", "morpheme with no surface segment", With(realize_morph)),
    built_in("*Struc", &[], "", "surface segment", Fixed("*seg")),
    built_in("Onset", &[], "", "syllable with no onset", Fixed("σ[ -> Ons[")),
    built_in("NoCoda", &["*Coda"], "", "syllable with a coda", Fixed("]Coda ⊥ ]σ")),
    built_in("*Complex", &["NoComplex"], "", "onset or coda of more than one segment", With(complex)),
    built_in("*Complex-Onset", &["*Complex-Ons"], "", "onset of more than one segment", Fixed(COMPLEX_ONSET)),
    built_in("*Complex-Coda", &["*Complex-Cod"], "", "coda of more than one segment", Fixed(COMPLEX_CODA)),
    built_in("*Hiatus", &["NoHiatus"], "", "pair of adjacent vowels in different syllables", Fixed("]Nuc ⊥ Nuc[")),
    built_in("Parse-σ", &["Parse-Syl", "Parse-Syll", "Parse-Syllable", "Parse"], "", "syllable outside a foot", Fixed("σ[ -> Ft[ or Ft")),
    built_in("FtBin", &["Foot-Binarity"], "", "foot with neither two syllables nor two moras", With(foot_binarity)),
    built_in("Trochee", &["Trochaic"], "", "foot whose first syllable is unstressed", Fixed("Ft[ -> Stress[")),
    built_in("Iamb", &["Iambic"], "", "foot whose last syllable is unstressed", Fixed("]Ft -> ]Stress")),
    built_in("NonFinality", &["NonFin"], "", "word whose last syllable is in a foot", With(non_finality)),
    built_in("WSP", &["Weight-to-Stress"], "", "unstressed heavy syllable", Fixed("Heavy[ -> Stress[")),
    built_in("SWP", &["Stress-to-Weight"], "", "stressed light syllable", Fixed("Stress[ -> Heavy[")),
    built_in("*Clash", &["NoClash"], "", "pair of adjacent stressed syllables", Fixed("]Stress ⊥ Stress[")),
    built_in("*Lapse", &["NoLapse"], "", "pair of adjacent unstressed syllables", Fixed("]Weak ⊥ Weak[")),
    built_in("Align-L", &["Align-Left"], "(Word, Ft)", "X whose left edge is not the left edge of some Y", With(|call| call.align("L"))),
    built_in("Align-R", &["Align-Right"], "(Word, Ft)", "X whose right edge is not the right edge of some Y", With(|call| call.align("R"))),
    built_in("Align", &[], "(RED, R, Word, R)", "X whose named edge is not at the named edge of some Y", With(align)),
    built_in("Leftmost", &["Main-Left"], "", "word whose main foot is not at its start", Fixed("*seg Ft[ (Weak) Main")),
    built_in("Rightmost", &["Main-Right"], "", "word whose main foot is not at its end", Fixed("*Main (Weak) ]Ft seg")),
    built_in("EndRule-L", &["EndRule-Left"], "", "word with a stress before its main one", Fixed("*Stress seg* Main")),
    built_in("EndRule-R", &["EndRule-Right"], "", "stress after the main one", Fixed("*Main seg* Stress")),
    built_in("RED=σ", &["RED=syllable", "RED=syll"], "", "reduplicant that is not exactly one syllable", With(|call| call.template(&["σ"]))),
    built_in("RED=σσ", &["RED=disyllable"], "", "reduplicant that is not exactly two syllables", With(|call| call.template(&["σ", "σ"]))),
    built_in("RED=σμ", &["RED=light", "RED=lightσ"], "", "reduplicant that is not exactly one light syllable", With(|call| call.template(&["Light"]))),
    built_in("RED=σμμ", &["RED=heavy", "RED=heavyσ"], "", "reduplicant that is not exactly one heavy syllable", With(|call| call.template(&["Heavy"]))),
    built_in("RED=Ft", &["RED=foot"], "", "reduplicant that is not exactly one foot", With(|call| call.template(&["Ft"]))),
    built_in("Agree", &[], "(voi)", "pair of adjacent segments that differ in the feature", With(agree)),
    built_in("OCP", &[], "(lab)", "pair of adjacent segments or spans that both have the feature", With(ocp)),
];

const GRADIENT: [&str; 8] =
    ["allfeetleft", "allfeetright", "allftl", "allftr", "allftleft", "allftright", "allσleft", "allσright"];

const WHY_NOT_GRADIENT: &str = "no weighted automaton can compute it: summed over all feet, the distance to an edge grows with the \
    square of a word's length, and an automaton's weight grows at most in step with it (Eisner 1997)";

/// What to try when gradient alignment is refused.
pub const INSTEAD_OF_GRADIENT: &str = "count categorically, with `Align-L(Word, Ft)` or `Align-L(Ft, Word)`, or keep feet to the left with `Ft[ -> ]Ft or Word[`";

/// Names match whatever their letter case, hyphens and spaces.
fn key(name: &str) -> String {
    name.to_lowercase().replace(['-', '_', ' '], "")
}

pub fn names() -> impl Iterator<Item = &'static str> {
    BUILT_INS.iter().map(|built_in| built_in.name)
}

/// `None` if there is no such built-in.
pub fn expand(name: &str, arguments: &[&str], layout: &Layout) -> Option<Expanded> {
    let wanted = key(name);
    let is_called = |known: &str| known.chars().filter(|&c| c != '-').flat_map(char::to_lowercase).eq(wanted.chars());
    if GRADIENT.contains(&&*wanted)
        || wanted.starts_with("align") && arguments.iter().any(|argument| key(argument) == "gradient")
    {
        return Some(Err(format!("`{name}` is gradient, and {WHY_NOT_GRADIENT}")));
    }
    let found =
        BUILT_INS.iter().find(|built_in| built_in.aliases.iter().chain([&built_in.name]).any(|known| is_called(known)));
    let Some(built_in) = found else { return expand_hyphenated(name, arguments, layout) };
    let call = Call { name: built_in.name, arguments, layout };
    Some(match built_in.expand {
        Fixed(rule) => call.no_arguments().map(|()| Expansion::Rule(rule.to_owned())),
        With(expand) => expand(&call),
    })
}

/// `Max-V` is `Max(V)`, and `Ident-Onset(voi)` is `Ident(voi, Onset)`.
fn expand_hyphenated(name: &str, arguments: &[&str], layout: &Layout) -> Option<Expanded> {
    let (family, last) = name.rsplit_once('-')?;
    let is_faithfulness = ["max", "dep", "ident"].iter().any(|known| key(family).starts_with(known));
    let is_known =
        morpheme(last).is_some() || Scope { layout }.find(&TierName::parse(last)).is_some() || key(last) == "place";
    let place = arguments.iter().position(|argument| argument.starts_with("except ")).unwrap_or(arguments.len());
    let arguments = [&arguments[..place], &[last], &arguments[place..]].concat();
    (is_faithfulness && is_known).then(|| expand(family, &arguments, layout))?
}

/// A correspondence relation. The reduplicant has no input of its own, so it is outside the first.
#[derive(Clone, Copy, PartialEq)]
struct Relation {
    source: &'static str,
    target: &'static str,
    /// The labels of the columns that it holds in, and of the others.
    domain: [&'static str; 2],
}

const IO: Relation = Relation { source: "_", target: "", domain: ["!RED", "RED"] };
const BR: Relation = Relation { source: "", target: "__", domain: ["BASE", "!BASE"] };

const ANCHOR_LEFT: &str = "start done both\nstart done lost 1\nstart added added\nstart start else\n\
    added done both|lost 1\nadded added else\ndone done any\nstart\nadded\ndone";
const ANCHOR_RIGHT: &str = "start good both\nstart bad lost\nstart start else\n\
    good bad lost|added\ngood good else\nbad good both\nbad bad else\nstart\ngood\nbad 1";
const CONTIGUITY: &str = "before between both\nbefore after both\nbefore before else\n\
    between between both\nbetween after both\nbetween between lost|added 1\nbetween between else\nafter after unmatched\nbefore\nafter";

struct Call<'a> {
    name: &'static str,
    arguments: &'a [&'a str],
    layout: &'a Layout,
}

fn morpheme(argument: &str) -> Option<&'static str> {
    ["ROOT", "AFFIX", "RED"].into_iter().find(|tier| tier.eq_ignore_ascii_case(argument))
}

impl Call<'_> {
    fn usage(&self, examples: &[&str]) -> String {
        let examples: Vec<String> = examples.iter().map(|arguments| format!("`{}{arguments}`", self.name)).collect();
        format!("`{}` is written {}", self.name, examples.join(" or "))
    }

    fn no_arguments(&self) -> Result<(), String> {
        if self.arguments.is_empty() { Ok(()) } else { Err(format!("`{}` takes no arguments", self.name)) }
    }

    /// The arguments as events on a level, each with ` and ` before it.
    fn restrictions(arguments: &[&str], level: &str) -> String {
        let event = |&class: &&str| {
            morpheme(class).map_or_else(|| format!(" and {level}{class}"), |tier| format!(" and {tier}"))
        };
        arguments.iter().map(event).collect()
    }

    /// Max and Dep: each segment on one level has a correspondent on another.
    fn correspondent(&self, level: &str, other: &str, relation: Relation) -> Expanded {
        let has_class = self.arguments.first().is_some_and(|first| morpheme(first).is_none());
        let (class, rest) = if has_class { (self.arguments[0], &self.arguments[1..]) } else { ("seg", self.arguments) };
        let partner = if self.layout.inventory().is_some() {
            "seg"
        } else if has_class {
            class
        } else {
            return Err(self.usage(&["(X)"]) + " where there are no segments");
        };
        let (within, unless) = if relation == IO {
            ("", " or RED")
        } else if level.is_empty() {
            (" and BASE", "")
        } else {
            ("", "")
        };
        Ok(Expansion::Rule(format!(
            "{level}{class}{}{within} -> {other}{partner}{unless}",
            Self::restrictions(rest, level)
        )))
    }

    /// Fills in an automaton whose labels say which side of a correspondence a column has.
    fn automaton(&self, outline: &str, usual: Relation) -> Expanded {
        let Relation { source, target, domain: [inside, outside] } = match self.arguments {
            [] => usual,
            [relation] if key(relation) == "io" => IO,
            [relation] if key(relation) == "br" => BR,
            _ => return Err(self.usage(&["", "(IO)", "(BR)"])),
        };
        let label = |side: &str| match side {
            "both" => format!("{inside}&{source}seg&{target}seg"),
            "lost" => format!("{inside}&{source}seg&!{target}seg"),
            "added" => format!("{inside}&!{source}seg&{target}seg"),
            "unmatched" => format!("{outside}|!{source}seg|!{target}seg"),
            _ => side.to_owned(),
        };
        let line = |line: &str| {
            let mut fields: Vec<String> = line.split(' ').map(str::to_owned).collect();
            if let Some(sides) = fields.get_mut(2) {
                *sides = sides.split('|').map(label).collect::<Vec<_>>().join("|");
            }
            fields.join(" ")
        };
        Ok(Expansion::Automaton(outline.lines().map(line).collect::<Vec<_>>().join("\n")))
    }

    /// A reduplicant with no segments passes. `Realize-Morph` and `Max-BR` deal with that.
    fn template(&self, units: &[&str]) -> Expanded {
        self.no_arguments()?;
        let mut lines = vec!["0 0 !RED".to_owned()];
        for (before, unit) in units.iter().enumerate() {
            let inside = before + 1;
            lines.extend([
                format!("{before} {inside} RED&{unit}["),
                format!("{before} done else 1"),
                format!("{inside} {inside} RED&!]{unit}"),
            ]);
            lines.push(if inside == units.len() {
                format!("{inside} done !RED&]{unit}\n{inside} done else 1\n{inside}")
            } else {
                format!("{inside} 1")
            });
        }
        Ok(Expansion::Automaton(lines.join("\n") + "\ndone done any\n0\ndone"))
    }

    fn align(&self, side: &str) -> Expanded {
        match self.arguments {
            [each, some] => align(&Call { arguments: &[each, side, some, side], ..*self }),
            _ => Err(self.usage(&["(X, Y)"])),
        }
    }
}

fn align(call: &Call) -> Expanded {
    let edge = |tier: &str, side: &str| {
        let tier = morpheme(tier).unwrap_or(tier);
        match &*key(side) {
            "l" | "left" => Some(format!("{tier}[")),
            "r" | "right" => Some(format!("]{tier}")),
            _ => None,
        }
    };
    let edges =
        if let [each, own, some, other] = call.arguments { edge(each, own).zip(edge(some, other)) } else { None };
    let (each, some) = edges.ok_or_else(|| call.usage(&["(X, L, Y, R)"]))?;
    // A surface tier among the events makes deleted time count for nothing, even between two morphological tiers.
    let only_morphemes =
        [call.arguments[0], call.arguments[2]].iter().all(|tier| morpheme(tier).is_some() || *tier == "BASE");
    let audible = if each.ends_with('[') { " and seg[" } else { " and ]seg" };
    Ok(Expansion::Rule(format!(
        "{each}{} -> {some}",
        if only_morphemes && call.layout.inventory().is_some() { audible } else { "" }
    )))
}

fn realize_morph(call: &Call) -> Expanded {
    let kinds = if call.arguments.is_empty() { &["RED", "ROOT", "AFFIX"] } else { call.arguments };
    let rules =
        kinds.iter().map(|kind| morpheme(kind).map(|tier| format!("{tier} -> seg"))).collect::<Option<Vec<_>>>();
    Ok(Expansion::Rule(rules.ok_or_else(|| call.usage(&["", "(RED)", "(affix)"]))?.join("; ")))
}

/// Picks a rule by the call's one argument. The first is for no argument.
fn variant(call: &Call, rules: &[(&[&str], &str)]) -> Expanded {
    let argument = key(&call.arguments.join(","));
    let rule = rules
        .iter()
        .find(|(names, _)| names.contains(&&*argument))
        .map(|(_, rule)| Expansion::Rule((*rule).to_owned()));
    let examples: Vec<String> = rules
        .iter()
        .map(|(names, _)| if names[0].is_empty() { String::new() } else { format!("({})", names[0]) })
        .collect();
    rule.ok_or_else(|| call.usage(&examples.iter().map(String::as_str).collect::<Vec<_>>()))
}

fn complex(call: &Call) -> Expanded {
    variant(
        call,
        &[
            (&[""], &format!("{COMPLEX_ONSET}; {COMPLEX_CODA}")),
            (&["onset", "ons"], COMPLEX_ONSET),
            (&["coda", "cod"], COMPLEX_CODA),
        ],
    )
}

fn foot_binarity(call: &Call) -> Expanded {
    variant(call, &[(&["", "μ", "mora"], "*Ft[ Light ]Ft"), (&["σ", "syllable", "syll"], "*Ft[ σ ]Ft")])
}

fn non_finality(call: &Call) -> Expanded {
    variant(call, &[(&["", "ft", "foot"], "]Ft ⊥ ]Word"), (&["σ", "syllable", "stress"], "]Stress ⊥ ]Word")])
}
