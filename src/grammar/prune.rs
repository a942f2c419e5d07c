//! Keeping exactly the lightest derivations, by Knuth's (1977) generalisation of Dijkstra's algorithm.
//!
//! A rule lies on a lightest derivation if the start symbol reaches it through rules that are *tight*: a tight rule's
//! weight and its children's least weights add up to its head's least weight. Cycles of weight zero stay.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Grammar, NonterminalId, Rule, RuleId};
use crate::automaton::Weight;
use crate::id::{Id, IdVec};

/// The lightest derivations of a grammar.
#[derive(Clone, Debug)]
pub struct Pruned {
    pub weight: Weight,
    /// Their grammar, with its weights zeroed.
    pub grammar: Grammar,
    /// The rules that were kept, as the unpruned grammar knew them.
    pub kept: Vec<RuleId>,
}

impl Grammar {
    /// The least weight of a derivation from each nonterminal, with each rule weighed by `weigh`.
    pub fn least_weights(&self, weigh: impl Fn(RuleId) -> Weight) -> IdVec<NonterminalId, Weight> {
        let uses = self.uses();
        let mut least = IdVec::filled(Weight::INFINITE, self.nonterminals.len());
        let mut unsettled: IdVec<RuleId, usize> = self.rules.iter().map(|rule| rule.children.len()).collect();
        let leaves = self.rules.entries().filter(|(_, rule)| rule.children.is_empty());
        let mut agenda: BinaryHeap<_> = leaves.map(|(id, rule)| Reverse((weigh(id), rule.head))).collect();
        while let Some(Reverse((weight, head))) = agenda.pop() {
            if least[head] != Weight::INFINITE {
                continue;
            }
            least[head] = weight;
            for &id in &uses[head] {
                unsettled[id] -= 1;
                let rule = &self.rules[id];
                if unsettled[id] == 0 && least[rule.head] == Weight::INFINITE {
                    let below: Weight = rule.children.iter().map(|&child| least[child]).sum();
                    agenda.push(Reverse((weigh(id) + below, rule.head)));
                }
            }
        }
        least
    }

    /// `None` if the grammar derives nothing.
    pub fn pruned(&self) -> Option<Pruned> {
        let least = self.least_weights(|rule| self.rules[rule].weight);
        let weight = least[NonterminalId::START];
        if weight == Weight::INFINITE {
            return None;
        }
        let is_tight =
            |rule: &Rule| rule.weight + rule.children.iter().map(|&child| least[child]).sum() == least[rule.head];

        let mut renamed = IdVec::filled(None, self.nonterminals.len());
        let mut reached = IdVec::<NonterminalId, _>::default();
        renamed[NonterminalId::START] = Some(reached.push(NonterminalId::START));
        let (mut rules, mut kept) = (Vec::new(), Vec::new());
        for head in (0..).map(NonterminalId::new) {
            let Some(&old) = reached.get(head.index()) else { break };
            for id in self.rule_ids_of(old).filter(|&id| is_tight(&self.rules[id])) {
                let mut rule = Rule { head, weight: Weight::ZERO, ..self.rules[id].clone() };
                for child in &mut rule.children {
                    *child = *renamed[*child].get_or_insert_with(|| reached.push(*child));
                }
                rules.push(rule);
                kept.push(id);
            }
        }
        let mut grammar = self.derived(reached.iter().map(|&old| self.nonterminals[old]).collect(), rules);
        grammar.numbers = self.numbers.as_ref().map(|numbers| kept.iter().map(|&id| numbers[id]).collect());
        Some(Pruned { weight, grammar, kept })
    }
}
