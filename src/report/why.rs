//! Why a candidate loses.

use serde_json::{Value, json};

use super::json::violations;
use super::mends::mends;
use super::ranking::{strata_json, strata_line};
use super::run::WinnerJson;
use super::score;
use super::tableau::{self, Style};
use super::weights::{decimal, probability, weights_json, weights_line};
use crate::analysis::{Analysis, Constraint, ConstraintId, Input, Target, Theory};
use crate::eval::{Blame, Role, Tableau, TableauRow, Verdict, Why};

/// What happened to the candidate, and what reranking could do.
fn sentences(analysis: &Analysis, input: &Input, target: &Target, why: &Why) -> Vec<String> {
    let mends = lacking(analysis, input, target, why);
    let (tableau, candidate, fatal, tie, verdict) = match why {
        Why::Impossible { reason, .. } => {
            return [vec![format!("Gen cannot produce {}: {reason}.", target.text)], mends].concat();
        }
        Why::Compared { tableau, candidate, fatal, tie, verdict } => (tableau, candidate, fatal, tie, verdict),
    };
    let (form, winner) = (candidate.candidate.text(), &tableau.rows[0]);
    let fate = match fatal.map(|place| (place, tableau.ranking[place])) {
        None => match (tableau.penalty(candidate).zip(tableau.penalty(winner)), candidate.probability) {
            (Some((own, _)), Some(share)) => format!(
                "{form} has probability {}, and its best candidate a penalty of {}.",
                probability(share),
                decimal(own)
            ),
            (Some((own, best)), None) if own > best => format!(
                "{form} loses to {} by its penalty: {} against {}.",
                winner.candidate.text(),
                decimal(own),
                decimal(best)
            ),
            (None, Some(0.0)) => format!("{form} wins under none of the free orders."),
            (None, Some(share)) => {
                format!("{form} has probability {}, which is its share of the free orders.", probability(share))
            }
            _ => match tie {
                Some(other) => format!("{form} does not lose, but it ties with {other}."),
                None => format!("{form} does not lose: it is a winner."),
            },
        },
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
    // Under another ranking, the best candidate with these tones may have other lines.
    let it = if analysis.layout().is_some_and(|layout| layout.tonal.is_some()) { &target.text } else { "It" };
    let prospect = match verdict {
        Verdict::WinsUnder(strata) => {
            format!("{it} is the only winner under this ranking: {}", strata_line(analysis, strata))
        }
        Verdict::TiesUnder(strata, other) => format!(
            "{it} can never win alone, but it ties with {} under this ranking: {}",
            other.as_deref().unwrap_or("another form"),
            strata_line(analysis, strata)
        ),
        Verdict::WinsWith(weights) => {
            format!("It has the lightest candidate under these weights: {}", weights_line(analysis, weights))
        }
        Verdict::HarmonicallyBounded if analysis.is_weighted() => {
            "No weights give it alone the lightest candidate.".to_owned()
        }
        Verdict::HarmonicallyBounded if !mends.is_empty() => {
            "No ranking can make it win until Gen has a better candidate for it.".to_owned()
        }
        Verdict::HarmonicallyBounded if input.pass.is_some() => {
            "No ranking can make it win in this pass, from this input: there it is harmonically bounded.".to_owned()
        }
        Verdict::HarmonicallyBounded => "No ranking can make it win: it is harmonically bounded.".to_owned(),
        Verdict::Unknown(reason) => format!("Whether some ranking makes it win is not known: {reason}."),
    };
    [vec![fate], differences(analysis, tableau, candidate), vec![prospect], mends].concat()
}

/// What each weighted constraint adds to the candidate's penalty, over that of the first row with another form.
fn gaps<'a>(analysis: &'a Analysis, tableau: &Tableau, candidate: &TableauRow) -> Vec<(&'a str, f64)> {
    let other =
        tableau.rows.iter().find(|row| row.candidate.form != candidate.candidate.form).unwrap_or(&tableau.rows[0]);
    let gap = |&id: &ConstraintId| {
        let Constraint { name, weight, scale, .. } = &analysis.constraints[id];
        Some((&**name, (*weight)?.value() * (scale.count(candidate.profile[id]) - scale.count(other.profile[id]))))
    };
    tableau.ranking.iter().filter_map(gap).filter(|&(_, gap)| gap != 0.0).collect()
}

fn differences(analysis: &Analysis, tableau: &Tableau, candidate: &TableauRow) -> Vec<String> {
    let mut gaps = if tableau.fatal(candidate).is_some() { Vec::new() } else { gaps(analysis, tableau, candidate) };
    gaps.sort_by(|a, b| b.1.total_cmp(&a.1));
    let Some(&(_, largest)) = gaps.first() else { return Vec::new() };
    let each: Vec<String> = gaps
        .iter()
        .map(|&(name, gap)| format!("{name} {}{}", if gap > 0.0 { "+" } else { "" }, decimal(gap)))
        .collect();
    let (total, saved) =
        (gaps.iter().map(|gap| gap.1).sum::<f64>(), gaps.iter().map(|gap| gap.1.min(0.0)).sum::<f64>());
    let gang = if total > 0.0 && largest + saved <= 0.0 {
        " No one of them would be enough: this is a gang effect."
    } else {
        ""
    };
    vec![format!("The difference, by constraint: {}.{gang}", each.join(", "))]
}

