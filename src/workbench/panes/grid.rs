//! A survivor: its gestural score or, in a grammar analysis, its derivation tree.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout as Split, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, fitted};
use crate::analysis::Constraint;
use crate::eval::Candidate;
use crate::phonology::{Layout, Level, Mark, Row, Slices, TierName};
use crate::text::width;
use crate::workbench::app::{App, Pane};
use crate::workbench::theme::Role;
use crate::workbench::view::View;

/// A score with no more rows than this is never folded.
const FEW_ROWS: usize = 11;
/// A constraint that names more tiers than this shows only those on which it is violated.
const FEW_TIERS: usize = 8;
const LONGEST_NAME: usize = 14;

pub fn render(canvas: &mut Canvas, area: Rect, app: &App) {
    let Some(pages) = app.pages() else { return canvas.blank_pane(area, app, Pane::Grid) };
    let index = app.position.survivor.min(pages.pages.len().saturating_sub(1));
    let Some(page) = pages.pages.get(index) else {
        let area = canvas.pane(area, app, Pane::Grid, "");
        return canvas.wrapped(
            area,
            pages.problem.as_deref().unwrap_or(if pages.view.grammar.is_some() {
                "No candidate survives."
            } else {
                ""
            }),
            Role::Dim,
        );
    };
    let total = if pages.has_more { "…".to_owned() } else { pages.pages.len().to_string() };
    let status = format!(
        "{}/{total} {} {}",
        index + 1,
        if page.is_winner { "winner" } else { "survivor" },
        page.candidate.text()
    );
    let inner = canvas.pane(area, app, Pane::Grid, &status);
    match pages.view.analysis.layout() {
        Some(layout) => Grid::new(layout, &pages.view, &page.candidate, app).render(canvas, inner, app),
        None => canvas.page(inner, app.cursor(Pane::Grid), page.tree.len(), |canvas, row| {
            let [branch, name, yields] = &page.tree[row];
            Line::from(vec![
                canvas.span(branch, Role::Dim),
                canvas.span(name, Role::Heading),
                canvas.span(format!("  {yields}"), Role::Surface),
            ])
        }),
    }
}

struct Grid<'a> {
    layout: &'a Layout,
    /// For each level, the segment that begins in each column.
    symbols: [Vec<Option<&'a str>>; 3],
    constraint: Option<&'a Constraint>,
    violations: Vec<Slices>,
    /// Every row that is not empty.
    all: Vec<Row>,
    shown: Vec<Row>,
    /// The cells of each slice.
    widths: Vec<usize>,
    margin: usize,
}

impl<'a> Grid<'a> {
    fn new(layout: &'a Layout, view: &'a View, candidate: &'a Candidate, app: &App) -> Self {
        let columns = &candidate.columns;
        let constraint = view.constraint().filter(|constraint| constraint.needs <= candidate.built);
        let violations = constraint
            .map(|constraint| constraint.violations(columns, layout, &view.analysis.sets))
            .unwrap_or_default();
        let all = layout.draw(columns, candidate.built).rows;

        let tiers = constraint.map(Constraint::tiers).unwrap_or_default();
        let is_violated = |row: &Row| {
            row.spans.iter().any(|span| {
                violations.iter().any(|time| *time.start() <= 2 * span.end && 2 * span.start <= *time.end())
            })
        };
        let named: Vec<Row> = tiers
            .iter()
            .map(|tier| layout.row(tier, columns))
            .filter(|row| tiers.len() <= FEW_TIERS || is_violated(row))
            .collect();
        let is_feature =
            |row: &Row| layout.inventory().is_some_and(|inventory| inventory.feature(&row.tier.name).is_some());
        let is_basic = |row: &Row| {
            !is_feature(row)
                && !["Ons", "Nuc", "Coda", "μ1", "μ2", "μ3", "Heavy"].contains(&&*row.tier.name)
                && (layout.inventory().is_some() || row.tier.level.is_none())
        };
        let matters = |row: &&Row| {
            app.is_unfolded
                || all.len() <= FEW_ROWS
                || is_basic(row)
                || named.iter().any(|named| named.tier == row.tier)
        };
        let mut shown: Vec<Row> = all.iter().filter(matters).cloned().collect();
        shown.extend(named.iter().filter(|row| all.iter().all(|drawn| drawn.tier != row.tier)).cloned());
        // The band over the grid shows these two.
        shown.retain(|row| app.is_unfolded || !["RED", "BASE"].contains(&&*row.tier.name));
        shown.sort_by_key(|row| (row.tier.level.is_none(), row.tier.level));

        let symbols = Level::ALL.map(|level| layout.symbols(columns, level).collect::<Vec<_>>());
        let column_width =
            |column: usize| symbols.iter().filter_map(|level| level[column]).map(width).max().unwrap_or(1).max(1);
        let margin = 1 + shown.iter().map(|row| width(&row.tier.to_string())).max().unwrap_or(0).clamp(5, LONGEST_NAME);
        let widths = (0..layout.width(columns)).flat_map(|column| [1, column_width(column)]).chain([1]).collect();
        Self { layout, symbols, constraint, violations, all, shown, widths, margin }
    }

