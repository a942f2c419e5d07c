//! A derivation kept cycle by cycle, so that it can be inspected, and resumed after an edit.

use std::sync::Arc;

use super::compiled::Meaning;
use super::optimise::is_costly;
use super::{CandidateSet, Engine, Failure, Method, Outcome, Stage, Wanted};
use crate::analysis::{Analysis, ConstraintId, Input};
use crate::automaton::Weight;

#[derive(Clone, Debug)]
pub struct Cycle {
    meaning: Arc<Meaning>,
    pub weight: Weight,
    pub after: CandidateSet,
}

#[derive(Clone, Debug)]
pub struct Derivation {
    /// `None` if Gen has no candidate.
    pub generated: Option<CandidateSet>,
    /// Ends early at a cycle that eliminates every candidate.
    pub cycles: Vec<Cycle>,
}

impl Derivation {
    pub fn start(engine: &mut Engine, input: &Input) -> Result<Self, Failure> {
        Ok(Self { generated: engine.generate(input)?, cycles: Vec::new() })
    }

    /// The candidates after this many cycles, if those have run and left any.
    pub fn after(&self, cycles: usize) -> Option<&CandidateSet> {
        match cycles.checked_sub(1) {
            None => self.generated.as_ref(),
            Some(last) => {
                self.cycles.get(last).filter(|cycle| cycle.weight != Weight::INFINITE).map(|cycle| &cycle.after)
            }
        }
    }

    /// Drops the cycles from the first that `ranking` would run differently.
    pub fn rewind(&mut self, engine: &Engine, ranking: &[ConstraintId]) {
        let same =
            self.cycles.iter().zip(ranking).take_while(|&(cycle, &id)| cycle.meaning == *engine.meaning(id)).count();
        self.cycles.truncate(same);
    }

    /// Runs the next cycle, and says whether there was one.
    pub fn advance(&mut self, engine: &mut Engine, ranking: &[ConstraintId], method: Method) -> Result<bool, Failure> {
        let done = self.cycles.len();
        let (Some(&id), Some(mut after)) = (ranking.get(done), self.after(done).cloned()) else { return Ok(false) };
        let weight = engine.cycle(&mut after, id, method).map_err(Stage::Cycle(id).failure())?;
        self.cycles.push(Cycle { meaning: Arc::clone(engine.meaning(id)), weight, after });
        Ok(true)
    }

    /// Runs the cycles that remain, and reads off the winners.
    pub fn finish(
        &mut self,
        engine: &mut Engine,
        input: &Input,
        ranking: &[ConstraintId],
        method: Method,
        wanted: Wanted,
    ) -> Result<Outcome, Failure> {
        let in_order = |done: usize, engine: &Engine| {
            method == Method::Chart || !worth_reordering(&engine.analysis, &ranking[done..])
        };
        while in_order(self.cycles.len(), engine) && self.advance(engine, ranking, method)? {}
        let Some(last) = self.cycles.last().map(|cycle| &cycle.after).or(self.generated.as_ref()) else {
            return Ok(Outcome::empty(input, Stage::Gen));
        };
        let rest = if self.after(self.cycles.len()).is_some() { &ranking[self.cycles.len()..] } else { &[] };
        let optimum = engine.optimise(last, rest)?;
        let violations = self.cycles.iter().map(|cycle| cycle.weight).chain(rest.iter().map(|&id| optimum.profile[id]));
        engine.conclude(input, ranking, violations.collect(), &optimum.set, wanted)
    }
}

/// Cycles run out of order cannot be kept, which pays only if a costly constraint can wait for several cheap ones.
fn worth_reordering(analysis: &Analysis, rest: &[ConstraintId]) -> bool {
    rest.first().is_some_and(|&next| is_costly(analysis, next))
        && rest.iter().filter(|&&id| !is_costly(analysis, id)).count() > 3
}

impl Engine {
    /// Runs the cycles of `ranking` through the chart. Charts are costly, so each has the whole budget.
    pub fn derive(&mut self, input: &Input, ranking: &[ConstraintId]) -> Result<Derivation, Failure> {
        let mut derivation = Derivation::start(self, input)?;
        while derivation.advance(self, ranking, Method::Chart)? {
            self.work.budget.refill();
        }
        Ok(derivation)
    }

    /// The candidates that the chart leaves after the cycles of `ranking`, if any.
    pub fn after_cycles(&mut self, input: &Input, ranking: &[ConstraintId]) -> Result<Option<CandidateSet>, Failure> {
        Ok(self.derive(input, ranking)?.after(ranking.len()).cloned())
    }
}
