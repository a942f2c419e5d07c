//! The tones of a pass's input: those that the stem has kept, in one order with those of the new parts.

use super::{Block, Stem, Word};
use crate::phonology::{Inventory, Links, Tone, Underlying};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StemTone {
    pub tone: Tone,
    /// The one in which it begins.
    pub piece: usize,
    /// A floating tone has no place among the segments, so it keeps that of the part that it came from.
    pub floats_from: Option<usize>,
}

#[derive(Default)]
pub struct Tones {
    pub all: Vec<Tone>,
    /// The part behind each.
    pub parts: Vec<usize>,
    /// The place of each new part's first, and of each of the stem's.
    pub of_parts: Vec<usize>,
    pub of_stem: Vec<usize>,
}

impl Tones {
    pub fn of(word: &Word, stem: &Stem, blocks: &[Block]) -> Self {
        let mut tones = Self { of_parts: vec![0; word.parts.len()], ..Self::default() };
        for block in blocks {
            match block {
                &Block::New(part) => {
                    tones.keep_while(stem, |next| stem.tones[next].floats_from.is_some_and(|own| own < part));
                    tones.of_parts[part] = tones.all.len();
                    tones.all.extend(&word.parts[part].tones);
                    tones.parts.resize(tones.all.len(), part);
                }
                Block::Pieces(pieces) => {
                    let last = stem.tones.iter().rposition(|own| own.piece < pieces.end && own.floats_from.is_none());
                    // New tones cannot come between two that share a vowel.
                    let is_shared =
                        |next: usize| stem.links().any(|own| own.tones().contains(&next) && next > own.first.into());
                    tones.keep_while(stem, |next| Some(next) <= last || is_shared(next));
                }
            }
        }
        tones.keep_while(stem, |_| true);
        tones
    }

    fn keep_while(&mut self, stem: &Stem, is_due: impl Fn(usize) -> bool) {
        for next in (self.of_stem.len()..stem.tones.len()).take_while(|&next| is_due(next)) {
            let StemTone { tone, piece, floats_from } = stem.tones[next];
            self.of_stem.push(self.all.len());
            self.all.push(tone);
            self.parts.push(floats_from.or(stem.pieces.get(piece).map(|piece| piece.part)).unwrap_or(0));
        }
    }

    /// The stem's tones that float just before a place, circled.
    pub fn floating_before(&self, stem: &Stem, place: usize) -> String {
        let floats = |place: &usize| {
            self.of_stem.binary_search(place).is_ok_and(|own| stem.links().all(|links| !links.tones().contains(&own)))
        };
        let start = (0..place).rev().take_while(floats).last().unwrap_or(place);
        self.all[start..place].iter().map(|tone| tone.circled()).collect()
    }
}

impl Stem {
    fn links(&self) -> impl Iterator<Item = Links> {
        self.pieces.iter().flat_map(|piece| &piece.segments).map(|own| own.links)
    }

    /// A piece as an input is written, with the tones that float before its own.
    pub(super) fn spelled(&self, piece: usize, tones: &Tones, inventory: &Inventory) -> String {
        // Where the last vowel ends, and its last tone.
        let (mut text, mut end, mut last) = (String::new(), 0, None);
        for Underlying { segment, is_stressed, links } in &self.pieces[piece].segments {
            let symbol = &inventory.symbols()[*segment];
            if let Some(own) = links.bearing.filter(|own| !own.is_spread) {
                text.insert_str(end, &tones.floating_before(self, tones.of_stem[usize::from(links.first)]));
                text.insert_str(end, if last == Some(own.melody.first()) { "|" } else { "" });
            }
            text.extend(is_stressed.then_some('ˈ'));
            text += &links.bearing.map_or(symbol.clone(), |own| own.melody.on(symbol));
            if !self.tones.is_empty() && inventory.class("V").is_some_and(|vowels| vowels[*segment]) {
                (end, last) = (text.len(), links.bearing.map(|own| own.melody.last()));
            }
        }
        text
    }
}
