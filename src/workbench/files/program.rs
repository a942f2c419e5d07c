//! Reading the command in `$VISUAL` or `$EDITOR`, as Unix or Windows writes it.

use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus};

/// These take `+LINE` before the file.
const TAKE_A_LINE: [&str; 9] = ["vi", "vim", "nvim", "nano", "pico", "emacs", "emacsclient", "micro", "kak"];

#[derive(Debug, PartialEq)]
pub struct Program {
    path: String,
    arguments: Vec<String>,
}

/// Splits as Windows does, where a backslash is part of a path. So is an apostrophe, unless it starts a word.
fn windows_words(text: &str) -> Option<Vec<String>> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    for character in text.chars() {
        match quote {
            Some(open) if character == open => quote = None,
            None if character == '"' || character == '\'' && word.is_none() => {
                quote = Some(character);
                word.get_or_insert_default();
            }
            None if character.is_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(character),
        }
    }
    words.extend(word);
    quote.is_none().then_some(words)
}

impl Program {
    /// `None` if a quote is not closed.
    pub fn parse(command: &str) -> Option<Self> {
        Self::parse_among(command, |path| Path::new(path).is_file())
    }

    fn parse_among(command: &str, is_file: impl Fn(&str) -> bool) -> Option<Self> {
        let command = command.trim();
        let is_windows = cfg!(windows) || command.contains(":\\") || command.starts_with("\\\\");
        let split = |text| if is_windows { windows_words(text) } else { shell_words::split(text).ok() };
        // The path of a file that is there needs no quotes, whatever is in it.
        let is_program = |path: &str| path.contains(['/', '\\']) && (is_file(path) || is_file(&format!("{path}.exe")));
        let mut ends = std::iter::once(command.len()).chain(command.rmatch_indices(' ').map(|(end, _)| end));
        if let Some(end) = ends.find(|&end| is_program(&command[..end])) {
            return Some(Self { path: command[..end].to_owned(), arguments: split(&command[end..])? });
        }
        let mut words = split(command)?.into_iter();
        Some(Self { path: words.next()?, arguments: words.collect() })
    }

    fn takes_a_line(&self) -> bool {
        let name = self.path.rsplit(['/', '\\']).next().unwrap_or_default();
        Path::new(name).file_stem().is_some_and(|name| TAKE_A_LINE.iter().any(|known| name.eq_ignore_ascii_case(known)))
    }

    /// Opens a file, at a line if the program can, and waits for the program to end.
    pub fn open(&self, file: &Path, line: usize) -> io::Result<ExitStatus> {
        let line = self.takes_a_line().then(|| format!("+{line}"));
        let run = |path: &str| Command::new(path).args(&self.arguments).args(&line).arg(file).status();
        match run(&self.path) {
            // Only `.exe` is added for us, and `code` is `code.cmd`.
            Err(error) if cfg!(windows) && error.kind() == io::ErrorKind::NotFound => {
                run(&format!("{}.cmd", self.path))
            }
            outcome => outcome,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILES: [&str; 3] =
        [r"C:\Program Files\Notepad++\notepad++.exe", "/Applications/Sublime Text.app/subl", "/home/o'brien/ed"];

    fn parse(command: &str) -> Option<Program> {
        Program::parse_among(command, |path| FILES.contains(&path))
    }

    #[track_caller]
    fn splits(command: &str, words: &[&str]) {
        let Program { path, arguments } = parse(command).unwrap();
        assert_eq!([vec![path], arguments].concat(), words);
    }

    #[test]
    fn a_windows_path_keeps_its_backslashes_spaces_and_apostrophes() {
        splits(r"C:\Windows\notepad.exe", &[r"C:\Windows\notepad.exe"]);
        splits(r"\\server\tools\ed.exe /w", &[r"\\server\tools\ed.exe", "/w"]);
        splits(r"C:\Users\O'Brien\ed.exe", &[r"C:\Users\O'Brien\ed.exe"]);
        splits(r#""D:\My Tools\ed.exe" --in="D:\My Work\" """#, &[r"D:\My Tools\ed.exe", r"--in=D:\My Work\", ""]);
        splits(r"'D:\My Tools\ed.exe' -w", &[r"D:\My Tools\ed.exe", "-w"]);
        splits(r"C:\Program Files\Notepad++\notepad++.exe -multiInst", &[FILES[0], "-multiInst"]);
        splits(r"C:\Program Files\Notepad++\notepad++", &[r"C:\Program Files\Notepad++\notepad++"]);
        assert_eq!(parse(r#""C:\My Tools\ed.exe"#), None);
        assert!(parse(r"C:\Vim\VIM.EXE").unwrap().takes_a_line() && !parse(FILES[0]).unwrap().takes_a_line());
    }

    #[cfg(unix)]
    #[test]
    fn a_unix_command_is_split_as_a_shell_would() {
        splits(" code  --wait ", &["code", "--wait"]);
        splits("emacsclient -a ''", &["emacsclient", "-a", ""]);
        splits(r"/Applications/Sublime\ Text.app/subl -w", &[FILES[1], "-w"]);
        splits("/Applications/Sublime Text.app/subl -w", &[FILES[1], "-w"]);
        splits(FILES[2], &[FILES[2]]);
        assert_eq!(parse("'vi"), None);
    }
}
