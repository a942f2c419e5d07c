//! Gen for a tier analysis: every score that equals the input once inserted time is cut out.
//!
//! As in the paper, the input lies under the reduplicant and under the base separately. Only the copy ties the two.

use super::generate::{Draft, Stem};
use super::layout::{BEGIN, GO_ON, OUT, Zone};
use super::{Generator, Layout, Level, Score, Side};
use crate::automaton::{Automaton, SetId, Sets, State, StateId, Transition, Value, Weight, Work};
use crate::budget::Stop;
use crate::grammar::{Grammar, Linear, NonterminalId};
use crate::id::{Id, Interner};

/// How far a candidate has got through the input's columns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    /// This many are over for good.
    Between(usize),
    /// This one has begun, and may go on.
    Within(usize),
    /// This one was interrupted by inserted time, and must go on.
    Interrupted(usize),
}

impl Generator {
    /// `None` if there is no candidate.
    pub fn for_score(
        &self,
        layout: &Layout,
        input: &Score,
        side: Option<Side>,
        work: &mut Work,
    ) -> Result<Option<Grammar>, Stop> {
        let input = input_automaton(layout, input, work)?;
        let mut draft = Draft::default();
        match side {
            None => self.plain(&input, &mut draft, &mut work.sets),
            Some(side) => self.reduplicated(layout, &input, side, &mut draft, work)?,
        }
        Ok(draft.finish(self).pruned().map(|pruned| pruned.grammar))
    }

    fn plain(&self, input: &Automaton, draft: &mut Draft, sets: &mut Sets) {
        for (id, state) in input.states().entries() {
            let head = draft.nonterminal(Stem::S, id.index());
            for arc in &state.arcs {
                let columns = sets.intersect(arc.label, self.zone(Zone::Before));
                draft.add(head, Linear::Step, &[columns], Some(NonterminalId::new(arc.to.index())));
            }
            if state.final_weight == Weight::ZERO {
                draft.add(head, Linear::End, &[], None);
            }
        }
    }

    fn reduplicated(
        &self,
        layout: &Layout,
        input: &Automaton,
        side: Side,
        draft: &mut Draft,
        work: &mut Work,
    ) -> Result<(), Stop> {
        let blank = underlying(layout, &mut work.sets, true, |_| OUT);
        let [before, after] = [(Stem::S, Zone::Before), (Stem::T, Zone::After)].map(|(stem, zone)| {
            let head = draft.nonterminal(stem, 0);
            draft.add(head, Linear::Step, &[work.sets.intersect(blank, self.zone(zone))], Some(head));
            head
        });
        draft.add(after, Linear::End, &[], None);
        let first = draft.next();
        draft.add(before, Linear::Open, &[], Some(first));

        let mut pairs = Interner::<NonterminalId, [StateId; 2]>::default();
        pairs.intern([StateId::START; 2]);
        for place in 0.. {
            let Some(&[left, right]) = pairs.get(NonterminalId::new(place)) else { break };
            let head = draft.nonterminal(Stem::R, place);
            for (a, b) in input.arcs(left).iter().flat_map(|a| input.arcs(right).iter().map(move |b| (a, b))) {
                work.budget.spend(4)?;
                let [x, y] = side.zones().map(|zone| self.zone(zone));
                let pair = [work.sets.intersect(a.label, x), work.sets.intersect(b.label, y)];
                let child = NonterminalId::new(first.index() + pairs.intern([a.to, b.to]).index());
                draft.add_pair(&mut work.sets, head, side, pair, child);
            }
            if input.final_weight(left) + input.final_weight(right) == Weight::ZERO {
                draft.add(head, Linear::Close, &[], Some(after));
            }
        }
        Ok(())
    }
}

/// The columns with these values on the underlying tiers.
fn underlying(layout: &Layout, sets: &mut Sets, inserted: bool, value: impl Fn(&super::TierName) -> Value) -> SetId {
    if inserted && !layout.options.insert {
        return SetId::EMPTY;
    }
    let tiers = layout.spans.iter().rev().filter(|(name, _)| name.level == Some(Level::Underlying));
    let columns = tiers.fold(SetId::ALL, |set, (name, variable)| sets.with(set, *variable, value(name)));
    sets.with(columns, layout.timing(Level::Underlying), inserted.into())
}

/// Accepts the input with its time subdivided and interrupted in any way.
fn input_automaton(layout: &Layout, input: &Score, work: &mut Work) -> Result<Automaton, Stop> {
    Automaton::explore(work, Progress::Between(0), |work, &progress| {
        // What a tier in the input's column `index` gets, where it starts there and where it does not.
        let mut arc = |index: usize, inserted, at_start, to| {
            let value = |name: &_| match input.row(name).and_then(|row| row.span_at(index)) {
                Some(span) if span.start == index => at_start,
                Some(_) => GO_ON,
                None => OUT,
            };
            Transition { label: underlying(layout, &mut work.sets, inserted, value), to, weight: Weight::ZERO }
        };
        let mut arcs = Vec::new();
        if let Progress::Within(index) | Progress::Interrupted(index) = progress {
            arcs.push(arc(index, false, GO_ON, Progress::Within(index)));
            arcs.push(arc(index, true, GO_ON, Progress::Interrupted(index)));
        }
        let next = match progress {
            Progress::Between(next) => Some(next),
            Progress::Within(index) => Some(index + 1),
            Progress::Interrupted(_) => None,
        };
        if let Some(next) = next {
            arcs.push(arc(next, true, OUT, Progress::Between(next)));
            arcs.extend((next < input.width).then(|| arc(next, false, BEGIN, Progress::Within(next))));
        }
        Ok(State { arcs, final_weight: if next == Some(input.width) { Weight::ZERO } else { Weight::INFINITE } })
    })
}
