//! A summed grammar as chances: each rule, read as each of its letters, with its probability given its head.

use std::sync::Arc;

use smallvec::SmallVec;

use super::forest::Sums;
use super::maxent::Tally;
use crate::automaton::Work;
use crate::budget::Stop;
use crate::grammar::{Grammar, Reading, RuleId, Spelling, Terminals};
use crate::id::IdVec;

/// One way to read a rule's terminals.
pub struct Spelt {
    pub readings: SmallVec<[Reading; 2]>,
    /// How many rules of plain columns are read so.
    pub count: f64,
}

pub struct Chances<'a> {
    pub grammar: &'a Grammar,
    /// Most numerous first.
    pub spelt: IdVec<RuleId, Arc<[Spelt]>>,
    /// Of one of the rules of plain columns that a rule stands for.
    pub each: IdVec<RuleId, f64>,
}

impl<'a> Chances<'a> {
    pub fn new(
        grammar: &'a Grammar,
        sums: &Sums,
        per_unit: f64,
        spelling: &dyn Spelling,
        tally: &mut Tally,
        work: &mut Work,
    ) -> Result<Self, Stop> {
        let spelt =
            grammar.rules().ids().map(|rule| spell(grammar, rule, spelling, tally, work)).collect::<Result<_, _>>()?;
        let each = grammar.rules().iter().map(|rule| {
            let below: f64 = rule.children.iter().map(|&child| sums.log_of(child)).sum();
            (below - rule.weight.0 as f64 / per_unit - sums.log_of(rule.head)).exp()
        });
        Ok(Self { grammar, spelt, each: each.collect() })
    }
}

fn spell(
    grammar: &Grammar,
    rule: RuleId,
    spelling: &dyn Spelling,
    tally: &mut Tally,
    work: &mut Work,
) -> Result<Arc<[Spelt]>, Stop> {
    let rule = &grammar.rules()[rule];
    let key = (Terminals::from_slice(&rule.terminals), grammar.shape(rule).tie);
    if let Some(known) = tally.spelt.get(&key) {
        return Ok(Arc::clone(known));
    }
    let mut all: Vec<SmallVec<[Reading; 2]>> =
        grammar.tied_readings(rule, spelling, work)?.into_iter().map(Into::into).collect();
    if key.1.is_none() {
        all.push(SmallVec::new());
        for &terminal in &rule.terminals {
            let letters = spelling.letters(&mut work.sets, terminal);
            work.budget.spend(all.len() * letters.len())?;
            all = all
                .iter()
                .flat_map(|start| letters.iter().map(|&last| start.iter().copied().chain([last]).collect()))
                .collect();
        }
    }
    let spelt = |readings: SmallVec<[Reading; 2]>| {
        let terminals: Terminals = readings.iter().map(|reading| reading.1).collect();
        Spelt { count: tally.count(&terminals, key.1, &mut work.sets), readings }
    };
    let mut spelt: Vec<Spelt> = all.into_iter().map(spelt).collect();
    spelt.sort_by(|a, b| b.count.total_cmp(&a.count));
    Ok(Arc::clone(tally.spelt.entry(key).or_insert(spelt.into())))
}
