//! Drawing. Panes only read the state, and say what a click would land on.
//!
//! ```text
//! ┌ header ──────────────────────────────────────┐     ┌ header ──────────────┐
//! │ 1 Constraints │ 2 Tier grid      │ 7 Inputs  │     │ 1 Constr. │ 2 Grid   │
//! ├───────────────┴──────────────────┴───────────┤     ├───────────┴──────────┤
//! │ 3 Chart, or the editor                       │     │ 3 Chart, or whichever│
//! ├─────────────┬───────────────────┬────────────┤     │ of 4 to 7 has focus  │
//! │ 4 Inspector │ 5 Recovered rules │ 6 Machine  │     ├ narration ───────────┤
//! ├ narration ──┴───────────────────┴────────────┤     └ footer ──────────────┘
//! └ footer ──────────────────────────────────────┘
//! ```

mod bars;
mod canvas;
mod chart;
mod constraints;
mod dialogs;
mod editor;
mod grid;
mod inputs;
mod inspector;
mod machine;
mod rules;

use canvas::Canvas;
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};

use super::app::{App, Pane};
use super::theme::Role;
use super::view::Step;

/// From this size on, all seven panes are shown at once.
const RICH: (u16, u16) = (130, 36);
const SMALLEST: (u16, u16) = (30, 10);

pub fn draw(frame: &mut Frame, app: &mut App) {
    let screen = frame.area();
    let theme = app.themes.current().clone();
    let mut canvas = Canvas::new(frame, &theme);
    if screen.width < SMALLEST.0 || screen.height < SMALLEST.1 {
        canvas.wrapped(screen, "The window is too small.", Role::Text);
    } else {
        let [header, body, narration, footer] =
            Layout::vertical([Length(1), Fill(1), Length(if screen.width < 160 { 2 } else { 1 }), Length(1)])
                .areas(screen);
        bars::header(&mut canvas, header, app);
        self::body(&mut canvas, body, app);
        bars::narration(&mut canvas, narration, app);
        bars::footer(&mut canvas, footer, app);
        dialogs::render(&mut canvas, body.union(narration), app);
    }
    (app.hits, app.screen) = (canvas.finish(app.themes.ascii), screen);
}

fn body(canvas: &mut Canvas, whole: Rect, app: &mut App) {
    let is_rich = whole.width >= RICH.0 && whole.height + 4 >= RICH.1;
    let [area, problems] = Layout::vertical([Fill(1), Length(editor::problems_height(app, whole))]).areas(whole);
    editor::problems(canvas, problems, whole, app);
    let top_share = Percentage(if is_rich { 40 } else { 50 });

    if app.is_editing() {
        let [top, bottom] = Layout::vertical([if is_rich { top_share } else { Percentage(35) }, Fill(1)]).areas(area);
        top_row(canvas, top, app, is_rich, Pane::Inputs);
        return editor::render(canvas, bottom, app);
    }
    if app.is_zoomed {
        return pane(canvas, area, app, app.focus);
    }
    let [top, bottom] = Layout::vertical([top_share, Fill(1)]).areas(area);
    top_row(canvas, top, app, is_rich, Pane::Grid);
    if is_rich {
        let [chart, details] = Layout::vertical([Percentage(56), Fill(1)]).areas(bottom);
        let [inspector, rules, machine] = Layout::horizontal([Percentage(32), Fill(1), Percentage(26)]).areas(details);
        [(chart, Pane::Chart), (inspector, Pane::Inspector), (rules, Pane::Rules), (machine, Pane::Machine)]
            .into_iter()
            .for_each(|(area, which)| pane(canvas, area, app, which));
        return;
    }
    let is_recovering =
        app.work().zip(app.position.step).is_some_and(|(work, step)| matches!(work.step(step), Step::Row(_)));
    let lower = match app.focus {
        Pane::Constraints | Pane::Grid if is_recovering => Pane::Rules,
        Pane::Constraints | Pane::Grid => Pane::Chart,
        focus => focus,
    };
    pane(canvas, bottom, app, lower);
    bars::tabs(canvas, bottom, app, lower);
}

/// A narrow window has room for the constraints and one `other`.
fn top_row(canvas: &mut Canvas, area: Rect, app: &App, is_rich: bool, other: Pane) {
    let [constraints, middle, inputs] = Layout::horizontal(if is_rich {
        [Percentage(32), Fill(1), Percentage(24)]
    } else {
        [Percentage(44), Fill(1), Length(0)]
    })
    .areas(area);
    pane(canvas, constraints, app, Pane::Constraints);
    pane(canvas, middle, app, if is_rich { Pane::Grid } else { other });
    if is_rich {
        pane(canvas, inputs, app, Pane::Inputs);
    }
}

fn pane(canvas: &mut Canvas, area: Rect, app: &App, pane: Pane) {
    let render = match pane {
        Pane::Constraints => constraints::render,
        Pane::Grid => grid::render,
        Pane::Chart => chart::render,
        Pane::Inspector => inspector::render,
        Pane::Rules => rules::render,
        Pane::Machine => machine::render,
        Pane::Inputs => inputs::render,
    };
    render(canvas, area, app);
}
