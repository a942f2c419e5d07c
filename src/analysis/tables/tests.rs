//! The built-in table against the IPA chart, and marks on tables of one's own.

use std::collections::BTreeSet;

use super::features::{FeatureTable, synonyms};
use crate::analysis::text::{Diagnostics, Snippet};
use crate::phonology::Sign;
use crate::testing;

const LETTERS: &str = "p b t d ʈ ɖ c ɟ k ɡ q ɢ ʔ m ɱ n ɳ ɲ ŋ ɴ ʙ r ʀ ⱱ ɾ ɽ ɸ β f v θ ð s z ʃ ʒ ʂ ʐ ç ʝ x ɣ χ ʁ ħ ʕ h ɦ ɬ ɮ \
    ʋ ɹ ɻ j ɰ l ɭ ʎ ʟ ʘ ǀ ǃ ǂ ǁ ɓ ɗ ʄ ɠ ʛ ʍ w ɥ ʜ ʢ ʡ ɕ ʑ ɺ ɧ ɫ \
    i y ɨ ʉ ɯ u ɪ ʏ ʊ e ø ɘ ɵ ɤ o ə ɛ œ ɜ ɞ ʌ ɔ æ ɐ a ɶ ɑ ɒ ɚ ɝ";

fn pluses(table: &FeatureTable, symbol: &str) -> BTreeSet<String> {
    let values = table.values(symbol).unwrap_or_else(|| panic!("no segment {symbol}"));
    values.into_iter().filter(|(_, sign)| *sign == Sign::Plus).map(|(name, _)| name).collect()
}

