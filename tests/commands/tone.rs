//! Tone, and how it goes with the rest.

use crate::support::{Folder, each};

const FAITH: &str = "Faith\n  Max(T)\n  Dep(T)\n  *Float";

fn analysis(head: &str, rules: &str) -> Folder {
    Folder::with(&format!(
        "segments: t k a i\ntones: H L\n{head}\nconstraints: |\n  {}\n",
        rules.replace(" >> ", "\n  ")
    ))
}

#[test]
fn the_samples_generalise() {
    let words = [
        ("mende", "lelema+LH", "lèlémá"),
        ("mende", "tekelema+LHL", "tèkélèmà"),
        ("shona", "né+mbwá", "némbwa"),
        ("chizigula", "ku+hángalasaɲ+iz+a", "kuhangalasaɲíza"),
    ];
    for (sample, input, form) in words {
        let input = input.replace("ng", "ŋg");
        assert_eq!(Folder::new().winners(&format!("sample:{sample} --input {input}")), [form.replace("ng", "ŋg")]);
    }
}

#[test]
fn a_tone_outlives_its_vowel_and_is_drawn_to_stress() {
    let hiatus = "Dep-IO >> Ident-IO >> Anchor-R-IO >> Max(C) >> *VV >> Max-IO >> Max(T) >> Dep(T) >> *Float >> Max(A) >> Dep(A)";
    assert_eq!(analysis("", hiatus).winners("a.yaml --input tá+ì"), ["tî"]);
    let stress = format!("{FAITH} >> FtBin >> Trochee >> All-Ft-R >> Parse-σ >> *[V H -Stress] >> Max(A) >> Dep(A)");
    assert_eq!(analysis("prosody: feet", &stress).winners("a.yaml --input tákitaki"), ["takitáki"]);
}

#[test]
fn a_reduplicant_takes_its_bases_tones_or_not() {
    let copy = format!("{FAITH} >> Max(A) >> Dep(A) >> Faith-BR >> Dep-BR(T) >> Max-BR(T) >> *T");
    let folder = analysis("", &copy);
    assert_eq!(folder.winners("a.yaml --input RED+tákì"), ["tákì-tákì"]);
    assert_eq!(folder.winners("a.yaml --input RED+tákì --ranking 'Faith >> Max(T) >> Max(A) >> *T'"), ["taki-tákì"]);
}

#[test]
fn tone_goes_through_strata_and_under_weights() {
    let strata = "strata:\n- {name: stem, ranking: 'Faith >> Max(T) >> Dep(T) >> Specify'}\n- {name: word, adds: [ti]}";
    let rules = format!("{FAITH} >> Max(A) >> Dep(A) >> Specify");
    assert_eq!(analysis(strata, &rules).winners("a.yaml --input táka+ti"), ["tákáti"]);
    let weighted = format!("{FAITH} >> Max(A) >> *Contour >> Dep(A) @ 1 >> Specify @ 1.5 >> NonFinality(H) @ 1");
    assert_eq!(analysis("", &weighted).winners("a.yaml --input tákata"), ["tákáta"]);
}

#[test]
fn a_floating_tone_keeps_its_place_among_the_morphemes_that_a_stratum_adds() {
    let rules = "Faith >> Max(T) >> Dep(T) >> Max(A) >> Dep(A) >> *Float";
    let strata = "strata: [stem, {name: word, adds: [ká], ranking: 'Faith >> Max(T) >> Dep(T) >> Max(A) >> *Float'}]";
    let folder = analysis(strata, rules);
    for (input, second, form) in
        [("ta+ká+L", "ta+káⓁ", "takâ"), ("L+ká+ta", "Ⓛká+ta", "kǎta"), ("tá+ká+L", "tá+káⓁ", "tákâ")]
    {
        assert_eq!(folder.winners(&format!("a.yaml --input {input}")), [form]);
        let text = folder.run(&format!("run a.yaml --input {input}")).success();
        assert!(text.contains(&format!("/{second}/")), "{text}");
    }
}

#[test]
fn maxent_sums_over_any_number_of_floating_tones() {
    let rules = "Faith >> Max(T) @ 2 >> Dep(T) @ 2 >> *Float @ 1";
    let folder = analysis("theory: maxent", rules);
    let winners = folder.json("run a.yaml --input tá --max-winners 20")["results"][0]["winners"].take();
    let share = |winner: &serde_json::Value| {
        let listed = winner["probability"].as_f64().unwrap();
        let alone = folder.json(&format!("why a.yaml --input tá --candidate {}", winner["form"]));
        assert!((alone["probability"].as_f64().unwrap() - listed).abs() < 1e-9, "{winner}");
        listed
    };
    assert!((each(&winners, share).iter().sum::<f64>() - 1.0).abs() < 1e-9, "{winners}");
    let free = analysis("theory: maxent", "Faith >> Dep(T) @ 0");
    free.run("run a.yaml --input ta").fails(2, &["diverges", "Ⓗ", "`*Float`"]);
}

