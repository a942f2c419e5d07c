//! Symbols that keyboards lack. Each is typed as a backslash, its name and Tab, or picked from a list.

/// Name, symbol and description, with a space between them. Most IPA names are X-SAMPA's.
const SYMBOLS: &str = "\
bot ⊥ clash
to → implication
sigma σ syllable
mu μ mora
epsilon ε the empty string
empty ∅ no segment
root √ marks a root in an input
gg ≫ dominates
long ː length
stress ˈ main stress
stress2 ˌ secondary stress
nasal \u{303} nasal tilde, after its letter
acute \u{301} high tone, after its letter
grave \u{300} low tone, after its letter
tie \u{361} tie bar, between its letters
dental \u{32a} dental bridge, after its letter
ring \u{325} voiceless ring, after its letter
syllabic \u{329} syllabic stroke, after its letter
h ʰ aspirated
w ʷ labialised
j ʲ palatalised
ejective ʼ ejective
N ŋ velar nasal, eng
J ɲ palatal nasal
F ɱ labiodental nasal
rn ɳ retroflex nasal
un ɴ uvular nasal
? ʔ glottal stop
rt ʈ voiceless retroflex stop
rd ɖ voiced retroflex stop
pd ɟ voiced palatal stop
ug ɢ voiced uvular stop
ib ɓ bilabial implosive
id ɗ alveolar implosive
phi ɸ voiceless bilabial fricative
B β voiced bilabial fricative, beta
T θ voiceless dental fricative, theta
D ð voiced dental fricative, eth
S ʃ voiceless postalveolar fricative, esh
Z ʒ voiced postalveolar fricative, ezh
tS t͡ʃ voiceless postalveolar affricate
dZ d͡ʒ voiced postalveolar affricate
rs ʂ voiceless retroflex fricative
rz ʐ voiced retroflex fricative
ps ɕ voiceless alveolo-palatal fricative
pz ʑ voiced alveolo-palatal fricative
C ç voiceless palatal fricative
G ɣ voiced velar fricative, gamma
X χ voiceless uvular fricative, chi
R ʁ voiced uvular fricative
ph ħ voiceless pharyngeal fricative
ayn ʕ voiced pharyngeal fricative
vh ɦ voiced glottal fricative
K ɬ voiceless lateral fricative
L ʎ palatal lateral
rl ɭ retroflex lateral
4 ɾ alveolar tap
rr ɽ retroflex flap
r ɹ alveolar approximant
P ʋ labiodental approximant
H ɥ labial-palatal glide
@ ə mid central vowel, schwa
schwa ə mid central vowel
1 ɨ high central vowel
} ʉ high central rounded vowel
M ɯ high back unrounded vowel
I ɪ lax high front vowel
U ʊ lax high back vowel
Y ʏ lax high front rounded vowel
2 ø mid front rounded vowel
7 ɤ mid back unrounded vowel
E ɛ open-mid front vowel
9 œ open-mid front rounded vowel
V ʌ open-mid back unrounded vowel
O ɔ open-mid back rounded vowel
{ æ low front vowel, ash
6 ɐ near-low central vowel
A ɑ low back vowel
Q ɒ low back rounded vowel";

pub struct Symbol {
    pub name: &'static str,
    pub text: &'static str,
    pub description: &'static str,
}

pub fn all() -> impl Iterator<Item = Symbol> {
    SYMBOLS.lines().filter_map(|line| {
        let mut fields = line.splitn(3, ' ');
        Some(Symbol { name: fields.next()?, text: fields.next()?, description: fields.next()? })
    })
}

pub fn named(name: &str) -> Option<&'static str> {
    all().find(|symbol| symbol.name == name).map(|symbol| symbol.text)
}
