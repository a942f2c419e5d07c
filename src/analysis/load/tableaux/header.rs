//! Finding the header of a sheet of tableaux, and what each column holds.

use crate::analysis::text::{Diagnostics, SheetRow, Snippet, has_word};

/// In OTSoft's layout: input, candidate and frequency.
const LEADING: usize = 3;

/// The columns that `export --to csv` adds, which are results and not constraints.
pub const PENALTY: &str = "(penalty)";
pub const PROBABILITY: &str = "(probability)";

const INPUT: [&str; 3] = ["input", "ur", "underlying"];
const CANDIDATE: [&str; 5] = ["candidate", "cand", "output", "sr", "surface"];
const FREQUENCY: [&str; 20] = [
    "frequency",
    "frequencies",
    "freq",
    "f",
    "n",
    "count",
    "token",
    "observed",
    "obs",
    "p",
    "prob",
    "probability",
    "proportion",
    "percent",
    "winner",
    "win",
    "optimal",
    "optimum",
    "attested",
    "expected",
];
const GLOSS: [&str; 3] = ["gloss", "meaning", "translation"];
const REMARK: [&str; 8] = ["note", "remark", "comment", "source", "gloss", "meaning", "translation", "example"];

/// Families that show a third column to be a constraint, in a sheet with no frequencies.
const FAMILIES: [&str; 13] =
    ["onset", "nocoda", "max", "dep", "ident", "faith", "agree", "align", "anchor", "parse", "fill", "ocp", "ftbin"];

pub struct Columns {
    pub input: usize,
    pub gloss: Option<usize>,
    pub candidate: usize,
    pub frequency: Option<usize>,
    pub constraints: Vec<usize>,
    /// Columns that have no heading, where a count would belong to no constraint.
    pub unnamed: Vec<usize>,
}

/// Whether a cell holds a number or violation marks, right or wrong.
pub fn is_count(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit() || "*∞".contains(c)) && !cell.contains(char::is_alphabetic)
        || cell.parse::<f64>().is_ok()
        || cell == "!"
}

/// Whether it starts with three empty cells, or with a cell `Input`.
pub fn is_otsoft_header(row: &SheetRow) -> bool {
    (0..LEADING).all(|column| row.filled(column).is_none())
        || row.cells.len() > LEADING && row.cells[0].text().eq_ignore_ascii_case("input")
}

/// The first row that is OTSoft's header, or that has names where the rows below it have counts.
pub fn find(rows: &[SheetRow]) -> Option<usize> {
    let has_counts = |row: &SheetRow| row.texts().skip(2).any(is_count);
    let is_names = |row: &SheetRow| !has_counts(row) && (LEADING..row.cells.len()).any(|at| row.filled(at).is_some());
    let heads = |index: usize| {
        let (row, below) = (&rows[index], &rows[index + 1..rows.len().min(index + 5)]);
        is_names(row) && below.iter().any(has_counts) && !below.first().is_some_and(|next| is_title(row, next))
    };
    (0..rows.len()).find(|&index| is_otsoft_header(&rows[index]) || heads(index))
}

/// Whether names that stand above other names are only a title.
fn is_title(row: &SheetRow, next: &SheetRow) -> bool {
    let names_candidates = |row: &SheetRow| row.texts().any(|cell| has_word(cell, &CANDIDATE));
    is_otsoft_header(next) || names_candidates(next) && !names_candidates(row) && !next.texts().any(is_count)
}

/// The column that is headed by just one of `words`.
fn headed(header: &SheetRow, words: &[&str]) -> Option<usize> {
    header.texts().position(|cell| cell.chars().all(char::is_alphabetic) && has_word(cell, words))
}

/// It follows the candidates, unless the header shows that it stands elsewhere or that there is none.
fn frequency_column(header: &SheetRow, next: Option<usize>, problems: &mut Diagnostics) -> Option<usize> {
    let heading = next.and_then(|column| header.filled(column));
    let is_constraint = |name: &str| name.starts_with('*') || has_word(name, &FAMILIES);
    let is_usual =
        |name: &str| !is_constraint(name) && (has_word(name, &FREQUENCY) || !name.contains(char::is_alphabetic));
    if next.is_some() && heading.is_none_or(|heading| is_usual(heading.text())) {
        return next;
    }
    headed(header, &["frequency", "freq", "winner"]).or_else(|| {
        let heading = heading.filter(|heading| !is_constraint(heading.text()))?;
        let warning = heading.error(format!("the column `{}` is read as frequencies", heading.text())).warning();
        problems
            .push(warning.help("head it `Frequency`; if it is a constraint, put a column of frequencies before it"));
        next
    })
}

impl Columns {
    pub fn new(header: &SheetRow, body: &[&SheetRow], problems: &mut Diagnostics) -> Self {
        let is_usual = |input| input == 0 && header.filled(2).is_none_or(|third| has_word(third.text(), &FREQUENCY));
        let named = headed(header, &INPUT).filter(|&input| !is_usual(input)).zip(headed(header, &CANDIDATE));
        let (input, candidate) = named.unwrap_or((0, 1));
        let has_words = |column| body.iter().filter_map(|row| row.filled(column)).any(|cell| !is_count(cell.text()));
        let gloss = headed(header, &GLOSS).filter(|&gloss| gloss != input && gloss != candidate);
        let gloss = gloss.filter(|&gloss| gloss < candidate || has_words(gloss));
        let next = Some(candidate + 1).filter(|&next| input < candidate && gloss != Some(next));
        let frequency = frequency_column(header, next, problems);

        let (mut constraints, mut unnamed) = (Vec::new(), Vec::new());
        let width = body.iter().map(|row| row.cells.len()).fold(header.cells.len(), usize::max);
        let is_taken = |column| [Some(input), Some(candidate), gloss, frequency].contains(&Some(column));
        for column in (0..width).filter(|&column| !is_taken(column)) {
            let cells = || body.iter().filter_map(|row| row.filled(column)).map(Snippet::text);
            let is_wordy = |cell: &str| cell.chars().filter(|c| c.is_alphabetic()).count() > 2;
            match header.filled(column) {
                None => unnamed.push(column),
                Some(name) if [PENALTY, PROBABILITY].contains(&name.text()) => {}
                Some(name) if has_word(name.text(), &REMARK) && has_words(column) => {}
                Some(name) if !cells().any(is_count) && cells().any(is_wordy) => {
                    let message = format!("the column `{}` has words and no counts, so it is ignored", name.text());
                    problems.push(name.error(message).warning());
                }
                Some(_) => constraints.push(column),
            }
        }
        Self { input, gloss, candidate, frequency, constraints, unnamed }
    }
}
