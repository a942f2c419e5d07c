//! A mutation fuzzer for every parser. Whatever the text, the answer is a result or a located error, never a panic.

use std::path::PathBuf;
use std::sync::Arc;

use fastrand::Rng;

use super::decode::decode;
use super::samples::SAMPLES;
use super::{Address, Overlay, Snippet, inputs, load};
use crate::budget::Budget;
use crate::eval::{Engine, Wanted};
use crate::testing::{self, cases, pick};
use crate::text::is_unsafe;

const PIECES: [&str; 58] = [
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    "|",
    "+",
    "-",
    "*",
    "#",
    ":",
    ": ",
    ";",
    ",",
    ".",
    "'",
    "\"",
    "\\",
    "&",
    "!",
    "@",
    "/",
    "~",
    "_",
    "__",
    " ",
    "  ",
    "\n",
    "\r",
    "\t",
    "\0",
    "\x1b",
    "->",
    "⊥",
    ">>",
    "ε",
    "σ",
    "ː",
    "ˈ",
    "√",
    "\u{303}",
    "\u{361}",
    "漢",
    "RED",
    " and ",
    " or ",
    "0",
    "-1",
    "99999999999999999999",
    "{2,3}",
    "(off) ",
    "except ",
    "A_1",
    "&a ",
    "*a",
    "{file: a.yaml}",
    "\n- ",
];

fn mutated(rng: &mut Rng, text: &str) -> String {
    let mut letters: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=letters.len());
        let end = (at + [0, 1, 1, 3, 20][rng.usize(..5)]).min(letters.len());
        let from = rng.usize(..=letters.len());
        let new: Vec<char> = match rng.usize(..4) {
            0 => Vec::new(),
            1 => letters[from..letters.len().min(from + rng.usize(..30))].to_vec(),
            _ => pick(rng, &PIECES).chars().collect(),
        };
        letters.splice(at..end, new);
    }
    letters.into_iter().collect()
}

/// Loads the first file and runs its first input. Returns whether it loaded.
fn survives(files: &[(&str, String)]) -> bool {
    let overlay: Overlay =
        files.iter().map(|(name, text)| (Address::Path(PathBuf::from(name)), text.clone())).collect();
    let attempt = || match load(&Address::Path(files[0].0.into()), &overlay, Budget::millions(1)).analysis {
        Ok(analysis) => {
            let analysis = Arc::new(analysis);
            let mut engine = Engine::new(Arc::clone(&analysis), Budget::millions(1));
            let failure = analysis.inputs.first().and_then(|input| {
                engine.outcome(input, &analysis.ranking(), Wanted { winners: 2, by_parse: true }).err()
            });
            let bad_inputs =
                analysis.inputs.iter().filter_map(|input| input.content.as_ref().err()).map(ToString::to_string);
            (true, bad_inputs.chain(failure.map(|failure| failure.explain(&analysis, None).to_string())).collect())
        }
        Err(problems) => {
            assert!(problems.0.iter().all(|problem| problem.location.is_some()) && problems.has_errors());
            (false, problems.to_string())
        }
    };
    let (loaded, message): (bool, String) =
        std::panic::catch_unwind(attempt).unwrap_or_else(|_| panic!("on {files:?}"));
    assert!(!message.chars().any(|c| is_unsafe(c) && c != '\n'), "{message:?}");
    loaded
}

/// Mutates the last file. A fair share must still load, or the later stages would never be reached.
fn fuzz(count: u64, files: &[(&str, &str)]) {
    let mut files: Vec<(&str, String)> = files.iter().map(|&(name, text)| (name, text.to_owned())).collect();
    assert!(survives(&files), "the unmutated files must load: {files:?}");
    let (last, mut outcomes) = (files.len() - 1, [0; 2]);
    let original = files[last].1.clone();
    for mut rng in cases(count) {
        files[last].1 = mutated(&mut rng, &original);
        outcomes[usize::from(survives(&files))] += 1;
    }
    assert!(outcomes[1] > 0, "every mutation of {} was refused", files[last].0);
}

#[test]
fn samples() {
    for sample in SAMPLES
        .iter()
        .filter(|sample| ["syllables", "trochees", "phrasal-stress", "paper-copy", "paper-cv"].contains(&sample.name))
    {
        fuzz(60, &[("a.yaml", sample.text)]);
    }
}

