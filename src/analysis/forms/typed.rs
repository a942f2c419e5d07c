//! Forms as linguists type them: underlying ones with their morphemes, and surface ones with their marks.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use crate::analysis::text::{Diagnostic, Snippet, include_mend, limits};
use crate::phonology::{
    Expected, Form, Inventory, Layout, Level, Marks, MorphemeKind, NON_SYLLABIC, Prosody, Row, SYLLABIC, Score,
    SegmentId, Side, TierName, Underlying,
};

/// Strips `/…/`, `[…]` or `⟨…⟩`.
fn unwrapped(form: &Snippet) -> Snippet {
    let text = form.text().trim();
    let inner = [('/', '/'), ('[', ']'), ('⟨', '⟩')]
        .into_iter()
        .find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    form.part(inner.unwrap_or(text).trim())
}

/// Points at the start of `rest`, which is what is left of `text` once it is normalised.
pub fn unknown_segment(inventory: &Inventory, text: &Snippet, rest: &str) -> Diagnostic {
    let letters: Vec<&str> = text.text().graphemes(true).collect();
    let wrong = letters.get(letters.len().saturating_sub(rest.graphemes(true).count())).copied().unwrap_or(text.text());
    let problem = text.part(wrong).error(format!("unknown segment `{wrong}`"));
    let base = |symbol: &str| symbol.nfd().next().map(|c| c.to_ascii_lowercase());
    match (wrong, inventory.symbols().iter().find(|symbol| base(symbol) == base(wrong))) {
        _ if text.text().contains("RED") => problem.help("join `RED` to its base with `+`"),
        ("ˈ" | "ˌ" | "'" | "‘" | "’" | "“" | "\"", _) => {
            problem.help("an input has only segments and `+`; stress marks go in `expect`")
        }
        ("-", _) => problem.help("join the morphemes of an input with `+`"),
        (_, Some(similar)) => problem.help(format!("did you mean `{similar}`? If not, add `{wrong}` to `segments`")),
        _ => problem.help(format!("add it to `segments`, which has {}", inventory.symbols().join(" "))),
    }
}

struct Morpheme {
    text: Snippet,
    is_marked_root: bool,
    is_grouped: bool,
}

/// The morphemes of an input without `RED`, and which of them are its base.
struct Morphology {
    morphemes: Vec<Morpheme>,
    reduplication: Option<(Side, std::ops::Range<usize>)>,
}

fn morphology(form: &Snippet) -> Result<Morphology, Diagnostic> {
    let form = unwrapped(form);
    let (mut morphemes, mut red, mut open, mut groups) = (Vec::new(), None, None, 0);
    for piece in form.text().split('+').map(str::trim).filter(|_| !form.text().is_empty()) {
        if piece == "RED" && open.is_none() {
            if red.replace(morphemes.len()).is_some() {
                return Err(form.part(piece).error("a form can have only one `RED`"));
            }
            continue;
        }
        let opened = piece.strip_prefix('(').filter(|_| open.is_none());
        if opened.is_some() {
            (open, groups) = (Some(form.part(&piece[..1])), groups + 1);
        }
        let (piece, is_grouped) = (opened.unwrap_or(piece), open.is_some());
        let piece = piece.strip_suffix(')').filter(|_| open.take().is_some()).unwrap_or(piece).trim();
        let text = form.part(piece.strip_prefix('√').unwrap_or(piece));
        if text.text().is_empty() {
            return Err(form.error("this form has an empty morpheme").help("put a morpheme on each side of every `+`"));
        }
        morphemes.push(Morpheme { is_marked_root: piece.starts_with('√'), text, is_grouped });
    }
    if let Some(open) = open {
        return Err(open.error("this `(` is unpaired"));
    }
    let grouped = morphemes
        .iter()
        .position(|morpheme| morpheme.is_grouped)
        .map(|first| first..first + morphemes.iter().filter(|morpheme| morpheme.is_grouped).count());
    let reduplication = match (red, grouped) {
        (None, None) => None,
        (Some(_), None) if morphemes.is_empty() => {
            return Err(form.error("`RED` needs a base").help("write it as `RED+takki` or `takki+RED`"));
        }
        (Some(red), None) if red == morphemes.len() => Some((Side::Suffix, red - 1..red)),
        (Some(red), None) => Some((Side::Prefix, red..red + 1)),
        (Some(red), Some(base)) if groups == 1 && base.start == red => Some((Side::Prefix, base)),
        (Some(red), Some(base)) if groups == 1 && base.end == red => Some((Side::Suffix, base)),
        _ => {
            return Err(form
                .error("parentheses mark the base, so one pair must stand next to `RED`")
                .help("write `RED+(pa+kan)` or `(salaga)+RED+i`"));
        }
    };
    Ok(Morphology { morphemes, reduplication })
}

