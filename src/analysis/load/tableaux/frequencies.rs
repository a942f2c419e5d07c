//! The column of frequencies, in which a comma or a point may mark decimals or thousands.

use crate::analysis::text::{Diagnostic, Diagnostics, Snippet};

pub struct Frequencies {
    /// The decimal mark, if some cell shows which it is.
    decimal: Option<char>,
}

/// Whether `mark` could be parting its digits into thousands.
fn is_grouped(number: &str, mark: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    number.split_once(mark).is_some_and(|(first, rest)| {
        let leads = (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0');
        leads && rest.split(mark).all(|group| group.len() == 3 && is_digits(group))
    })
}

impl Frequencies {
    pub fn new<'a>(cells: impl Iterator<Item = &'a Snippet>) -> Self {
        let decimal = |number: &str| {
            let last = number.chars().rfind(|c| ".,".contains(*c))?;
            (!is_grouped(number, last)).then_some(last)
        };
        let marks: Vec<char> = cells.map(Snippet::text).filter_map(decimal).collect();
        Self { decimal: marks.first().copied().filter(|first| marks.iter().all(|mark| mark == first)) }
    }

    pub fn read(&self, cell: &Snippet, problems: &mut Diagnostics) -> Result<f64, Diagnostic> {
        let number = match &*cell.text().to_lowercase() {
            "☞" | "→" | "->" | "yes" | "true" => 1.0,
            "no" | "false" => 0.0,
            text => {
                let number =
                    self.ungrouped(&cell.rewritten(text.trim_end_matches(['%', ' '])), problems).parse::<f64>();
                number.map_err(|_| cell.error("a frequency is a number").help("mark the winner with 1"))?
            }
        };
        if number >= 0.0 {
            return Ok(number.min(f64::MAX));
        }
        problems.push(cell.error(format!("`{}` is no frequency, so it is read as 0", cell.text())).warning());
        Ok(0.0)
    }

    /// With nothing between its thousands, and a point before its decimals.
    fn ungrouped(&self, cell: &Snippet, problems: &mut Diagnostics) -> String {
        let text = cell.text();
        for mark in [' ', '\'', ',', '.'] {
            let whole = text.split(|c| c != mark && ".,".contains(c)).next().unwrap_or(text);
            if !is_grouped(whole, mark) || self.decimal == Some(mark) {
                continue;
            }
            if self.decimal.is_some() || " '".contains(mark) || text.matches([',', '.']).count() > 1 {
                return text.replace(mark, "").replace(',', ".");
            }
            let warning = cell.error(format!("`{text}` is read as a number with three decimals")).warning();
            problems.push(warning.help(format!("if it has thousands, write `{}`", text.replace(mark, ""))));
        }
        text.replace(',', ".")
    }
}
