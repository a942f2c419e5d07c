//! The built-in constraints that take features: `Ident`, `Agree` and `OCP`.

use super::{Call, Expanded, Expansion, IO, Relation, morpheme};
use crate::analysis::rules::scope::Scope;
use crate::analysis::tables::features::{signed, synonyms};
use crate::phonology::{Inventory, Sign, Structure, TierName};

/// What `place` stands for, unless the inventory has a feature of that name.
const PLACES: [&str; 4] = ["lab", "cor", "dor", "phar"];

fn bare(argument: &str) -> &str {
    argument.trim_matches(['[', ']', '±'])
}

fn is_feature(inventory: &Inventory, name: &str) -> bool {
    synonyms(name).any(|name| inventory.feature(name).is_some())
}

impl Call<'_> {
    /// The place features, if the argument asks for them.
    fn places(&self, argument: &str) -> Option<Vec<&'static str>> {
        let inventory = self.layout.inventory()?;
        let places: Vec<_> = PLACES.into_iter().filter(|place| is_feature(inventory, place)).collect();
        let name = bare(argument);
        (name.eq_ignore_ascii_case("place") && inventory.feature_like(name).is_none() && !places.is_empty())
            .then_some(places)
    }

    fn is_prosodic(&self, argument: &str) -> bool {
        Scope { layout: self.layout }.find(&TierName::parse(argument)).is_some_and(|tier| tier.needs > Structure::None)
    }
}

/// With `all` or no feature named, it covers all that tell segments apart, but for any that follow `except`.
/// `Ident(+F)` guards one value only. A sign on a later argument makes it a class.
pub(super) fn ident(call: &Call, relation: Relation) -> Expanded {
    let inventory =
        call.layout.inventory().ok_or_else(|| format!("`{}` needs an analysis with `segments`", call.name))?;
    let except = call.arguments.iter().position(|argument| argument.starts_with("except "));
    let (arguments, excepted) = call.arguments.split_at(except.unwrap_or(call.arguments.len()));
    let Relation { source, target, domain: [inside, _] } = relation;

    let (mut features, mut places, mut within) = (Vec::new(), Vec::new(), Vec::new());
    for (index, &argument) in arguments.iter().enumerate() {
        let name = bare(argument);
        // `C` and `V` are both features and classes, and their place tells which is meant.
        let is_class = index > 0 && ["C", "V"].contains(&name)
            || !is_feature(inventory, name) && (index > 0 || inventory.class(name).is_some() || name.contains(' '));
        match (morpheme(name), call.places(name)) {
            _ if index == 0 && name == "all" => {}
            (Some(tier), _) => within.push(tier.to_owned()),
            (_, Some(all)) => places = all,
            _ if !is_feature(inventory, name) && call.is_prosodic(name) => within.push(name.to_owned()),
            _ if is_class => within.push(format!("{source}{argument}")),
            _ => features.push(name),
        }
    }
    if !places.is_empty() {
        if !features.is_empty() {
            return Err(format!("`place` needs an `{}` of its own; join the two with `;`", call.name));
        }
        let both = within.iter().fold(format!("{inside}&{source}seg&{target}seg"), |label, class| {
            format!("{label}&{}", class.replace(' ', ","))
        });
        let differs =
            |place| format!("{both}&{source}{place}&!{target}{place}|{both}&!{source}{place}&{target}{place}");
        let label = places.into_iter().map(differs).collect::<Vec<_>>().join("|");
        return Ok(Expansion::Automaton(format!("0 0 {label} 1\n0 0 else\n0")));
    }
    if features.is_empty() {
        let names = excepted.iter().flat_map(|names| names.trim_start_matches("except ").split_whitespace());
        let known = |name| {
            synonyms(name).find_map(|name| inventory.feature(name)).ok_or_else(|| format!("unknown feature `{name}`"))
        };
        let excepted =
            names.flat_map(|name| call.places(name).unwrap_or(vec![name])).map(known).collect::<Result<Vec<_>, _>>()?;
        let varies = |id| [true, false].iter().all(|plus| inventory.with_sign(id, Sign::Plus).contains(plus));
        let all = inventory.features().entries().filter(|&(id, _)| varies(id) && !excepted.contains(&id));
        features.extend(all.map(|(_, name)| &**name));
    }
    let only: String = within.iter().map(|class| format!(" and {class}")).collect();
    let unless = if relation == IO { " or RED" } else { "" };
    let mut rules = Vec::new();
    for written in features {
        let (feature, _) = signed(written);
        let kept = |from, to| format!("{from}{feature} and {to}seg{only} -> {to}{feature}{unless}");
        rules.extend((!written.starts_with('-')).then(|| kept(source, target)));
        rules.extend((!written.starts_with('+')).then(|| kept(target, source)));
    }
    Ok(Expansion::Rule(if rules.is_empty() { "seg -> seg".to_owned() } else { rules.join("; ") }))
}

/// The feature of `Agree` or `OCP`, and the class that both neighbours are held to, if one is given.
fn neighbours<'a>(call: &'a Call) -> Result<(&'a str, Option<&'a str>), String> {
    let plain = |feature: &'a str| if feature.contains(['+', '-']) { feature } else { bare(feature) };
    match call.arguments {
        [feature] => Ok((plain(feature), None)),
        [feature, class] => Ok((plain(feature), Some(class))),
        _ => Err(call.usage(&["(F)", "(F, class)", "(place)"])),
    }
}

/// A pattern, where primitives will not do: place counts once for all its features, and vowels see through consonants.
fn as_pattern(call: &Call, feature: &str, class: Option<&str>, pairs: &[(&str, &str)]) -> Option<Expansion> {
    let is_harmony =
        class == Some("V") && call.layout.inventory().is_some_and(|inventory| inventory.class("C").is_some());
    let features = call.places(feature).or(is_harmony.then(|| vec![bare(feature)]))?;
    let (class, between) = (bare(class.unwrap_or("C")), if is_harmony { " C* " } else { "" });
    let pair = |feature| {
        pairs
            .iter()
            .map(move |(first, second)| format!("[{class} {first}{feature}]{between}[{class} {second}{feature}]"))
    };
    Some(Expansion::Rule(format!("*{{{}}}", features.into_iter().flat_map(pair).collect::<Vec<_>>().join(", "))))
}

pub(super) fn agree(call: &Call) -> Expanded {
    let (feature, class) = neighbours(call)?;
    let pair = format!("]{0} and {0}[", class.unwrap_or("seg"));
    Ok(as_pattern(call, feature, class, &[("", "!"), ("!", "")]).unwrap_or_else(|| {
        Expansion::Rule(format!("{pair} and ]{feature} -> {feature}[; {pair} and {feature}[ -> ]{feature}"))
    }))
}

pub(super) fn ocp(call: &Call) -> Expanded {
    let (feature, class) = neighbours(call)?;
    let within = class.map(|class| format!(" ⊥ ]{class} ⊥ {class}[")).unwrap_or_default();
    Ok(as_pattern(call, feature, class, &[("", "")])
        .unwrap_or_else(|| Expansion::Rule(format!("]{feature} ⊥ {feature}[{within}"))))
}
