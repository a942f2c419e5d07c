//! The autosegmental diagram, as text and as points for a picture.
//!
//! ```text
//!     H
//!   ┌─┴───┐      │ a line that was there, ┆ a new one, and ╪ one that is lost
//!   ╪     ┆
//! l o m b e z a
//! ```

use crate::phonology::{Diagram, Line};
use crate::text::width;

/// A line's foot or, if it has no `line`, the place of a tone that has none.
#[derive(Clone, Copy)]
struct Slot {
    tone: usize,
    line: Option<Line>,
    /// Whether the tone's name stands above it.
    is_head: bool,
}

/// A segment with the lines that end on it, or a gap for a tone with no line.
struct Cell<'a> {
    segment: &'a str,
    slots: Vec<Slot>,
}

fn cells(diagram: &Diagram) -> Vec<Cell<'_>> {
    // Each segment has a gap before it, and the last has one after it too.
    let mut slots: Vec<Vec<Slot>> = vec![Vec::new(); 2 * diagram.segments.len() + 1];
    let mut reached = 0;
    for (tone, own) in diagram.tones.iter().enumerate() {
        let head = own.lines.iter().position(|&(_, line)| line != Line::Lost).unwrap_or(0);
        for (index, &(segment, line)) in own.lines.iter().enumerate() {
            slots[2 * segment + 1].push(Slot { tone, line: Some(line), is_head: index == head });
            reached = if line == Line::Lost { reached } else { 2 * segment + 2 };
        }
        if own.lines.is_empty() {
            let is_last = diagram.tones[tone..].iter().all(|later| later.lines.is_empty());
            slots[if is_last { 2 * diagram.segments.len() } else { reached }].push(Slot {
                tone,
                line: None,
                is_head: true,
            });
        }
    }
    let cell = |(index, slots): (usize, _)| Cell {
        segment: if index % 2 == 1 { diagram.segments[index / 2].as_str() } else { "" },
        slots,
    };
    slots.into_iter().enumerate().map(cell).filter(|cell| !cell.segment.is_empty() || !cell.slots.is_empty()).collect()
}

/// One row of text, written at columns from the left.
#[derive(Default)]
struct Row(String);

impl Row {
    fn put(&mut self, column: usize, text: &str) {
        self.0 += &" ".repeat(column.saturating_sub(width(&self.0)));
        self.0 += text;
    }
}

/// The tones, the bars that join each one's lines, the lines, and the segments.
pub fn lines(diagram: &Diagram) -> Vec<String> {
    let [mut names, mut feet, mut segments] = [(); 3].map(|()| Row::default());
    let (mut left, mut places) = (0, vec![Vec::new(); diagram.tones.len()]);
    for Cell { segment, slots } in cells(diagram) {
        let name = |slot: &Slot| if slot.is_head { diagram.tones[slot.tone].label() } else { " ".to_owned() };
        let needed = slots.iter().map(|slot| name(slot).len() + 1).sum::<usize>().saturating_sub(1);
        let room = needed.max(width(segment));
        segments.put(left + (room - width(segment)) / 2, segment);
        let mut column = left + (room - needed) / 2;
        for slot in &slots {
            let (name, middle) = (name(slot), column + name(slot).len() / 2);
            names.put(column, &name);
            if let Some(line) = slot.line {
                feet.put(middle, ["│", "┆", "╪"][line as usize]);
                places[slot.tone].push((middle, slot.is_head));
            }
            column += name.len() + 1;
        }
        left += room + 1;
    }
    let rows = [names.0].into_iter().chain(bars(&places, left)).chain([feet.0, segments.0]);
    rows.map(|row| row.trim_end().to_owned()).filter(|row| !row.is_empty()).collect()
}

/// `places` has the column of each line of each tone. Bars that would overlap get rows of their own.
fn bars(places: &[Vec<(usize, bool)>], columns: usize) -> Vec<String> {
    let (mut ends, mut rows) = (Vec::<usize>::new(), vec![0; places.len()]);
    for (tone, own) in places.iter().enumerate().filter(|(_, own)| own.len() > 1) {
        rows[tone] = ends.iter().position(|&end| end < own[0].0).unwrap_or(ends.len());
        ends.resize(ends.len().max(rows[tone] + 1), 0);
        ends[rows[tone]] = own[own.len() - 1].0;
    }
    let mut grid = vec![vec![' '; columns]; ends.len()];
    for (own, &row) in places.iter().zip(&rows).filter(|(own, _)| own.len() > 1) {
        grid[row][own[0].0..own[own.len() - 1].0].fill('─');
    }
    for (own, &row) in places.iter().zip(&rows) {
        for (index, &(column, is_head)) in own.iter().enumerate() {
            let joints = if is_head { ['│', '├', '┤', '┼'] } else { ['│', '┌', '┐', '┬'] };
            let joint = joints[usize::from(index + 1 < own.len()) + 2 * usize::from(index > 0)];
            for (level, cells) in grid.iter_mut().enumerate().filter(|&(level, _)| is_head || level >= row) {
                cells[column] = if level == row { joint } else { '│' };
            }
        }
    }
    grid.into_iter().map(String::from_iter).collect()
}

/// Where things stand, from the left, in units of about a letter and a half.
pub struct Picture<'a> {
    pub segments: Vec<(f64, &'a str)>,
    pub tones: Vec<f64>,
    /// From a tone's place to a segment's.
    pub lines: Vec<(f64, f64, Line)>,
    pub width: f64,
}

pub fn picture(diagram: &Diagram) -> Picture<'_> {
    let (mut segments, mut homes, mut left) = (Vec::new(), vec![Vec::new(); diagram.tones.len()], 0.0);
    for Cell { segment, slots } in cells(diagram) {
        let heads = slots.iter().filter(|slot| slot.is_head).count();
        let room = (0.4 + 0.6 * width(segment) as f64).max(1.3 * heads as f64);
        segments.extend((!segment.is_empty()).then_some((left + room / 2.0, segment)));
        for (index, slot) in slots.iter().filter(|slot| slot.is_head).enumerate() {
            homes[slot.tone].push(left + room * (index as f64 + 0.5) / heads as f64);
        }
        left += room;
    }
    let mut tones: Vec<f64> = Vec::new();
    for (own, home) in diagram.tones.iter().zip(homes.into_iter().flatten()) {
        let last =
            own.lines.iter().rfind(|&&(_, line)| line != Line::Lost).map_or(home, |&(place, _)| segments[place].0);
        let centre = if own.lines.len() > 1 { home.midpoint(last) } else { home };
        tones.push(tones.last().map_or(centre, |before| centre.max(before + 1.3)));
    }
    let lines = diagram.tones.iter().zip(&tones).flat_map(|(own, &from)| {
        own.lines.iter().map(|&(place, line)| (from, segments[place].0, line)).collect::<Vec<_>>()
    });
    Picture { lines: lines.collect(), width: tones.last().map_or(left, |last| left.max(last + 0.7)), segments, tones }
}
