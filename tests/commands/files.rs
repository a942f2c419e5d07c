//! Files as people and spreadsheets save them give the same result as clean ones.

use crate::support::Folder;

const ANALYSIS: &str = "segments: {file: t.csv}\nconstraints: {file: c.txt}\ninputs: {file: w.csv}\n";
const TABLE: &str = "segment,syl,son,voi\nt,-,-,-\nɡ,-,-,+\nk,-,+,-\nã,+,+,+\n";
const RULES: &str = "Max\nDep\nIdent(except voi)\nFinal: ]Word ⊥ ][-son +voi]\nIdent(voi)\n";
const WORDS: &str = "form,expect,gloss\nɡãɡ,ɡãt,one\nɡãɡ+ã,ɡãɡã,two\n";
const TABLEAUX: &str = "\t\t\tOnset\tMáx\n\t\t\tO\tM\na\ta\t1\t1\t\n\t∅\t\t\t1\n";

fn folder(change: impl Fn(&str) -> Vec<u8>) -> Folder {
    let files = [("a.yaml", ANALYSIS), ("t.csv", TABLE), ("c.txt", RULES), ("w.csv", WORDS), ("o.txt", TABLEAUX)];
    files.into_iter().fold(Folder::new(), |folder, (name, text)| folder.and(name, change(text)))
}

#[track_caller]
fn is_clean(folder: &Folder) {
    let ran = folder.run("check a.yaml");
    assert_eq!((ran.status, &*ran.err), (0, ""), "{}", ran.out);
    assert!(ran.out.ends_with("2 of 2 as expected\n"), "{}", ran.out);
    assert_eq!(folder.json("rank o.txt")["strata"], serde_json::json!([["Máx"], ["Onset"]]));
}

#[test]
fn encodings_and_white_space() {
    let changes: [fn(&str) -> Vec<u8>; 10] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace('\n', "  \n\n").into(),
        |text| text.replace(' ', "\u{a0}").into(),
        |text| text.replace('ã', "a\u{303}").replace('á', "a\u{301}").into(),
        |text| text.replace('-', "−").replace('⊥', "_|_").replace("Max", "MAX").into(),
    ];
    changes.into_iter().for_each(|change| is_clean(&folder(change)));
}

#[test]
fn tables_and_word_lists() {
    let tables = [
        TABLE.replace(',', ";"),
        TABLE.replace(',', "\t"),
        format!("Table,1\n,,,\n{TABLE},,,\nSource: made up,,,\n"),
        TABLE.replace("segment,syl,son,voi", ",[+Syllabic],SON,voice").replace("\nã", "\nVowels,,,\n/ã/"),
        TABLE.replace('+', "1").replace('-', "0"),
        TABLE.replace('\n', ",a note\n").replace('+', "\"'+\""),
    ];
    tables.iter().for_each(|table| is_clean(&folder(|text| text.into()).and("t.csv", table)));
    let lists = [
        WORDS.replace(',', ";"),
        WORDS.replace(',', "\t").replace("one", "one, or another"),
        WORDS.replace('ɡ', "g"),
        format!("Some words\n\n{WORDS}"),
        WORDS.replace("form,expect,gloss", "Some words"),
        "#,Gloss,Expected output,Underlying representation\n1,\"a, b\",[ˈɡãt],/ɡãɡ/\n2,c,ɡã.ɡ~ã,ɡãɡ + ã\n".to_owned(),
        "# a comment, with a comma\nɡãɡ -> ɡãt\nɡãɡ+ã → ɡãɡã".to_owned(),
    ];
    lists.iter().for_each(|list| is_clean(&folder(|text| text.into()).and("w.csv", list)));
}

#[test]
fn tableau_files() {
    let variants = [
        TABLEAUX.replace('\t', ","),
        format!("My tableaux\n{TABLEAUX}"),
        TABLEAUX.replace("\t\t\tO\tM\n", "").replace("\t\t\tOnset", "Input\tOutput\tFreq\tOnset"),
        TABLEAUX.replace("\n\t∅\t\t\t1", "\na\t∅\t0\t0\t*!"),
        TABLEAUX.replace("\na\t", "\n#a#\t"),
    ];
    variants.iter().for_each(|text| is_clean(&folder(|text| text.into()).and("o.txt", text)));
}

#[track_caller]
fn faithful(segments: &str, inputs: &str) -> Vec<String> {
    let folder = Folder::with(&format!("segments: {segments}\nconstraints: [Max, Dep, Ident]\ninputs:\n{inputs}"));
    folder.run("check a.yaml").success();
    folder.winners("a.yaml")
}

#[test]
fn ipa_as_it_is_typed() {
    assert_eq!(faithful("p a a:", "- pa:\n- {form: paː, expect: 'pa:}\n- [pa] -> [pa]"), ["pa:", "pa:", "pa"]);
    assert_eq!(faithful("tʃ t͡s a", "- t͡ʃatsa\n- t͜sa"), ["tʃat͡sa", "t͡sa"]);
    assert_eq!(faithful("t s t͡s a", "- tsat͡s"), ["tsat͡s"]);
    assert_eq!(faithful("k kʷʰ ã́ː", "- kkʷʰa\u{303}\u{301}:"), ["kkʷʰã́ː"]);
    assert_eq!(faithful("{g: [C], ɡ: [C, voi]}", "- gɡ"), ["gɡ"]);
    assert_eq!(faithful("{r: [C], rn: [C, nas], ng: [nas]}", "- rng"), ["rng"]);
}

#[test]
fn yaml_words_stay_text() {
    assert_eq!(
        faithful("{n: [no], y: [yes], 0: [null], 1: [1], null: [true], 01: [0]}", "- n\n- 1\n- null\n- 0y\n- 01"),
        ["n", "1", "null", "0y", "01"]
    );
    let listed = Folder::with(
        "segments: t a\nconstraints:\n- *Coda  # why\n- ]V → C[\n- Name: V ⊥ RED\n- \"*t\"\n- no: Max >> Dep\n",
    );
    let names = crate::support::each(&listed.json("constraints a.yaml")["constraints"], |one| {
        one["name"].as_str().unwrap().to_owned()
    });
    assert_eq!(names, ["*Coda", "]V → C[", "Name", "*t", "no", "Dep"]);
}

#[test]
fn a_legacy_code_page_is_refused_by_name() {
    Folder::new()
        .and("a.yaml", b"name: caf\xe9 cr\xe8me\nsegments: a")
        .run("run a.yaml")
        .fails(2, &["a.yaml", "line 1", "windows-1252", "UTF-8"]);
}