#[test]
fn languages_that_sound_alike_are_told_apart() {
    let top = "Faith >> Dep(T) >> Max(T) >> Max(A) >> Dep(A)";
    let folder = analysis("inputs: [tá+kí]", &format!("{top} >> Uniformity(T) >> OCP(H)"));
    let text = folder.run(&format!("typology a.yaml --fixed '{top}'")).success();
    assert!(text.contains("→ tá|kí") && text.contains("→ tá‿kí") && !text.contains("In every language"), "{text}");
}

#[test]
fn candidates_that_sound_alike_are_told_apart() {
    let folder = Folder::new();
    let text = folder.run("contenders sample:shona --input né+hóvé").success();
    assert!(text.contains("né|hó‿vé") && text.contains("né‿hó‿vé"), "{text}");
    let counts =
        |form: &str| folder.json(&format!("why sample:shona --input hóvé --candidate '{form}'"))["fatal"].take();
    assert_eq!([counts("hó‿vé"), counts("hó|vé")], [serde_json::Value::Null, "Dep(T)".into()]);
}

#[test]
fn a_parse_has_a_floating_tone_where_it_is_in_the_melody() {
    let folder = analysis("", "Faith >> Max(T) >> Dep(T) >> *[V H] >> *Float >> Specify >> *Contour >> Dep(A)");
    for (input, parse) in [("taki+LHL", "tà|Ⓗkì"), ("taki+HL", "Ⓗtà‿kì"), ("taki+LH", "tà‿kìⒽ")] {
        assert_eq!(folder.json(&format!("run a.yaml --input {input}"))["results"][0]["winners"][0]["parse"], parse);
        assert!(folder.json(&format!("why a.yaml --input {input} --candidate '{parse}'"))["fatal"].is_null());
    }
    let drawn = folder.run("export a.yaml --to svg --input taki+LH").success();
    assert!(drawn.contains("kì(H)") && !drawn.contains('Ⓗ'), "{drawn}");
}

#[test]
fn accents_and_tone_letters_are_the_same_and_a_score_counts_as_its_winner_did() {
    let folder = analysis("", &format!("{FAITH} >> Specify >> *Contour >> Max(A) >> Dep(A) >> OCP(H) >> *Long(T)"));
    assert_eq!(folder.winners("a.yaml --input ta˥˩ki --input tâki"), ["tákì", "tákì"]);
    let result = folder.json("run a.yaml --input tâkita+H")["results"][0].take();
    let rows = result["winners"][0]["score"].as_object().unwrap();
    let score: String = rows.iter().map(|(tier, row)| format!("{tier}: {}\n", row.as_str().unwrap())).collect();
    let counts = folder.and("s.txt", score).json("score a.yaml s.txt")["violations"].take();
    assert!(counts == result["violations"] && each(&counts, |count| count != 0).contains(&true), "{counts}");
}

#[test]
fn bad_tones_are_errors() {
    let folder = analysis("", FAITH);
    for (input, error) in
        [("ta‿ki", "share no tone"), ("tá‿kì", "share no tone"), ("tāki", "`tones`"), ("t́a", "no vowel")]
    {
        folder.run(&format!("run a.yaml --input {input}")).fails(2, &[error]);
    }
    Folder::with("segments: t a\nconstraints: [OCP(H)]\ninputs: [ta]").run("run a.yaml").fails(2, &["tones: H L"]);
}

#[test]
#[ignore = "needs XeLaTeX, TikZ, Charis SIL and pdftotext"]
fn xelatex_sets_the_diagram() {
    for format in ["latex", "score-latex"] {
        let text = Folder::new().run(&format!("export sample:mende --input njaha+LHL --to {format}")).success();
        let folder = Folder::new().and("out.tex", &text);
        let log = folder.run_program("xelatex", "-interaction=nonstopmode -halt-on-error out.tex").success();
        let page = folder.run_program("pdftotext", "-layout out.pdf -").success();
        let has_melody = page.lines().any(|line| line.split_whitespace().eq(["L", "H", "L"]));
        assert!(has_melody && !log.contains("Missing character"), "{page}");
    }
}
