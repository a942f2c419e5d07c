//! The passes that have been run, so that a stem is evaluated once and an edit reruns only what it can change.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Pass, Sequel, Settled};
use crate::analysis::{Analysis, Passes, Strength};
use crate::eval::Engine;
use crate::eval::compiled::Meaning;
use crate::phonology::Form;

/// Rules and columns in all that is remembered.
const MOST_KEPT: usize = 300_000;

#[derive(Default)]
pub(in crate::eval) struct Memory {
    /// For each stratum, or one for all serial steps.
    strata: FxHashMap<usize, Remembered>,
    kept: usize,
    /// The analysis as each stratum weighs it.
    strict: FxHashMap<usize, Arc<Analysis>>,
}

#[derive(Default)]
struct Remembered {
    /// The ranking that it holds for.
    ranking: Vec<(Arc<Meaning>, Option<Strength>)>,
    passes: FxHashMap<Form, Arc<Settled>>,
}

impl Memory {
    pub fn forget_analyses(&mut self) {
        self.strict.clear();
    }

    pub(super) fn strict(&mut self, analysis: &Analysis, pass: usize) -> Arc<Analysis> {
        Arc::clone(self.strict.entry(pass).or_insert_with(|| Arc::new(analysis.strict_in(pass))))
    }
}

impl Engine {
    fn remembered(&mut self, pass: &Pass) -> &mut Remembered {
        let Self { analysis, compiled, memory, .. } = self;
        let lifted = analysis.passes.lifted(pass.number);
        let weight = |id| analysis.constraints[id].weight.filter(|_| !lifted.contains(&id));
        let ranking: Vec<_> = pass.ranking.iter().map(|&id| (Arc::clone(&compiled[id].meaning), weight(id))).collect();
        let stratum = if matches!(analysis.passes, Passes::Serial) { 0 } else { pass.number };
        let known = memory.strata.entry(stratum).or_default();
        let is_same = |(old, new): (&(Arc<Meaning>, _), &(Arc<Meaning>, _))| {
            old.1 == new.1 && (Arc::ptr_eq(&old.0, &new.0) || old.0 == new.0)
        };
        if known.ranking.len() != ranking.len() || !known.ranking.iter().zip(&ranking).all(is_same) {
            known.passes.clear();
        }
        known.ranking = ranking;
        known
    }

    pub(super) fn recall(&mut self, pass: &Pass, form: &Form) -> Option<Arc<Settled>> {
        self.remembered(pass).passes.get(form).cloned()
    }

    pub(super) fn remember(&mut self, pass: &Pass, form: &Form, settled: &Arc<Settled>) {
        self.memory.kept += match &settled.sequel {
            Sequel::Final(set) => set.members.rule_count(),
            Sequel::Legacies(legacies) => legacies.iter().map(|(_, winner)| 1 + winner.columns.len()).sum(),
            Sequel::Emptied(_) => 0,
        };
        if self.memory.kept > MOST_KEPT {
            (self.memory.strata, self.memory.kept) = Default::default();
        }
        self.remembered(pass).passes.insert(form.clone(), Arc::clone(settled));
    }
}
