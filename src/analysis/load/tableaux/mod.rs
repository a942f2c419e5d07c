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

use crate::analysis::text::{Diagnostics, Snippet, SourceFile, limits};
use crate::analysis::{
    Alphabet, Analysis, Candidates, Constraint, Content, GivenGrammar, Input, ListedCandidate, Target, TargetForm,
};
use crate::automaton::{Automaton, SetId, Sets, State, StateId, Transition, Variable, Weight};
use crate::grammar::{
    Frame, Grammar, Nonterminal, NonterminalId, Origin, Rule, Shape, ShapeId, Slot, StemId, Terminals,
};
use crate::id::Id;

/// What a file of any format says.
struct Tableaux {
    /// Highest first.
    constraints: Vec<Heading>,
    tableaux: Vec<Tableau>,
}

struct Heading {
    name: Snippet,
    short_name: Option<String>,
}

struct Tableau {
    input: Snippet,
    gloss: Option<String>,
    rows: Vec<Row>,
}

struct Row {
    form: String,
    frequency: f64,
    violations: Vec<Weight>,
}

pub fn is_tableau_file(file: &Arc<SourceFile>) -> bool {
    praat::is_praat_file(file) || sheet::is_tableau_sheet(file)
}

pub fn read(file: &Arc<SourceFile>, problems: &mut Diagnostics) -> Option<Analysis> {
    let whole = Snippet::whole(file);
    let written =
        if praat::is_praat_file(file) { praat::read(&whole, problems) } else { sheet::read(&whole, problems) };
    let Tableaux { constraints, tableaux } = problems.keep(written)?;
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
    if problems.has_errors() {
        return None;
    }

    let mut alphabet = Alphabet::listing(constraints.iter().map(|heading| heading.short_name.clone()).collect());
    let mut inputs: Vec<Input> = tableaux.iter().map(|tableau| input(tableau, &mut alphabet, problems)).collect();
    let mut sets = alphabet.new_sets();
    let rows: Vec<&Row> = tableaux.iter().flat_map(|tableau| &tableau.rows).collect();
    let constraint = |(index, Heading { name, .. }): (usize, &Heading)| {
        Constraint::given(name.text(), &name.location, counter(&rows, index, &mut sets))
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
        entries: Vec::new(),
        constraints,
        inputs,
        sets,
        warnings: Diagnostics::default(),
    })
}

/// Adds the candidates to the alphabet. The first of the most frequent is the expected one.
fn input(tableau: &Tableau, alphabet: &mut Alphabet, problems: &mut Diagnostics) -> Input {
    let candidate = |row: &Row| ListedCandidate {
        form: Target { text: row.form.clone(), form: TargetForm::Terminals(vec![alphabet.push(&row.form)]) },
        frequency: row.frequency,
        violations: row.violations.clone().into(),
    };
    let listed: Arc<[ListedCandidate]> = tableau.rows.iter().map(candidate).collect();
    let attested = || listed.iter().filter(|candidate| candidate.frequency > 0.0);
    if attested().count() > 1 {
        let message = format!("`{}` has several winners, so the most frequent is expected", tableau.input.text());
        problems.push(tableau.input.error(message).warning());
    }
    Input {
        text: tableau.input.text().to_owned(),
        gloss: tableau.gloss.clone(),
        expect: attested().rev().max_by(|a, b| a.frequency.total_cmp(&b.frequency)).map(|most| most.form.clone()),
        rivals: listed.iter().map(|candidate| candidate.form.clone()).collect(),
        location: Some(tableau.input.location.clone()),
        listed,
        ..Input::everything()
    }
}

/// Charges each candidate what its row has in one column.
fn counter(rows: &[&Row], column: usize, sets: &mut Sets) -> Automaton {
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
