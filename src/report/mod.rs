//! Results as text, as JSON, and in other programs' formats.

pub mod chart;
pub mod constraints;
pub mod diagram;
pub mod export;
mod grid;
pub mod json;
mod labels;
mod mends;
pub mod notes;
pub mod ranking;
pub mod run;
pub mod score;
pub mod tableau;
pub mod typology;
pub mod weights;
pub mod why;

pub use labels::Labels;
