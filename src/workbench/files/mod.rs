//! The user's files: buffers, saving, drafts and watching. Nothing here may lose a word of theirs.

mod additions;
mod document;
mod drafts;
mod external;
mod poller;
mod program;
mod rerank;
mod store;
mod watcher;

pub use additions::{with_input, with_ranking};
pub use document::{Documents, Edit, Emptied};
pub use drafts::{Drafts, is_based_on};
pub use external::External;
pub use poller::POLL_EVERY;
pub use rerank::{reordered, switched, weighed};
pub use store::{create, unused_name, write_new};
pub use watcher::Watcher;
