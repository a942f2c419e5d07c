//! Scores as text: a row of `- + [ ] |` for each tier.

use crate::analysis::text::{Diagnostic, Location, Snippet, content_lines, limits};
use crate::phonology::{Level, Mark, Row, Score, TierName};

/// A score, and where the name of each of its rows stands.
pub struct WrittenScore {
    pub score: Score,
    pub names: Vec<Snippet>,
}

struct WrittenRow {
    name: Snippet,
    marks: Vec<(Mark, Snippet)>,
}

/// `tier` says which tier a row's name stands for.
pub fn read(lines: &[Snippet], at: &Location, tier: &dyn Fn(&str) -> TierName) -> Result<WrittenScore, Diagnostic> {
    let rows: Vec<WrittenRow> = content_lines(lines).map(|line| read_row(&line)).collect::<Result<_, _>>()?;
    let Some(first) = rows.first() else { return Ok(WrittenScore { score: Score::default(), names: Vec::new() }) };
    let slices = first.marks.len();
    if slices > 4 * limits::FORM_LENGTH || rows.len() > 3 * (limits::FEATURES + limits::FREE_TIERS) {
        return Err(at.error(format!("this score is too large; the limit is {} slices", 4 * limits::FORM_LENGTH)));
    }
    for (index, row) in rows.iter().enumerate() {
        if row.marks.len() != slices {
            let message = format!(
                "rows of unequal length: `{}` has {} slices, but `{}` has {slices}",
                row.name.text(),
                row.marks.len(),
                first.name.text()
            );
            return Err(row.name.error(message));
        }
        if rows[..index].iter().any(|earlier| earlier.name.text() == row.name.text()) {
            return Err(row.name.error(format!("the tier `{}` has two rows", row.name.text())));
        }
    }
    // Slices without an edge only pad. Between any two that have one lies a column.
    let instants: Vec<usize> =
        (0..slices).filter(|&slice| rows.iter().any(|row| row.marks[slice].0.is_edge())).collect();
    let score = Score {
        width: instants.len().saturating_sub(1),
        rows: rows.iter().map(|row| constituents(tier(row.name.text()), row, &instants)).collect::<Result<_, _>>()?,
    };
    for (row, written) in score.rows.iter().zip(&rows) {
        check_missing_time(&score, row)
            .map_err(|(instant, message)| written.marks[instants[instant]].1.error(message))?;
    }
    Ok(WrittenScore { score, names: rows.into_iter().map(|row| row.name).collect() })
}

fn read_row(line: &Snippet) -> Result<WrittenRow, Diagnostic> {
    let (name, marks) = line
        .text()
        .rsplit_once(':')
        .ok_or_else(|| line.error("a row starts with its tier and a colon").help("write it as `_C: [ + ] - -`"))?;
    let mark = |(at, symbol): (usize, char)| {
        let place = line.part(&marks[at..at + symbol.len_utf8()]);
        let mark = Mark::from_symbol(symbol).ok_or_else(|| {
            place.error(format!("`{symbol}` cannot stand in a score")).help("use `-`, `+`, `[`, `]` and `|`")
        })?;
        Ok((mark, place))
    };
    let marks = marks
        .char_indices()
        .filter(|(_, symbol)| !symbol.is_whitespace())
        .map(mark)
        .collect::<Result<_, Diagnostic>>()?;
    Ok(WrittenRow { name: line.part(name.trim()), marks })
}

fn constituents(tier: TierName, row: &WrittenRow, instants: &[usize]) -> Result<Row, Diagnostic> {
    let (mut spans, mut open) = (Vec::new(), None);
    for (slice, (mark, place)) in row.marks.iter().enumerate() {
        let instant = instants.partition_point(|&earlier| earlier < slice);
        open = match (mark, open) {
            (Mark::Outside, None) | (Mark::Inside, Some(_)) => open,
            (Mark::Start, None) => Some((instant, place)),
            (Mark::EndAndStart, Some(_)) if tier.is_missing_time() => {
                return Err(place
                    .error(format!("spans of `{tier}` are maximal, so they never show `|`"))
                    .help("write `+`"));
            }
            (Mark::End | Mark::EndAndStart, Some((start, _))) => {
                spans.push(start..instant);
                (*mark == Mark::EndAndStart).then_some((instant, place))
            }
            (_, None) => {
                return Err(place
                    .error(format!("unpaired brackets: no constituent is open at this `{}`", mark.symbol()))
                    .help("open one with `[`"));
            }
            (_, Some(_)) => {
                return Err(place
                    .error(format!("unpaired brackets: a constituent is still open at this `{}`", mark.symbol()))
                    .help("close it with `]`"));
            }
        };
    }
    open.map_or(Ok(Row { tier, spans }), |(_, place)| {
        Err(place.error("unpaired brackets: the constituent that starts here never ends").help("close it with `]`"))
    })
}

/// An error holds the instant at which the row is at fault.
fn check_missing_time(score: &Score, row: &Row) -> Result<(), (usize, String)> {
    let covers =
        |name: &str, column| score.row(&TierName::parse(name)).is_some_and(|row| row.span_at(column).is_some());
    for span in &row.spans {
        if row.tier == TierName::parse(Level::Copy.missing()) && !span.clone().all(|column| covers("BASE", column)) {
            return Err((span.start, "`RDEL` occurs only inside `BASE`".to_owned()));
        }
        for (column, instant, verb) in [(span.start, span.start, "begin"), (span.end - 1, span.end, "end")] {
            if let Some(missing) = row.tier.level.map(Level::missing).filter(|missing| covers(missing, column)) {
                return Err((
                    instant,
                    format!(
                        "a constituent of `{}` may not {verb} with `{missing}` time, which its level lacks",
                        row.tier
                    ),
                ));
            }
        }
    }
    Ok(())
}
