//! Filtering and searching a chart.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Reporter, Superseded};
use crate::earley::ItemId;
use crate::workbench::view::{Sieve, Sifted, View};

pub(super) fn sift(view: &Arc<View>, sieve: &Sieve, reporter: &Reporter) -> Result<Sifted, Superseded> {
    let mut sifted = Sifted { view: Arc::clone(view), sieve: sieve.clone(), columns: Vec::new(), matches: Vec::new() };
    let Some((notation, work)) = view.notation() else { return Ok(sifted) };
    let squeezed = |text: &str| text.to_lowercase().replace(' ', "").replace('•', ".");
    let search = squeezed(&sieve.search);
    // Many items share one dotted rule, so its text is tested once.
    let mut verdicts = FxHashMap::default();
    let mut verdict = |id: ItemId| {
        let item = &notation.chart.items()[id];
        *verdicts.entry((item.rule, item.component, item.dot)).or_insert_with(|| {
            let in_category = sieve.category.as_ref().is_none_or(|category| *category == notation.category(id));
            (
                in_category,
                !search.is_empty() && squeezed(&notation.dotted_rule(id, &mut view.terminal())).contains(&search),
            )
        })
    };
    for (state, column) in notation.chart.columns().entries() {
        let mut items = Vec::new();
        for &id in column {
            reporter.proceed()?;
            if sieve.winning && !work.winning[id]
                || sieve.completed && !notation.chart.items()[id].is_complete(notation.grammar)
            {
                continue;
            }
            let (in_category, has_text) =
                if sieve.category.is_none() && search.is_empty() { (true, false) } else { verdict(id) };
            items.extend(in_category.then_some(id));
            sifted.matches.extend(
                (in_category && (has_text || search.contains('/') && notation.address(id).to_lowercase() == search))
                    .then_some(id),
            );
        }
        sifted.columns.extend((!items.is_empty()).then_some((state, items)));
    }
    Ok(sifted)
}
