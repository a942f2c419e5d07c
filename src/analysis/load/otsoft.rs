//! OTSoft tableau files, read as grammar analyses so that every command works on them.
//!
//! Each candidate becomes a terminal, each constraint an automaton of one state, and each input an automaton that
//! accepts its own candidates.
//!
//! ```text
//!                    Onset  Max      full names
//!                    Ons    Max      abbreviations, optional
//! input  cand   1    1               the third cell marks the winner
//!        cand               1
//! ```

use std::sync::Arc;

use indexmap::IndexMap;

use crate::analysis::Alphabet;
use crate::analysis::Analysis;
use crate::analysis::Candidates;
use crate::analysis::Constraint;
use crate::analysis::Content;
use crate::analysis::GivenGrammar;
use crate::analysis::Input;
use crate::analysis::Target;
use crate::analysis::TargetForm;
use crate::analysis::text::weight;
use crate::analysis::text::{Diagnostic, Diagnostics, SheetRow, Snippet, SourceFile, limits, sheet};
use crate::automaton::{Automaton, SetId, State, StateId, Transition, Variable, Weight};
use crate::grammar::{
    Frame, Grammar, Letter, Nonterminal, NonterminalId, Origin, Rule, Shape, ShapeId, Slot, StemId, Terminals,
};
use crate::id::Id;

/// Input, candidate and frequency.
const LEADING: usize = 3;

/// A header starts with three empty cells or with a cell `Input`, which no YAML does.
pub fn is_tableau_file(file: &SourceFile) -> bool {
    let is_header =
        |line: &str| ["\t\t\t", ",,,", ";;;", "Input\t", "input\t"].iter().any(|blanks| line.starts_with(blanks));
    let is_yaml =
        [".yaml", ".yml"].iter().any(|ending| file.name.ends_with(ending)) && file.text.contains("constraints:");
    !is_yaml
        && file
            .text
            .lines()
            .filter(|line| !line.is_empty())
            .take(10)
            .any(|line| is_header(&line.replace(['"', ' '], "")))
}

struct Candidate {
    letter: Letter,
    frequency: f64,
    violations: Vec<Weight>,
}

/// Spreadsheets are kept from reading a cell as a formula by a leading apostrophe, which is not part of the text.
fn text(cell: &Snippet) -> &str {
    cell.text().strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@', '#'])).unwrap_or(cell.text())
}

