//! Infixes, echoes, metathesis, coalescence and allomorphs, in every command.

use std::collections::BTreeSet;

use crate::support::{Folder, each};

const SEGMENTS: &str = "segments: p t b d s m n l r a e i u ə\n";

fn analysis(rest: &str) -> Folder {
    Folder::with(&format!("{SEGMENTS}{rest}"))
}

#[test]
fn why_says_what_gen_lacks() {
    let cases = [
        ("pure", "puer", "Add the constraint `Linearity`"),
        ("um+sulat", "sumulat", "`<um>+sulat`"),
        ("RED+ulampi", "u-la-lampi", "`<RED>+ulampi`"),
        ("mən+pili", "məmili", "Add the constraint `Uniformity`"),
        ("te", "tai", "Add the constraint `Integrity`"),
    ];
    let folder = analysis("constraints: [Max, Dep, Ident]");
    for (input, candidate, mend) in cases {
        let printed = folder.run(&format!("why a.yaml --input '{input}' --candidate {candidate}")).success();
        assert!(printed.contains(mend) && !printed.contains("harmonically bounded"), "{printed}");
    }
    let refused = analysis("gen: {swap: false, insert: false, delete: false}\nconstraints: [Ident, Linearity]");
    assert!(
        refused.json("why a.yaml --input pure --candidate puer")["gen_lacks"][0]
            .as_str()
            .unwrap()
            .contains("swap: true")
    );
    assert!(folder.run("why a.yaml --input pure --candidate pur").success().contains("harmonically bounded"));
}

#[test]
fn a_form_that_breaks_the_rules_gets_its_cause_and_the_mend() {
    let cases = [
        ("RED+ta+RED", "overlap", "a base of its own"),
        ("<um>+sulat+RED", "share a host", "RED+(<um>+sulat)"),
        ("<um>+<in>+sulat", "share a host", "its own"),
        ("<um>+RED+sulat", "holds a reduplicant", "parentheses"),
        ("<RED>+ma+(sulat)", "must touch its host", "plain `RED`"),
        ("<um>", "needs a host", "<um>+sulat"),
        ("s<um>ulat", "one whole morpheme", "<um>+sulat"),
        ("pap+{i, ta", "braces", "{i, ka}"),
        ("pap+{i, }", "blank allomorph", "∅"),
        ("pap+∅", "unknown segment", "{a, ∅}"),
        ("(pa)+ta", "parentheses mark a base or a host", "RED+(pa+kan)"),
        ("taˈt+a", "needs a vowel", "huˈgando"),
    ];
    for (form, cause, mend) in cases {
        analysis(&format!("inputs:\n  - '{form}'")).run("run a.yaml").fails(2, &[cause, mend, "a.yaml:3"]);
    }
    Folder::with("tiers: [a]\ngen: {swap: true}")
        .run("run a.yaml")
        .fails(2, &["`swap` needs an analysis with `segments`"]);
}

#[test]
fn a_set_of_allomorphs_needs_no_quotes() {
    let inputs = "inputs:\n  - pap+{i, ta} -> papi\n  - {form: √su+{i, ta}, expect: suta}\n  - {ta, t}+√um -> tum\n  - pap+{i/ta}";
    assert!(
        analysis(&format!("constraints: Faith >> *C C >> *V V\n{inputs}"))
            .run("check a.yaml")
            .success()
            .contains("3 of 3")
    );
}

#[test]
fn a_score_shows_each_operation_as_the_manual_says() {
    let score = |rules: &str, input: &str| {
        analysis(&format!("constraints: {rules}")).json(&format!("run a.yaml --input '{input}'"))["results"][0]["winners"][0]["score"].take()
    };
    let merged = score("Max >> Dep >> Ident >> Onset >> Uniformity", "taa");
    assert_eq!([&merged["seg"], &merged["_seg"]], ["[ + | + + + ]", "[ + | + | + ]"]);
    let split = score("Faith >> FtBin >> Integrity", "ta");
    assert_eq!([&split["seg"], &split["_seg"]], ["[ + | + | + ]", "[ + | + + + ]"]);
    assert_eq!(score("Faith >> Anchor-L-IO >> Final-C >> Linearity", "pure")["SWAP"], "- - - - [ + + + ]");
    let infixed = score("Faith >> Onset >> NoCoda", "<um>+su");
    assert_eq!([&infixed["ROOT"], &infixed["AFFIX"]], ["[ + ] - - - [ + ]", "- - [ + + + ] - -"]);
}

