//! Faithfulness to features: `Ident`, `Max-F` and `Dep-F`.

use super::build::{Built, Call};
use super::faithfulness::Relation;
use crate::analysis::rules::scope::morpheme;
use crate::analysis::tables::features::signed;
use crate::analysis::text::{Diagnostic, Snippet};
use crate::phonology::Unmatched::{Added, Lost};
use crate::phonology::{FeatureId, Formula, Inventory, Level, Sign, Structure, Tier, TierName, Unmatched};

pub fn bare(argument: &Snippet) -> Snippet {
    argument.part(argument.text().trim_matches(['[', ']', '±']))
}

/// Names for several features, which `Ident` counts apart.
const GROUPS: [(&[&str], &[&str]); 3] = [
    (&["lar", "laryngeal"], &["voi", "sg", "cg"]),
    (&["height"], &["high", "low"]),
    (&["color", "colour"], &["back", "round"]),
];

/// The features that most theories put under a place.
const UNDER_PLACE: [&str; 7] = ["labdent", "ant", "dist", "high", "front", "back", "strid"];

fn group(call: &Call, name: &Snippet) -> Option<Vec<Snippet>> {
    let (_, members) = GROUPS.iter().find(|(names, _)| names.contains(&&*name.text().to_lowercase()))?;
    let members =
        members.iter().filter(|member| call.scope.feature(member).is_some()).map(|member| name.rewritten(member));
    Some(members.collect())
        .filter(|members: &Vec<_>| !members.is_empty() && call.scope.find(&TierName::parse(name.text())).is_none())
}

/// What the arguments of `Ident` say.
#[derive(Default)]
struct Guarded {
    /// Each perhaps with the sign of the one value that is guarded.
    features: Vec<Snippet>,
    places: Vec<Vec<String>>,
    within: Vec<Tier>,
}

/// With `all` or no feature named, it covers all that tell segments apart, but for any that follow `except`.
pub fn ident(call: &Call, relation: Relation) -> Built {
    call.inventory()?;
    let except = call.arguments.iter().position(|argument| argument.text().starts_with("except "));
    let (arguments, excepted) = call.arguments.split_at(except.unwrap_or(call.arguments.len()));
    let Guarded { mut features, places, within } = guarded(call, relation, arguments)?;
    if !places.is_empty() && !features.is_empty() {
        let name = call.built_in.name;
        return Err(call.at.error(format!("`place` needs an `{name}` of its own; join the two with `;`")));
    }
    if places.is_empty() && features.is_empty() {
        features = all_but(call, excepted)?;
    }
    // That a feature is kept is no doubt about which segments have it.
    let scope = call.scope.without_doubts();
    let kept = |unmatched, tier: &dyn Fn(Level) -> Result<Tier, Diagnostic>| {
        let [level, other] = relation.levels(unmatched);
        let left =
            [tier(level)?, scope.on(other, &call.at.rewritten("seg"))?].into_iter().chain(within.iter().cloned());
        relation.implication(call, left.map(Tier::inside).collect(), tier(other)?)
    };
    let mut parts = Vec::new();
    for place in &places {
        parts.push(kept(Lost, &|level| call.bundle_on(level, place))?);
    }
    for written in &features {
        let feature = written.part(signed(written.text()).0);
        for (unmatched, other_sign) in [(Lost, '-'), (Added, '+')] {
            if !written.text().starts_with(other_sign) {
                parts.push(kept(unmatched, &|level| scope.on(level, &feature))?);
            }
        }
    }
    Ok(Formula::Sum(parts))
}

/// `Ident(+F)` guards one value only. A sign on a later argument makes it a class.
fn guarded(call: &Call, relation: Relation, arguments: &[Snippet]) -> Result<Guarded, Diagnostic> {
    let (inventory, scope, mut guarded) = (call.inventory()?, call.scope, Guarded::default());
    let ([source, target], [source_name, target_name]) = (relation.levels(Lost), relation.names());
    let sides = [(source_name, &[source][..]), (target_name, &[target]), ("both", &[source, target])];
    for (index, argument) in arguments.iter().enumerate() {
        let name = bare(argument);
        let text = name.text();
        let is_feature = scope.is_feature(text);
        // `C` and `V` are both features and classes, and their place tells which is meant.
        let is_major = ["C", "V"].contains(&text);
        let is_class = index > 0 && is_major
            || !is_feature
                && (index > 0
                    || inventory.class(text).is_some()
                    || text.contains(' ')
                    || scope.usual_class(text).is_some());
        let is_prosodic =
            !is_feature && scope.find(&TierName::parse(text)).is_some_and(|tier| tier.needs > Structure::None);
        let sided = argument
            .text()
            .split_once(' ')
            .and_then(|(side, class)| Some((sides.iter().find(|known| known.0 == side)?.1, class)));
        if index == 0 && ["all", "F"].contains(&text) && !is_feature && !is_class {
            continue;
        } else if let Some((levels, class)) = sided {
            for &level in levels {
                guarded.within.push(scope.on(level, &argument.part(class.trim()))?);
            }
        } else if morpheme(text).is_some() {
            guarded.within.push(relation.restriction(call, source, &name)?);
        } else if let Some(members) = group(call, &name) {
            guarded.features.extend(members);
        } else if is_prosodic {
            if arguments.len() == 1 && text.eq_ignore_ascii_case("stress") {
                let help =
                    "write `Ident(all, Stress)` for that, or `Faith-Stress` to keep an underlying stress".to_owned();
                call.doubt("guards the features of stressed syllables, and not stress itself", help);
            }
            guarded.within.push(scope.on(Level::Surface, &name)?);
        } else if let Some(places) = scope.places(&name) {
            guarded.places = places;
        } else if is_class {
            guarded.within.push(scope.on(source, argument)?);
            if !is_major {
                let class = argument.text();
                let help = format!(
                    "write `{source_name} {class}` for that, or else `{target_name} {class}` or `both {class}`"
                );
                call.doubt(&format!("tests `{class}` in the {source_name} only, whatever the {target_name} has"), help);
            }
        } else {
            guarded.features.push(name);
        }
    }
    Ok(guarded)
}

