//! Compiled constraints against a direct count on random scores.

use fastrand::Rng;

use super::layout::Zone;
use super::{Describer, Layout, Structure};
use crate::automaton::{Column, SetId, Sets, Value, Weight};
use crate::testing::{cases, constraint_block, load, random_column, random_primitive};

/// Any string of columns is a candidate's score, as long as its zones are in order.
fn random_columns(rng: &mut Rng, layout: &Layout, sets: &mut Sets) -> Vec<Column> {
    let universe = layout.universe(sets);
    let zones = [Zone::Plain, Zone::Red, Zone::Base, Zone::Plain];
    let mut places: Vec<usize> = (0..rng.usize(..8)).map(|_| rng.usize(..4)).collect();
    places.sort_unstable();
    let column = |zone| {
        let set = sets.with(universe, layout.zone, zone);
        random_column(rng, sets, set)
    };
    places.into_iter().map(|place| zones[place] as Value).map(column).collect()
}

fn automata_count_as_the_definition_does(head: &str, tiers: &[&str]) {
    let mut violated = 0;
    for mut rng in cases(25) {
        let rules: Vec<String> = (0..6)
            .map(|_| (0..rng.usize(1..3)).map(|_| random_primitive(&mut rng, tiers)).collect::<Vec<_>>().join("; "))
            .collect();
        let analysis = load(&format!("{head}\n{}", constraint_block(&rules)));
        let (layout, mut sets) = (analysis.layout().unwrap(), analysis.sets.clone());
        for _ in 0..40 {
            let columns = random_columns(&mut rng, layout, &mut sets);
            for constraint in analysis.constraints.iter() {
                let direct = constraint.violations(&columns, layout, &sets).len() as u64;
                let compiled: Weight = constraint.pieces.iter().map(|piece| piece.weigh(&sets, &columns)).sum();
                assert_eq!(
                    compiled,
                    Weight(direct),
                    "{}\n{:?}",
                    constraint.rule,
                    layout.draw(&columns, Structure::None)
                );
                violated += usize::from(direct > 0);
            }
        }
    }
    assert!(violated > 500, "only {violated} scores violated anything");
}

#[test]
fn primitives_on_free_tiers() {
    automata_count_as_the_definition_does(
        "tiers: [a, b]",
        &["a", "a", "b", "b", "__a", "__b", "INS", "DEL", "RDEL", "RED", "BASE"],
    );
}

#[test]
fn primitives_on_segments() {
    let tiers = [
        "seg", "C", "V", "σ", "σ", "_seg", "_C", "__seg", "__V", "__σ", "INS", "DEL", "RDEL", "RED", "BASE", "ROOT",
        "Word",
    ];
    automata_count_as_the_definition_does("segments: {t: [C], a: [V]}\ntiers: [σ]", &tiers);
}

#[test]
fn sets_of_columns_read_as_segments_and_features() {
    let analysis =
        load("segments: p t k b d g m n a i u\nconstraints: [Max-IO, '*[+nas]', '*{p, d}', Max-BR, Ident-IO(voi)]");
    let (layout, mut sets) = (analysis.layout().unwrap(), analysis.sets.clone());
    let describer = Describer::new(layout, &mut sets);
    let costly = |constraint: &crate::analysis::Constraint| {
        constraint.pieces[0].states().first().unwrap().arcs.last().unwrap().label
    };
    let mut labels: Vec<String> = analysis
        .constraints
        .iter()
        .map(costly)
        .chain([SetId::ALL])
        .map(|set| describer.describe(layout, &mut sets, set))
        .collect();
    assert_eq!(labels.remove(4), "⟨[-voi]:[+voi] !RED | [+voi]:[-voi] !RED⟩");
    assert_eq!(labels, ["⟨seg:∅ !RED⟩", "⟨?:{m,n}⟩", "⟨?:{p,d}⟩", "⟨?:seg __∅ BASE⟩", "⟨any⟩"]);
}
