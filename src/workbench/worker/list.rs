//! The winners of every input, by the fast path, resumed from the first changed constraint.

use rustc_hash::FxHashMap;

use super::{Reporter, Superseded, Update, WANTED, standing};
use crate::analysis::{Content, Input, Ranking};
use crate::budget::Budget;
use crate::eval::{Derivation, Engine, Failure, Method, Outcome};
use crate::workbench::results::Subject;

/// Rules in all the derivations that are kept. Inputs beyond that start afresh after an edit.
const MOST_KEPT_RULES: usize = 2_000_000;

pub struct List {
    engine: Engine,
    derivations: FxHashMap<Content, Derivation>,
    kept_rules: usize,
    /// How many inputs have been reported.
    done: usize,
}

fn size(derivation: &Derivation) -> usize {
    derivation.cycles.iter().map(|cycle| cycle.after.members.rule_count()).sum()
}

impl List {
    pub fn new(engine: Engine) -> Self {
        Self { engine, derivations: FxHashMap::default(), kept_rules: 0, done: 0 }
    }

    pub fn update(&mut self, subject: &Subject) {
        if !self.engine.update(subject.analysis.clone()) || self.derivations.len() > 2 * subject.count() + 100 {
            self.forget();
        }
        self.done = 0;
    }

    fn forget(&mut self) {
        (self.derivations, self.kept_rules) = Default::default();
    }

    /// The `selected` input is left out, since the chart has given its winners.
    pub fn run(
        &mut self,
        subject: &Subject,
        selected: usize,
        budget: &Budget,
        reporter: &mut Reporter,
    ) -> Result<(), Superseded> {
        self.engine.work.budget = budget.clone();
        let ranking = subject.analysis.ranking();
        let mut standings = Vec::new();
        while let Some(input) = subject.input(self.done) {
            if self.done != selected {
                let result = self.outcome(input, &ranking);
                if reporter.proceed().is_err() {
                    break;
                }
                standings.push((self.done, standing(&self.engine, input, &result)));
            }
            self.done += 1;
            if reporter.progress("inputs", self.done, subject.count()) {
                reporter.send(Update::Standings(std::mem::take(&mut standings)));
            }
        }
        reporter.send(Update::Standings(standings));
        reporter.proceed()
    }

    fn outcome(&mut self, input: &Input, ranking: &Ranking) -> Result<Outcome, Failure> {
        if self.engine.tidy() {
            self.forget();
        }
        let kept = input.content.as_ref().ok().and_then(|content| self.derivations.remove(content));
        self.kept_rules -= kept.as_ref().map_or(0, size);
        let mut derivation = kept.map_or_else(|| Derivation::start(&mut self.engine, input), Ok)?;
        derivation.rewind(&self.engine, ranking);
        self.engine.work.budget.refill();
        let outcome = derivation.finish(&mut self.engine, input, ranking, Method::Fast, WANTED);
        if let (Ok(content), true) = (&input.content, self.kept_rules < MOST_KEPT_RULES) {
            self.kept_rules += size(&derivation);
            self.derivations.insert(content.clone(), derivation);
        }
        outcome
    }
}
