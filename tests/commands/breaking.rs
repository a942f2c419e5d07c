//! Shapes, `never`, `diff` and the T-order.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{Folder, each};

const FAITHFUL: &str = "segments: t n a i\nconstraints: |\n  Max\n  Dep\n  Ident\n";

fn forms(folder: &Folder, arguments: &str) -> Vec<String> {
    each(&folder.json(&format!("run a.yaml {arguments}"))["results"], |own| own["input"].as_str().unwrap().to_owned())
}

#[test]
fn a_shape_has_each_form_once_and_the_shortest_first() {
    let folder = Folder::with(FAITHFUL);
    assert_eq!(forms(&folder, "--shape '(t) V (n)'"), ["a", "i", "ta", "ti", "an", "in", "tan", "tin"]);
    assert_eq!(forms(&folder, "--shape '(t) (t) a'"), ["a", "ta", "tta"]);
    assert_eq!(forms(&folder, "--shape '<in>+[+nas] a'"), ["<in>+na"]);
    let all = forms(&folder, "--shape 'RED+(C V){2,4}' --ranking Max");
    assert_eq!(BTreeSet::from_iter(&all).len(), 16 + 64 + 256);
    assert!(all.is_sorted_by_key(String::len) && all[0] == "RED+tata");
}

#[test]
fn shapes_and_nevers_need_no_quotes() {
    let inputs = "inputs:\n  - {shape: t a{1,2}, gloss: x}\n  - shape: [+nas] {a, i}  # two\n  - ta\n";
    let folder = Folder::with(&format!("{FAITHFUL}never: *aa#  # hiatus\n{inputs}"));
    assert_eq!(forms(&folder, ""), ["ta", "taa", "na", "ni", "ta"]);
    assert!(folder.run("check a.yaml").fails(1, &[]).out.contains("✗ taa → taa"));
}

#[test]
fn a_shape_must_be_finite_and_within_the_limit() {
    let folder = Folder::with(FAITHFUL);
    folder.run("run a.yaml --shape 'C* V'").fails(2, &["endlessly many", "C{0,2}"]);
    folder.run("run a.yaml --shape 'seg{20}'").fails(2, &["10000000"]);
    folder.run("typology a.yaml --shape 'seg{8}'").fails(2, &["20000"]);
    folder.run("run a.yaml --shape 'C x'").fails(2, &["`x`", "--shape:1:3"]);
}

#[test]
fn never_names_the_shortest_input_and_sees_every_tied_winner() {
    let folder = Folder::with(FAITHFUL);
    let ran = folder.run("check a.yaml --input tatant --shape 'C{0,2} V C{0,2}' --never '*CC#' --json").fails(1, &[]);
    assert_eq!(serde_json::from_str::<Value>(&ran.out).unwrap()["files"][0]["shortest_never"], "att");
    folder.run("check a.yaml --shape 'C{0,2} V (C)' --never '*CC#'").success();
    // With nothing against insertion, only long winners have six vowels.
    let loose = Folder::with("segments: t a\nconstraints: [Max, Ident]\ninputs: [t]");
    assert!(loose.run("check a.yaml --never '*a{6}' --max-winners 1").fails(1, &[]).out.contains("aaaaaa"));
    folder.run("check a.yaml --input ta --never NoCoda").fails(2, &["no constraint of the analysis builds"]);
    Folder::new().run("check sample:diola --shape 'a C+C a' --never '*ʔ'").success();
}

#[test]
fn a_never_is_not_taken_for_a_comment() {
    for never in ["#t", ""] {
        Folder::with(FAITHFUL)
            .run(&format!("check a.yaml --input ta --never '{never}'"))
            .fails(2, &["begins with `*`"]);
    }
}

#[test]
fn an_expected_form_that_ties_is_said_to_even_if_it_is_not_listed() {
    let folder = Folder::with("segments: t n a i\nconstraints: [Max, Dep]\ninputs: [ta -> ii, ta -> t]");
    let text = folder.run("check a.yaml --max-winners 1").out;
    assert!(text.contains("expected only ii, which ties\n") && text.contains("expected t\n"), "{text}");
}

#[test]
fn diff_compares_files_and_rankings() {
    let folder = Folder::with(&format!("{FAITHFUL}  *n#\ninputs: [tan, ta]"))
        .and("b.yaml", "segments: t n a i\nconstraints: [Dep, Ident, '*n#', Max]\ninputs: [ta, in]");
    assert_eq!(
        folder.run("diff a.yaml b.yaml").fails(1, &[]).out,
        "tan → tan  ≠  ta\nin → in  ≠  i\n2 of 3 inputs differ\n"
    );
    let ran = folder.run("diff a.yaml --ranking '*n#' --shape 'a C' --json").fails(1, &[]);
    assert_eq!(
        serde_json::from_str::<Value>(&ran.out).unwrap(),
        json!({"differences": [{"input": "an", "first": ["an"], "second": ["at"]}], "compared": 2, "undecided": []})
    );
    folder.run("diff a.yaml --ranking Ident").success();
    folder.run("diff a.yaml").fails(2, &["nothing to compare with"]);
    assert!(folder.run("diff sample:diola --theory ranked").fails(1, &[]).out.contains("lekujaw  ≠  leʔkujaw"));
}

#[test]
fn the_t_order_is_what_the_languages_show() {
    let typology = Folder::new().json("typology sample:syllables");
    let inputs = typology["inputs"].as_array().unwrap();
    let languages = |mapping: &Value| -> BTreeSet<usize> {
        let input = inputs.iter().position(|own| *own == mapping["input"]).unwrap();
        let winners = |language: &Value| {
            each(&language["winners"][input], |form| {
                form.as_str().filter(|own| !own.is_empty()).unwrap_or("∅").to_owned()
            })
        };
        let has = each(&typology["languages"], |language| {
            winners(language).join(", ") == mapping["winners"].as_str().unwrap()
        });
        (0..has.len()).filter(|&language| has[language]).collect()
    };
    let classes = typology["implications"]["classes"].as_array().unwrap();
    let sets: Vec<_> = classes.iter().map(|class| languages(&class["mappings"][0])).collect();
    for (place, class) in classes.iter().enumerate() {
        assert!(each(&class["mappings"], languages).iter().all(|own| *own == sets[place] && !own.is_empty()));
        let (mut reached, mut next) = (BTreeSet::new(), vec![place]);
        while let Some(own) = next.pop() {
            reached.insert(own);
            next.extend(each(&classes[own]["implies"], |other| other.as_u64().unwrap() as usize));
        }
        assert_eq!(reached, (0..sets.len()).filter(|&other| sets[place].is_subset(&sets[other])).collect());
    }
    assert!(classes.len() > 20 && each(&typology["implications"]["universal"], |own| languages(own).len()) == [61, 61]);
}

#[test]
fn ties_guessed_roots_and_topics_are_named() {
    let folder = Folder::with("segments: t d a\nconstraints: [Dep, Ident, Max(root), '*CC', Max]\ninputs: [at+dad]");
    assert_eq!(folder.json("why a.yaml --input atda+√ta --candidate adata")["ties_with"], "atata");
    assert_eq!(folder.json("run a.yaml")["results"][0]["guessed_root"], "dad");
    assert!(folder.json("run a.yaml --input at+√dad")["results"][0]["guessed_root"].is_null());
    assert_eq!(each(&folder.json("samples tone melodies")["samples"], |own| own["topic"].clone()), ["Tone"]);
}
