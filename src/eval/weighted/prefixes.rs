//! The forms of a right-linear grammar, most probable first (de la Higuera & Oncina 2013).
//!
//! No form is more probable than any of its beginnings, so a best-first search over beginnings meets whole forms in
//! order. Fewer than 1/p beginnings of one length are more probable than p, which bounds the search.

use std::collections::{BTreeMap, BinaryHeap};

use super::spelt::Chances;
use crate::automaton::{SetId, Work};
use crate::budget::Stop;
use crate::grammar::{Letter, LoopId, NonterminalId};
use crate::id::IdVec;

/// The derivations that spell one beginning and reach one nonterminal, or the end.
#[derive(Clone, Copy)]
struct Reach {
    to: Option<NonterminalId>,
    mass: f64,
    /// The chance of the best of them, and where its last terminal is in the trail.
    best: (f64, Option<usize>),
}

pub struct Prefixes<'a> {
    chances: &'a Chances<'a>,
    loops: IdVec<NonterminalId, LoopId>,
    /// Each terminal, with the one before it.
    trail: Vec<(SetId, Option<usize>)>,
    beginnings: Vec<Vec<Reach>>,
    /// A mass is never negative, so its bits are in its own order. Of equals, the earliest goes first.
    agenda: BinaryHeap<(u64, std::cmp::Reverse<usize>)>,
}

fn merge(reaches: &mut Vec<Reach>, new: Reach) {
    match reaches.iter_mut().find(|known| known.to == new.to) {
        Some(known) => {
            known.mass += new.mass;
            known.best = if new.best.0 > known.best.0 { new.best } else { known.best };
        }
        None => reaches.push(new),
    }
}

impl<'a> Prefixes<'a> {
    pub fn new(chances: &'a Chances<'a>) -> Self {
        let mut prefixes = Self {
            chances,
            loops: chances.grammar.loops(),
            trail: Vec::new(),
            beginnings: Vec::new(),
            agenda: BinaryHeap::new(),
        };
        prefixes.queue(vec![Reach { to: Some(NonterminalId::START), mass: 1.0, best: (1.0, None) }]);
        prefixes
    }

    fn queue(&mut self, reaches: Vec<Reach>) {
        let mass: f64 = reaches.iter().map(|reach| reach.mass).sum();
        // Rounded, so that forms which tie keep the order of their letters.
        self.agenda.push(((mass.to_bits() + (1 << 11)) >> 12, std::cmp::Reverse(self.beginnings.len())));
        self.beginnings.push(reaches);
    }

    /// No form that is still to come is more probable than this. `None` if there is none.
    pub fn ceiling(&self) -> Option<f64> {
        self.agenda
            .peek()
            .map(|&(_, std::cmp::Reverse(index))| self.beginnings[index].iter().map(|reach| reach.mass).sum())
    }

    /// The next form's probability, and the terminals of its best derivation.
    pub fn next(&mut self, work: &mut Work) -> Result<Option<(Vec<SetId>, f64)>, Stop> {
        while let Some((_, std::cmp::Reverse(index))) = self.agenda.pop() {
            let reaches = std::mem::take(&mut self.beginnings[index]);
            if let [Reach { to: None, mass, best }] = reaches[..] {
                let steps = std::iter::successors(best.1, |&step| self.trail[step].1);
                let mut terminals: Vec<SetId> = steps.map(|step| self.trail[step].0).collect();
                terminals.reverse();
                return Ok(Some((terminals, mass.min(1.0))));
            }
            self.extend(reaches, work)?;
        }
        Ok(None)
    }

    fn extend(&mut self, mut open: Vec<Reach>, work: &mut Work) -> Result<(), Stop> {
        let Chances { grammar, spelt, each } = self.chances;
        let (mut longer, mut whole) = (BTreeMap::<Letter, Vec<Reach>>::new(), Vec::new());
        // A silent column uses up some input, so it leads to a lower loop, which must wait for all that leads to it.
        while let Some(place) = (0..open.len()).max_by_key(|&place| open[place].to.map(|to| self.loops[to])) {
            let Reach { to: Some(head), mass, best } = open.swap_remove(place) else { continue };
            for rule in grammar.rule_ids_of(head) {
                work.budget.spend(2 * spelt[rule].len())?;
                for own in spelt[rule].iter() {
                    let last = own.readings.first().map_or(best.1, |reading| {
                        self.trail.push((reading.1, best.1));
                        Some(self.trail.len() - 1)
                    });
                    let to = grammar.rules()[rule].children.first().copied();
                    let reach = Reach { to, mass: mass * each[rule] * own.count, best: (best.0 * each[rule], last) };
                    match own.readings.first() {
                        None => merge(&mut whole, reach),
                        Some((None, _)) => merge(&mut open, reach),
                        Some(&(Some(letter), _)) => merge(longer.entry(letter).or_default(), reach),
                    }
                }
            }
        }
        [whole]
            .into_iter()
            .chain(longer.into_values())
            .filter(|reaches| !reaches.is_empty())
            .for_each(|reaches| self.queue(reaches));
        Ok(())
    }
}
