//! The analyst's questions, answered for the workbench in the same words as on the command line.

use std::path::PathBuf;
use std::sync::Arc;

use super::Reporter;
use crate::analysis::{Diagnostic, Input, Strength};
use crate::budget::Budget;
use crate::eval::{Engine, Failure, Prior, Progress, Ranked, Rivals, Wanted, Why};
use crate::report::export::{Export, Exported, Format};
use crate::report::tableau::{self, Style};
use crate::report::{ranking, typology, weights, why};
use crate::workbench::results::Subject;

#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    Why { candidate: String },
    Tableau { rivals: Vec<String>, style: Style },
    Contenders { fixed: String },
    Rank,
    Fit,
    Typology { fixed: String },
    Export { format: Format, cycle: usize, rivals: Vec<String>, path: PathBuf },
}

#[derive(Clone, Debug, Default)]
pub struct Answer {
    pub lines: Vec<String>,
    /// Its first line, unfolded.
    pub verdict: String,
    /// The cycle that eliminated the candidate.
    pub fatal_cycle: Option<usize>,
    /// The names of a ranking that works, highest first.
    pub ranking: Option<Vec<String>>,
    /// Weights that work, by name.
    pub weights: Vec<(String, Strength)>,
}

impl From<String> for Answer {
    fn from(text: String) -> Self {
        Self { lines: text.lines().map(str::to_owned).collect(), ..Self::default() }
    }
}

impl Question {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Why { .. } => "Why",
            Self::Tableau { .. } => "Tableau",
            Self::Contenders { .. } => "Contenders",
            Self::Rank => "Rank",
            Self::Fit => "Fit",
            Self::Typology { .. } => "Typology",
            Self::Export { .. } => "Export",
        }
    }

    pub(super) fn answer(
        &self,
        subject: &Subject,
        selected: usize,
        room: usize,
        budget: &Budget,
        reporter: &mut Reporter,
    ) -> Answer {
        let mut engine = Engine::new(Arc::clone(&subject.analysis), budget.clone());
        let answer = self.try_answer(&mut engine, subject, selected, room, &mut |what, done, total| {
            _ = reporter.progress(what, done, total)
        });
        let answer = answer.unwrap_or_else(|failure| failure.explain(&subject.analysis, None).to_string().into());
        // Sentences are folded to fit. Tableaux and scores scroll sideways instead.
        let fold = |line: &String| match line.contains(['│', '┼']) || line.contains("  ") && line.contains(['[', '#'])
        {
            true => vec![line.clone()],
            false => textwrap::wrap(
                line,
                textwrap::Options::new(room.max(20))
                    .subsequent_indent("     ")
                    .word_splitter(textwrap::WordSplitter::NoHyphenation),
            )
            .into_iter()
            .map(Into::into)
            .collect(),
        };
        Answer {
            verdict: answer.lines.first().cloned().unwrap_or_default(),
            lines: answer.lines.iter().flat_map(fold).collect(),
            ..answer
        }
    }

    fn try_answer(
        &self,
        engine: &mut Engine,
        subject: &Subject,
        selected: usize,
        room: usize,
        progress: Progress,
    ) -> Result<Answer, Failure> {
        let (analysis, ranking) = (&*subject.analysis, subject.analysis.ranking());
        let input =
            subject.input(selected).ok_or_else(|| Diagnostic::new("there is no input").help("press i to type one"))?;
        let all = || subject.inputs().cloned().collect::<Vec<Input>>();
        let targets = |rivals: &[String]| {
            rivals.iter().map(|rival| analysis.target("the rival", rival)).collect::<Result<Vec<_>, _>>()
        };
        let wanted = Wanted { winners: 3, by_parse: false };
        Ok(match self {
            Self::Why { candidate } => {
                let target = analysis.target("the candidate", candidate)?;
                let answer = engine.blame(input, &target, &ranking)?;
                let fatal_cycle =
                    if let Why::Compared { fatal, .. } = &answer.why { fatal.map(|place| place + 1) } else { None };
                Answer { fatal_cycle, ..why::text(analysis, &target, &answer, Style::Classic, room).into() }
            }
            Self::Tableau { rivals, style } => {
                let rivals = targets(rivals)?;
                tableau::text(&engine.ask(1, |engine| engine.tableau(input, &ranking, &rivals))?, *style, room).into()
            }
            Self::Contenders { fixed } => {
                let fixed = analysis.named("the fixed constraints", fixed)?;
                let contenders = engine.ask(1, |engine| engine.contenders(input, &fixed, wanted, progress))?;
                typology::contenders_text(analysis, &ranking, input, &contenders).into()
            }
            Self::Rank => {
                let ranked = engine.rank(&all(), None, progress)?;
                let names =
                    |strata: &Vec<Vec<_>>| analysis.names(&strata.concat()).into_iter().map(str::to_owned).collect();
                let order = if let Ranked::Consistent { strata, .. } = &ranked { Some(names(strata)) } else { None };
                Answer { ranking: order, ..ranking::text(analysis, &ranked).into() }
            }
            Self::Fit => {
                let fit = engine.fit(&all(), &ranking, &[], Prior::default(), progress)?;
                let weights =
                    fit.weights.iter().map(|&(id, weight)| (analysis.constraints[id].name.clone(), weight)).collect();
                Answer { weights, ..weights::fit_text(analysis, &ranking, &fit).into() }
            }
            Self::Typology { fixed } => {
                let (inputs, fixed) = (all(), analysis.named("the fixed constraints", fixed)?);
                typology::text(analysis, &inputs, &fixed, &engine.typology(&inputs, None, &fixed, wanted, progress)?)
                    .into()
            }
            Self::Export { format, cycle, rivals, path } => {
                let inputs = if *format == Format::Grammar { vec![input.clone()] } else { all() };
                let rivals = &Rivals { named: targets(rivals)?, contenders: false };
                let cycle = Some(*cycle).filter(|&cycle| cycle > 0 || *format == Format::Grammar);
                match (Export {
                    format: *format,
                    inputs: &inputs,
                    ranking: &ranking,
                    stratum: None,
                    cycle,
                    rivals,
                    style: Style::Classic,
                    wanted,
                })
                .write(engine, progress)?
                {
                    Exported::Text(text, left_out) => {
                        crate::workbench::files::create(path, text.as_bytes()).map_err(Diagnostic::new)?;
                        left_out
                            .iter()
                            .fold(format!("Wrote {}.\n", path.display()), |text, problem| {
                                format!("{text}\nLeft out: {}", problem.headline())
                            })
                            .into()
                    }
                    Exported::Nothing(reason) => reason.to_string().into(),
                }
            }
        })
    }
}
