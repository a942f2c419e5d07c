//! What the names in a rule refer to, and the syntax of primitives.

use crate::analysis::tables::features::{signed, synonyms};
use crate::analysis::tables::segments::signed_class;
use crate::analysis::text::{ARROWS, Diagnostic, Snippet, split_any};
use crate::phonology::{Event, Layout, Level, Moment, Primitive, Sign, Structure, Tier, TierName};

pub const CLASHES: [&str; 3] = ["_|_", "⊥", "⟂"];

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub layout: &'a Layout,
}

impl Scope<'_> {
    pub fn find(&self, name: &TierName) -> Option<Tier> {
        let known = |text: &str| self.layout.tier(&TierName { level: name.level, name: text.to_owned() });
        let in_other_case = |text| {
            self.layout.inventory().and_then(|inventory| known(&inventory.features()[inventory.feature_like(text)?]))
        };
        synonyms(&name.name).find_map(known).or_else(|| synonyms(&name.name).find_map(in_other_case))
    }

    /// A name with any underscores before it. In place of the name, `[+nas -voi]` or `-voi` makes a class on the spot.
    pub fn tier(&self, text: &Snippet) -> Result<Tier, Diagnostic> {
        let name = TierName::parse(text.text());
        let bare = &text.text()[name.level.map_or(0, |level| level.prefix().len())..];
        let inner = bare.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        if let Some((level, inner)) = name.level.zip(inner.or(bare.starts_with(['+', '-']).then_some(bare))) {
            return self.bundle(&text.part(inner), level);
        }
        let tier = self.find(&name).ok_or_else(|| self.unknown(text, &name))?;
        self.usable(tier, text)
    }

    pub fn usable(&self, tier: Tier, text: &Snippet) -> Result<Tier, Diagnostic> {
        if tier.needs > Structure::None
            && self.layout.inventory().is_none_or(|inventory| inventory.class("V").is_none())
        {
            return Err(text
                .error(format!("`{}` needs syllables, and those need vowels", tier.name))
                .help("give the vowels the feature `V`"));
        }
        Ok(tier)
    }

    fn unknown(&self, text: &Snippet, name: &TierName) -> Diagnostic {
        if text.text().contains(['[', ']']) {
            return text
                .error(format!("the brackets of `{}` are unpaired or misplaced", text.text()))
                .help("a left edge is `X[`, a right edge is `]X`, and a class is `[+F]`");
        }
        let what = if self.layout.inventory().is_some() { "tier or feature" } else { "tier" };
        let problem = text.unknown(what, self.layout.names(name.level).iter().map(String::as_str));
        match name.level {
            _ if !["Ons", "Nuc", "Coda", "Ft", "Stress", "Heavy", "σ"].contains(&&*name.name) => problem,
            Some(Level::Surface) => problem.help(
                "Gen builds prosody only in an analysis with `segments`, and only if `tiers` lists no prosodic tier",
            ),
            _ => problem.help("Gen builds prosody only on the surface"),
        }
    }

    /// The segments that have all of some features, and lie in or out of any tiers that are named among them.
    pub fn bundle(&self, inner: &Snippet, level: Level) -> Result<Tier, Diagnostic> {
        let inventory = self
            .layout
            .inventory()
            .ok_or_else(|| inner.error("features in brackets need an analysis with `segments`"))?;
        let (mut class, mut tiers) = (inventory.everything(), Vec::new());
        for word in inner.text().split([' ', ',']).filter(|word| !word.is_empty()) {
            let (name, sign) = word.strip_prefix('!').map_or_else(|| signed(word), |name| (name, Sign::Minus));
            match signed_class(inventory, word.trim_start_matches('!')) {
                Some(one) => {
                    class.iter_mut().zip(one.iter()).for_each(|(member, &one)| *member &= one != word.starts_with('!'))
                }
                None if name.starts_with(['α', 'β']) => {
                    let problem = inner.part(word).error("a pattern has no variables over values");
                    return Err(problem.help("write out both values, or use `Agree(back, V)` or `Agree(place)`"));
                }
                None => {
                    let name = inner.part(name);
                    let prefix = if TierName::LEVELLESS.contains(&name.text()) { "" } else { level.prefix() };
                    let tier = self.find(&TierName::parse(&format!("{prefix}{}", name.text())));
                    let known = || self.layout.names(Some(Level::Surface));
                    tiers.push((
                        self.usable(
                            tier.ok_or_else(|| name.unknown("feature", known().iter().map(String::as_str)))?,
                            &name,
                        )?,
                        sign,
                    ));
                }
            }
        }
        let whole = self.layout.class_tier(level, &format!("[{}]", inner.text()), &class);
        let narrowed = tiers.iter().try_fold(whole, |whole, (tier, sign)| whole.narrowed(tier, *sign == Sign::Plus));
        narrowed.ok_or_else(|| inner.error("one of these tiers cannot take a minus sign"))
    }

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
    pub fn by_mora(&self, primitive: Primitive) -> Vec<Primitive> {
        if !primitive.left.iter().any(|event| event.tier.is_mora()) {
            return vec![primitive];
        }
        let with = |mora: &str| {
            let mut variant = primitive.clone();
            for event in variant.left.iter_mut().filter(|event| event.tier.is_mora()) {
                event.tier = self.layout.tier(&TierName { level: event.tier.name.level, name: mora.to_owned() })?;
            }
            Some(variant)
        };
        ["μ1", "μ2"].into_iter().filter_map(with).collect()
    }

    /// `a and b -> c or d`, or `a ⊥ b`.
    pub fn primitive(&self, rule: &Snippet) -> Result<Primitive, Diagnostic> {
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
            ([clash], 2..) => Ok(Primitive { left: events(clash, &CLASHES, " or ")?, right: Vec::new() }),
            ([left, right], 1) => Ok(Primitive {
                left: events(left, &[" and ", " AND ", "∧"], " or ")?,
                right: events(right, &[" or ", " OR ", "∨"], " and ")?,
            }),
            _ => Err(rule.error("a rule is one implication or one clash").help("join several rules with `;`")),
        }
    }
}
