//! Moving among inputs, cycles, survivors, items and rules.

use crate::automaton::StateId;
use crate::earley::{History, InferenceId, ItemId};
use crate::id::Id;
use crate::workbench::app::{App, Pane, Position, SURVIVOR_BATCH};
use crate::workbench::cursor::Motion;
use crate::workbench::keys::{Action, Direction};
use crate::workbench::narration::premises;
use crate::workbench::results::Anchor;
use crate::workbench::view::{RuleRow, Sieve};

/// A row of the inspector.
#[derive(Clone, Copy)]
pub enum InspectorRow {
    Path(InferenceId),
    Premise(ItemId),
    Arc { from: ItemId, arc: u32 },
}

impl App {
    /// The chart's columns as of the present step, with the items that pass the filters.
    pub fn columns(&self) -> Vec<(StateId, &[ItemId])> {
        let entered = self
            .work()
            .zip(self.position.step)
            .map_or(usize::MAX, |(work, step)| work.entered.partition_point(|inference| inference.index() <= step));
        let columns = self
            .sifted()
            .iter()
            .flat_map(|sifted| &sifted.columns)
            .map(|(state, items)| (*state, &items[..items.partition_point(|item| item.index() < entered)]))
            .collect::<Vec<_>>();
        columns.into_iter().filter(|(_, items)| !items.is_empty()).collect()
    }

    /// The selected item's column and row among `columns`, or the nearest to it.
    pub fn place_in(&self, columns: &[(StateId, &[ItemId])]) -> (usize, usize) {
        let Some((item, work)) = self.position.item.zip(self.work()) else { return (0, 0) };
        let state = work.trace.chart.items()[item].span.to;
        let column = columns.partition_point(|&(known, _)| known < state).min(columns.len().saturating_sub(1));
        (
            column,
            columns
                .get(column)
                .map_or(0, |(_, items)| items.partition_point(|&known| known < item).min(items.len() - 1)),
        )
    }

    pub fn item(&self) -> Option<ItemId> {
        let columns = self.columns();
        let (column, row) = self.place_in(&columns);
        columns.get(column).map(|(_, items)| items[row])
    }

    /// The paths that have reached an item by the present step, earliest first.
    pub fn paths(&self, item: ItemId) -> Vec<InferenceId> {
        let paths = self.work().into_iter().flat_map(|work| work.trace.chart.paths(item));
        let mut paths: Vec<_> =
            paths.filter(|path| self.position.step.is_none_or(|step| path.index() <= step)).collect();
        paths.reverse();
        paths
    }

    /// The lightest paths come first, since they are the item's histories.
    pub fn inspector_rows(&self) -> Vec<InspectorRow> {
        let Some((item, work)) = self.item().zip(self.work()) else { return Vec::new() };
        let inferences = work.trace.chart.inferences();
        let mut paths = self.paths(item);
        paths.sort_by_key(|&path| inferences[path].weight);
        let mut rows = Vec::new();
        for path in paths {
            rows.push(InspectorRow::Path(path));
            rows.extend(premises(inferences[path].history).into_iter().map(InspectorRow::Premise));
            if let History::Scan { from, arc } = inferences[path].history {
                rows.push(InspectorRow::Arc { from, arc });
            }
        }
        rows
    }

    /// The recovered rules as of the present step.
    pub fn rule_rows(&self) -> &[RuleRow] {
        let Some(work) = self.work() else { return &[] };
        &work.rows[..self.position.step.map_or(work.rows.len(), |step| (step + 1).saturating_sub(work.chart_steps()))]
    }

    pub fn select_row(&mut self, row: usize) {
        if let Some(subject) = self.subject().filter(|subject| row < subject.rows() && row != self.row()) {
            self.wishes.row = Anchor::at_row(subject, row);
            self.start_over();
        }
    }

