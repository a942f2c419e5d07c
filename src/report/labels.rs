//! Terminals and arc labels as text.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::analysis::{Analysis, Candidates, quoted};
use crate::automaton::{SetId, Sets};
use crate::phonology::Describer;

const MOST_TERMINALS_LISTED: usize = 12;

/// Writes the sets of one store, and remembers what it wrote.
pub struct Labels {
    analysis: Arc<Analysis>,
    sets: Sets,
    describer: Option<Describer>,
    written: FxHashMap<SetId, String>,
}

impl Labels {
    pub fn new(analysis: &Arc<Analysis>, mut sets: Sets) -> Self {
        let describer = analysis.layout().map(|layout| Describer::new(layout, &mut sets));
        Self { analysis: Arc::clone(analysis), sets, describer, written: FxHashMap::default() }
    }

    pub fn text(&mut self, set: SetId) -> String {
        let write = || match (&self.analysis.candidates, &self.describer) {
            (Candidates::Generated(layout), Some(describer)) => describer.describe(layout, &mut self.sets, set),
            (Candidates::Generated(_), None) => String::new(),
            (Candidates::Grammar(given), _) => match &given.alphabet.members(&self.sets, set)[..] {
                [only] => quoted(only),
                many if many.len() > MOST_TERMINALS_LISTED => {
                    format!("{{{} … {} in all}}", many[..MOST_TERMINALS_LISTED].join(" "), many.len())
                }
                several => format!("{{{}}}", several.join(" ")),
            },
        };
        self.written.entry(set).or_insert_with(write).clone()
    }

    pub fn overlap(&mut self, a: SetId, b: SetId) -> bool {
        !self.sets.intersect(a, b).is_empty()
    }
}
