//! Surface forms: reading them off candidates, and reading candidates off scores.

use std::cell::RefCell;

use indexmap::IndexSet;

use super::layout::{AFFIX, BEGIN, GO_ON, OUT, Zone};
use super::prosody::{MAIN, NUCLEUS, SECONDARY};
use super::{Layout, Level, Score, SegmentId, Sign, Structure, TierName};
use crate::automaton::{Column, SetId, Sets, Value, Variable};
use crate::grammar::{Letter, Spelling};

/// The IPA's marks for a consonant that is a nucleus, and for a vowel that is not.
pub const SYLLABIC: char = '\u{329}';
pub const NON_SYLLABIC: char = '\u{32f}';

/// Spells a column of a segment analysis as its surface segment, with its zone and as much prosody as `detail` says.
#[derive(Clone, Copy)]
pub struct SurfaceSpelling<'a> {
    pub layout: &'a Layout,
    pub detail: Structure,
}

/// What a [`Letter`] packs, most significant first.
#[derive(Clone, Copy, Default)]
struct Sound {
    zone: Value,
    segment: Value,
    opens: Value,
    foot: Value,
    stress: Value,
    /// Spelled only where any segment can be a nucleus.
    is_nucleus: Value,
}

impl Sound {
    const WIDTHS: [u32; 6] = [6, 16, 2, 2, 2, 1];

    /// A field keeps a value's low bits, and the lowest of a syllable's part tells a nucleus from the margins.
    fn field(value: Value, width: u32) -> Value {
        const { assert!(NUCLEUS == 1) };
        value & ((1 << width) - 1)
    }

    fn unpack(Letter(mut bits): Letter) -> Self {
        let mut fields = [0; 6];
        for (field, width) in fields.iter_mut().zip(Self::WIDTHS).rev() {
            (*field, bits) = (Self::field(bits, width), bits >> width);
        }
        let [zone, segment, opens, foot, stress, is_nucleus] = fields;
        Self { zone, segment, opens, foot, stress, is_nucleus }
    }
}

impl SurfaceSpelling<'_> {
    /// The variable behind each field of a [`Sound`], if it is spelled.
    fn fields(&self) -> [Option<Variable>; 6] {
        let prosody =
            |layer| self.layout.segmental.as_ref().map(|segmental| segmental.prosody).filter(|_| self.detail >= layer);
        let (syllables, feet) = (prosody(Structure::Syllables), prosody(Structure::Feet));
        let surface = self.layout.timing(Level::Surface);
        [
            Some(self.layout.zone),
            Some(surface),
            syllables.map(|on| on.opens),
            feet.map(|on| on.foot),
            feet.map(|on| on.stress),
            prosody(Structure::None).filter(|_| self.layout.prosody.any_nucleus).map(|on| on.part),
        ]
    }

    /// Whether any column of `set` has a surface segment.
    pub fn is_audible(&self, sets: &mut Sets, set: SetId) -> bool {
        sets.with(set, self.layout.timing(Level::Surface), 0) != set
    }

    pub fn spell(&self, columns: &[Column]) -> String {
        let audible = columns.iter().filter(|column| column[self.layout.timing(Level::Surface)] != 0);
        let letter = |column: &Column| {
            let fields = self.fields().into_iter().zip(Sound::WIDTHS);
            let field =
                |(variable, width): (Option<Variable>, u32)| variable.map_or(0, |on| Sound::field(column[on], width));
            Letter(fields.fold(0, |bits, (variable, width)| bits << width | field((variable, width))))
        };
        self.text(&audible.map(letter).collect::<Vec<_>>())
    }

    /// `tak-takki`, or in more detail `(ˈtak).-(ˌtak.ki)`.
    pub fn text(&self, letters: &[Letter]) -> String {
        let Some(inventory) = self.layout.inventory() else { return String::new() };
        let mut text = String::new();
        let vowels = self.layout.prosody.any_nucleus.then(|| inventory.class("V")).flatten();
        let mut before: Option<Sound> = None;
        for sound in letters.iter().map(|&letter| Sound::unpack(letter)) {
            if let Some(before) = before {
                text.extend((before.foot != OUT && sound.foot != GO_ON).then_some(')'));
                text.extend(
                    (sound.opens == 1 && before.foot == OUT && sound.foot == OUT
                        || sound.opens == 1 && sound.foot == GO_ON)
                        .then_some('.'),
                );
                text.extend((before.zone != sound.zone).then_some('-'));
            }
            text.extend((sound.foot == BEGIN).then_some('('));
            text.extend(
                [(MAIN, 'ˈ'), (SECONDARY, 'ˌ')]
                    .iter()
                    .filter(|mark| sound.opens == 1 && mark.0 == sound.stress)
                    .map(|mark| mark.1),
            );
            if let Some(segment) = SegmentId::from_value(sound.segment) {
                text += &inventory.symbols()[segment];
                match (sound.is_nucleus == 1, vowels.as_ref().map(|vowels| vowels[segment])) {
                    (true, Some(false)) => text.push(SYLLABIC),
                    (false, Some(true)) => text.push(NON_SYLLABIC),
                    _ => {}
                }
            }
            before = Some(sound);
        }
        text.extend(before.is_some_and(|last| last.foot != OUT).then_some(')'));
        text
    }
}

