//! How constraints combine: by rank, freely, or by weight.

use std::fmt;

use super::text::{Diagnostic, Snippet};
use crate::automaton::Weight;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Theory {
    #[default]
    Ranked,
    Harmonic,
    Maxent,
}

/// What `theory` may say.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum NamedTheory {
    /// Strict ranking, in the order of the file
    Ranked,
    /// Harmonic Grammar: the least penalty wins
    Harmonic,
    /// Each candidate has a probability
    Maxent,
    /// Harmonic Serialism: one change at a time
    Serial,
}

const NAMES: [&str; 4] = ["ranked", "harmonic", "maxent", "serial"];

impl NamedTheory {
    pub fn read(word: &Snippet) -> Result<Self, Diagnostic> {
        clap::ValueEnum::from_str(word.text(), true).map_err(|_| word.unknown("theory", NAMES))
    }

    /// `serial` leaves that to the constraints, which have weights or do not.
    pub fn theory(self) -> Option<Theory> {
        [Theory::Ranked, Theory::Harmonic, Theory::Maxent].get(self as usize).copied()
    }
}

impl Theory {
    pub fn name(self) -> &'static str {
        NAMES[self as usize]
    }
}

/// A constraint's weight, in millionths. A [`Weight`] is what an automaton charges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Strength(pub u64);

impl Strength {
    pub const ONE: Self = Self(1_000_000);
    pub const MOST: f64 = 1e6;

    pub fn read(word: &Snippet) -> Result<Self, Diagnostic> {
        let text = word.text();
        let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
        let is_plain = whole.chars().chain(decimals.chars()).all(|c| c.is_ascii_digit());
        match text.parse::<f64>() {
            Ok(number) if number < 0.0 => Err(word
                .error(format!("the weight {text} is negative"))
                .help("weights are penalties, so they start at 0")),
            Ok(number) if number > Self::MOST => {
                Err(word.error(format!("the weight {text} is too large; the limit is {}", Self::MOST)))
            }
            Ok(_) if is_plain && decimals.trim_end_matches('0').len() > 6 => {
                Err(word.error("a weight has at most six decimal places"))
            }
            Ok(number) if is_plain => Ok(Self::nearest(number)),
            _ => Err(word
                .error(format!("`{text}` is not a weight"))
                .help("write a decimal with a point, as in `Max @ 2.5`")),
        }
    }

    pub fn nearest(number: f64) -> Self {
        Self((number.clamp(0.0, Self::MOST) * Self::ONE.0 as f64).round() as u64)
    }

    pub fn value(self) -> f64 {
        self.0 as f64 / Self::ONE.0 as f64
    }
}

impl fmt::Display for Strength {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.value().fmt(f)
    }
}

/// How a tableau file's negative or decimal counts are stored as whole numbers from 0. No theory minds the shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    /// The same for every constraint of a file.
    pub per_violation: u64,
    /// What is added to a stored weight before it is divided.
    pub shift: i64,
}

impl Scale {
    pub const PLAIN: Self = Self { per_violation: 1, shift: 0 };

    pub fn count(self, weight: Weight) -> f64 {
        if weight == Weight::INFINITE {
            f64::INFINITY
        } else {
            (weight.0 as f64 + self.shift as f64) / self.per_violation as f64
        }
    }

    pub fn text(self, weight: Weight) -> String {
        if self == Self::PLAIN || weight == Weight::INFINITE {
            weight.to_string()
        } else {
            self.count(weight).to_string()
        }
    }
}
