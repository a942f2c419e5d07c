//! Contenders, and the languages that they make.

use serde_json::{Value, json};

use super::grid::aligned;
use super::json::violations;
use super::ranking::{strata_json, strata_line};
use super::weights::{weights_json, weights_line};
use crate::analysis::{Analysis, ConstraintId, Input};
use crate::eval::{Condition, Contender, Typology};
use crate::text::counted;

fn violated(analysis: &Analysis, ranking: &[ConstraintId], contender: &Contender) -> String {
    let counts = ranking.iter().map(|&id| (id, contender.profile[id]));
    super::run::violated(analysis, counts).unwrap_or_else(|| "no violations".to_owned())
}

fn forms(contender: &Contender) -> Value {
    contender.winners.first.iter().map(|winner| &*winner.form).collect()
}

pub fn contenders_text(
    analysis: &Analysis,
    ranking: &[ConstraintId],
    input: &Input,
    contenders: &[Contender],
) -> String {
    let rows: Vec<_> = contenders
        .iter()
        .filter(|contender| contender.is_real())
        .map(|contender| vec![contender.winners.summary(3), violated(analysis, ranking, contender)])
        .collect();
    let pass = input.pass.as_ref().map(|pass| format!("{pass}: ")).unwrap_or_default();
    format!("{pass}{}: {}\n{}", input.label(), counted(rows.len(), "contender"), aligned(&rows, "  ", "   "))
}

pub fn contenders_json(
    analysis: &Analysis,
    ranking: &[ConstraintId],
    input: &Input,
    contenders: &[Contender],
) -> Value {
    let one = |contender: &Contender| json!({"violations": violations(analysis, &contender.profile, ranking), "winners": forms(contender), "infinite": contender.winners.infinite});
    json!({"input": input.text, "contenders": contenders.iter().filter(|contender| contender.is_real()).map(one).collect::<Value>()})
}

/// `A ≫ B, C` says that A dominates both, and `A or B ≫ C` that one of the two dominates C.
fn conditions_line(analysis: &Analysis, conditions: &[Condition]) -> String {
    let group = |same: &[Condition]| {
        let below: Vec<_> = same.iter().map(|condition| condition.below).collect();
        format!("{} ≫ {}", analysis.names(&same[0].above).join(" or "), analysis.names(&below).join(", "))
    };
    let groups: Vec<String> = conditions.chunk_by(|a, b| a.above == b.above).map(group).collect();
    if groups.is_empty() { "any ranking".to_owned() } else { groups.join(";  ") }
}

pub fn text(analysis: &Analysis, inputs: &[Input], fixed: &[ConstraintId], typology: &Typology) -> String {
    let mut text = format!("{} for {}", counted(typology.languages.len(), "language"), counted(inputs.len(), "input"));
    if !fixed.is_empty() {
        text += &format!(", under {}", strata_line(analysis, &fixed.iter().map(|&id| vec![id]).collect::<Vec<_>>()));
    }
    text.push('\n');
    for (number, language) in (1..).zip(&typology.languages) {
        let summary =
            |winner: Option<&Contender>| winner.map_or("no candidate".to_owned(), |winner| winner.winners.summary(3));
        let rows: Vec<_> = inputs
            .iter()
            .zip(typology.winners(language))
            .map(|(input, winner)| vec![input.label().to_owned(), summary(winner)])
            .collect();
        text += &format!(
            "\nLanguage {number}:  {}\n{}",
            if analysis.is_weighted() {
                format!("for example {}", weights_line(analysis, &language.weights))
            } else {
                let all = [&language.conditions].into_iter().chain(&language.other_conditions);
                all.map(|conditions| conditions_line(analysis, conditions))
                    .collect::<Vec<_>>()
                    .join("\n    or, by another derivation:  ")
            },
            aligned(&rows, "  ", " → ")
        );
    }
    text
}

pub fn json(analysis: &Analysis, ranking: &[ConstraintId], inputs: &[Input], typology: &Typology) -> Value {
    let language = |language| {
        let each = |describe: &dyn Fn(&Contender) -> Value| {
            typology
                .winners(language)
                .map(|winner| winner.filter(|winner| winner.is_real()).map_or(json!([]), describe))
                .collect::<Value>()
        };
        let condition = |condition: &Condition| json!({"one_of": analysis.names(&condition.above), "dominates": analysis.constraints[condition.below].name});
        json!({
            "violations": each(&|winner| violations(analysis, &winner.profile, ranking)),
            "winners": each(&forms),
            "conditions": language.conditions.iter().map(condition).collect::<Value>(),
            "other_conditions": language.other_conditions.iter().map(|own| own.iter().map(condition).collect::<Value>()).collect::<Value>(),
            "weights": analysis.is_weighted().then(|| weights_json(ranking, &language.weights)),
            "strata": strata_json(analysis, &language.strata),
        })
    };
    json!({
        "constraints": analysis.names(ranking),
        "inputs": inputs.iter().map(|input| &*input.text).collect::<Value>(),
        "languages": typology.languages.iter().map(language).collect::<Value>(),
    })
}
