//! Tableaux in a sheet, as OTSoft, OT-Help and MaxEnt programs have them, and as `export --to csv` writes them.
//!
//! ```text
//!                    Onset  Max      full names
//!                    Ons    Max      short names, optional
//! input  cand   1    1               the third cell is a frequency
//!        cand               1
//! ```

use std::sync::Arc;

use super::frequencies::Frequencies;
use super::header::{self, Columns, is_count, is_otsoft_header};
use super::{Heading, Row, Tableau, Tableaux};
use crate::analysis::text::{Diagnostic, Diagnostics, SheetRow, Snippet, SourceFile, sheet};
use crate::analysis::{Strength, Theory};

/// How far down a header is looked for, in telling a sheet from an analysis.
const HEAD_LINES: usize = 40;

/// OT-Help's own settings follow either of these.
const FOOTERS: [&str; 2] = ["[end of tableaux]", "[minimal weight]"];

pub fn is_tableau_sheet(file: &Arc<SourceFile>) -> bool {
    let is_named_yaml = [".yaml", ".yml"].iter().any(|ending| file.name.ends_with(ending));
    let lines = || file.text.lines().filter(|line| !line.is_empty());
    // No YAML starts a line like this.
    let is_header =
        |line: &str| ["\t\t\t", ",,,", ";;;", "Input\t", "input\t"].iter().any(|blanks| line.starts_with(blanks));
    if lines().take(10).any(|line| is_header(&line.replace(['"', ' '], ""))) {
        return !(is_named_yaml && file.text.contains("constraints:"));
    }
    let keys = ["segments:", "features:", "tiers:", "grammar:", "constraints:", "inputs:"];
    if lines().any(|line| keys.iter().any(|key| line.trim_start_matches(['{', ' ']).starts_with(key))) {
        return false;
    }
    let length = file.text.split_inclusive('\n').take(HEAD_LINES).map(str::len).sum();
    let head = Snippet::whole(file).part(&file.text[..length]);
    // A sheet of counts with no header is one too, so that it is told what it lacks.
    let has_counts = |rows: &[SheetRow]| rows.iter().any(|row| row.cells.len() > 3 && row.texts().any(is_count));
    !is_named_yaml && rows(&head).is_ok_and(|rows| header::find(&rows).is_some() || has_counts(&rows))
}

/// `#` is also the edge of a word, so a line that starts with it is a comment only if it is no candidate's row.
fn rows(text: &Snippet) -> Result<Vec<SheetRow>, Diagnostic> {
    let is_candidate = |row: &SheetRow| {
        let has_cells = row.cells.len() > 2 || row.line.text().contains('\t');
        let has_counts = row.filled(2).is_none() || row.texts().skip(2).any(is_count);
        row.filled(1).is_some() && has_cells && has_counts
    };
    let mut rows = sheet::rows_with_comments(text)?;
    rows.retain(|row| !row.is_comment() || is_candidate(row));
    Ok(sheet::without_margin(rows))
}

/// Spreadsheets are kept from reading a cell as a formula by a leading apostrophe, which is not part of the text.
fn unguarded(cell: &Snippet) -> Snippet {
    let rest = cell.text().strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@', '#']));
    rest.map_or_else(|| cell.clone(), |rest| cell.part(rest))
}

fn is_weight_label(text: &str) -> bool {
    ["weight", "weights"].iter().any(|label| label.eq_ignore_ascii_case(text))
}

