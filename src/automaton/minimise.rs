//! Moore's partition refinement, with a label and its weight taken together as one letter.
//!
//! Weights stay on the arcs that incur them, where a reader expects them. A deterministic automaton comes out minimal
//! for that placing of weights; any other comes out no larger and with the same weight for every string.

use super::{Automaton, State, StateId, Transition, Weight, Work, unite_parallel};
use crate::budget::Stop;
use crate::id::{Id, IdVec, Interner};

impl Automaton {
    pub fn minimised(&self, work: &mut Work) -> Result<Self, Stop> {
        let live = self.live_states();
        let mut class = IdVec::<StateId, _>::filled(StateId::START, self.states.len());
        let mut classes = 1;
        loop {
            let mut signatures = Interner::<StateId, _>::default();
            let mut refined = IdVec::default();
            for (id, state) in self.states.entries() {
                work.budget.spend(1 + state.arcs.len())?;
                let arcs = state.arcs.iter().filter(|arc| live[arc.to]);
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

    /// The states from which some string can end.
    fn live_states(&self) -> IdVec<StateId, bool> {
        let mut sources = IdVec::<StateId, _>::filled(Vec::new(), self.states.len());
        for (from, state) in self.states.entries() {
            state.arcs.iter().for_each(|arc| sources[arc.to].push(from));
        }
        let mut live: IdVec<StateId, _> =
            self.states.iter().map(|state| state.final_weight != Weight::INFINITE).collect();
        let mut pending: Vec<_> = (0..live.len()).map(StateId::new).filter(|&state| live[state]).collect();
        while let Some(state) = pending.pop() {
            pending.extend(sources[state].iter().filter(|&&from| !std::mem::replace(&mut live[from], true)));
        }
        live
    }
}
