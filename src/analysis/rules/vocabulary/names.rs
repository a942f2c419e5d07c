//! The many ways to spell a built-in's name.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{BuiltIn, built_ins};
use crate::analysis::rules::entries::call;
use crate::analysis::text::{Diagnostic, Snippet};

/// A built-in, with any arguments that were typed as part of its name, as in `Max-V` and `*P/t`.
pub struct Name {
    pub built_in: &'static BuiltIn,
    pub arguments: Vec<String>,
}

const RELATIONS: [&str; 3] = ["io", "br", "ir"];

/// The families whose arguments may follow hyphens.
const FAMILIES: [&str; 11] =
    ["max", "dep", "ident", "id", "faith", "agree", "ocp", "spread", "linearity", "uniformity", "integrity"];

/// Each word, and the shortest way to write it.
const SHORT: [(&str, &str); 23] = [
    ("anchoring", "anchor"),
    ("vcd", "voi"),
    ("left", "l"),
    ("right", "r"),
    ("feet", "ft"),
    ("foot", "ft"),
    ("syllables", "σ"),
    ("syllable", "σ"),
    ("syll", "σ"),
    ("syl", "σ"),
    ("sigma", "σ"),
    ("mora", "μ"),
    ("mu", "μ"),
    ("onset", "ons"),
    ("coda", "cod"),
    ("contiguity", "contig"),
    ("complex", "comp"),
    ("word", "wd"),
    ("voiced", "voi"),
    ("voice", "voi"),
    ("≈", "="),
    ("<=", "≤"),
    (":", "ː"),
];

fn plain(name: &str) -> String {
    name.to_lowercase().replace(['-', '_', ' ', '^'], "")
}

/// Names match whatever their letter case, hyphens and abbreviations. `NoX`, `-X` and `*X` are one name.
pub(super) fn key(name: &str) -> String {
    let mut key = plain(name);
    for (word, short) in SHORT {
        if key.contains(word) {
            key = key.replace(word, short);
        }
    }
    key.strip_prefix("no").or(name.starts_with('-').then_some(&key)).map_or(key.clone(), |banned| format!("*{banned}"))
}

fn spellings() -> impl Iterator<Item = (&'static str, &'static BuiltIn)> {
    built_ins()
        .flat_map(|built_in| [&built_in.name].into_iter().chain(built_in.aliases).map(move |&name| (name, built_in)))
}

pub(super) fn called(name: &str) -> Option<&'static BuiltIn> {
    // Most files use only the names as they are listed, and need not wait for the index.
    static INDEX: LazyLock<FxHashMap<String, &BuiltIn>> =
        LazyLock::new(|| spellings().map(|(name, built_in)| (key(name), built_in)).collect());
    let exact = spellings().find(|&(spelling, _)| spelling == name).map(|(_, built_in)| built_in);
    exact.or_else(|| INDEX.get(&key(name)).copied())
}

/// Splits at hyphens and underscores, and before a capital that follows a small letter.
fn words(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for piece in name.split(['-', '_']) {
        let mut start = 0;
        for ((_, before), (at, next)) in piece.char_indices().zip(piece.char_indices().skip(1)) {
            if before.is_ascii_lowercase() && next.is_ascii_uppercase() {
                words.push(&piece[std::mem::replace(&mut start, at)..at]);
            }
        }
        words.push(&piece[start..]);
    }
    words
}

