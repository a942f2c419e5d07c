//! The constraints that decide nothing: without one, every input has the winners that it has with it.

use std::sync::Arc;

use super::{Reporter, Superseded, Update};
use crate::analysis::{ConstraintId, Ranking};
use crate::budget::Budget;
use crate::eval::{Engine, Outcome, Wanted};
use crate::id::Id;
use crate::workbench::subject::Subject;

/// It takes an evaluation for each constraint and input, which is too much for a long list.
const MOST_INPUTS: usize = 2_000;
/// A constraint whose absence costs more than this is left unmarked.
const STEPS: u64 = 2_000_000;
const WANTED: Wanted = Wanted { winners: 8, by_parse: true };

/// How far the search has got.
#[derive(Default)]
pub struct Moot {
    constraint: usize,
    input: usize,
}

/// False where a list is too long to tell.
fn is_same(with: &Outcome, without: &Outcome) -> bool {
    let texts =
        |outcome: &Outcome| outcome.winners.first.iter().map(|winner| winner.text().to_owned()).collect::<Vec<_>>();
    let shares = |outcome: &Outcome| outcome.variation.as_ref().map(|variation| variation.probabilities.clone());
    !without.winners.has_more && texts(with) == texts(without) && shares(with) == shares(without)
}

impl Moot {
    pub fn run(
        &mut self,
        Subject { analysis, inputs, .. }: &Subject,
        budget: &Budget,
        reporter: &mut Reporter,
    ) -> Result<(), Superseded> {
        if inputs.count() > MOST_INPUTS || self.constraint == analysis.constraints.len() {
            return Ok(());
        }
        let (mut engine, all) = (Engine::new(Arc::clone(analysis), budget.at_most(STEPS)), analysis.ranking());
        while let Some(constraint) = analysis.constraints.get(self.constraint) {
            let others: Ranking = all.iter().copied().filter(|&id| id != ConstraintId::new(self.constraint)).collect();
            let decides = loop {
                let Some(input) = inputs.get(self.input) else { break false };
                engine.tidy();
                let outcomes = [&others, &all].map(|ranking| engine.outcome(&input, ranking, WANTED));
                reporter.proceed()?;
                if !matches!(&outcomes, [Ok(without), Ok(with)] if is_same(with, without)) {
                    break true;
                }
                self.input += 1;
            };
            if !decides {
                reporter.send(Update::Moot(constraint.name.clone()));
            }
            *self = Self { constraint: self.constraint + 1, input: 0 };
        }
        Ok(())
    }
}