#[test]
fn every_key_in_flow_and_block_style() {
    let text = "name: n\nsegments: {t: [C], n: [C, +nas], a: [V], aa: [V, long]}\nclasses: {N: [+nas]}\naffixes: [an]\ntiers: [x]\n\
        prosody: {feet: true}\ngen: {insert: no}\nabbreviations: ['F(X): Max(X); *X#']\nautomata: {M: ['0 0 C&!x[|V 1', '0 0 else', 0]}\n\
        constraints:\n- *Coda\n- Ok: ]V -> C[\n- F(N) >> M\ninputs:\n- {form: (√ta+an)+RED, expect: \"(ˈta.an)-ta\", rivals: [ta]}\n";
    fuzz(300, &[("a.yaml", text)]);
}

#[test]
fn rules_and_patterns() {
    let rules = "A: _[+nas -V] and ]seg -> C[ or RED; a ⊥ __t\n*#(C){t, n a}+ [σ V{1,2}.[-nas Coda]₀]σ-\nIdent-BR(except nas)\nAlign(RED, L, Word, R)\n";
    fuzz(
        400,
        &[
            ("a.yaml", "segments: {t: [C], n: [C, nas], a: [V]}\nconstraints: {file: c.txt}\ninputs: [RED+a]"),
            ("c.txt", rules),
        ],
    );
}

#[test]
fn grammars_automata_and_scores() {
    let rules = "S -> A_0 '|' A_1 @2\nA -> (0 A_1, A_0 1) | (ε, ',')\n | (A_0, A_1)\n";
    fuzz(400, &[("a.yaml", "grammar: {file: g.txt}"), ("g.txt", rules)]);
    let analysis = "grammar: 'S -> a S | b'\nautomata: {M: {file: m.txt}}\nconstraints: M";
    fuzz(300, &[("a.yaml", analysis), ("m.txt", "0 0 a 2\n0 1 <eps> 1.0\n1 1 else\n1 3\n0\n")]);
    let analysis = "tiers: [a]\nconstraints: _a -> a\ninputs: [{score: {file: s.txt}, reduplicant: suffix}]";
    fuzz(300, &[("a.yaml", analysis), ("s.txt", "_a: [ + | + ] - -\n_b: - - [ + + + ]\n")]);
}

#[test]
fn tables_word_lists_and_tableau_files() {
    fuzz(
        400,
        &[
            ("a.yaml", "segments: {file: t.csv}\nconstraints: Ident\ninputs: [ta]"),
            ("t.csv", "Title\n,syl,voi\nt,-,-\n\"d\",-,+\na,+,0\n"),
        ],
    );
    let words = "form;expect;gloss\n/RED + ta/;[ta~ta];\"x; y\"\nat -> ˈa.t\n";
    fuzz(400, &[("a.yaml", "segments: {t: [C], a: [V]}\nconstraints: Max\ninputs: {file: w.csv}"), ("w.csv", words)]);
    fuzz(400, &[("t.txt", "\t\t\tOnset\tMax\n\t\t\tO\tM\na\ta\t1\t1\t\n\t∅\t\t\t*!\n")]);
}

#[test]
fn typed_forms_and_score_files() {
    let analyses =
        ["segments: t d t͡s a aː ã\nprosody: feet", "tiers: [a, bb]", "grammar: S -> a ','"].map(testing::load);
    let mut accepted = 0;
    for mut rng in cases(1500) {
        let seed =
            pick(&mut rng, &["RED+(t͡sã+√da)", "(ˈtaː.da)-ta", "a/bb-a", "a ','", "a: [ + ] - -\nDEL: - - [ + ]"]);
        let text = mutated(&mut rng, seed);
        for analysis in &analyses {
            let lines = Snippet::loose("score", &text);
            let score =
                analysis.layout().map(|layout| inputs::score_for(layout, &lines.lines(), &lines.location).map(|_| ()));
            let results = [
                analysis.input("", &text).content.map(|_| ()).map_err(|problem| *problem),
                analysis.target("", &text).map(|_| ()),
            ];
            for result in results.into_iter().chain(score) {
                accepted +=
                    usize::from(result.map_err(|problem| assert!(problem.to_string().starts_with("error"))).is_ok());
            }
        }
    }
    assert!(accepted > 100);
}

#[test]
fn decoding_is_lossless_or_refused() {
    for mut rng in cases(2000) {
        let mut bytes = [&[][..], &[0xff, 0xfe], &[0xfe, 0xff], &[0xef, 0xbb, 0xbf]][rng.usize(..4)].to_vec();
        bytes.extend((0..rng.usize(..12)).map(|_| [0, b'a', b'\n', 0xc3, 0xa9, 0xd8, rng.u8(..)][rng.usize(..7)]));
        if let Ok(decoded) = decode(&bytes) {
            assert_eq!(decoded.storage.encode(&decoded.text), bytes);
        }
    }
}