impl Spelling for SurfaceSpelling<'_> {
    fn letters(&self, sets: &mut Sets, set: SetId) -> Vec<(Option<Letter>, SetId)> {
        let silent = sets.with(set, self.layout.timing(Level::Surface), 0);
        let mut parts = vec![(0, sets.subtract(set, silent))];
        parts.retain(|(_, set)| !set.is_empty());
        for (variable, width) in self.fields().into_iter().zip(Sound::WIDTHS) {
            parts.iter_mut().for_each(|(bits, _)| *bits <<= width);
            let Some(variable) = variable else { continue };
            for (bits, set) in std::mem::take(&mut parts) {
                let start = parts.len();
                for value in sets.values(set, variable) {
                    let (letter, columns) = (bits | Sound::field(value, width), sets.with(set, variable, value));
                    match parts[start..].iter_mut().find(|(known, _)| *known == letter) {
                        Some((_, alike)) => *alike = sets.unite(*alike, columns),
                        None => parts.push((letter, columns)),
                    }
                }
            }
        }
        let audible = parts.into_iter().map(|(bits, set)| (Some(Letter(bits)), set));
        (!silent.is_empty()).then_some((None, silent)).into_iter().chain(audible).collect()
    }
}

/// Spells a column as one symbol for another program: `t:d` for an underlying and a surface segment, or in a tier
/// analysis the tiers that it lies in, as in `C[&_V`.
pub struct ColumnSpelling<'a> {
    layout: &'a Layout,
    symbols: RefCell<IndexSet<String>>,
}

impl<'a> ColumnSpelling<'a> {
    /// A set with more symbols than this is cut short, and [`ColumnSpelling::is_whole`] says so.
    pub const MOST_SYMBOLS: usize = 300_000;

    pub fn new(layout: &'a Layout) -> Self {
        Self { layout, symbols: RefCell::default() }
    }

    pub fn symbol(&self, letter: Letter) -> String {
        self.symbols.borrow()[letter.0 as usize].clone()
    }

    pub fn is_whole(&self) -> bool {
        self.symbols.borrow().len() < Self::MOST_SYMBOLS
    }

    /// The columns of a form with no reduplicant.
    pub fn plain_columns(&self, sets: &mut Sets) -> SetId {
        let universe = self.layout.universe(sets);
        sets.with(universe, self.layout.zone, Zone::Before as Value)
    }

    /// Removes the first symbol's columns from `set`.
    fn take(&self, sets: &mut Sets, set: &mut SetId) -> Option<(String, SetId)> {
        let (layout, column) = (self.layout, sets.least(*set)?);
        let (symbol, alike) = if layout.inventory().is_some() {
            let levels = [Level::Underlying, Level::Surface];
            let alike = levels
                .iter()
                .fold(*set, |set, &level| sets.with(set, layout.timing(level), column[layout.timing(level)]));
            (levels.map(|level| layout.segment(&column, level).unwrap_or("∅")).join(":"), alike)
        } else {
            let spans = layout.spans.iter().filter(|(_, variable)| column[*variable] != OUT);
            let spans =
                spans.map(|(name, variable)| format!("{name}{}", if column[*variable] == BEGIN { "[" } else { "" }));
            let others = layout.tiers().iter().filter(|tier| tier.name.level.is_none() && tier.present.holds(&column));
            let names: Vec<String> = spans.chain(others.map(|tier| tier.name.to_string())).collect();
            (if names.is_empty() { "-".to_owned() } else { names.join("&") }, sets.singleton(&column))
        };
        *set = sets.subtract(*set, alike);
        Some((symbol, alike))
    }
}

impl Spelling for ColumnSpelling<'_> {
    fn letters(&self, sets: &mut Sets, mut set: SetId) -> Vec<(Option<Letter>, SetId)> {
        let parts = std::iter::from_fn(|| self.take(sets, &mut set)).take_while(|_| self.is_whole());
        parts
            .map(|(symbol, part)| (Some(Letter(self.symbols.borrow_mut().insert_full(symbol).0 as u32)), part))
            .collect()
    }
}