fn has(inventory: &Inventory, feature: FeatureId) -> Vec<bool> {
    inventory.with_sign(feature, Sign::Plus).to_vec()
}

fn all_but(call: &Call, excepted: &[Snippet]) -> Result<Vec<Snippet>, Diagnostic> {
    let inventory = call.inventory()?;
    let mut left_out = Vec::new();
    for name in excepted.iter().flat_map(Snippet::words).filter(|word| word.text() != "except") {
        if call.scope.places(&name).is_some() {
            left_out.extend(call.scope.place_features());
            let is_named =
                |feature: &&str| excepted.iter().flat_map(Snippet::words).any(|word| word.text() == *feature);
            let under: Vec<&str> =
                UNDER_PLACE.into_iter().filter(|feature| call.scope.feature(feature).is_some()).collect();
            if !under.is_empty() && !under.iter().any(is_named) {
                let help = format!(
                    "write `except lab cor dor phar` for that, or `except place {}` to let a place change",
                    under.join(" ")
                );
                call.doubt("still counts the features under a place, such as `ant` and `back`", help);
            }
            continue;
        }
        if let Some(members) = group(call, &name) {
            left_out.extend(members.iter().filter_map(|member| call.scope.feature(member.text())));
            continue;
        }
        let names = inventory.features().iter().map(String::as_str);
        let feature = call.scope.feature(bare(&name).text()).ok_or_else(|| name.unknown("feature", names))?;
        left_out.push(feature);
        // Syllabicity is written as two features, `V` and `C`, so a glide and its vowel differ in both.
        let [own, other] = if inventory.features()[feature] == "C" { ["C", "V"] } else { ["V", "C"] };
        let is_opposite =
            |&twin: &FeatureId| has(inventory, twin).iter().zip(has(inventory, feature)).all(|(&a, b)| a != b);
        let Some(twin) =
            inventory.feature(other).filter(|twin| inventory.features()[feature] == own && is_opposite(twin))
        else {
            continue;
        };
        if name.text() != own {
            left_out.push(twin);
        } else if excepted.iter().flat_map(Snippet::words).all(|word| word.text() != other) {
            let help =
                format!("write `except syl` to leave out both, or add `; Ident({other})` to that to keep `{other}`");
            call.doubt(&format!("still counts `{other}`, which changes whenever `{own}` does"), help);
        }
    }
    let varies = |id| [true, false].iter().all(|plus| has(inventory, id).contains(plus));
    let all = inventory.features().entries().filter(|&(id, _)| varies(id) && !left_out.contains(&id));
    Ok(all.map(|(_, name)| call.at.rewritten(name)).collect())
}

/// `Max-F(F)` and `Dep-F(F)`, perhaps within a class. `place` counts once for a segment, however many it has.
pub fn feature_kept(call: &Call, unmatched: Unmatched) -> Built {
    let [level, other] = Relation::IO.levels(unmatched);
    let arguments: Vec<&Snippet> = call.arguments.iter().filter(|argument| argument.text() != "IO").collect();
    let (feature, classes) = arguments.split_first().ok_or_else(|| call.usage(&["(F)", "(F, class)", "(place)"]))?;
    let within: Vec<Tier> =
        classes.iter().map(|class| Relation::IO.restriction(call, level, class)).collect::<Result<_, _>>()?;
    let kept = |own: Tier, partner| {
        Relation::IO.implication(
            call,
            [own].into_iter().chain(within.iter().cloned()).map(Tier::inside).collect(),
            partner,
        )
    };
    let Some(places) = call.scope.places(&bare(feature)) else {
        return kept(call.scope.on(level, &bare(feature))?, call.scope.on(other, &bare(feature))?);
    };
    let mut parts = Vec::new();
    for place in &places {
        let present: Vec<&String> = place.iter().filter(|word| !word.starts_with('!')).collect();
        if !present.is_empty() {
            parts.push(kept(call.bundle_on(level, place)?, call.bundle_on(other, &present)?)?);
        }
    }
    Ok(Formula::Sum(parts))
}
