//! Exports. The ignored tests feed them to the real programs, which `.ci/run` installs.

use serde_json::json;

use crate::support::{Folder, each};

const AWKWARD: &str = r#"segments: ŋ t a
constraints:
  - "=Max_1 % & x# \\ \" <b>: Max"
  - "+Dep\t$x^{2}~: Dep"
  - "-Id|ent: Ident"
  - "@Coda: NoCoda"
inputs:
  - {form: ŋat, expect: ŋat, gloss: "=SUM(A1) _ % & x# \\ \" <i>\tx"}
  - {form: taŋ+a, gloss: "@b"}
"#;

fn exported(format: &str, name: &str) -> Folder {
    let folder = Folder::with(AWKWARD);
    let text = folder.run(&format!("export a.yaml --to {format}")).success();
    folder.and(name, text)
}

fn read(folder: &Folder, name: &str) -> String {
    std::fs::read_to_string(folder.path(name)).unwrap()
}

#[test]
fn no_cell_becomes_a_formula() {
    for (format, separator) in [("csv", b','), ("otsoft", b'\t')] {
        let text = read(&exported(format, "out"), "out");
        let mut reader = csv::ReaderBuilder::new().delimiter(separator).has_headers(false).from_reader(text.as_bytes());
        let cells: Vec<String> =
            reader.records().flat_map(|record| record.unwrap().iter().map(str::to_owned).collect::<Vec<_>>()).collect();
        assert!(
            cells.iter().all(|cell| !cell.starts_with(['=', '+', '-', '@'])) && cells.contains(&"'@Coda".to_owned()),
            "{text}"
        );
    }
}

#[test]
fn markup_is_escaped() {
    let markdown = read(&exported("markdown", "out"), "out");
    assert!(
        markdown.contains(r#"=Max\_1 % &amp; x\# \\ " &lt;b&gt; |"#) && markdown.contains(r"-Id\|ent"),
        "{markdown}"
    );
    assert!(read(&exported("typst", "out"), "out").contains(r#""=Max_1 % & x# \\ \" <b>""#));
    assert!(read(&exported("svg", "out"), "out").contains("&#60;i&#62;"));
}

#[test]
fn an_otsoft_export_loads_again() {
    let folder = exported("otsoft", "out.txt");
    let ranked = folder.json("rank out.txt");
    assert_eq!((&ranked["strata"][1], &ranked["strata"][0][0]), (&json!(["@Coda"]), &json!("=Max_1 % & x# \\ \" <b>")));
    assert!(folder.json("typology out.txt")["languages"].as_array().unwrap().len() > 1);
}

#[test]
fn any_cycles_grammar_loads_again() {
    let folder = Folder::new();
    let reloaded = |arguments: &str| {
        Folder::with(&folder.run(&format!("export {arguments} --to grammar")).success()).winners("a.yaml")
    };
    for cycle in 0..3 {
        assert_eq!(
            reloaded(&format!("sample:phrasal-stress --cycle {cycle}"))[0],
            folder.winners("sample:phrasal-stress")[0]
        );
    }
    assert_eq!(reloaded("sample:paper-grammar"), folder.winners("sample:paper-grammar"));
    assert_eq!(reloaded("sample:agta"), ["t:t a:a k:k k:∅ i:∅ t:t a:a k:k k:k i:i"]);
    assert!(reloaded("sample:paper-cv --cycle 1")[0].starts_with("V:"));
}

#[test]
#[ignore = "needs praat"]
fn praat_picks_the_same_winner() {
    let script = "Read from file: \"out.OTGrammar\"\nn = Get number of tableaus\nfor i to n\n  w = Get winner: i\n  w$ = Get candidate: i, w\n  appendInfoLine: w$\nendfor\n";
    let agta = Folder::new().run("export sample:agta --to praat").success();
    for (folder, winners) in [
        (Folder::new().and("out.OTGrammar", agta), "tak-takki\nuf-uffu\n"),
        (exported("praat", "out.OTGrammar"), "ŋat\nta.ŋa\n"),
    ] {
        assert_eq!(folder.and("s.praat", script).run_program("praat", "--run --utf8 s.praat").success(), winners);
    }
}

#[test]
#[ignore = "needs OpenFst's tools"]
fn fstcompile_accepts_every_machine() {
    for sample in ["paper-copy", "devoicing", "paper-cv", "trochees"] {
        let folder = Folder::new();
        for cycle in 1..=each(&folder.json(&format!("constraints sample:{sample}"))["constraints"], |_| ()).len() {
            let [machine, symbols] = ["openfst", "openfst-symbols"]
                .map(|format| folder.run(&format!("export sample:{sample} --to {format} --cycle {cycle}")).success());
            let folder = Folder::new().and("m.txt", &machine).and("m.syms", symbols);
            folder.run_program("fstcompile", "--acceptor m.txt m.fst").success();
            assert_eq!(
                folder.run_program("fstprint", "--acceptor --isymbols=m.syms m.fst").success().lines().count(),
                machine.lines().count()
            );
        }
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_draws_names_as_they_are() {
    for format in ["dot", "hasse"] {
        let svg = exported(format, "out.dot").run_program("dot", "-Tsvg out.dot").success();
        assert!(svg.contains(r"=Max_1 % &amp; x# \ &quot; &lt;b&gt;"), "{svg}");
    }
}

#[test]
#[ignore = "needs XeLaTeX, Charis SIL and pdftotext"]
fn xelatex_sets_ipa_and_names_as_they_are() {
    for (format, wanted) in [("latex", "=Max_1 % & x# \\ \" <b>"), ("score-latex", "=SUM(A1) _ % & x# \\ \" <i>")] {
        let folder = exported(format, "out.tex");
        let log = folder.run_program("xelatex", "-interaction=nonstopmode -halt-on-error out.tex").success();
        let page = folder.run_program("pdftotext", "-layout out.pdf -").success();
        assert!(page.contains("ŋat") && page.contains(wanted) && !log.contains("Missing character"), "{page}");
    }
}
