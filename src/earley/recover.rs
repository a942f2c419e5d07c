//! Grammar recovery: from the success items back through their histories, to one rule per component.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::chart::{Chart, History, ItemId, Span, Success};
use crate::automaton::{Automaton, SetId, Weight, Work};
use crate::budget::Stop;
use crate::grammar::{Grammar, RuleId, Slot};
use crate::id::{Id, IdVec, Interner, id_type};

id_type! {
    /// A recovered rule for one component.
    HalfId
}

/// Which paths recovery follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Paths {
    /// The paper's: the histories of the success items that have this weight.
    Lightest(Weight),
    /// Those as well that the chart rejected or replaced.
    All,
}

/// What fills one slot of a recovered rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// The rule's terminal, narrowed to the arc that was scanned.
    Terminal(SetId),
    Child(Span),
}

/// A rule such as `A_0(1,1) -> 0 A_0(1,1)`: half of a rule of arity two.
#[derive(Clone, Debug)]
pub struct Half {
    /// The completed item that it was read from. That gives its rule, component and span.
    pub item: ItemId,
    pub parts: SmallVec<[Part; 2]>,
    /// The weight of the arcs that it scans.
    pub weight: Weight,
}

#[derive(Clone, Debug, Default)]
pub struct Recovery {
    /// In the order in which they were recovered.
    pub halves: IdVec<HalfId, Half>,
    /// The spans of the success items, each with its final weight.
    pub(super) roots: Vec<(Span, Weight)>,
    by_component: FxHashMap<(RuleId, usize, Span), std::ops::Range<usize>>,
}

impl Recovery {
    pub(super) fn halves_of(&self, rule: RuleId, component: usize, span: Span) -> impl Iterator<Item = HalfId> + Clone {
        self.by_component.get(&(rule, component, span)).cloned().unwrap_or_default().map(HalfId::new)
    }
}

/// The end of a right-hand side, and the item that covers the rest.
#[derive(PartialEq, Eq, Hash)]
struct Suffix {
    before: ItemId,
    reversed: SmallVec<[Part; 2]>,
    weight: Weight,
}

id_type! {
    QueueId
}

pub(super) fn recover(
    chart: &Chart,
    grammar: &Grammar,
    automaton: &Automaton,
    paths: Paths,
    work: &mut Work,
) -> Result<Recovery, Stop> {
    let mut recovery = Recovery::default();
    // Interning queues an item only the first time.
    let mut queue = Interner::<QueueId, ItemId>::default();
    let is_followed = |success: &&Success| paths == Paths::All || paths == Paths::Lightest(success.weight);
    for success in chart.successes.iter().filter(is_followed) {
        let span = chart.items[success.item].span;
        queue.intern(success.item);
        recovery.roots.push((span, automaton.final_weight(span.to)));
    }
    recovery.roots.sort_unstable();
    recovery.roots.dedup();

    for next in (0..).map(QueueId::new) {
        let Some(&id) = queue.get(next) else { break };
        let item = &chart.items[id];
        let terminals = &grammar.rules()[item.rule].terminals;
        let mut suffixes = IndexSet::<_, FxBuildHasher>::from_iter([Suffix {
            before: id,
            reversed: SmallVec::new(),
            weight: Weight::ZERO,
        }]);
        for slot in item.slots(grammar).iter().rev() {
            // The paper's `extend`, for all right-hand sides at once.
            for suffix in std::mem::take(&mut suffixes) {
                let current = &chart.items[suffix.before];
                for path in chart.paths(suffix.before).map(|path| &chart.inferences[path]) {
                    if paths != Paths::All && path.weight != current.weight {
                        continue;
                    }
                    work.budget.spend(1 + suffix.reversed.len() / 4)?;
                    let (before, part, weight) = match (path.history, *slot) {
                        (History::Scan { from, arc }, Slot::Terminal(index)) => {
                            let arc = automaton.arcs(chart.items[from].span.to)[arc as usize];
                            (from, Part::Terminal(work.sets.intersect(terminals[index], arc.label)), arc.weight)
                        }
                        (History::Complete { completed, waiting }, _) => {
                            queue.intern(completed);
                            (waiting, Part::Child(chart.items[completed].span), Weight::ZERO)
                        }
                        _ => unreachable!("a dot passes a terminal by a scan, and a nonterminal by a completion"),
                    };
                    let reversed = suffix.reversed.iter().copied().chain([part]).collect();
                    suffixes.insert(Suffix { before, reversed, weight: suffix.weight + weight });
                }
            }
        }
        let first = recovery.halves.len();
        work.budget.spend(2 * suffixes.len())?;
        for Suffix { reversed, weight, .. } in suffixes.into_iter().rev() {
            recovery.halves.push(Half { item: id, parts: reversed.into_iter().rev().collect(), weight });
        }
        recovery.by_component.insert((item.rule, item.component as usize, item.span), first..recovery.halves.len());
    }
    Ok(recovery)
}