/// How `symbol` differs from `model`, in alphabetical order.
fn difference(table: &FeatureTable, symbol: &str, model: &str) -> String {
    let (own, other) = (pluses(table, symbol), pluses(table, model));
    let signed = |name: &String| format!("{}{name}", if own.contains(name) { '+' } else { '-' });
    own.symmetric_difference(&other).map(signed).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_whole_chart_loads_and_no_two_segments_are_alike() {
    let marked = "n̥ ŋ̊ z̬ tʰ ɔ̹ ɔ̜ u̟ e̠ ë e̽ n̩ e̯ a˞ b̤ a̰ t̼ tʷ tʲ tˠ tˤ n̴ e̝ e̞ β̞ ɹ̝ e̘ ɛ̙ t̪ t̺ t̻ ẽ dⁿ dˡ d̚ pʼ eː eˑ ĕ k͈ \
        e̋ é ē è ȅ ě ê e᷄ e᷅ e᷈ e᷉ ꜜé ꜛé ˥ ˦ ˧ ˨ ˩ ˩˥ ˥˩ ˦˥ ˨˩ ˧˦˧ ˨˩˦ ˧ˀ˨ ꜜ ꜛ ↗ ↘";
    let joined = "ʧ t͡θ k͡x q͡χ d͡ɮ p͡ɸ b͡v k͡s t͡p n͡m ᵐb ⁿd ᵑɡ ⁿdʒ ŋ͡mɡ͡b ᵑǃ ɡǃ ǃx ǃq ǃʔ ǃʰ ai aɪ au i̯a ɔɪ əʊ uai";
    let analysis = testing::load(&format!("segments: {LETTERS} {marked} {joined}"));
    assert_eq!(analysis.warnings.to_string(), "");
}

#[test]
fn symbols_have_the_features_that_the_chart_gives_them() {
    for (symbol, model, wanted) in [
        ("ñ", "ɲ", ""),
        ("n\u{303}ː", "ɲ", "+long"),
        ("ʧʰ", "tʃ", "+sg"),
        ("č", "t͡ʃ", ""),
        ("ɫ", "l", "+back +dor +high"),
        ("s̪", "s", "+dist"),
        ("p̪", "p", "+labdent"),
        ("t̪͡s̪", "ts", "+dist"),
        ("t̚", "t", "+unreleased"),
        ("ŋ̍", "ŋ", "-C +V"),
        ("ɚ", "ə", "+rhotic"),
        ("â", "a", "+H +L +fall"),
        ("ǎ", "a˨˦", ""),
        ("a˦", "á", ""),
        ("ᵐb", "b", "+nas"),
        ("mb", "ᵐb", ""),
        ("ᵑǃ", "ǃ", "+nas +voi"),
        ("ŋǃ", "ᵑǃ", ""),
        ("kx", "k", "+delrel"),
        ("t͡ʂ", "ʈ͡ʂ", ""),
        ("d͡b", "d", "+lab"),
        ("ai̯", "a", "+diphthong +to-front +to-high +to-tense"),
        ("ɪ̯a", "a", "+diphthong +from-front +from-high"),
        ("aa", "aː", ""),
        ("β̞", "β", "+approx -cons -delrel +son"),
    ] {
        assert_eq!(difference(FeatureTable::built_in(), symbol, model), wanted, "{symbol}");
    }
}

#[test]
fn any_two_letters_can_be_tied_but_no_digraph_is_guessed_at() {
    let table = FeatureTable::built_in();
    for (first, second) in LETTERS.split(' ').zip(LETTERS.split(' ').cycle().skip(37)) {
        assert!(table.values(&format!("{first}\u{361}{second}")).is_some(), "{first}{second}");
    }
    for digraph in ["ng", "ny", "th", "sh", "kh", "ks", "kw", "ǧ", "ṭ", "ː", "\u{303}", "ʰ", "low", ""] {
        assert!(table.values(digraph).is_none(), "{digraph}");
    }
}

#[test]
fn whatever_the_picker_offers_loads() {
    let source = include_str!("../../workbench/symbols.rs");
    let escapes = source.split("\\u{").skip(1).filter_map(|rest| u32::from_str_radix(rest.split('}').next()?, 16).ok());
    let offered = source.chars().filter(|c| !c.is_ascii()).chain(escapes.filter_map(char::from_u32));
    let sounds: Vec<char> = offered.filter(|&c| !"⊥→σμε∅√≫ˈˌ".contains(c)).collect();
    assert!(sounds.len() > 60);
    for sign in sounds {
        let uses = [format!("{sign}"), format!("n{sign}"), format!("{sign}b")];
        assert!(uses.iter().any(|symbol| FeatureTable::built_in().values(symbol).is_some()), "{sign}");
    }
}

#[test]
fn the_common_symbols_and_marks_add_no_features() {
    let analysis = testing::load("segments: t̥ m̃ kʷʰ cʲ j̯ a̩ aːː ħˤ ʔʼ ts ŋ͡m");
    let header = super::ipa::TABLE.lines().next().unwrap();
    assert_eq!(format!("segment,{}", analysis.layout().unwrap().inventory().unwrap().features().join(",")), header);
}

#[test]
fn a_segment_can_be_mended_in_a_list() {
    let analysis = testing::load("segments: [p t k ɑ, {a: a +Back -ATR +Front}]");
    let inventory = analysis.layout().unwrap().inventory().unwrap();
    let sign = |name| inventory.sign(inventory.segment("a").unwrap(), inventory.feature(name).unwrap());
    assert_eq!(["back", "tense", "front", "low"].map(sign), [Sign::Plus, Sign::Minus, Sign::Plus, Sign::Plus]);
    assert_eq!(inventory.features().len(), 29);
}

#[test]
fn marks_use_the_columns_of_ones_own_table() {
    let text =
        ",Syllabic,NASAL,spread gl,periodicGlottalSource\nt,-,-,-,-\nʧ,-,-,0,-\nn,-,+,-,+\na,+,-,-,+\nmb,-,\"+,-\",-,+";
    let table = FeatureTable::read(&Snippet::loose("", text), &mut Diagnostics::default());
    for (symbol, model, wanted) in [
        ("ã", "a", "+NASAL"),
        ("a:", "a", "+long"),
        ("tʰ", "t", "+spread-gl"),
        ("tʃʰ", "ʧ", "+spread-gl"),
        ("n̩", "n", "+Syllabic"),
        ("n̥", "n", "-periodicGlottalSource"),
        ("ⁿt", "t", "+NASAL"),
        ("mb", "n", "+from-NASAL"),
    ] {
        assert_eq!(difference(&table, symbol, model), wanted, "{symbol}");
    }
    assert!(table.values("ñ").is_none());
}

#[test]
fn features_answer_to_any_of_their_names() {
    let table = "features: |\n  x,LABIAL,spread glottis,delayed_release,constrictedGlottis,tense,advancedTongueRoot,Voi.\n  a,+,-,-,-,-,-,-";
    let analysis = testing::load(table.replace("features", "segments: a\nfeatures").as_str());
    let inventory = analysis.layout().unwrap().inventory().unwrap();
    let found =
        |name| synonyms(name).find_map(|name| inventory.feature_like(name)).map(|id| &*inventory.features()[id]);
    for (name, wanted) in [
        ("lab", "LABIAL"),
        ("sg", "spread-glottis"),
        ("Spread Glottis", "spread-glottis"),
        ("delrel", "delayed_release"),
        ("constricted_glottis", "constrictedGlottis"),
        ("ATR", "advancedTongueRoot"),
        ("tense", "tense"),
        ("voice", "Voi."),
    ] {
        assert_eq!(found(name), Some(wanted), "{name}");
    }
    assert_eq!(["_labial", "-labial", "l a b"].map(found), [None; 3]);
}
