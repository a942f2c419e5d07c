//! The sample analyses, on their own words and on others.

use serde_json::Value;

use crate::support::{Folder, each};

const LANGUAGES: [&str; 11] = [
    "agta",
    "ilokano",
    "diyari",
    "balangao",
    "manam",
    "marshallese",
    "chukchi",
    "samoan",
    "semai",
    "indonesian",
    "malay",
];

fn text_of(sample: &str) -> String {
    std::fs::read_to_string(format!("{}/sample-analyses/{sample}.yaml", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn every_sample_is_built_in_and_passes_check_without_a_warning() {
    let folder = Folder::new();
    let samples = each(&folder.json("samples")["samples"], Value::clone);
    assert_eq!(
        samples.len(),
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/sample-analyses")).unwrap().count()
    );
    for sample in samples {
        let ran = folder.run(&format!("check sample:{}", sample["name"].as_str().unwrap()));
        assert_eq!((ran.status, &*ran.err), (0, ""), "{}", ran.out);
        assert!(sample["description"].as_str().unwrap().len() > 20, "{sample}");
    }
}

/// The words are made up, in each language's shape.
#[test]
fn the_languages_generalise() {
    let words = [
        ("agta", "RED+bari", "bar-bari"),
        ("agta", "RED+ulu", "ul-ulu"),
        ("ilokano", "RED+pusak", "pus-pusak"),
        ("ilokano", "RED+roʔot", "roː-roʔot"),
        ("ilokano", "RED+nars", "naː-nars"),
        ("diyari", "RED+ngankanthi", "nganka-ngankanthi"),
        ("diyari", "RED+kurlkurnga", "kurlku-kurlkurnga"),
        ("balangao", "ma+RED+tagtag", "ma-tagta-tagtag"),
        ("manam", "malabo+RED", "malabo-labo"),
        ("marshallese", "lokor+RED", "lokor-kor"),
        ("chukchi", "jilʔe+RED", "jilʔe-jil"),
        ("samoan", "sa+RED+vali", "sa-va-vali"),
        ("semai", "RED+sluːk", "sk-sluːk"),
        ("indonesian", "məŋ+kira+RED", "mə-ŋira-ŋira"),
        ("indonesian", "məŋ+tua", "mənua"),
        ("malay", "RED+hamə", "h̃ãmə̃-h̃ãmə̃"),
    ];
    for (sample, input, form) in words {
        assert_eq!(Folder::new().winners(&format!("sample:{sample} --input {input}")), [form]);
    }
}

/// A model recalled or made up these words, and judged their forms.
#[test]
fn the_fuller_gen_generalises() {
    for row in include_str!("../data/other-words.tsv").lines() {
        let [sample, input, form] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let winners = Folder::new().winners(&format!("sample:{sample} --input '{input}'"));
        assert_eq!(winners.iter().map(|winner| winner.replace(['ˈ', 'ˌ'], "")).collect::<Vec<_>>(), [form], "{input}");
    }
}

#[test]
fn reranking_malay_turns_overapplication_into_normal_application() {
    assert_eq!(Folder::new().winners("sample:malay --input RED+waŋi"), ["w̃ãŋĩ-w̃ãŋĩ"]);
    let normal = "sample:malay --input RED+waŋi --ranking 'Max >> Dep >> Ident-Other >> Spread ≫ *Nasal-Vocoid'";
    assert_eq!(Folder::new().winners(normal), ["waŋĩ-w̃ãŋĩ"]);
}

#[test]
fn the_unmarked_emerges_in_the_reduplicant_when_nocoda_dominates_max_br() {
    let text = text_of("balangao");
    assert_eq!(Folder::with(&text).winners("a.yaml")[0], "ma-tayna-taynan");
    assert_eq!(
        Folder::with(&text.replace("  NoCoda\n  Max-BR", "  Max-BR\n  NoCoda")).winners("a.yaml")[0],
        "ma-taynan-taynan"
    );
}

#[test]
fn a_shuffled_language_is_ranked_back() {
    for (seed, language) in (0..).zip(LANGUAGES) {
        let folder = Folder::new();
        let mut names = each(&folder.json(&format!("constraints sample:{language}"))["constraints"], |one| {
            one["name"].as_str().unwrap().to_owned()
        });
        fastrand::Rng::with_seed(seed).shuffle(&mut names);
        let text = text_of(language);
        let (before, rest) = text.split_once("constraints: |\n").unwrap();
        let line = |name: &String| {
            rest.lines().find(|line| line.trim().split(": ").next() == Some(name)).unwrap().to_owned() + "\n"
        };
        let folder = folder.and(
            "a.yaml",
            format!(
                "{before}constraints: |\n{}{}",
                names.iter().map(line).collect::<String>(),
                &rest[rest.find("\ninputs:").unwrap()..]
            ),
        );
        let strata = each(&folder.json("rank a.yaml")["strata"], |stratum| {
            each(stratum, |name| name.as_str().unwrap().to_owned())
        });
        folder.run(&format!("check a.yaml --ranking '{}'", strata.concat().join(" >> "))).success();
    }
}

#[test]
fn new_writes_an_analysis_that_passes_and_never_overwrites() {
    let folder = Folder::new();
    folder.run("new mine").success();
    assert!(folder.run("check mine.yaml").success().contains("2 of 2"));
    folder.run("new mine --from agta").fails(2, &["exists already"]);
    folder.run("new copy --from agta").success();
    assert_eq!(std::fs::read_to_string(folder.path("copy.yaml")).unwrap(), text_of("agta"));
}
