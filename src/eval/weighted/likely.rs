//! The derivations of a summed grammar, most probable first, each with its terminals narrowed to letters.
//!
//! This is A* over partial derivations, with the exact cost of the best way to finish. Taking a choice queues only the
//! next best choice beside it, so each derivation costs a few steps for each of its rules.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::forest::Sums;
use super::maxent::Tally;
use crate::automaton::{Weight, Work};
use crate::budget::Stop;
use crate::grammar::{Grammar, NonterminalId, Reading, RuleId, Slot, Spelling, Terminals, Tie};
use crate::id::IdVec;

/// One way to read a rule's terminals.
struct Spelt {
    readings: SmallVec<[Reading; 2]>,
    log_count: f64,
}

/// The readings of rules, most numerous first. Words share them.
#[derive(Default)]
pub struct Spellings(FxHashMap<(Terminals, Option<Tie>), Rc<[Spelt]>>);

#[derive(Clone, Copy)]
struct Choice {
    /// Of this choice and the best way to finish its children.
    cost: Weight,
    rule: RuleId,
    spelt: usize,
}

/// A derivation so far, in preorder. It is about to take a choice for the last of `open`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Partial {
    cost: Reverse<Weight>,
    /// Of equals, the newest goes first, so that one is soon finished.
    serial: usize,
    taken: Option<usize>,
    open: SmallVec<[NonterminalId; 2]>,
    choice: usize,
}

pub struct Likely<'a> {
    grammar: &'a Grammar,
    spelt: IdVec<RuleId, Rc<[Spelt]>>,
    /// Minus the logarithm of the chance of one of the rules that a rule stands for.
    surprise: IdVec<RuleId, f64>,
    best: IdVec<NonterminalId, Weight>,
    choices: FxHashMap<NonterminalId, Vec<Choice>>,
    /// Each choice taken, with the one before it.
    taken: Vec<(Choice, Option<usize>)>,
    agenda: BinaryHeap<Partial>,
}

fn cost(surprise: f64) -> Weight {
    Weight((surprise.max(0.0) * 1e6) as u64) + Weight::ONE
}

impl<'a> Likely<'a> {
    pub fn new(grammar: &'a Grammar, sums: &Sums, per_unit: f64, spelling: &dyn Spelling, tally: &mut Tally, work: &mut Work) -> Result<Self, Stop> {
        let mut spellings = Spellings::default();
        let spelt: IdVec<RuleId, _> = grammar.rules().ids().map(|rule| spellings.of(grammar, rule, spelling, tally, work)).collect::<Result<_, _>>()?;
        let surprise = grammar.rules().iter().map(|rule| {
            rule.weight.0 as f64 / per_unit + sums.log_of(rule.head) - rule.children.iter().map(|&child| sums.log_of(child)).sum::<f64>()
        });
        let surprise: IdVec<RuleId, f64> = surprise.collect();
        let best = grammar.least_weights(|rule| cost(surprise[rule] - spelt[rule][0].log_count));
        let open = SmallVec::from_slice(&[NonterminalId::START]);
        let agenda = BinaryHeap::from([Partial { cost: Reverse(best[NonterminalId::START]), serial: 0, taken: None, open, choice: 0 }]);
        Ok(Self { grammar, spelt, surprise, best, choices: FxHashMap::default(), taken: Vec::new(), agenda })
    }

    /// The readings of the next derivation, in the order of its string.
    pub fn next(&mut self, work: &mut Work) -> Result<Option<Vec<Reading>>, Stop> {
        while let Some(Partial { cost: Reverse(total), taken, mut open, choice, .. }) = self.agenda.pop() {
            work.budget.spend(6)?;
            let Some(&head) = open.last() else { return Ok(Some(self.string(taken))) };
            let (own, sibling) = {
                let choices = self.choices_of(head);
                (choices[choice], choices.get(choice + 1).copied())
            };
            let serial = 2 * self.taken.len();
            if let Some(sibling) = sibling {
                let cost = Reverse(Weight(total.0 - own.cost.0) + sibling.cost);
                self.agenda.push(Partial { cost, serial, taken, open: open.clone(), choice: choice + 1 });
            }
            open.pop();
            open.extend(self.grammar.rules()[own.rule].children.iter().rev().copied());
            self.taken.push((own, taken));
            self.agenda.push(Partial { cost: Reverse(total), serial: serial + 1, taken: Some(self.taken.len() - 1), open, choice: 0 });
        }
        Ok(None)
    }

    fn choices_of(&mut self, head: NonterminalId) -> &[Choice] {
        self.choices.entry(head).or_insert_with(|| {
            let mut choices = Vec::new();
            for rule in self.grammar.rule_ids_of(head) {
                let below: Weight = self.grammar.rules()[rule].children.iter().map(|&child| self.best[child]).sum();
                let each = self.spelt[rule].iter().enumerate();
                choices.extend(each.map(|(spelt, own)| Choice { cost: cost(self.surprise[rule] - own.log_count) + below, rule, spelt }));
            }
            choices.sort_by_key(|choice| choice.cost);
            choices
        })
    }

    /// Read backwards, a preorder has each rule's children ready on a stack, first child on top.
    fn string(&self, last: Option<usize>) -> Vec<Reading> {
        let mut finished: Vec<Vec<Vec<Reading>>> = Vec::new();
        for index in std::iter::successors(last, |&index| self.taken[index].1) {
            let Choice { rule, spelt, .. } = self.taken[index].0;
            let (readings, rule) = (&self.spelt[rule][spelt].readings, &self.grammar.rules()[rule]);
            let mut children: Vec<_> = rule.children.iter().filter_map(|_| finished.pop()).collect();
            let mut component = |slots: &Vec<Slot>| {
                let mut string = Vec::new();
                for slot in slots {
                    match *slot {
                        Slot::Terminal(index) => string.push(readings[index]),
                        Slot::Child { child, component } => string.append(&mut children[child][component]),
                    }
                }
                string
            };
            finished.push(self.grammar.shape(rule).components.iter().map(&mut component).collect());
        }
        finished.concat().concat()
    }
}

impl Spellings {
    fn of(&mut self, grammar: &Grammar, rule: RuleId, spelling: &dyn Spelling, tally: &mut Tally, work: &mut Work) -> Result<Rc<[Spelt]>, Stop> {
        let rule = &grammar.rules()[rule];
        let key = (Terminals::from_slice(&rule.terminals), grammar.shape(rule).tie);
        if let Some(known) = self.0.get(&key) {
            return Ok(Rc::clone(known));
        }
        let mut all: Vec<SmallVec<[Reading; 2]>> = grammar.tied_readings(rule, spelling, work)?.into_iter().map(Into::into).collect();
        if key.1.is_none() {
            all.push(SmallVec::new());
            for &terminal in &rule.terminals {
                let letters = spelling.letters(&mut work.sets, terminal);
                work.budget.spend(all.len() * letters.len())?;
                all = all.iter().flat_map(|start| letters.iter().map(|&last| start.iter().copied().chain([last]).collect())).collect();
            }
        }
        let spelt = |readings: SmallVec<[Reading; 2]>| {
            let terminals: Terminals = readings.iter().map(|reading| reading.1).collect();
            Spelt { log_count: tally.count(&terminals, key.1, &mut work.sets).ln(), readings }
        };
        let mut spelt: Vec<Spelt> = all.into_iter().map(spelt).collect();
        spelt.sort_by(|a, b| b.log_count.total_cmp(&a.log_count));
        Ok(Rc::clone(self.0.entry(key).or_insert(spelt.into())))
    }
}