    fn render(mut self, canvas: &mut Canvas, area: Rect, app: &App) {
        // The paper sets a space between slices. Where that would not fit, they close up.
        if self.margin + self.widths.iter().sum::<usize>() + self.widths.len() <= area.width.into() {
            self.widths.iter_mut().skip(1).step_by(2).for_each(|cells| *cells += 2);
        }
        let mut top: Vec<Line> = self.band(canvas).into_iter().collect();
        top.extend(self.marks(canvas));
        let groups = self.shown.chunk_by(|a, b| a.tier.level == b.tier.level);
        let folded = self
            .all
            .iter()
            .filter(|row| row.tier.level.is_some() && self.shown.iter().all(|shown| shown.tier != row.tier))
            .count();
        let has_headings = top.len() + self.shown.len() + groups.clone().count() + usize::from(folded > 0)
            <= area.height.into()
            || app.is_unfolded;
        let mut lines = Vec::new();
        for group in groups {
            let heading = group[0].tier.level.map_or("missing time and morphemes", |level| {
                ["surface", "underlying", "the reduplicant's copy"][level as usize]
            });
            lines.extend(has_headings.then(|| canvas.line(heading, Role::Dim)));
            lines.extend(group.iter().map(|row| self.row(canvas, row, app.shows_bars)));
        }
        lines.extend((folded > 0).then(|| canvas.line(format!("… {folded} more tiers: a unfolds them"), Role::Dim)));

        let [pinned, body] = Split::vertical([Length(top.len() as u16), Fill(1)]).areas(area);
        let cursor = app.cursor(Pane::Grid);
        // Lines of one length scroll sideways together.
        let length = self.margin + self.widths.iter().sum::<usize>();
        top.iter_mut()
            .chain(&mut lines)
            .for_each(|line| line.push_span(" ".repeat(length.saturating_sub(line.width()))));
        canvas.lines(pinned, top, cursor);
        canvas.page(body, cursor, lines.len(), |_, row| lines[row].clone());
    }

    fn cells(&self, slices: std::ops::Range<usize>) -> usize {
        self.widths[slices].iter().sum()
    }

