//! Feature tables, and the inventory that is read from them.

pub mod features;
pub mod segments;
