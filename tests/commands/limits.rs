//! Large analyses run, and those that blow up are stopped with a reason.

use crate::support::{Folder, each};

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn five_hundred_segments_and_a_form_of_two_hundred() {
    let segments = numbered(500, |n| {
        format!(
            "  s{n}x: [{}]\n",
            numbered(9, |bit| if n >> bit & 1 == 1 { format!("f{bit}, ") } else { String::new() })
        )
    });
    let form = numbered(200, |n| format!("s{}x", n * 7 % 500));
    let folder = Folder::with(&format!(
        "segments:\n{segments}constraints: [Max, Dep, Ident, Dep-BR, Max-BR, Ident-BR]\ninputs: [RED+{form}]"
    ));
    assert_eq!(folder.winners("a.yaml"), [format!("{form}-{form}")]);
}

#[test]
fn a_thousand_constraints() {
    let folder = Folder::with(&format!(
        "segments: {{t: [C], a: [V]}}\nconstraints: |\n  Max\n  Dep\n  Ident\n{}inputs: [tat]",
        numbered(1000, |n| format!("  C{n}: *C#\n"))
    ));
    assert_eq!(folder.json("run a.yaml")["results"][0]["violations"][1002], 1);
}

#[test]
fn sixty_four_free_tiers() {
    let tiers = numbered(64, |n| format!("t{n}, "));
    let rules = numbered(64, |n| format!("  t{n} -> _x; t{n}[ ⊥ t{n}[\n"));
    let run = |rules: &str| {
        Folder::with(&format!(
            "tiers: [{tiers}]\nconstraints: |\n  INS ⊥ INS; DEL ⊥ DEL\n{rules}inputs: [{{score: '_x: [ + ]'}}]"
        ))
        .json("run a.yaml")["results"][0]
            .take()
    };
    let only = serde_json::json!([{"form": "", "score": {"_x": "[ + ]"}, "violations": vec![0; 65]}]);
    assert_eq!(run(&rules)["winners"], only);
    assert_eq!(run("")["infinite"], true);
}

#[test]
fn a_blow_up_names_its_constraint_and_the_flag() {
    let text = format!(
        "tiers: [{}]\nconstraints: |\n{}inputs: [{{score: '_x: [ + ]'}}]",
        numbered(12, |n| format!("t{n}, ")),
        numbered(12, |n| format!("  Need{n}: _x -> t{n}\n"))
    );
    Folder::with(&text).run("run a.yaml --budget 1").fails(2, &["blew up at the constraint `Need", "--budget"]);
}

#[test]
fn weights_never_wrap() {
    let doubling = numbered(40, |n| format!("  N{n} -> N{0} N{0}\n", n + 1));
    let text = format!("grammar: |\n{doubling}  N40 -> a\nautomata: {{M: [0 0 a 1000000000000, 0]}}\nconstraints: M");
    Folder::with(&text).run("run a.yaml").fails(2, &["too large"]);
}

#[test]
fn files_that_multiply_themselves_are_refused() {
    let aliases = numbered(12, |n| format!("k{}: &a{0} [{}]\n", n + 1, format!("*a{n}, ").repeat(9)));
    Folder::with(&format!("k0: &a0 [x]\n{aliases}")).run("run a.yaml").fails(2, &["limit"]);
    Folder::with(&format!("inputs: {}", "[".repeat(200_000))).run("run a.yaml").fails(2, &["nested too deeply"]);
    let fan_out = (0..12).fold(Folder::with("segments: a\ninputs: {file: 0.yaml}"), |folder, n| {
        folder.and(&format!("{n}.yaml"), format!("- {{file: {}.yaml}}\n", n + 1).repeat(9))
    });
    fan_out.and("12.yaml", "- a").run("run a.yaml").fails(2, &["includes"]);
}

#[test]
fn threads_change_nothing() {
    let words = numbered(200, |n| {
        format!("RED+{}, ", numbered(5, |place| "tadik".chars().nth((n >> place) % 5).unwrap().to_string()))
    });
    let folder = Folder::with(&format!(
        "segments: t d k a i\nconstraints: [Max, Dep, Ident, Dep-BR, 'V ⊥ RED', Max-BR]\ninputs: [{words}]"
    ));
    assert_eq!(
        folder.run("run a.yaml --json --threads 1").success(),
        folder.run("run a.yaml --json --threads 3").success()
    );
}

#[test]
fn rank_finds_strata_even_when_it_cannot_afford_to_say_what_is_necessary() {
    let folder = Folder::with(
        "segments: t m l r i a u\nprosody: feet\ninputs: [RED+mularitamuliratu -> mula-mularitamuliratu]\n\
        constraints: [Max, Dep, Ident, Dep-BR, Ident-BR, Anchor-L, Contiguity, RED=Ft, FtBin, Onset, '*Complex', NoCoda, Max-BR, Parse]",
    );
    let ranked = folder.json("rank a.yaml --budget 3");
    assert!(ranked["consistent"] == true && ranked["undecided"][0].is_array(), "{ranked}");
    let strata = each(&ranked["strata"], |stratum| each(stratum, |name| name.as_str().unwrap().to_owned()));
    folder.run(&format!("check a.yaml --ranking '{}'", strata.concat().join(" >> "))).success();
}

#[test]
fn why_finds_a_form_among_copies_on_free_tiers() {
    let why = Folder::with("").json("why sample:paper-cv-tiers --candidate CVC");
    assert!(why["fatal"] == "Anchor-L" && why["can_win"] == true, "{why}");
}
