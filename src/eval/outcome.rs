//! The result for one input.

use super::{CandidateSet, Engine, Failure, Stage, Survivors};
use crate::analysis::{ConstraintId, Input, Target};
use crate::automaton::Weight;
use crate::budget::Stop;

#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    pub winners: usize,
    /// Whether winners that differ only in prosody are listed apart.
    pub by_parse: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// In the order of the ranking. Empty if there is no winner.
    pub violations: Vec<Weight>,
    pub winners: Survivors,
    /// Where the last candidate was lost, if there is no winner.
    pub emptied_by: Option<Stage>,
    /// Whether the input's `expect` is its only winner. `None` if it has no `expect`.
    pub meets_expect: Option<bool>,
}

impl Engine {
    pub fn outcome(&mut self, input: &Input, ranking: &[ConstraintId], wanted: Wanted) -> Result<Outcome, Failure> {
        let Some(set) = self.generate(input)? else { return Ok(Outcome::empty(input, Stage::Gen)) };
        let optimum = self.optimise(&set, ranking)?;
        self.conclude(input, ranking, ranking.iter().map(|&id| optimum.profile[id]).collect(), &optimum.set, wanted)
    }

    /// The outcome, given the set that the last cycle left.
    pub fn conclude(
        &mut self,
        input: &Input,
        ranking: &[ConstraintId],
        violations: Vec<Weight>,
        set: &CandidateSet,
        wanted: Wanted,
    ) -> Result<Outcome, Failure> {
        if let Some(cycle) = violations.iter().position(|&weight| weight == Weight::INFINITE) {
            return Ok(Outcome::empty(input, Stage::Cycle(ranking[cycle])));
        }
        let conclude = || {
            let set = self.completed(set)?;
            let winners = self.winners(&set, wanted)?;
            let meets_expect = input.expect.as_ref().map(|expect| self.is_only(&set, input, expect)).transpose()?;
            Ok(Outcome { violations, winners, emptied_by: None, meets_expect })
        };
        conclude().map_err(Stage::Listing.failure())
    }

    /// Whether every member of the set has the target's form.
    pub fn is_only(&mut self, set: &CandidateSet, input: &Input, target: &Target) -> Result<bool, Stop> {
        Ok(self.with_form(set, input, target, false)?.is_none())
    }
}

impl Outcome {
    pub fn empty(input: &Input, emptied_by: Stage) -> Self {
        Self { emptied_by: Some(emptied_by), meets_expect: input.expect.as_ref().map(|_| false), ..Self::default() }
    }
}
