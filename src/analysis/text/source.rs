//! Files, and pieces of text that know where in them they stand.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::decode::clean;

#[derive(Debug)]
pub struct SourceFile {
    /// As messages show it.
    pub name: String,
    /// `None` for a built-in sample or text from the command line.
    pub path: Option<PathBuf>,
    pub text: String,
    line_starts: Vec<usize>,
}

impl SourceFile {
    pub fn new(name: &str, path: Option<PathBuf>, text: &str) -> Arc<Self> {
        let text = clean(text);
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Arc::new(Self { name: name.to_owned(), path, text, line_starts })
    }

    /// The range of a line, counted from 1, without its end.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let start = self.line_starts.get(line.saturating_sub(1)).copied().unwrap_or(self.text.len());
        start..self.line_starts.get(line).map_or(self.text.len(), |next| next - 1).max(start)
    }
}

/// A stretch of a file.
#[derive(Clone, Debug)]
pub struct Location {
    pub file: Arc<SourceFile>,
    pub range: Range<usize>,
}

impl Location {
    pub fn new(file: &Arc<SourceFile>, range: Range<usize>) -> Self {
        let boundary = |offset: usize| {
            (0..=offset.min(file.text.len())).rev().find(|&at| file.text.is_char_boundary(at)).unwrap_or(0)
        };
        Self { file: Arc::clone(file), range: boundary(range.start)..boundary(range.end.max(range.start)) }
    }

    /// From 1.
    pub fn line(&self) -> usize {
        self.file.line_starts.partition_point(|&start| start <= self.range.start)
    }

    /// From 1, in characters.
    pub fn column(&self) -> usize {
        1 + self.file.text[self.file.line_range(self.line()).start..self.range.start].chars().count()
    }

    pub fn text(&self) -> &str {
        &self.file.text[self.range.clone()]
    }
}

/// Text and where it came from.
#[derive(Clone, Debug)]
pub struct Snippet {
    /// What the text is, if quoting or expansion made it differ from what the file has.
    rewritten: Option<Arc<str>>,
    pub location: Location,
}

impl Snippet {
    pub fn whole(file: &Arc<SourceFile>) -> Self {
        Self::at(Location::new(file, 0..file.text.len()))
    }

    pub fn at(location: Location) -> Self {
        Self { rewritten: None, location }
    }

    /// Text that stands in no file, such as an argument.
    pub fn loose(name: &str, text: &str) -> Self {
        Self::whole(&SourceFile::new(name, None, text)).trimmed()
    }

    /// Other text that is to be blamed on the same place.
    pub fn rewritten(&self, text: &str) -> Self {
        Self { rewritten: Some(text.into()), location: self.location.clone() }
    }

    pub fn text(&self) -> &str {
        self.rewritten.as_deref().unwrap_or_else(|| self.location.text())
    }

    /// The snippet for `part`, which should be a slice of this one's text.
    pub fn part(&self, part: &str) -> Self {
        let offset = (part.as_ptr() as usize).wrapping_sub(self.text().as_ptr() as usize);
        if self.rewritten.is_some() || offset.saturating_add(part.len()) > self.text().len() {
            return self.rewritten(part);
        }
        let start = self.location.range.start + offset;
        Self::at(Location::new(&self.location.file, start..start + part.len()))
    }

    pub fn trimmed(&self) -> Self {
        self.part(self.text().trim())
    }

    pub fn words(&self) -> impl Iterator<Item = Self> {
        self.text().split_whitespace().map(|word| self.part(word))
    }

    pub fn lines(&self) -> Vec<Self> {
        self.text().lines().map(|line| self.part(line)).collect()
    }
}

/// The lines that say something, trimmed: not blank ones, nor those that start with `#`.
pub fn content_lines(lines: &[Snippet]) -> impl Iterator<Item = Snippet> {
    lines.iter().map(Snippet::trimmed).filter(|line| !line.text().is_empty() && !line.text().starts_with('#'))
}
