//! Feature tables: the user's own, and the built-in one for common IPA.

use indexmap::{IndexMap, IndexSet};
use unicode_normalization::UnicodeNormalization;

use super::diagnostic::{Diagnostic, Diagnostics};
use super::sheet::{self, SheetRow};
use super::source::Snippet;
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
    is_built_in: bool,
}

impl FeatureTable {
    pub fn built_in() -> Self {
        let text = Snippet::loose("the built-in IPA table", include_str!("ipa.csv"));
        Self { is_built_in: true, ..Self::read(&text, &mut Diagnostics::default()) }
    }

    /// Segments stand in rows. The header is the row above the first row of values, and any title stands above that.
    pub fn read(text: &Snippet, problems: &mut Diagnostics) -> Self {
        let mut table = Self { features: IndexSet::new(), rows: Vec::new(), is_built_in: false };
        let rows = problems.keep(sheet::rows(text)).unwrap_or_default();
        let has_values = |row: &SheetRow| {
            row.cells.iter().skip(1).any(|cell| !cell.text().is_empty() && sign(cell.text()).is_some())
        };
        let Some(first) = rows.iter().position(has_values).filter(|&first| first > 0) else {
            problems.push(
                text.error("this is not a feature table")
                    .help("it needs a header row of features, and then a row of `+`, `-` and `0` for each segment"),
            );
            return table;
        };
        let (header, body) = (&rows[first - 1], &rows[first..]);
        let width = header.cells.iter().rposition(|cell| !cell.text().is_empty()).map_or(1, |last| last + 1);
        let names: Vec<String> = header.cells[1..width]
            .iter()
            .map(|cell| cell.text().trim_matches(['[', ']', '±']).replace(' ', "-"))
            .collect();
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
        table
    }

    /// The values of a segment. The built-in table also knows diacritics, and affricates without their tie bar.
    pub fn values(&self, symbol: &str) -> Option<Values> {
        let key = |text: &str| -> String {
            text.replace('g', "ɡ")
                .replace(':', "ː")
                .replace(['\u{361}', '\u{35c}'], "")
                .replace(['\'', '’'], "ʼ")
                .replace('ǝ', "ə")
                .nfd()
                .collect()
        };
        let exact = self.rows.iter().find(|(known, _)| known.text() == symbol);
        let find = |wanted: &str| self.rows.iter().find(|(known, _)| key(known.text()) == wanted);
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
        segment.clone(),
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
