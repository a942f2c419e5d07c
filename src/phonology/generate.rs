//! Gen: the grammar of all candidates for an input.
//!
//! This is the paper's reduplication grammar, already intersected with the input, and with a set of columns where the
//! paper spells out a slice tier by tier. For `ma+RED+tay`, with `x`, `y` and `z` for columns:
//!
//! ```text
//! S0 -> x S1 | z S0              x holds the underlying m, and z is inserted
//! S2 -> R0_0 R0_1 | z S2
//! R0 -> (x R1_0, y R1_1) | …     both hold the underlying t, and y holds a copy of x's surface
//! R3 -> (ε, T0) | …
//! T0 -> ε | z T0
//! ```

use std::sync::Arc;

use super::layout::{AFFIX, BEGIN, GO_ON, OUT, Zone};
use super::{Layout, Level, SegmentId, Structure};
use crate::automaton::{Automaton, SetId, Sets, Value, Weight, Work};
use crate::budget::Stop;
use crate::grammar::{
    Children, Frame, Grammar, Linear, Nonterminal, NonterminalId, Origin, Rule, Shape, ShapeId, StemId, Terminals, Tie,
};
use crate::id::{Id, IdVec};

/// Which side of its base the reduplicant stands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Prefix,
    Suffix,
}

impl Side {
    pub(super) fn zones(self) -> [Zone; 2] {
        match self {
            Self::Prefix => [Zone::RedFirst, Zone::BaseSecond],
            Self::Suffix => [Zone::BaseFirst, Zone::RedSecond],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MorphemeKind {
    Root,
    Affix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Underlying {
    pub segment: SegmentId,
    pub morpheme: MorphemeKind,
    pub starts_morpheme: bool,
}

/// The input of a segment analysis.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Form {
    pub segments: Vec<Underlying>,
    /// The reduplicant's side, and which of the segments are its base.
    pub reduplication: Option<(Side, std::ops::Range<usize>)>,
}

/// The three stretches of a word: before, within and after the reduplicated part.
#[derive(Clone, Copy)]
pub(super) enum Stem {
    S,
    R,
    T,
}

/// The order in which [`Linear`] shapes stand in the frame. `Pair` ends it, once for each side.
const SHAPES: [Linear; 5] = [Linear::Step, Linear::End, Linear::Open, Linear::Close, Linear::Pair];

/// What Gen needs for any input, with its sets in one particular store.
#[derive(Clone, Debug)]
pub struct Generator {
    frame: Arc<Frame>,
    /// The columns that each zone allows.
    zones: [SetId; 6],
    /// Holds Gen to words that can be syllabified, if there are to be syllables.
    pub has_nucleus: Option<Automaton>,
    /// The well-formedness of each layer of prosody that the analysis has.
    pub layers: Vec<(Structure, Automaton)>,
}

impl Generator {
    pub fn new(layout: &Layout, work: &mut Work) -> Result<Self, Stop> {
        let ties = [None, None, None, None, Some(Tie::SecondCopiesFirst), Some(Tie::FirstCopiesSecond)];
        let shapes = SHAPES
            .into_iter()
            .chain([Linear::Pair])
            .zip(ties)
            .map(|(linear, tie)| Shape::new(linear.components(), tie));
        let frame = Frame { shapes: shapes.collect(), stems: ["S", "R", "T"].map(str::to_owned).into_iter().collect() };
        let universe = layout.universe(&mut work.sets);
        let zones = Zone::ALL.map(|zone| work.sets.with(universe, layout.zone, zone as Value));
        let wanted = Structure::LAYERS.into_iter().filter(|&layer| layer <= layout.prosody.level);
        let layers: Vec<_> =
            wanted.map(|layer| Ok((layer, layout.well_formed(layer, work)?))).collect::<Result<_, _>>()?;
        let has_nucleus =
            if layers.is_empty() || layout.prosody.any_nucleus { None } else { Some(layout.has_nucleus(work)?) };
        Ok(Self { frame: Arc::new(frame), zones, has_nucleus, layers })
    }

    pub(super) fn zone(&self, zone: Zone) -> SetId {
        self.zones[zone as usize]
    }

    pub fn for_form(&self, layout: &Layout, form: &Form, sets: &mut Sets) -> Grammar {
        let mut draft = Draft::default();
        let stretch = Stretch { generator: self, layout };
        let Some((side, base)) = form.reduplication.clone() else {
            let end = stretch.plain(&mut draft, sets, Stem::S, Zone::Before, &form.segments);
            draft.add(end, Linear::End, &[], None);
            return draft.finish(self);
        };
        let before = stretch.plain(&mut draft, sets, Stem::S, Zone::Before, &form.segments[..base.start]);
        draft.add(before, Linear::Open, &[], Some(draft.next()));
        let paired = draft.chain(Stem::R, &form.segments[base.clone()], |draft, head, step, child| {
            let pair = side.zones().map(|zone| stretch.columns(sets, zone, step));
            draft.add_pair(sets, head, side, pair, child);
        });
        draft.add(paired, Linear::Close, &[], Some(draft.next()));
        let end = stretch.plain(&mut draft, sets, Stem::T, Zone::After, &form.segments[base.end..]);
        draft.add(end, Linear::End, &[], None);
        draft.finish(self)
    }
}

/// What one column does with the input.
#[derive(Clone, Copy)]
enum Step<'a> {
    Take(&'a Underlying),
    InsertBefore(Option<&'a Underlying>),
}

struct Stretch<'a> {
    generator: &'a Generator,
    layout: &'a Layout,
}

impl Stretch<'_> {
    fn plain(
        &self,
        draft: &mut Draft,
        sets: &mut Sets,
        stem: Stem,
        zone: Zone,
        segments: &[Underlying],
    ) -> NonterminalId {
        draft.chain(stem, segments, |draft, head, step, child| {
            draft.add(head, Linear::Step, &[self.columns(sets, zone, step)], Some(child));
        })
    }

    fn columns(&self, sets: &mut Sets, zone: Zone, step: Step) -> SetId {
        let segment = if let Step::Take(underlying) = step { underlying.segment.value() } else { 0 };
        let columns = sets.with(self.generator.zone(zone), self.layout.timing(Level::Underlying), segment);
        let Some(segmental) = self.layout.segmental.as_ref().filter(|segmental| segmental.marks_morphemes) else {
            return columns;
        };
        let kind = |underlying: &Underlying| if underlying.morpheme == MorphemeKind::Affix { AFFIX } else { 0 };
        let morpheme = match step {
            _ if zone.is_red() => OUT,
            Step::Take(underlying) if underlying.starts_morpheme => BEGIN + kind(underlying),
            Step::Take(underlying) | Step::InsertBefore(Some(underlying)) if !underlying.starts_morpheme => {
                GO_ON + kind(underlying)
            }
            _ => OUT,
        };
        sets.with(columns, segmental.morpheme, morpheme)
    }
}

/// A grammar of Gen in the making.
#[derive(Default)]
pub(super) struct Draft {
    nonterminals: IdVec<NonterminalId, Nonterminal>,
    rules: Vec<Rule>,
}

impl Draft {
    pub fn next(&self) -> NonterminalId {
        NonterminalId::new(self.nonterminals.len())
    }

    pub fn nonterminal(&mut self, stem: Stem, place: usize) -> NonterminalId {
        let origin = Origin { stem: StemId::new(stem as usize), place: Some(place as u32) };
        self.nonterminals.push(Nonterminal { origin, arity: if matches!(stem, Stem::R) { 2 } else { 1 } })
    }

    /// Adds a nonterminal for each position in `segments`, has `link` join them, and returns the last.
    fn chain(
        &mut self,
        stem: Stem,
        segments: &[Underlying],
        mut link: impl FnMut(&mut Self, NonterminalId, Step, NonterminalId),
    ) -> NonterminalId {
        let mut head = self.nonterminal(stem, 0);
        for (place, segment) in segments.iter().enumerate() {
            let child = self.nonterminal(stem, place + 1);
            link(self, head, Step::Take(segment), child);
            link(self, head, Step::InsertBefore(Some(segment)), head);
            head = child;
        }
        link(self, head, Step::InsertBefore(None), head);
        head
    }

    /// Leaves the rule out if one of its terminals is empty.
    pub fn add(&mut self, head: NonterminalId, linear: Linear, terminals: &[SetId], child: Option<NonterminalId>) {
        let shape = SHAPES.iter().position(|&shape| shape == linear).unwrap_or_default();
        if !terminals.contains(&SetId::EMPTY) {
            self.push(head, ShapeId::new(shape), terminals, child);
        }
    }

    pub fn add_pair(
        &mut self,
        sets: &mut Sets,
        head: NonterminalId,
        side: Side,
        pair: [SetId; 2],
        child: NonterminalId,
    ) {
        let tie = if side == Side::Prefix { Tie::SecondCopiesFirst } else { Tie::FirstCopiesSecond };
        if let Some(pair) = tie.matched(sets, pair) {
            self.push(head, ShapeId::new(SHAPES.len() - 1 + side as usize), &pair, Some(child));
        }
    }

    fn push(&mut self, head: NonterminalId, shape: ShapeId, terminals: &[SetId], child: Option<NonterminalId>) {
        let (terminals, children) = (Terminals::from_slice(terminals), Children::from_slice(child.as_slice()));
        self.rules.push(Rule { head, shape, terminals, children, weight: Weight::ZERO });
    }

    pub fn finish(self, generator: &Generator) -> Grammar {
        Grammar::new(Arc::clone(&generator.frame), self.nonterminals, self.rules)
    }
}