    pub fn select_input(&mut self, index: usize) {
        if let Some(subject) = self.subject().filter(|subject| index < subject.count() && index != self.input_index()) {
            self.wishes.input = Anchor::at_input(subject, index);
            self.wishes.is_paused = false;
            self.rivals.clear();
            self.start_over();
        }
    }

    pub fn start_over(&mut self) {
        (self.position, self.next_play) = (Position::default(), None);
        (self.wishes.survivors, self.wishes.sieve.category) = (SURVIVOR_BATCH, None);
        for pane in [Pane::Chart, Pane::Inspector, Pane::Rules, Pane::Machine] {
            self.cursors[pane as usize] = Default::default();
        }
    }

    pub fn next_cycle(&mut self, direction: Direction) {
        let row = self.row();
        let Some(subject) = self.subject() else {
            // Keys typed ahead of the first load still count.
            self.wishes.row.index = direction.from(self.wishes.row.index);
            return;
        };
        let is_on = |&row: &usize| subject.row(row).is_some_and(|(_, is_on)| is_on);
        let next =
            if direction == Direction::Forward { (row + 1..subject.rows()).find(is_on) } else { (0..row).rfind(is_on) };
        match next {
            Some(row) => self.select_row(row),
            None if direction == Direction::Forward => self.say("This is the last cycle."),
            None => self.say("Gen comes first."),
        }
    }

    pub fn turn_page(&mut self, direction: Direction) {
        let Some(pages) = &self.results.pages else { return };
        let wanted = direction.from(self.position.survivor.min(pages.pages.len()));
        if pages.has_more && wanted + 1 >= pages.pages.len() {
            self.wishes.survivors = self.wishes.survivors.max(pages.pages.len() + SURVIVOR_BATCH);
        }
        self.position.survivor = if pages.has_more { wanted } else { wanted.min(pages.pages.len().saturating_sub(1)) };
    }

    pub fn go(&mut self, pane: Pane, motion: Motion) {
        let (selected, length) = match pane {
            Pane::Chart if self.work().is_some() => return self.go_in_chart(motion),
            Pane::Grid | Pane::Machine | Pane::Chart => return self.cursors[pane as usize].scroll(motion),
            Pane::Constraints => (self.row(), self.subject().map_or(0, |subject| subject.rows())),
            Pane::Inputs => (self.input_index(), self.subject().map_or(0, |subject| subject.count())),
            Pane::Inspector => (self.cursor(pane).selected, self.inspector_rows().len()),
            Pane::Rules => (self.cursor(pane).selected, self.rule_rows().len()),
        };
        let cursor = &mut self.cursors[pane as usize];
        cursor.selected = selected;
        cursor.go(motion, length);
        let selected = cursor.selected;
        match pane {
            Pane::Constraints => self.select_row(selected),
            Pane::Inputs => self.select_input(selected),
            _ => {}
        }
    }

    fn go_in_chart(&mut self, motion: Motion) {
        let columns = self.columns();
        let (column, row) = self.place_in(&columns);
        let neighbour = match motion {
            Motion::Left if self.cursor(Pane::Chart).left == 0 => column.checked_sub(1),
            Motion::Right => Some(column + 1).filter(|&next| next < columns.len()),
            _ => None,
        };
        let Some((_, items)) = columns.get(neighbour.unwrap_or(column)) else { return };
        let mut cursor = self.cursor(Pane::Chart).clone();
        cursor.selected = row.min(items.len() - 1);
        if neighbour.is_none() {
            cursor.go(motion, items.len());
        }
        self.select_item(items[cursor.selected]);
        self.cursors[Pane::Chart as usize] = cursor;
    }

    pub fn select_item(&mut self, item: ItemId) {
        self.position.item = Some(item);
        self.cursors[Pane::Inspector as usize] = Default::default();
    }

    /// Selects an item even if a filter hides it.
    pub fn reveal(&mut self, item: ItemId) {
        self.select_item(item);
        if self.item() != Some(item) {
            self.wishes.sieve = Sieve { search: std::mem::take(&mut self.wishes.sieve.search), ..Sieve::default() };
        }
    }

