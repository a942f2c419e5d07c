//! Changing the analysis: in the editor, in the user's own, or with one key.

use crate::analysis::{Address, Entry, Location, Strength};
use crate::workbench::app::{App, Editing, Effect};
use crate::workbench::editor::Editor;
use crate::workbench::files::{self, Edit, Emptied, External};
use crate::workbench::keys::{Action, Direction};
use crate::workbench::modal::{Modal, Purpose, Then};
use crate::workbench::results::Anchor;

impl App {
    /// The first error if there is one, and else the selected constraint.
    fn place_to_edit(&self) -> (Address, usize, usize) {
        let error = self.results.errors.iter().flat_map(|errors| &errors.0).find_map(|error| error.location.as_ref());
        let own = || {
            let analysis = &self.subject()?.analysis;
            let index = self.row().checked_sub(1)?;
            analysis
                .entries
                .get(index)
                .map(|entry| &entry.location)
                .or_else(|| Some(&analysis.constraints.get(index)?.location))
        };
        let place = |at: &Location| (at.file.address(), at.line(), at.column());
        error.or_else(own).map(place).filter(|(address, ..)| self.documents.get(address).is_some()).unwrap_or((
            self.documents.root.clone(),
            1,
            1,
        ))
    }

    pub fn edit(&mut self) {
        let (address, line, column) = self.place_to_edit();
        self.open_in_editor(address, line, column);
        if matches!(self.documents.root, Address::Sample(_)) {
            self.say("This is a built-in sample. Edit freely; Ctrl-S saves it as a copy.");
        }
    }

    /// An editor that is still up to date keeps its own history.
    fn open_in_editor(&mut self, address: Address, line: usize, column: usize) {
        let lines = self.documents.get(&address).map(|document| document.lines()).unwrap_or_default();
        let kept = self.editing.take().filter(|editing| editing.address == address && editing.editor.lines() == lines);
        let mut editor = kept.map_or_else(|| Editor::new(lines), |editing| editing.editor);
        editor.go_to(line, column);
        self.editing = Some(Editing { address, editor, is_open: true, has_checkpoint: false });
        self.next_play = None;
    }

    /// Gives an open editor a text that changed under it.
    pub fn sync_editor(&mut self) {
        if let Some((address, line)) =
            self.open_editor().map(|editing| (editing.address.clone(), editing.editor.line()))
        {
            let lines = self.documents.get(&address).map(|document| document.lines());
            if self.open_editor().is_some_and(|editing| lines.is_some_and(|lines| editing.editor.lines() != lines)) {
                self.open_in_editor(address, line, 1);
            }
        }
    }

    /// Works on the prompt or editor that has the keyboard. The results follow the editor at once.
    pub fn type_with(&mut self, change: impl FnOnce(&mut Editor)) {
        match self.modals.last_mut() {
            Some(Modal::Prompt(prompt)) => return change(&mut prompt.field),
            Some(_) => return,
            None => {}
        }
        let Some(editing) = self.editing.as_mut().filter(|editing| editing.is_open) else { return };
        change(&mut editing.editor);
        let Some(document) = self.documents.get(&editing.address) else { return };
        let text = document.with_lines(editing.editor.lines());
        if text != document.text() {
            if !std::mem::replace(&mut editing.has_checkpoint, true) {
                self.documents.checkpoint(&editing.address);
                self.results.rebase();
            }
            self.documents.set(&editing.address, text);
            self.revise();
        }
    }

    /// Returns whether the action was one for any text field.
    pub fn act_on_text(&mut self, action: Action) -> bool {
        let mut has_copied = true;
        match action {
            Action::History(Direction::Back) => self.type_with(Editor::undo),
            Action::History(Direction::Forward) => self.type_with(Editor::redo),
            Action::Paste => self.type_with(Editor::paste),
            Action::Copy => self.type_with(|editor| has_copied = editor.copy()),
            _ => return false,
        }
        if !has_copied {
            self.say("Nothing is selected. Shift and the arrows select, and Esc closes the editor.");
        }
        true
    }

    pub fn act_in_editor(&mut self, action: Action) {
        match action {
            _ if self.act_on_text(action) => {}
            Action::Escape => self.editing.iter_mut().for_each(|editing| editing.is_open = false),
            Action::Save => self.save(Then::Stay),
            Action::Search => self.prompt(Purpose::Find),
            Action::Match => self.find(None),
            Action::EditOutside => self.edit_outside(),
            Action::NextFile if self.files.len() < 2 => self.say("This analysis includes no other file."),
            Action::NextFile => {
                let here = self
                    .files
                    .iter()
                    .position(|file| self.editing.as_ref().is_some_and(|editing| editing.address == *file));
                self.open_in_editor(self.files[here.map_or(0, |here| (here + 1) % self.files.len())].clone(), 1, 1);
            }
            _ => {}
        }
    }

    pub fn find(&mut self, text: Option<&str>) {
        if self.open_editor().is_some_and(|editing| !editing.editor.find(text)) {
            self.complain("Not found.");
        }
    }

    pub fn edit_outside(&mut self) {
        let open = self.open_editor().map(|editing| (editing.address.clone(), editing.editor.line(), 1));
        let (address, line, _) = open.unwrap_or_else(|| self.place_to_edit());
        let Some(document) = self.documents.get(&address) else { return };
        match External::new(address, line, document.text(), document.is_edited()) {
            Ok(external) => self.effects.push(Effect::RunEditor(external)),
            Err(error) => self.complain(format!("Cannot make a copy for your editor: {error}.")),
        }
    }

