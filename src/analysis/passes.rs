//! Whether a winner is fed back as an input, and under which rankings.

use super::text::{Diagnostic, Snippet};
use super::{Analysis, ConstraintId, Ranking};

#[derive(Clone, Debug, Default)]
pub enum Passes {
    #[default]
    One,
    Strata(Vec<Stratum>),
    /// As many as it takes to converge.
    Serial,
}

#[derive(Clone, Debug)]
pub struct Stratum {
    pub name: Snippet,
    /// Above the analysis's other constraints, and strictly ranked.
    pub lifted: Ranking,
    /// The lines or the items of its `ranking`.
    pub written: Vec<Snippet>,
    /// Whether those are the lines of a block, where nothing needs quotes.
    pub is_block: bool,
}

impl Passes {
    pub fn strata(&self) -> &[Stratum] {
        if let Self::Strata(strata) = self { strata } else { &[] }
    }

    /// Passes are counted from 0.
    pub fn name(&self, pass: usize) -> String {
        self.strata().get(pass).map_or_else(|| format!("step {}", pass + 1), |stratum| stratum.name.text().to_owned())
    }

    /// A stratum by its name, or any pass by its number from 1.
    pub fn find(&self, name: &Snippet) -> Result<usize, Diagnostic> {
        let names = self.strata().iter().map(|stratum| stratum.name.text());
        let numbered = name.text().parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        match self {
            Self::One => Err(name.error("this analysis has one pass").help("it needs `strata`, or `theory: serial`")),
            Self::Serial => numbered.ok_or_else(|| name.error("a step is known by its number, from 1")),
            Self::Strata(strata) => {
                let found = names.clone().position(|known| known == name.text());
                found.or(numbered.filter(|&pass| pass < strata.len())).ok_or_else(|| name.unknown("stratum", names))
            }
        }
    }

    pub fn lifted(&self, pass: usize) -> &[ConstraintId] {
        self.strata().get(pass).map_or(&[], |stratum| &stratum.lifted)
    }

    /// The constraints of `ranking`, with those that the pass lifts on top.
    pub fn ranking(&self, pass: usize, ranking: &[ConstraintId]) -> Ranking {
        with_top(&self.lifted(pass).iter().copied().filter(|id| ranking.contains(id)).collect::<Ranking>(), ranking)
    }

    /// Lifts constraints to the top of one stratum, or of all.
    pub fn lift(&mut self, top: &[ConstraintId], only: Option<usize>) {
        let Self::Strata(strata) = self else { return };
        for (_, stratum) in strata.iter_mut().enumerate().filter(|&(pass, _)| only.is_none_or(|only| only == pass)) {
            stratum.lifted = with_top(top, &stratum.lifted);
        }
    }
}

pub(super) fn with_top(top: &[ConstraintId], rest: &[ConstraintId]) -> Ranking {
    top.iter().chain(rest.iter().filter(|id| !top.contains(id))).copied().collect()
}

impl Analysis {
    /// One pass as an analysis of its own, with no inputs. Its constraints keep their ids.
    pub fn strict_in(&self, pass: usize) -> Self {
        let mut one = Self {
            name: self.name.clone(),
            description: self.description.clone(),
            candidates: self.candidates.clone(),
            theory: self.theory,
            passes: Passes::One,
            entries: self.entries.clone(),
            constraints: self.constraints.clone(),
            nevers: Vec::new(),
            inputs: Vec::new(),
            sets: self.sets.clone(),
            warnings: Default::default(),
        };
        one.make_strict(self.passes.lifted(pass));
        one
    }

    /// The same, with its constraints and entries in the order of that pass's ranking.
    pub fn in_pass(&self, pass: usize, ranking: &[ConstraintId]) -> Self {
        let (mut one, ranking) = (self.strict_in(pass), self.passes.ranking(pass, ranking));
        let lifted = self.names(self.passes.lifted(pass));
        let place = |name: &str| lifted.iter().position(|&top| top == name).unwrap_or(lifted.len());
        one.entries.sort_by_key(|entry| if entry.is_on { place(&entry.name) } else { lifted.len() });
        one.constraints = ranking.iter().map(|&id| one.constraints[id].clone()).collect();
        one
    }
}
