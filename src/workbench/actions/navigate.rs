//! Moving among inputs, cycles, survivors, items and rules.

use crate::earley::ItemId;
use crate::id::Id;
use crate::workbench::app::App;
use crate::workbench::cursor::Motion;
use crate::workbench::keys::{Action, Direction};
use crate::workbench::look::{Desk, Pane, Position};
use crate::workbench::scene::InspectorRow;
use crate::workbench::subject::Anchor;
use crate::workbench::view::Sieve;
use crate::workbench::worker::SURVIVOR_BATCH;

impl App {
    pub fn select_row(&mut self, row: usize) {
        if let Some(rows) = self.rows().filter(|rows| row < rows.count() && row != self.row()) {
            self.wishes.row = Anchor::at_row(rows, row);
            self.start_over();
        }
    }

    pub fn select_pass(&mut self, pass: usize) {
        let count = self.results.path.as_ref().map_or(0, |path| path.passes.len());
        match self.subject().map(|subject| subject.analysis.passes.strata().len().max(count)) {
            Some(0) => self.say("This analysis has one pass. `strata` and `theory: serial` give more."),
            Some(count) if pass < count && pass != self.wishes.pass => {
                (self.wishes.pass, self.wishes.is_paused, self.look.tableau.leads_grid) = (pass, false, false);
                self.wishes.rivals.clear();
                self.start_over();
            }
            _ => self.say(if pass == 0 { "This is the first pass." } else { "This is the last pass." }),
        }
    }

    pub fn change_desk(&mut self) {
        let look = &mut self.look;
        look.desk = if look.desk == Desk::Chart { Desk::Tableau } else { Desk::Chart };
        if look.focus.is_working() || look.focus == Pane::Tableau {
            look.focus = Pane::Constraints;
        }
        (look.is_zoomed, look.tableau.leads_grid) = (false, false);
    }

    pub fn start_over(&mut self) {
        self.position = Position::default();
        (self.wishes.survivors, self.wishes.sieve.category) = (SURVIVOR_BATCH, None);
        for pane in [Pane::Chart, Pane::Inspector, Pane::Rules, Pane::Machine] {
            self.look.cursors[pane as usize] = Default::default();
        }
    }

    pub fn next_cycle(&mut self, direction: Direction) {
        let row = self.row();
        let Some(rows) = self.rows() else {
            // Keys typed ahead of the first load still count.
            self.wishes.row.index = direction.from(self.wishes.row.index);
            return;
        };
        let is_on = |&row: &usize| rows.is_on(row);
        let next =
            if direction == Direction::Forward { (row + 1..rows.count()).find(is_on) } else { (0..row).rfind(is_on) };
        match next {
            Some(row) => self.select_row(row),
            None if direction == Direction::Forward => self.say("This is the last cycle."),
            None => self.say("Gen comes first."),
        }
    }

    pub fn turn_page(&mut self, direction: Direction) {
        let Some(pages) = self.results.pages.as_ref().filter(|_| !std::mem::take(&mut self.look.tableau.leads_grid))
        else {
            return;
        };
        let wanted = direction.from(self.position.survivor.min(pages.pages.len()));
        if pages.has_more && wanted + 1 >= pages.pages.len() {
            self.wishes.survivors = self.wishes.survivors.max(pages.pages.len() + SURVIVOR_BATCH);
        }
        self.position.survivor = if pages.has_more { wanted } else { wanted.min(pages.pages.len().saturating_sub(1)) };
    }

    pub fn go(&mut self, pane: Pane, motion: Motion) {
        let (selected, length) = match pane {
            Pane::Chart if self.scene().work().is_some() => return self.go_in_chart(motion),
            Pane::Grid | Pane::Machine | Pane::Chart => return self.look.cursors[pane as usize].scroll(motion),
            Pane::Inputs => return self.go_in_inputs(motion),
            Pane::Tableau if motion == Motion::Left => return self.next_cycle(Direction::Back),
            Pane::Tableau if motion == Motion::Right => return self.next_cycle(Direction::Forward),
            Pane::Tableau => {
                let tableau = self.results.tableau.iter().flat_map(|live| &live.tableau);
                (self.look.cursor(pane).selected, tableau.map(|tableau| tableau.rows.len()).sum())
            }
            Pane::Constraints => (self.row(), self.rows().map_or(0, |rows| rows.count())),
            Pane::Inspector => (self.look.cursor(pane).selected, self.scene().inspector_rows().len()),
            Pane::Rules => (self.look.cursor(pane).selected, self.scene().rule_rows().len()),
        };
        let cursor = &mut self.look.cursors[pane as usize];
        cursor.selected = selected;
        cursor.go(motion, length);
        let selected = cursor.selected;
        match pane {
            Pane::Constraints => self.select_row(selected),
            Pane::Tableau => self.look.tableau.leads_grid = true,
            _ => {}
        }
    }

