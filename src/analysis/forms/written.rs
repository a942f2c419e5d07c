//! Inputs as a file has them, in a list or a word list, and checking them against the analysis.

use std::sync::Arc;

use super::Candidates;
use super::inputs::{Content, Input, Observed, Target, TargetForm};
use super::scores::{self, WrittenScore};
use super::typed;
use super::word::Word;
use super::word_list::{self, UnlabelledRow};
use crate::analysis::text::{ARROWS, split_any};
use crate::analysis::text::{Diagnostic, Diagnostics, Files, Included, Location, Node, Snippet, file_name, limits};
use crate::phonology::{Expected, Layout, Level, Score, Side, TierName};

/// An input before its forms are checked against the analysis.
pub struct WrittenInput {
    at: Location,
    source: Source,
    name: Option<Snippet>,
    gloss: Option<Snippet>,
    expect: Option<Vec<Snippet>>,
    /// Forms, each with its frequency.
    pub(super) frequencies: Vec<[Snippet; 2]>,
    rivals: Vec<Snippet>,
}

enum Source {
    Form(Snippet),
    Automaton(Snippet),
    Shape(Snippet),
    Score(WrittenScore, Option<Side>),
    /// What its cells are depends on the inventory, which is not known yet.
    Row(UnlabelledRow),
    Broken(Diagnostic),
}

impl WrittenInput {
    pub fn of_form(form: Snippet) -> Self {
        Self {
            at: form.location.clone(),
            source: Source::Form(form),
            name: None,
            gloss: None,
            expect: None,
            frequencies: Vec::new(),
            rivals: Vec::new(),
        }
    }

    pub fn of_row(form: Snippet, expect: Option<Snippet>, gloss: Option<Snippet>, name: Option<Snippet>) -> Self {
        let input = with_arrow(form);
        Self { name, gloss, expect: expect.map(|expect| vec![expect]).or(input.expect), ..input }
    }

    pub fn unlabelled(line: &Snippet, row: UnlabelledRow) -> Self {
        Self { source: Source::Row(row), ..Self::of_form(line.clone()) }
    }

    pub fn broken(row: &Snippet, problem: Diagnostic) -> Self {
        Self { source: Source::Broken(problem), name: Some(row.trimmed()), ..Self::of_form(row.clone()) }
    }

    /// Text from outside the file: a form, perhaps with an arrow to its `expect`, or the name of an automaton.
    pub fn typed(text: Snippet, candidates: &Candidates) -> Self {
        match candidates {
            Candidates::Grammar(given) if given.automata.contains_key(text.text()) => {
                Self { source: Source::Automaton(text.clone()), ..Self::of_form(text) }
            }
            _ => with_arrow(text),
        }
    }

    pub fn shape(&self) -> Option<&Snippet> {
        if let Source::Shape(pattern) = &self.source { Some(pattern) } else { None }
    }

    /// The underlying rows that its score draws.
    pub fn rows(&self) -> impl Iterator<Item = &str> {
        let rows = if let Source::Score(written, _) = &self.source { &written.score.rows[..] } else { &[] };
        rows.iter().filter(|row| row.tier.level == Some(Level::Underlying)).map(|row| &*row.tier.name)
    }

    /// `number` names an input that has nothing else to go by.
    pub fn checked(self, candidates: &Candidates, number: usize) -> Input {
        if let Source::Row(row) = &self.source {
            let mut input = row.written(candidates).checked(candidates, number);
            input.about_columns = row.doubt(candidates).map(Box::new);
            if row.is_refused(candidates) {
                // The analysis will not be used, and the row's own error would only repeat the list's.
                input.content = Ok(Content::Everything);
            }
            return input;
        }
        let owned = |text: &Snippet| text.text().to_owned();
        let text = match (&self.source, &self.name) {
            (Source::Form(text), _) | (_, Some(text)) | (Source::Automaton(text) | Source::Shape(text), _) => {
                owned(text)
            }
            _ => format!("input {number}"),
        };
        let mut input = Input {
            text,
            name: self.name.as_ref().map(owned),
            gloss: self.gloss.as_ref().map(owned),
            location: Some(self.at.clone()),
            ..Input::everything()
        };
        let read = || {
            let content = content(self.source, candidates, &self.at)?;
            input.expect = self.expect.map(|lines| target(candidates, &lines)).transpose()?;
            let observed = |[form, frequency]: &[Snippet; 2]| {
                let number = frequency
                    .text()
                    .trim_end_matches('%')
                    .trim()
                    .parse()
                    .ok()
                    .filter(|number: &f64| (0.0..1e15).contains(number));
                let frequency = number.ok_or_else(|| {
                    frequency.error(format!("`{}` is no frequency", frequency.text())).help("write a number from 0 up")
                })?;
                Ok::<_, Diagnostic>(Observed { form: target(candidates, std::slice::from_ref(form))?, frequency })
            };
            input.observe(self.frequencies.iter().map(observed).collect::<Result<Vec<_>, _>>()?.into_iter());
            input.rivals =
                self.rivals.into_iter().map(|rival| target(candidates, &[rival])).collect::<Result<_, _>>()?;
            Ok(content)
        };
        input.content = read().map_err(Box::new);
        input
    }
}

