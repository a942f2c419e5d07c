//! Whether any winner has what the analysis says that none should.

use super::{Candidate, CandidateSet, Engine};
use crate::automaton::{Automaton, Weight};
use crate::budget::Stop;

#[derive(Clone, Debug)]
pub struct Breach {
    /// The name of the `never`.
    pub never: String,
    pub winner: Candidate,
}

impl Engine {
    /// It looks at all the winners, however many.
    pub(super) fn breach(&mut self, winners: &CandidateSet) -> Result<Option<Breach>, Stop> {
        let analysis = std::sync::Arc::clone(&self.analysis);
        for (index, never) in analysis.nevers.iter().enumerate() {
            if self.breaches.len() == index {
                let import = |piece: &Automaton| piece.imported(&analysis.sets, &mut self.work.sets);
                let whole = Automaton::total(&never.pieces.iter().map(import).collect::<Vec<_>>(), &mut self.work)?;
                self.breaches.push(super::searcher::Machine::new(whole.exceeding(Weight::ZERO, &mut self.work)?));
            }
            let mut set = winners.clone();
            if set.members.keep_lightest(&mut self.breaches[index], &mut self.searcher, &mut self.work)?
                != Weight::INFINITE
            {
                let winner = self.survivors(&set, 1, true)?.first.pop();
                return Ok(winner.map(|winner| Breach { never: never.name.clone(), winner }));
            }
        }
        Ok(None)
    }

    /// Where forms vary, each is known by one candidate.
    pub(super) fn breach_among<'a>(&self, mut winners: impl Iterator<Item = &'a Candidate>) -> Option<Breach> {
        winners.find_map(|winner| {
            let violates = |piece: &Automaton| piece.weigh(&self.analysis.sets, &winner.columns) != Weight::ZERO;
            let never = self.analysis.nevers.iter().find(|never| never.pieces.iter().any(violates))?;
            Some(Breach { never: never.name.clone(), winner: winner.clone() })
        })
    }
}
