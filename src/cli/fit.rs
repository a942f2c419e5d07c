//! `fit`: learning weights, and writing them into the file.

use super::{Finished, Job, Status};
use crate::analysis::{Address, Diagnostic, Strength, Theory};
use crate::eval::{Fit, Prior};
use crate::report::weights;
use crate::workbench::{Documents, weighed};

impl Job<'_> {
    pub fn fit(mut self, prior: Prior, write: bool) -> Finished {
        if !prior.mu.is_finite() || prior.sigma.is_some_and(|sigma| !(sigma > 0.0 && sigma.is_finite())) {
            return Err(Diagnostic::new("--mu must be a number, and --sigma one above 0").into());
        }
        let fit = self.engine().fit(
            &self.inputs()?.expected(),
            &self.ranking,
            &self.lifted,
            prior,
            &mut |what, done, total| self.console.progress(what, done, total),
        );
        let fit = fit.map_err(|failure| self.explain(&failure, None))?;
        if prior.sigma.is_some() && fit.theory != Theory::Maxent || prior.sigma.is_none() && prior.mu != 0.0 {
            self.console.complain(
                &Diagnostic::new("the prior is ignored: it needs --sigma, and the theory `maxent`").warning(),
            );
        }
        let status = self.answer(
            Status::success_if(fit.conflict.is_empty()),
            |job| weights::fit_text(&job.analysis, &job.ranking, &fit),
            |job| weights::fit_json(&job.analysis, &job.ranking, &fit),
        )?;
        if write && status == Status::Success {
            self.write_weights(&fit)
                .map_err(|problem| Diagnostic::new(format!("the weights were not written: {problem}")))?;
        }
        Ok(status)
    }

    fn write_weights(&self, fit: &Fit) -> Result<(), String> {
        let entries = &self.analysis.entries;
        let first = entries.first().ok_or("a tableau file has no place for them")?;
        if !self.lifted.is_empty() {
            return Err("they go with a --ranking that the file does not have".to_owned());
        }
        let mut documents = Documents::new(first.location.file.address());
        for file in entries.iter().map(|entry| &entry.location.file) {
            if let Address::Sample(name) = file.address() {
                return Err(format!("a built-in sample cannot change; `optier new NAME --from {name}` makes a copy"));
            }
            documents.open(&file.address());
        }
        let named: Vec<(String, Strength)> =
            fit.weights.iter().map(|&(id, weight)| (self.analysis.constraints[id].name.clone(), weight)).collect();
        documents.apply(weighed(entries, &named, &documents)?);
        documents.edited().iter().try_for_each(|address| documents.save(address))
    }
}
