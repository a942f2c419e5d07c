//! `why`, `tableau`, `contenders`, `rank` and `typology` on cases that can be worked by hand.

use serde_json::{Value, json};

use crate::support::{Folder, each};

const SYLLABLES: &str = "segments: {t: [C], a: [V]}\nconstraints: [Ident, Onset, NoCoda, Max, Dep]\n";

#[test]
fn why_names_the_fatal_constraint_and_what_reranking_could_do() {
    let why =
        |candidate: &str| Folder::with(SYLLABLES).json(&format!("why a.yaml --input tat --candidate {candidate}"));
    let facts = |why: Value| [&why["winner"], &why["candidate"], &why["fatal"], &why["can_win"]].map(Value::clone);
    assert_eq!(facts(why("tat")), [json!([0, 0, 0, 0, 1]), json!([0, 0, 1, 0, 0]), json!("NoCoda"), json!(true)]);
    assert_eq!(facts(why("tatata"))[2..], [json!("Dep"), json!(false)]);
    assert_eq!(why("tata")["fatal"], Value::Null);
}

#[test]
fn why_says_what_gen_cannot_produce() {
    let reason = |arguments: &str| Folder::with(SYLLABLES).run(&format!("why {arguments}")).fails(1, &[]).out;
    assert!(reason("a.yaml --input tat --candidate tt").contains("needs a vowel"));
    assert!(reason("a.yaml --input RED+ta --candidate t-a-t-a-t").contains("hyphens"));
    assert!(reason("sample:paper-copy --candidate '0 1'").contains("goes on after it"));
}

#[test]
fn a_tableau_fills_itself() {
    let folder = Folder::with(&format!("{SYLLABLES}inputs: [{{form: tat, expect: ta, rivals: [ta.ta.ta]}}]"));
    let rows = each(&folder.json("tableau a.yaml")["tableaux"][0]["candidates"], |row| {
        format!("{} {}", row["parse"], row["fatal"]).replace('"', "")
    });
    assert_eq!(rows[..5], ["ta.ta null", "tta.ta Dep", "ta.ta.ta Dep", "ta Max", "tat NoCoda"]);
    let classic = folder.run("tableau a.yaml").success();
    assert!(
        classic.contains("☞ ta.ta ") && classic.contains("☹ ta ") && classic.contains("**!") && classic.contains('░'),
        "{classic}"
    );
    assert!(folder.run("tableau a.yaml --comparative").success().contains("1 W │ L"));
}

#[test]
fn the_basic_syllable_typology() {
    let typology = Folder::with(SYLLABLES).json("typology a.yaml --fixed Ident --input ata --input tat");
    let mut languages =
        each(&typology["languages"], |language| language["winners"].to_string().replace(['"', '[', ']'], ""));
    languages.sort();
    // One Dep for both kinds of segment ties the two repairs together, which leaves seven of the nine pairs of outcomes.
    assert_eq!(languages, ["ata,ta", "ata,tat", "ata,tata", "ta,ta", "ta,tat", "tata,tat", "tata,tata"]);
}

#[test]
fn rank_gives_strata_a_diagram_or_a_smallest_conflict() {
    let ranked = Folder::with(&format!("{SYLLABLES}inputs: [tat -> ta, ata -> ata]")).json("rank a.yaml");
    assert_eq!(ranked["strata"], json!([["Ident", "NoCoda", "Dep"], ["Max"], ["Onset"]]));
    assert_eq!(ranked["necessary"], json!([["Ident", "Max"], ["NoCoda", "Max"], ["Max", "Onset"], ["Dep", "Max"]]));
    let ran = Folder::with(&format!("{SYLLABLES}inputs: [ta -> ta, tat -> ta, ata -> ata, tatat -> tatat]"))
        .run("rank a.yaml --json")
        .fails(1, &[]);
    assert_eq!(serde_json::from_str::<Value>(&ran.out).unwrap()["conflict"], json!(["tat", "tatat"]));
}

#[test]
fn rank_tries_every_alignment_of_an_expected_form() {
    // The other inputs need Ident over Max and Dep, so in the first `t` cannot be a changed `d`.
    let text = "segments: {t: [C], d: [C, voi], a: [V, voi]}\nconstraints: [Max, Dep, Ident, '*d', '*#V']\ninputs: [da -> ta, tad -> ta, a -> ta]";
    assert_eq!(Folder::with(text).json("rank a.yaml")["consistent"], true);
}

#[test]
fn a_constraint_with_no_path_leaves_no_contender() {
    let folder = Folder::with("grammar: S -> a | b\nautomata: {Two: [0 1 a, 1 2 a, 2]}\nconstraints: Two");
    assert!(folder.run("contenders a.yaml").fails(1, &[]).out.contains("0 contenders"));
    assert_eq!(folder.json("why a.yaml --candidate b")["winner"], Value::Null);
}
