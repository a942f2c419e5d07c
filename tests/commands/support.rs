//! Running the real binary in a folder of its own.

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_optier");

pub struct Folder(TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `text` as `a.yaml`.
    pub fn with(text: &str) -> Self {
        Self::new().and("a.yaml", text)
    }

    pub fn and(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs any program here. The line is split as a shell would.
    pub fn run_program(&self, program: &str, arguments: &str) -> Ran {
        let command = Command::new(program).args(shell_words::split(arguments).unwrap()).current_dir(&self.0).output();
        let output = command.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ran { status: output.status.code().expect("killed by a signal"), out, err }
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.run_program(BINARY, arguments)
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json")).success()).unwrap()
    }

    /// Each input's winners, joined by commas.
    #[track_caller]
    pub fn winners(&self, arguments: &str) -> Vec<String> {
        let forms =
            |result: &Value| each(&result["winners"], |winner| winner["form"].as_str().unwrap().to_owned()).join(",");
        each(&self.json(&format!("run {arguments}"))["results"], forms)
    }
}

impl Ran {
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self.out
    }

    /// Checks the status, and that standard error has each of `parts`.
    #[track_caller]
    pub fn fails(self, status: i32, parts: &[&str]) -> Self {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        parts.iter().for_each(|part| assert!(self.err.contains(part), "`{part}` is not in:\n{}", self.err));
        self
    }
}

pub fn each<T>(array: &Value, map: impl FnMut(&Value) -> T) -> Vec<T> {
    array.as_array().unwrap().iter().map(map).collect()
}
