//! Tableaux for OTSoft, and as CSV.

use super::finite_rows;
use crate::automaton::Weight;
use crate::eval::{Role, Tableau, TableauRow};
use crate::text::printable;

/// A leading apostrophe keeps a spreadsheet from running a cell as a formula, and optier from taking it for a comment.
fn cell(text: &str) -> String {
    let text = printable(text);
    let text = text.trim();
    if text.starts_with(['=', '+', '-', '@', '#']) { format!("'{text}") } else { text.to_owned() }
}

fn written(rows: Vec<Vec<String>>, separator: u8) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    rows.iter().try_for_each(|row| writer.write_record(row)).expect("the rows are equally long, and go to memory");
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// The frequency column marks the expected form, or the first winner where there is none, since that is what OTSoft
/// ranks for.
pub fn otsoft(names: &[&str], tableaux: &[Tableau]) -> String {
    let header: Vec<String> = ["", "", ""].iter().chain(names).map(|name| cell(name)).collect();
    let mut rows = vec![header.clone(), header];
    for tableau in tableaux {
        let marked = |role| finite_rows(tableau).find(|row| row.role == role);
        let is_expected =
            |row: &&TableauRow| tableau.input.expect.as_ref().is_some_and(|expect| expect.text == row.candidate.text());
        let marked = marked(Role::Expected).or_else(|| finite_rows(tableau).find(is_expected)).or(marked(Role::Winner));
        // Another parse of the marked form that ties with it is no rival, and no ranking could beat it.
        let is_twin = |row: &&TableauRow| {
            marked.is_some_and(|marked| {
                !std::ptr::eq(marked, *row)
                    && marked.profile == row.profile
                    && marked.candidate.form == row.candidate.form
            })
        };
        for (index, row) in finite_rows(tableau).filter(|row| !is_twin(row)).enumerate() {
            let input = if index == 0 { tableau.input.label() } else { "" };
            let counts =
                tableau.counts(row).map(|count| if count == Weight::ZERO { String::new() } else { count.to_string() });
            rows.push(
                [
                    cell(input),
                    cell(row.candidate.text()),
                    if marked.is_some_and(|marked| std::ptr::eq(marked, row)) { "1" } else { "" }.to_owned(),
                ]
                .into_iter()
                .chain(counts)
                .collect(),
            );
        }
    }
    written(rows, b'\t')
}

pub fn csv(names: &[&str], tableaux: &[Tableau]) -> String {
    let mut rows = vec![["input", "gloss", "candidate", "winner"].iter().chain(names).map(|name| cell(name)).collect()];
    for tableau in tableaux {
        for row in &tableau.rows {
            let texts =
                [tableau.input.label(), tableau.input.gloss.as_deref().unwrap_or(""), row.candidate.text()].map(cell);
            let numbers = [Weight::from(row.role == Role::Winner)].into_iter().chain(tableau.counts(row));
            rows.push(texts.into_iter().chain(numbers.map(|number| number.to_string())).collect());
        }
    }
    written(rows, b',')
}
