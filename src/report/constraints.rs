//! What each constraint expands to, and the list of built-in ones.

use serde_json::{Value, json};

use super::grid::aligned;
use crate::analysis::vocabulary::BUILT_INS;
use crate::analysis::{Analysis, Constraint, ConstraintId};
use crate::text::counted;

/// In all its pieces together.
fn states(constraint: &Constraint) -> usize {
    constraint.pieces.iter().map(|piece| piece.states().len()).sum()
}

pub fn text(analysis: &Analysis, ranking: &[ConstraintId]) -> String {
    let mut text = String::new();
    for (place, &id) in ranking.iter().enumerate() {
        let constraint = &analysis.constraints[id];
        let rule = if constraint.rule == constraint.name { String::new() } else { format!(": {}", constraint.rule) };
        text += &format!("{:>3}  {}{rule}  ({})\n", place + 1, constraint.name, counted(states(constraint), "state"));
        if constraint.is_abbreviated() {
            text.extend(constraint.expansion().map(|line| format!("       {line}\n")));
        }
    }
    text
}

pub fn json(analysis: &Analysis, ranking: &[ConstraintId]) -> Value {
    let one = |&id: &ConstraintId| {
        let constraint = &analysis.constraints[id];
        let expansion: Vec<&str> = constraint.expansion().collect();
        json!({"name": constraint.name, "rule": constraint.rule, "expansion": expansion, "states": states(constraint)})
    };
    json!({"constraints": ranking.iter().map(one).collect::<Value>()})
}

pub fn built_ins_text() -> String {
    let rows = BUILT_INS
        .iter()
        .map(|built_in| vec![format!("{}{}", built_in.name, built_in.example), built_in.counts.to_owned()]);
    let header = vec!["Constraint".to_owned(), "One violation for each".to_owned()];
    aligned(&[header].into_iter().chain(rows).collect::<Vec<_>>(), "", "  ")
        + "\n`optier constraints FILE` shows what each name in an analysis expands to.\n"
}

pub fn built_ins_json() -> Value {
    let one = |built_in: &crate::analysis::vocabulary::BuiltIn| json!({"name": built_in.name, "example": format!("{}{}", built_in.name, built_in.example), "counts": built_in.counts});
    json!({"constraints": BUILT_INS.iter().map(one).collect::<Value>()})
}
