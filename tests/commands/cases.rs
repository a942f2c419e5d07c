//! Analyses whose answers come from an independent implementation.

use serde_json::Value;

use crate::support::{Folder, each};

fn count(folder: Folder, score: &str) -> Value {
    folder.and("score.txt", score).json("score a.yaml score.txt")["violations"].take()
}

fn check(lines: &str, expected: usize) {
    assert_eq!(lines.lines().count(), expected);
    for case in lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let analysis = case["analysis"].as_str().unwrap();
        let folder = Folder::with(analysis);
        if let Some(score) = case["score"].as_str() {
            assert_eq!(count(folder, score), case["violations"], "{analysis}");
            continue;
        }
        let wanted = case["forms"].as_array().map_or(0, Vec::len);
        let result = folder.json(&format!("run a.yaml --max-winners {}", wanted + 1))["results"][0].take();
        assert_eq!(result["violations"], case["violations"], "{analysis}");
        if wanted > 0 {
            let mut forms = each(&result["winners"], |winner| winner["form"].as_str().unwrap().to_owned());
            forms.retain(|form| form.split_whitespace().count() as u64 <= case["up_to_length"].as_u64().unwrap_or(1));
            forms.sort();
            assert_eq!(Value::from(forms), case["forms"], "{analysis}");
        }
        if let Some(rows) = result["winners"][0]["score"].as_object() {
            let score: String = rows.iter().map(|(tier, row)| format!("{tier}: {}\n", row.as_str().unwrap())).collect();
            assert_eq!(count(folder, &score), case["violations"], "{analysis}{score}");
        }
    }
}

#[test]
fn grammars() {
    check(include_str!("../cases/grammars.jsonl"), 30);
}

#[test]
fn scores() {
    check(include_str!("../cases/scores.jsonl"), 30);
}

#[test]
fn tiers() {
    check(include_str!("../cases/tiers.jsonl"), 32);
}

#[test]
fn distance() {
    check(include_str!("../cases/distance.jsonl"), 40);
}

#[test]
fn segments() {
    check(include_str!("../cases/segments.jsonl"), 30);
}