pub fn read(file: &Arc<SourceFile>, problems: &mut Diagnostics) -> Option<Analysis> {
    let whole = Snippet::whole(file);
    let rows = problems.keep(sheet::rows(&whole))?;
    let is_header = |row: &SheetRow| {
        (0..LEADING).all(|column| row.filled(column).is_none())
            || row.cells.len() > LEADING && row.cells[0].text().eq_ignore_ascii_case("input")
    };
    let mut rows = rows.iter().skip_while(|row| !is_header(row)).peekable();
    let missing = |what: &str| whole.error(format!("this tableau file has no {what}"));
    let header = problems.keep(rows.next().ok_or_else(|| missing("candidates")))?;
    rows.next_if(|row| is_header(row));
    let names = &header.cells[LEADING..=header.cells.iter().rposition(|cell| !cell.text().is_empty())?];
    if let Some(excess) = names.get(limits::CONSTRAINTS) {
        return problems.keep(Err(excess.error(format!("the limit is {} constraints", limits::CONSTRAINTS))));
    }
    for (index, name) in names.iter().enumerate() {
        if name.text().is_empty() || names[..index].iter().any(|earlier| earlier.text() == name.text()) {
            problems.push(name.error("each constraint needs a name of its own"));
        }
    }

    let mut alphabet = Alphabet::default();
    let mut tableaux: Vec<(&Snippet, Vec<Candidate>)> = Vec::new();
    let mut above = None;
    for row in rows {
        // Some files repeat the input on each of its rows, and then the row above had one too.
        let is_repeat = |input: &Snippet| above.is_some_and(|above: &Snippet| above.text() == input.text());
        tableaux.extend(row.filled(0).filter(|input| !is_repeat(input)).map(|input| (input, Vec::new())));
        above = row.filled(0);
        let candidates =
            tableaux.last_mut().ok_or_else(|| row.line.error("the first candidate needs an input in the first column"));
        problems.keep(candidates.and_then(|(_, candidates)| {
            candidate(row, names.len(), &mut alphabet).map(|candidate| candidates.push(candidate))
        }));
    }
    if problems.has_errors() || tableaux.is_empty() {
        return if problems.has_errors() { None } else { problems.keep(Err(missing("candidates"))) };
    }

    let mut sets = alphabet.new_sets();
    let candidates: Vec<&Candidate> = tableaux.iter().flat_map(|(_, candidates)| candidates).collect();
    let constraint = |(index, name): (usize, &Snippet)| {
        let weights: std::collections::BTreeSet<Weight> =
            candidates.iter().map(|candidate| candidate.violations[index]).collect();
        let mut arc = |weight| {
            let label =
                sets.such_that(Variable::new(0), |letter| candidates[letter as usize].violations[index] == weight);
            Transition { label, to: StateId::START, weight }
        };
        let state = State { arcs: weights.into_iter().map(&mut arc).collect(), final_weight: Weight::ZERO };
        Constraint::given(text(name), &name.location, Automaton::new(&mut sets, vec![state].into()))
    };
    let constraints = names.iter().enumerate().map(constraint).collect();

    let (mut automata, mut inputs) = (IndexMap::new(), Vec::new());
    for (input, candidates) in &tableaux {
        let own = candidates.iter().fold(SetId::EMPTY, |own, candidate| {
            let one = alphabet.set(candidate.letter, &mut sets);
            sets.unite(own, one)
        });
        let key = format!("line {}", input.location.line());
        automata.insert(key.clone(), Automaton::string(&[own]));
        let winners: Vec<&Candidate> = candidates.iter().filter(|candidate| candidate.frequency > 0.0).collect();
        if winners.len() > 1 {
            problems.push(
                input
                    .error(format!("`{}` has several winners, so the most frequent is expected", text(input)))
                    .warning(),
            );
        }
        let winner = winners.into_iter().rev().max_by(|a, b| a.frequency.total_cmp(&b.frequency));
        let target = |candidate: &Candidate| Target {
            text: alphabet.text(&[candidate.letter]),
            form: TargetForm::Terminals(vec![candidate.letter]),
        };
        let (expect, rivals, location) =
            (winner.map(target), candidates.iter().map(target).collect(), Some(input.location.clone()));
        inputs.push(Input {
            text: text(input).to_owned(),
            content: Ok(Content::Automaton(key)),
            expect,
            rivals,
            location,
            ..Input::everything()
        });
    }
    let candidates = Candidates::Grammar(Box::new(GivenGrammar { grammar: any_one_terminal(), alphabet, automata }));
    let description = "Tableaux with candidates listed by hand.".to_owned();
    Some(Analysis {
        name: file.name.clone(),
        description,
        candidates,
        entries: Vec::new(),
        constraints,
        inputs,
        sets,
        warnings: Diagnostics::default(),
    })
}

fn candidate(row: &SheetRow, constraints: usize, alphabet: &mut Alphabet) -> Result<Candidate, Diagnostic> {
    let form = row.filled(1).ok_or_else(|| row.line.error("this row has no candidate in its second column"))?;
    if let Some(extra) = (LEADING + constraints..row.cells.len()).find_map(|column| row.filled(column)) {
        return Err(extra.error(format!("this row has more cells than the {constraints} constraints of the header")));
    }
    let frequency = |cell: &Snippet| {
        cell.text()
            .replace(',', ".")
            .parse()
            .map_err(|_| cell.error("a frequency is a number").help("mark the winner with 1"))
    };
    let count = |cell: &Snippet| match cell.text().replace('!', "") {
        stars if stars.bytes().all(|star| star == b'*') => Ok(Weight(stars.len() as u64)),
        number => weight(&cell.rewritten(&number.replace(",0", ".0"))),
    };
    let violations = (LEADING..LEADING + constraints).map(|column| row.filled(column).map_or(Ok(Weight::ZERO), count));
    Ok(Candidate {
        frequency: row.filled(2).map_or(Ok(0.0), frequency)?,
        violations: violations.collect::<Result<_, _>>()?,
        letter: alphabet.push(text(form)),
    })
}

fn any_one_terminal() -> Grammar {
    let frame = Frame {
        shapes: vec![Shape::new(vec![vec![Slot::Terminal(0)]], None)].into(),
        stems: vec!["S".to_owned()].into(),
    };
    let start = Nonterminal { origin: Origin { stem: StemId::new(0), place: None }, arity: 1 };
    let terminals = Terminals::from_slice(&[SetId::ALL]);
    let rule = Rule {
        head: NonterminalId::START,
        shape: ShapeId::new(0),
        terminals,
        children: Default::default(),
        weight: Weight::ZERO,
    };
    Grammar::new(Arc::new(frame), vec![start].into(), vec![rule])
}
