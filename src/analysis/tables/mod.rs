//! Feature tables, and the inventory that is read from them.

pub mod features;
mod ipa;
mod marks;
pub mod segments;
mod sequences;
mod sheet;
mod values;

#[cfg(test)]
mod tests;
