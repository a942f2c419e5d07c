//! Pairing: joining recovered components that come from one rule into `A(i,j)(k,l) -> (γ, δ)`.
//!
//! The paper tries every combination. Working down from the start symbol gives those that a derivation could use.

use smallvec::{SmallVec, smallvec};

use super::chart::Span;
use super::recover::{HalfId, Part, Recovery};
use crate::automaton::{StateId, Weight, Work};
use crate::budget::Stop;
use crate::grammar::{Grammar, NonterminalId, Rule, RuleId, Slot, Terminals};
use crate::id::{Id, IdVec, Interner};

/// `A(i,j)(k,l)`: a nonterminal of the cycle's grammar, with a span for each component.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Spanned {
    pub nonterminal: NonterminalId,
    /// Empty for the new start symbol, which has the rules of every success item's span.
    pub spans: SmallVec<[Span; 2]>,
}

/// Where a paired rule came from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Source {
    pub rule: RuleId,
    /// One per component.
    pub halves: SmallVec<[HalfId; 2]>,
}

#[derive(Clone, Debug)]
pub struct Pairing {
    /// Each rule weighs what its own terminals cost. Some rules may derive nothing.
    pub grammar: Grammar,
    pub spanned: IdVec<NonterminalId, Spanned>,
    pub sources: IdVec<RuleId, Source>,
}

struct Pairer<'a> {
    grammar: &'a Grammar,
    recovery: &'a Recovery,
    work: &'a mut Work,
    spanned: Interner<NonterminalId, Spanned>,
    rules: Vec<Rule>,
    sources: IdVec<RuleId, Source>,
}

pub(super) fn pair(grammar: &Grammar, recovery: &Recovery, work: &mut Work) -> Result<Pairing, Stop> {
    let (spanned, rules, sources) = Default::default();
    let mut pairer = Pairer { grammar, recovery, work, spanned, rules, sources };
    let start = pairer.spanned.intern(Spanned { nonterminal: NonterminalId::START, spans: SmallVec::new() });
    for &(span, final_weight) in &recovery.roots {
        pairer.expand(start, &Spanned { nonterminal: NonterminalId::START, spans: smallvec![span] }, final_weight)?;
    }
    for head in (1..).map(NonterminalId::new) {
        let Some(spanned) = pairer.spanned.get(head).cloned() else { break };
        pairer.expand(head, &spanned, Weight::ZERO)?;
    }
    let spanned = pairer.spanned.into_keys();
    let nonterminals = spanned.iter().map(|spanned| grammar.nonterminals()[spanned.nonterminal]).collect();
    Ok(Pairing { grammar: grammar.derived(nonterminals, pairer.rules), spanned, sources: pairer.sources })
}

impl Pairer<'_> {
    fn expand(&mut self, head: NonterminalId, spanned: &Spanned, final_weight: Weight) -> Result<(), Stop> {
        for rule in self.grammar.rule_ids_of(spanned.nonterminal) {
            self.work.budget.spend(1)?;
            let mut components = spanned.spans.iter().enumerate();
            if components.all(|(index, &span)| self.recovery.halves_of(rule, index, span).next().is_some()) {
                self.choose(head, &spanned.spans, &mut Source { rule, halves: SmallVec::new() }, final_weight)?;
            }
        }
        Ok(())
    }

    /// Tries each half for the next component that has none.
    fn choose(&mut self, head: NonterminalId, spans: &[Span], source: &mut Source, weight: Weight) -> Result<(), Stop> {
        let component = source.halves.len();
        let Some(&span) = spans.get(component) else { return self.join(head, source, weight) };
        let recovery = self.recovery;
        for half in recovery.halves_of(source.rule, component, span) {
            source.halves.push(half);
            self.choose(head, spans, source, weight + recovery.halves[half].weight)?;
            source.halves.pop();
        }
        Ok(())
    }

    fn join(&mut self, head: NonterminalId, source: &Source, weight: Weight) -> Result<(), Stop> {
        let rule = &self.grammar.rules()[source.rule];
        self.work.budget.spend(5 + 2 * rule.children.len())?;
        let shape = self.grammar.shape(rule);
        let unset = Span { from: StateId::START, to: StateId::START };
        let blank = |&nonterminal| Spanned {
            nonterminal,
            spans: smallvec![unset; self.grammar.nonterminals()[nonterminal].arity],
        };
        let mut children: SmallVec<[Spanned; 2]> = rule.children.iter().map(blank).collect();
        let mut terminals = Terminals::new();
        let parts = source.halves.iter().flat_map(|&half| &self.recovery.halves[half].parts);
        for (slot, part) in shape.components.iter().flatten().zip(parts) {
            match (*slot, *part) {
                (Slot::Child { child, component }, Part::Child(span)) => children[child].spans[component] = span,
                (_, Part::Terminal(set)) => terminals.push(set),
                (Slot::Terminal(_), Part::Child(_)) => unreachable!("a half has its rule's shape"),
            }
        }
        if let Some(tie) = shape.tie {
            let Some(matched) = tie.matched(&mut self.work.sets, [terminals[0], terminals[1]]) else { return Ok(()) };
            terminals.copy_from_slice(&matched);
        }
        let children = children.into_iter().map(|child| self.spanned.intern(child)).collect();
        self.rules.push(Rule { head, shape: rule.shape, terminals, children, weight: rule.weight + weight });
        self.sources.push(source.clone());
        Ok(())
    }
}