#[test]
fn every_question_and_export_works_on_every_arrangement() {
    let inputs = "inputs: [<um>+sula -> sumula, (ta)+m+RED -> ta-m-a, RED+pa+RED+ti -> pa-pa-ti-ti, 'pat+{i, ta} -> pati', taa -> ta, apta -> pata]";
    let folder = analysis(&format!(
        "constraints: Faith; Dep-BR; Ident-BR >> Onset; NoCoda; *Complex >> Max-BR >> Linearity >> Uniformity >> Anchor-R >> Edgemost(AFFIX, L) >> Priority\n{inputs}"
    ));
    for command in ["check", "tableau", "contenders", "rank", "typology", "chart --cycle 2", "why --candidate umsula"] {
        folder.run(&format!("{command} a.yaml")).success();
    }
    for format in ["otsoft", "praat", "latex", "svg", "score-latex", "dot", "openfst", "hasse"] {
        assert!(folder.run(&format!("export a.yaml --to {format}")).success().len() > 20, "{format}");
    }
    for input in ["(ta)+m+RED", "taa", "apta"] {
        let grammar = folder.run(&format!("export a.yaml --to grammar --input '{input}'")).success();
        assert!(!Folder::with(&grammar).winners("a.yaml")[0].is_empty(), "{grammar}");
    }
}

/// Pater (1999) lists these as the ways in which languages are rid of a nasal before a voiceless stop.
#[test]
fn the_typology_of_nasal_and_voiceless_stop_has_all_six_outcomes() {
    let text = "segments: {p: [C], b: [C, voi], m: [C, voi, nas], a: [V, voi]}\ngen: {swap: false}\nconstraints: |\n  \
        Ident(V)\n  NC: *[+nas][-voi]\n  Max\n  Dep\n  Linearity\n  (off) Uniformity\n  Ident(+nas)\n  ObsVoi: Ident(voi, both -nas)\n  \
        Nasalise: Ident(-nas) & *[+nas][+nas]\ninputs: [am+pa]";
    let typology = Folder::with(text).json("typology a.yaml --fixed 'Ident(V)' --max-winners 20");
    let forms: BTreeSet<String> = each(&typology["languages"], |language| {
        each(&language["winners"][0], |form| form.as_str().unwrap().to_owned())
    })
    .concat()
    .into_iter()
    .collect();
    for outcome in ["ampa", "apa", "amapa", "amba", "abpa", "ama"] {
        assert!(forms.contains(outcome), "{outcome} is not among {forms:?}");
    }
    let merges = each(&typology["languages"], |language| {
        language["violations"][0][4] == 1 && language["winners"][0][0] == "ama"
    });
    assert!(merges.contains(&true));
}

#[test]
fn an_expected_form_may_gloss_its_morphemes_or_not() {
    let folder =
        |expect: &str| analysis(&format!("constraints: Faith >> Faith-BR\ninputs: [eri+RED+(sum+a) -> {expect}]"));
    for expect in ["eri-sum-a~sum-a", "erisuma~suma", "eri-sum-a-sum-a", "eri-suma-suma"] {
        folder(expect).run("check a.yaml").success();
    }
    for expect in ["eri-su-ma-suma", "erisum~asuma", "eri-sumasuma"] {
        folder(expect).run("check a.yaml").fails(1, &[]);
    }
    analysis("constraints: Faith >> Faith-BR\ninputs: [RED+tas+i -> tas-tasi]").run("check a.yaml").success();
}
