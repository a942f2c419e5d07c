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
    /// The drafts that this process has written, with their texts.
    written: BTreeMap<PathBuf, String>,
}

/// The start of the names of a file's drafts. The hash is FNV-1a, which no later release can change.
fn prefix(address: &Address) -> String {
    let folder = |path: &Path| {
        std::path::absolute(super::store::target(path))
            .ok()
            .and_then(|path| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
    };
    let identity =
        address.path().and_then(folder).map_or_else(|| address.to_string(), |path| path.display().to_string());
    let hash = identity
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    format!("{hash:016x}-")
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
                (folder.join(format!("{}{}.txt", prefix(address), std::process::id())), document.text())
            })
            .collect();
        self.written.retain(|path, _| wanted.contains_key(path) || fs::remove_file(path).is_err());
        for (path, text) in wanted
            .into_iter()
            .filter(|(path, text)| self.written.get(path).is_none_or(|written| written != text))
            .collect::<Vec<_>>()
        {
            fs::create_dir_all(folder)?;
            let mut file = tempfile::NamedTempFile::new_in(folder)?;
            file.write_all(text.as_bytes())?;
            file.persist(&path)?;
            self.written.insert(path, text.to_owned());
        }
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
            entry.file_name().to_string_lossy().starts_with(&prefix) && !self.written.contains_key(&entry.path())
        });
        let differing = own.filter(|entry| fs::read_to_string(entry.path()).is_ok_and(|draft| draft != text));
        differing
            .max_by_key(|entry| entry.metadata().and_then(|metadata| metadata.modified()).ok())
            .map(|entry| entry.path())
    }
}
