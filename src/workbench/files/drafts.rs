//! Copies of unsaved edits, written at once, so that a crash or a lost terminal costs nothing.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::Documents;
use crate::analysis::Address;

#[derive(Default)]
pub struct Drafts {
    folder: Option<PathBuf>,
    written: BTreeMap<PathBuf, Written>,
}

/// A draft of this process.
struct Written {
    text: String,
    /// Locked, which tells other workbenches that it has not been left behind.
    _file: fs::File,
}

/// FNV-1a, which no later release can change.
fn hash(text: &str) -> String {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

/// Whether a draft was made from this text of its file. Its name ends in the hash of that.
pub fn is_based_on(draft: &Path, text: &str) -> bool {
    draft.file_stem().is_some_and(|stem| stem.to_string_lossy().ends_with(&hash(text)))
}

fn is_in_use(draft: &Path) -> bool {
    fs::File::open(draft).is_ok_and(|file| matches!(file.try_lock_shared(), Err(fs::TryLockError::WouldBlock)))
}

/// The start of the names of a file's drafts.
fn prefix(address: &Address) -> String {
    let folder = |path: &Path| {
        std::path::absolute(super::store::target(path))
            .ok()
            .and_then(|path| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
    };
    let identity =
        address.path().and_then(folder).map_or_else(|| address.to_string(), |path| path.display().to_string());
    hash(&identity) + "-"
}

impl Drafts {
    pub fn for_user() -> Self {
        Self::at(
            dirs::state_dir()
                .or_else(dirs::data_local_dir)
                .unwrap_or_else(std::env::temp_dir)
                .join("optier")
                .join("drafts"),
        )
    }

    pub fn at(folder: PathBuf) -> Self {
        Self { folder: Some(folder), written: BTreeMap::new() }
    }

    /// Writes a draft for each file with unsaved edits, and removes those of the others.
    pub fn keep_up(&mut self, documents: &Documents) -> std::io::Result<()> {
        let Some(folder) = &self.folder else { return Ok(()) };
        let edited = documents.iter().filter(|(_, document)| document.is_edited());
        let wanted: BTreeMap<PathBuf, &str> = edited
            .map(|(address, document)| {
                let name = format!("{}{}-{}.txt", prefix(address), std::process::id(), hash(document.basis()));
                (folder.join(name), document.text())
            })
            .collect();
        for (path, &text) in &wanted {
            if self.written.get(path).is_some_and(|written| written.text == text) {
                continue;
            }
            fs::create_dir_all(folder)?;
            let mut file = tempfile::NamedTempFile::new_in(folder)?;
            file.write_all(text.as_bytes())?;
            // Where there are no locks, the draft is still worth having.
            _ = file.as_file().try_lock();
            self.written.insert(path.clone(), Written { text: text.to_owned(), _file: file.persist(path)? });
        }
        self.written.retain(|path, _| wanted.contains_key(path) || fs::remove_file(path).is_err());
        Ok(())
    }

    pub fn discard(&mut self) {
        std::mem::take(&mut self.written).into_keys().for_each(|path| _ = fs::remove_file(path));
    }

    /// Removes a draft of another run, unless this run happens to use the same name.
    pub fn remove_left(&self, draft: &Path) {
        if !self.written.contains_key(draft) {
            _ = fs::remove_file(draft);
        }
    }

    /// The newest draft that another run left for a file, if it differs from `text`.
    pub fn left_for(&self, address: &Address, text: &str) -> Option<PathBuf> {
        let prefix = prefix(address);
        let entries = fs::read_dir(self.folder.as_ref()?).ok()?.flatten();
        let own = entries.filter(|entry| {
            entry.file_name().to_string_lossy().starts_with(&prefix)
                && !self.written.contains_key(&entry.path())
                && !is_in_use(&entry.path())
        });
        let differing = own.filter(|entry| fs::read_to_string(entry.path()).is_ok_and(|draft| draft != text));
        differing
            .max_by_key(|entry| entry.metadata().and_then(|metadata| metadata.modified()).ok())
            .map(|entry| entry.path())
    }
}
