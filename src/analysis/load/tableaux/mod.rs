//! Tableau files, read as grammar analyses so that every command works on them.
//!
//! Each candidate becomes a terminal, each constraint an automaton of one state, and each input an automaton that
//! accepts its own candidates.

mod frequencies;
mod header;
mod praat;
mod sheet;
mod trigraphs;

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::analysis::text::{Diagnostic, Diagnostics, Snippet, SourceFile, limits};
use crate::analysis::{
    Alphabet, Analysis, Candidates, Constraint, Content, GivenGrammar, Input, ListedCandidate, NamedTheory, Observed,
    Passes, Scale, Strength, Target, TargetForm, Theory,
};
use crate::automaton::{Automaton, SetId, Sets, State, StateId, Transition, Variable, Weight};
use crate::grammar::{
    Frame, Grammar, Nonterminal, NonterminalId, Origin, Rule, Shape, ShapeId, Slot, StemId, Terminals,
};
use crate::id::Id;
use crate::text::counted;

/// What a file of any format says.
struct Tableaux {
    /// Highest first.
    constraints: Vec<Heading>,
    tableaux: Vec<Tableau>,
    theory: Option<Theory>,
}

struct Heading {
    name: Snippet,
    short_name: Option<String>,
    weight: Option<Strength>,
}

struct Tableau {
    input: Snippet,
    gloss: Option<String>,
    rows: Vec<Row>,
}

struct Row {
    form: String,
    frequency: f64,
    counts: Vec<f64>,
    /// Its first count that is negative or has decimals.
    irregular: Option<Snippet>,
}

pub fn is_tableau_file(file: &Arc<SourceFile>) -> bool {
    praat::is_praat_file(file) || sheet::is_tableau_sheet(file)
}

pub fn read(file: &Arc<SourceFile>, overriding: Option<NamedTheory>, problems: &mut Diagnostics) -> Option<Analysis> {
    let whole = Snippet::whole(file);
    if overriding == Some(NamedTheory::Serial) {
        problems.push(Diagnostic::new("`serial` needs an analysis with `segments`, and this is a tableau file"));
    }
    let written =
        if praat::is_praat_file(file) { praat::read(&whole, problems) } else { sheet::read(&whole, problems) };
    let Tableaux { constraints, tableaux, theory } = problems.keep(written)?;
    if let Some(excess) = constraints.get(limits::CONSTRAINTS) {
        problems.push(excess.name.error(format!("the limit is {} constraints", limits::CONSTRAINTS)));
    }
    let mut seen = FxHashSet::default();
    for Heading { name, .. } in &constraints {
        if name.text().is_empty() || !seen.insert(name.text()) {
            problems.push(name.error("each constraint needs a name of its own"));
        }
    }
    if tableaux.is_empty() && !problems.has_errors() {
        problems.push(whole.error("this tableau file has no candidates"));
    }
    let rows = || tableaux.iter().flat_map(|tableau| &tableau.rows);
    let theory = overriding.and_then(NamedTheory::theory).or(theory).unwrap_or_default();
    if let Some(cell) = rows().find_map(|row| row.irregular.as_ref()).filter(|_| theory == Theory::Ranked) {
        let kind = if cell.text().starts_with('-') { "negative" } else { "not a whole number" };
        problems.push(
            cell.error(format!("the count {} is {kind}", cell.text()))
                .help("only weighted constraints can have such counts: pass --theory harmonic or --theory maxent"),
        );
    }
    if problems.has_errors() {
        return None;
    }
    let scales = scales(rows(), constraints.len());

    let mut alphabet = Alphabet::listing(constraints.iter().map(|heading| heading.short_name.clone()).collect());
    let mut inputs: Vec<Input> = tableaux.iter().map(|tableau| input(tableau, &scales, &mut alphabet)).collect();
    let mut varying = tableaux.iter().zip(&inputs).filter(|(_, input)| input.observed.len() > 1);
    if let Some((Tableau { input, .. }, _)) = varying.next().filter(|_| theory != Theory::Maxent) {
        let others = match varying.count() {
            0 => String::new(),
            count => format!(", as in {}", counted(count, "other input")),
        };
        let doubt =
            input.error(format!("`{}` has several winners, so the most frequent is expected{others}", input.text()));
        problems.push(doubt.help("`fit` and --theory maxent use all the frequencies").warning());
    }
    let mut sets = alphabet.new_sets();
    let rows: Vec<&ListedCandidate> = inputs.iter().flat_map(|input| input.listed.iter()).collect();
    let constraint = |(index, Heading { name, weight, .. }): (usize, &Heading)| {
        let mut constraint = Constraint::given(name.text(), &name.location, counter(&rows, index, &mut sets));
        (constraint.weight, constraint.scale) = (weight.filter(|_| theory != Theory::Ranked), scales[index]);
        constraint
    };
    let constraints = constraints.iter().enumerate().map(constraint).collect();

    let (mut automata, mut first) = (IndexMap::new(), 0);
    for (input, tableau) in inputs.iter_mut().zip(&tableaux) {
        let letters = first..first + tableau.rows.len() as u32;
        let own = letters.clone().fold(SetId::EMPTY, |own, letter| {
            let one = sets.with(SetId::ALL, Variable::new(0), letter);
            sets.unite(own, one)
        });
        // Praat allows several tableaux on a line.
        let mut key = format!("line {}", tableau.input.location.line());
        if automata.contains_key(&key) {
            key += &format!(", column {}", tableau.input.location.column());
        }
        automata.insert(key.clone(), Automaton::string(&[own]));
        (input.content, first) = (Ok(Content::Automaton(key)), letters.end);
    }
    Some(Analysis {
        name: file.name.clone(),
        description: "Tableaux with candidates listed by hand.".to_owned(),
        candidates: Candidates::Grammar(Box::new(GivenGrammar { grammar: any_one_terminal(), alphabet, automata })),
        theory,
        passes: Passes::One,
        entries: Vec::new(),
        nevers: Vec::new(),
        constraints,
        inputs,
        sets,
        warnings: Diagnostics::default(),
    })
}

