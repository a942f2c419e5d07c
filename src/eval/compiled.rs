//! A constraint's automata in one engine's store, with what has been worked out about them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::analysis::Constraint;
use crate::automaton::{Automaton, Weight, Work};
use crate::budget::Stop;
use crate::earley::{self, Lightest, LinearSearch, Moves};
use crate::grammar::Grammar;
use crate::phonology::{Cap, Distance, Layout, Overflow};

/// What a constraint counts. It stays the same when its name or its place in the ranking changes.
#[derive(Debug, PartialEq)]
pub struct Meaning {
    pieces: Vec<Automaton>,
    counters: Vec<Distance>,
}

/// An automaton, and the moves that rules have been found to have in it.
pub struct Machine {
    pub automaton: Arc<Automaton>,
    moves: Moves,
}

impl Machine {
    pub fn new(automaton: Automaton) -> Self {
        Self { automaton: Arc::new(automaton), moves: Moves::default() }
    }

    pub fn footprint(&self) -> usize {
        self.moves.footprint()
    }

    /// Replaces a grammar with its lightest members, and returns their weight. If that is infinite, all stay.
    pub fn keep_lightest(
        &mut self,
        grammar: &mut Arc<Grammar>,
        search: &mut LinearSearch,
        work: &mut Work,
    ) -> Result<Weight, Stop> {
        if grammar.as_linear().is_some() && search.narrow(grammar, &self.automaton, &mut self.moves, work)? {
            return Ok(Weight::ZERO);
        }
        let lightest = match grammar.as_linear() {
            Some(linear) => search.intersect(linear, &self.automaton, &mut self.moves, work)?,
            None => earley::intersect(grammar, &self.automaton, work)?.survivors,
        };
        Ok(keep(grammar, lightest))
    }
}

/// Replaces a grammar with what a cycle left of it, if anything, and returns the weight of that.
pub fn keep(grammar: &mut Arc<Grammar>, lightest: Option<Lightest>) -> Weight {
    let Some(lightest) = lightest else { return Weight::INFINITE };
    *grammar = Arc::new(lightest.grammar);
    lightest.weight
}

pub struct Compiled {
    pub meaning: Arc<Meaning>,
    pieces: Vec<Machine>,
    /// The sum of the pieces and the counters, for each size of counter that has been needed.
    sums: FxHashMap<(Cap, Overflow), Machine>,
}

impl Compiled {
    /// `import` brings an automaton into the engine's store.
    pub fn new(constraint: &Constraint, import: impl FnMut(&Automaton) -> Automaton) -> Self {
        let pieces: Vec<Automaton> = constraint.pieces.iter().map(import).collect();
        Self {
            pieces: pieces.iter().cloned().map(Machine::new).collect(),
            meaning: Arc::new(Meaning { pieces, counters: constraint.counters().into_iter().cloned().collect() }),
            sums: FxHashMap::default(),
        }
    }

    pub fn footprint(&self) -> usize {
        self.pieces.iter().chain(self.sums.values()).map(Machine::footprint).sum()
    }

    pub fn sum(
        &mut self,
        cap: Cap,
        overflow: Overflow,
        layout: Option<&Layout>,
        work: &mut Work,
    ) -> Result<&mut Machine, Stop> {
        let Meaning { pieces, counters } = &*self.meaning;
        if counters.is_empty() && pieces.len() == 1 {
            return Ok(&mut self.pieces[0]);
        }
        Ok(match self.sums.entry((cap, overflow)) {
            std::collections::hash_map::Entry::Occupied(known) => known.into_mut(),
            std::collections::hash_map::Entry::Vacant(new) => {
                let mut automata = pieces.clone();
                for (counter, layout) in counters.iter().zip(layout.iter().cycle()) {
                    automata.push(counter.compile(cap, overflow, layout, work)?);
                }
                new.insert(Machine::new(Automaton::total(&automata, work)?))
            }
        })
    }

    /// The automaton of a cycle on `grammar`. Any counter in it is large enough for the lightest candidates.
    pub fn automaton(
        &mut self,
        grammar: &Arc<Grammar>,
        layout: Option<&Layout>,
        search: &mut LinearSearch,
        work: &mut Work,
    ) -> Result<Arc<Automaton>, Stop> {
        let cap = match self.meaning.counters.is_empty() {
            true => Cap::SMALLEST,
            false => self.count_distance(&mut Arc::clone(grammar), layout, search, work)?.1,
        };
        Ok(Arc::clone(&self.sum(cap, Overflow::Forbid, layout, work)?.automaton))
    }

    /// As [`Machine::keep_lightest`].
    pub fn keep_lightest(
        &mut self,
        grammar: &mut Arc<Grammar>,
        layout: Option<&Layout>,
        search: &mut LinearSearch,
        work: &mut Work,
    ) -> Result<Weight, Stop> {
        if !self.meaning.counters.is_empty() {
            return Ok(self.count_distance(grammar, layout, search, work)?.0);
        }
        // If some candidates satisfy every piece, the product of the pieces is never needed.
        if self.pieces.len() > 1 {
            let mut perfect = Arc::clone(grammar);
            let mut weights = self.pieces.iter_mut().map(|piece| piece.keep_lightest(&mut perfect, search, work));
            if weights.find(|weight| *weight != Ok(Weight::ZERO)).transpose()?.is_none() {
                *grammar = perfect;
                return Ok(Weight::ZERO);
            }
        }
        self.sum(Cap::SMALLEST, Overflow::Forbid, layout, work)?.keep_lightest(grammar, search, work)
    }

    /// Doubles the counters until the lower and the upper bound meet.
    fn count_distance(
        &mut self,
        grammar: &mut Arc<Grammar>,
        layout: Option<&Layout>,
        search: &mut LinearSearch,
        work: &mut Work,
    ) -> Result<(Weight, Cap), Stop> {
        let mut cap = Cap::SMALLEST;
        loop {
            let mut lightest = Arc::clone(grammar);
            let least = self.sum(cap, Overflow::ChargeCap, layout, work)?.keep_lightest(&mut lightest, search, work)?;
            // An overrun is charged the cap, so a lighter candidate had none.
            if least.0 < cap.0
                || least == Weight::INFINITE
                || least == self.sum(cap, Overflow::Forbid, layout, work)?.keep_lightest(&mut lightest, search, work)?
            {
                *grammar = lightest;
                return Ok((least, cap));
            }
            cap = cap.doubled();
        }
    }
}
