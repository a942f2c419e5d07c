//! Uniting rules that differ only in their terminals.

use rustc_hash::FxHashMap;

use super::{Frame, Rule, Terminals, Tie};
use crate::automaton::{SetId, Sets};

/// Rewrites `rules[from..]`, which share a head, as fewer rules that derive the same.
///
/// The order that results never depends on the ids of sets, so every thread builds the same grammar.
pub(super) fn unite(frame: &Frame, sets: &mut Sets, rules: &mut Vec<Rule>, from: usize) {
    if rules.len() - from < 2 {
        return;
    }
    rules[from..].sort_by(|a, b| (a.shape, &a.children, a.weight).cmp(&(b.shape, &b.children, b.weight)));
    let (mut kept, mut group) = (from, from);
    let mut has_long_rules = false;
    for next in from..rules.len() {
        if group < kept && !parallel(&rules[group], &rules[next]) {
            group = kept;
        }
        let (earlier, rest) = rules.split_at_mut(next);
        let (siblings, rule) = (&mut earlier[group..kept], &rest[0]);
        let absorbed = match (frame.shapes[rule.shape].tie, &rule.terminals[..], siblings) {
            (_, _, []) => false,
            (_, [], _) => true,
            (_, &[only], [sibling, ..]) => {
                sibling.terminals[0] = sets.unite(sibling.terminals[0], only);
                true
            }
            (Some(tie), &[x, y], siblings) => {
                siblings.iter_mut().any(|sibling| absorb_tied(sets, tie, &mut sibling.terminals, [x, y]))
            }
            _ => {
                has_long_rules = true;
                false
            }
        };
        if !absorbed {
            rules.swap(kept, next);
            kept += 1;
        }
    }
    rules.truncate(kept);
    if has_long_rules {
        unite_long(frame, sets, rules, from);
    }
}

fn parallel(a: &Rule, b: &Rule) -> bool {
    a.shape == b.shape && a.children == b.children && a.weight == b.weight
}

/// Two tied pairs unite side by side if, wherever they copy the same thing, they agree on one side.
fn absorb_tied(sets: &mut Sets, tie: Tie, kept: &mut Terminals, [x, y]: [SetId; 2]) -> bool {
    let exact = match (tie.matched(sets, [kept[0], y]), tie.matched(sets, [x, kept[1]])) {
        (Some([kept_x, y]), Some([x, kept_y])) => kept_x == x || kept_y == y,
        _ => true,
    };
    if exact {
        kept[0] = sets.unite(kept[0], x);
        kept[1] = sets.unite(kept[1], y);
    }
    exact
}

/// Unites untied rules that agree in all terminals but one, a position at a time.
fn unite_long(frame: &Frame, sets: &mut Sets, rules: &mut Vec<Rule>, from: usize) {
    let longest = rules[from..].iter().map(|rule| rule.terminals.len()).max().unwrap_or(0);
    for position in 0..longest {
        let mut with_gap: FxHashMap<Rule, usize> = FxHashMap::default();
        for rule in rules.split_off(from) {
            if position >= rule.terminals.len() || frame.shapes[rule.shape].tie.is_some() {
                rules.push(rule);
                continue;
            }
            let mut gapped = rule.clone();
            gapped.terminals[position] = SetId::EMPTY;
            let index = *with_gap.entry(gapped).or_insert(rules.len());
            match rules.get_mut(index) {
                Some(kept) => kept.terminals[position] = sets.unite(kept.terminals[position], rule.terminals[position]),
                None => rules.push(rule),
            }
        }
    }
}
