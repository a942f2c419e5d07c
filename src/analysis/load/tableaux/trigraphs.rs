//! Praat's text, in which a backslash and two characters stand for a symbol.

use unicode_normalization::UnicodeNormalization;

/// Those that phonologists use: each is two characters and then the symbol that Praat gives for them.
const TRIGRAPHS: &str = "\
abɒ aeæ asɑ atɐ ctɔ efɛ erɜ srɚ swə icɪ hsʊ ycʏ vtʌ rhɤ mtɯ kbɞ oeœ Oeɶ i-ɨ u-ʉ e-ɘ o-ɵ o/ø bcʙ bfβ b^ɓ ccɕ cfχ \
c,ç dhð d^ɗ d.ɖ ffɸ fhɾ f.ɽ gcɢ gfɣ gsɡ g^ɠ G^ʛ hcʜ hjɧ htɥ h-ħ h^ɦ jcʝ j-ɟ j^ʄ lcʟ lzɮ l-ɬ l.ɭ l~ɫ mjɱ mlɰ ncɴ \
ngŋ njɲ n.ɳ rcʀ riʁ rlɺ rtɹ r.ɻ shʃ s.ʂ tfθ t.ʈ tsʦ tSʧ vsʋ wtʍ ytʎ zcʑ zhʒ z.ʐ ?gʔ ?-ʡ 9eʕ 9-ʢ O.ʘ |1ǀ |2ǁ |-ǂ \
|f| '1ˈ '2ˌ :fː .fˑ apʼ hr˞ ^hʰ ^Hʱ ^jʲ ^wʷ ^gˠ ^9ˁ ^?ˀ ^lˡ ^mᵐ ^nⁿ ^Nᵑ cn\u{31a} li\u{361} nv\u{32f} cv\u{31c} \
0v\u{325} 0^\u{30a} |v\u{329} :v\u{324} ~v\u{330} ~^\u{303} ~<\u{334} '^\u{301} `^\u{300} -^\u{304} ^^\u{302} \
v^\u{30c} :^\u{308} N^\u{306} Nv\u{32a} Dv\u{33b} Uv\u{33a} Tv\u{31e} T^\u{31d} T(\u{318} T)\u{319} +v\u{31f} \
-v\u{320} 3v\u{339} x^\u{33d} _u‿ alα beβ gaγ deδ epε teθ muμ siσ fiφ omω SiΣ FiΦ ->→ <-← <>↔ =>⇒ >>» O|∅ Tt⊥ \
pf☞ Vr√ .c· --– a'á a`à a^â a\"ä a~ã e'é e`è e^ê e\"ë i'í i`ì i^î i\"ï o'ó o`ò o^ô o\"ö o~õ u'ú u`ù u^û u\"ü n~ñ \
s<š z<ž c<č";

/// One line of text as Praat would show it, without small capitals. A trigraph that is not known stays as it is.
pub fn plain(text: &str) -> String {
    let (mut plain, mut rest, mut open) = (String::new(), text, 0);
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        match (first, rest.get(1..3)) {
            ('\\', Some("s{")) => (open, length) = (open + 1, 3),
            ('\\', Some(name)) if symbol(name).is_some() => {
                plain.extend(symbol(name));
                length = 3;
            }
            ('}', _) if open > 0 => open -= 1,
            ('\n', _) => plain.push(' '),
            _ => plain.push(first),
        }
        rest = &rest[length..];
    }
    plain.trim().nfc().collect()
}

fn symbol(name: &str) -> Option<&str> {
    match name {
        "bs" => Some("\\"),
        "_ " | "^ " | "% " | "# " | "$ " => Some(&name[..1]),
        _ => TRIGRAPHS.split(' ').find_map(|trigraph| trigraph.strip_prefix(name)),
    }
}
