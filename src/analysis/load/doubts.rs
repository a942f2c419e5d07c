//! Constraints whose reading is in doubt only given the inputs.

use crate::analysis::forms::inputs::{Content, Input};
use crate::analysis::rules::entries::Entry;
use crate::analysis::rules::vocabulary::look_up;
use crate::analysis::text::Diagnostic;

pub fn about_inputs(entries: &[Entry], inputs: &[Input]) -> Vec<Diagnostic> {
    let on = || entries.iter().filter(|entry| entry.is_on);
    on().find_map(|entry| stem(entry, inputs))
        .into_iter()
        .chain(on().filter_map(|entry| relation(entry, inputs)))
        .collect()
}

/// `Stem` is the root. In a form with two affixes, it could also be the root with the inner one.
fn stem(entry: &Entry, inputs: &[Input]) -> Option<Diagnostic> {
    entry.rule.text().split(|c: char| !c.is_alphabetic()).find(|word| word.eq_ignore_ascii_case("stem"))?;
    let is_layered = |input: &&Input| {
        matches!(&input.content, Ok(Content::Form(form)) if form.morphemes.len() > 2) && !input.text.contains('√')
    };
    let input = inputs.iter().find(is_layered)?;
    let doubt = entry.rule.error(format!("`Stem` is the root alone, and takes in no affix of `{}`", input.text));
    Some(doubt.help("mark the stem with `√`, as one morpheme").warning())
}

/// `Contiguity` and `Anchor` alone are about reduplicants, which is unlikely to be meant if there are none.
fn relation(entry: &Entry, inputs: &[Input]) -> Option<Diagnostic> {
    let is_plain = |input: &Input| matches!(&input.content, Ok(Content::Form(form)) if form.reduplications.is_empty());
    let rule = entry.rule.text();
    if inputs.is_empty()
        || !inputs.iter().all(is_plain)
        || rule.contains(['(', ' ', '*'])
        || rule.to_uppercase().contains("BR")
    {
        return None;
    }
    let named = look_up(rule).filter(|name| name.arguments.is_empty())?.built_in.name;
    ["Contiguity", "Anchor-L", "Anchor-R"].contains(&named).then(|| {
        let doubt = entry.rule.error(format!("`{rule}` compares a reduplicant with its base, and no input has one"));
        doubt
            .help(format!("write `{named}-BR` for that, or `{named}-IO` to compare the output with the input"))
            .warning()
    })
}