    pub fn confirm(&mut self) {
        match self.focus {
            Pane::Chart => self.focus = Pane::Inspector,
            Pane::Inspector => self.follow(),
            Pane::Rules => self.jump_to_items(),
            Pane::Constraints => self.focus = Pane::Chart,
            _ => {}
        }
    }

    fn follow(&mut self) {
        let (rows, row) = (self.inspector_rows(), self.cursor(Pane::Inspector).selected);
        let target = match rows.get(row) {
            Some(InspectorRow::Path(_)) => rows.get(row + 1),
            other => other,
        };
        if let Some((&(InspectorRow::Premise(item) | InspectorRow::Arc { from: item, .. }), here)) =
            target.zip(self.item())
        {
            self.position.trail.push((here, row));
            self.reveal(item);
        }
    }

    pub fn come_back(&mut self) {
        match self.position.trail.pop() {
            Some((item, row)) => {
                self.reveal(item);
                self.cursors[Pane::Inspector as usize].selected = row;
            }
            None if self.focus == Pane::Inspector => self.focus = Pane::Chart,
            None => {}
        }
    }

    /// The items that the selected rule was read from.
    pub fn items_of_rule(&self) -> Vec<ItemId> {
        let Some(((view, work), &row)) =
            self.view().zip(self.work()).zip(self.rule_rows().get(self.cursor(Pane::Rules).selected))
        else {
            return Vec::new();
        };
        let row = if let RuleRow::Next(rule) = row { work.source_of(rule, view) } else { Some(row) };
        row.map(|row| work.items(row)).unwrap_or_default()
    }

    /// Goes to the rule's first item or, from one of its items, to the next.
    fn jump_to_items(&mut self) {
        let items = self.items_of_rule();
        let next = items
            .iter()
            .position(|&item| Some(item) == self.position.item)
            .map_or(0, |index| (index + 1) % items.len());
        let Some((&item, (notation, _))) = items.get(next).zip(self.view().and_then(|view| view.notation())) else {
            return;
        };
        let addresses: Vec<String> = items.iter().map(|&item| notation.address(item)).collect();
        self.say(format!("This rule was read from {}.", addresses.join(" and ")));
        self.reveal(item);
        self.focus = Pane::Chart;
    }

    pub fn filter(&mut self, action: Action) {
        let category = self
            .item()
            .zip(self.view().and_then(|view| view.notation()))
            .map(|(item, (notation, _))| notation.category(item));
        let sieve = &mut self.wishes.sieve;
        match action {
            Action::OnlyCompleted => sieve.completed ^= true,
            Action::OnlyWinning => sieve.winning ^= true,
            _ => sieve.category = category.filter(|_| sieve.category.is_none()),
        }
        self.focus = Pane::Chart;
    }

    /// Goes to the first match from the selected item on, or `after` it.
    pub fn next_match(&mut self, after: bool) {
        let Some((sifted, work)) = self.sifted().zip(self.work()) else { return };
        let place = |item: ItemId| (work.trace.chart.items()[item].span.to, item);
        let here = self.item().map(place);
        let start =
            sifted.matches.partition_point(|&item| Some(place(item)) < here || after && Some(place(item)) == here);
        let has_entered =
            |&index: &usize| self.position.step.is_none_or(|step| work.entered[sifted.matches[index]].index() <= step);
        match (start..sifted.matches.len()).chain(0..start).find(has_entered) {
            Some(index) => {
                let (item, count) = (sifted.matches[index], sifted.matches.len());
                self.select_item(item);
                self.focus = Pane::Chart;
                self.say(format!("Match {} of {count}. N goes to the next.", index + 1));
            }
            None if sifted.sieve.search.is_empty() => self.say("Press / to search the chart."),
            None => self.complain(format!("No item matches {}.", sifted.sieve.search)),
        }
    }
}
