//! Tableaux as a Praat OTGrammar.

use super::{escaped, finite_rows};
use crate::analysis::Diagnostic;
use crate::eval::Tableau;

/// Praat reads a number of violations as 16 bits with a sign.
const MOST_VIOLATIONS: u64 = i16::MAX as u64;

/// Praat doubles a quote, and draws `_`, `^`, `%`, `#` and `\` as styles unless they are written as trigraphs.
fn string(text: &str) -> String {
    let escape = |c| match c {
        '"' => Some("\"\"".to_owned()),
        '\\' => Some("\\bs".to_owned()),
        '_' | '^' | '%' | '#' => Some(format!("\\{c} ")),
        _ => None,
    };
    format!("\"{}\"", escaped(text, escape))
}

pub fn grammar(names: &[&str], tableaux: &[Tableau]) -> Result<String, Diagnostic> {
    let mut text = format!(
        "File type = \"ooTextFile\"\nObject class = \"OTGrammar 2\"\n\n<OptimalityTheory>\n0 ! leak\n{} constraints\n",
        names.len()
    );
    for (place, name) in names.iter().enumerate() {
        // Ten apart, so that Praat's usual evaluation noise of 2 leaves the order alone.
        let ranking = 10 * (names.len() - place) + 90;
        text += &format!("constraint [{}]: {} {ranking} {ranking} 1\n", place + 1, string(name));
    }
    let tableaux: Vec<&Tableau> = tableaux.iter().filter(|tableau| finite_rows(tableau).next().is_some()).collect();
    text += &format!("\n0 fixed rankings\n\n{} tableaus\n", tableaux.len());
    for (number, tableau) in (1..).zip(tableaux) {
        text += &format!("input [{number}]: {} {}\n", string(tableau.input.label()), finite_rows(tableau).count());
        for (number, row) in (1..).zip(finite_rows(tableau)) {
            if let Some((count, name)) = tableau.counts(row).zip(names).find(|(count, _)| count.0 > MOST_VIOLATIONS) {
                let (input, candidate) = (tableau.input.label(), row.candidate.text());
                return Err(Diagnostic::new(format!(
                    "`{candidate}` for `{input}` has {count} violations of `{name}`, but Praat reads at most {MOST_VIOLATIONS}"
                ))
                .help("use smaller weights, or export to `otsoft` or `csv`"));
            }
            let counts: String = tableau.counts(row).map(|count| format!(" {count}")).collect();
            text += &format!("   candidate [{number}]: {}{counts}\n", string(row.candidate.text()));
        }
    }
    Ok(text)
}
