//! Handing a file to the user's own editor.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempPath;

use crate::analysis::{Address, decode};

/// These take `+LINE` before the file.
const TAKE_A_LINE: [&str; 9] = ["vi", "vim", "nvim", "nano", "pico", "emacs", "emacsclient", "micro", "kak"];

pub struct External {
    pub address: Address,
    line: usize,
    path: PathBuf,
    /// Unsaved text and samples are edited in a copy, and come back as unsaved edits.
    copy: Option<TempPath>,
}

impl External {
    pub fn new(address: Address, line: usize, text: &str, is_edited: bool) -> io::Result<Self> {
        if let Some(path) = address.path().filter(|_| !is_edited) {
            return Ok(Self { path: path.to_owned(), address, line, copy: None });
        }
        let extension =
            address.path().and_then(Path::extension).map_or("yaml".into(), |extension| extension.to_string_lossy());
        let mut copy = tempfile::Builder::new().prefix("optier-").suffix(&format!(".{extension}")).tempfile()?;
        copy.write_all(text.as_bytes())?;
        Ok(Self { address, line, path: copy.path().to_owned(), copy: Some(copy.into_temp_path()) })
    }

    pub fn run(&self) -> Result<(), String> {
        let named = ["VISUAL", "EDITOR"]
            .into_iter()
            .filter_map(|name| std::env::var(name).ok())
            .find(|editor| !editor.trim().is_empty());
        let editor = named.ok_or("set $EDITOR to the editor that you want, or press e for the built-in one")?;
        let words = shell_words::split(&editor)
            .ok()
            .filter(|words| !words.is_empty())
            .ok_or("$EDITOR has an unclosed quote")?;
        let takes_line =
            Path::new(&words[0]).file_stem().is_some_and(|name| TAKE_A_LINE.iter().any(|known| name == *known));
        let path = std::path::absolute(&self.path).unwrap_or_else(|_| self.path.clone());
        match Command::new(&words[0])
            .args(&words[1..])
            .args(takes_line.then(|| format!("+{}", self.line)))
            .arg(path)
            .status()
        {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(format!("{editor} failed: {status}")),
            Err(error) => Err(format!("cannot run {editor}: {error}")),
        }
    }

    /// The text of the copy, if there was one. A copy that cannot be read is left where it is.
    pub fn edited_copy(self) -> Result<Option<String>, String> {
        let Some(copy) = self.copy else { return Ok(None) };
        decode::read(&self.path).map(|decoded| Some(decoded.text)).map_err(|error| {
            _ = copy.keep();
            format!("your edits are in {}, but {error}", self.path.display())
        })
    }
}
