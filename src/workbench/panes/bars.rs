//! The header, the narration and the footer.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};

use super::canvas::{Canvas, fitted};
use crate::text::width;
use crate::workbench::app::{App, Hit, Pane, SPEEDS};
use crate::workbench::keys::{Action, BINDINGS, Binding, Scope};
use crate::workbench::modal::Modal;
use crate::workbench::narration;
use crate::workbench::results::Standing;
use crate::workbench::theme::Role;

fn status(canvas: &Canvas, app: &App) -> Vec<Span<'static>> {
    let mut status = Vec::new();
    if app.wishes.is_paused {
        status.push(canvas.span("cancelled  ", Role::Warning));
    } else if let Some(activity) = &app.results.activity {
        status.push(
            canvas.span(format!("working: {}/{} {}  ", activity.done, activity.total, activity.what), Role::Warning),
        );
    } else if !app.is_loaded() {
        status.push(canvas.span("loading  ", Role::Dim));
    }
    if app.results.errors.is_some() || app.documents.emptied().is_some() {
        status.push(canvas.span(if app.subject().is_some() { "STALE  " } else { "ERROR  " }, Role::Bad));
    }
    if app.documents.iter().any(|(_, document)| document.has_conflict()) {
        status.push(canvas.span("unsaved, and changed on disk  ", Role::Bad));
    } else if app.documents.iter().any(|(_, document)| document.is_edited()) {
        status.push(canvas.span("unsaved  ", Role::Warning));
    }
    status.extend(app.subject().map(|subject| match subject.cycle(app.row()) {
        0 => canvas.span("Gen ", Role::Text),
        cycle => canvas.span(format!("cycle {cycle}/{} ", subject.analysis.constraints.len()), Role::Text),
    }));
    status
}

pub fn header(canvas: &mut Canvas, area: Rect, app: &App) {
    canvas.frame.buffer_mut().set_style(area, canvas.theme[Role::Bar]);
    if matches!(app.modals.last(), Some(Modal::Menu(menu)) if menu.fills_screen) {
        let title =
            vec![canvas.span(" optier", Role::Heading), canvas.span("  a workbench for Optimality Theory", Role::Text)];
        return canvas.frame.render_widget(Line::from(title), area);
    }
    let status = Line::from(status(canvas, app)).right_aligned();
    let room = usize::from(area.width).saturating_sub(status.width() + 1);
    let mut result = Vec::new();
    if let Some(input) = app.subject().and_then(|subject| subject.input(app.input_index())) {
        let cut = |text: &str, cells: usize| fitted(text, width(text).min(cells));
        result.push(canvas.span(format!("{} → ", cut(input.label(), room / 3)), Role::Text));
        match app.results.standings.get(app.input_index()).and_then(Option::as_ref) {
            Some(Standing::Done { winners, meets_expect, .. }) => {
                result.push(canvas.span(cut(winners, room / 2), Role::Conclusion));
                result.extend(meets_expect.zip(input.expect.as_ref()).map(|(met, expect)| match met {
                    true => canvas.span(" ✓", Role::Good),
                    false => canvas.span(format!(" ✗ expected {}", expect.text), Role::Bad),
                }));
                result.extend(input.gloss.as_ref().map(|gloss| canvas.span(format!("  ‘{gloss}’"), Role::Text)));
            }
            Some(Standing::Failed(_)) => result.push(canvas.span("no result", Role::Bad)),
            None => result.push(canvas.span("…", Role::Dim)),
        }
    }
    let name = app.subject().map_or_else(|| app.documents.root.to_string(), |subject| subject.analysis.name.clone());
    let name_room = room.saturating_sub(result.iter().map(Span::width).sum::<usize>() + 4).min(width(&name));
    let name =
        if name_room < width(&name).min(8) { " ".to_owned() } else { format!(" {} │ ", fitted(&name, name_room)) };
    result.insert(0, canvas.span(name, Role::Heading));
    canvas.frame.render_widget(Line::from(result), Rect { width: room as u16, ..area });
    canvas.frame.render_widget(status, area);
}

