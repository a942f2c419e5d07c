//! `run` and `check`: every input, with results printed as they come.

use std::ops::ControlFlow;
use std::path::PathBuf;

use super::arguments::Options;
use super::console::Console;
use super::{Error, Finished, Job, Status};
use crate::analysis::{Diagnostic, Input};
use crate::eval::{self, Engine, Failure, Outcome, Wanted};
use crate::report::score::Detail;
use crate::report::{json, run};
use crate::text::counted;

/// Each input that hits a limit takes seconds, so a batch gives up after this many.
const MOST_STOPS: usize = 3;
/// Past this many, problems are only counted.
const MOST_PROBLEMS: usize = 20;

/// What a thread hands back for one input.
struct Report {
    text: String,
    has_winner: bool,
    meets_expect: Option<bool>,
    failure: Option<Failure>,
}

#[derive(Default)]
struct Tally {
    without_winner: usize,
    met: usize,
    unmet: usize,
    problems: usize,
    stops: usize,
}

impl Job<'_> {
    pub fn run(mut self, detail: Detail) -> Finished {
        let (analysis, ranking) = (self.analysis.clone(), self.ranking.clone());
        let tally =
            self.batch(self.wanted(), "{", |input, outcome| run::text(&analysis, &ranking, input, outcome, detail))?;
        self.console.print(if self.options.json { "\n" } else { "" })?;
        Ok(if tally.problems > 0 { Status::Bad } else { Status::success_if(tally.without_winner == 0) })
    }

    /// In JSON, `opening` starts the object that holds the results.
    fn batch(
        &mut self,
        wanted: Wanted,
        opening: &str,
        text: impl Fn(&Input, &Outcome) -> String + Sync,
    ) -> Result<Tally, Error> {
        let (inputs, budget, as_json) = (self.inputs()?, self.budget(), self.options.json);
        let Self { analysis, ranking, console, options, .. } = self;
        let evaluate = |engine: &mut Engine, input: &Input| match engine.outcome(input, ranking, wanted) {
            Ok(outcome) => Report {
                text: if as_json { run::json(analysis, ranking, input, Ok(&outcome)) } else { text(input, &outcome) },
                has_winner: outcome.emptied_by.is_none(),
                meets_expect: outcome.meets_expect,
                failure: None,
            },
            Err(failure) => {
                let text = if as_json {
                    run::json(analysis, ranking, input, Err(&failure.explain(analysis, Some(input))))
                } else {
                    String::new()
                };
                Report { text, has_winner: true, meets_expect: None, failure: Some(failure) }
            }
        };
        if as_json {
            console.print(&format!(
                "{opening}\"constraints\":{},\"results\":[",
                json::to_string(&analysis.names(ranking))
            ))?;
        }
        let (mut tally, mut done, mut written) = (Tally::default(), 0, Ok(()));
        let threads = options.threads();
        eval::in_order(analysis, &inputs, threads, &budget, evaluate, |input, report| {
            let separator = if as_json && done > 0 { ",\n" } else { "" };
            written = console.print(separator).and_then(|()| console.print(&report.text));
            done += 1;
            console.progress("inputs", done, inputs.len());
            tally.add(&report);
            if let Some(failure) = report.failure.filter(|_| tally.problems <= MOST_PROBLEMS) {
                console.complain(&failure.explain(analysis, Some(input)));
            }
            if written.is_err() || tally.stops == MOST_STOPS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        written?;
        console.print(if as_json { "]}" } else { "" })?;
        if tally.problems > MOST_PROBLEMS {
            console.complain(&Diagnostic::new(format!(
                "{} could not be run, of which the first {MOST_PROBLEMS} are shown",
                counted(tally.problems, "input")
            )));
        }
        if done < inputs.len() {
            console.complain(&Diagnostic::new(format!(
                "gave up after {MOST_STOPS} inputs hit a limit; {} not run",
                counted(inputs.len() - done, "input")
            )));
        }
        Ok(tally)
    }
}

impl Tally {
    fn add(&mut self, report: &Report) {
        self.without_winner += usize::from(!report.has_winner);
        self.met += usize::from(report.meets_expect == Some(true));
        self.unmet += usize::from(report.meets_expect == Some(false));
        self.problems += usize::from(report.failure.is_some());
        self.stops += usize::from(matches!(report.failure, Some(Failure::Stopped(..))));
    }
}

/// A file that cannot be read does not keep the others from being checked.
pub fn check(files: &[PathBuf], options: &Options, console: &mut Console) -> Finished {
    let mut status = Status::Success;
    console.print(if options.json { "{\"files\":[" } else { "" })?;
    for (index, file) in files.iter().enumerate() {
        let name = file.display().to_string();
        let opening = format!("{}{{\"file\":{},", if index > 0 { ",\n" } else { "" }, json::to_string(&name));
        let checked = Job::open(file, options, console).map_err(Error::from).and_then(|mut job| {
            let (analysis, wanted) =
                (job.analysis.clone(), Wanted { by_parse: options.json || options.parses, ..job.wanted() });
            let ranking = job.ranking.clone();
            job.batch(wanted, &opening, |input, outcome| {
                if input.expect.is_some() { run::headline(&analysis, &ranking, input, outcome) } else { String::new() }
            })
        });
        match checked {
            Ok(Tally { met, unmet, problems, .. }) => {
                status = status.max(if problems > 0 { Status::Bad } else { Status::success_if(unmet == 0) });
                let summary = match met + unmet + problems {
                    0 => "no input has an `expect`, so there is nothing to check".to_owned(),
                    all => format!("{met} of {all} as expected"),
                };
                console.print(&if options.json { String::new() } else { format!("{name}: {summary}\n") })?;
            }
            Err(Error::Problems(problems)) => {
                let error =
                    json::to_string(&problems.0.iter().map(Diagnostic::headline).collect::<Vec<_>>().join("\n"));
                console.print(&if options.json { format!("{opening}\"error\":{error}}}") } else { String::new() })?;
                console.complain(&problems);
                status = Status::Bad;
            }
            Err(output) => return Err(output),
        }
    }
    console.print(&if options.json { format!("],\"ok\":{}}}\n", status == Status::Success) } else { String::new() })?;
    Ok(status)
}
