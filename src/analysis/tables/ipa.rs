//! The letters of the IPA: the built-in table, and the other ways to write its symbols.

use unicode_normalization::UnicodeNormalization;

use crate::phonology::Inventory;

pub const TABLE: &str = include_str!("ipa.csv");
pub const TIE_BARS: [char; 2] = ['\u{361}', '\u{35c}'];

/// A letter that is defined by another, since it needs a feature that the table has no column for, or is rare.
pub struct Derived {
    pub letter: &'static str,
    pub model: &'static str,
    pub changes: &'static str,
}

const fn derived(letter: &'static str, model: &'static str, changes: &'static str) -> Derived {
    Derived { letter, model, changes }
}

pub const DERIVED: &[Derived] = &[
    derived("ɜ", "ə", "+lowered"),
    derived("ⱱ", "ʋ", "+cons +tap"),
    derived("ɺ", "ɾ", "+lat"),
    derived("ɧ", "ʃ", "+dor +high +back"),
    derived("ʛ", "ɢ", "+cg"),
    derived("ʜ", "ħ", "+epiglottal"),
    derived("ʢ", "ʕ", "+epiglottal"),
    derived("ʡ", "ħ", "+epiglottal -cont -delrel"),
    derived("ʘ", "p", "+click"),
    derived("ǀ", "t̪", "+click"),
    derived("ǃ", "t", "+click"),
    derived("ǂ", "c", "+click"),
    derived("ǁ", "t", "+click +lat"),
    // Not on the chart, but met in dictionaries and grammars.
    derived("𝼊", "ʈ", "+click"),
    derived("ᶑ", "ɖ", "+cg"),
    derived("ƥ", "p", "+cg"),
    derived("ƭ", "t", "+cg"),
    derived("ƈ", "c", "+cg"),
    derived("ƙ", "k", "+cg"),
    derived("ʠ", "q", "+cg"),
    derived("ƴ", "j", "+cg"),
    derived("ꞎ", "ɬ", "-ant"),
    derived("ȶ", "c", "+ant"),
    derived("ȡ", "ɟ", "+ant"),
    derived("ȵ", "ɲ", "+ant"),
    derived("ȴ", "ʎ", "+ant"),
    derived("ᵻ", "ɨ", "-tense"),
    derived("ᵿ", "ʉ", "-tense"),
    derived("ɩ", "ɪ", ""),
    derived("ɷ", "ʊ", ""),
    derived("ɿ", "ɨ", "+cor +ant"),
    derived("ʅ", "ɨ", "+cor -ant"),
];

/// Letters that stand for something that takes several, or that look like a letter and a mark but are not that.
const SPELLINGS: [(char, &str); 9] =
    [('ɚ', "ə˞"), ('ɝ', "ɜ˞"), ('ɫ', "lˠ"), ('ñ', "ɲ"), ('š', "ʃ"), ('ž', "ʒ"), ('č', "t͡ʃ"), ('ǰ', "d͡ʒ"), ('ǯ', "d͡ʒ")];

/// A symbol with its look-alikes folded, its accents decomposed, and no tie bars.
pub fn key(symbol: &str) -> String {
    let fold = |c| match c {
        'g' => 'ɡ',
        ':' => 'ː',
        '\'' | '’' => 'ʼ',
        'ǝ' => 'ə',
        _ => c,
    };
    symbol.chars().filter(|c| !TIE_BARS.contains(c)).nfd().map(fold).collect()
}

/// A symbol with ligatures and the like written as the letters that they stand for.
pub fn spelled_out(symbol: &str) -> String {
    let mut spelled = String::new();
    for letter in symbol.nfc() {
        match SPELLINGS.iter().chain(&Inventory::LIGATURES).find(|&&(known, _)| known == letter) {
            Some((_, letters)) => spelled += letters,
            None => spelled.push(letter),
        }
    }
    spelled
}