fn content(source: Source, candidates: &Candidates, at: &Location) -> Result<Content, Diagnostic> {
    match (source, candidates) {
        (Source::Broken(problem), _) => Err(problem),
        (Source::Shape(pattern), _) => Err(pattern.error("a shape stands for many inputs")),
        (Source::Row(row), _) => content(row.written(candidates).source, candidates, at),
        (Source::Form(form), Candidates::Grammar(given)) => {
            super::alphabet::terminals(&given.alphabet, &form).map(Content::Terminals)
        }
        (Source::Automaton(name), Candidates::Grammar(given)) if given.automata.contains_key(name.text()) => {
            Ok(Content::Automaton(name.text().to_owned()))
        }
        (Source::Automaton(name), Candidates::Grammar(given)) => {
            Err(name.unknown("automaton", given.automata.keys().map(String::as_str)))
        }
        (Source::Automaton(name), _) => Err(name.error("only a grammar analysis takes an automaton as its input")),
        (Source::Form(form), Candidates::Generated(layout)) => match layout.inventory() {
            Some(inventory) => Word::read(layout, inventory, &form).map(|(word, first)| match layout.lineage {
                Some(_) => Content::Word(Arc::new(word)),
                None => Content::Form(first),
            }),
            None => typed::underlying_score(layout, &form).map(|(score, side)| Content::Score(score, side)),
        },
        (Source::Score(written, side), Candidates::Generated(layout)) if layout.inventory().is_none() => {
            match written
                .score
                .rows
                .iter()
                .zip(&written.names)
                .find(|(row, _)| row.tier.level != Some(Level::Underlying))
            {
                Some((row, name)) => {
                    Err(name.error("an input draws only underlying tiers").help(format!("write `_{}`", row.tier.name)))
                }
                None if side.is_some() && written.score.width == 0 => {
                    Err(at.error("a reduplicant needs a base, but this score is empty"))
                }
                None => Ok(Content::Score(written.score, side)),
            }
        }
        (Source::Score(..), _) => {
            Err(at.error("only a tier analysis takes a score as its input").help("give a `form`"))
        }
    }
}

/// In a tier analysis the lines may be rows of a score. Otherwise they are one form.
pub fn target(candidates: &Candidates, lines: &[Snippet]) -> Result<Target, Diagnostic> {
    let text = lines.iter().map(Snippet::text).collect::<Vec<_>>().join(" ");
    let whole = match lines {
        [only] => only.clone(),
        _ => lines.first().ok_or_else(|| Diagnostic::new("an expected form is blank"))?.rewritten(&text),
    };
    let form = match candidates {
        Candidates::Grammar(given) => TargetForm::Terminals(super::alphabet::terminals(&given.alphabet, &whole)?),
        Candidates::Generated(layout) => TargetForm::Surface(match layout.inventory() {
            Some(inventory) => typed::surface(layout, inventory, &whole)?,
            None if text.contains(':') => {
                let score = score_for(layout, lines, &whole.location)?;
                return Ok(Target {
                    text: crate::phonology::form_of_score(layout, &score),
                    form: TargetForm::Surface(Expected::Rows(score)),
                });
            }
            None => Expected::Constituents(typed::constituents(layout, Level::Surface, &whole)?),
        }),
    };
    Ok(Target { text, form })
}

/// Reads a score whose rows must be tiers of the analysis.
pub fn score_for(layout: &Layout, lines: &[Snippet], at: &Location) -> Result<Score, Diagnostic> {
    let tier = |name: &str| layout.tier(&TierName::parse(name)).map_or(TierName::parse(name), |tier| tier.name);
    let WrittenScore { score, names } = scores::read(lines, at, &tier)?;
    match score.rows.iter().zip(&names).find(|(row, _)| layout.tier(&row.tier).is_none()) {
        Some((row, name)) => Err(name.unknown("tier", layout.names(row.tier.level).iter().map(String::as_str))),
        None => Ok(score),
    }
}

pub fn read(node: &Node, files: &mut Files, problems: &mut Diagnostics, inputs: &mut Vec<WrittenInput>) {
    let followed;
    let node = match file_name(node).map(|_| files.follow(node)) {
        None => node,
        Some(Ok(Included::Yaml(node))) => {
            followed = node;
            &followed
        }
        Some(Ok(Included::Text(text))) => return inputs.extend(word_list::read(&text, problems)),
        Some(Err(problem)) => return problems.push(problem),
    };
    match node {
        Node::Block(at, lines) => {
            let whole = Location::new(&at.file, at.range.start..lines.last().map_or(0, |line| line.location.range.end));
            let text: Vec<&str> = lines.iter().map(Snippet::text).collect();
            let is_literal =
                whole.text().lines().map(str::trim).filter(|line| !line.is_empty()).eq(text.iter().copied());
            let whole = if is_literal { Snippet::at(whole) } else { Snippet::at(whole).rewritten(&text.join("\n")) };
            inputs.extend(word_list::read(&whole, problems));
        }
        Node::List(_, items) => {
            for item in items {
                match item {
                    _ if inputs.len() > limits::INPUTS => break,
                    Node::Map(..) if file_name(item).is_none() => inputs.extend(entry(item, files, problems)),
                    Node::Map(..) => read(item, files, problems, inputs),
                    _ => inputs.extend(problems.keep(form(item)).map(with_arrow)),
                }
            }
        }
        Node::Map(..) => inputs.extend(entry(node, files, problems)),
        Node::Scalar(form) => inputs.extend((!node.is_blank()).then(|| with_arrow(form.trimmed()))),
    }
}