    /// `├─ RED ─┤── BASE ──┤`
    fn band(&self, canvas: &Canvas) -> Option<Line<'static>> {
        let spans = |(name, role)| {
            let row = self.all.iter().filter(move |row| row.tier == TierName::parse(name));
            row.flat_map(move |row| row.spans.iter().map(move |span| (name, role, span)))
        };
        let mut parts: Vec<_> = [("RED", Role::Red), ("BASE", Role::Base)].into_iter().flat_map(spans).collect();
        parts.sort_by_key(|(_, _, span)| span.start);
        parts.first()?;
        let (mut line, mut drawn) = (Line::from(" ".repeat(self.margin)), 0);
        for (index, &(name, role, span)) in parts.iter().enumerate() {
            let room = self.cells(2 * span.start + 1..2 * span.end);
            let label =
                if room >= name.len() + 2 { format!(" {name} ") } else { name[..room.min(name.len())].to_owned() };
            let open = if drawn > 2 * span.start {
                String::new()
            } else {
                " ".repeat(self.cells(drawn..2 * span.start)) + "├"
            };
            let close = if parts.get(index + 1).is_some_and(|next| next.2.start == span.end) { "┼" } else { "┤" };
            line.push_span(canvas.span(format!("{open}{label:─^room$}{close}"), role));
            drawn = 2 * span.end + 1;
        }
        Some(line)
    }

    /// A triangle over each slice of each violation, or a number where several fall together.
    fn marks(&self, canvas: &Canvas) -> Option<Line<'static>> {
        self.constraint.filter(|_| !self.violations.is_empty())?;
        let mut line = canvas.line(fitted(&format!("*×{}", self.violations.len()), self.margin), Role::Bad);
        for (slice, &cells) in self.widths.iter().enumerate() {
            let text = match self.violations.iter().filter(|time| *time.start() == slice).count() {
                0 if self.violations.iter().any(|time| time.contains(&slice)) => "─".repeat(cells),
                0 => " ".repeat(cells),
                1 => format!("{:^cells$}", "▲"),
                count => format!("{:^cells$}", count.min(9)),
            };
            line.push_span(canvas.span(text, Role::Bad));
        }
        Some(line)
    }

    fn row(&self, canvas: &Canvas, row: &Row, as_bars: bool) -> Line<'static> {
        let level = row.tier.level;
        let role = level.map_or(Role::Text, |level| [Role::Surface, Role::Underlying, Role::Copy][level as usize]);
        let style = canvas.span("", role).style;
        let name = fitted(&row.tier.to_string(), self.margin - 1);
        let underline =
            if level.is_some_and(|level| level != Level::Surface) { Modifier::UNDERLINED } else { Modifier::empty() };
        let mut line = Line::from(vec![
            Span::styled(name.trim_end().to_owned(), style.add_modifier(underline)),
            Span::raw(" ".repeat(self.margin - width(name.trim_end()))),
        ]);

        let missing = level.and_then(|level| self.all.iter().find(|row| row.tier == TierName::parse(level.missing())));
        let is_swap = level.is_none() && row.tier.name == "SWAP";
        let is_segmental = self.layout.tier(&row.tier).is_none_or(|tier| tier.is_segmental());
        for (slice, (mark, &cells)) in row.marks(self.widths.len() / 2).into_iter().zip(&self.widths).enumerate() {
            let is_missing = missing.and_then(|row| row.span_at(slice / 2)).is_some_and(|span| slice > 2 * span.start);
            let segment = level
                .filter(|_| is_segmental && mark == Mark::Inside && slice % 2 == 1)
                .and_then(|level| self.symbols[level as usize][slice / 2]);
            let centred =
                |text: &str| fitted(&format!("{}{text}", " ".repeat(cells.saturating_sub(width(text)) / 2)), cells);
            let (text, style): (String, Style) = match (mark, segment, as_bars) {
                (Mark::Outside, ..) if is_missing => (centred("·"), canvas.theme[Role::Dim]),
                (Mark::Outside, _, true) => (centred(""), style),
                (Mark::Outside, _, false) => (centred("-"), canvas.theme[Role::Border]),
                (_, Some(segment), true) => (centred(segment), style.add_modifier(Modifier::REVERSED | Modifier::BOLD)),
                (_, Some(segment), false) => (centred(segment), style.add_modifier(Modifier::BOLD)),
                (Mark::Inside, ..)
                    if is_swap && row.span_at(slice / 2).is_some_and(|span| slice == span.start + span.end) =>
                {
                    (centred("↔"), style.add_modifier(Modifier::BOLD))
                }
                (Mark::Inside, _, true) => (if is_missing { "░" } else { "█" }.repeat(cells), style),
                (Mark::Inside, _, false) if is_missing => (centred("+"), canvas.theme[Role::Dim]),
                (Mark::Start, _, true) => ("▐".to_owned(), style),
                (Mark::End, _, true) => ("▌".to_owned(), style),
                (_, _, true) => ("│".to_owned(), style.add_modifier(Modifier::REVERSED)),
                (mark, _, false) => (centred(&mark.symbol().to_string()), style),
            };
            line.push_span(Span::styled(text, style));
        }
        line
    }
}
