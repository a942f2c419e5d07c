//! Tableaux for OTSoft, and as CSV.

use csv::Terminator;

use super::{counts, finite_rows};
use crate::automaton::Weight;
use crate::eval::{Role, Tableau, TableauRow};
use crate::id::Id;
use crate::report::tableau::results;
use crate::report::weights::decimal;
use crate::text::printable;

/// A leading apostrophe keeps a spreadsheet from running a cell as a formula, and optier from taking it for a comment.
fn cell(text: &str) -> String {
    let text = printable(text);
    let text = text.trim();
    if text.starts_with(['=', '+', '-', '@', '#']) { format!("'{text}") } else { text.to_owned() }
}

fn written(rows: Vec<Vec<String>>, separator: u8, end: Terminator) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(separator).terminator(end).from_writer(Vec::new());
    rows.iter().try_for_each(|row| writer.write_record(row)).expect("the rows are equally long, and go to memory");
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

struct OtsoftRow<'a> {
    candidate: &'a str,
    frequency: f64,
    counts: Vec<Weight>,
}

/// Its lines end as on Windows, since OTSoft reads no others.
pub fn otsoft(names: &[&str], short_names: &[&str], tableaux: &[Tableau]) -> String {
    let header = |names: &[&str]| ["", "", ""].iter().chain(names).map(|name| cell(name)).collect();
    let mut rows = vec![header(names), header(short_names)];
    for tableau in tableaux {
        let is_observed = tableau.input.listed.iter().any(|candidate| candidate.frequency > 0.0);
        let own = if is_observed { observed_rows(tableau) } else { marked_rows(tableau) };
        for (index, row) in own.into_iter().enumerate() {
            let input = if index == 0 { tableau.input.label() } else { "" };
            let numbers = [row.frequency.to_string()].into_iter().chain(counts(tableau, row.counts.into_iter()));
            let numbers = numbers.map(|number| if number == "0" { String::new() } else { number });
            rows.push([cell(input), cell(row.candidate)].into_iter().chain(numbers).collect());
        }
    }
    written(rows, b'\t', Terminator::CRLF)
}

/// A tableau file's rows keep their frequencies, and their order, which decides between equal ones.
fn observed_rows(tableau: &Tableau) -> Vec<OtsoftRow<'_>> {
    let finite = tableau.input.listed.iter().filter(|candidate| !candidate.violations.contains(&Weight::INFINITE));
    finite
        .map(|candidate| OtsoftRow {
            candidate: &candidate.form.text,
            frequency: candidate.frequency,
            counts: tableau.ranking.iter().map(|id| candidate.violations[id.index()]).collect(),
        })
        .collect()
}

/// The frequency column marks the expected form, or the first winner where there is none, since that is what OTSoft
/// ranks for.
fn marked_rows(tableau: &Tableau) -> Vec<OtsoftRow<'_>> {
    let marked = |role| finite_rows(tableau).find(|row| row.role == role);
    let is_expected =
        |row: &&TableauRow| tableau.input.expect.as_ref().is_some_and(|expect| expect.text == row.candidate.text());
    let marked = marked(Role::Expected).or_else(|| finite_rows(tableau).find(is_expected)).or(marked(Role::Winner));
    let is_marked = |row: &TableauRow| marked.is_some_and(|marked| std::ptr::eq(marked, row));
    // Another parse of the marked form that ties with it is no rival, and no ranking could beat it.
    let ties = |row: &TableauRow| {
        marked.is_some_and(|marked| marked.profile == row.profile && marked.candidate.form == row.candidate.form)
    };
    let observed = |row: &TableauRow| {
        let is_first = finite_rows(tableau)
            .find(|own| own.candidate.form == row.candidate.form)
            .is_some_and(|first| std::ptr::eq(first, row));
        tableau
            .input
            .observed
            .iter()
            .filter(|one| is_first && [row.candidate.text(), &row.candidate.form].contains(&&*one.form.text))
            .map(|one| one.frequency)
            .sum::<f64>()
            + 0.0
    };
    finite_rows(tableau)
        .filter(|row| is_marked(row) || !ties(row))
        .map(|row| OtsoftRow {
            candidate: row.candidate.text(),
            frequency: if tableau.input.observed.is_empty() {
                f64::from(u8::from(is_marked(row)))
            } else {
                observed(row)
            },
            counts: tableau.counts(row).collect(),
        })
        .collect()
}

pub fn csv(names: &[&str], tableaux: &[Tableau]) -> String {
    let results = tableaux.iter().map(results).max_by_key(Vec::len).unwrap_or_default();
    let header = ["input", "gloss", "candidate", "winner"].iter().chain(names).map(|name| cell(name));
    // The brackets tell a reader of the file that these are no constraints.
    let mut rows: Vec<Vec<String>> = vec![header.chain(results.iter().map(|name| format!("({name})"))).collect()];
    if let Some(first) = tableaux.first().filter(|first| first.columns.iter().any(|column| column.weight.is_some())) {
        let weights =
            first.columns.iter().map(|column| column.weight.map(|weight| weight.to_string()).unwrap_or_default());
        rows.push(["", "", "weight", ""].map(str::to_owned).into_iter().chain(weights).collect());
    }
    for tableau in tableaux {
        for row in &tableau.rows {
            let gloss = tableau.input.pass.as_ref().or(tableau.input.gloss.as_ref());
            let texts = [tableau.input.label(), gloss.map_or("", String::as_str), row.candidate.text()].map(cell);
            let results =
                tableau.penalty(row).map(decimal).into_iter().chain(row.probability.map(|share| share.to_string()));
            let numbers = [u8::from(row.role == Role::Winner).to_string()]
                .into_iter()
                .chain(counts(tableau, tableau.counts(row)));
            rows.push(texts.into_iter().chain(numbers).chain(results).collect());
        }
    }
    let width = rows[0].len();
    rows.iter_mut().for_each(|row| row.resize(width, String::new()));
    written(rows, b',', Terminator::Any(b'\n'))
}
