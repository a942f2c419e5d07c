//! Why a candidate loses.

use serde_json::{Value, json};

use super::json::violations;
use super::mends::mends;
use super::ranking::{strata_json, strata_line};
use super::run::WinnerJson;
use super::tableau::{self, Style};
use crate::analysis::{Analysis, ConstraintId, Input, Target};
use crate::eval::{Role, Verdict, Why};

/// What happened to the candidate, and what reranking could do.
pub fn sentences(analysis: &Analysis, input: &Input, target: &Target, why: &Why) -> Vec<String> {
    let mends = lacking(analysis, input, target, why);
    let (tableau, candidate, fatal, verdict) = match why {
        Why::Impossible { reason, .. } => {
            return [vec![format!("Gen cannot produce {}: {reason}.", target.text)], mends].concat();
        }
        Why::Compared { tableau, candidate, fatal, verdict } => (tableau, candidate, fatal, verdict),
    };
    let (form, winner) = (candidate.candidate.text(), &tableau.rows[0]);
    let fate = match fatal.map(|place| (place, tableau.ranking[place])) {
        None => format!("{form} does not lose: it is a winner."),
        Some((place, id)) if winner.role != Role::Winner => {
            format!(
                "{form} is eliminated in cycle {}, by {}, and no other candidate wins either.",
                place + 1,
                analysis.constraints[id].name
            )
        }
        Some((place, id)) => {
            let (name, own, best) = (&analysis.constraints[id].name, candidate.profile[id], winner.profile[id]);
            format!(
                "{form} loses to {} in cycle {}, on {name}: {own} against {best}.",
                winner.candidate.text(),
                place + 1
            )
        }
    };
    let prospect = match verdict {
        Verdict::WinsUnder(strata) => {
            format!("It is the only winner under this ranking: {}", strata_line(analysis, strata))
        }
        Verdict::TiesUnder(strata) => format!(
            "It can never win alone, but it ties with another form under this ranking: {}",
            strata_line(analysis, strata)
        ),
        Verdict::HarmonicallyBounded if !mends.is_empty() => {
            "No ranking can make it win until Gen has a better candidate for it.".to_owned()
        }
        Verdict::HarmonicallyBounded => "No ranking can make it win: it is harmonically bounded.".to_owned(),
        Verdict::Unknown(reason) => format!("Whether some ranking makes it win is not known: {reason}."),
    };
    [vec![fate, prospect], mends].concat()
}

/// A form that wins needs nothing more of Gen.
fn lacking(analysis: &Analysis, input: &Input, target: &Target, why: &Why) -> Vec<String> {
    if matches!(why, Why::Compared { fatal: None, .. }) { Vec::new() } else { mends(analysis, input, target) }
}

pub fn text(analysis: &Analysis, input: &Input, target: &Target, why: &Why, style: Style, room: usize) -> String {
    let mut text = sentences(analysis, input, target, why).join("\n") + "\n";
    if let Why::Compared { tableau, candidate, .. } = why {
        text += &format!("\n{}", tableau::text(analysis, tableau, style, room));
        text.extend(analysis.layout().map(|layout| {
            format!("\n{}", super::score::text(layout, &candidate.candidate, super::score::Detail::Brief, ""))
        }));
    }
    text
}

pub fn json(analysis: &Analysis, ranking: &[ConstraintId], input: &Input, target: &Target, why: &Why) -> Value {
    let (names, lacks) = (analysis.names(ranking), lacking(analysis, input, target, why));
    match why {
        Why::Impossible { winner, reason } => {
            let winner = winner
                .as_ref()
                .filter(|row| row.role == Role::Winner)
                .map(|winner| violations(&winner.profile, ranking));
            json!({"constraints": names, "winner": winner, "candidate": null, "fatal": null, "can_win": false, "reason": reason, "gen_lacks": lacks})
        }
        Why::Compared { tableau, candidate, fatal, verdict } => {
            let winner = tableau.rows.first().filter(|row| row.role == Role::Winner);
            let (can_win, strata) = match verdict {
                Verdict::WinsUnder(strata) | Verdict::TiesUnder(strata) => {
                    (Some(true), Some(strata_json(analysis, strata)))
                }
                Verdict::HarmonicallyBounded => (Some(false), None),
                Verdict::Unknown(_) => (None, None),
            };
            json!({
                "constraints": names,
                "winner": winner.map(|winner| violations(&winner.profile, ranking)),
                "candidate": violations(&candidate.profile, ranking),
                "fatal": fatal.map(|place| names[place]),
                "winner_form": winner.map(|winner| &winner.candidate.form),
                "best": WinnerJson::new(analysis, &candidate.candidate),
                "can_win": can_win,
                "can_win_alone": can_win.map(|_| matches!(verdict, Verdict::WinsUnder(_))),
                "strata": strata,
                "gen_lacks": lacks,
            })
        }
    }
}