    pub fn finish_external_edit(&mut self, external: External, outcome: Result<(), String>) {
        let address = external.address.clone();
        let copy = external.edited_copy(outcome.is_ok());
        if let Ok(Some(text)) = &copy
            && self.documents.get(&address).is_some_and(|document| document.text() != text)
        {
            self.apply(Ok(vec![(address, text.clone())]));
        }
        self.refresh(Emptied::Load);
        if let Err(problem) = outcome.and(copy) {
            self.complain(problem);
        }
    }

    pub fn apply(&mut self, edit: Result<Edit, String>) -> bool {
        let is_possible = edit.is_ok();
        match edit {
            Ok(edit) => {
                self.documents.apply(edit);
                self.edited();
            }
            Err(problem) => self.complain(format!("Not changed: {problem}.")),
        }
        is_possible
    }

    /// Follows up any change of text that did not come from typing.
    pub fn edited(&mut self) {
        self.results.rebase();
        self.sync_editor();
        self.revise();
    }

    pub fn travel(&mut self, direction: Direction) {
        let backwards = direction == Direction::Back;
        let Some(address) = self.documents.travel(backwards).pop() else {
            return self.say(if backwards { "There is nothing to undo." } else { "There is nothing to redo." });
        };
        let state = if self.documents.edited().contains(&address) { "now differs from" } else { "is again" };
        self.say(format!("{}: {address} {state} what is saved.", if backwards { "Undone" } else { "Redone" }));
        self.edited();
    }

    /// The constraints as they stand in the present text.
    fn entries(&self) -> Result<&[Entry], String> {
        match self.subject() {
            Some(subject)
                if self.results.errors.is_none()
                    && self.is_loaded()
                    && subject.rows() == subject.analysis.entries.len() + 1 =>
            {
                Ok(&subject.analysis.entries)
            }
            Some(_) if self.results.errors.is_none() && self.is_loaded() => {
                Err("the columns of a tableau file are moved in a spreadsheet".to_owned())
            }
            _ => Err("the file must first load without errors".to_owned()),
        }
    }

    pub fn rerank(&mut self, direction: Direction) {
        let (row, other) = (self.row(), direction.from(self.row()));
        let edit = self.entries().and_then(|entries| {
            let mut order: Vec<usize> = (0..entries.len()).collect();
            match (row, other) {
                (0, _) => return Err("Gen always comes first".to_owned()),
                _ if other == 0 || other > entries.len() => return Err("it can go no further".to_owned()),
                _ => order.swap(row - 1, other - 1),
            }
            files::reordered(entries, &order, &self.documents)
        });
        if self.apply(edit) {
            self.wishes.row =
                Anchor { name: self.subject().and_then(|subject| Anchor::at_row(subject, row).name), index: other };
            self.start_over();
        }
    }

    pub fn switch(&mut self) {
        let index = self.row().checked_sub(1).ok_or_else(|| "Gen cannot be switched off".to_owned());
        let edit = self.entries().and_then(|entries| files::switched(&entries[index?], &self.documents));
        self.apply(edit);
    }

    /// By a tenth up to a weight of 2, and by a half above that.
    pub fn nudge(&mut self, direction: Direction) {
        let edit = self.entries().and_then(|entries| {
            let entry = self.row().checked_sub(1).and_then(|index| entries.get(index)).filter(|entry| entry.is_on);
            let weighted = entry.and_then(|entry| Some((entry, Strength::read(entry.weight.as_ref()?).ok()?)));
            let (entry, Strength(weight)) =
                weighted.ok_or("only a constraint that is on and has a weight, as in `Max @ 1`, can be nudged")?;
            let is_small = weight + u64::from(direction == Direction::Forward) <= 2 * Strength::ONE.0;
            let step = Strength::ONE.0 / if is_small { 10 } else { 2 };
            let nudged = match direction {
                Direction::Forward => (weight / step + 1) * step,
                Direction::Back => weight.checked_sub(1).ok_or("a weight cannot go below 0")? / step * step,
            };
            files::weighed(entries, &[(entry.name.clone(), Strength(nudged))], &self.documents)
        });
        self.apply(edit);
    }

    pub fn apply_weights(&mut self, weights: &[(String, Strength)]) {
        let edit = self.entries().and_then(|entries| files::weighed(entries, weights, &self.documents));
        self.say("The weights are applied, but not saved: s saves them, and u undoes them.");
        self.apply(edit);
    }

    /// Puts the named constraints in this order. Those that are off keep their places.
    pub fn apply_ranking(&mut self, names: &[String]) {
        let edit = self.entries().and_then(|entries| {
            let mut ranked =
                names.iter().filter_map(|name| entries.iter().position(|entry| entry.is_on && entry.name == *name));
            let order =
                entries.iter().enumerate().map(|(place, entry)| if entry.is_on { ranked.next() } else { Some(place) });
            files::reordered(
                entries,
                &order.collect::<Option<Vec<_>>>().ok_or("the constraints have changed since")?,
                &self.documents,
            )
        });
        match edit {
            Ok(edit) if edit.is_empty() => self.say("The file already has this ranking."),
            edit => {
                self.say("The ranking is applied, but not saved: s saves it, and u undoes it.");
                self.apply(edit);
            }
        }
    }

    /// Applies the command line's `--ranking`, once there is an analysis to apply it to.
    pub fn lift(&mut self) {
        let Some(analysis) = self.subject().map(|subject| subject.analysis.clone()) else { return };
        match self.lifted.take().map(|text| analysis.named("--ranking", &text)) {
            Some(Ok(top)) => self.apply_ranking(
                &analysis.names(&analysis.lifted(&top)).into_iter().map(str::to_owned).collect::<Vec<_>>(),
            ),
            Some(Err(problem)) => self.complain(problem.headline()),
            None => {}
        }
    }
}
