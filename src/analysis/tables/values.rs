//! The feature values of one segment, asked and changed by any name of a feature.

use indexmap::IndexMap;

use super::features::{signed, synonyms};
use crate::phonology::{Inventory, Sign};

/// The values that one segment has. A feature that is absent is left to a default.
pub type Values = IndexMap<String, Sign>;

/// What these values call the feature `name`.
fn own_name(values: &Values, name: &str) -> Option<String> {
    let alike = |name| values.keys().find(|own| Inventory::is_alike(own, name)).map(String::as_str);
    synonyms(name).find(|&name| values.contains_key(name)).or_else(|| synonyms(name).find_map(alike)).map(str::to_owned)
}

/// Whether they have all of `words`, such as `+son -nas`.
pub fn has(values: &Values, words: &str) -> bool {
    words
        .split_whitespace()
        .map(signed)
        .all(|(name, sign)| own_name(values, name).is_some_and(|own| values[&own] == sign))
}

/// Sets each of `words`, adding any feature that is absent.
pub fn set(values: &mut Values, words: &str) {
    for (name, sign) in words.split_whitespace().map(signed) {
        values.insert(own_name(values, name).unwrap_or_else(|| name.to_owned()), sign);
    }
}

/// Sets those of `words` that are features already, and returns whether that changed anything.
pub fn change(values: &mut Values, words: &str) -> bool {
    let mut changed = false;
    for (name, sign) in words.split_whitespace().map(signed) {
        if let Some(own) = own_name(values, name) {
            changed |= values.insert(own, sign) != Some(sign);
        }
    }
    changed
}
