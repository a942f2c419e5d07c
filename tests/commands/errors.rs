//! Bad input gets its file, line, column and cause.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::support::{BINARY, Folder};

#[test]
fn each_mistake_is_located_and_explained() {
    let mistakes: [(&str, &[&str]); 27] = [
        ("segmnts: t a", &["a.yaml:1:1", "did you mean `segments`"]),
        ("tiers: [C]\nconstraints: |\n  A: σ1 -> _D\n", &["a.yaml:3:6", "unknown tier `σ1`", "^^"]),
        ("segments: t a\nconstraints: |\n  # σ\n  *σ: *[+vio]", &["a.yaml:4:10", "did you mean `voi`"]),
        ("segments: t a\nconstraints: [Ident-IO(vio)]", &["a.yaml:2:24", "`vio`", "did you mean `voi`"]),
        ("segments: t a\nconstraints: [NoCodda]", &["did you mean `NoCoda`"]),
        ("segments: t a\nconstraints: |\n  *Hiatsu", &["did you mean `*Hiatus`"]),
        ("segments: t a\nconstraints: [All-Ft-L & Onset]", &["cannot be conjoined", "gradient"]),
        ("segments: t a\nconstraints: [Max, Max]", &["a.yaml:2:20", "duplicate name"]),
        ("segments: t a\nconstraints:\n  Max\n  Dep", &["constraints: |"]),
        ("segments: t a\nconstraints: [Max, *Coda]", &["a.yaml:2:20", "\"*Coda\""]),
        ("segments: t a\nconstraints: |\n  *[+nas C", &["a.yaml:3:4", "unpaired"]),
        ("segments: t a\nabbreviations: ['A: B', 'B: A']\nconstraints: A", &["circular"]),
        ("segments: t ã\ninputs: [tãx]", &["a.yaml:2:12", "unknown segment `x`"]),
        ("segments: t t", &["a.yaml:1:13", "twice"]),
        ("segments:t a\ninputs: [ta]", &["a.yaml:1:1", "space"]),
        ("segments: t a\ninputs: w.csv", &["{file: w.csv}"]),
        ("tiers: [C]\ninputs:\n- score: |\n    _C: [ + ]\n    _V: [ + ] -", &["a.yaml:5:5", "unequal length"]),
        ("tiers: [C]\ninputs:\n- score: |\n    _C: - [ + +", &["a.yaml:4:11", "unpaired"]),
        ("grammar: |\n  S -> A_0 A_1\n  A -> (a, a) | b", &["a.yaml:3:17", "inconsistent arity"]),
        ("grammar: |\n  S -> A_0 A_0\n  A -> (a, a)", &["a.yaml:2:12", "normal form"]),
        ("grammar: S -> a S", &["a.yaml:1:10", "derives nothing"]),
        ("grammar: S -> a @-1", &["negative"]),
        ("grammar: S -> a\nautomata:\n  M: |\n    0 0 a 99999999999999999999", &["a.yaml:4:11", "too large"]),
        ("grammar: {file: gone.txt}", &["a.yaml:1:17", "no such file"]),
        ("segments: {file: a.yaml}", &["circular include"]),
        ("", &["a.yaml", "empty"]),
        ("\0\x01\x02", &["a.yaml", "binary"]),
    ];
    mistakes.into_iter().for_each(|(text, parts)| _ = Folder::with(text).run("run a.yaml").fails(2, parts));
    Folder::new().run("run .").fails(2, &["folder"]);
}

#[test]
fn several_mistakes_come_at_once_and_name_their_own_files() {
    let folder =
        Folder::with("segments: t a\nconstraints: {file: c.txt}\ncolour: red").and("c.txt", "Max\nDepp\nx -> V");
    folder.run("run a.yaml").fails(2, &["a.yaml:3:1", "c.txt:2:1", "c.txt:3:1"]);
    Folder::with("segments: {file: t.csv}")
        .and("t.csv", ",a,b\np,+,-\nt,+\nk,+,?")
        .run("run a.yaml")
        .fails(2, &["t.csv:3:1", "t.csv:4:5"]);
}

#[test]
fn what_is_probably_not_meant_gets_a_warning() {
    Folder::with("segments: {t: [C], d: [C]}\ninputs: [t]")
        .run("run a.yaml")
        .fails(0, &["warning", "`d` has the same features as `t`"]);
    Folder::with("segments: t a\ninputs: tat ata").run("run a.yaml").fails(0, &["read as one form"]);
    Folder::with("segments: t a\ninputs: {file: w.csv}")
        .and("w.csv", "form,expcet\nta,ta")
        .run("check a.yaml")
        .fails(0, &["`expcet` is ignored"]);
}

#[test]
fn an_unclosed_quote_does_not_swallow_rows() {
    Folder::with("segments: t a\ninputs: {file: w.csv}")
        .and("w.csv", "ta,ta,\"x\nat,at,y\nt,t,5\" z")
        .run("check a.yaml")
        .fails(2, &["w.csv:1:1", "never closed"]);
}

#[test]
fn one_bad_input_keeps_the_others_results() {
    let ran = Folder::with("segments: t a\nconstraints: [Max, Dep, Ident]\ninputs: [ta, tx, at]")
        .run("run a.yaml --json")
        .fails(2, &["a.yaml:3:15"]);
    let results = serde_json::from_str::<serde_json::Value>(&ran.out).unwrap()["results"].take();
    assert_eq!([&results[0]["winners"][0]["form"], &results[2]["winners"][0]["form"]], ["ta", "at"]);
    assert!(results[1]["error"].as_str().unwrap().contains("unknown segment"));
}

#[test]
fn exit_statuses() {
    Folder::new().run("check sample:agta --ranking Open").fails(1, &[]);
    Folder::new().run("run sample:paper-copy --input '0 1'").fails(1, &[]);
    Folder::new().run("check sample:agta sample:agat").fails(2, &["did you mean `agta`"]);
    Folder::new().run("chart sample:agta --cycle 99").fails(2, &["1 to 11"]);
    Folder::new().run("sample:agta").fails(2, &["needs a terminal", "optier run sample:agta"]);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::with(
        "name: \"\\e[2J\"\nsegments: t a\nconstraints: [\"\\e]0;x\\a: Max\", Dep]\ninputs: [{form: ta, gloss: \"\\e[1m\\x9b\\u202e\"}, \"t\\e\"]",
    );
    for command in ["run", "run --json", "tableau", "chart", "constraints", "export --to csv", "export --to dot"] {
        let ran = folder.run(&format!("{command} a.yaml"));
        assert!(
            !ran.out.is_empty() && !(ran.out + &ran.err).contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']),
            "{command}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder =
        Folder::with(&format!("segments: t a\nconstraints: [Max, Dep, Ident]\ninputs: [{}]", "tatata, ".repeat(3000)));
    let mut child = Command::new(BINARY)
        .arg("run")
        .arg(folder.path("a.yaml"))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
