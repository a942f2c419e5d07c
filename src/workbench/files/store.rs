//! Writing files so that a failure leaves the old one whole.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

fn failed(path: &Path) -> impl Fn(io::Error) -> String {
    move |error| match error.kind() {
        io::ErrorKind::AlreadyExists => format!("{} exists already; choose another name", path.display()),
        _ => format!("cannot write {}: {error}", path.display()),
    }
}

/// Where a chain of symbolic links ends, even if nothing is there.
pub fn target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(40).last().unwrap_or_default()
}

/// Writes beside the file and renames over it, keeping its permissions, its owner and any link to it.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let target = target(path);
    let Ok(old) = fs::metadata(&target) else { return create(&target, bytes) };
    if old.permissions().readonly() || !old.is_file() {
        return Err(format!("cannot write {}: it is read-only", path.display()));
    }
    let write = || {
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut new = tempfile::Builder::new().prefix(".optier-").tempfile_in(folder)?;
        new.write_all(bytes)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            // Only a privileged user may give a file away, and only they could have taken it.
            _ = std::os::unix::fs::fchown(new.as_file(), Some(old.uid()), Some(old.gid()));
        }
        new.as_file().set_permissions(old.permissions())?;
        new.as_file().sync_all()?;
        new.persist(&target).map(|_| ()).map_err(|failure| failure.error)
    };
    write().map_err(failed(path))
}

/// Writes a file that must not exist yet.
pub fn create(path: &Path, bytes: &[u8]) -> Result<(), String> {
    write_new(path, bytes).map_err(failed(path))
}

/// [`create`], for a caller that words the failure itself. It leaves no half-written file.
pub fn write_new(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = fs::File::create_new(path)?;
    file.write_all(bytes).and_then(|()| file.sync_all()).inspect_err(|_| _ = fs::remove_file(path))
}

/// `stem.extension` in `folder`, with a number added if that is taken.
pub fn unused_name(folder: &Path, stem: &str, extension: &str) -> PathBuf {
    let name = |number| {
        folder.join(if number == 1 { format!("{stem}.{extension}") } else { format!("{stem}-{number}.{extension}") })
    };
    (1..).map(name).find(|path| path.symlink_metadata().is_err()).unwrap_or_default()
}
