//! Feature tables: the user's own, and the built-in one for common IPA.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::analysis::text::{Diagnostic, Diagnostics, SheetRow, Snippet, sheet};
use crate::phonology::Sign;

/// The values that one segment has. A feature that is absent is left to a default.
pub type Values = IndexMap<String, Sign>;

/// Names that mean one feature. An analysis may use any of them for the one that its inventory has.
pub const SYNONYMS: &[&[&str]] = &[
    &["syl", "syll", "syllabic", "V"],
    &["cons", "consonantal"],
    &["son", "sonorant"],
    &["approx", "approximant"],
    &["cont", "continuant"],
    &["delrel", "delayed-release", "dr"],
    &["nas", "nasal"],
    &["lat", "lateral"],
    &["strid", "strident"],
    &["voi", "voice", "voiced"],
    &["sg", "spread", "asp"],
    &["cg", "constricted"],
    &["lab", "labial"],
    &["labdent", "labiodental"],
    &["round", "rd", "rounded"],
    &["cor", "coronal"],
    &["ant", "anterior"],
    &["dist", "distr", "distributed"],
    &["dor", "dors", "dorsal"],
    &["high", "hi"],
    &["low", "lo"],
    &["back", "bk"],
    &["tense", "ATR"],
    &["phar", "pharyngeal"],
    &["σ", "sigma", "syllable", "syll", "syl"],
    &["μ", "mu", "mora"],
    &["Ft", "foot"],
    &["Ons", "onset"],
    &["Nuc", "nucleus"],
    &["Word", "PrWd", "ω"],
];

/// Marks that can follow any symbol of the built-in table, and what each changes.
const DIACRITICS: [(char, &str); 15] = [
    ('ː', "+long"),
    ('\u{303}', "+nas"),
    ('ʰ', "+sg"),
    ('ʱ', "+sg"),
    ('\u{324}', "+sg"),
    ('ʼ', "+cg"),
    ('ˀ', "+cg"),
    ('\u{330}', "+cg"),
    ('\u{325}', "-voi"),
    ('\u{30a}', "-voi"),
    ('ʷ', "+lab +round"),
    ('ʲ', "+dor +high +front -back"),
    ('ˤ', "+phar"),
    ('\u{329}', "+V -C"),
    ('\u{32f}', "+C -V"),
];

/// Tones have no column in the table, so each adds a feature of its own.
const TONES: [(char, &str); 3] = [('\u{301}', "+H"), ('\u{304}', "+M"), ('\u{300}', "+L")];

pub struct FeatureTable {
    pub features: IndexSet<String>,
    pub rows: Vec<(Snippet, Values)>,
    /// The first row for each [`key`].
    by_key: FxHashMap<String, usize>,
    is_built_in: bool,
}

impl FeatureTable {
    pub fn built_in() -> Self {
        let text = Snippet::loose("the built-in IPA table", include_str!("ipa.csv"));
        Self { is_built_in: true, ..Self::read(&text, &mut Diagnostics::default()) }
    }

    /// Segments stand in rows. The header is the row above the first row of values, and any title stands above that.
    pub fn read(text: &Snippet, problems: &mut Diagnostics) -> Self {
        let mut table =
            Self { features: IndexSet::new(), rows: Vec::new(), by_key: FxHashMap::default(), is_built_in: false };
        let mut rows = problems.keep(sheet::rows(text)).unwrap_or_default();
        let is_phrase = |row: &SheetRow| row.cells[0].text().chars().filter(char::is_ascii_alphabetic).count() > 3;
        rows.retain(|row| !row.is_caption() || !is_phrase(row));
        let has_values = |row: &SheetRow| {
            row.cells.iter().skip(1).any(|cell| !cell.text().is_empty() && sign(cell.text()).is_some())
        };
        let Some(first) = (1..rows.len()).find(|&row| has_values(&rows[row]) && !has_values(&rows[row - 1])) else {
            problems.push(
                text.error("this is not a feature table")
                    .help("it needs a header row of features, and then a row of `+`, `-` and `0` for each segment"),
            );
            return table;
        };
        let (header, body) = (&rows[first - 1], &rows[first..]);
        let width = header.cells.iter().rposition(|cell| !cell.text().is_empty()).map_or(1, |last| last + 1);
        // A column of remarks has words, and no signs at all.
        let is_remark = |column| {
            let mut cells = body.iter().filter_map(|row| row.filled(column)).peekable();
            cells.peek().is_some() && cells.all(|cell| sign(cell.text()).is_none() && cell.text().len() > 2)
        };
        let name = |column: usize| {
            header.cells[column].text().trim_matches(['[', ']', '±', '+', '/', '-', '\'']).replace(' ', "-")
        };
        let names: Vec<String> =
            (1..width).map(|column| if is_remark(column) { String::new() } else { name(column) }).collect();
        for (name, cell) in names.iter().zip(&header.cells[1..]).filter(|(name, _)| !name.is_empty()) {
            if !table.features.insert(name.clone()) {
                problems.push(cell.error(format!("the feature `{name}` has two columns")));
            }
        }
        for row in
            body.iter().filter(|row| row.cells.iter().map(Snippet::text).ne(header.cells.iter().map(Snippet::text)))
        {
            table.rows.extend(problems.keep(read_row(row, &names)));
        }
        // A table of ones and zeros, or of pluses and blanks, has no other way to say minus.
        if table.rows.iter().all(|(_, values)| values.values().all(|&sign| sign != Sign::Minus)) {
            table
                .rows
                .iter_mut()
                .flat_map(|(_, values)| values.values_mut())
                .filter(|sign| **sign == Sign::Zero)
                .for_each(|sign| *sign = Sign::Minus);
        }
        table.by_key =
            table.rows.iter().enumerate().rev().map(|(row, (symbol, _))| (key(symbol.text()), row)).collect();
        table
    }

