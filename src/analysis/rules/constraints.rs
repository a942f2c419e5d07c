//! The ranked list of constraints.

use rustc_hash::FxHashMap;

use super::definitions::{Definitions, Part, WrittenPart, without_comment};
use crate::analysis::text::split_any;
use crate::analysis::text::{Diagnostic, Diagnostics, Location, Snippet, content_lines, limits};
use crate::automaton::{Automaton, Column, Sets, Weight, Work};
use crate::budget::Stop;
use crate::id::id_type;
use crate::phonology::{Layout, Score, Slices, Structure, Tier, columns_of};

/// Written before a constraint, this keeps it in the file but out of the ranking.
pub const OFF: &str = "(off) ";

/// What stands between a constraint and one that it dominates.
pub const DOMINATES: [&str; 3] = [">>", "≫", "»"];

/// Automata are added up only while the product of their numbers of arcs is below this.
const SMALL_PRODUCT: usize = 2_500;

id_type! {
    /// A constraint, by its place in the file among those that are on.
    ConstraintId
}

/// A constraint as it stands in the file, on or off.
#[derive(Clone, Debug)]
pub struct Entry {
    pub name: String,
    pub rule: Snippet,
    /// The whole entry, with any [`OFF`] but no comment.
    pub location: Location,
    pub is_on: bool,
}

#[derive(Clone, Debug)]
pub struct Constraint {
    pub name: String,
    /// As written. A bare rule is its own name.
    pub rule: String,
    pub location: Location,
    pub parts: Vec<WrittenPart>,
    /// Its weight is the sum of theirs. There is just one, unless their product would be large.
    pub pieces: Vec<Automaton>,
    /// The prosody that Gen must have built before it is applied.
    pub needs: Structure,
    /// Whether it names a tier that Gen fills in every way. Such constraints are the ones that make sets large.
    pub names_free_tier: bool,
}

impl Constraint {
    /// A constraint that a file gives as counts, with no rule.
    pub fn given(name: &str, location: &Location, automaton: Automaton) -> Self {
        Self {
            name: name.to_owned(),
            rule: name.to_owned(),
            location: location.clone(),
            parts: Vec::new(),
            pieces: vec![automaton],
            needs: Structure::None,
            names_free_tier: false,
        }
    }

    /// The distinct tiers that it names.
    pub fn tiers(&self) -> Vec<&Tier> {
        let mut tiers: Vec<&Tier> = Vec::new();
        for tier in self.parts.iter().flat_map(|written| written.part.tiers()) {
            tiers.extend((!tiers.contains(&tier)).then_some(tier));
        }
        tiers
    }

    /// What it comes to once every name is expanded.
    pub fn expansion(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().flat_map(|written| &written.lines).map(String::as_str)
    }

    /// Whether its expansion says more than its rule.
    pub fn is_abbreviated(&self) -> bool {
        !self.parts.is_empty() && self.expansion().ne(self.rule.split(';').map(str::trim))
    }

    /// Its violations on a score. Primitives over a score's own rows are counted directly. Anything else is run as an
    /// automaton over the score's columns, and the error says why the score has none.
    pub fn count(&self, score: &Score, layout: &Layout, sets: &Sets) -> Result<Weight, String> {
        let direct = |written: &WrittenPart| match &written.part {
            Part::Primitive(primitive) if primitive.events().all(|event| event.tier.drawn) => {
                Some(Weight(primitive.violations(score).len() as u64))
            }
            _ => None,
        };
        match self.parts.iter().map(direct).sum() {
            Some(count) => Ok(count),
            None => columns_of(layout, score)
                .map(|columns| self.pieces.iter().map(|piece| piece.weigh(sets, &columns)).sum()),
        }
    }