fn wins(why: &Why) -> bool {
    let Why::Compared { tableau, candidate, .. } = why else { return false };
    tableau.fatal(candidate).is_none()
        && tableau.penalty(candidate) <= tableau.penalty(&tableau.rows[0])
        && candidate.probability != Some(0.0)
}

/// A form that wins needs nothing more of Gen.
fn lacking(analysis: &Analysis, input: &Input, target: &Target, why: &Why) -> Vec<String> {
    if wins(why) { Vec::new() } else { mends(analysis, input, target) }
}

/// Which pass the rest is about, if there are several.
fn lead(target: &Target, Blame { pass, via, why }: &Blame) -> Option<String> {
    let (name, form, input) = (pass.input.pass.as_ref()?, &target.text, &pass.input.text);
    Some(match via {
        Some(via) => format!("{form} becomes unreachable at {name}, where /{input}/ would have to give {}.", via.text),
        None if wins(why) => format!("The last pass is {name}, whose input is /{input}/."),
        None => format!("{form} becomes unreachable at {name}, whose input is /{input}/."),
    })
}

/// Without the candidate's score.
pub fn brief(analysis: &Analysis, target: &Target, blame: &Blame, style: Style, room: usize) -> String {
    let Blame { pass, via, why } = blame;
    let sentences = sentences(analysis, &pass.input, via.as_ref().unwrap_or(target), why);
    let mut text: String = lead(target, blame).into_iter().chain(sentences).map(|line| line + "\n").collect();
    if let Why::Compared { tableau, .. } = why {
        text += &format!("\n{}", tableau::text(tableau, style, room));
    }
    text
}

pub fn text(analysis: &Analysis, target: &Target, blame: &Blame, style: Style, room: usize) -> String {
    let mut text = brief(analysis, target, blame, style, room);
    if let (Why::Compared { candidate, .. }, Some(layout)) = (&blame.why, analysis.layout()) {
        text += &format!("\n{}", score::text(layout, &candidate.candidate, score::Detail::Brief, ""));
    }
    text
}

pub fn json(analysis: &Analysis, ranking: &[ConstraintId], target: &Target, blame: &Blame) -> Value {
    let Blame { pass, via, why } = blame;
    let mut json = comparison(analysis, ranking, &pass.input, via.as_ref().unwrap_or(target), why);
    if let Some(name) = &pass.input.pass {
        json["pass"] = json!({"name": name, "input": pass.input.text, "via": via.as_ref().map(|via| &via.text)});
    }
    json
}

fn comparison(analysis: &Analysis, ranking: &[ConstraintId], input: &Input, target: &Target, why: &Why) -> Value {
    let (names, lacks) = (analysis.names(ranking), lacking(analysis, input, target, why));
    match why {
        Why::Impossible { winner, reason } => {
            let winner = winner
                .as_ref()
                .filter(|row| row.role == Role::Winner)
                .map(|winner| violations(analysis, &winner.profile, ranking));
            let varies = analysis.theory == Theory::Maxent || analysis.has_free_ranking();
            json!({"probability": varies.then_some(0.0), "constraints": names, "winner": winner, "candidate": null, "fatal": null, "can_win": false, "reason": reason, "gen_lacks": lacks})
        }
        Why::Compared { tableau, candidate, fatal, tie, verdict } => {
            let winner = tableau.rows.first().filter(|row| row.role == Role::Winner);
            let (can_win, strata) = match verdict {
                Verdict::WinsUnder(strata) | Verdict::TiesUnder(strata, _) => {
                    (Some(true), Some(strata_json(analysis, strata)))
                }
                Verdict::WinsWith(_) => (Some(true), None),
                Verdict::HarmonicallyBounded => (Some(false), None),
                Verdict::Unknown(_) => (None, None),
            };
            json!({
                "constraints": names,
                "winner": winner.map(|winner| violations(analysis, &winner.profile, ranking)),
                "candidate": violations(analysis, &candidate.profile, ranking),
                "fatal": fatal.map(|place| &tableau.columns[place].name),
                "winner_form": winner.map(|winner| &winner.candidate.form),
                "best": WinnerJson::new(analysis, &candidate.candidate),
                "ties_with": tie.as_ref().filter(|_| wins(why)),
                "can_win": can_win,
                "can_win_alone": can_win.map(|_| matches!(verdict, Verdict::WinsUnder(_) | Verdict::WinsWith(_))),
                "strata": strata,
                "weights": if let Verdict::WinsWith(weights) = verdict { weights_json(ranking, weights) } else { Value::Null },
                "penalty": tableau.penalty(candidate),
                "probability": candidate.probability,
                "differences": gaps(analysis, tableau, candidate).into_iter().map(|(name, gap)| (name.to_owned(), json!(gap))).collect::<serde_json::Map<_, _>>(),
                "gen_lacks": lacks,
            })
        }
    }
}
