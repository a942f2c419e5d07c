//! The editor, and the problems with what it holds.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::canvas::Canvas;
use crate::analysis::{Address, Diagnostic, Severity};
use crate::text::counted;
use crate::workbench::app::{App, Hit};
use crate::workbench::cursor::Cursor;
use crate::workbench::results::Standing;
use crate::workbench::theme::Role;

const MOST_PROBLEMS: usize = 10;

pub fn render(canvas: &mut Canvas, area: Rect, app: &mut App) {
    let Some(editing) = &mut app.editing else { return };
    let document = app.documents.get(&editing.address);
    let status = match document {
        Some(document) if document.has_conflict() => "unsaved, and changed on disk",
        _ if matches!(editing.address, Address::Sample(_)) => "built in: Ctrl-S saves a copy",
        Some(document) if document.is_edited() => "unsaved",
        _ => "",
    };
    let area = canvas.framed(area, &format!("Edit {}:{}", editing.address, editing.editor.line()), status, true);
    canvas.keep_verbatim(area);
    if let Some(cursor) = editing.editor.draw(canvas.frame, area, canvas.theme) {
        canvas.hit(area, Hit::Editor { cursor });
    }
}

/// The file's errors, or else the selected input's. While editing, its other inputs' errors and its warnings too.
fn current(app: &App) -> Vec<&Diagnostic> {
    if let Some(errors) = &app.results.errors {
        return errors.0.iter().filter(|problem| problem.severity == Severity::Error).collect();
    }
    let failure =
        |standing| if let Some(Standing::Failed(problem)) = Option::as_ref(standing) { Some(&**problem) } else { None };
    if !app.is_editing() {
        return app.results.standings.get(app.input_index()).and_then(failure).into_iter().collect();
    }
    let warnings = app.subject().into_iter().flat_map(|subject| &subject.analysis.warnings.0);
    app.results.standings.iter().filter_map(failure).chain(warnings).take(MOST_PROBLEMS).collect()
}

/// In full if there is room, and else each in brief.
fn lines(app: &App, area: Rect) -> Vec<(String, Role)> {
    let problems = current(app);
    let role = |problem: &Diagnostic| if problem.severity == Severity::Error { Role::Bad } else { Role::Warning };
    let room = usize::from(area.width.saturating_sub(2)).max(1);
    let in_full = |problem: &&Diagnostic| {
        let text = problem.to_string();
        let lines = text.lines().filter(|line| line.trim() != "|").enumerate();
        lines
            .map(|(index, line)| (line.to_owned(), if index == 0 { role(problem) } else { Role::Text }))
            .collect::<Vec<_>>()
    };
    let full: Vec<_> = problems.iter().take(MOST_PROBLEMS).flat_map(in_full).collect();
    if full.len() + 2 <= usize::from(area.height / 3) && full.iter().all(|(line, _)| crate::text::width(line) <= room) {
        return full;
    }
    let in_brief = |problem: &&Diagnostic| {
        let name = |at: &crate::analysis::Location| {
            at.file
                .path
                .as_ref()
                .and_then(|path| path.file_name())
                .map_or(at.file.name.clone(), |name| name.to_string_lossy().into())
        };
        let place = problem
            .location
            .as_ref()
            .map(|at| format!("{}:{}:{}: ", name(at), at.line(), at.column()))
            .unwrap_or_default();
        let parts =
            [Some((place + &problem.message, role(problem))), problem.help.clone().map(|help| (help, Role::Text))];
        parts.into_iter().flatten().flat_map(|(text, role)| {
            textwrap::wrap(&text, room).into_iter().map(|line| (line.into_owned(), role)).collect::<Vec<_>>()
        })
    };
    problems.iter().take(MOST_PROBLEMS).flat_map(in_brief).collect()
}

pub fn problems_height(app: &App, body: Rect) -> u16 {
    match lines(app, body).len() {
        0 => 0,
        count => (count + 2).min(usize::from(body.height / 3).max(4)) as u16,
    }
}

/// `body` is the area that the height was worked out for.
pub fn problems(canvas: &mut Canvas, area: Rect, body: Rect, app: &App) {
    if area.is_empty() {
        return;
    }
    let status = match (&app.results.errors, app.subject()) {
        (Some(_), Some(_)) => "the results are stale, from the last good version",
        (Some(_), None) if !app.is_editing() => "e opens the file there",
        _ => "",
    };
    let inner = canvas.framed(area, &counted(current(app).len(), "problem"), status, false);
    let lines: Vec<Line> = lines(app, body).into_iter().map(|(text, role)| canvas.line(text, role)).collect();
    canvas.lines(inner, lines, &Cursor::default());
}
