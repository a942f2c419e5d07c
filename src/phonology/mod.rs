//! Primitive Optimality Theory: gestural scores, the constraints over them, and Gen.
//!
//! A candidate is a string of columns, each a stretch of time without edges. A column gives each tier *out*, *begin* or
//! *go on*, and brackets are derived from that. *Go on* after *out* also begins a constituent, so every string is a
//! well-formed score and no automaton has to track a tier that it does not name.

mod count;
mod describe;
mod expected;
mod generate;
mod generate_tiers;
mod handwritten;
mod inventory;
mod layout;
mod list_scores;
mod pattern;
mod primitive;
mod prosody;
mod reader;
mod score;
mod spelling;
#[cfg(test)]
mod tests;
mod tier;

pub use count::Slices;
pub use describe::Describer;
pub use expected::{Expected, Marks};
pub use generate::{Form, Generator, MorphemeKind, Side, Underlying};
pub use handwritten::{Handwritten, HandwrittenState, Label, Literal};
pub use inventory::{Class, Inventory, SegmentId, Sign};
pub use layout::{GenOptions, Layout};
pub use list_scores::{has_infinitely_many_scores, list_scores};
pub use pattern::{Boundary, Pattern};
pub use primitive::{Event, Moment, Primitive};
pub use prosody::{Prosody, Structure};
pub use score::{Mark, Row, Score};
pub use spelling::{ColumnSpelling, SurfaceSpelling, columns_of, form_of_score};
pub use tier::{Level, Tier, TierName};
