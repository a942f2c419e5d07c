//! `score`, `chart` and `constraints`: looking inside an analysis.

use std::path::Path;

use super::{Error, Finished, Job, Status};
use crate::analysis::{Address, Diagnostic, Input};
use crate::earley::Notation;
use crate::eval::{CandidateSet, Derivation, Engine, Method, Stage};
use crate::grammar::Names;
use crate::phonology::{Level, TierName};
use crate::report::chart::CycleReport;
use crate::report::{Labels, constraints, score};

impl Job<'_> {
    pub fn score(mut self, file: &Path) -> Finished {
        let analysis = self.analysis.clone();
        let (layout, drawn) = analysis.score(&Address::parse(file))?;
        if layout.inventory().is_some()
            && drawn.width > 0
            && Level::ALL.iter().all(|&level| drawn.row(&TierName::on(level, "seg")).is_none())
        {
            let warning = Diagnostic::new("this score has no `seg` rows, so those tiers count as empty").warning();
            self.console.complain(&warning.help("the scores that `optier run` prints have them"));
        }
        let count = |&id| {
            let constraint = &analysis.constraints[id];
            let problem = |cause| {
                constraint.location.error(format!("`{}` cannot be counted on this score: {cause}", constraint.name))
            };
            constraint.count(&drawn, layout, &analysis.sets).map_err(problem)
        };
        let counts: Vec<_> = self.ranking.iter().map(count).collect::<Result<_, _>>()?;
        self.answer(
            Status::Success,
            |job| score::counts_text(&analysis, &job.ranking, &counts),
            |job| score::counts_json(&analysis, &job.ranking, &counts),
        )
    }

    /// The candidates that the chart leaves after some cycles. If there are none, it says so.
    pub(super) fn survivors(
        &mut self,
        engine: &mut Engine,
        input: &Input,
        cycles: usize,
    ) -> Result<Option<CandidateSet>, Error> {
        let mut derive = || {
            let mut derivation = Derivation::start(engine, input)?;
            while derivation.advance(engine, &self.ranking[..cycles], Method::Chart)? {}
            Ok(derivation.after(cycles).cloned())
        };
        let set = derive().map_err(|failure| self.explain(&failure, Some(input)))?;
        if set.is_none() {
            self.console.complain(&Diagnostic::new(format!("`{}` has no candidate left by then", input.label())));
        }
        Ok(set)
    }

    pub fn chart(mut self, cycle: usize) -> Finished {
        let (input, mut engine) = (&self.inputs()?[0], self.engine());
        let id = self.ranking[self.cycle(cycle, 1)? - 1];
        let Some(set) = self.survivors(&mut engine, input, cycle - 1)? else { return Ok(Status::Negative) };
        let (before, trace) =
            engine.trace(&set, id).map_err(|stop| self.explain(&Stage::Cycle(id).failure()(stop), Some(input)))?;
        let notation = Notation {
            grammar: &before.grammar,
            names: &Names::new(&before.grammar),
            automaton: engine.automaton(id),
            chart: &trace.chart,
        };
        let report = CycleReport {
            cycle,
            constraint: &engine.analysis.constraints[id].name,
            input: input.label(),
            notation,
            trace: &trace,
        };
        let labels = || Labels::new(&engine.analysis, engine.work.sets.clone());
        self.answer(
            Status::success_if(trace.survivors.is_some()),
            |_| report.text(&mut labels()),
            |_| report.json(&mut labels()),
        )
    }

    pub fn constraints(mut self) -> Finished {
        self.answer(
            Status::Success,
            |job| constraints::text(&job.analysis, &job.ranking),
            |job| constraints::json(&job.analysis, &job.ranking),
        )
    }
}
