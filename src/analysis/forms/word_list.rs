//! Word lists: a form in each row, with its expected form and gloss if there are any.

use super::inputs::WrittenInput;
use crate::analysis::text::{Diagnostics, SheetRow, Snippet, limits, sheet};

/// The words that head each column, most telling first. `surface form` is no input, so `form` is tried last.
const HEADINGS: [&[&str]; 4] = [
    &["expect", "expected", "output", "surface", "sr", "winner"],
    &["gloss", "glosses", "meaning", "translation"],
    &["name", "id"],
    &["input", "underlying", "ur", "form", "word"],
];

/// Where each of [`HEADINGS`] stands.
type Columns = [Option<usize>; 4];

fn columns_of(row: &SheetRow) -> Columns {
    let kind = |cell: &Snippet| {
        let text = cell.text().to_lowercase();
        let has = |name: &&str| {
            text.split(|c: char| !c.is_alphabetic()).any(|word| word == *name || word.strip_suffix('s') == Some(name))
        };
        HEADINGS.iter().enumerate().find_map(|(kind, names)| Some((kind, names.iter().position(has)?)))
    };
    let kinds: Vec<_> = row.cells.iter().map(kind).collect();
    std::array::from_fn(|wanted| {
        (0..kinds.len())
            .filter(|&column| kinds[column].is_some_and(|(kind, _)| kind == wanted))
            .min_by_key(|&column| kinds[column])
    })
}

/// A lone `word` or `ur` could be a form, so a header with one known column must say `form` or `input`.
fn is_header(row: &SheetRow) -> bool {
    let columns = columns_of(row);
    let is_plain = |form: usize| {
        ["form", "forms", "input", "inputs"].iter().any(|word| row.cells[form].text().eq_ignore_ascii_case(word))
    };
    columns[3].is_some_and(|form| columns.iter().flatten().count() > 1 || is_plain(form))
}

/// Without a header, the columns are form, expected form and gloss. With one, other columns are ignored.
pub fn read(text: &Snippet, problems: &mut Diagnostics) -> Vec<WrittenInput> {
    let rows = problems.keep(sheet::rows(text)).unwrap_or_default();
    let header = rows.iter().take(20).position(is_header);
    let columns = header.map_or([Some(1), Some(2), None, Some(0)], |header| columns_of(&rows[header]));
    let [expect, gloss, name, form] = columns;
    if let Some(header) = header.map(|header| &rows[header]).filter(|_| expect.is_none()) {
        let unread = (0..header.cells.len())
            .filter(|&column| !columns.contains(&Some(column)))
            .find_map(|column| header.filled(column));
        let warning = |cell: &Snippet| {
            cell.error(format!("the column `{}` is ignored", cell.text()))
                .help("expected forms go under `expect`")
                .warning()
        };
        problems.0.extend(unread.map(warning));
    }
    let width = header.map_or(3, |header| rows[header].cells.len());
    let input = |row: &SheetRow| {
        let cell = |column: Option<usize>| row.filled(column?).cloned();
        match (cell(form), (width..row.cells.len()).find_map(|column| row.filled(column))) {
            (None, _) => WrittenInput::broken(&row.line, row.line.error("this row has no form")),
            (_, Some(extra)) => {
                let help = "put a gloss that holds the separator in double quotes, with no space before them";
                WrittenInput::broken(&row.line, extra.error(format!("this row has more than {width} cells")).help(help))
            }
            (Some(form), None) => WrittenInput::of_row(form, cell(expect), cell(gloss), cell(name)),
        }
    };
    let is_title = |row: &SheetRow| {
        row.is_caption() && row.line.text().starts_with(char::is_uppercase) && !row.line.text().contains('+')
    };
    let has_title = matches!(&rows[..], [first, second, ..] if is_title(first) && !second.is_caption());
    let body = &rows[header.map_or(has_title.into(), |header| header + 1)..];
    let repeats_header = |row: &SheetRow| header.is_some_and(|header| row.line.text() == rows[header].line.text());
    body.iter().filter(|row| !repeats_header(row)).take(limits::INPUTS + 1).map(input).collect()
}
