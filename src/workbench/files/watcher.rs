//! Watching files by way of their folders, since editors save by renaming.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, PoisonError};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::workbench::Message;

pub struct Watcher {
    inner: RecommendedWatcher,
    files: Arc<Mutex<Vec<PathBuf>>>,
    folders: BTreeSet<PathBuf>,
}

/// The nearest folder above a file that exists, without links, and the file's path from there.
fn located(path: &Path) -> Option<(PathBuf, PathBuf)> {
    let path = std::path::absolute(path).ok()?;
    let (written, real) = path.ancestors().skip(1).find_map(|folder| Some((folder, folder.canonicalize().ok()?)))?;
    Some((real.clone(), real.join(path.strip_prefix(written).ok()?)))
}

impl Watcher {
    pub fn new(messages: Sender<Message>) -> notify::Result<Self> {
        let files = Arc::new(Mutex::new(Vec::<PathBuf>::new()));
        let watched = Arc::clone(&files);
        let inner = notify::recommended_watcher(move |event: notify::Result<Event>| {
            let files = watched.lock().unwrap_or_else(PoisonError::into_inner);
            // Reading a file is an event too, and heeding that would never end.
            let concerns_us = |event: &Event| {
                !event.kind.is_access()
                    && event.paths.iter().any(|path| files.iter().any(|file| file.starts_with(path)))
            };
            if event.as_ref().map_or(true, |event| event.need_rescan() || concerns_us(event)) {
                _ = messages.send(Message::FileChanged);
            }
        })?;
        Ok(Self { inner, files, folders: BTreeSet::new() })
    }

    /// Replaces what is watched. It is worth calling after any change, in case a folder was made anew.
    pub fn watch<'a>(&mut self, paths: impl Iterator<Item = &'a Path>) -> notify::Result<()> {
        let both = paths.flat_map(|path| [path.to_owned(), super::store::target(path)]);
        let (folders, files): (BTreeSet<_>, Vec<_>) = both.filter_map(|path| located(&path)).unzip();
        *self.files.lock().unwrap_or_else(PoisonError::into_inner) = files;
        for folder in
            std::mem::replace(&mut self.folders, folders).iter().filter(|&folder| !self.folders.contains(folder))
        {
            _ = self.inner.unwatch(folder);
        }
        self.folders.iter().try_for_each(|folder| self.inner.watch(folder, RecursiveMode::NonRecursive))
    }
}
