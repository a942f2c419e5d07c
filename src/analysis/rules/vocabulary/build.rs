//! How a built-in says what it counts, and how that becomes a formula over one analysis's tiers.

use super::BuiltIn;
use super::names::key;
use crate::analysis::rules::scope::Scope;
use crate::analysis::rules::sonority::Sonority;
use crate::analysis::text::{Diagnostic, Snippet};
use crate::phonology::{Boundary, Class, Event, Formula, Inventory, Level, Locus, Moment, Pattern, Primitive, Tier};

pub type Built = Result<Formula, Diagnostic>;

/// An event of a primitive, or a part of a pattern, with its tiers still by name.
#[derive(Clone, Copy)]
pub enum Term {
    Start(&'static str),
    End(&'static str),
    Whole(&'static str),
    /// A whole constituent of the first tier that lies in the second.
    Both(&'static str, &'static str),
    /// One segment, by its features and the tiers that it lies in.
    Seg(&'static [&'static str]),
    Maybe(&'static Term),
    AnyNumber(&'static Term),
    Several(&'static Term),
}

#[derive(Clone, Copy)]
pub enum Build {
    /// A clash has nothing on the right.
    Implies(&'static [Term], &'static [Term]),
    /// A pattern, as a choice of sequences.
    Bans(&'static [&'static [Term]]),
    Sum(&'static [Build]),
    /// Each violation lies where it is charged, and not at the end of its constituent.
    AtOnce(&'static Build),
    AtEndOf(&'static str, &'static Build),
    /// Each with the arguments that choose it. The empty one is the default.
    Variants(&'static [(&'static [&'static str], Build)]),
    With(fn(&Call) -> Built),
}

/// One use of a built-in.
#[derive(Clone)]
pub struct Call<'a> {
    pub built_in: &'static BuiltIn,
    pub arguments: Vec<Snippet>,
    pub at: &'a Snippet,
    pub scope: Scope<'a>,
    pub sonority: Option<&'a Sonority>,
}

impl Tier {
    pub(super) fn at(self, moment: Moment) -> Event {
        Event { tier: self, moment }
    }

    pub(super) fn inside(self) -> Event {
        self.at(Moment::Interior)
    }
}

/// A primitive whose violations a conjunction can place.
pub fn implication(left: Vec<Event>, right: Vec<Event>) -> Formula {
    let primitive = Primitive { left, right };
    let locus = primitive.locus();
    Formula::Placed(Box::new(Formula::Primitive(primitive)), locus)
}

/// A pattern of whole constituents, as a choice of sequences.
pub fn ban(choices: impl IntoIterator<Item = Vec<Tier>>) -> Formula {
    let sequence = |tiers: Vec<Tier>| Pattern::Sequence(tiers.into_iter().map(Pattern::Constituent).collect());
    Formula::Pattern(Pattern::Choice(choices.into_iter().map(sequence).collect()))
}

impl<'a> Call<'a> {
    pub fn formula(&self) -> Built {
        match &self.built_in.build {
            Build::Variants(_) | Build::With(_) => {}
            _ => self.no_arguments()?,
        }
        let (formula, counts) = (self.build(&self.built_in.build)?, self.built_in.counts);
        let arguments: Vec<&str> =
            self.arguments.iter().map(Snippet::text).filter(|own| !["T", "A"].contains(own)).collect();
        // With these arguments, the formula says it better than the general words do.
        let is_general = counts.split(' ').any(|word| word == "X") || matches!(self.built_in.build, Build::Variants(_));
        Ok(match &arguments[..] {
            [] => Formula::Named(Box::new(formula), counts.to_owned()),
            _ if is_general => formula,
            _ => Formula::Named(Box::new(formula), format!("{counts} (here {})", arguments.join(", "))),
        })
    }

    pub(super) fn build(&self, build: &Build) -> Built {
        let events = |terms: &[Term]| terms.iter().map(|term| self.event(term)).collect::<Result<Vec<_>, _>>();
        let sequence = |terms: &&[Term]| {
            terms.iter().map(|term| self.pattern(term)).collect::<Result<_, _>>().map(Pattern::Sequence)
        };
        Ok(match build {
            Build::Implies(left, right) => implication(events(left)?, events(right)?),
            Build::Bans(choices) => {
                Formula::Pattern(Pattern::Choice(choices.iter().map(sequence).collect::<Result<_, _>>()?))
            }
            Build::Sum(parts) => Formula::Sum(parts.iter().map(|part| self.build(part)).collect::<Result<_, _>>()?),
            Build::AtOnce(build) => Formula::Placed(Box::new(self.build(build)?), Locus::Here),
            Build::AtEndOf(tier, build) => {
                Formula::Placed(Box::new(self.build(build)?), Locus::EndOf(Box::new(self.tier(tier)?)))
            }
            Build::Variants(variants) => {
                let typed = key(&self.arguments.iter().map(Snippet::text).collect::<Vec<_>>().join(","));
                let chosen = variants.iter().find(|(names, _)| names.iter().any(|name| key(name) == typed));
                let written = |name: &str| if name.is_empty() { String::new() } else { format!("({name})") };
                let all: Vec<String> = variants.iter().map(|(names, _)| written(names[0])).collect();
                self.build(&chosen.ok_or_else(|| self.usage(&all))?.1)?
            }
            Build::With(build) => build(self)?,
        })
    }

    fn event(&self, term: &Term) -> Result<Event, Diagnostic> {
        Ok(match *term {
            Term::Start(name) => self.tier(name)?.at(Moment::LeftEdge),
            Term::End(name) => self.tier(name)?.at(Moment::RightEdge),
            Term::Whole(name) => self.tier(name)?.inside(),
            Term::Both(name, other) => self.narrowed(self.tier(name)?, other)?.inside(),
            Term::Seg(words) => self.bundle(words)?.inside(),
            Term::Maybe(term) | Term::AnyNumber(term) | Term::Several(term) => self.event(term)?,
        })
    }

    fn pattern(&self, term: &Term) -> Result<Pattern, Diagnostic> {
        let repeated = |term, least, most| Ok(Pattern::Repeat { pattern: Box::new(self.pattern(term)?), least, most });
        match *term {
            Term::Maybe(term) => repeated(term, 0, Some(1)),
            Term::AnyNumber(term) => repeated(term, 0, None),
            Term::Several(term) => repeated(term, 1, None),
            _ => self.event(term).map(|Event { tier, moment }| match moment {
                Moment::LeftEdge => Pattern::Edge(tier, Boundary::Left),
                Moment::RightEdge => Pattern::Edge(tier, Boundary::Right),
                Moment::Interior => Pattern::Constituent(tier),
            }),
        }
    }

    pub(super) fn tier(&self, name: &str) -> Result<Tier, Diagnostic> {
        self.scope.tier(&self.at.rewritten(name))
    }

    pub(super) fn bundle(&self, words: &[impl AsRef<str>]) -> Result<Tier, Diagnostic> {
        self.bundle_on(Level::Surface, words)
    }

    pub(super) fn bundle_on(&self, level: Level, words: &[impl AsRef<str>]) -> Result<Tier, Diagnostic> {
        let words: Vec<Snippet> = words.iter().map(|word| self.at.rewritten(word.as_ref())).collect();
        self.scope.bundle_of(&words, level, self.at)
    }

    /// The constituents of `tier` that lie in the one called `other`.
    pub(super) fn narrowed(&self, tier: Tier, other: &str) -> Result<Tier, Diagnostic> {
        let mut both = tier.within(&self.tier(other)?);
        both.name.name = format!("[{other} {}]", both.name.name);
        Ok(both)
    }

    /// The tier of some segments, named by listing them.
    pub(super) fn listed(&self, class: &Class) -> Result<Tier, Diagnostic> {
        let symbols = self.inventory()?.symbols().iter().zip(class.iter());
        let members: Vec<&str> = symbols.filter(|(_, is_member)| **is_member).map(|(symbol, _)| &**symbol).collect();
        Ok(self.scope.layout.class_tier(Level::Surface, &format!("{{{}}}", members.join(",")), class))
    }

    pub(super) fn inventory(&self) -> Result<&'a Inventory, Diagnostic> {
        self.scope.layout.inventory().ok_or_else(|| self.problem("needs an analysis with `segments`"))
    }

    pub(super) fn problem(&self, predicate: &str) -> Diagnostic {
        self.at.error(format!("`{}` {predicate}", self.built_in.name))
    }

    pub(super) fn usage(&self, examples: &[impl AsRef<str>]) -> Diagnostic {
        let name = self.built_in.name;
        let examples: Vec<String> =
            examples.iter().map(|arguments| format!("`{name}{}`", arguments.as_ref())).collect();
        self.problem(&format!("is written {}", examples.join(" or ")))
    }

    pub(super) fn no_arguments(&self) -> Result<(), Diagnostic> {
        if self.arguments.is_empty() { Ok(()) } else { Err(self.problem("takes no arguments")) }
    }

    /// Warns that the line could be read in another way.
    pub(super) fn doubt(&self, reading: &str, help: String) {
        self.scope.doubt(self.at.error(format!("`{}` {reading}", self.at.text())).help(help));
    }
}
