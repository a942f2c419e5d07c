//! Whether a base's tones and its reduplicant's answer to each other, vowel by vowel.

use super::{Bearing, Melody, Tone};
use crate::automaton::{Automaton, SetId, State, Transition, Weight, Work};
use crate::budget::Stop;
use crate::phonology::layout::Zone;
use crate::phonology::{Layout, Level};

/// What is known of the tone that the last vowel ended with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Open {
    /// There is none, or it has been charged, or it is not of a kind that counts.
    Settled,
    Outside,
    /// None of its vowels has had a partner.
    Unmet,
    Met,
}

/// Which of `own` are found, in order, among `other`.
fn answered(own: &[Tone], mut other: &[Tone]) -> Vec<bool> {
    let find =
        |tone: &Tone| other.iter().position(|own| own == tone).map(|place| other = &other[place + 1..]).is_some();
    own.iter().map(find).collect()
}

impl Layout {
    /// Charges each of these `tones` on the level `from` that the partner of one of its vowels lacks, or that has no
    /// vowel with a partner. The levels are the base's and its copy's, in either order.
    pub fn transfer(&self, tones: &[Tone], [from, to]: [Level; 2], work: &mut Work) -> Result<Automaton, Stop> {
        let Some(tonal) = &self.tonal else { return Ok(Automaton::universal()) };
        let sets = &mut work.sets;
        let variable = |level| tonal.bearing[usize::from(level == Level::Copy)];
        let (base, vowels) = (self.in_zone(Zone::is_base).set(sets), self.vowels(from).set(sets));
        let (own, outside) = (
            sets.intersect(base, vowels),
            self.vowels(Level::Surface).and(&self.in_zone(|zone| !zone.is_base())).set(sets),
        );
        let alone = sets.with(SetId::ALL, self.timing(to), 0);
        let mut partners = vec![(alone, None)];
        for melody in Melody::all().map(Some).chain([None]) {
            let borne =
                sets.such_that(variable(to), |value| Bearing::from_value(value).map(|own| own.melody) == melody);
            partners.push((sets.subtract(borne, alone), Some(melody.map_or(&[][..], Melody::tones))));
        }
        let others = sets.unite(own, outside);
        let others = sets.complement(others);
        let closing = |open| Weight::from(open == Open::Unmet);
        let automaton = Automaton::explore(work, Open::Outside, |work, &before| {
            let mut arcs = vec![
                Transition { label: others, to: before, weight: Weight::ZERO },
                Transition { label: outside, to: Open::Outside, weight: closing(before) },
            ];
            for (value, &(partner, other)) in
                (0..Bearing::COUNT).flat_map(|value| partners.iter().map(move |own| (value, own)))
            {
                let (bearing, mut open, mut weight) = (Bearing::from_value(value), before, Weight::ZERO);
                let melody = bearing.map_or(&[][..], |own| own.melody.tones());
                for (place, (tone, is_met)) in
                    melody.iter().zip(answered(melody, other.unwrap_or_default())).enumerate()
                {
                    if place > 0 || open == Open::Outside || bearing.is_none_or(|own| !own.is_spread) {
                        weight = weight + closing(open);
                        open = if tones.contains(tone) { Open::Unmet } else { Open::Settled };
                    }
                    if other.is_some() && open != Open::Settled {
                        weight = weight + (!is_met).into();
                        open = if is_met { Open::Met } else { Open::Settled };
                    }
                }
                if melody.is_empty() {
                    (weight, open) = (closing(open), Open::Outside);
                }
                let label = work.sets.with(own, variable(from), value);
                arcs.push(Transition { label: work.sets.intersect(label, partner), to: open, weight });
            }
            Ok(State { arcs, final_weight: closing(before) })
        });
        automaton?.minimised(work)
    }
}