/// YAML reads a form in `[brackets]` as a list of one.
fn form(node: &Node) -> Result<Snippet, Diagnostic> {
    match node {
        Node::List(_, items) if items.len() == 1 => items[0].text("a form"),
        _ => node.text("a form"),
    }
}

/// `RED+takki -> tak-takki` is a form and its `expect`.
fn with_arrow(text: Snippet) -> WrittenInput {
    match split_any(text.text(), &[" -> ", ARROWS[1]])[..] {
        [form, expect] => WrittenInput {
            expect: Some(vec![text.part(expect.trim())]),
            ..WrittenInput::of_form(text.part(form.trim()))
        },
        _ => WrittenInput::of_form(text),
    }
}

fn entry(node: &Node, files: &mut Files, problems: &mut Diagnostics) -> Option<WrittenInput> {
    let keys = ["form", "score", "automaton", "shape", "reduplicant", "name", "gloss", "expect", "rivals"];
    let [written_form, score, automaton, shape, side, name, gloss, expect, rivals] =
        node.fields("an input", keys, problems);
    let at = written_form.unwrap_or(node).location().clone();
    let mut source = || match (written_form, score, automaton, side) {
        _ if shape.is_some() && [written_form, score, automaton, side, expect, rivals].iter().any(Option::is_some) => {
            Err(at
                .error("a `shape` stands for many forms, so it has no form or `expect` of its own")
                .help("say what none may become under `never`"))
        }
        _ if shape.is_some() => shape.unwrap_or(node).text("a shape").map(Source::Shape),
        (Some(written), None, None, None) => Ok(Source::Form(form(written)?)),
        (None, None, Some(name), None) => Ok(Source::Automaton(name.text("an automaton's name")?)),
        (None, Some(score), None, _) => Ok(Source::Score(
            scores::read(&files.lines(score, "a row")?, score.location(), &TierName::parse)?,
            side.map(read_side).transpose()?,
        )),
        (Some(_), None, None, Some(side)) => {
            Err(side.location().error("`reduplicant` goes with a `score`").help("in a form, write `RED+` or `+RED`"))
        }
        _ => Err(at.error("an input needs exactly one of `form`, `score`, `automaton` and `shape`")),
    };
    let source = source().unwrap_or_else(Source::Broken);
    let text = |node: Option<&Node>, what| node.map(|node| node.text(what)).transpose();
    let is_count = |node: &Node| matches!(node, Node::Scalar(text) if text.text().starts_with(|c: char| c.is_ascii_digit() || "-.".contains(c)) && text.text().contains(|c: char| c.is_ascii_digit()));
    let counted = expect
        .filter(|node| matches!(node, Node::Map(..)))
        .map(|node| node.entries("`expect`", &mut Diagnostics::default()))
        .unwrap_or_default();
    let is_counted =
        expect.is_some_and(|node| file_name(node).is_none()) && counted.iter().any(|(_, count)| is_count(count));
    let counted = expect.filter(|_| is_counted).map(|node| node.entries("`expect`", problems)).unwrap_or_default();
    let frequencies: Result<Vec<_>, Diagnostic> =
        counted.into_iter().map(|(form, count)| Ok([form.clone(), count.text("a frequency")?])).collect();
    let expect = expect.filter(|_| !is_counted).map(|node| {
        if matches!(node, Node::Block(..) | Node::Map(..)) {
            files.lines(node, "`expect`")
        } else {
            form(node).map(|form| vec![form])
        }
    });
    let rivals: Result<Vec<_>, _> = match rivals {
        Some(Node::List(_, items)) => items.iter().map(form).collect(),
        other => other.into_iter().map(form).collect(),
    };
    let read = || {
        Ok(WrittenInput {
            at,
            source,
            name: text(name, "`name`")?,
            gloss: text(gloss, "`gloss`")?,
            expect: expect.transpose()?,
            frequencies: frequencies?,
            rivals: rivals?,
        })
    };
    problems.keep(read())
}

fn read_side(node: &Node) -> Result<Side, Diagnostic> {
    let side = node.text("`reduplicant`")?;
    match &*side.text().to_lowercase() {
        "prefix" => Ok(Side::Prefix),
        "suffix" => Ok(Side::Suffix),
        _ => Err(side.unknown("kind of reduplicant", ["prefix", "suffix"])),
    }
}
