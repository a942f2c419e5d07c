//! Praat's OTGrammar, as a long or a short text file.
//!
//! Only numbers, quoted strings and `<words>` count in such a file. Labels such as `constraint [1]:` are passed over,
//! and `!` starts a comment. The order of the fields is that of `v_readText` in Praat's `gram/OTGrammar.cpp`.

use super::{Heading, Row, Tableau, Tableaux, trigraphs};
use crate::analysis::text::{Diagnostic, Diagnostics, Snippet, SourceFile, quoted_length};
use crate::analysis::{Strength, Theory};

pub fn is_praat_file(file: &SourceFile) -> bool {
    let start = file.text.trim_start();
    start.strip_prefix("File type = ").unwrap_or(start).starts_with("\"ooTextFile")
}

struct Ranked {
    column: usize,
    name: Snippet,
    value: f64,
}

pub fn read(text: &Snippet, problems: &mut Diagnostics) -> Result<Tableaux, Diagnostic> {
    let mut fields = Fields { text, rest: text.text() };
    fields.string("the file's type")?;
    let class = fields.string("the file's class")?;
    let version = match class.text() {
        "OTGrammar" | "OTGrammar 0" => 0,
        "OTGrammar 1" => 1,
        "OTGrammar 2" => 2,
        other => return Err(class.error(format!("this is a Praat `{other}`; only an `OTGrammar` can be read"))),
    };
    let mut theory = None;
    if version >= 1 {
        let strategy = fields.next("the decision strategy", |field| field.starts_with('<'))?;
        theory = [
            ("<HarmonicGrammar>", Theory::Harmonic),
            ("<LinearOT>", Theory::Harmonic),
            ("<MaximumEntropy>", Theory::Maxent),
        ]
        .into_iter()
        .find(|known| known.0 == strategy.text())
        .map(|known| known.1);
        if theory.is_none() && strategy.text() != "<OptimalityTheory>" {
            let message = "this grammar weighs its constraints in a way that optier does not, so they are read as a strict ranking";
            problems.push(strategy.error(message).warning());
        }
    }
    if version >= 2 {
        fields.number("the leak")?;
    }
    let ranking = ranking(&mut fields, version >= 2, theory.is_none(), problems)?;
    for _ in 0..fields.count("the number of fixed rankings")? {
        fields.count("the higher constraint of a fixed ranking")?;
        fields.count("the lower constraint of a fixed ranking")?;
    }
    let tableaux = (0..fields.count("the number of tableaux")?).map(|_| tableau(&mut fields, &ranking));
    let tableaux = tableaux.collect::<Result<_, _>>()?;
    if let Some(extra) = fields.field()? {
        return Err(extra.error("this comes after the last tableau").help(MISCOUNT));
    }
    let mut weight = |ranked: &Ranked| {
        if ranked.value < 0.0 {
            problems.push(ranked.name.error("this constraint's weight is negative, so it is read as 0").warning());
        }
        Some(Strength::nearest(ranked.value))
    };
    let constraints = ranking
        .into_iter()
        .map(|ranked| Heading { weight: theory.and_then(|_| weight(&ranked)), name: ranked.name, short_name: None })
        .collect();
    Ok(Tableaux { constraints, tableaux, theory })
}

const MISCOUNT: &str = "check the numbers of constraints, tableaux and candidates that the file declares";

/// By ranking value, and then in the order of the file.
fn ranking(
    fields: &mut Fields,
    has_plasticity: bool,
    is_strict: bool,
    problems: &mut Diagnostics,
) -> Result<Vec<Ranked>, Diagnostic> {
    let mut ranking = Vec::new();
    for column in 0..fields.count("the number of constraints")? {
        let name = fields.string("a constraint's name")?;
        ranking.push(Ranked { column, name, value: fields.number("a ranking value")? });
        fields.number("a disharmony")?;
        if has_plasticity {
            fields.number("a plasticity")?;
        }
    }
    ranking.sort_by(|a, b| b.value.total_cmp(&a.value));
    if let Some([above, below]) = ranking.windows(2).find(|pair| is_strict && pair[0].value == pair[1].value) {
        let message = format!("`{}` has the same ranking value as `{}`", below.name.text(), above.name.text());
        problems.push(below.name.error(message).help("tied constraints are ranked in the order of the file").warning());
    }
    Ok(ranking)
}

fn tableau(fields: &mut Fields, ranking: &[Ranked]) -> Result<Tableau, Diagnostic> {
    let input = fields.string("an input")?;
    let mut rows = Vec::new();
    for _ in 0..fields.count("the number of candidates")? {
        let form = fields.string("a candidate")?.text().to_owned();
        let mut irregular = None;
        let marks =
            ranking.iter().map(|_| super::count(&fields.next("a number of violations", is_number)?, &mut irregular));
        let marks = marks.collect::<Result<Vec<_>, _>>()?;
        rows.push(Row {
            form,
            frequency: 0.0,
            counts: ranking.iter().map(|ranked| marks[ranked.column]).collect(),
            irregular,
        });
    }
    if rows.is_empty() {
        return Err(input.error("this tableau has no candidates"));
    }
    Ok(Tableau { input, gloss: None, rows })
}

fn is_number(field: &str) -> bool {
    field.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+')
}

struct Fields<'a> {
    text: &'a Snippet,
    rest: &'a str,
}

impl Fields<'_> {
    fn field(&mut self) -> Result<Option<Snippet>, Diagnostic> {
        loop {
            let rest = self.rest.trim_start();
            let length = match rest.chars().next() {
                None => return Ok(None),
                Some('!') => rest.find('\n').unwrap_or(rest.len()),
                Some('"') => quoted_length(rest)
                    .ok_or_else(|| self.text.part(&rest[..1]).error("this quotation mark is never closed"))?,
                Some(_) => rest.find(char::is_whitespace).unwrap_or(rest.len()),
            };
            let field;
            (field, self.rest) = rest.split_at(length);
            if is_number(field) || field.starts_with(['"', '<']) {
                return Ok(Some(self.text.part(field)));
            }
        }
    }

    fn next(&mut self, what: &str, fits: impl Fn(&str) -> bool) -> Result<Snippet, Diagnostic> {
        match self.field()? {
            Some(field) if fits(field.text()) => Ok(field),
            Some(field) => Err(field.error(format!("{what} should stand here")).help(MISCOUNT)),
            None => {
                let last = self.text.text().trim_end().rsplit('\n').next().unwrap_or_default();
                Err(self.text.part(last).error(format!("the file ends before {what}")).help(MISCOUNT))
            }
        }
    }

    fn string(&mut self, what: &str) -> Result<Snippet, Diagnostic> {
        let field = self.next(what, |field| field.starts_with('"'))?;
        let inner = &field.text()[1..field.text().len() - 1];
        Ok(field.rewritten(&trigraphs::plain(&inner.replace("\"\"", "\""))))
    }

    fn number(&mut self, what: &str) -> Result<f64, Diagnostic> {
        let field = self.next(what, is_number)?;
        field.text().parse().map_err(|_| field.error(format!("{what} should be a number")))
    }

    fn count(&mut self, what: &str) -> Result<usize, Diagnostic> {
        let field = self.next(what, is_number)?;
        field.text().parse().map_err(|_| field.error(format!("{what} should be a whole number")).help(MISCOUNT))
    }
}
