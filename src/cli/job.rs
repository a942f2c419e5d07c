//! An analysis opened for one command, with the common options applied.

use std::path::Path;
use std::sync::Arc;

use super::arguments::Options;
use super::console::Console;
use super::{Error, Finished, Status};
use crate::analysis::{self, Address, Analysis, Diagnostic, Diagnostics, Input, Overlay, Passes, Ranking, Snippet};
use crate::budget::Budget;
use crate::eval::{Engine, Failure, Wanted};

pub struct Job<'a> {
    pub analysis: Arc<Analysis>,
    /// The constraints that `--ranking` lifted.
    pub lifted: Ranking,
    pub ranking: Ranking,
    /// From `--pass`.
    pub pass: Option<usize>,
    /// From `--input`.
    typed_inputs: Arc<[Input]>,
    pub options: &'a Options,
    pub console: &'a mut Console,
}

/// The inputs of a job, held apart from it so that it can go on printing.
pub struct Inputs(Arc<Analysis>, Arc<[Input]>);

impl std::ops::Deref for Inputs {
    type Target = [Input];

    fn deref(&self) -> &[Input] {
        if self.1.is_empty() { &self.0.inputs } else { &self.1 }
    }
}

impl<'a> Job<'a> {
    /// With `--pass`, the job is that pass alone.
    pub fn open(file: &Path, options: &'a Options, console: &'a mut Console) -> Result<Self, Diagnostics> {
        let job = Self::whole(file, options, console)?;
        Ok(if job.pass.is_some() { job.in_one_pass() } else { job })
    }

    /// Narrows the job to the pass of `--pass`, or else the first, on the way to each input's first winner.
    pub fn in_one_pass(self) -> Self {
        if matches!(self.analysis.passes, Passes::One) {
            return self;
        }
        let (number, mut engine) = (self.pass.unwrap_or(0), self.engine());
        let of_pass = |input: &Input| {
            engine.tidy();
            engine.pass(input, &self.ranking, number).map(|pass| pass.input).unwrap_or_else(|failure| Input {
                content: Err(Box::new(failure.explain(&self.analysis, Some(input)))),
                ..input.clone()
            })
        };
        let inputs = Inputs(Arc::clone(&self.analysis), Arc::clone(&self.typed_inputs));
        let typed_inputs = inputs.iter().map(of_pass).collect();
        let analysis = self.analysis.in_pass(number, &self.ranking);
        let ranking = analysis.ranking();
        let lifted = ranking[..self.lifted.len()].to_vec();
        Self { analysis: Arc::new(analysis), lifted, ranking, typed_inputs, pass: None, ..self }
    }

    pub fn whole(file: &Path, options: &'a Options, console: &'a mut Console) -> Result<Self, Diagnostics> {
        let mut analysis = analysis::load_under(
            options.theory,
            &Address::parse(file),
            &Overlay::new(),
            Budget::millions(options.budget),
        )
        .analysis?;
        if !analysis.warnings.0.is_empty() {
            console.complain(&analysis.warnings);
        }
        let lifted = analysis.named("--ranking", options.ranking.as_deref().unwrap_or(""))?;
        let pass =
            options.pass.as_ref().map(|name| analysis.passes.find(&Snippet::loose("--pass", name))).transpose()?;
        analysis.passes.lift(&lifted, pass);
        // A ranking for one stratum leaves the others as they are.
        let for_all = if pass.is_some() && !analysis.passes.strata().is_empty() { &[] } else { &lifted[..] };
        analysis.make_strict(for_all);
        let typed_inputs = options.inputs.iter().map(|text| analysis.input("--input", text)).collect();
        Ok(Self {
            ranking: analysis.lifted(for_all),
            pass,
            lifted,
            typed_inputs,
            analysis: Arc::new(analysis),
            options,
            console,
        })
    }

    /// Never empty.
    pub fn inputs(&self) -> Result<Inputs, Diagnostic> {
        let inputs = Inputs(Arc::clone(&self.analysis), Arc::clone(&self.typed_inputs));
        let none = || {
            Diagnostic::new(format!("`{}` has no inputs", self.analysis.name))
                .help("list some under `inputs`, or pass --input FORM")
        };
        if inputs.is_empty() { Err(none()) } else { Ok(inputs) }
    }

    pub fn budget(&self) -> Budget {
        Budget::millions(self.options.budget)
    }

    pub fn engine(&self) -> Engine {
        let mut engine = Engine::new(Arc::clone(&self.analysis), self.budget());
        engine.threads = self.options.threads();
        engine
    }

    pub fn wanted(&self) -> Wanted {
        Wanted { winners: self.options.max_winners, by_parse: self.options.parses }
    }

    pub fn explain(&self, failure: &Failure, input: Option<&Input>) -> Error {
        failure.explain(&self.analysis, input).into()
    }

    /// Prints whichever form of the answer was asked for.
    pub fn answer(
        &mut self,
        status: Status,
        text: impl FnOnce(&Self) -> String,
        json: impl FnOnce(&Self) -> serde_json::Value,
    ) -> Finished {
        if self.options.json {
            self.console.print_json(&json(self))?;
        } else {
            self.console.print(&text(self))?;
        }
        Ok(status)
    }
}
