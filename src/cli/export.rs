//! `export`: gathering what each format needs.

use super::arguments::{Format, TableauOptions};
use super::explore::style;
use super::{Error, Finished, Job, Status};
use crate::analysis::Diagnostic;
use crate::budget::Stop;
use crate::eval::{Ranked, Tableau};
use crate::report::export::{dot, grammar, latex, markdown, openfst, praat, sheets, svg, typst};
use crate::report::{Labels, ranking};

type Exported = Result<(String, Status), Error>;

fn too_large(stop: Stop) -> Diagnostic {
    Diagnostic::new(format!("this is too large to export: {stop}"))
        .help("choose a later --cycle, or allow more work with --budget")
}

impl Job<'_> {
    pub fn export(mut self, format: Format, cycle: Option<usize>, options: &TableauOptions) -> Finished {
        let style = style(options.comparative);
        let (text, status) = match format {
            Format::Otsoft => self.export_tableaux(options, sheets::otsoft),
            Format::Csv => self.export_tableaux(options, sheets::csv),
            Format::Praat => self.export_tableaux(options, praat::grammar),
            Format::Latex => self.export_tableaux(options, |names, tableaux| latex::tableaux(names, tableaux, style)),
            Format::Typst => self.export_tableaux(options, |names, tableaux| typst::tableaux(names, tableaux, style)),
            Format::Markdown => {
                self.export_tableaux(options, |names, tableaux| markdown::tableaux(names, tableaux, style))
            }
            Format::ScoreLatex | Format::Svg => self.export_scores(format),
            Format::Dot | Format::Openfst | Format::OpenfstSymbols => self.export_machines(format, cycle),
            Format::Hasse => self.export_hasse(),
            Format::Grammar => self.export_grammar(cycle),
        }?;
        self.answer(status, |_| text.clone(), |_| serde_json::json!({"text": text}))
    }

    fn export_tableaux(&mut self, options: &TableauOptions, write: impl Fn(&[&str], &[Tableau]) -> String) -> Exported {
        let (tableaux, status) = self.tableaux(options)?;
        Ok((write(&self.analysis.names(&self.ranking), &tableaux), status))
    }

    fn export_scores(&mut self, format: Format) -> Exported {
        let (analysis, ranking, wanted) = (self.analysis.clone(), self.ranking.clone(), self.wanted());
        let layout = analysis.layout().ok_or_else(|| Diagnostic::new("a grammar analysis has no scores"))?;
        let (winners, status) = self.for_each_input(|engine, input, _| {
            let winners = engine.outcome(input, &ranking, wanted)?.winners.first.into_iter();
            let gloss = input.gloss.as_ref().map(|gloss| format!(" ‘{gloss}’")).unwrap_or_default();
            Ok(winners
                .map(|winner| (format!("{} → {}{gloss}", input.label(), winner.text()), winner))
                .collect::<Vec<_>>())
        })?;
        Ok((if format == Format::Svg { svg::scores } else { latex::scores }(layout, &winners.concat()), status))
    }

    fn export_machines(&mut self, format: Format, cycle: Option<usize>) -> Exported {
        let index = self.cycle(cycle.unwrap_or(1), 1)? - 1;
        let text = if format == Format::Dot {
            let constraints = if cycle.is_some() { &self.ranking[index..=index] } else { &self.ranking };
            dot::machines(&self.analysis, constraints, &mut Labels::new(&self.analysis, self.analysis.sets.clone()))
        } else {
            let machine =
                openfst::Machine::new(&self.analysis, self.ranking[index], self.engine().work).map_err(too_large)?;
            if format == Format::Openfst { machine.text() } else { machine.symbol_table() }
        };
        Ok((text, Status::Success))
    }

    fn export_hasse(&mut self) -> Exported {
        let ranked = self.ranked()?;
        if let Ranked::Consistent { necessary, .. } = &ranked {
            return Ok((dot::hasse(&self.analysis, necessary), Status::Success));
        }
        self.console.complain(&ranking::text(&self.analysis, &ranked));
        Ok((String::new(), Status::Negative))
    }

    fn export_grammar(&mut self, cycle: Option<usize>) -> Exported {
        let (input, mut engine) = (&self.inputs()?[0], self.engine());
        let cycle = self.cycle(cycle.unwrap_or(self.ranking.len()), 0)?;
        let Some(set) = self.survivors(&mut engine, input, cycle)? else {
            return Ok((String::new(), Status::Negative));
        };
        let title = format!("{}: {} after cycle {cycle}", self.analysis.name, input.label());
        let text = grammar::analysis(&self.analysis, &title, &set.grammar, &self.ranking[cycle..], &mut engine.work)
            .map_err(too_large)?;
        Ok((text, Status::Success))
    }
}
