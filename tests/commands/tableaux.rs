//! Tableau files of other programs, and optier's own exports read back.

use serde_json::{Value, json};

use crate::support::{Folder, each};

/// What every sheet below says.
const PLAIN: &str = "\t\t\tOnset\tDep\r\n\t\t\tOnset\tDep\r\nap\ttap\t9\t\t1\r\n\tap\t\t1\t\r\n";

const PRAAT: &str = r#"File type = "ooTextFile"
Object class = "OTGrammar 2"

<OptimalityTheory>
0 ! leak
3 constraints
constraint [1]: "D\s{EP}
(V)" 90 120 1 ! DEP (V) 2
constraint [2]: "Z" 1e2 100 1
constraint [3]: "A" 100 100 1

1 fixed rankings
   2 1

1 tableaus
input [1]: "\ngap" 3
   candidate [1]: "a" 0 0 1
   candidate [2]: "b" 0 1 0
   candidate [3]: """\sha ! c" 2 0 0
"#;

/// The file as optier understood it, with any warnings before it.
#[track_caller]
fn understood(text: &str) -> String {
    let ran = Folder::new().and("t.txt", text).run("export t.txt --to otsoft");
    ran.err.clone() + &ran.success()
}

#[test]
fn sheets_of_every_layout_say_the_same() {
    for text in [
        PLAIN,
        "Input,Output,Frequency,Onset,Dep\nap,tap,9,0,1\nap,ap,0,1,0\n",
        "\"Input\";\"Output\";\"Frequency\";\"Onset\";\"Dep\"\nap;tap;9,0;0;1\n;ap;0;1,0;0\n",
        "UR\tSR\tFreq\tOnset\tDep\nap\ttap\t9\t0\t1\n\tap\t0\t1\t0\n",
        "My data,by me,today,draft\nUnderlying form,Candidates,Count,Onset,Dep\nap,tap,9,,*\n,ap,,*!,\n",
        "Onset,Frequency,Output,Dep,Input\n0,9,tap,1,ap\n1,0,ap,0,ap\n",
        "\t\t\tOnset\tDep\nap\ttap\t9\t0\t1\n\tap\t0\t1\t0\n[end of tableaux]\n[minimal weight]\t1\n",
        "\t\t\tOnset\tDep\tNotes\nap\ttap\t9\t0\t1\tattested\n\tap\t0\t1\t0\t1999\n",
        "\t\t\tOnset\tDep\nap\ttap\t9\t0\t1\tsee page 4\n\tap\t0\t1\t0\n",
        "# a comment, with commas, and more\n,,,Onset,Dep\nap\n,tap,9,0,1\n# so, too\n,,,Onset,Dep\n,ap,0,1e0,0\n",
    ] {
        assert_eq!(understood(text), PLAIN, "{text}");
    }
    assert_eq!(understood("Input,Candidate,Onset,Dep\nap,tap,0,1\nap,ap,1,0\n"), PLAIN.replace('9', "1"));
}

#[test]
fn what_is_unclear_in_a_sheet_gets_a_warning() {
    for (text, warning) in [
        ("Eingabe,Form,Anzahl,Onset,Dep\nap,tap,9,0,1\n,ap,0,1,0\n", "`Anzahl` is read as frequencies"),
        (",,,Onset,Dep,Speaker\nap,tap,9,0,1,Mary\n,ap,0,1,0\n", "`Speaker` has words and no counts"),
        (",,,Onset,Dep\nap,tap,9.000,0,1\n,ap,0,1,0\n", "write `9000`"),
        (",,,Onset,Dep\nap,tap,9,0,1\n,ap,0,1,0\nFrom my notes\n", "taken for a remark"),
    ] {
        let said = understood(text);
        assert!(said.contains(warning) && said.ends_with(PLAIN), "{said}");
    }
    for (text, parts) in [
        (",,,Onset,Dep\nap,tap,9,0,1,2\n", ["t.txt:2:14", "no constraint"]),
        ("ap,tap,9,0,1\n,ap,0,1,0\n", ["t.txt:1:1", "no header"]),
        (",,,Onset,Dep\nap,tap,9,x,1\n", ["t.txt:2:10", "not a weight"]),
        (",,,Onset,Dep\n# a #,tap,9,x,1\n", ["t.txt:2:13", "not a weight"]),
    ] {
        Folder::new().and("t.txt", text).run("run t.txt").fails(2, &parts);
    }
}

#[test]
fn the_edge_of_a_word_and_sampa_stress_are_text() {
    let text =
        "\t\t\tA\tB\n\"pata\t\"pa.ta\t1\t0\t1\n\tpa.\"ta\t0\t1\t0\n# ta #\t\"ta\t1\t0\t0\n\ttta\t0\t0\t1\n#a\ta\n";
    for text in [text.to_owned(), text.replace('\t', ",").replace("#a,a", "#a,a,"), understood(text)] {
        let folder = Folder::new().and("t.txt", text);
        assert_eq!(folder.winners("t.txt"), ["\"pa.ta", "\"ta", "a"]);
        assert_eq!(folder.winners("t.txt --input '# ta #'"), ["\"ta"]);
    }
}

#[test]
fn options_name_candidates_inputs_and_constraints_as_the_file_does() {
    let text = "\t\t\tNo onsetless syllable\tNo insertion\n\t\t\tOnset\tDep\n\
        /mi tap/\t[mi tap]\t1\t0\t0\n\t[mi ap]\t0\t1\t0\n/mi ap/\t[mi tap]\t1\t0\t1\n\t[mi ap]\t0\t2\t0\n";
    let folder = Folder::new().and("t.txt", text);
    assert_eq!(folder.winners("t.txt --input 'mi ap' --ranking 'dep >> Onset'"), ["[mi ap]"]);
    assert_eq!(folder.json("why t.txt --input 'mi ap' --candidate 'mi ap'")["candidate"], json!([2, 0]));
    let tableaux = folder.json("tableau t.txt --rival '[mi ap]'")["tableaux"].take();
    assert_eq!(each(&tableaux, |tableau| tableau["impossible"].clone()), [json!([]), json!([])]);
    assert!(understood(text).contains("\r\n\t\t\tOnset\tDep\r\n"));
    folder.run("run t.txt --input 'mi pa'").fails(2, &["unknown input", "/mi ap/"]);
    folder.run("why t.txt --candidate 'mi pa'").fails(2, &["unknown candidate"]);
    Folder::new()
        .and("t.txt", text.replace("\tDep", "\tOnset"))
        .run("run t.txt --ranking Onset")
        .fails(2, &["several"]);
}

#[test]
fn frequencies_are_kept() {
    let exported = understood(",,,A,B\na,x,0.25,1,\n,y,\"1,720\",,1\n,y,4,,2\n,z,1 000,2,\n");
    assert!(exported.ends_with("a\tx\t0.25\t1\t\r\n\ty\t1720\t\t1\r\n\ty\t4\t\t2\r\n\tz\t1000\t2\t\r\n"), "{exported}");
}

#[test]
fn a_praat_grammar_is_ranked_by_value_and_then_as_written() {
    let short =
        "\"ooTextFile\"\n\"OTGrammar\"\n3 \"DEP (V)\" 90 0 \"Z\" 100 0 \"A\" 100 0 0 1 \"ŋap\" 1 \"\"\"ʃa ! c\" 2 0 0";
    for text in [PRAAT, short] {
        let folder = Folder::new().and("g.OTGrammar", text);
        let ran = folder.json("run g.OTGrammar");
        let result = &ran["results"][0];
        assert_eq!(ran["constraints"], json!(["Z", "A", "DEP (V)"]));
        assert_eq!([&result["input"], &result["violations"]], [&json!("ŋap"), &json!([0, 0, 2])]);
        assert_eq!(result["winners"][0]["form"], "\"ʃa ! c");
        folder.run("run g.OTGrammar").fails(0, &["same ranking value"]);
    }
    for (from, to, status, parts) in [
        ("<OptimalityTheory>", "<ExponentialHG>", 0, [":4:1", "strict ranking"]),
        ("OTGrammar 2", "TextGrid", 2, [":2:16", "only an `OTGrammar`"]),
        ("\"a\" 0 0 1", "\"a\" 0 0", 2, [":18:19", "number of violations"]),
        ("1 tableaus", "2 tableaus", 2, [":19:1", "ends before an input"]),
        ("ap\" 3", "ap\" 2", 2, [":19:19", "after the last tableau"]),
    ] {
        Folder::new().and("g", PRAAT.replace(from, to)).run("run g").fails(status, &parts);
    }
}

#[test]
fn every_export_for_a_program_reads_back() {
    let awkward = "segments: ŋ t a\nconstraints:\n- '=Max_1 % x# \\s{ \"a\", b: Max'\n- 'Notes: Dep'\n- 'winner: Ident'\n\
        - '@Coda: NoCoda'\ninputs: [{form: ŋat, gloss: '=a, \"b\"'}, taŋ+a]\n";
    let folder = Folder::with(awkward)
        .and("g.yaml", "grammar: S -> '#' a | '\"' | b\nautomata: {M: [0 0 any 1, 0]}\nconstraints: M");
    let summary = |ran: Value| {
        let best = |one: &Value| [one["candidates"][0]["violations"].clone(), one["candidates"][0]["winner"].clone()];
        (ran["constraints"].clone(), each(&ran["tableaux"], best))
    };
    for file in ["a.yaml", "g.yaml", "sample:agta", "sample:paper-copy"] {
        let original = summary(folder.json(&format!("tableau {file}")));
        for format in ["otsoft", "praat", "csv"] {
            let again = Folder::new().and("out", folder.run(&format!("export {file} --to {format}")).success());
            assert_eq!(summary(again.json("tableau out")), original, "{file} as {format}");
            if file == "sample:agta" {
                assert_eq!(again.winners("out"), ["tak-takki", "uf-uffu"]);
            }
        }
    }
}

#[test]
fn a_count_that_praat_would_refuse_is_not_exported() {
    let exported =
        |count: u32| Folder::new().and("t.txt", format!(",,,A\na,b,1,\n,c,,{count}\n")).run("export t.txt --to praat");
    assert!(exported(32_767).success().contains("\"c\" 32767"));
    assert_eq!(exported(32_768).fails(2, &["`c`", "`A`", "at most 32767"]).out, "");
}
