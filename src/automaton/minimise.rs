//! Moore's partition refinement, with a label and its weight taken together as one letter.
//!
//! Weights stay on the arcs that incur them, where a reader expects them. A deterministic automaton comes out minimal
//! for that placing of weights; any other comes out no larger and with the same weight for every string.

use super::{Automaton, State, StateId, Transition, Weight, Work, unite_parallel};
use crate::budget::Stop;
use crate::id::{IdVec, Interner};

impl Automaton {
    pub fn minimised(&self, work: &mut Work) -> Result<Self, Stop> {
        // States that differ in how soon they can end are apart from the start, which saves a round for each column.
        let shortest = self.to_end(|_| Weight::ONE, |_| Weight::ZERO);
        let mut lengths = Interner::<StateId, _>::default();
        let mut class: IdVec<StateId, _> = shortest.iter().map(|&length| lengths.intern(length)).collect();
        let mut classes = lengths.len();
        loop {
            let mut signatures = Interner::<StateId, _>::default();
            let mut refined = IdVec::default();
            for (id, state) in self.states.entries() {
                work.budget.spend(1 + state.arcs.len())?;
                let arcs = state.arcs.iter().filter(|arc| shortest[arc.to] != Weight::INFINITE);
                let mut arcs = arcs.map(|arc| Transition { to: class[arc.to], ..*arc }).collect();
                unite_parallel(&mut work.sets, &mut arcs);
                refined.push(signatures.intern((class[id], state.final_weight, arcs)));
            }
            if signatures.len() == classes {
                // Classes are numbered by their first member, so a stable round leaves the numbers alone.
                let merged = signatures.into_keys();
                return Self::explore(work, StateId::START, |_, &state| {
                    let (_, final_weight, arcs) = merged[state].clone();
                    Ok(State { arcs, final_weight })
                });
            }
            (class, classes) = (refined, signatures.len());
        }
    }
}
