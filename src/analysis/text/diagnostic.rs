//! Errors and warnings, with the offending text underlined.

use std::fmt;

use annotate_snippets::{Level, Renderer};

use super::source::{Location, Snippet};
use crate::text::{counted, nearest, printable};

const MOST_SHOWN: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub help: Option<String>,
    pub location: Option<Location>,
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), help: None, location: None }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    /// Offers the nearest of `known`, or else lists them if they are few.
    pub fn suggest<'a>(self, wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        match nearest(wrong, known.iter().copied()) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None if (1..=60).contains(&known.len()) && self.help.is_none() => {
                self.help(format!("known here: {}", known.join(", ")))
            }
            None => self,
        }
    }

    /// `file:line:column: message`
    pub fn headline(&self) -> String {
        let place = self.location.as_ref().map(|at| format!("{}:{}:{}: ", at.file.name, at.line(), at.column()));
        printable(&(place.unwrap_or_default() + &self.message)).into_owned()
    }
}

impl Location {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic { location: Some(self.clone()), ..Diagnostic::new(message) }
    }
}

impl Snippet {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.location.error(message)
    }

    /// `unknown tier `x``, with the nearest known one.
    pub fn unknown<'a>(&self, what: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        self.error(format!("unknown {what} `{}`", self.text())).suggest(self.text(), known)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let shortened = |text: &str| printable(text).chars().take(600).collect::<String>();
        let level = if self.severity == Severity::Error { Level::Error } else { Level::Warning };
        let (title, help) = (shortened(&self.message), self.help.as_deref().map(shortened));
        let excerpt = self.location.as_ref().map(Excerpt::new);
        let snippets = excerpt.iter().map(|excerpt| {
            let snippet = annotate_snippets::Snippet::source(&excerpt.text).line_start(excerpt.line);
            snippet.annotation(level.span(excerpt.underlined.clone()))
        });
        let message = level.title(&title).snippets(snippets).footers(help.iter().map(|help| Level::Help.title(help)));
        let rendered = Renderer::plain().term_width(400).render(message).to_string();
        // The renderer would count the column within the excerpt, which may be cut from a long line.
        let (first, rest) = rendered.split_once('\n').unwrap_or((&rendered, ""));
        f.write_str(first)?;
        if let Some(at) = &self.location {
            let indent = " ".repeat(at.line().to_string().len());
            write!(f, "\n{indent}--> {}:{}:{}", printable(&at.file.name), at.line(), at.column())?;
        }
        if rest.is_empty() { Ok(()) } else { write!(f, "\n{rest}") }
    }
}

/// The part of a line around a location.
struct Excerpt {
    text: String,
    line: usize,
    underlined: std::ops::Range<usize>,
}

impl Excerpt {
    const CONTEXT: usize = 70;

    fn new(at: &Location) -> Self {
        let (text, line) = (&at.file.text, at.file.line_range(at.line()));
        let (start, end) = (at.range.start, at.range.end.min(line.end));
        let head = |part: &str| -> String { printable(&part.chars().take(Self::CONTEXT).collect::<String>()).into() };
        let cut = text[line.start..start].char_indices().rev().nth(Self::CONTEXT).map_or(0, |(offset, _)| offset);
        let before = format!("{}{}", if cut > 0 { "…" } else { "" }, printable(&text[line.start + cut..start]));
        let (mut marked, after) = (head(&text[start..end]), head(&text[end..line.end]));
        if marked.is_empty() {
            marked.push(' ');
        }
        Self { line: at.line(), underlined: before.len()..before.len() + marked.len(), text: before + &marked + &after }
    }
}

/// All that was found wrong in one reading.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics(pub Vec<Diagnostic>);

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// Keeps the error, so that reading can go on and find the next.
    pub fn keep<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.push(diagnostic)).ok()
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut shown: Vec<String> = self.0.iter().take(MOST_SHOWN).map(Diagnostic::to_string).collect();
        shown.extend(
            (self.0.len() > MOST_SHOWN)
                .then(|| format!("… and {}", counted(self.0.len() - MOST_SHOWN, "more problem"))),
        );
        f.write_str(&shown.join("\n\n"))
    }
}
