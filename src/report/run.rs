//! The result for one input, as `run` and `check` print it.

use serde::Serialize;

use super::notes::notes;
use super::score::{self, Detail, Rows};
use crate::analysis::{Analysis, ConstraintId, Diagnostic, Input};
use crate::automaton::Weight;
use crate::eval::{Candidate, Outcome, Stage, Survivors};
use crate::text::printable;

#[derive(Serialize)]
pub struct WinnerJson<'a> {
    form: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    parse: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    score: Option<Rows>,
}

impl<'a> WinnerJson<'a> {
    pub fn new(analysis: &Analysis, candidate: &'a Candidate) -> Self {
        Self {
            form: &candidate.form,
            parse: candidate.parse.as_deref(),
            score: analysis.layout().map(|layout| Rows(candidate.score(layout))),
        }
    }
}

#[derive(Serialize)]
struct ResultJson<'a> {
    input: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gloss: Option<&'a str>,
    violations: &'a [Weight],
    infinite: bool,
    more: bool,
    winners: Vec<WinnerJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expect: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ok: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
}

pub fn json(
    analysis: &Analysis,
    ranking: &[ConstraintId],
    input: &Input,
    result: Result<&Outcome, &Diagnostic>,
) -> String {
    let nothing = Outcome::default();
    let outcome = result.unwrap_or(&nothing);
    super::json::to_string(&ResultJson {
        input: &input.text,
        name: input.name.as_deref(),
        gloss: input.gloss.as_deref(),
        violations: &outcome.violations,
        infinite: outcome.winners.infinite,
        more: outcome.winners.has_more,
        winners: outcome.winners.first.iter().map(|winner| WinnerJson::new(analysis, winner)).collect(),
        expect: input.expect.as_ref().map(|expect| &*expect.text),
        ok: outcome.meets_expect,
        error: result.err().map(Diagnostic::headline),
        notes: notes(analysis, ranking, outcome),
    })
}

/// `RED+takki → tak-takki  ‘legs’`, and how that compares with what was expected.
pub fn headline(analysis: &Analysis, ranking: &[ConstraintId], input: &Input, outcome: &Outcome) -> String {
    let Survivors { first, other_parses, has_more, .. } = &outcome.winners;
    let forms =
        || first.iter().map(|winner| &*winner.form).chain(has_more.then_some("…")).collect::<Vec<_>>().join(", ");
    let winners = if other_parses.is_empty() { outcome.winners.summary(usize::MAX) } else { forms() };
    let mut line = format!("{} → {winners}", input.label());
    if let ([Candidate { parse: Some(parse), .. }], []) = (&first[..], &other_parses[..])
        && !line.ends_with(parse)
    {
        line += &format!("  [{parse}]");
    }
    line += &match outcome.emptied_by {
        Some(Stage::Cycle(id)) => format!(" ({} eliminates them all)", analysis.constraints[id].name),
        Some(_) if analysis.layout().is_some() => " (Gen has none for this input)".to_owned(),
        Some(_) => " (the grammar derives nothing that fits this input)".to_owned(),
        None if outcome.winners.infinite => " (infinitely many)".to_owned(),
        None => String::new(),
    };
    line.extend(input.gloss.as_ref().map(|gloss| format!("  ‘{gloss}’")));
    if let (Some(false), Some(expect)) = (outcome.meets_expect, &input.expect) {
        let is_among = outcome.winners.first.iter().any(|winner| winner.form == expect.text);
        line += &format!("  expected {}{}", if is_among { "only " } else { "" }, expect.text);
    }
    let mark = outcome.meets_expect.map_or("", |met| if met { "✓ " } else { "✗ " });
    let notes = notes(analysis, ranking, outcome).into_iter().map(|note| format!("  note: {}\n", printable(&note)));
    format!("{mark}{}\n{}", printable(&line), notes.collect::<String>())
}

pub fn text(analysis: &Analysis, ranking: &[ConstraintId], input: &Input, outcome: &Outcome, rows: Detail) -> String {
    let mut text = headline(analysis, ranking, input, outcome);
    if outcome.emptied_by.is_none() {
        let violated =
            analysis.names(ranking).into_iter().zip(&outcome.violations).filter(|(_, count)| **count != Weight::ZERO);
        let violated: Vec<String> = violated.map(|(name, count)| format!("{} ×{count}", printable(name))).collect();
        text +=
            &format!("  violations: {}\n", if violated.is_empty() { "none".to_owned() } else { violated.join(", ") });
    }
    if let Some(layout) = analysis.layout() {
        // The winners of a tier analysis are scores. Those of a segment analysis are told apart by their forms.
        let shown = if layout.inventory().is_some() { 1 } else { usize::MAX };
        for winner in outcome.winners.first.iter().take(shown) {
            text += &if outcome.winners.first.len() > 1 {
                format!("\n  # {}\n", printable(winner.text()))
            } else {
                "\n".to_owned()
            };
            text += &score::text(layout, winner, rows, "  ");
        }
    }
    text + "\n"
}
