//! Writing an input, or a stratum's ranking, into a file, and changing no other line.

use super::rerank::{Slot, filled};
use super::{Documents, Edit};
use crate::analysis::{Analysis, Snippet, Stratum};
use crate::workbench::session::Typed;

/// As YAML would read it back, even in a list in brackets.
fn scalar(text: &str) -> String {
    let is_plain = text.starts_with(|c: char| c.is_alphabetic() || "<(√".contains(c))
        && !text.contains([',', ':', '#', '[', ']', '{', '}']);
    if is_plain { text.to_owned() } else { format!("'{}'", text.replace('\'', "''")) }
}

/// Adds an input at the end of the analysis's `inputs`.
pub fn with_input(typed: &Typed, documents: &Documents) -> Result<Edit, String> {
    const UNUSUAL: &str = "`inputs` is not a plain list here, so add it in the editor";
    let document = documents.get(&documents.root).ok_or(UNUSUAL)?;
    let item = match typed {
        Typed::Form(text) => scalar(text),
        Typed::Shape(text) => format!("{{shape: {}}}", scalar(text)),
    };
    let mut lines = document.lines();
    let is_content = |line: &String| !line.trim().is_empty() && !line.trim_start().starts_with('#');
    let Some(key) = lines.iter().position(|line| line.to_lowercase().starts_with("inputs:")) else {
        if lines.iter().find(|line| is_content(line)).is_some_and(|first| first.starts_with(['{', ' '])) {
            return Err(UNUSUAL.to_owned());
        }
        let end = lines.iter().rposition(|line| !line.trim().is_empty()).map_or(0, |last| last + 1);
        lines.splice(end..end, ["inputs:".to_owned(), format!("  - {item}")]);
        return Ok(vec![(documents.root.clone(), document.with_lines(&lines))]);
    };
    let below = lines[key + 1..].iter().take_while(|line| !is_content(line) || line.starts_with([' ', '-']));
    let own: Vec<usize> = (key + 1..).zip(below).filter(|(_, line)| is_content(line)).map(|(place, _)| place).collect();
    let first = own.first().map_or("  -", |&place| &lines[place]);
    let (indent, last) =
        (first[..first.len() - first.trim_start().len()].to_owned(), own.last().copied().unwrap_or(key));
    let value = lines[key]["inputs:".len()..].split(" #").next().unwrap_or_default().trim().to_owned();
    match (&*value, typed) {
        ("", _) if first.trim_start().starts_with('-') => lines.insert(last + 1, format!("{indent}- {item}")),
        ("|", Typed::Form(text)) if !first.contains(['\t', ',']) => lines.insert(last + 1, format!("{indent}{text}")),
        (list, _) if list.starts_with('[') && lines[last].trim_end().ends_with(']') => {
            let inner = lines[last].trim_end().strip_suffix(']').unwrap_or_default().trim_end();
            let is_open = inner.ends_with(['[', ',']) || inner.is_empty();
            lines[last] = format!("{inner}{}{item}]", if is_open { "" } else { ", " });
        }
        (one, _) if own.is_empty() && one.starts_with('{') => {
            lines[key] = lines[key].replacen(one, &format!("[{one}, {item}]"), 1)
        }
        (one, _) if own.is_empty() && scalar(one) == one => {
            lines[key] = lines[key].replacen(one, &format!("[{one}, {item}]"), 1)
        }
        _ => return Err(UNUSUAL.to_owned()),
    }
    Ok(vec![(documents.root.clone(), document.with_lines(&lines))])
}

/// Gives a stratum the ranking `names`, which has every constraint that is on. It names no more of them than it must,
/// and no fewer than it did.
pub fn with_ranking(
    analysis: &Analysis,
    stratum: &Stratum,
    names: &[&str],
    documents: &Documents,
) -> Result<Edit, String> {
    let file_order = analysis.names(&analysis.ranking());
    let is_enough =
        |&count: &usize| file_order.iter().filter(|name| !names[..count].contains(name)).eq(&names[count..]);
    let count = (stratum.lifted.len()..names.len()).find(is_enough).unwrap_or(names.len());
    let mut rest = &names[..count];
    if stratum.written.is_empty() {
        return if rest.is_empty() {
            Ok(Edit::new())
        } else {
            first_ranking(&stratum.name, &scalar(&rest.join(" >> ")), documents)
        };
    }
    let mut changes = Vec::new();
    for (place, line) in stratum.written.iter().enumerate() {
        let (text, comment) = line
            .text()
            .split_once("  #")
            .map_or((line.text(), String::new()), |(text, rest)| (text, format!("  #{rest}")));
        let mut parts: Vec<&str> = Vec::new();
        for part in text.split(">>").map(str::trim) {
            // A name that is switched off, and a line's loose end, stay as they are.
            let (own, later) = rest.split_at(analysis.named("", part).map_or(0, |named| named.len()).min(rest.len()));
            parts.extend(own.iter().copied().chain(own.is_empty().then_some(part)));
            rest = later;
        }
        parts.extend(if place + 1 == stratum.written.len() { rest } else { &[] });
        let (slot, text) = (Slot::at(line)?, parts.join(" >> ").trim().to_owned() + &comment);
        changes.push(if stratum.is_block { (slot, text) } else { (slot.with_quotes(), scalar(&text)) });
    }
    Ok(filled(changes.iter().map(|(slot, text)| (slot, text.clone())).collect(), documents))
}

/// Adds the key after the stratum's name.
fn first_ranking(name: &Snippet, ranking: &str, documents: &Documents) -> Result<Edit, String> {
    let slot = Slot::at(name).map_err(|_| "give this stratum a `name` first")?.with_quotes();
    let (before, own) = (slot.before().trim_end(), slot.content());
    let text = match before.strip_suffix("name:") {
        Some(start) if start.contains('{') => format!("{own}, ranking: {ranking}"),
        Some(start) => format!("{own}\n{}ranking: {ranking}", " ".repeat(start.chars().count())),
        None => format!("{{name: {own}, ranking: {ranking}}}"),
    };
    Ok(filled(vec![(&slot, text)], documents))
}
