//! The light strings of an automaton, as an automaton with no weights.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Automaton, State, StateId, Transition, Weight, Work};
use crate::budget::Stop;
use crate::id::IdVec;

/// An automaton, with the least that each state has still to pay.
pub struct Distances<'a> {
    automaton: &'a Automaton,
    to_pay: IdVec<StateId, Weight>,
}

impl Automaton {
    pub fn distances(&self) -> Distances<'_> {
        Distances { automaton: self, to_pay: self.to_end(|weight| weight, |weight| weight) }
    }

    /// Dijkstra's algorithm, from the end. The functions price an arc and a final weight, given their own weights.
    pub(super) fn to_end(&self, step: fn(Weight) -> Weight, end: fn(Weight) -> Weight) -> IdVec<StateId, Weight> {
        let mut sources = IdVec::<StateId, _>::filled(Vec::new(), self.states.len());
        for (from, state) in self.states.entries() {
            state.arcs.iter().for_each(|arc| sources[arc.to].push((from, step(arc.weight))));
        }
        let price = |state: &State| {
            if state.final_weight == Weight::INFINITE { Weight::INFINITE } else { end(state.final_weight) }
        };
        let mut least: IdVec<StateId, _> = self.states.iter().map(price).collect();
        let ends = least.entries().filter(|&(_, &weight)| weight != Weight::INFINITE);
        let mut agenda: BinaryHeap<_> = ends.map(|(state, &weight)| Reverse((weight, state))).collect();
        while let Some(Reverse((weight, state))) = agenda.pop() {
            for (from, step) in std::mem::take(&mut sources[state]) {
                if weight + step < least[from] {
                    least[from] = weight + step;
                    agenda.push(Reverse((least[from], from)));
                }
            }
        }
        least
    }

    /// Accepts the same strings, and charges each of them `weight`.
    pub fn charging(&self, weight: Weight, work: &mut Work) -> Self {
        let free = |state: &State| State {
            arcs: state.arcs.iter().map(|arc| Transition { weight: Weight::ZERO, ..*arc }).collect(),
            final_weight: if state.final_weight == Weight::INFINITE { Weight::INFINITE } else { weight },
        };
        Self::new(&mut work.sets, self.states.iter().map(free).collect())
    }
}

impl Distances<'_> {
    /// The weight of the lightest string.
    pub fn least(&self) -> Weight {
        self.to_pay[StateId::START]
    }

    /// Accepts, at no cost, the strings that weigh at most `bound`, which is finite. A state counts what it has paid.
    pub fn at_most(&self, bound: Weight, work: &mut Work) -> Result<Automaton, Stop> {
        let counting = Automaton::explore(work, (StateId::START, Weight::ZERO), |_, &(state, paid)| {
            let arcs = self.automaton.arcs(state).iter().filter(|arc| paid + arc.weight + self.to_pay[arc.to] <= bound);
            let ends = paid + self.automaton.final_weight(state) <= bound;
            Ok(State {
                arcs: arcs
                    .map(|arc| Transition { label: arc.label, to: (arc.to, paid + arc.weight), weight: Weight::ZERO })
                    .collect(),
                final_weight: if ends { Weight::ZERO } else { Weight::INFINITE },
            })
        })?;
        counting.minimised(work)
    }
}
