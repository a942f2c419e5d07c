//! A YAML document as a tree of located text, and the ways to read its values.

use super::diagnostic::{Diagnostic, Diagnostics};
use super::source::{Location, Snippet};

#[derive(Clone, Debug)]
pub enum Node {
    Scalar(Snippet),
    /// A scalar of several lines.
    Block(Location, Vec<Snippet>),
    List(Location, Vec<Node>),
    Map(Location, Vec<(Snippet, Node)>),
}

impl Node {
    pub fn location(&self) -> &Location {
        match self {
            Self::Scalar(snippet) => &snippet.location,
            Self::Block(location, _) | Self::List(location, _) | Self::Map(location, _) => location,
        }
    }

    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Scalar(text) if text.text().is_empty())
    }

    /// A scalar as one line.
    pub fn text(&self, what: &str) -> Result<Snippet, Diagnostic> {
        match self {
            Self::Scalar(snippet) => Ok(snippet.trimmed()),
            Self::Block(location, lines) => {
                let lines: Vec<&str> = lines.iter().map(Snippet::text).filter(|line| !line.is_empty()).collect();
                Ok(Snippet::at(location.clone()).rewritten(&lines.join(" ")))
            }
            _ => Err(self
                .location()
                .error(format!("{what} should be text"))
                .help("put it in quotes if it starts with a bracket or holds a colon")),
        }
    }

    pub fn flag(&self, what: &str) -> Result<bool, Diagnostic> {
        match &*self.text(what)?.text().to_lowercase() {
            "true" | "yes" | "on" => Ok(true),
            "false" | "no" | "off" => Ok(false),
            _ => Err(self.location().error(format!("{what} should be `true` or `false`"))),
        }
    }

    /// The words of a scalar, or of each item of a list. Commas separate words too.
    pub fn words(&self, what: &str) -> Result<Vec<Snippet>, Diagnostic> {
        let split = |text: &Snippet| {
            text.text()
                .split([' ', '\t', ','])
                .filter(|word| !word.is_empty())
                .map(|word| text.part(word))
                .collect::<Vec<_>>()
        };
        match self {
            Self::Scalar(text) => Ok(split(text)),
            Self::Block(_, lines) => Ok(super::source::content_lines(lines).flat_map(|line| split(&line)).collect()),
            Self::List(_, items) => {
                Ok(items.iter().map(|item| item.words(what)).collect::<Result<Vec<_>, _>>()?.concat())
            }
            Self::Map(location, _) => Err(location.error(format!("{what} should be a list"))),
        }
    }

    /// The entries of a map, with any repeated key reported and left out.
    pub fn entries(&self, what: &str, problems: &mut Diagnostics) -> Vec<(&Snippet, &Node)> {
        let Self::Map(_, entries) = self else {
            let is_null = matches!(self, Self::Scalar(text) if ["~", "null", "Null", "NULL"].contains(&text.text()));
            if !self.is_blank() && !is_null {
                problems.push(self.location().error(format!("{what} should be a map of `name: value` lines")));
            }
            return Vec::new();
        };
        let mut seen = rustc_hash::FxHashMap::default();
        let mut is_first = |key: &Snippet| match seen.insert(key.text().to_owned(), key.location.line()) {
            Some(line) => {
                problems.push(
                    key.error(format!("`{}` appears twice in {what}", key.text()))
                        .help(format!("the other is on line {line}")),
                );
                false
            }
            None => true,
        };
        entries.iter().filter(|(key, _)| is_first(key)).map(|(key, value)| (key, value)).collect()
    }

    /// The value of each of `keys`, in any letter case. Other keys are reported.
    pub fn fields<const N: usize>(
        &self,
        what: &str,
        keys: [&str; N],
        problems: &mut Diagnostics,
    ) -> [Option<&Node>; N] {
        let mut values = [None; N];
        for (key, value) in self.entries(what, problems) {
            match keys.iter().position(|known| known.eq_ignore_ascii_case(key.text())) {
                Some(index) if values[index].is_some() => {
                    problems.push(key.error(format!("`{}` appears twice in {what}", keys[index])))
                }
                Some(index) => values[index] = Some(value),
                None if value.is_blank() && crate::text::nearest(key.text(), keys).is_none() => {
                    problems.push(
                        key.unknown("key", keys).help("if this is part of the text before it, put that text in quotes"),
                    );
                }
                None => problems.push(key.unknown("key", keys)),
            }
        }
        values
    }
}