pub fn look_up(name: &str) -> Option<Name> {
    let with = |built_in, arguments: &[&str]| Name {
        built_in,
        arguments: arguments.iter().rev().map(|&argument| argument.to_owned()).collect(),
    };
    if let Some(built_in) = called(name) {
        return Some(with(built_in, &[]));
    }
    if let Some((family, argument)) = name.split_once('/') {
        if ["*pl", "*place"].contains(&&*family.to_lowercase()) {
            return Some(with(called(&format!("*{argument}"))?, &[]));
        }
        let long = [("*P", "*Peak"), ("*M", "*Margin"), ("*Ons", "*Ons/X"), ("*Onset", "*Ons/X")]
            .into_iter()
            .find(|&(short, _)| short == family);
        return Some(with(called(long.map_or(family, |(_, long)| long))?, &[argument]));
    }
    let (relations, words): (Vec<&str>, Vec<&str>) =
        words(name).into_iter().partition(|word| RELATIONS.contains(&&*word.to_lowercase()));
    let relation = if relations.len() > 1 { return None } else { relations.concat() };
    let takes_arguments = words.first().is_some_and(|first| FAMILIES.contains(&&*first.to_lowercase()));
    let shortest = if takes_arguments { 1 } else { words.len() };
    (shortest..=words.len()).rev().find_map(|length| {
        let (head, rest) = (words[..length].join("-"), &words[length..]);
        let own = called(&format!("{head}-{relation}")).map(|built_in| with(built_in, rest));
        own.or_else(|| Some(with(called(&head)?, &[&[&*relation], rest].concat())))
    })
}

/// The built-in that a line names, whatever its arguments.
pub fn explained(line: &Snippet) -> Result<&'static BuiltIn, Diagnostic> {
    let is_known = |name: &Name| name.arguments.is_empty() || beyond(line.text()).is_none();
    let (name, arguments) = call(line.text());
    let tonal = super::about_tone(&name, &arguments).map(|(built_in, _)| built_in);
    tonal.or_else(|| Some(look_up(&name).filter(is_known)?.built_in)).ok_or_else(|| unknown(line, []))
}

/// Parts of names from the literature that optier has nothing for, each with what to say.
const BEYOND: [(&[&str], &str); 5] = [
    (&["mparse", "m-parse"], "optier has no null parse; `Realize-Morph` and `GrWd=PrWd` rule out an empty word"),
    (&["align"], "write it with its categories and edges, as `Align(RED, L, Word, L)` or `Align(Stem, R, σ, R)`"),
    (&["oo", "ba", "bd"], "optier has no correspondence between one output and another"),
    (&["cc", "corr"], "optier has no correspondence between the consonants of one output"),
    (&["sympathy", "❀", "✿"], "optier has no sympathetic candidates"),
];

fn beyond(name: &str) -> Option<&'static str> {
    let has = |parts: &[&str]| words(&call(name).0).iter().any(|word| parts.contains(&&*word.to_lowercase()));
    BEYOND.iter().find(|(parts, _)| has(parts)).map(|&(_, reason)| reason)
}

/// Suggests only a name that is a slip of the fingers away, and none that differs in its side or its relation.
pub fn unknown<'a>(name: &Snippet, own: impl IntoIterator<Item = &'a str>) -> Diagnostic {
    let (typed, problem) = (name.text(), name.error(format!("unknown constraint `{}`", name.text())));
    if let Some(reason) = beyond(typed) {
        return problem.help(reason);
    }
    let tags = |name| words(name).into_iter().filter(|word| word.chars().count() <= 2).map(plain).collect::<Vec<_>>();
    let slips = |known: &'a str| {
        let slips = strsim::damerau_levenshtein(&plain(&typed.chars().take(64).collect::<String>()), &plain(known));
        let is_near = slips <= (plain(known).chars().count() / 5).min(2)
            && typed.starts_with('*') == known.starts_with('*')
            && (tags(typed) == tags(known) || !typed.contains('-'));
        is_near.then_some((slips, known))
    };
    match own
        .into_iter()
        .chain(spellings().map(|(name, _)| -> &'a str { name }))
        .filter_map(slips)
        .min_by_key(|near| near.0)
    {
        Some((_, near)) => problem.help(format!("did you mean `{near}`?")),
        None if typed.starts_with('*') => problem
            .help("`optier constraints` lists the built-in ones; a pattern is made of segments, classes and features"),
        None => problem
            .help("`optier constraints` lists the built-in ones; a rule of your own has `->`, `⊥` or a leading `*`"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_built_ins_share_a_spelling() {
        let mut seen = FxHashMap::default();
        for (spelling, built_in) in spellings() {
            assert_eq!(*seen.entry(key(spelling)).or_insert(built_in.name), built_in.name, "{spelling}");
        }
    }
}