/// Unless `√` marks the roots, the root is the longest morpheme of the base, or of the form if it has no base, that is
/// not one of the `affixes`.
pub fn underlying(inventory: &Inventory, affixes: &[Vec<SegmentId>], form: &Snippet) -> Result<Form, Diagnostic> {
    if let Some(mend) = include_mend(form.text()) {
        return Err(form.error(format!("`{}` is not a form", form.text())).help(mend));
    }
    let Morphology { morphemes, reduplication } = morphology(form)?;
    let split = |morpheme: &Morpheme| {
        let words = morpheme
            .text
            .text()
            .split([' ', '\t', '.'])
            .map(|word| morpheme.text.part(word))
            .map(|word| inventory.split(word.text()).map_err(|rest| unknown_segment(inventory, &word, &rest)));
        let is_red = morpheme.text.text().eq_ignore_ascii_case("red") && morphemes.len() > 1;
        words
            .collect::<Result<Vec<_>, _>>()
            .map(|words| words.concat())
            .map_err(|problem| if is_red { problem.help("write the reduplicant as `RED`") } else { problem })
    };
    let split: Vec<Vec<_>> = morphemes.iter().map(split).collect::<Result<_, _>>()?;
    let stem = reduplication.as_ref().map_or(0..split.len(), |(_, base)| base.clone());
    let longest = stem
        .rev()
        .filter(|&index| !affixes.contains(&split[index]))
        .max_by_key(|&index| split[index].len())
        .filter(|_| morphemes.iter().all(|morpheme| !morpheme.is_marked_root));
    let mut segments = Vec::new();
    for (index, own) in split.iter().enumerate() {
        let morpheme = if morphemes[index].is_marked_root || longest == Some(index) {
            MorphemeKind::Root
        } else {
            MorphemeKind::Affix
        };
        segments.extend(own.iter().enumerate().map(|(place, &segment)| Underlying {
            segment,
            morpheme,
            starts_morpheme: place == 0,
        }));
    }
    if segments.len() > limits::FORM_LENGTH {
        return Err(form.error(format!(
            "this form has {} segments; the limit is {}",
            segments.len(),
            limits::FORM_LENGTH
        )));
    }
    let offset = |morpheme: usize| split[..morpheme].iter().map(Vec::len).sum();
    Ok(Form { segments, reduplication: reduplication.map(|(side, base)| (side, offset(base.start)..offset(base.end))) })
}

pub fn surface(inventory: &Inventory, prosody: Prosody, form: &Snippet) -> Result<Expected, Diagnostic> {
    let form = unwrapped(form);
    let is_segment = |mark: char| inventory.symbols().iter().any(|symbol| symbol.contains(mark));
    let is_role = |c: char| prosody.any_nucleus && [SYLLABIC, '\u{30d}', NON_SYLLABIC].contains(&c);
    let is_mark = |c: char| "-~.ˈˌ()+ ·".contains(c) || ("'∅=".contains(c) || is_role(c)) && !is_segment(c);
    let (mut key, mut marks) = (String::new(), BTreeMap::<usize, Marks>::new());
    for piece in form.text().split_inclusive(is_mark) {
        let letters = piece.strip_suffix(is_mark).unwrap_or(piece);
        inventory.split(letters).map_err(|rest| unknown_segment(inventory, &form.part(letters), &rest))?;
        key += &inventory.key(letters);
        let Some(mark) = piece[letters.len()..].chars().next().filter(|mark| !"+ ∅=".contains(*mark)) else {
            continue;
        };
        let here = marks.entry(key.len()).or_default();
        *match mark {
            '-' | '~' => &mut here.hyphen,
            'ˈ' | '\'' => &mut here.main_stress,
            'ˌ' => &mut here.secondary_stress,
            '(' => &mut here.opens_foot,
            ')' => &mut here.closes_foot,
            '.' | '·' => &mut here.dot,
            _ => &mut here.syllabicity,
        } = true;
    }
    if key.chars().count() > 4 * limits::FORM_LENGTH {
        return Err(form.error(format!("this form is too long; the limit is {} segments", limits::FORM_LENGTH)));
    }
    Ok(Expected::Segments { key, marks })
}

/// Tier names in the order in which they begin, as in `σ/C V-C V`, split by longest match.
pub fn constituents(layout: &Layout, level: Level, form: &Snippet) -> Result<Vec<(bool, Vec<TierName>)>, Diagnostic> {
    let names =
        || layout.tiers().iter().filter(|tier| tier.drawn && tier.name.level == Some(level)).map(|tier| &tier.name);
    let mut groups: Vec<(bool, Vec<TierName>)> = Vec::new();
    let mut rest = form.text().trim();
    while !rest.is_empty() && groups.len() <= limits::FORM_LENGTH {
        let next = rest.trim_start_matches([' ', '-', '~', '/']);
        let gap = &rest[..rest.len() - next.len()];
        let unknown = || {
            form.part(next.split([' ', '-', '/']).next().unwrap_or(next))
                .unknown("tier", names().map(|name| &*name.name))
        };
        let name = names()
            .filter(|name| next.starts_with(&name.name))
            .max_by_key(|name| name.name.len())
            .ok_or_else(unknown)?;
        match groups.last_mut() {
            Some((_, together)) if gap.contains('/') => together.push(name.clone()),
            last => {
                let hyphen = last.is_some() && gap.contains(['-', '~']);
                groups.push((hyphen, vec![name.clone()]));
            }
        }
        rest = &next[name.name.len()..];
    }
    if rest.is_empty() {
        Ok(groups)
    } else {
        Err(form.error(format!("this form is too long; the limit is {} constituents", limits::FORM_LENGTH)))
    }
}

/// A tier analysis's input in short: `RED+VC` is a reduplicant before one constituent of `_V` and then one of `_C`.
pub fn underlying_score(layout: &Layout, form: &Snippet) -> Result<(Score, Option<Side>), Diagnostic> {
    let Morphology { morphemes, reduplication } = morphology(form)?;
    if morphemes.len() > 1 {
        return Err(form.error("in a tier analysis a form is one morpheme, with or without `RED`"));
    }
    let groups = morphemes
        .first()
        .map(|only| constituents(layout, Level::Underlying, &only.text))
        .transpose()?
        .unwrap_or_default();
    let columns = |name: &TierName| {
        groups
            .iter()
            .enumerate()
            .filter(|(_, (_, names))| names.contains(name))
            .map(|(column, _)| column..column + 1)
            .collect()
    };
    let rows = layout.tiers().iter().map(|tier| Row { tier: tier.name.clone(), spans: columns(&tier.name) });
    Ok((Score { width: groups.len(), rows: rows.collect() }.without_padding(), reduplication.map(|(side, _)| side)))
}
