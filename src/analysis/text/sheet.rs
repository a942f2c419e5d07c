//! Rows of cells, as spreadsheets save them.

use super::diagnostic::Diagnostic;
use super::source::Snippet;

/// A row that has at least one cell with text in it.
pub struct SheetRow {
    pub line: Snippet,
    pub cells: Vec<Snippet>,
}

impl SheetRow {
    /// Whether it has just one cell with text, as a title or a subheading does.
    pub fn is_caption(&self) -> bool {
        self.cells.iter().filter(|cell| !cell.text().is_empty()).count() == 1
    }

    pub fn filled(&self, column: usize) -> Option<&Snippet> {
        self.cells.get(column).filter(|cell| !cell.text().is_empty())
    }
}

/// Splits at tabs, commas or semicolons, whichever most lines have. Blank rows are dropped, and so are comments: lines
/// that start with `#` and then a space, or have no separator.
pub fn rows(text: &Snippet) -> Result<Vec<SheetRow>, Diagnostic> {
    let declared = text
        .text()
        .strip_prefix("sep=")
        .and_then(|rest| rest.split_once('\n'))
        .filter(|(separator, _)| separator.len() == 1);
    let body = declared.map_or(text.text(), |(_, body)| body);
    let separator = declared.map_or_else(|| likeliest_separator(body), |(separator, _)| separator.as_bytes()[0]);
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(body.as_bytes());
    let (mut rows, mut record, mut start) = (Vec::new(), csv::StringRecord::new(), 0);
    while reader.read_record(&mut record).map_err(|error| text.error(format!("cannot read this table: {error}")))? {
        let end = reader.position().byte() as usize;
        let raw = body.get(start..end).unwrap_or_default().trim_matches('\n');
        start = end;
        let line = text.part(raw);
        let swallows_rows = |cell: &str| {
            cell.contains('\n') && (cell.contains(char::from(separator)) || raw.matches('"').count() % 2 == 1)
        };
        if record.iter().any(swallows_rows) {
            return Err(line
                .error("a quotation mark on this line is never closed")
                .help("close it, or double it if it is part of the text"));
        }
        if raw.starts_with("# ") || raw.starts_with('#') && record.len() == 1 {
            continue;
        }
        let mut rest = raw;
        let mut locate = |cell: &str| match rest.find(cell) {
            Some(at) => {
                let found = text.part(&rest[at..at + cell.len()]);
                rest = &rest[at + cell.len()..];
                found
            }
            None => line.rewritten(cell),
        };
        let cells: Vec<Snippet> = record.iter().map(|cell| locate(cell.trim())).collect();
        if cells.iter().any(|cell| !cell.text().is_empty()) {
            rows.push(SheetRow { line, cells });
        }
    }
    // A table need not start in the sheet's first column.
    let margin =
        rows.iter().map(|row| row.cells.iter().take_while(|cell| cell.text().is_empty()).count()).min().unwrap_or(0);
    rows.iter_mut().for_each(|row| _ = row.cells.drain(..margin));
    Ok(rows)
}

/// Commas and semicolons turn up in glosses, so a tab wins a tie, and then whichever comes first in its lines.
fn likeliest_separator(text: &str) -> u8 {
    let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with('#')).take(200).collect();
    let score = |&separator: &u8| {
        let unquoted = |line: &&str| line.split('"').step_by(2).any(|part| part.contains(char::from(separator)));
        let leads = |line: &&&str| line.bytes().find(|byte| b"\t,;".contains(byte)) == Some(separator);
        (lines.iter().filter(|line| unquoted(line)).count(), separator == b'\t', lines.iter().filter(leads).count())
    };
    [b';', b',', b'\t'].into_iter().max_by_key(score).unwrap_or(b'\t')
}
