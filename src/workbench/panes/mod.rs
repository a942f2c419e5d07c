//! Drawing. A pane draws from a [`Scene`], and says what a click would land on.
//!
//! ```text
//! ┌ header ──────────────────────────────────────┐     ┌ header ──────────────────────┐
//! │ 1 Constraints │ 2 Tier grid      │ 7 Inputs  │     │ 1 Constraints │ 2 Tier grid  │
//! ├───────────────┴──────────────────┴───────────┤     ├───────────────┴───┬──────────┤
//! │ 3 Chart, 8 Tableau, or the editor            │     │ 8 Tableau         │ 7 Inputs │
//! ├─────────────┬───────────────────┬────────────┤     │                   │ or the   │
//! │ 4 Inspector │ 5 Recovered rules │ 6 Machine  │     │                   │ editor   │
//! ├ narration ──┴───────────────────┴────────────┤     ├ narration ────────┴──────────┤
//! └ footer ──────────────────────────────────────┘     └ footer ──────────────────────┘
//! ```
//!
//! In a small window, the panes from 3 on share the lower half of the first layout.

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
mod path;
mod rules;
mod score;
mod tableau;

use canvas::Canvas;
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};

use super::app::App;
use super::look::{Desk, Pane};
use super::scene::Scene;
use super::theme::Role;
use super::view::Step;

/// From this size on, seven panes are shown at once.
const RICH: (u16, u16) = (130, 36);
const SMALLEST: (u16, u16) = (30, 10);

pub fn draw(frame: &mut Frame, app: &mut App) {
    let screen = frame.area();
    let theme = app.look.themes.current().clone();
    let mut canvas = Canvas::new(frame, &theme);
    if screen.width < SMALLEST.0 || screen.height < SMALLEST.1 {
        canvas.wrapped(screen, "The window is too small.", Role::Text);
    } else {
        let scene = &app.scene();
        let sentences = Length(if screen.width < 160 { 2 } else { 1 });
        let [header, path, body, narration, footer] =
            Layout::vertical([Length(1), Length(path::height(scene)), Fill(1), sentences, Length(1)]).areas(screen);
        bars::header(&mut canvas, header, scene);
        path::render(&mut canvas, path, scene);
        let editor = self::body(&mut canvas, body, scene, screen.width >= RICH.0 && screen.height >= RICH.1);
        bars::narration(&mut canvas, narration, scene);
        bars::footer(&mut canvas, footer, scene);
        // A text field scrolls as it is drawn, so these have more than the scene.
        if let Some((area, editing)) = editor.zip(app.editing.as_mut()) {
            editor::render(&mut canvas, area, editing, &app.session.documents);
        }
        dialogs::render(&mut canvas, path.union(narration), &mut app.modals, app.results.activity.as_ref());
    }
    (app.hands.hits, app.hands.screen) = (canvas.finish(app.look.themes.ascii), screen);
}

/// Returns the room for the editor, if that is open.
fn body(canvas: &mut Canvas, whole: Rect, scene: &Scene, is_rich: bool) -> Option<Rect> {
    let [area, problems] = Layout::vertical([Fill(1), Length(editor::problems_height(scene, whole))]).areas(whole);
    editor::problems(canvas, problems, whole, scene);
    let (panes, editor) = match scene.look.desk {
        _ if scene.look.is_zoomed && !scene.is_editing => (vec![(area, scene.look.focus)], None),
        Desk::Chart => chart_desk(area, scene, is_rich),
        Desk::Tableau => tableau_desk(area, scene, is_rich),
    };
    for &(area, pane) in &panes {
        let render = match pane {
            Pane::Constraints => constraints::render,
            Pane::Grid => grid::render,
            Pane::Chart => chart::render,
            Pane::Inspector => inspector::render,
            Pane::Rules => rules::render,
            Pane::Machine => machine::render,
            Pane::Inputs => inputs::render,
            Pane::Tableau => tableau::render,
        };
        render(canvas, area, scene);
    }
    let is_hidden = |pane: &Pane| panes.iter().all(|(_, shown)| shown != pane);
    let shared = panes
        .iter()
        .find(|(_, pane)| !matches!(pane, Pane::Constraints | Pane::Grid) && (!is_rich || *pane != Pane::Inputs));
    if let Some(&(area, _)) = shared.filter(|_| scene.look.desk == Desk::Chart && panes.len() > 1 && editor.is_none()) {
        bars::tabs(canvas, area, scene, Pane::ALL.into_iter().filter(is_hidden));
    }
    editor
}

