//! The terminals of Gen: all the columns that agree on what they hold of the input.

use super::Generator;
use crate::automaton::{SetId, Sets, Value};
use crate::phonology::layout::{Operation, Stretch, Zone};
use crate::phonology::{Layout, Level, Links, SegmentId};

/// What Gen settles about a column. A fact that is `None` is left free.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Facts {
    pub stretch: Stretch,
    pub zone: Zone,
    pub operation: Operation,
    pub sources: [Option<SegmentId>; 2],
    pub morpheme: Option<Value>,
    pub accent: Option<Value>,
    pub passed: Option<Value>,
    pub seam: Option<Value>,
    /// The values of [`Lineage`](crate::phonology::lineage::Lineage).
    pub lineage: [Value; 2],
    pub links: [Links; 2],
    /// Whether it is the column of some event of tone.
    pub is_event: bool,
}

impl Generator {
    pub(super) fn in_stretch(&self, layout: &Layout, stretch: Stretch, zone: Zone, sets: &mut Sets) -> SetId {
        let columns = sets.with(self.universe, layout.zone, zone as Value);
        sets.with(columns, layout.stretch, stretch.0)
    }

    pub(super) fn columns(&mut self, layout: &Layout, facts: Facts, sets: &mut Sets) -> SetId {
        if let Some(&known) = self.terminals.get(&facts) {
            return known;
        }
        let Some(input) = layout.input() else { return SetId::EMPTY };
        let [first, second] = facts.sources.map(|source| Some(source.map_or(0, SegmentId::value)));
        let values = [
            (input.operation, Some(facts.operation as Value)),
            (input.second, second),
            (layout.timing(Level::Underlying), first),
            (input.seam, facts.seam),
            (input.passed, facts.passed),
            (input.accent, facts.accent),
            (input.morpheme, facts.morpheme),
        ];
        let (all, events) = (self.in_stretch(layout, facts.stretch, facts.zone, sets), layout.tone_columns(sets));
        let all = if facts.is_event { sets.intersect(all, events) } else { sets.subtract(all, events) };
        let links = layout.tonal.iter().flat_map(|tonal| tonal.links.into_iter().flatten());
        let lineage = layout.lineage.iter().flat_map(|lineage| [lineage.owner, lineage.echo]);
        let columns = values
            .into_iter()
            .chain(lineage.zip(facts.lineage.map(Some)))
            .chain(links.zip(facts.links.into_iter().flat_map(Links::values).map(Some)))
            .fold(all, |set, (variable, value)| value.map_or(set, |value| sets.with(set, variable, value)));
        self.terminals.insert(facts, columns);
        columns
    }
}