    /// The values of a segment. The built-in table also knows diacritics, and affricates without their tie bar.
    pub fn values(&self, symbol: &str) -> Option<Values> {
        let exact = self.rows.iter().find(|(known, _)| known.text() == symbol);
        let find = |wanted: &str| self.by_key.get(wanted).map(|&row| &self.rows[row]);
        let mut base = key(symbol);
        let mut changes = Vec::new();
        loop {
            if let Some((_, values)) = exact.or_else(|| find(&base)) {
                let mut values = values.clone();
                values.extend(
                    changes
                        .into_iter()
                        .rev()
                        .flat_map(str::split_whitespace)
                        .map(signed)
                        .map(|(name, sign)| (name.to_owned(), sign)),
                );
                return Some(values);
            }
            let mark = base.pop().filter(|_| self.is_built_in)?;
            changes.push(DIACRITICS.iter().chain(&TONES).find(|&&(known, _)| known == mark)?.1);
        }
    }
}

/// A symbol with its look-alikes folded, and without tie bars.
fn key(symbol: &str) -> String {
    let fold = |c| match c {
        '\u{361}' | '\u{35c}' => None,
        'g' => Some('ɡ'),
        ':' => Some('ː'),
        '\'' | '’' => Some('ʼ'),
        'ǝ' => Some('ə'),
        _ => Some(c),
    };
    symbol.chars().filter_map(fold).nfd().collect()
}

fn read_row(row: &SheetRow, names: &[String]) -> Result<(Snippet, Values), Diagnostic> {
    let segment = row.filled(0).ok_or_else(|| row.line.error("this row has values but no segment"))?;
    let cells = &row.cells[1..];
    if cells.len() < names.len() || cells[names.len()..].iter().any(|cell| !cell.text().is_empty()) {
        return Err(row.line.error(format!(
            "this row has {} values, but the header has {} features",
            cells.len(),
            names.len()
        )));
    }
    let value = |(name, cell): (&String, &Snippet)| {
        let problem = || {
            cell.error(format!("`{}` is no value for the feature `{name}`", cell.text())).help("write `+`, `-` or `0`")
        };
        Ok((name.clone(), sign(cell.text()).ok_or_else(problem)?))
    };
    Ok((
        segment.part(segment.text().trim_matches(['/', '[', ']'])),
        names.iter().zip(cells).filter(|(name, _)| !name.is_empty()).map(value).collect::<Result<_, Diagnostic>>()?,
    ))
}

/// A spreadsheet may guard a sign with a quote or make a formula of it.
fn sign(cell: &str) -> Option<Sign> {
    match cell.trim_matches(['\'', '"', '=']) {
        "+" | "1" | "+1" => Some(Sign::Plus),
        "-" | "—" | "-1" => Some(Sign::Minus),
        "0" | "0.0" | "" => Some(Sign::Zero),
        _ => None,
    }
}

/// Splits `-voi` into its name and sign. A bare name is plus.
pub fn signed(word: &str) -> (&str, Sign) {
    match (word.strip_prefix('+'), word.strip_prefix('-')) {
        (Some(name), _) if !name.is_empty() => (name, Sign::Plus),
        (_, Some(name)) if !name.is_empty() => (name, Sign::Minus),
        _ => (word, Sign::Plus),
    }
}

/// `name` itself, and then the other names for the same thing.
pub fn synonyms(name: &str) -> impl Iterator<Item = &str> {
    let groups = SYNONYMS.iter().filter(move |group| {
        group.iter().any(|synonym| synonym.eq_ignore_ascii_case(name) && synonym.len() > 1 || *synonym == name)
    });
    std::iter::once(name).chain(groups.flat_map(|group| group.iter().copied()))
}
