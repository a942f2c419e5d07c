//! From bytes to text that knows its place: files, YAML, spreadsheets and diagnostics.

pub mod decode;
mod diagnostic;
mod files;
pub mod limits;
mod masking;
mod node;
pub mod samples;
pub mod sheet;
mod source;
mod words;
pub mod yaml;

pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use files::{Address, Files, Included, Overlay, file_name, include_mend};
pub use node::Node;
pub use sheet::SheetRow;
pub use source::{Location, Snippet, SourceFile, content_lines};
pub use words::{ARROWS, has_word, quoted_length, split_any, split_list, weight};
