//! Running a whole ranking without a chart, in the cheapest order that gives the same result.
//!
//! Constraints on free tiers and prosody multiply the grammar, and do so least once faithfulness has narrowed it. So a
//! run of them is first tried *after* the cheap constraints below it. If they then cost nothing, the result is exact:
//! the survivors are perfect on the higher constraints and as good as any candidate at all on the lower ones. If one
//! of them does cost something, the attempt is dropped and that one runs in its place.

use super::{CandidateSet, Engine, Failure, Method, Profile, Stage};
use crate::analysis::{Analysis, ConstraintId};
use crate::automaton::Weight;
use crate::phonology::Structure;

/// The best members of a set.
#[derive(Clone, Debug)]
pub struct Optimum {
    /// Zero for any constraint that was not run.
    pub profile: Profile,
    pub set: CandidateSet,
}

pub(super) fn is_costly(analysis: &Analysis, constraint: ConstraintId) -> bool {
    let constraint = &analysis.constraints[constraint];
    constraint.names_free_tier || constraint.needs > Structure::None
}

/// The order in which constraints that may go in any order narrow a set soonest and multiply it least.
pub(super) fn cheapest_first(analysis: &Analysis, constraints: &mut [ConstraintId]) {
    constraints.sort_by_cached_key(|&id| {
        let states = analysis.constraints[id].pieces.iter().map(|piece| piece.states().len()).max();
        // Each layer of prosody about triples a set.
        let layers = analysis.constraints[id].needs as u32 + u32::from(analysis.constraints[id].names_free_tier);
        states.map_or(usize::MAX, |states| states * 3_usize.pow(layers))
    });
}

impl Engine {
    pub fn optimise(&mut self, set: &CandidateSet, ranking: &[ConstraintId]) -> Result<Optimum, Failure> {
        let mut optimum =
            Optimum { profile: Profile::filled(Weight::ZERO, self.analysis.constraints.len()), set: set.clone() };
        let mut rest = ranking;
        while !rest.is_empty() {
            let costly = rest.iter().take_while(|&&id| is_costly(&self.analysis, id)).count();
            let cheap = rest[costly..].iter().take_while(|&&id| !is_costly(&self.analysis, id)).count();
            let mut in_place = costly + cheap;
            // An untied set takes prosody cheaply, so only a free tier is worth a second attempt there.
            let pays = !optimum.set.members.has_pairs()
                || rest[..costly].iter().any(|&id| self.analysis.constraints[id].names_free_tier);
            if costly > 0 && cheap > 0 && pays {
                match self.defer(&mut optimum, &rest[..costly], &rest[costly..costly + cheap])? {
                    Some(violated) => in_place = violated + 1,
                    None => (rest, in_place) = (&rest[costly + cheap..], 0),
                }
            }
            self.apply(&mut optimum, &rest[..in_place])?;
            rest = &rest[in_place..];
        }
        Ok(optimum)
    }

    fn apply(&mut self, optimum: &mut Optimum, constraints: &[ConstraintId]) -> Result<(), Failure> {
        for &id in constraints {
            optimum.profile[id] = self.cycle(&mut optimum.set, id, Method::Fast).map_err(Stage::Cycle(id).failure())?;
        }
        Ok(())
    }

    /// Runs `lower` and then `higher`, unless one of `higher` is violated. Then it returns that one's index.
    fn defer(
        &mut self,
        optimum: &mut Optimum,
        higher: &[ConstraintId],
        lower: &[ConstraintId],
    ) -> Result<Option<usize>, Failure> {
        let mut attempt = optimum.clone();
        self.apply(&mut attempt, lower)?;
        for (index, &id) in higher.iter().enumerate() {
            self.apply(&mut attempt, &[id])?;
            if attempt.profile[id] != Weight::ZERO {
                return Ok(Some(index));
            }
        }
        *optimum = attempt;
        Ok(None)
    }
}
