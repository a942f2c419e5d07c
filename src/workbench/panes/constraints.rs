//! The ranking: each constraint's least violations, whether it removed anything, and how many survive it.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;

use super::canvas::{Canvas, List, fitted};
use crate::analysis::Constraint;
use crate::automaton::Weight;
use crate::eval::Plan;
use crate::grammar::Count;
use crate::phonology::Formula;
use crate::report::weights::decimal;
use crate::text::width;
use crate::workbench::app::{App, Pane};
use crate::workbench::results::Subject;
use crate::workbench::theme::Role;

/// The marker and number before the name, and the three figures after the rule.
const LEAD: usize = 4;
const FIGURES: usize = 14;

/// Fits a count in five cells.
fn short(count: &Count, ascii: bool) -> String {
    match count.to_string() {
        _ if *count == Count::Infinite && ascii => "inf".to_owned(),
        digits if digits.len() > 5 => format!("~{}e{}", &digits[..1], digits.len() - 1),
        text => text,
    }
}

fn rule(subject: &Subject, row: usize) -> String {
    let Some(entry) = row.checked_sub(1).and_then(|index| subject.analysis.entries.get(index)) else {
        return String::new();
    };
    let constraint = subject
        .cycle(row)
        .checked_sub(1)
        .and_then(|index| subject.analysis.constraints.get(index))
        .filter(|_| entry.is_on);
    match constraint {
        _ if entry.rule.text() != entry.name => entry.rule.text().to_owned(),
        Some(constraint)
            if constraint
                .formula
                .terms()
                .iter()
                .any(|term| matches!(term, Formula::Handwritten(..) | Formula::Given(..))) =>
        {
            "(automaton)".to_owned()
        }
        Some(constraint) if constraint.is_abbreviated() => {
            constraint.expansion().into_iter().take(8).collect::<Vec<_>>().join("; ")
        }
        _ => String::new(),
    }
}

pub fn render(canvas: &mut Canvas, area: Rect, app: &App) {
    let area = canvas.pane(area, app, Pane::Constraints, "");
    let Some(subject) = app.subject() else { return };
    let analysis = &subject.analysis;
    let weights = Plan::new(analysis, &analysis.ranking()).weights;
    let constraint = |row: usize| {
        analysis
            .constraints
            .get(subject.cycle(row).checked_sub(1)?)
            .filter(|_| subject.row(row).is_some_and(|row| row.1))
    };
    // What stands before a name: its weight, or the sign of free ranking.
    let sign = |row: usize| match constraint(row) {
        Some(Constraint { weight: Some(weight), .. }) => format!("{} ", (weight.value() * 100.0).round() / 100.0),
        Some(_) if analysis.entries.get(row - 1).is_some_and(|entry| entry.is_free) => "~ ".to_owned(),
        _ => String::new(),
    };
    let sign_room = (0..subject.rows()).map(|row| sign(row).len()).max().unwrap_or(0);
    let [heading, body] = Layout::vertical([Length(1), Fill(1)]).areas(area);
    let room = usize::from(area.width).saturating_sub(LEAD + sign_room + FIGURES);
    let longest =
        (0..subject.rows()).filter_map(|row| subject.row(row)).map(|(name, _)| width(name)).max().unwrap_or(0);
    let name_room = if room < longest + 8 && room < 28 { room } else { (longest + 1).min(room / 2) };
    let text = |name: &str, rule: &str| {
        if rule.is_empty() {
            [fitted(name, room), String::new()]
        } else {
            [fitted(name, name_room), fitted(&format!(" {rule}"), room - name_room)]
        }
    };
    let [name, rule_heading] = text("name", if room > name_room + 5 { "rule" } else { "" });
    canvas.frame.render_widget(
        canvas.line(
            format!(
                "    {:sign_room$}{name}{rule_heading} min cut  left",
                if weights.factors.is_empty() { "" } else { "@" }
            ),
            Role::Dim,
        ),
        heading,
    );

    let selected = app.row();
    canvas.list(body, &List::of(app, Pane::Constraints, selected, subject.rows()), |canvas, row| {
        let Some((name, is_on)) = subject.row(row) else { return Line::default() };
        let (cycle, [name, rule]) =
            (subject.cycle(row), text(name, &if room > name_room + 5 { rule(subject, row) } else { String::new() }));
        let number = if cycle > 0 && is_on { cycle.to_string() } else { String::new() };
        let mut line = canvas.line(
            format!("{}{number:>2} ", if row == selected { "▸" } else { " " }),
            if row == selected { Role::Key } else { Role::Dim },
        );
        line.push_span(canvas.span(format!("{:>sign_room$}", sign(row)), Role::Key));
        line.extend([canvas.span(name, if is_on { Role::Text } else { Role::Dim }), canvas.span(rule, Role::Dim)]);
        match app.results.cycles.get(cycle) {
            _ if !is_on => line.push_span(canvas.span(" off", Role::Warning)),
            Some(facts) => {
                let weight = match constraint(row) {
                    None => String::new(),
                    Some(Constraint { weight: Some(_), .. }) => {
                        decimal((weights.penalty(facts.weight) * 10.0).round() / 10.0)
                    }
                    Some(constraint) => constraint.scale.text(facts.weight),
                };
                line.push_span(canvas.span(
                    format!("{weight:>4}"),
                    if facts.weight == Weight::ZERO { Role::Dim } else { Role::Warning },
                ));
                line.push_span(match facts.removed {
                    Some(true) => canvas.span(" yes", Role::Text),
                    Some(false) => canvas.span("  no", Role::Dim),
                    None => canvas.span(
                        if constraint(row).is_some_and(|own| own.weight.is_none()) && app.is_idle() {
                            "   ?"
                        } else {
                            "    "
                        },
                        Role::Dim,
                    ),
                });
                let count = facts
                    .count
                    .as_ref()
                    .map_or(if app.is_idle() { "?" } else { "" }.to_owned(), |count| short(count, app.themes.ascii));
                line.push_span(canvas.span(format!("{count:>6}"), Role::Text));
            }
            None => {}
        }
        line
    });
}
