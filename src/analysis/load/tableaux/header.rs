//! Finding the header of a sheet of tableaux, and what each column holds.

use crate::analysis::text::{Diagnostics, SheetRow, Snippet, has_word};

/// In OTSoft's layout: input, candidate and frequency.
const LEADING: usize = 3;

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
        // Names that stand above another header are a title, unless that is the row of short names.
        let is_title = |next: &SheetRow| {
            is_otsoft_header(next)
                || is_names(next) && next.filled(1).is_some() && {
                    let is_named = |row: &SheetRow| row.texts().skip(1).take(2).any(|cell| has_word(cell, &CANDIDATE));
                    is_named(next) && !is_named(row)
                }
        };
        is_names(row) && below.iter().any(has_counts) && !below.first().is_some_and(is_title)
    };
    (0..rows.len()).find(|&index| is_otsoft_header(&rows[index]) || heads(index))
}

impl Columns {
    pub fn new(header: &SheetRow, body: &[&SheetRow], problems: &mut Diagnostics) -> Self {
        let heading = |column: usize| header.filled(column).map_or("", Snippet::text);
        let gloss = (has_word(heading(1), &GLOSS) && has_word(heading(2), &CANDIDATE)).then_some(1);
        let candidate = 1 + usize::from(gloss.is_some());
        let third = heading(candidate + 1);
        let is_constraint = third.starts_with('*') || has_word(third, &FAMILIES);
        let frequency = (!is_constraint).then_some(candidate + 1);
        if !is_constraint && third.contains(char::is_alphabetic) && !has_word(third, &FREQUENCY) {
            let warning = header.cells[candidate + 1].error(format!("the column `{third}` is read as frequencies"));
            let help = "head it `Frequency`; if it is a constraint, put a column of frequencies before it";
            problems.push(warning.help(help).warning());
        }

        let (mut constraints, mut unnamed) = (Vec::new(), Vec::new());
        let width = body.iter().map(|row| row.cells.len()).fold(header.cells.len(), usize::max);
        for column in frequency.unwrap_or(candidate) + 1..width {
            let cells = || body.iter().filter_map(|row| row.filled(column)).map(Snippet::text);
            let is_wordy = |cell: &str| cell.chars().filter(|c| c.is_alphabetic()).count() > 2;
            match header.filled(column) {
                None => unnamed.push(column),
                Some(name) if has_word(name.text(), &REMARK) && !cells().all(is_count) => {}
                Some(name) if !cells().any(is_count) && cells().any(is_wordy) => {
                    let message = format!("the column `{}` has words and no counts, so it is ignored", name.text());
                    problems.push(name.error(message).warning());
                }
                Some(_) => constraints.push(column),
            }
        }
        Self { gloss, candidate, frequency, constraints, unnamed }
    }
}
