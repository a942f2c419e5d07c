//! The worked examples of Albro (2000).

use serde_json::json;

use crate::support::{Folder, each};

const SCORE: &str = include_str!("../cases/paper-score.txt");

#[test]
fn the_chart_has_the_papers_37_items() {
    let chart = Folder::new().json("chart sample:paper-copy");
    let mut items = each(&chart["items"], |item| {
        let (dotted, histories) = (item["item"].as_str().unwrap(), item["histories"].as_array().unwrap().len());
        format!("{}\t{}\t{}\t{}\t{dotted}\t{histories}", item["to"], item["from"], item["rule"], item["weight"])
    });
    let mut printed: Vec<&str> = include_str!("../cases/paper-chart.tsv").lines().skip(1).collect();
    items.sort();
    printed.sort_unstable();
    assert_eq!((items.len(), items), (37, printed.into_iter().map(str::to_owned).collect()));
}

#[test]
fn the_recovered_grammar_has_the_papers_four_rules() {
    let chart = Folder::new().json("chart sample:paper-copy");
    let recovered = ["S(1,2) -> A_0 A_1", "A -> (1, 1)", "A -> (0 A_0, 0 A_1)", "A -> (1 A_0, 1 A_1)"];
    assert_eq!(chart["rules"], json!(recovered.map(|rule| rule.replace('A', "A(1,1)(1,2)"))));
    assert_eq!(chart["grammar"], json!(recovered.map(|rule| rule.replace("(1,2)", ""))));
}

#[test]
fn the_cv_prefix_wins_with_the_papers_score() {
    for sample in ["paper-cv", "paper-cv-tiers"] {
        let result = Folder::new().json(&format!("run sample:{sample}"))["results"][0].take();
        assert_eq!((result["winners"].as_array().unwrap().len(), &result["infinite"]), (1, &json!(false)));
        for (tier, row) in SCORE.lines().filter_map(|line| line.split_once(':')) {
            assert_eq!(result["winners"][0]["score"][tier], row.trim(), "{sample}, {tier}");
        }
    }
}

#[test]
fn the_full_grammar_accepts_the_papers_score_and_rejects_a_wrong_copy() {
    let slice_by_slice = |score: &str| {
        let rows: Vec<Vec<&str>> = score.lines().map(|line| line.split_whitespace().skip(1).collect()).collect();
        (0..rows[0].len()).flat_map(|slice| rows.iter().map(move |row| row[slice])).collect::<Vec<_>>().join(" ")
    };
    let right = slice_by_slice(SCORE);
    assert_eq!(right.split(' ').count(), 143);
    assert_eq!(Folder::new().winners(&format!("sample:paper-grammar --input '{right}'")), [right]);

    let wrong = slice_by_slice(&SCORE.replace("__V:  - - - - - - - - [ + ] - -", "__V:  - - - - - - - - - - - - -"));
    assert!(
        Folder::new()
            .run(&format!("run sample:paper-grammar --input '{wrong}'"))
            .fails(1, &[])
            .out
            .contains("no candidate")
    );
}

#[test]
fn the_pruning_trap_is_escaped_and_recorded() {
    assert_eq!(Folder::new().winners("sample:pruning-trap"), ["0 0,1 1"]);
    let chart = Folder::new().json("chart sample:pruning-trap");
    assert_eq!(
        [&chart["bound"], &chart["weight"], &chart["paper_pruning_fails"]],
        [&json!(0), &json!(1), &json!(true)]
    );
}

#[test]
fn endless_winners_come_shortest_first() {
    let result = Folder::new().json("run sample:paper-copy --max-winners 3")["results"][0].take();
    assert_eq!(
        (&result["infinite"], &result["winners"]),
        (&json!(true), &json!(["1 1", "0 1 0 1", "1 1 1 1"].map(|form| json!({"form": form, "violations": [0]}))))
    );
}