    /// Where a candidate violates it. `sets` is the analysis's own store.
    pub fn violations(&self, columns: &[Column], layout: &Layout, sets: &Sets) -> Vec<Slices> {
        let primitives = self
            .parts
            .iter()
            .map(|written| if let Part::Primitive(primitive) = &written.part { Some(primitive) } else { None });
        if let Some(primitives) = primitives.collect::<Option<Vec<_>>>() {
            let missing = layout.tiers().iter().filter(|tier| tier.name.is_missing_time());
            let score = Score {
                width: columns.len(),
                rows: self.tiers().into_iter().chain(missing).map(|tier| tier.draw(columns)).collect(),
            };
            return primitives.into_iter().flat_map(|primitive| primitive.violations(&score)).collect();
        }
        let charges = self
            .pieces
            .iter()
            .flat_map(|piece| piece.charges(sets, columns).unwrap_or_default().into_iter().enumerate());
        let slice = |column: usize| (2 * column + 1).min(2 * columns.len());
        charges
            .flat_map(|(column, charge)| std::iter::repeat_n(slice(column)..=slice(column), charge.0.min(99) as usize))
            .collect()
    }

    pub fn compile(
        entry: &Entry,
        parts: Vec<WrittenPart>,
        layout: Option<&Layout>,
        work: &mut Work,
    ) -> Result<Self, Diagnostic> {
        work.budget.refill();
        let compiled = sum(&parts.iter().map(|written| &written.part).collect::<Vec<_>>(), layout, work);
        let pieces = compiled.map_err(|stop| {
            let problem = entry.location.error(format!("the automaton of `{}` is too large: {stop}", entry.name));
            problem.help("use fewer free tiers or shorter repetitions in it, or raise --budget")
        })?;
        let tiers = || parts.iter().flat_map(|written| written.part.tiers());
        Ok(Self {
            name: entry.name.clone(),
            rule: entry.rule.text().to_owned(),
            location: entry.location.clone(),
            needs: tiers().map(|tier| tier.needs).max().unwrap_or_default(),
            names_free_tier: tiers().any(|tier| layout.is_some_and(|layout| layout.is_free(tier))),
            pieces,
            parts,
        })
    }
}

/// Adds by halves, which keeps the automata in between small.
fn sum(parts: &[&Part], layout: Option<&Layout>, work: &mut Work) -> Result<Vec<Automaton>, Stop> {
    if let [only] = parts {
        return Ok(vec![only.compile(layout, work)?]);
    }
    let (first, second) = parts.split_at(parts.len() / 2);
    let pieces = [sum(first, layout, work)?, sum(second, layout, work)?].concat();
    match &pieces[..] {
        [a, b] if layout.is_none() || a.arc_count() * b.arc_count() < SMALL_PRODUCT => Ok(vec![a.plus(b, work)?]),
        _ => Ok(pieces),
    }
}

pub fn read_entries(lines: &[Snippet], problems: &mut Diagnostics) -> Vec<Entry> {
    let mut entries = Vec::new();
    for line in content_lines(lines) {
        // An included file may keep the dashes of a list.
        let text = without_comment(line.text().strip_prefix("- ").unwrap_or(line.text()));
        for text in split_any(text, &DOMINATES).into_iter().map(str::trim).filter(|text| !text.is_empty()) {
            let on = text.strip_prefix(OFF).unwrap_or(text).trim_start();
            let (name, rule) = on.split_once(": ").or_else(|| on.split_once(":\t")).unwrap_or((on, on));
            let location = line.part(text).location;
            entries.push(Entry {
                name: name.trim().to_owned(),
                rule: line.part(rule.trim()),
                location,
                is_on: !text.starts_with(OFF),
            });
        }
    }
    if let Some(excess) = entries.get(limits::CONSTRAINTS) {
        problems.push(excess.location.error(format!("the limit is {} constraints", limits::CONSTRAINTS)));
        entries.clear();
    }
    let mut seen = FxHashMap::default();
    for entry in entries.iter().filter(|entry| entry.is_on) {
        if let Some(line) = seen.insert(&entry.name, entry.location.line()) {
            problems.push(
                entry
                    .location
                    .error(format!("duplicate name: two constraints are called `{}`", entry.name))
                    .help(format!("the other is on line {line}")),
            );
        }
    }
    entries
}

/// The parts of each entry that is on and has no error.
pub fn read_rules<'a>(
    entries: &'a [Entry],
    definitions: &Definitions,
    problems: &mut Diagnostics,
) -> Vec<(&'a Entry, Vec<WrittenPart>)> {
    entries
        .iter()
        .filter(|entry| entry.is_on)
        .filter_map(|entry| Some((entry, problems.keep(definitions.parts(&entry.rule))?)))
        .collect()
}
