//! The syntax of primitives: `a and b -> c or d`, and `a ⊥ b`.

use super::scope::Scope;
use crate::analysis::text::{ARROWS, Diagnostic, Snippet, split_any};
use crate::phonology::{Event, Formula, Moment, Primitive, TierName};

pub const CLASHES: [&str; 3] = ["_|_", "⊥", "⟂"];

impl Scope<'_> {
    pub fn event(&self, text: &Snippet) -> Result<Event, Diagnostic> {
        let (name, moment) = match (text.text().strip_prefix(']'), text.text().strip_suffix('[')) {
            (Some(name), None) => (name, Moment::RightEdge),
            (None, Some(name)) => (name, Moment::LeftEdge),
            _ => (text.text(), Moment::Interior),
        };
        if name.trim().is_empty() {
            return Err(text
                .error("an event is missing here")
                .help("an event is a tier `X`, its left edge `X[` or its right edge `]X`"));
        }
        Ok(Event { tier: self.tier(&text.part(name.trim()))?, moment })
    }

    /// A long vowel has two moras in one column, so a primitive with `μ` on its left is counted once for each kind.
    pub fn by_mora(&self, left: Vec<Event>, right: Vec<Event>) -> impl Iterator<Item = Primitive> + use<> {
        let primitive = Primitive { left, right };
        if !primitive.left.iter().any(|event| event.tier.is_mora()) {
            return vec![primitive].into_iter();
        }
        let with = |mora: &&str| {
            let mut variant = primitive.clone();
            for event in variant.left.iter_mut().filter(|event| event.tier.is_mora()) {
                event.tier = self.layout.tier(&TierName { level: event.tier.name.level, name: (*mora).to_owned() })?;
            }
            Some(variant)
        };
        let moras = &["μ1", "μ2", "μ3"][..2 + usize::from(self.layout.prosody.superheavy)];
        moras.iter().filter_map(with).collect::<Vec<_>>().into_iter()
    }

    pub fn primitive_of(&self, left: Vec<Event>, right: Vec<Event>) -> Formula {
        Formula::Sum(self.by_mora(left, right).map(Formula::Primitive).collect())
    }

    pub fn primitive(&self, rule: &Snippet) -> Result<Formula, Diagnostic> {
        let events = |side: &str, separators: &[&str], wrong: &str| {
            let event = |text: &str| match split_any(text, &[wrong])[..] {
                [_] => self.event(&rule.part(text.trim())),
                _ => Err(rule
                    .part(text.trim())
                    .error(format!("`{}` cannot stand here", wrong.trim()))
                    .help("write `a and b -> c or d`, or `a ⊥ b`; join several rules with `;`")),
            };
            split_any(side, separators).into_iter().map(event).collect::<Result<Vec<_>, _>>()
        };
        match (&split_any(rule.text(), &ARROWS)[..], split_any(rule.text(), &CLASHES).len()) {
            ([clash], 2..) => Ok(self.primitive_of(events(clash, &CLASHES, " or ")?, Vec::new())),
            ([left, right], 1) => Ok(self.primitive_of(
                events(left, &[" and ", " AND ", "∧"], " or ")?,
                events(right, &[" or ", " OR ", "∨"], " and ")?,
            )),
            _ => Err(rule.error("a rule is one implication or one clash").help("join several rules with `;`")),
        }
    }
}
