//! Columns of text, aligned by cells and not by characters.

use crate::text::{padded, printable, width};

/// Joins each row's cells with `gap`, and ends each row with a newline.
pub fn aligned(rows: &[Vec<String>], indent: &str, gap: &str) -> String {
    let widths = widths(rows);
    let line = |row: &Vec<String>| {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, &cells)| padded(&printable(cell), cells)).collect();
        format!("{}\n", format!("{indent}{}", cells.join(gap)).trim_end())
    };
    rows.iter().map(line).collect()
}

pub fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |column| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| width(&printable(cell))).max().unwrap_or(0)
    };
    (0..columns).map(widest).collect()
}
