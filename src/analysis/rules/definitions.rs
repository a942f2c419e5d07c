//! A constraint's rule, taken apart into primitives, patterns and automata, with every name expanded.

use indexmap::IndexMap;

use super::automata::Written;
use super::patterns;
use super::scope::{CLASHES, Scope};
use super::vocabulary::{self, Expansion};
use crate::analysis::text::{ARROWS, Diagnostic, Diagnostics, Snippet, content_lines, limits, split_list};
use crate::automaton::{Automaton, Work};
use crate::budget::Stop;
use crate::phonology::{Handwritten, Layout, Pattern, Primitive, Tier};
use crate::text::{counted, nearest};

/// One of the things whose counts add up to a constraint's.
#[derive(Clone, Debug)]
pub enum Part {
    Primitive(Primitive),
    Pattern(Pattern),
    Handwritten(Handwritten),
    /// An automaton of a grammar analysis.
    Automaton(Automaton),
}

impl Part {
    pub fn tiers(&self) -> Vec<&Tier> {
        match self {
            Self::Primitive(primitive) => primitive.events().map(|event| &event.tier).collect(),
            Self::Pattern(pattern) => pattern.tiers(),
            Self::Handwritten(automaton) => automaton.tiers().collect(),
            Self::Automaton(_) => Vec::new(),
        }
    }

    pub fn compile(&self, layout: Option<&Layout>, work: &mut Work) -> Result<Automaton, Stop> {
        match (self, layout) {
            (Self::Primitive(primitive), Some(layout)) => primitive.compile(layout, work),
            (Self::Pattern(pattern), Some(layout)) => pattern.compile(layout, work),
            (Self::Handwritten(automaton), Some(layout)) => automaton.compile(layout, work),
            (Self::Automaton(automaton), _) => Ok(automaton.clone()),
            (_, None) => unreachable!("only an analysis with tiers has parts that name them"),
        }
    }
}

/// A part, and the lines of text that it was read from once names were expanded.
#[derive(Clone, Debug)]
pub struct WrittenPart {
    pub part: Part,
    pub lines: Vec<String>,
}

/// A user's own name for a rule, such as `Faith(F): Ident-IO(F); Ident-BR(F)`.
pub struct Abbreviation {
    parameters: Vec<String>,
    body: Snippet,
}

pub fn read_abbreviations(lines: &[Snippet], problems: &mut Diagnostics) -> IndexMap<String, Abbreviation> {
    let mut abbreviations = IndexMap::new();
    for line in content_lines(lines) {
        let Some((head, body)) = without_comment(line.text()).split_once(": ") else {
            problems.push(
                line.error("an abbreviation needs a name and a rule")
                    .help("write it as `Faith(F): Ident-IO(F); Ident-BR(F)`"),
            );
            continue;
        };
        let (name, parameters) = call(head.trim());
        let abbreviation = Abbreviation {
            parameters: parameters.into_iter().map(str::to_owned).collect(),
            body: line.part(body.trim()),
        };
        if abbreviations.insert(name.to_owned(), abbreviation).is_some() {
            problems.push(line.part(name).error(format!("the abbreviation `{name}` is defined twice")));
        }
    }
    abbreviations
}

/// A comment starts at a `#` after a space. In a pattern, one with nothing before it or nothing after it is the edge
/// of the word.
pub fn without_comment(line: &str) -> &str {
    let is_comment = |&(at, _): &(usize, &str)| {
        let part = line[..at].rsplit([';', ':']).next().unwrap_or_default().trim();
        let after = line[at + 2..].trim_start();
        !part.starts_with('*')
            || !part.ends_with(['{', '(', ','])
                && part != "*"
                && !after.is_empty()
                && !after.starts_with([';', ',', ')', '}', ']', '#', '>', '≫'])
    };
    line[..line.match_indices(" #").find(is_comment).map_or(line.len(), |(at, _)| at)].trim_end()
}

/// Splits `Ident-IO(voi, V)` or `Ident[voi]` into a name and arguments.
fn call(text: &str) -> (&str, Vec<&str>) {
    let parenthesised = text.strip_suffix(')').and_then(|text| text.split_once('('));
    let Some((name, inside)) = parenthesised.or_else(|| text.strip_suffix(']')?.split_once('[')) else {
        return (text, Vec::new());
    };
    (name.trim(), split_list(inside))
}

/// The names that a rule can use.
pub struct Definitions<'a> {
    /// `None` in a grammar analysis.
    pub scope: Option<Scope<'a>>,
    /// `None` for an automaton whose own errors have been reported.
    pub automata: &'a IndexMap<String, Option<WrittenPart>>,
    pub abbreviations: &'a IndexMap<String, Abbreviation>,
}