    fn go_in_chart(&mut self, motion: Motion) {
        let columns = self.scene().columns();
        let (column, row) = self.scene().place_in(&columns);
        let neighbour = match motion {
            Motion::Left if self.look.cursor(Pane::Chart).left == 0 => column.checked_sub(1),
            Motion::Right => Some(column + 1).filter(|&next| next < columns.len()),
            _ => None,
        };
        let Some((_, items)) = columns.get(neighbour.unwrap_or(column)) else { return };
        let mut cursor = self.look.cursor(Pane::Chart).clone();
        cursor.selected = row.min(items.len() - 1);
        if neighbour.is_none() {
            cursor.go(motion, items.len());
        }
        self.select_item(items[cursor.selected]);
        self.look.cursors[Pane::Chart as usize] = cursor;
    }

    pub fn select_item(&mut self, item: ItemId) {
        self.position.item = Some(item);
        self.look.cursors[Pane::Inspector as usize] = Default::default();
    }

    /// Selects an item even if a filter hides it.
    pub fn reveal(&mut self, item: ItemId) {
        self.select_item(item);
        if self.scene().item() != Some(item) {
            self.wishes.sieve = Sieve { search: std::mem::take(&mut self.wishes.sieve.search), ..Sieve::default() };
        }
    }

    pub fn confirm(&mut self) {
        match self.look.focus {
            Pane::Chart => self.look.focus = Pane::Inspector,
            Pane::Inspector => self.follow(),
            Pane::Rules => self.jump_to_items(),
            Pane::Constraints => {
                self.look.focus = if self.look.desk == Desk::Chart { Pane::Chart } else { Pane::Tableau }
            }
            Pane::Tableau => self.look.tableau.leads_grid = true,
            _ => {}
        }
    }

    fn follow(&mut self) {
        let (rows, row) = (self.scene().inspector_rows(), self.look.cursor(Pane::Inspector).selected);
        let target = match rows.get(row) {
            Some(InspectorRow::Path(_)) => rows.get(row + 1),
            other => other,
        };
        if let Some((&(InspectorRow::Premise(item) | InspectorRow::Arc { from: item, .. }), here)) =
            target.zip(self.scene().item())
        {
            self.position.trail.push((here, row));
            self.reveal(item);
        }
    }

    pub fn come_back(&mut self) {
        match self.position.trail.pop() {
            Some((item, row)) => {
                self.reveal(item);
                self.look.cursors[Pane::Inspector as usize].selected = row;
            }
            None if self.look.focus == Pane::Inspector => self.look.focus = Pane::Chart,
            None => {}
        }
    }

    /// Goes to the rule's first item or, from one of its items, to the next.
    fn jump_to_items(&mut self) {
        let items = self.scene().items_of_rule();
        let next = items
            .iter()
            .position(|&item| Some(item) == self.position.item)
            .map_or(0, |index| (index + 1) % items.len());
        let Some((&item, (notation, _))) = items.get(next).zip(self.scene().view.and_then(|view| view.notation()))
        else {
            return;
        };
        let addresses: Vec<String> = items.iter().map(|&item| notation.address(item)).collect();
        self.say(format!("This rule was read from {}.", addresses.join(" and ")));
        self.reveal(item);
        self.look.focus = Pane::Chart;
    }

    pub fn filter(&mut self, action: Action) {
        let category = self
            .scene()
            .item()
            .zip(self.scene().view.and_then(|view| view.notation()))
            .map(|(item, (notation, _))| notation.category(item));
        let sieve = &mut self.wishes.sieve;
        match action {
            Action::OnlyCompleted => sieve.completed ^= true,
            Action::OnlyWinning => sieve.winning ^= true,
            _ => sieve.category = category.filter(|_| sieve.category.is_none()),
        }
        self.look.focus = Pane::Chart;
    }

    /// Goes to the first match from the selected item on, or `after` it.
    pub fn next_match(&mut self, after: bool) {
        let Some((sifted, work)) = self.scene().sifted.zip(self.scene().work()) else { return };
        let place = |item: ItemId| (work.trace.chart.items()[item].span.to, item);
        let here = self.scene().item().map(place);
        let start =
            sifted.matches.partition_point(|&item| Some(place(item)) < here || after && Some(place(item)) == here);
        let has_entered =
            |&index: &usize| self.position.step.is_none_or(|step| work.entered[sifted.matches[index]].index() <= step);
        match (start..sifted.matches.len()).chain(0..start).find(has_entered) {
            Some(index) => {
                let (item, count) = (sifted.matches[index], sifted.matches.len());
                self.select_item(item);
                self.look.focus = Pane::Chart;
                self.say(format!("Match {} of {count}. N goes to the next.", index + 1));
            }
            None if sifted.sieve.search.is_empty() => self.say("Press / to search the chart."),
            None => self.complain(format!("No item matches {}.", sifted.sieve.search)),
        }
    }
}
