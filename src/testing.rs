//! What the unit tests share. Every random case comes from a fixed seed, and a failure prints its analysis.

use std::sync::Arc;

use fastrand::Rng;

use crate::analysis::{self, Address, Analysis, Diagnostics, Overlay};
use crate::automaton::{Column, SetId, Sets, Weight};
use crate::budget::Budget;
use crate::eval::Engine;
use crate::grammar::NonterminalId;

pub fn try_load(text: &str) -> Result<Arc<Analysis>, Diagnostics> {
    let address = Address::Path("test.yaml".into());
    analysis::load(&address, &Overlay::from([(address.clone(), text.to_owned())]), Budget::default())
        .analysis
        .map(Arc::new)
}

pub fn load(text: &str) -> Arc<Analysis> {
    try_load(text).unwrap_or_else(|problems| panic!("{problems}\n{text}"))
}

pub fn engine(analysis: &Arc<Analysis>) -> Engine {
    Engine::new(Arc::clone(analysis), Budget::default())
}

/// One generator per case. `OPTIER_ROUNDS=100` runs a hundred times as many.
pub fn cases(count: u64) -> impl Iterator<Item = Rng> {
    let rounds = std::env::var("OPTIER_ROUNDS").ok().and_then(|rounds| rounds.parse().ok()).unwrap_or(1);
    (0..count * rounds).map(Rng::with_seed)
}

pub fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}

/// Any candidate of the first input, with all its prosody. The input must have no reduplicant.
pub fn random_candidate(rng: &mut Rng, engine: &mut Engine) -> Vec<Column> {
    let set = engine.generate(&Arc::clone(&engine.analysis).inputs[0]).unwrap().unwrap();
    let set = engine.completed(&set).unwrap();
    let (grammar, sets) = (engine.grammar(&set).unwrap(), &mut engine.work.sets);
    let shortest = grammar.least_weights(|_| Weight::ONE);
    let (mut columns, mut next) = (Vec::new(), Some(NonterminalId::START));
    while let Some(head) = next {
        let rules = grammar.rules_of(head);
        let direct = rules.iter().min_by_key(|rule| rule.children.first().map(|&child| shortest[child]));
        let rule = direct.filter(|_| columns.len() > 12).unwrap_or(&rules[rng.usize(..rules.len())]);
        columns.extend(rule.terminals.iter().map(|&terminal| random_column(rng, sets, terminal)));
        next = rule.children.first().copied();
    }
    columns
}

pub fn random_column(rng: &mut Rng, sets: &mut Sets, mut set: SetId) -> Column {
    for variable in sets.variables() {
        let values = sets.values(set, variable);
        set = sets.with(set, variable, values[rng.usize(..values.len())]);
    }
    sets.least(set).unwrap()
}

pub fn random_primitive(rng: &mut Rng, tiers: &[&str]) -> String {
    let events = |rng: &mut Rng, count: usize, joint: &str| {
        let event = |_| pick(rng, &["X", "X", "X[", "]X"]).replace('X', pick(rng, tiers));
        (0..count).map(event).collect::<Vec<_>>().join(joint)
    };
    let (left, right) = (rng.usize(1..3), rng.usize(1..3));
    if rng.bool() {
        events(rng, left + 1, " ⊥ ")
    } else {
        format!("{} -> {}", events(rng, left, " and "), events(rng, right, " or "))
    }
}

pub fn constraint_block(rules: &[String]) -> String {
    (1..)
        .zip(rules)
        .fold("constraints: |\n".to_owned(), |block, (number, rule)| format!("{block}  C{number}: {rule}\n"))
}

/// A small segment analysis with `count` constraints, drawn from primitives, patterns and built-ins.
pub fn random_segment_analysis(rng: &mut Rng, count: usize, forms: &[&str]) -> String {
    const NAMED: [&str; 19] = [
        "Max-IO",
        "Dep-IO",
        "Ident-IO",
        "Max-IO",
        "Dep-IO",
        "Ident-IO(voi)",
        "Max-BR",
        "Dep-BR",
        "Ident-BR",
        "Anchor-L",
        "Anchor-R",
        "Contiguity",
        "Onset",
        "NoCoda",
        "RED=σ",
        "*CC",
        "*[+voi C]#",
        "Agree(voi, C)",
        "Realize-Morph",
    ];
    const TIERS: [&str; 12] = ["C", "V", "voi", "seg", "_C", "_V", "__V", "RED", "BASE", "DEL", "INS", "RDEL"];
    let rules: Vec<String> = (0..count)
        .map(|_| if rng.usize(..4) == 0 { random_primitive(rng, &TIERS) } else { pick(rng, &NAMED).to_owned() })
        .collect();
    format!(
        "segments: {{t: [C], d: [C, voi], a: [V, voi]}}\n{}inputs: [{}]\n",
        constraint_block(&rules),
        forms.join(", ")
    )
}

/// A small tier analysis, perhaps with missing time and a reduplicant.
pub fn random_tier_analysis(rng: &mut Rng, count: usize) -> String {
    let tiers = ["a", "a", "b", "b", "_a", "_b", "__a", "INS", "DEL", "RDEL", "RED", "BASE"];
    let rules: Vec<String> = (0..count)
        .map(|_| (0..rng.usize(1..3)).map(|_| random_primitive(rng, &tiers)).collect::<Vec<_>>().join("; "))
        .collect();
    let input = pick(rng, &["a", "ab", "a/b a", "RED+a", "a+RED"]);
    // With a reduplicant, anything more makes charts too large for a quick test.
    let rules = &rules[..if input.contains("RED") { 1 } else { count }];
    let insert = rng.bool();
    let delete = rng.bool() && !(insert && input.contains("RED"));
    format!(
        "tiers: [a, b]\ngen: {{insert: {insert}, delete: {delete}}}\n{}inputs: [{input}]\n",
        constraint_block(rules)
    )
}
