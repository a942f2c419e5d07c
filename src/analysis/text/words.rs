//! Small pieces of syntax that several kinds of text share.

use super::{Diagnostic, Snippet, limits};
use crate::automaton::Weight;

pub const ARROWS: [&str; 3] = ["->", "→", "⟶"];

/// Splits at each occurrence of any of `separators`.
pub fn split_any<'a>(mut text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let mut parts = Vec::new();
    while let Some((part, rest)) =
        separators.iter().filter_map(|separator| text.split_once(separator)).min_by_key(|(part, _)| part.len())
    {
        parts.push(part);
        text = rest;
    }
    parts.push(text);
    parts
}

/// Splits at the commas that no brackets enclose.
pub fn split_list(text: &str) -> Vec<&str> {
    let mut depth = 0_usize;
    let separates = |c: char| {
        depth = (depth + usize::from("[({".contains(c))).saturating_sub(usize::from("])}".contains(c)));
        c == ',' && depth == 0
    };
    text.split(separates).map(str::trim).filter(|item| !item.is_empty()).collect()
}

pub fn weight(word: &Snippet) -> Result<Weight, Diagnostic> {
    let text = word.text();
    let whole = text
        .split_once('.')
        .filter(|(_, decimals)| decimals.bytes().all(|digit| digit == b'0'))
        .map_or(text, |(whole, _)| whole);
    match (whole.parse::<u64>(), text.parse::<f64>()) {
        (Ok(weight), _) if weight <= limits::WEIGHT => Ok(Weight(weight)),
        _ if text == "Infinity" => Ok(Weight::INFINITE),
        (_, Ok(number)) if number < 0.0 => Err(word
            .error(format!("the weight {text} is negative"))
            .help("weights count violations, so they start at 0")),
        (_, Ok(number)) if number > limits::WEIGHT as f64 => {
            Err(word.error(format!("the weight {text} is too large; the limit is {}", limits::WEIGHT)))
        }
        _ => Err(word.error(format!("`{text}` is not a weight")).help("a weight is a whole number")),
    }
}