pub fn read(text: &Snippet, problems: &mut Diagnostics) -> Result<Tableaux, Diagnostic> {
    let rows = rows(text)?;
    let first = header::find(&rows).ok_or_else(|| {
        text.error("this sheet has no header that names its constraints")
            .help("start it with a row such as `Input,Output,Frequency,Onset,Dep`")
    })?;
    let names = &rows[first];
    let short_names = rows
        .get(first + 1)
        .filter(|row| !row.texts().take(3).any(is_weight_label))
        .filter(|row| is_otsoft_header(row) || row.filled(0).is_none() && row.filled(1).is_none());
    let is_footer = |row: &SheetRow| FOOTERS.iter().any(|footer| row.cells[0].text().eq_ignore_ascii_case(footer));
    let is_header = |row: &SheetRow| short_names.into_iter().chain([names]).any(|own| own.texts().eq(row.texts()));
    let mut body: Vec<&SheetRow> =
        rows[first..].iter().take_while(|row| !is_footer(row)).filter(|row| !is_header(row)).collect();
    let columns = Columns::new(names, &body, problems);
    let is_weights = |row: &&SheetRow| {
        row.filled(columns.input).is_none()
            && row.filled(columns.candidate).is_some_and(|cell| is_weight_label(cell.text()))
    };
    let weights = body.first().copied().filter(is_weights);
    body.drain(..usize::from(weights.is_some()));
    let is_maxent = names.texts().any(|name| name == header::PROBABILITY);
    let heading = |&column: &usize| Heading {
        weight: weights.and_then(|row| problems.keep(Strength::read(row.filled(column)?))),
        name: unguarded(&names.cells[column]),
        short_name: short_names.and_then(|row| row.filled(column)).map(|cell| unguarded(cell).text().to_owned()),
    };
    Ok(Tableaux {
        constraints: columns.constraints.iter().map(heading).collect(),
        tableaux: tableaux(&body, &columns, problems),
        theory: weights.map(|_| if is_maxent { Theory::Maxent } else { Theory::Harmonic }),
    })
}

fn tableaux(body: &[&SheetRow], columns: &Columns, problems: &mut Diagnostics) -> Vec<Tableau> {
    let mut tableaux: Vec<Tableau> = Vec::new();
    let frequencies = Frequencies::new(body.iter().filter_map(|row| row.filled(columns.frequency?)));
    let mut above = None;
    for row in body {
        let gloss = columns.gloss.and_then(|column| row.filled(column));
        let label = row.filled(columns.input).map(|input| (input.text(), gloss.map(Snippet::text)));
        // Some files repeat the input on each of its rows, and then the row above had one too.
        if let Some(input) = row.filled(columns.input).filter(|_| label != above) {
            let gloss = gloss.map(|gloss| unguarded(gloss).text().to_owned());
            tableaux.push(Tableau { input: unguarded(input), gloss, rows: Vec::new() });
        }
        above = label;
        // Text alone among the inputs is the input of the rows below, or else a subheading.
        if row.is_caption() && label.is_some() {
            continue;
        }
        match tableaux.last_mut() {
            Some(tableau) => {
                let candidate = candidate(row, columns, &frequencies, problems);
                tableau.rows.extend(problems.keep(candidate));
            }
            None => problems.push(row.line.error("the first candidate needs an input in its row")),
        }
    }
    for Tableau { input, .. } in tableaux.iter().filter(|tableau| tableau.rows.is_empty()) {
        if !problems.has_errors() {
            problems.push(input.error("this row has no candidate, so it is taken for a remark").warning());
        }
    }
    tableaux.retain(|tableau| !tableau.rows.is_empty());
    tableaux
}

fn candidate(
    row: &SheetRow,
    columns: &Columns,
    frequencies: &Frequencies,
    problems: &mut Diagnostics,
) -> Result<Row, Diagnostic> {
    let form = row.filled(columns.candidate).ok_or_else(|| row.line.error("this row has no candidate"))?;
    let mut unnamed = columns.unnamed.iter().filter_map(|&column| row.filled(column));
    if let Some(extra) = unnamed.find(|cell| is_count(cell.text())) {
        return Err(extra.error("this count has no constraint above it").help("name its column in the header"));
    }
    let mut irregular = None;
    let counts = columns
        .constraints
        .iter()
        .map(|&column| row.filled(column).map_or(Ok(0.0), |cell| count(cell, &mut irregular)));
    let written = columns.frequency.and_then(|column| row.filled(column));
    Ok(Row {
        form: unguarded(form).text().to_owned(),
        frequency: written.map_or(Ok(0.0), |cell| frequencies.read(cell, problems))?,
        counts: counts.collect::<Result<_, _>>()?,
        irregular,
    })
}

fn count(cell: &Snippet, irregular: &mut Option<Snippet>) -> Result<f64, Diagnostic> {
    match cell.text().replace('!', "") {
        infinite if infinite == "∞" => Ok(f64::INFINITY),
        stars if stars.chars().all(|star| star == '*' || star == ' ') => Ok(stars.matches('*').count() as f64),
        number if number.contains(",0") => super::count(&cell.rewritten(&number.replace(",0", ".0")), irregular),
        number if number == cell.text() => super::count(cell, irregular),
        number => super::count(&cell.rewritten(&number), irregular),
    }
}
