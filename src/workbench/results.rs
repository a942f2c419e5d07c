//! What the worker has reported so far.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::view::{Pages, Sifted, View};
use crate::analysis::{Analysis, Diagnostic, Diagnostics, Input};
use crate::automaton::Weight;
use crate::grammar::Count;

/// An analysis, with the inputs that were typed on the spot after its own.
#[derive(Clone)]
pub struct Subject {
    pub analysis: Arc<Analysis>,
    pub typed: Arc<[Input]>,
}

impl Subject {
    pub fn count(&self) -> usize {
        self.analysis.inputs.len() + self.typed.len()
    }

    pub fn input(&self, index: usize) -> Option<&Input> {
        index
            .checked_sub(self.analysis.inputs.len())
            .map_or_else(|| self.analysis.inputs.get(index), |typed| self.typed.get(typed))
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.analysis.inputs.iter().chain(self.typed.iter())
    }

    /// The rows of the ranking: Gen, and then each constraint with whether it is on.
    pub fn row(&self, row: usize) -> Option<(&str, bool)> {
        let Some(index) = row.checked_sub(1) else { return Some(("Gen", true)) };
        match self.analysis.entries.get(index) {
            Some(entry) => Some((&entry.name, entry.is_on)),
            // A tableau file has constraints, but no entries that could be edited.
            None => self
                .analysis
                .constraints
                .get(index)
                .filter(|_| self.analysis.entries.is_empty())
                .map(|constraint| (&*constraint.name, true)),
        }
    }

    pub fn rows(&self) -> usize {
        1 + self.analysis.entries.len().max(self.analysis.constraints.len())
    }

    /// The cycle of a row or, if it is off, of the last before it that is on.
    pub fn cycle(&self, row: usize) -> usize {
        row - self.analysis.entries.iter().take(row).filter(|entry| !entry.is_on).count()
    }

    pub fn row_of_cycle(&self, cycle: usize) -> Option<usize> {
        (0..self.rows()).filter(|&row| self.row(row).is_some_and(|(_, is_on)| is_on)).nth(cycle)
    }
}

/// A selection that outlives a reload: by name if that is still there, and else by position.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Anchor {
    pub name: Option<String>,
    pub index: usize,
}

impl Anchor {
    pub fn at_input(subject: &Subject, index: usize) -> Self {
        Self { name: subject.input(index).map(|input| input.text.clone()), index }
    }

    pub fn at_row(subject: &Subject, row: usize) -> Self {
        Self { name: subject.row(row).map(|(name, _)| name.to_owned()), index: row }
    }

    fn resolve<'a>(&self, count: usize, name: impl Fn(usize) -> Option<&'a str>) -> usize {
        let is_named = |&index: &usize| self.name.is_some() && name(index) == self.name.as_deref();
        [self.index].into_iter().chain(0..count).find(is_named).unwrap_or(self.index.min(count.saturating_sub(1)))
    }

    /// Moves to where a reload has put the selection. A renamed one is known by its new name from here on, unless it
    /// is now the last of `count`, since the file may be only half written.
    pub fn follow(&mut self, found: Self, count: usize) {
        if self.name.is_none() || found.name == self.name || found.index + 1 < count {
            *self = found;
        }
    }

    pub fn input(&self, subject: &Subject) -> usize {
        self.resolve(subject.count(), |index| subject.input(index).map(|input| &*input.text))
    }

    pub fn row(&self, subject: &Subject) -> usize {
        self.resolve(subject.rows(), |row| subject.row(row).map(|(name, _)| name))
    }
}

#[derive(Clone, Debug)]
pub enum Standing {
    Done { winners: String, meets_expect: Option<bool>, chances: Vec<crate::report::weights::Chance> },
    Failed(Box<Diagnostic>),
}

/// One row of the ranking, for the selected input. The last two come later, and may be too costly to know.
#[derive(Clone, Debug)]
pub struct CycleFacts {
    pub weight: Weight,
    pub removed: Option<bool>,
    pub count: Option<Count>,
}

#[derive(Clone, Debug)]
pub struct Activity {
    pub what: String,
    pub done: usize,
    pub total: usize,
}

#[derive(Default)]
pub struct Results {
    /// The last that loaded without error.
    pub subject: Option<Subject>,
    /// Why the present text does not load. Everything else here is then stale.
    pub errors: Option<Diagnostics>,
    pub standings: Vec<Option<Standing>>,
    /// Each input's winners before the last edit.
    baseline: FxHashMap<String, String>,
    /// From Gen on.
    pub cycles: Vec<CycleFacts>,
    pub view: Option<Arc<View>>,
    pub sifted: Option<Sifted>,
    pub pages: Option<Pages>,
    pub activity: Option<Activity>,
}

impl Results {
    /// Takes the present winners as those to compare with.
    pub fn rebase(&mut self) {
        for (input, standing) in self.subject.iter().flat_map(Subject::inputs).zip(&self.standings) {
            if let Some(Standing::Done { winners, .. }) = standing {
                self.baseline.insert(input.text.clone(), winners.clone());
            }
        }
    }

    /// How many inputs the last edit gave other winners.
    pub fn changed(&self) -> usize {
        let is_changed = |(input, standing): &(&Input, &Option<Standing>)| matches!(standing, Some(Standing::Done { winners, .. }) if self.changed_from(input, winners).is_some());
        self.subject.iter().flat_map(Subject::inputs).zip(&self.standings).filter(is_changed).count()
    }

    /// What an input's winners were, if the last edit changed them.
    pub fn changed_from(&self, input: &Input, winners: &str) -> Option<&str> {
        self.baseline.get(&input.text).map(String::as_str).filter(|&before| before != winners)
    }
}