/// A count of violations, and the cell too if only a weighted constraint can have it.
fn count(cell: &Snippet, irregular: &mut Option<Snippet>) -> Result<f64, Diagnostic> {
    let is_short = |number: &f64| {
        number.abs() < 1e9 && (number * MOST_PARTS as f64 - (number * MOST_PARTS as f64).round()).abs() < 1e-4
    };
    match (crate::analysis::text::weight(cell), cell.text().parse::<f64>().ok()) {
        (Ok(weight), _) => Ok(Scale::PLAIN.count(weight)),
        (_, Some(number)) if is_short(&number) => {
            irregular.get_or_insert_with(|| cell.clone());
            Ok(number)
        }
        (_, Some(number)) if number.abs() < 1e9 => Err(cell.error("a count has at most four decimal places")),
        (Err(problem), _) => Err(problem),
    }
}

/// The parts of a violation that a count can have.
const MOST_PARTS: u64 = 10_000;

fn scales<'a>(rows: impl Iterator<Item = &'a Row>, columns: usize) -> Vec<Scale> {
    let (mut per_violation, mut least) = (1, vec![0.0_f64; columns]);
    for row in rows.filter(|row| row.irregular.is_some()) {
        for (least, &count) in least.iter_mut().zip(&row.counts).filter(|(_, count)| count.is_finite()) {
            *least = least.min(count);
            while per_violation < MOST_PARTS
                && !((count * MOST_PARTS as f64).round() as i64)
                    .unsigned_abs()
                    .is_multiple_of(MOST_PARTS / per_violation)
            {
                per_violation *= 10;
            }
        }
    }
    least
        .into_iter()
        .map(|least| Scale { per_violation, shift: (least * per_violation as f64).round() as i64 })
        .collect()
}

/// Adds the candidates to the alphabet.
fn input(tableau: &Tableau, scales: &[Scale], alphabet: &mut Alphabet) -> Input {
    let stored = |(&count, scale): (&f64, &Scale)| match count.is_finite() {
        true => Weight(((count * scale.per_violation as f64).round() as i64 - scale.shift) as u64),
        false => Weight::INFINITE,
    };
    let candidate = |row: &Row| ListedCandidate {
        form: Target { text: row.form.clone(), form: TargetForm::Terminals(vec![alphabet.push(&row.form)]) },
        frequency: row.frequency,
        violations: row.counts.iter().zip(scales).map(stored).collect(),
    };
    let listed: Arc<[ListedCandidate]> = tableau.rows.iter().map(candidate).collect();
    let mut input = Input {
        text: tableau.input.text().to_owned(),
        gloss: tableau.gloss.clone(),
        rivals: listed.iter().map(|candidate| candidate.form.clone()).collect(),
        location: Some(tableau.input.location.clone()),
        listed: Arc::clone(&listed),
        ..Input::everything()
    };
    input.observe(
        listed.iter().map(|candidate| Observed { form: candidate.form.clone(), frequency: candidate.frequency }),
    );
    input
}

/// Charges each candidate what its row has in one column.
fn counter(rows: &[&ListedCandidate], column: usize, sets: &mut Sets) -> Automaton {
    let weights: BTreeSet<Weight> = rows.iter().map(|row| row.violations[column]).collect();
    let arc = |weight| {
        let label = sets.such_that(Variable::new(0), |letter| rows[letter as usize].violations[column] == weight);
        Transition { label, to: StateId::START, weight }
    };
    let arcs = weights.into_iter().filter(|&weight| weight != Weight::INFINITE).map(arc).collect();
    Automaton::new(sets, vec![State { arcs, final_weight: Weight::ZERO }].into())
}

fn any_one_terminal() -> Grammar {
    let frame = Frame::new(vec![Shape::new(vec![vec![Slot::Terminal(0)]], None)].into(), vec!["S".to_owned()].into());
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
