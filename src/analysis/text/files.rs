//! Finding an analysis and the files that it includes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::decode;
use super::diagnostic::Diagnostic;
use super::limits;
use super::samples;
use super::source::{Snippet, SourceFile};
use super::yaml::{self, Node};

/// Names a file on disk, or a built-in sample.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Address {
    Path(PathBuf),
    Sample(String),
}

impl Address {
    pub fn parse(argument: &Path) -> Self {
        match argument.to_str().and_then(|text| text.strip_prefix("sample:")) {
            Some(name) => Self::Sample(name.trim_end_matches(".yaml").to_lowercase()),
            None => Self::Path(argument.to_owned()),
        }
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::Path(path) = self { Some(path) } else { None }
    }

    pub fn read(&self) -> Result<decode::Decoded, Diagnostic> {
        match self {
            Self::Path(path) => decode::read(path).map_err(|error| {
                let problem = Diagnostic::new(format!("cannot read `{self}`: {error}"));
                let sample = samples::SAMPLES
                    .iter()
                    .find(|sample| path.file_stem().is_some_and(|stem| stem == sample.name) && !path.exists());
                sample.map_or(problem.clone(), |sample| {
                    problem.help(format!("the built-in sample is `sample:{}`", sample.name))
                })
            }),
            Self::Sample(name) => match samples::SAMPLES.iter().find(|sample| sample.name == name) {
                Some(sample) => Ok(decode::Decoded { text: sample.text.to_owned(), ..Default::default() }),
                None => Err(Diagnostic::new(format!("there is no sample called `{name}`"))
                    .suggest(name, samples::SAMPLES.iter().map(|sample| sample.name))),
            },
        }
    }
}

impl std::fmt::Display for Address {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Path(path) => path.display().fmt(f),
            Self::Sample(name) => write!(f, "sample:{name}"),
        }
    }
}

impl SourceFile {
    pub fn address(&self) -> Address {
        self.path.clone().map_or_else(|| Address::parse(Path::new(&self.name)), Address::Path)
    }
}

/// Text to use in place of what is stored, such as an editor's buffers.
pub type Overlay = BTreeMap<Address, String>;

/// A value, or the text of the file that stands in for it.
pub enum Included {
    Yaml(Node),
    Text(Snippet),
}

pub struct Files<'a> {
    overlay: &'a Overlay,
    /// Every file asked for, even one that could not be read, since it may appear later.
    pub opened: Vec<Address>,
    /// For each included file, the one that named it.
    includers: BTreeMap<Address, Address>,
    includes: usize,
}

impl<'a> Files<'a> {
    pub fn new(overlay: &'a Overlay) -> Self {
        Self { overlay, opened: Vec::new(), includers: BTreeMap::new(), includes: 0 }
    }

    pub fn open(&mut self, address: &Address) -> Result<Arc<SourceFile>, Diagnostic> {
        if !self.opened.contains(address) {
            self.opened.push(address.clone());
        }
        let source = |text: &str| SourceFile::new(&address.to_string(), address.path().map(Path::to_owned), text);
        Ok(match self.overlay.get(address) {
            Some(text) => source(text),
            None => source(&address.read()?.text),
        })
    }

    /// Follows `{file: path}`, if `node` is that. A `.yaml` file holds a value, and any other holds text.
    pub fn follow(&mut self, node: &Node) -> Result<Included, Diagnostic> {
        let Some(name) = file_name(node) else { return Ok(Included::Yaml(node.clone())) };
        let file = self.include(name)?;
        let is_yaml = [".yaml", ".yml"].iter().any(|ending| name.text().to_lowercase().ends_with(ending));
        if is_yaml || only_includes(&file) {
            self.follow(&yaml::parse(&file)?)
        } else {
            Ok(Included::Text(Snippet::whole(&file)))
        }
    }

    fn include(&mut self, name: &Snippet) -> Result<Arc<SourceFile>, Diagnostic> {
        let includer = name.location.file.address();
        let folder = includer.path().and_then(Path::parent).unwrap_or(Path::new(""));
        let address = Address::Path(folder.join(name.text().replace('\\', "/")));

        let chain: Vec<&Address> = std::iter::successors(Some(&includer), |&file| self.includers.get(file))
            .take(limits::INCLUDE_DEPTH + 1)
            .collect();
        let identity =
            |address: &Address| address.path().map(|path| path.canonicalize().unwrap_or_else(|_| path.to_owned()));
        if chain.iter().any(|&earlier| identity(earlier) == identity(&address)) {
            let circle: Vec<String> = chain.into_iter().rev().chain([&address]).map(Address::to_string).collect();
            return Err(name.error(format!("circular include: {}", circle.join(" includes "))));
        }
        if chain.len() > limits::INCLUDE_DEPTH || self.includes > limits::INCLUDES {
            return Err(name.error(format!(
                "the limit is {} includes, {} deep",
                limits::INCLUDES,
                limits::INCLUDE_DEPTH
            )));
        }
        self.includes += 1;
        self.includers.insert(address.clone(), includer);
        self.open(&address).map_err(|problem| name.error(problem.message))
    }

    /// The lines of a block, of a list of lines, or of the file that stands in for them.
    pub fn lines(&mut self, node: &Node, what: &str) -> Result<Vec<Snippet>, Diagnostic> {
        if let Some(name) = file_name(node) {
            let file = self.include(name)?;
            return if only_includes(&file) {
                self.lines(&yaml::parse(&file)?, what)
            } else {
                Ok(Snippet::whole(&file).lines())
            };
        }
        match node {
            Node::Scalar(line) => Ok(vec![line.clone()]),
            Node::Block(_, lines) => Ok(lines.clone()),
            Node::List(_, items) => {
                Ok(items.iter().map(|item| self.lines(item, what)).collect::<Result<Vec<_>, _>>()?.concat())
            }
            // YAML reads the line `Name: rule` as a map.
            Node::Map(_, entries) => entries.iter().map(|(key, value)| Ok(joined(key, &value.text(what)?))).collect(),
        }
    }
}

fn only_includes(file: &SourceFile) -> bool {
    file.text.trim_start_matches(['{', ' ', '\n']).starts_with("file:")
}

/// The advice for a file's name that stands where its contents were meant.
pub fn include_mend(text: &str) -> Option<String> {
    [".csv", ".tsv", ".txt", ".yaml"]
        .iter()
        .any(|ending| text.ends_with(ending))
        .then(|| format!("to read a file, write `{{file: {text}}}`"))
}

pub fn file_name(node: &Node) -> Option<&Snippet> {
    match node {
        Node::Map(_, entries) => match &entries[..] {
            [(key, Node::Scalar(name))] if key.text() == "file" => Some(name),
            _ => None,
        },
        _ => None,
    }
}

fn joined(key: &Snippet, value: &Snippet) -> Snippet {
    let whole =
        Snippet::at(super::Location::new(&key.location.file, key.location.range.start..value.location.range.end));
    let text = format!("{}: {}", key.text(), value.text());
    if whole.text() == text { whole } else { whole.rewritten(&text) }
}
