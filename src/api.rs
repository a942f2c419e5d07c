//! The library's public face. It hands out plain data, so that the engine behind it stays free to change.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::analysis::{self, Address, Diagnostics, Input, Overlay, Passes};
use crate::automaton::Weight;
use crate::budget::Budget;
use crate::earley::Notation;
use crate::eval::{self, Charted, Engine, Failure, Method, Wanted};
use crate::grammar::Names;
use crate::report::Labels;
use crate::report::chart::grammar_lines;

/// Bad input, or a limit that was reached. It displays with file, line and cause.
#[derive(Debug)]
pub struct Error(Diagnostics);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}

/// A checked analysis. Clones share it.
#[derive(Clone, Debug)]
pub struct Analysis(Arc<analysis::Analysis>);

impl Analysis {
    /// Reads an analysis file, or a built-in sample such as `sample:agta`.
    pub fn load(file: impl AsRef<Path>) -> Result<Self, Error> {
        let loaded = analysis::load(&Address::parse(file.as_ref()), &Overlay::new(), Budget::default());
        loaded.analysis.map(|analysis| Self(Arc::new(analysis))).map_err(Error)
    }

    /// Its `name`, or else its file's.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Its `description`, which may be empty.
    pub fn description(&self) -> &str {
        &self.0.description
    }

    /// The names of the constraints, highest first.
    pub fn constraints(&self) -> Vec<&str> {
        self.0.names(&self.0.ranking())
    }

    /// The form or name of each of the file's inputs. An empty one stands for a grammar analysis's whole grammar,
    /// and a shape is given as its pattern.
    pub fn inputs(&self) -> Vec<&str> {
        self.0.inputs.iter().map(|input| &*input.text).collect()
    }

    /// Runs every cycle on one of [`Analysis::inputs`], or on any other form. With strata or serial steps, the cycles
    /// are those of the last pass, in its own ranking.
    pub fn derive(&self, input: &str) -> Result<Derivation, Error> {
        let input = self
            .0
            .inputs
            .iter()
            .find(|own| own.text == input)
            .cloned()
            .unwrap_or_else(|| self.0.input("the input", input));
        let explain = |failure| explain(&self.0, &input, &failure);
        let (mut engine, ranking) = (Engine::new(Arc::clone(&self.0), Budget::default()), self.0.ranking());
        let last = engine.pass(&input, &ranking, usize::MAX).map_err(explain)?;
        let cycles = engine.within(&last, |engine| engine.derive(&last.input, &last.ranking)).map_err(explain)?;
        Ok(Derivation { engine: Mutex::new(engine), input, last, cycles })
    }
}

fn explain(analysis: &analysis::Analysis, input: &Input, failure: &Failure) -> Error {
    Error(failure.explain(analysis, Some(input)).into())
}

/// One input's way through the ranking.
pub struct Derivation {
    engine: Mutex<Engine>,
    input: Input,
    last: eval::Pass,
    cycles: eval::Derivation,
}

/// An optimal candidate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Winner {
    /// Its surface form, such as `tak-takki`.
    pub form: String,
    /// Each tier that is not empty, with its row. A grammar analysis has none.
    pub score: Vec<(String, String)>,
}

/// The work of one cycle.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cycle {
    /// The name of its constraint.
    pub constraint: String,
    /// The least that any candidate had.
    pub violations: u64,
    /// The chart, in the order in which the items entered it.
    pub items: Vec<ChartItem>,
    /// The rules of the survivors' grammar.
    pub grammar: Vec<String>,
}

/// An item of the chart, in the paper's notation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ChartItem {
    /// Its column and number, such as `1/4`.
    pub address: String,
    /// The number of its rule, from 1.
    pub rule: usize,
    /// The weight of its lightest paths.
    pub weight: u64,
    /// Such as `A_0 -> 0 • A_0`.
    pub dotted_rule: String,
    /// Such as `s1/4` and `c1/7;1/0`.
    pub histories: Vec<String>,
}

impl Derivation {
    fn engine(&self) -> MutexGuard<'_, Engine> {
        let mut engine = self.engine.lock().unwrap_or_else(PoisonError::into_inner);
        engine.work.budget.refill();
        engine
    }

    /// The least violations in each cycle. It ends early where no candidate is left. The cycle of a weighted constraint
    /// gives the least penalty so far, in the last decimal place that any weight has.
    pub fn violations(&self) -> Vec<u64> {
        self.cycles
            .cycles
            .iter()
            .map(|cycle| cycle.weight)
            .take_while(|&weight| weight != Weight::INFINITE)
            .map(|weight| weight.0)
            .collect()
    }

    /// The first `count` winners, shortest first. There may be infinitely many, or none.
    pub fn winners(&self, count: usize) -> Result<Vec<Winner>, Error> {
        let mut engine = self.engine();
        let (analysis, wanted) = (Arc::clone(&engine.analysis), Wanted { winners: count, by_parse: false });
        let outcome = match analysis.passes {
            Passes::One => {
                self.cycles.clone().finish(&mut engine, &self.input, &self.last.ranking, Method::Chart, wanted)
            }
            _ => engine.outcome(&self.input, &analysis.ranking(), wanted),
        };
        let winner = |candidate: eval::Candidate| {
            let score = analysis.layout().map(|layout| candidate.score(layout)).unwrap_or_default();
            Winner {
                score: score.rows.iter().map(|row| (row.tier.to_string(), row.text(score.width))).collect(),
                form: candidate.form,
            }
        };
        Ok(outcome
            .map_err(|failure| explain(&analysis, &self.input, &failure))?
            .winners
            .first
            .into_iter()
            .map(winner)
            .collect())
    }

    /// A cycle by its number, from 1. `None` if there is no such cycle, or if no candidate survives it.
    pub fn cycle(&self, number: usize) -> Result<Option<Cycle>, Error> {
        let mut engine = self.engine();
        let analysis = Arc::clone(&engine.analysis);
        let index = number.checked_sub(1);
        let Some((before, id)) =
            index.and_then(|index| self.cycles.after(index).zip(self.last.ranking.get(index).copied()))
        else {
            return Ok(None);
        };
        let Charted { grammar, automaton, trace, .. } = engine
            .within(&self.last, |engine| engine.trace(before, id))
            .map_err(|failure| explain(&analysis, &self.input, &failure))?;
        let Some(survivors) = &trace.survivors else { return Ok(None) };
        let mut labels = Labels::new(&analysis, engine.work.sets.clone());
        let notation =
            Notation { grammar: &grammar, names: &Names::new(&grammar), automaton: &automaton, chart: &trace.chart };
        let item = |id| ChartItem {
            address: notation.address(id),
            rule: grammar.number(trace.chart.items()[id].rule),
            weight: trace.chart.items()[id].weight.0,
            dotted_rule: notation.dotted_rule(id, &mut |set| labels.text(set)),
            histories: trace.chart.histories(id).into_iter().map(|history| notation.history(history)).collect(),
        };
        let items = trace.chart.items().ids().map(item).collect();
        Ok(Some(Cycle {
            constraint: analysis.constraints[id].name.clone(),
            violations: survivors.weight.0,
            items,
            grammar: grammar_lines(&survivors.grammar, &mut labels),
        }))
    }
}
