//! `score`, `chart` and `constraints`: looking inside an analysis.

use std::path::Path;

use super::{Finished, Job, Status};
use crate::analysis::{Address, Diagnostic};
use crate::earley::Notation;
use crate::eval::Charted;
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

    pub fn chart(mut self, cycle: usize) -> Finished {
        let (input, mut engine) = (&self.first_input()?, self.engine());
        let id = self.ranking[self.analysis.cycle(cycle, 1)? - 1];
        let Some(set) = engine
            .after_cycles(input, &self.ranking[..cycle - 1])
            .map_err(|failure| self.explain(&failure, Some(input)))?
        else {
            self.console.complain(&input.none_left());
            return Ok(Status::Negative);
        };
        let Charted { grammar, automaton, trace, untied } =
            engine.trace(&set, id).map_err(|failure| self.explain(&failure, Some(input)))?;
        let notation =
            Notation { grammar: &grammar, names: &Names::new(&grammar), automaton: &automaton, chart: &trace.chart };
        let report = CycleReport {
            cycle,
            constraint: &engine.analysis.constraints[id].name,
            input: input.label(),
            notation,
            trace: &trace,
            untied: untied.as_ref(),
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
