//! The most probable forms under MaxEnt. In general finding them is NP-hard, so only those that are proved are listed.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::likely::Likely;
use super::maxent::{Distribution, ROUNDING, with_spelling};
use super::prefixes::Prefixes;
use super::spelt::Chances;
use crate::automaton::SetId;
use crate::budget::Stop;
use crate::eval::{Candidate, Engine};
use crate::grammar::{Letter, Wording};

/// For each form wanted, how many are summed before the search settles for those that it has proved.
const FORMS_PER_WANTED: usize = 3;
/// The search has this share of a derivation's budget.
const BUDGET_SHARE: u64 = 4;

#[derive(Default)]
pub struct Likeliest {
    /// In falling order.
    pub forms: Vec<(Candidate, f64)>,
    /// No form after the first is more probable than this.
    pub runner_up: f64,
    pub has_more: bool,
}

/// Forms in falling order, and the most that any other could have. `None` if there is no other.
struct Met {
    forms: Vec<(Candidate, f64)>,
    unmet: Option<f64>,
}

impl Met {
    fn proved(&self) -> usize {
        self.forms.partition_point(|form| self.unmet.is_none_or(|unmet| form.1 * (1.0 + ROUNDING) >= unmet))
    }
}

impl Engine {
    /// Up to `wanted` forms.
    pub(in crate::eval) fn likeliest(&mut self, all: &Distribution, wanted: usize) -> Result<Likeliest, Stop> {
        let (analysis, grammar) = (Arc::clone(&self.analysis), &*all.set.members.grammar);
        let forest = self.forest(grammar)?;
        let sums = forest.sums(&[1.0 / all.weights.per_unit]).expect("it has been summed once");
        let mut met = Met { forms: Vec::new(), unmet: Some(1.0) };
        let searched = with_spelling(&analysis.candidates, |spelling| {
            let chances =
                Chances::new(grammar, &sums, all.weights.per_unit, spelling, &mut self.tally, &mut self.work)?;
            self.work.budget.refill_to(self.work.budget.steps() / BUDGET_SHARE);
            match grammar.as_linear().is_some_and(|linear| !linear.has_pairs()) {
                true => self.by_prefixes(all, &chances, wanted, &mut met),
                false => self.by_derivations(all, &chances, spelling, wanted, &mut met),
            }
        });
        self.work.budget.refill();
        searched.or_else(|stop| if stop == Stop::OutOfBudget { Ok(()) } else { Err(stop) })?;
        let (count, Met { mut forms, unmet }) = (met.proved().min(wanted), met);
        let runner_up = forms.get(1).map_or(0.0, |form| form.1).max(unmet.unwrap_or(0.0));
        let has_more = count < forms.len() || unmet.is_some();
        forms.truncate(count);
        Ok(Likeliest { forms, runner_up, has_more })
    }

    fn by_prefixes(&mut self, all: &Distribution, chances: &Chances, wanted: usize, met: &mut Met) -> Result<(), Stop> {
        let mut prefixes = Prefixes::new(chances);
        // A second form shows whether the first stands alone.
        while met.forms.len() < wanted.max(2)
            && let Some((terminals, probability)) = prefixes.next(&mut self.work)?
        {
            met.forms.push((self.candidate_of(&terminals, all.set.built), probability));
            met.unmet = prefixes.ceiling().map(|ceiling| ceiling.min(probability));
        }
        Ok(())
    }

    /// A copy is not derived from left to right. So forms are met in the order of their best derivations, and each is
    /// summed, until one outweighs all the mass that is left.
    fn by_derivations(
        &mut self,
        all: &Distribution,
        chances: &Chances,
        spelling: &dyn Wording,
        wanted: usize,
        met: &mut Met,
    ) -> Result<(), Stop> {
        let columns = chances.grammar.columns(&mut self.work.sets);
        let (mut likely, readings, mut seen) =
            (Likely::new(chances), spelling.letters(&mut self.work.sets, columns), FxHashSet::default());
        let is_enough = |met: &Met| {
            met.proved() >= wanted || met.proved() > 0 && met.forms.len() >= wanted.saturating_mul(FORMS_PER_WANTED)
        };
        while let Some(unmet) = met.unmet {
            let Some(string) = likely.next(&mut self.work)? else {
                met.unmet = None;
                break;
            };
            let letters: Vec<Letter> = string.iter().filter_map(|reading| reading.0).collect();
            if !seen.insert(spelling.outline(&letters)) {
                continue;
            }
            if is_enough(met) && met.forms[0].1 > unmet * (1.0 + ROUNDING) {
                break;
            }
            let form = spelling.automaton(&readings, &letters, &mut self.work)?;
            let probability = self.mass(all, form)?;
            let terminals: Vec<SetId> = string.iter().map(|reading| reading.1).collect();
            let place = met.forms.partition_point(|form| form.1 * (1.0 + ROUNDING) >= probability);
            met.forms.insert(place, (self.candidate_of(&terminals, all.set.built), probability));
            // A difference of sums is no finer than their rounding.
            met.unmet = Some((unmet - probability).max(1e3 * f64::EPSILON));
        }
        Ok(())
    }
}
