//! Every input with its winners.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::canvas::{Canvas, List};
use crate::report::weights::bar;
use crate::workbench::app::{App, Pane};
use crate::workbench::results::Standing;
use crate::workbench::theme::Role;

const BAR_CELLS: usize = 6;

pub fn render(canvas: &mut Canvas, area: Rect, app: &App) {
    let tally = |wanted| {
        app.results
            .standings
            .iter()
            .flatten()
            .filter(|standing| matches!(standing, Standing::Done { meets_expect: Some(met), .. } if *met == wanted))
            .count()
    };
    let status = match (tally(true), tally(false)) {
        (0, 0) => String::new(),
        (met, 0) => format!("{met} ✓"),
        (met, unmet) => format!("{met} ✓ {unmet} ✗"),
    };
    let area = canvas.pane(area, app, Pane::Inputs, &status);
    let Some(subject) = app.subject() else { return };
    canvas.list(area, &List::of(app, Pane::Inputs, app.input_index(), subject.count()), |canvas, index| {
        let Some(input) = subject.input(index) else { return Line::default() };
        let label = canvas.span(format!("{} → ", input.label()), Role::Text);
        match app.results.standings.get(index).and_then(Option::as_ref) {
            None => Line::from(vec![canvas.span("   ", Role::Text), label, canvas.span("…", Role::Dim)]),
            Some(Standing::Failed(problem)) => {
                Line::from(vec![canvas.span("!  ", Role::Bad), label, canvas.span(&problem.message, Role::Bad)])
            }
            Some(Standing::Done { winners, meets_expect, chances }) => {
                let before = app.results.changed_from(input, winners);
                let mark = meets_expect.map_or(canvas.span(" ", Role::Text), |met| {
                    if met { canvas.span("✓", Role::Good) } else { canvas.span("✗", Role::Bad) }
                });
                let mut line = Line::from(vec![
                    mark,
                    canvas.span(if before.is_some() { "Δ " } else { "  " }, Role::Warning),
                    label,
                ]);
                let role = if before.is_some() { Role::Warning } else { Role::Surface };
                if chances.is_empty() {
                    line.push_span(canvas.span(winners, role));
                }
                // Bars are long, so a form that is neither likely nor observed gets none.
                for chance in chances.iter().filter(|chance| chance.predicted >= 0.01 || chance.observed.is_some()) {
                    let bar = if app.themes.ascii {
                        "#".repeat((chance.predicted * BAR_CELLS as f64).round() as usize)
                    } else {
                        bar(chance.predicted, BAR_CELLS)
                    };
                    line.extend([canvas.span(format!("{} ", chance.form), role), canvas.span(bar, Role::Key)]);
                    line.push_span(canvas.span(format!("{:.0}%", 100.0 * chance.predicted), Role::Text));
                    let observed = chance.observed.map(|share| format!(" (seen {:.0}%)", 100.0 * share));
                    line.push_span(canvas.span(observed.unwrap_or_default() + "  ", Role::Dim));
                }
                line.extend(before.map(|before| canvas.span(format!("  was {before}"), Role::Dim)));
                line.extend(
                    input
                        .expect
                        .as_ref()
                        .filter(|_| *meets_expect == Some(false))
                        .map(|expect| canvas.span(format!("  expected {}", expect.text), Role::Bad)),
                );
                line.extend(input.gloss.as_ref().map(|gloss| canvas.span(format!("  ‘{gloss}’"), Role::Dim)));
                line
            }
        }
    });
}
