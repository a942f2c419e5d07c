//! What a list of winners would otherwise hide.

use crate::analysis::{Analysis, ConstraintId};
use crate::automaton::Weight;
use crate::eval::{Candidate, MOST_PARSES, Outcome, Survivors};
use crate::phonology::{Copying, Formula};

pub fn notes(analysis: &Analysis, ranking: &[ConstraintId], outcome: &Outcome) -> Vec<String> {
    let mut notes: Vec<String> =
        outcome.winners.first.iter().filter_map(|winner| ties(&outcome.winners, winner)).collect();
    if outcome.variation.is_some() && outcome.winners.first.is_empty() {
        notes.push(
            "the forms are so evenly spread that none was proved the most probable; `why` gives any form's probability"
                .to_owned(),
        );
    }
    notes.extend(template(analysis, ranking, outcome));
    notes
}

fn ties(winners: &Survivors, winner: &Candidate) -> Option<String> {
    let others = winners.other_parses.iter().filter(|other| other.form == winner.form);
    let parses: Vec<&str> = [winner].into_iter().chain(others).map(Candidate::text).collect();
    let more = if parses.len() > MOST_PARSES { ", …; --parses lists them" } else { "" };
    let shown = parses[..parses.len().min(MOST_PARSES)].join(", ");
    (parses.len() > 1).then(|| format!("the ranking leaves parses of {} tied: {shown}{more}", winner.form))
}

/// A template is silent about an empty reduplicant, and about the size of one that cannot fit.
fn template(analysis: &Analysis, ranking: &[ConstraintId], outcome: &Outcome) -> Option<String> {
    let is_template = |id: ConstraintId| {
        analysis.constraints[id].formula.terms().iter().any(|term| matches!(term, Formula::Template(_)))
    };
    let copying = analysis.layout()?.copying(&outcome.winners.first.first()?.columns)?;
    let mut counts = ranking.iter().zip(&outcome.violations);
    counts.find_map(|(&id, &count)| match (copying, count, &analysis.constraints[id].name) {
        (Copying::Nothing, Weight::ZERO, name) if is_template(id) => Some(format!(
            "the reduplicant is empty, which satisfies {name}; rank Realize-Morph(RED) or Max-BR higher to rule that out"
        )),
        (Copying::Everything, Weight(1..), name) if is_template(id) => Some(format!(
            "{name} cannot be met here, and counts once however large the copy is, so nothing keeps the whole base from being copied"
        )),
        _ => None,
    })
}
