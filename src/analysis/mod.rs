//! From files to a checked analysis: syntax, source positions and diagnostics.

// Each room depends only on those before it in this list.
mod text;

mod tables;

mod forms;

mod rules;

mod load;

#[cfg(test)]
mod tests;

pub use forms::alphabet::{Alphabet, quoted};
pub use forms::inputs::{Content, Input, Target, TargetForm};
pub use forms::{Candidates, GivenGrammar};
pub use load::{Loaded, load};
pub use rules::constraints::{Constraint, ConstraintId};
pub use rules::entries::{Entry, OFF};
pub use rules::vocabulary;
pub use text::{Address, Diagnostic, Diagnostics, Location, Overlay, Severity, Snippet, SourceFile};
pub use text::{decode, samples, yaml};

use crate::automaton::Sets;
use crate::id::IdVec;
use crate::phonology::{Layout, Score};
use forms::inputs;

#[derive(Clone, Debug)]
pub struct Analysis {
    pub name: String,
    pub description: String,
    pub candidates: Candidates,
    /// Every constraint in the file, including those that are switched off.
    pub entries: Vec<Entry>,
    pub constraints: IdVec<ConstraintId, Constraint>,
    pub inputs: Vec<Input>,
    /// The store that the grammar's and the automata's sets are in.
    pub sets: Sets,
    pub warnings: Diagnostics,
}

/// Constraints from highest to lowest.
pub type Ranking = Vec<ConstraintId>;

impl Analysis {
    pub fn layout(&self) -> Option<&Layout> {
        if let Candidates::Generated(layout) = &self.candidates { Some(layout) } else { None }
    }

    pub fn ranking(&self) -> Ranking {
        self.constraints.ids().collect()
    }

    pub fn names(&self, constraints: &[ConstraintId]) -> Vec<&str> {
        constraints.iter().map(|&id| &*self.constraints[id].name).collect()
    }

    /// The constraints that `A >> B` names, in that order. `origin` says where the text came from.
    pub fn named(&self, origin: &str, text: &str) -> Result<Ranking, Diagnostic> {
        let whole = Snippet::loose(origin, text);
        let mut named = Vec::new();
        // `rank` prints a stratum with commas, but a name may have them too.
        let is_name = |text: &str| self.constraints.iter().any(|constraint| constraint.name == text.trim());
        for name in text::split_any(whole.text(), &rules::entries::DOMINATES)
            .into_iter()
            .flat_map(|stratum| if is_name(stratum) { vec![stratum] } else { text::split_list(stratum) })
            .map(str::trim)
            .filter(|name| !name.is_empty())
        {
            let find = |same: &dyn Fn(&str) -> bool| {
                self.constraints.entries().find(|(_, constraint)| same(&constraint.name)).map(|(id, _)| id)
            };
            let id =
                find(&|known| known == name).or_else(|| find(&|known| known.to_lowercase() == name.to_lowercase()));
            let unknown = || whole.part(name).unknown("constraint", self.names(&self.ranking()));
            let id = id.ok_or_else(|| {
                if name.contains(" > ") { unknown().help("put `>>` between the names") } else { unknown() }
            })?;
            if named.contains(&id) {
                return Err(whole.part(name).error(format!("`{name}` is ranked twice")));
            }
            named.push(id);
        }
        Ok(named)
    }

    /// The file's ranking, with `top` lifted above the rest.
    pub fn lifted(&self, top: &[ConstraintId]) -> Ranking {
        top.iter().copied().chain(self.constraints.ids().filter(|id| !top.contains(id))).collect()
    }

    /// Checks that there is such a cycle. The lowest allowed is 0 for Gen, or 1.
    pub fn cycle(&self, cycle: usize, lowest: usize) -> Result<usize, Diagnostic> {
        match self.constraints.len() {
            last if (lowest..=last).contains(&cycle) => Ok(cycle),
            0 => Err(Diagnostic::new("this analysis has no constraints, so it has no cycles")),
            last => {
                Err(Diagnostic::new(format!("there is no cycle {cycle}"))
                    .help(format!("--cycle takes {lowest} to {last}")))
            }
        }
    }

    /// The file's own input with this form or name, or else a new one.
    pub fn input(&self, origin: &str, text: &str) -> Input {
        let written = Snippet::loose(origin, text);
        let known = self.inputs.iter().find(|input| {
            input.location.is_some() && (input.text == written.text() || input.name.as_deref() == Some(written.text()))
        });
        known
            .cloned()
            .unwrap_or_else(|| inputs::WrittenInput::typed(written, &self.candidates).checked(&self.candidates, 1))
    }

    pub fn target(&self, origin: &str, text: &str) -> Result<Target, Diagnostic> {
        let written = Snippet::loose(origin, text);
        inputs::target(&self.candidates, &if text.contains('\n') { written.lines() } else { vec![written] })
    }

    /// Reads a score file whose rows are tiers of this analysis.
    pub fn score(&self, address: &Address) -> Result<(&Layout, Score), Diagnostic> {
        let layout = self
            .layout()
            .ok_or_else(|| Diagnostic::new("a grammar analysis has no tiers, so it cannot count a score"))?;
        let text = Snippet::whole(&text::Files::new(&Overlay::new()).open(address)?);
        Ok((layout, inputs::score_for(layout, &text.lines(), &text.location)?))
    }
}
