//! The user's files: buffers, saving, drafts and watching. Nothing here may lose a word of theirs.

mod document;
mod drafts;
mod external;
mod rerank;
mod store;
mod watcher;

pub use document::{Documents, Edit};
pub use drafts::{Drafts, is_based_on};
pub use external::External;
pub use rerank::{reordered, switched};
pub use store::{create, unused_name, write_new};
pub use watcher::Watcher;
