//! Free ranking (Anttila 1997): a form's probability is its share of the total orders.
//!
//! A set is known by the weights that its members have on the constraints applied so far, in any order. So the orders of
//! a block are followed together, and cost one cycle for each such set and next constraint, not one for each order.

use indexmap::IndexMap;

use super::{Candidate, CandidateSet, Engine, Failure, Method, Profile, Stage};
use crate::analysis::{ConstraintId, Diagnostic, Input};
use crate::automaton::Weight;

/// Forms that tie under one order.
const MOST_TIES: usize = 10_000;

/// The winners of some of the orders.
pub(super) struct Branch {
    pub set: CandidateSet,
    pub profile: Profile,
    pub share: f64,
}

/// A form, with its violations under the first order that it wins under.
pub(super) struct Variant {
    pub candidate: Candidate,
    pub profile: Profile,
    pub probability: f64,
}

impl Engine {
    /// Orders under which every candidate is eliminated have no branch.
    pub(super) fn branches(
        &mut self,
        generated: &CandidateSet,
        ranking: &[ConstraintId],
    ) -> Result<Vec<Branch>, Failure> {
        let analysis = std::sync::Arc::clone(&self.analysis);
        let unapplied = crate::id::IdVec::<ConstraintId, Option<Weight>>::filled(None, analysis.constraints.len());
        let mut sets = IndexMap::from([(unapplied, (generated.clone(), 1.0))]);
        for block in analysis.blocks(ranking) {
            for left in (1..=block.len()).rev() {
                for (applied, (set, share)) in std::mem::take(&mut sets) {
                    for &id in block.iter().filter(|&&id| applied[id].is_none()) {
                        let (mut applied, mut set) = (applied.clone(), set.clone());
                        self.work.budget.spend(20 + applied.len()).map_err(Stage::Cycle(id).failure())?;
                        applied[id] = Some(self.cycle(&mut set, id, Method::Fast).map_err(Stage::Cycle(id).failure())?);
                        if applied[id] != Some(Weight::INFINITE) {
                            sets.entry(applied).or_insert((set, 0.0)).1 += share / left as f64;
                        }
                    }
                }
            }
        }
        let branches = sets.into_iter().map(|(applied, (set, share))| Branch {
            set,
            share,
            profile: applied.iter().map(|weight| weight.unwrap_or_default()).collect(),
        });
        Ok(branches.collect())
    }

    /// Every form that wins under some order, most probable first.
    pub(super) fn variants(&mut self, branches: &[Branch], input: &Input) -> Result<Vec<Variant>, Failure> {
        let mut variants = IndexMap::<String, Variant>::new();
        for Branch { set, profile, share } in branches {
            let winners = self.completed(set).and_then(|set| {
                let first = self.survivors(&set, 1, false)?;
                if first.has_more && !first.infinite { self.survivors(&set, MOST_TIES, false) } else { Ok(first) }
            });
            let winners = winners.map_err(Stage::Listing.failure())?;
            if winners.has_more {
                let many =
                    if winners.infinite { "infinitely many".to_owned() } else { format!("more than {MOST_TIES}") };
                let problem = format!(
                    "under some order, {many} forms tie for `{}`, so they cannot share its probability",
                    input.label()
                );
                let problem =
                    Diagnostic::new(problem).help("add constraints that decide among them, such as `Dep` and `Ident`");
                return Err(Diagnostic { location: input.location.clone(), ..problem }.into());
            }
            let each = share / winners.first.len() as f64;
            for candidate in winners.first {
                variants
                    .entry(candidate.form.clone())
                    .or_insert(Variant { candidate, profile: profile.clone(), probability: 0.0 })
                    .probability += each;
            }
        }
        let mut variants: Vec<Variant> = variants.into_values().collect();
        // Shares are fractions, and rounding must not reorder equal ones.
        variants.iter_mut().for_each(|variant| variant.probability = (variant.probability * 1e14).round() / 1e14);
        variants.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        Ok(variants)
    }
}
