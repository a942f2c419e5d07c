//! The sample analyses, built into the binary.

use super::yaml;
use super::{Diagnostics, SourceFile};

pub struct Sample {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! samples {
    ($($name:literal),* $(,)?) => {
        &[$(Sample { name: $name, text: include_str!(concat!("../../../sample-analyses/", $name, ".yaml")) }),*]
    };
}

/// In the order in which the picker offers them.
pub const SAMPLES: &[Sample] = samples![
    "agta",
    "ilokano",
    "diyari",
    "balangao",
    "manam",
    "marshallese",
    "chukchi",
    "samoan",
    "semai",
    "indonesian",
    "malay",
    "tagalog-um",
    "timugon-murut",
    "mangarayi",
    "samoan-infix",
    "chamorro",
    "levantine-arabic",
    "creek",
    "temiar",
    "chumash",
    "indonesian-substitution",
    "indonesian-reduplication",
    "tagalog-mang",
    "english-shm",
    "turkish-echo",
    "mandarin",
    "klamath",
    "rotuman",
    "hebrew",
    "korean",
    "syllables",
    "berber",
    "lardil",
    "axininca",
    "hixkaryana",
    "pintupi",
    "garawa",
    "finnish",
    "shona-height",
    "turkish-harmony",
    "nzebi",
    "devoicing",
    "japanese-loans",
    "english-td-maxent",
    "english-td-free",
    "stress",
    "trochees",
    "nasal-span",
    "phrasal-stress",
    "paper-copy",
    "pruning-trap",
    "paper-cv",
    "paper-cv-tiers",
    "paper-grammar",
];

impl Sample {
    /// Its `name` and `description`, without compiling it.
    pub fn summary(&self) -> [String; 2] {
        let root = yaml::parse(&SourceFile::new(self.name, None, self.text));
        ["name", "description"].map(|wanted| {
            let entries = root.iter().flat_map(|root| root.entries("a sample", &mut Diagnostics::default()));
            let mut texts =
                entries.filter(|(key, _)| key.text() == wanted).filter_map(|(_, value)| value.text(wanted).ok());
            texts.next().map(|text| text.text().to_owned()).unwrap_or_default()
        })
    }
}
