//! Items, histories and recovered rules in the paper's notation.

use super::{Attempt, Chart, HalfId, History, ItemId, Part, Span};
use crate::automaton::{Automaton, SetId, Weight};
use crate::grammar::{Grammar, Names, Rule, RuleId, Slot, write_rule};

/// Writes the parts of one cycle. Each method that meets terminals takes a function that writes them.
#[derive(Clone, Copy)]
pub struct Notation<'a> {
    pub grammar: &'a Grammar,
    pub names: &'a Names,
    pub automaton: &'a Automaton,
    pub chart: &'a Chart,
}

type Terminal<'a> = &'a mut dyn FnMut(SetId) -> String;

impl Notation<'_> {
    /// `1/4`: column and row.
    pub fn address(&self, item: ItemId) -> String {
        let item = &self.chart.items()[item];
        format!("{}/{}", self.automaton.state_name(item.span.to), item.row)
    }

    /// `(1,2)`
    pub fn span(&self, span: Span) -> String {
        format!("({},{})", self.automaton.state_name(span.from), self.automaton.state_name(span.to))
    }

    /// `s1/4` or `c1/7;1/0`. The paper has no notation for a prediction, which is `p1/0` here.
    pub fn history(&self, history: History) -> String {
        match history {
            History::Predict { by } => format!("p{}", by.map(|by| self.address(by)).unwrap_or_default()),
            History::Scan { from, .. } => format!("s{}", self.address(from)),
            History::Complete { completed, waiting } => {
                format!("c{};{}", self.address(completed), self.address(waiting))
            }
        }
    }

    /// `A_0`: the left side of an item.
    pub fn category(&self, item: ItemId) -> String {
        let item = &self.chart.items()[item];
        self.names.component(self.grammar.rules()[item.rule].head, item.component as usize)
    }

    /// `A_0 -> 0 • A_0`
    pub fn dotted_rule(&self, id: ItemId, terminal: Terminal) -> String {
        let item = &self.chart.items()[id];
        let rule = &self.grammar.rules()[item.rule];
        let mut symbols: Vec<String> =
            item.slots(self.grammar).iter().map(|&slot| self.symbol(rule, slot, terminal)).collect();
        symbols.insert(item.dot as usize, "•".to_owned());
        format!("{} -> {}", self.category(id), symbols.join(" "))
    }

    /// `A_0(1,1) -> 0 A_0(1,1)`
    pub fn half(&self, attempt: &Attempt, half: HalfId, terminal: Terminal) -> String {
        let half = &attempt.recovery.halves[half];
        let item = &self.chart.items()[half.item];
        let rule = &self.grammar.rules()[item.rule];
        let symbols = item.slots(self.grammar).iter().zip(&half.parts).map(|(&slot, part)| match *part {
            Part::Terminal(set) => terminal(set),
            Part::Child(span) => self.symbol(rule, slot, terminal) + &self.span(span),
        });
        let body = if half.parts.is_empty() { "ε".to_owned() } else { symbols.collect::<Vec<_>>().join(" ") };
        format!("{}{} -> {body}", self.category(half.item), self.span(item.span))
    }

    /// The names `A(1,1)(1,2)` of an attempt's paired nonterminals.
    pub fn paired_names(&self, attempt: &Attempt) -> Names {
        Names::with(&attempt.pairing.grammar, |id| {
            let spanned = &attempt.pairing.spanned[id];
            spanned
                .spans
                .iter()
                .fold(self.names.whole(spanned.nonterminal).to_owned(), |name, &span| name + &self.span(span))
        })
    }

    /// `A(1,1)(1,2) -> (0 A(1,1)(1,2)_0, 0 A(1,1)(1,2)_1)`, given [`Notation::paired_names`].
    pub fn paired_rule(&self, attempt: &Attempt, names: &Names, id: RuleId, terminal: Terminal) -> String {
        let (paired, source) = (&attempt.pairing.grammar, &attempt.pairing.sources[id]);
        let spans =
            source.halves.iter().map(|&half| self.span(self.chart.items()[attempt.recovery.halves[half].item].span));
        let head = self.names.whole(self.grammar.rules()[source.rule].head);
        let rule = Rule { weight: Weight::ZERO, ..paired.rules()[id].clone() };
        format!("{head}{} -> {}", spans.collect::<String>(), write_rule(paired, names, &rule, terminal))
    }

    fn symbol(&self, rule: &Rule, slot: Slot, terminal: Terminal) -> String {
        match slot {
            Slot::Terminal(index) => terminal(rule.terminals[index]),
            Slot::Child { child, component } => self.names.component(rule.children[child], component),
        }
    }
}
