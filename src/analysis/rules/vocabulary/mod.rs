//! The built-in constraints. A name means what its source means by it, and builds a [`Formula`].

mod alignment;
mod build;
mod faithfulness;
mod ident;
mod names;
mod segments;
mod stress;
mod syllables;
mod tone;

use crate::phonology::Tone;
use build::Build;
pub(super) use build::Call;
pub use names::{Name, explained, look_up, unknown};
pub(super) use tone::{about_tone, consonants};

pub struct BuiltIn {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// Sample arguments, for the list of built-ins.
    pub arguments: &'static str,
    /// One violation for each of what?
    pub counts: &'static str,
    pub source: &'static str,
    pub example: Example,
    pub asks: &'static [Ask],
    build: Build,
}

pub struct Example {
    /// `input → output`, or just an output that is faithful to its input.
    pub candidate: &'static str,
    pub violations: u64,
}

/// Something that Gen must be able to do, or a constraint would have nothing to judge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ask {
    RankedCodas,
    Superheavy,
    Diphthongs,
    AnyNucleus,
    /// The same, but only if its argument is a vowel, which could not otherwise be a margin.
    AnyNucleusForVowel,
    Footless,
    Swap,
    Merge,
    Split,
    /// Of two tones of this kind, or of any one kind.
    Fusion(Option<Tone>),
}

impl Ask {
    pub fn effect(self) -> &'static str {
        match self {
            Self::RankedCodas => "lets the ranking decide which codas have a mora",
            Self::Superheavy => "lets a coda add a third mora",
            Self::AnyNucleus => "lets any segment be a nucleus, and a short vowel a margin",
            Self::AnyNucleusForVowel => "with a vowel, lets any segment be a nucleus, and a short vowel a margin",
            Self::Diphthongs => "lets two short vowels share a nucleus",
            Self::Footless => "lets a word have no foot",
            Self::Swap => "lets two adjacent segments swap",
            Self::Merge => "lets two adjacent segments merge",
            Self::Split => "lets a segment split in two",
            Self::Fusion(_) => "lets two adjacent tones of one kind merge",
        }
    }
}

pub struct Topic {
    pub title: &'static str,
    pub built_ins: &'static [BuiltIn],
}

pub const TOPICS: [Topic; 6] = [
    Topic { title: "Faithfulness", built_ins: faithfulness::BUILT_INS },
    Topic { title: "Segments", built_ins: segments::BUILT_INS },
    Topic { title: "Syllables and weight", built_ins: syllables::BUILT_INS },
    Topic { title: "Feet and stress", built_ins: stress::BUILT_INS },
    Topic { title: "Alignment and reduplicants", built_ins: alignment::BUILT_INS },
    Topic { title: "Tone", built_ins: tone::BUILT_INS },
];

pub fn built_ins() -> impl Iterator<Item = &'static BuiltIn> {
    TOPICS.iter().flat_map(|topic| topic.built_ins)
}

const PRINCE_SMOLENSKY: &str = "Prince & Smolensky 1993";
const MCCARTHY_PRINCE_1993: &str = "McCarthy & Prince 1993";
const MCCARTHY_PRINCE_1995: &str = "McCarthy & Prince 1995";
const KAGER: &str = "Kager 1999";

const fn built_in(
    name: &'static str,
    aliases: &'static [&'static str],
    counts: &'static str,
    source: &'static str,
    (candidate, violations): (&'static str, u64),
    build: Build,
) -> BuiltIn {
    BuiltIn {
        name,
        aliases,
        arguments: "",
        counts,
        source,
        example: Example { candidate, violations },
        asks: &[],
        build,
    }
}

impl BuiltIn {
    const fn taking(self, arguments: &'static str) -> Self {
        Self { arguments, ..self }
    }

    const fn asking(self, asks: &'static [Ask]) -> Self {
        Self { asks, ..self }
    }

    /// Its name, with its sample arguments.
    pub fn call(&self) -> String {
        format!("{}{}", self.name, self.arguments)
    }
}
