//! `why`, `tableau`, `contenders`, `rank` and `typology`: the analyst's questions.

use serde_json::{Value, json};

use super::arguments::{Fixed, TableauOptions};
use super::{Error, Finished, Job, Status};
use crate::analysis::{Diagnostic, Input, Ranking};
use crate::eval::{Engine, Failure, Progress, Ranked, Role, Tableau, Why};
use crate::report::tableau::{self, Style};
use crate::report::{ranking, typology, why};

pub fn style(comparative: bool) -> Style {
    if comparative { Style::Comparative } else { Style::Classic }
}

impl Job<'_> {
    pub fn why(mut self, candidate: &str, comparative: bool) -> Finished {
        let inputs = self.inputs()?;
        let input = &inputs[0];
        let text = std::fs::read_to_string(candidate)
            .ok()
            .filter(|_| self.analysis.layout().is_some_and(|layout| layout.inventory().is_none()));
        let target = self.analysis.target("--candidate", text.as_deref().unwrap_or(candidate))?;
        if inputs.len() > 1 && !self.options.json {
            self.console.print(&format!("For {}, the first input. --input chooses another.\n\n", input.label()))?;
        }
        let answer =
            self.engine().why(input, &target, &self.ranking).map_err(|failure| self.explain(&failure, Some(input)))?;
        self.answer(
            Status::success_if(matches!(answer, Why::Compared { .. })),
            |job| why::text(&job.analysis, &target, &answer, style(comparative), job.console.room()),
            |job| why::json(&job.analysis, &job.ranking, &answer),
        )
    }

    /// Answers for each input that it can. The status is bad if it had to leave any out.
    pub(super) fn for_each_input<T>(
        &mut self,
        mut answer: impl FnMut(&mut Engine, &Input, Progress) -> Result<T, Failure>,
    ) -> Result<(Vec<T>, Status), Error> {
        let (inputs, mut engine) = (self.inputs()?, self.engine());
        let (mut answers, mut status) = (Vec::new(), Status::Success);
        for (done, input) in inputs.iter().enumerate() {
            engine.tidy();
            self.console.progress("inputs", done, inputs.len());
            match answer(&mut engine, input, &mut |what, _, found| {
                self.console.progress(&format!("inputs ({found} {what})"), done, inputs.len())
            }) {
                Ok(answer) => answers.push(answer),
                Err(failure) if input.content.is_ok() => return Err(self.explain(&failure, Some(input))),
                Err(failure) => {
                    self.console.complain(&failure.explain(&self.analysis, Some(input)));
                    status = Status::Bad;
                }
            }
        }
        Ok((answers, status))
    }

    pub(super) fn tableaux(&mut self, options: &TableauOptions) -> Result<(Vec<Tableau>, Status), Error> {
        let rivals: Vec<_> =
            options.rivals.iter().map(|rival| self.analysis.target("--rival", rival)).collect::<Result<_, _>>()?;
        let ranking = self.ranking.clone();
        let (tableaux, status) = self.for_each_input(|engine, input, progress| match options.contenders {
            true => engine.contender_tableau(input, &ranking, &rivals, progress),
            false => engine.tableau(input, &ranking, &rivals),
        })?;
        let all_won = tableaux.iter().all(|tableau| tableau.rows.iter().any(|row| row.role == Role::Winner));
        Ok((tableaux, status.max(Status::success_if(all_won))))
    }

    pub fn tableau(mut self, options: &TableauOptions) -> Finished {
        let (tableaux, status) = self.tableaux(options)?;
        let text = |job: &Self| {
            tableaux
                .iter()
                .map(|one| tableau::text(&job.analysis, one, style(options.comparative), job.console.room()))
                .collect::<Vec<_>>()
                .join("\n")
        };
        let json = |job: &Self| json!({"constraints": job.analysis.names(&job.ranking), "tableaux": tableaux.iter().map(|one| tableau::json(&job.analysis, one)).collect::<Value>()});
        self.answer(status, text, json)
    }

    fn fixed(&self, fixed: &Fixed) -> Result<Ranking, Diagnostic> {
        fixed.fixed.as_ref().map_or(Ok(self.lifted.clone()), |text| self.analysis.named("--fixed", text))
    }

    pub fn contenders(mut self, fixed: &Fixed) -> Finished {
        let (fixed, wanted) = (self.fixed(fixed)?, self.wanted());
        let (lists, status) = self.for_each_input(|engine, input, progress| {
            Ok((input.clone(), engine.contenders(input, &fixed, wanted, progress)?))
        })?;
        let text = |job: &Self| {
            lists
                .iter()
                .map(|(input, list)| typology::contenders_text(&job.analysis, &job.ranking, input, list))
                .collect::<Vec<_>>()
                .join("\n")
        };
        let results = |job: &Self| {
            lists.iter().map(|(input, list)| typology::contenders_json(&job.ranking, input, list)).collect::<Value>()
        };
        let status = status.max(Status::success_if(lists.iter().all(|(_, list)| !list.is_empty())));
        self.answer(
            status,
            text,
            |job| json!({"constraints": job.analysis.names(&job.ranking), "results": results(job)}),
        )
    }

    pub(super) fn ranked(&mut self) -> Result<Ranked, Error> {
        let ranked =
            self.engine().rank(&self.inputs()?, &mut |what, done, total| self.console.progress(what, done, total));
        ranked.map_err(|failure| self.explain(&failure, None))
    }

    pub fn rank(mut self) -> Finished {
        let ranked = self.ranked()?;
        let status = Status::success_if(matches!(ranked, Ranked::Consistent { .. }));
        self.answer(status, |job| ranking::text(&job.analysis, &ranked), |job| ranking::json(&job.analysis, &ranked))
    }

    pub fn typology(mut self, fixed: &Fixed) -> Finished {
        let (inputs, fixed, wanted) = (self.inputs()?, self.fixed(fixed)?, self.wanted());
        let found = self
            .engine()
            .typology(&inputs, &fixed, wanted, &mut |what, done, total| self.console.progress(what, done, total));
        let found = found.map_err(|failure| self.explain(&failure, None))?;
        self.answer(
            Status::Success,
            |job| typology::text(&job.analysis, &inputs, &fixed, &found),
            |job| typology::json(&job.analysis, &job.ranking, &inputs, &found),
        )
    }
}