pub fn narration(canvas: &mut Canvas, area: Rect, app: &App) {
    let switched_off = app.subject().and_then(|subject| subject.row(app.row())).filter(|(_, is_on)| !is_on);
    let spans = match (&app.notice, app.view(), app.position.step) {
        (Some(notice), ..) => vec![canvas.span(&notice.text, if notice.is_bad { Role::Bad } else { Role::Good })],
        _ if app.wishes.is_paused => {
            vec![canvas.span("Cancelled. The finished cycles are kept, and Ctrl-L goes on from them.", Role::Warning)]
        }
        _ if app.is_editing() => {
            vec![canvas.span("The results follow what you type. Nothing is saved until Ctrl-S.", Role::Dim)]
        }
        (_, _, None) if switched_off.is_some() => {
            vec![canvas.span(
                "This constraint is switched off, so the panes show the cycle before it. x switches it on.",
                Role::Warning,
            )]
        }
        (_, Some(view), Some(step)) => {
            let pace = app.next_play.map(|_| format!(", {}/s", SPEEDS[app.speed])).unwrap_or_default();
            let place = view.work.as_ref().map(|work| {
                format!("Step {}/{} ({}{pace})  ", step + 1, work.steps(), narration::phase_name(work, step))
            });
            vec![
                canvas.span(place.unwrap_or_default(), Role::Heading),
                canvas.span(narration::sentence(view, step), Role::Text),
            ]
        }
        (_, Some(view), None) => {
            let is_trap = view.work.as_ref().is_some_and(|work| work.trace.exhaustive.is_some());
            vec![canvas.span(narration::summary(view), if is_trap { Role::Warning } else { Role::Text })]
        }
        _ if app.subject().is_some_and(|subject| subject.count() == 0) => {
            vec![canvas.span("This analysis has no inputs. Press i to type one.", Role::Text)]
        }
        _ if app.results.activity.is_some() => vec![canvas.span("This cycle is still being worked out.", Role::Dim)],
        _ => Vec::new(),
    };
    let area = Rect { x: area.x + 1, width: area.width - 1, ..area };
    canvas.frame.render_widget(Paragraph::new(Line::from(spans)).wrap(Wrap { trim: true }), area);
}

/// On the lower edge of `area`, the panes that share it. A count of changed winners stands in for the hidden inputs.
pub fn tabs(canvas: &mut Canvas, area: Rect, app: &App, shown: Pane) {
    let tab = |&pane: &Pane| {
        let title = if pane == Pane::Rules { "Rules" } else { pane.title() };
        let changed = if pane == Pane::Inputs { app.results.changed() } else { 0 };
        let (mark, role) =
            if changed > 0 { (format!(" Δ{changed}"), Role::Warning) } else { (String::new(), Role::Dim) };
        (pane, canvas.span(format!(" {} {title}{mark} ", pane as usize + 1), role))
    };
    let tabs: Vec<_> = Pane::ALL[Pane::Chart as usize..].iter().filter(|&&pane| pane != shown).map(tab).collect();
    let mut right = area.right().saturating_sub(2);
    for (pane, label) in tabs.into_iter().rev().filter(|_| area.height > 1) {
        let Some(x) = right.checked_sub(label.width() as u16).filter(|&x| x > area.x) else { return };
        let cells = Rect::new(x, area.bottom() - 1, right - x, 1);
        canvas.frame.render_widget(label, cells);
        canvas.hit(cells, Hit::Pane(pane));
        right = x - 1;
    }
}

/// The keys that apply now, as many as fit, and always the way out.
pub fn footer(canvas: &mut Canvas, area: Rect, app: &App) {
    let is_main = app.modals.is_empty() && !app.is_editing();
    let in_scope = |scope: Scope| BINDINGS.iter().filter(move |binding| binding.scope == scope && binding.shown > 0);
    let bindings: Vec<&Binding> = if is_main {
        let (stepping, own) = (in_scope(Scope::Stepping), in_scope(Scope::Pane(app.focus)));
        let (main, lead) = (in_scope(Scope::Main), if app.position.step.is_some() { usize::MAX } else { 1 });
        let returns = in_scope(Scope::Pane(Pane::Inspector)).filter(|binding| {
            binding.keys[0].1 == Action::Return && app.focus != Pane::Inspector && !app.position.trail.is_empty()
        });
        main.clone()
            .take(1)
            .chain(stepping.take(lead))
            .chain(returns)
            .chain(own)
            .chain(main.skip(1))
            .chain(in_scope(Scope::Asking))
            .collect()
    } else {
        app.scopes().into_iter().filter(|&scope| scope != Scope::Everywhere).flat_map(in_scope).collect()
    };
    let is_picker = matches!(app.modals.last(), Some(Modal::Menu(menu)) if menu.fills_screen);
    let ending: &[(&str, &str)] = match () {
        () if is_main && app.results.activity.is_some() && !app.wishes.is_paused => {
            &[("Esc", "cancel"), ("?", "help"), ("q", "quit")]
        }
        () if is_main || is_picker => &[("?", "help"), ("q", "quit")],
        () => &[("F1", "help"), ("Esc", "close")],
    };
    let hint = |keys: &str, text: &str| {
        [canvas.span(format!(" {keys} "), Role::Key), canvas.span(format!("{text} "), Role::Text)]
    };
    let ending = Line::from_iter(ending.iter().flat_map(|(keys, text)| hint(keys, text))).right_aligned();
    let mut line = Line::default();
    for binding in bindings {
        let spans = hint(
            &binding.label(
                binding.shown,
                if binding.shown > 1 && binding.keys[0].0.chars().all(char::is_alphabetic) { "/" } else { " " },
            ),
            binding.hint,
        );
        if line.width() + spans.iter().map(Span::width).sum::<usize>() + ending.width() <= area.width.into() {
            line.extend(spans);
        }
    }
    canvas.frame.buffer_mut().set_style(area, canvas.theme[Role::Bar]);
    canvas.frame.render_widget(line, area);
    canvas.frame.render_widget(ending, area);
}