impl Definitions<'_> {
    pub fn parts(&self, rule: &Snippet) -> Result<Vec<WrittenPart>, Diagnostic> {
        let mut parts = Vec::new();
        self.add(rule, 0, &mut parts).map(|()| parts)
    }

    fn add(&self, rule: &Snippet, depth: usize, parts: &mut Vec<WrittenPart>) -> Result<(), Diagnostic> {
        if depth > limits::NESTING {
            return Err(rule.error("this abbreviation is circular, or nested too deeply"));
        }
        let mut texts = rule.text().split(';').map(str::trim).filter(|text| !text.is_empty()).peekable();
        if texts.peek().is_none() {
            return Err(rule.error("this constraint has no rule"));
        }
        for text in texts {
            if parts.len() >= limits::PARTS || rule.text().len() > limits::RULE_BYTES {
                return Err(rule.error(format!(
                    "the limit for one constraint is {} parts, and {} bytes in a line",
                    limits::PARTS,
                    limits::RULE_BYTES
                )));
            }
            self.add_one(&rule.part(text), depth, parts)?;
        }
        Ok(())
    }

    fn add_one(&self, written: &Snippet, depth: usize, parts: &mut Vec<WrittenPart>) -> Result<(), Diagnostic> {
        let text = written.text();
        if let Some(automaton) = self.automata.get(text) {
            parts.push(automaton.clone().ok_or_else(|| written.error(format!("the automaton `{text}` has an error")))?);
            return Ok(());
        }
        let (name, arguments) = call(text);
        if let Some(abbreviation) = self.abbreviations.get(name) {
            let body = abbreviation.apply(name, &arguments).map_err(|message| written.error(message))?;
            let body = if arguments.is_empty() { abbreviation.body.clone() } else { written.rewritten(&body) };
            return self.add(&body, depth + 1, parts);
        }
        let own_names = self.automata.keys().chain(self.abbreviations.keys()).map(String::as_str);
        let Some(scope) = self.scope else { return Err(written.unknown("automaton", own_names)) };
        let lines = vec![text.to_owned()];
        match vocabulary::expand(name, &arguments, scope.layout) {
            Some(Ok(Expansion::Rule(rule))) => {
                return self
                    .add(&written.rewritten(&rule), depth + 1, parts)
                    .map_err(|problem| as_typed(problem, written, &arguments));
            }
            Some(Ok(Expansion::Automaton(text))) => {
                let automaton = Written::read(&written.rewritten(&text).lines(), &written.location)?;
                parts.push(WrittenPart { part: Part::Handwritten(automaton.testing(&scope)?), lines: automaton.lines });
            }
            Some(Err(message)) if message.contains("gradient") => {
                return Err(written.error(message).help(vocabulary::INSTEAD_OF_GRADIENT));
            }
            Some(Err(message)) => return Err(written.error(message)),
            None if ARROWS.iter().chain(&CLASHES).any(|operator| text.contains(operator)) => {
                let primitive = scope.primitive(written).map_err(|problem| match text.split_once(':') {
                    Some((name, _)) if !name.contains(' ') => {
                        problem.help("put a space after the colon that ends a constraint's name")
                    }
                    _ => problem,
                })?;
                let mut lines = Some(lines).into_iter();
                parts.extend(scope.by_mora(primitive).into_iter().map(|primitive| WrittenPart {
                    part: Part::Primitive(primitive),
                    lines: lines.next().unwrap_or_default(),
                }));
            }
            None if !text.starts_with('*') && text.matches('(').count() != text.matches(')').count() => {
                return Err(written.error("the parentheses here are unpaired"));
            }
            None if text.split_whitespace().nth(1).is_some()
                && text.split_whitespace().take(2).all(|word| {
                    vocabulary::expand(call(word.trim_end_matches(',')).0, &[], scope.layout).is_some()
                }) =>
            {
                return Err(written
                    .error("several constraints have run together")
                    .help("write `constraints: |`, and then one a line"));
            }
            None => {
                let near = nearest(name, own_names.chain(vocabulary::names().map(|name| -> &str { name })));
                let suggest = |problem: Diagnostic| {
                    near.map_or(problem.clone(), |near| problem.help(format!("did you mean `{near}`?")))
                };
                let Some(pattern) = text.strip_prefix('*') else {
                    let problem = written.part(name).error(format!("unknown constraint `{name}`"));
                    return Err(suggest(problem.help("`optier constraints` lists the built-in ones; a rule of your own has `->`, `⊥` or a leading `*`")));
                };
                let is_word = name.len() > 4
                    && near.is_some_and(|near| near.len() > 4)
                    && name[1..].chars().all(|c| c.is_ascii_alphabetic() || c == '-');
                let pattern = patterns::read(scope, &written.part(pattern)).map_err(|problem| {
                    if is_word { suggest(written.error(format!("unknown constraint `{name}`"))) } else { problem }
                })?;
                if pattern.tiers().iter().any(|tier| tier.is_mora()) {
                    let help =
                        "use `Light` and `Heavy`, or the first and second moras `μ1` and `μ2`; `μ ⊥ μ` counts moras";
                    return Err(written
                        .error("a pattern cannot step through `μ`, since a long vowel has two in one segment")
                        .help(help));
                }
                parts.push(WrittenPart { part: Part::Pattern(pattern), lines });
            }
        }
        Ok(())
    }
}

/// An expansion puts underscores before an argument, which an error about it should not show.
fn as_typed(problem: Diagnostic, call: &Snippet, arguments: &[&str]) -> Diagnostic {
    let plain = |text: &str| text.replace("`__", "`").replace("`_", "`").replace(" __", " ").replace(" _", " ");
    let message = plain(&problem.message);
    let blamed = arguments
        .iter()
        .find(|argument| message.contains(&format!("`{argument}`")))
        .map(|argument| call.part(argument).location);
    Diagnostic { message, help: problem.help.as_deref().map(plain), location: blamed.or(problem.location), ..problem }
}

impl Abbreviation {
    /// Puts each argument wherever its parameter stands as a whole word.
    fn apply(&self, name: &str, arguments: &[&str]) -> Result<String, String> {
        if arguments.len() != self.parameters.len() {
            return Err(format!(
                "`{name}` takes {}, not {}",
                counted(self.parameters.len(), "argument"),
                arguments.len()
            ));
        }
        let mut text = String::new();
        for piece in self.body.text().split_inclusive(|c: char| !c.is_alphanumeric()) {
            let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
            text +=
                self.parameters.iter().position(|parameter| parameter == word).map_or(word, |index| arguments[index]);
            text += &piece[word.len()..];
        }
        Ok(text)
    }
}