/// Each pane with its room, and the editor's.
type Plan = (Vec<(Rect, Pane)>, Option<Rect>);

/// A narrow window has room for the constraints and one `other`.
fn top_row(area: Rect, other: Pane, has_inputs: bool, is_rich: bool) -> Vec<(Rect, Pane)> {
    let shares = [Percentage(if is_rich { 32 } else { 44 }), Fill(1), Percentage(if has_inputs { 24 } else { 0 })];
    let [constraints, middle, inputs] = Layout::horizontal(shares).areas(area);
    [(constraints, Pane::Constraints), (middle, other)]
        .into_iter()
        .chain(has_inputs.then_some((inputs, Pane::Inputs)))
        .collect()
}

fn chart_desk(area: Rect, scene: &Scene, is_rich: bool) -> Plan {
    let share = match (is_rich, scene.is_editing) {
        (true, _) => 44,
        (false, true) => 35,
        (false, false) => 55,
    };
    let [top, bottom] = Layout::vertical([Percentage(share), Fill(1)]).areas(area);
    let mut panes =
        top_row(top, if scene.is_editing && !is_rich { Pane::Inputs } else { Pane::Grid }, is_rich, is_rich);
    if scene.is_editing {
        return (panes, Some(bottom));
    }
    if is_rich {
        let [chart, details] = Layout::vertical([Percentage(58), Fill(1)]).areas(bottom);
        let [inspector, rules, machine] = Layout::horizontal([Percentage(30), Fill(1), Percentage(30)]).areas(details);
        panes.push((chart, if scene.look.focus == Pane::Tableau { Pane::Tableau } else { Pane::Chart }));
        panes.extend([(inspector, Pane::Inspector), (rules, Pane::Rules), (machine, Pane::Machine)]);
        return (panes, None);
    }
    let is_recovering =
        scene.work().zip(scene.position.step).is_some_and(|(work, step)| matches!(work.step(step), Step::Row(_)));
    let lower = match scene.look.focus {
        Pane::Constraints | Pane::Grid if is_recovering => Pane::Rules,
        Pane::Constraints | Pane::Grid => Pane::Chart,
        focus => focus,
    };
    panes.push((bottom, lower));
    (panes, None)
}

fn tableau_desk(area: Rect, scene: &Scene, is_rich: bool) -> Plan {
    let [top, bottom] = Layout::vertical([Percentage(if is_rich { 46 } else { 48 }), Fill(1)]).areas(area);
    if scene.is_editing && !is_rich {
        let [inputs, tableau] = Layout::horizontal([Percentage(32), Fill(1)]).areas(top);
        return (vec![(inputs, Pane::Inputs), (tableau, Pane::Tableau)], Some(bottom));
    }
    let side = Percentage(if scene.is_editing {
        45
    } else if is_rich {
        26
    } else {
        32
    });
    let [lower, side] = Layout::horizontal([Fill(1), side]).areas(bottom);
    let mut panes = top_row(top, Pane::Grid, scene.is_editing, is_rich);
    panes.push((
        lower,
        if scene.look.focus.is_working() && !scene.is_editing { scene.look.focus } else { Pane::Tableau },
    ));
    panes.extend((!scene.is_editing).then_some((side, Pane::Inputs)));
    (panes, scene.is_editing.then_some(side))
}
