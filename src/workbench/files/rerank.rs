//! Moving constraints, weighing them and switching them off, by changing their own lines and no others.

use std::ops::Range;

use indexmap::IndexMap;

use super::{Documents, Edit};
use crate::analysis::{Address, Entry, Location, OFF, Snippet, Strength};

const NOT_MOVABLE: &str = "this is not written plainly on one line, so change it in the editor";

/// A stretch of one line of a file.
pub(super) struct Slot {
    address: Address,
    /// From 0.
    line: usize,
    /// The line that `range` is in: as it stands in the file if possible, and else as it was read.
    text: String,
    range: Range<usize>,
}

impl Slot {
    /// The entry itself, as it was read.
    fn of(entry: &Entry) -> Result<Self, String> {
        Self::holding(&entry.location, entry.rule.text())
    }

    pub fn at(snippet: &Snippet) -> Result<Self, String> {
        Self::holding(&snippet.location, snippet.text())
    }

    fn holding(at: &Location, text: &str) -> Result<Self, String> {
        let (file, line) = (&at.file, at.file.line_range(at.line()));
        if at.range.end > line.end || !at.text().contains(text) {
            return Err(NOT_MOVABLE.to_owned());
        }
        let range = at.range.start - line.start..at.range.end - line.start;
        Ok(Self { address: file.address(), line: at.line() - 1, text: file.text[line].to_owned(), range })
    }

    pub fn with_quotes(mut self) -> Self {
        let quoted =
            |quote| self.text[..self.range.start].ends_with(quote) && self.text[self.range.end..].starts_with(quote);
        if ['"', '\''].into_iter().any(quoted) {
            self.range = self.range.start - 1..self.range.end + 1;
        }
        self
    }

    /// The rest of the file's own line from the entry on, with any comment, if the entry has the line to itself.
    fn whole_line(&self, documents: &Documents) -> Option<Self> {
        let (before, after) =
            (&self.text[..self.range.start], self.text[self.range.end..].trim_start_matches(['"', '\'', ' ']));
        let text = documents.get(&self.address)?.lines().into_iter().nth(self.line)?;
        let start = text.char_indices().nth(before.chars().count())?.0;
        let is_alone =
            before.trim_matches([' ', '\t', '-', '"', '\'']).is_empty() && (after.is_empty() || after.starts_with('#'));
        is_alone.then(|| Self { address: self.address.clone(), line: self.line, range: start..text.len(), text })
    }

    pub fn before(&self) -> &str {
        &self.text[..self.range.start]
    }

    pub fn content(&self) -> &str {
        &self.text[self.range.clone()]
    }
}

/// Fills each slot with new text.
pub(super) fn filled(mut changes: Vec<(&Slot, String)>, documents: &Documents) -> Edit {
    changes.sort_by_key(|(slot, _)| std::cmp::Reverse(slot.range.start));
    let mut lines = IndexMap::<(&Address, usize), String>::new();
    for (slot, content) in changes {
        lines
            .entry((&slot.address, slot.line))
            .or_insert_with(|| slot.text.clone())
            .replace_range(slot.range.clone(), &content);
    }
    let edited = |(address, document): (&Address, &super::document::Document)| {
        let new = document
            .lines()
            .into_iter()
            .enumerate()
            .map(|(index, old)| lines.get(&(address, index)).cloned().unwrap_or(old));
        (address.clone(), document.with_lines(&new.collect::<Vec<_>>()))
    };
    documents.iter().filter(|(address, _)| lines.keys().any(|(touched, _)| touched == address)).map(edited).collect()
}

/// Puts `entries[order[i]]` where `entries[i]` stands.
pub fn reordered(entries: &[Entry], order: &[usize], documents: &Documents) -> Result<Edit, String> {
    let moved: Vec<usize> = (0..order.len()).filter(|&place| order[place] != place).collect();
    let slots: Vec<Slot> =
        moved.iter().map(|&place| Slot::of(&entries[place]).map(Slot::with_quotes)).collect::<Result<_, _>>()?;
    let slots = slots.iter().map(|slot| slot.whole_line(documents)).collect::<Option<Vec<_>>>().unwrap_or(slots);
    let content = |entry: usize| moved.binary_search(&entry).map_or("", |index| slots[index].content()).to_owned();
    Ok(filled(slots.iter().zip(&moved).map(|(slot, &place)| (slot, content(order[place]))).collect(), documents))
}

pub fn switched(entry: &Entry, documents: &Documents) -> Result<Edit, String> {
    let slot = Slot::of(entry)?;
    let slot =
        slot.whole_line(documents).filter(|whole| entry.is_on || whole.content().starts_with(OFF)).unwrap_or(slot);
    let content = slot.content().strip_prefix(OFF).map_or_else(|| format!("{OFF}{}", slot.content()), str::to_owned);
    Ok(filled(vec![(&slot, content)], documents))
}

/// Gives the named constraints these weights.
pub fn weighed(entries: &[Entry], weights: &[(String, Strength)], documents: &Documents) -> Result<Edit, String> {
    let mut changes = Vec::new();
    for (name, weight) in weights {
        let entry = entries
            .iter()
            .find(|entry| entry.is_on && entry.name == *name)
            .ok_or("the constraints have changed since")?;
        let slot = Slot::of(entry)?;
        // The file's own line keeps its own spelling of the rule, which reading may have normalised.
        let slot = slot
            .whole_line(documents)
            .filter(|whole| whole.content().ends_with(&slot.text[slot.range.end..]))
            .map(|whole| {
                let end = whole.range.end - (slot.text.len() - slot.range.end);
                Slot { range: whole.range.start..end, ..whole }
            })
            .unwrap_or(slot);
        let content = match entry.weight.as_ref().and_then(|old| slot.content().strip_suffix(old.text())) {
            Some(start) => format!("{start}{weight}"),
            None => format!("{} @ {weight}", slot.content()),
        };
        changes.push((slot, content));
    }
    Ok(filled(changes.iter().map(|(slot, content)| (slot, content.clone())).collect(), documents))
}