/// The form of a tier analysis's score: its surface constituents in the order in which they begin. Those that begin
/// together are joined by `/`, and a hyphen stands at each edge of `RED` or `BASE` that has some on both sides.
pub fn form_of_score(layout: &Layout, score: &Score) -> String {
    let gap = if layout.has_short_tier_names() { "" } else { " " };
    let morphemes = ["RED", "BASE"].map(|name| score.spans(&TierName::parse(name)));
    let (mut form, mut hyphen) = (String::new(), false);
    for column in 0..score.width {
        hyphen |= morphemes.iter().copied().flatten().any(|span| span.start == column || span.end == column);
        let surface = score.rows.iter().filter(|row| row.tier.level == Some(Level::Surface));
        let starting: Vec<&str> = surface
            .filter(|row| row.span_at(column).is_some_and(|span| span.start == column))
            .map(|row| &*row.tier.name)
            .collect();
        if !starting.is_empty() {
            let hyphen = std::mem::take(&mut hyphen);
            form += if form.is_empty() {
                ""
            } else if hyphen {
                "-"
            } else {
                gap
            };
            form += &starting.join("/");
        }
    }
    form
}

impl Layout {
    /// Whether a tier analysis's forms can do without spaces.
    pub fn has_short_tier_names(&self) -> bool {
        self.spans.iter().all(|(name, _)| name.level != Some(Level::Surface) || name.name.chars().count() == 1)
    }
}

/// The columns of a drawn score. The error says why it is no candidate of this analysis.
pub fn columns_of(layout: &Layout, score: &Score) -> Result<Vec<Column>, String> {
    let span = |name: &TierName, index| match score.row(name).and_then(|row| row.span_at(index)) {
        Some(span) if span.start == index => BEGIN,
        Some(_) => GO_ON,
        None => OUT,
    };
    let named = |name: &str, index| span(&TierName::parse(name), index);
    let [red, base] = ["RED", "BASE"].map(|name| score.spans(&TierName::parse(name)).first().map(|span| span.start));
    let prefixed = red < base;
    let column = |index| {
        let mut column = layout.blank_column();
        let zone = match (named("RED", index) != OUT, named("BASE", index) != OUT) {
            (true, _) => {
                if prefixed {
                    Zone::RedFirst
                } else {
                    Zone::RedSecond
                }
            }
            (_, true) => {
                if prefixed {
                    Zone::BaseSecond
                } else {
                    Zone::BaseFirst
                }
            }
            _ => {
                if red.is_some_and(|start| start < index) {
                    Zone::After
                } else {
                    Zone::Before
                }
            }
        };
        column[layout.zone] = zone as Value;
        for (name, variable) in &layout.spans {
            let is_missing =
                name.level.is_some_and(|level| level != Level::Underlying && named(level.missing(), index) != OUT);
            column[*variable] = if is_missing { OUT } else { span(name, index) };
        }
        let Some(segmental) = &layout.segmental else {
            Level::ALL
                .iter()
                .for_each(|&level| column[layout.timing(level)] = (named(level.missing(), index) != OUT).into());
            return Ok(column);
        };
        for level in Level::ALL.into_iter().filter(|&level| span(&TierName::on(level, "seg"), index) != OUT) {
            let inventory = &segmental.inventory;
            let fits = |&segment: &SegmentId| {
                let mut features = inventory.features().entries().filter(|(_, name)| layout.is_feature(name));
                features.all(|(feature, name)| {
                    (inventory.sign(segment, feature) == Sign::Plus) == (span(&TierName::on(level, name), index) != OUT)
                })
            };
            let segment =
                inventory.symbols().ids().find(fits).filter(|_| span(&TierName::on(level, "seg"), index) == BEGIN);
            let problem =
                || format!("column {} of `{}seg` is not one segment of the inventory", index + 1, level.prefix());
            column[layout.timing(level)] = segment.ok_or_else(problem)?.value();
        }
        column[segmental.morpheme] =
            named("ROOT", index) + [OUT, BEGIN + AFFIX, GO_ON + AFFIX][named("AFFIX", index) as usize];
        column[segmental.morpheme] = column[segmental.morpheme].min(GO_ON + AFFIX);
        column[segmental.prosody.opens] = (named("σ", index) == BEGIN).into();
        column[segmental.prosody.foot] = named("Ft", index);
        for (variable, _, value) in
            segmental.prosody.readings().into_iter().filter(|reading| named(reading.1, index) != OUT)
        {
            column[variable] += value;
        }
        Ok(column)
    };
    let mut columns = (0..score.width).map(column).collect::<Result<Vec<_>, String>>()?;
    if layout.segmental.is_some() && layout.prosody.level > Structure::None {
        layout.complete_copies(&mut columns);
    }
    Ok(columns)
}
