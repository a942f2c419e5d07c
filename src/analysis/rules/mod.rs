//! Constraints: from a line of text to a typed rule.

pub mod automata;
pub mod constraints;
pub mod definitions;
mod patterns;
pub mod scope;
pub mod vocabulary;
