//! The readings of an expected form: those of its alignments and structures that could win.

use super::optimise::is_costly;
use super::{CandidateSet, Engine, Failure, Profile, Stage};
use crate::analysis::{ConstraintId, Input, Ranking, Target};
use crate::automaton::Weight;
use crate::budget::Stop;

/// What can be known of an expected form before any ranking is tried.
#[derive(Default)]
pub(super) struct Known {
    pub readings: Vec<Profile>,
    /// Silence satisfies most markedness. Knowing that spares the engine rankings that would be slow to refute.
    pub silence: Option<Profile>,
    /// Why some readings are missing.
    pub shortfall: Option<Failure>,
}

/// Which readings are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sought {
    /// The best under the analysis's own ranking. That is often enough to find a ranking, but never to rule one out.
    Likeliest,
    All,
}

impl Engine {
    pub(super) fn study(&mut self, input: &Input, target: Option<&Target>, sought: Sought) -> Result<Known, Failure> {
        let mut known = Known::default();
        let Some((generated, target)) = self.generate(input)?.zip(target) else { return Ok(known) };
        let mut all = self.analysis.ranking();
        all.sort_by_key(|&id| is_costly(&self.analysis, id));
        if let Ok(silence) = &self.analysis.target("", "")
            && let Some(set) = self.with_form(&generated, input, silence, true).map_err(Stage::Gen.failure())?
        {
            known.silence = Some(self.optimise(&set, &all)?.profile);
        }
        if sought == Sought::Likeliest {
            let ranking = self.analysis.ranking();
            if let Some(set) = self.leaders_with_form(&generated, input, target, &ranking)? {
                known.readings.push(self.optimise(&set, &ranking)?.profile);
            }
            return Ok(known);
        }
        let Some(set) = self.with_form(&generated, input, target, true).map_err(Stage::Gen.failure())? else {
            return Ok(known);
        };
        known.readings = match self.profiles(&set, &all) {
            Err(failure @ Failure::Stopped(Stop::OutOfBudget, _)) => {
                // Settle for those that satisfy every cheap constraint that the best one does.
                known.shortfall = Some(failure);
                self.work.budget.refill();
                let best = self.optimise(&set, &all)?.profile;
                let (held, free): (Ranking, Ranking) =
                    all.iter().partition(|&&id| best[id] == Weight::ZERO && !is_costly(&self.analysis, id));
                let narrowed = self.optimise(&set, &held)?.set;
                self.profiles(&narrowed, &free)?
            }
            readings => readings?,
        };
        Ok(known)
    }

    /// Members of `set` that have the target's form, among them all that do best under `ranking`.
    pub(super) fn leaders_with_form(
        &mut self,
        set: &CandidateSet,
        input: &Input,
        target: &Target,
        ranking: &[ConstraintId],
    ) -> Result<Option<CandidateSet>, Failure> {
        // A copy on free tiers has too many ways to spell a form, so the form is sought in the last cycle that leaves it.
        let is_vast = set.members.has_pairs() && self.analysis.layout().is_some_and(|own| own.inventory().is_none());
        for cycles in (0..=if is_vast { ranking.len() } else { 0 }).rev() {
            let survivors = self.optimise(set, &ranking[..cycles])?.set;
            if let Some(found) = self.with_form(&survivors, input, target, true).map_err(Stage::Gen.failure())? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn profiles(&mut self, set: &CandidateSet, free: &Ranking) -> Result<Vec<Profile>, Failure> {
        Ok(self.optima(set, free, &mut |_, _, _| {})?.into_iter().map(|optimum| optimum.profile).collect())
    }
}
