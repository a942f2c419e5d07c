//! Automata in OpenFst's text format for acceptors: `from to label [weight]`, or `state [weight]` for a final state.

use super::scope::Scope;
use crate::analysis::forms::alphabet::{Alphabet, tokens};
use crate::analysis::text::{Diagnostic, Diagnostics, Location, Snippet, content_lines, weight};
use crate::automaton::{Automaton, SetId, Sets, State, StateId, Transition, Weight};
use crate::id::{IdVec, Interner};
use crate::phonology::{Handwritten, HandwrittenState, Label, Literal};

const EPSILON: [&str; 2] = ["<eps>", "ε"];

#[derive(Clone, Debug)]
struct WrittenArc {
    label: Snippet,
    to: StateId,
    weight: Weight,
}

/// An automaton whose labels are still text.
#[derive(Clone, Debug)]
pub struct Written {
    names: IdVec<StateId, String>,
    arcs: IdVec<StateId, Vec<WrittenArc>>,
    final_weights: IdVec<StateId, Weight>,
    pub lines: Vec<String>,
}

impl Written {
    pub fn read(lines: &[Snippet], at: &Location) -> Result<Self, Diagnostic> {
        let mut names = Interner::<StateId, String>::default();
        let (mut arcs, mut finals, mut kept) = (Vec::new(), Vec::new(), Vec::new());
        for line in content_lines(lines) {
            let words = tokens(&line, &[]);
            let mut state = |word: &Snippet| names.intern(word.text().to_owned());
            let optional = |word: &[Snippet]| word.first().map_or(Ok(Weight::ZERO), weight);
            match &words[..] {
                [name, rest @ ..] if rest.len() <= 1 => finals.push((state(name), optional(rest)?)),
                [from, to, label, rest @ ..] if rest.len() <= 1 => arcs
                    .push((state(from), WrittenArc { label: label.clone(), to: state(to), weight: optional(rest)? })),
                _ => {
                    return Err(line
                        .error("this line has too many fields")
                        .help("write `from to label [weight]`, or `state [weight]` for a final state"));
                }
            }
            kept.push(line.text().to_owned());
        }
        if kept.is_empty() {
            return Err(at.error("this automaton has no lines"));
        }
        let mut written = Self {
            arcs: IdVec::filled(Vec::new(), names.len()),
            final_weights: IdVec::filled(Weight::INFINITE, names.len()),
            names: names.into_keys(),
            lines: kept,
        };
        arcs.into_iter()
            .filter(|(_, arc)| arc.weight != Weight::INFINITE)
            .for_each(|(from, arc)| written.arcs[from].push(arc));
        finals.into_iter().for_each(|(state, weight)| written.final_weights[state] = weight);
        Ok(written)
    }

    /// For a grammar analysis. Unless the grammar uses the words as terminals, `any` stands for every terminal, `else`
    /// for those that no other arc of the state has, and `<eps>` for nothing at all.
    pub fn over(&self, alphabet: &Alphabet, sets: &mut Sets, problems: &mut Diagnostics) -> Automaton {
        let is = |arc: &WrittenArc, words: &[&str]| {
            words.contains(&arc.label.text()) && alphabet.letter(arc.label.text()).is_none()
        };
        let mut unknown = rustc_hash::FxHashSet::default();
        let mut states: IdVec<StateId, State> = IdVec::default();
        for (id, written) in self.arcs.entries() {
            let mut arcs = Vec::new();
            for arc in written.iter().filter(|arc| !is(arc, &EPSILON) && !is(arc, &["else"])) {
                match alphabet.letter(arc.label.text()) {
                    Some(letter) => {
                        arcs.push(Transition { label: alphabet.set(letter, sets), to: arc.to, weight: arc.weight })
                    }
                    None if arc.label.text() == "any" => {
                        arcs.push(Transition { label: SetId::ALL, to: arc.to, weight: arc.weight })
                    }
                    None if unknown.insert(arc.label.text()) => {
                        problems.push(arc.label.unknown("terminal", alphabet.symbols()).warning())
                    }
                    None => {}
                }
            }
            let others = arcs.iter().fold(SetId::ALL, |others, arc| sets.subtract(others, arc.label));
            let fallbacks = written.iter().filter(|arc| is(arc, &["else"]) && !others.is_empty());
            arcs.extend(fallbacks.map(|arc| Transition { label: others, to: arc.to, weight: arc.weight }));
            states.push(State { arcs, final_weight: self.final_weights[id] });
        }
        let silent = |state: StateId| {
            self.arcs[state].iter().filter(|arc| is(arc, &EPSILON)).map(|arc| (arc.to, arc.weight)).collect()
        };
        Automaton::new(sets, without_epsilon(&states, silent)).with_state_names(self.names.clone())
    }

    /// For a tier or segment analysis, where a label such as `C&!RED|V[` tests tiers.
    pub fn testing(&self, scope: &Scope) -> Result<Handwritten, Diagnostic> {
        let label = |text: &Snippet| {
            let literal = |word: &str| {
                let positive = word.strip_prefix(['!', '¬']);
                Ok(Literal { event: scope.event(&text.part(positive.unwrap_or(word)))?, holds: positive.is_none() })
            };
            match text.text() {
                "else" => Ok(Label::Else),
                "any" => Ok(Label::Test(vec![Vec::new()])),
                tests => tests
                    .split('|')
                    .map(|all| all.split('&').map(literal).collect())
                    .collect::<Result<_, Diagnostic>>()
                    .map(Label::Test),
            }
        };
        let state = |(id, arcs): (StateId, &Vec<WrittenArc>)| {
            let arcs = arcs
                .iter()
                .map(|arc| Ok((label(&arc.label)?, arc.to, arc.weight)))
                .collect::<Result<_, Diagnostic>>()?;
            Ok(HandwrittenState { arcs, final_weight: self.final_weights[id] })
        };
        self.arcs.entries().map(state).collect::<Result<_, _>>().map(Handwritten)
    }
}

/// Gives each state the arcs and final weights of those that it reaches silently.
fn without_epsilon(
    states: &IdVec<StateId, State>,
    silent: impl Fn(StateId) -> Vec<(StateId, Weight)>,
) -> IdVec<StateId, State> {
    let closure = |start: StateId| {
        let mut state = State { arcs: Vec::new(), final_weight: Weight::INFINITE };
        let mut seen = rustc_hash::FxHashSet::default();
        let mut agenda = std::collections::BinaryHeap::from([std::cmp::Reverse((Weight::ZERO, start))]);
        while let Some(std::cmp::Reverse((so_far, next))) = agenda.pop() {
            if seen.insert(next) {
                state
                    .arcs
                    .extend(states[next].arcs.iter().map(|arc| Transition { weight: so_far + arc.weight, ..*arc }));
                state.final_weight = state.final_weight.min(so_far + states[next].final_weight);
                agenda.extend(silent(next).into_iter().map(|(to, weight)| std::cmp::Reverse((so_far + weight, to))));
            }
        }
        state
    };
    states.ids().map(closure).collect()
}
