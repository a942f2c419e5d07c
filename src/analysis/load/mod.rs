//! Reading the keys of an analysis file, and compiling what they say.

mod otsoft;

use indexmap::{IndexMap, IndexSet};

use crate::analysis::Analysis;
use crate::analysis::Candidates;
use crate::analysis::GivenGrammar;
use crate::analysis::forms::grammar;
use crate::analysis::forms::inputs::{self, Input, WrittenInput};
use crate::analysis::forms::typed;
use crate::analysis::rules::automata::Written;
use crate::analysis::rules::constraints::{self, Constraint};
use crate::analysis::rules::definitions::{self, Definitions, Part, WrittenPart};
use crate::analysis::rules::scope::Scope;
use crate::analysis::tables::segments;
use crate::analysis::text::{Address, Diagnostics, Files, Included, Location, Node, Overlay, Snippet, limits, yaml};
use crate::automaton::{Sets, Work};
use crate::budget::Budget;
use crate::id::IdVec;
use crate::phonology::{GenOptions, Inventory, Layout, Prosody, Structure};

const KEYS: [&str; 14] = [
    "name",
    "description",
    "grammar",
    "tiers",
    "segments",
    "features",
    "classes",
    "affixes",
    "prosody",
    "gen",
    "automata",
    "abbreviations",
    "constraints",
    "inputs",
];

pub struct Loaded {
    /// Every file that the outcome depends on, the analysis first.
    pub files: Vec<Address>,
    pub analysis: Result<Analysis, Diagnostics>,
}

pub fn load(address: &Address, overlay: &Overlay, budget: Budget) -> Loaded {
    let mut loader = Loader { files: Files::new(overlay), problems: Diagnostics::default() };
    let analysis = loader.analysis(address, budget);
    let Loader { files, mut problems } = loader;
    problems.0.sort_by_key(|problem| {
        problem
            .location
            .as_ref()
            .map(|at| (files.opened.iter().position(|file| *file == at.file.address()), at.range.start))
    });
    let analysis = match analysis {
        Some(analysis) if !problems.has_errors() => Ok(Analysis { warnings: problems, ..analysis }),
        Some(analysis) => {
            problems
                .0
                .extend(analysis.inputs.into_iter().filter_map(|input| input.content.err()).map(|problem| *problem));
            Err(problems)
        }
        None => Err(problems),
    };
    Loaded { files: files.opened, analysis }
}

struct Loader<'a> {
    files: Files<'a>,
    problems: Diagnostics,
}

/// The keys that say what the candidates are.
struct Generation<'a> {
    tiers: Option<&'a Node>,
    segments: Option<&'a Node>,
    features: Option<&'a Node>,
    classes: Option<&'a Node>,
    affixes: Option<&'a Node>,
    prosody: Option<&'a Node>,
    options: Option<&'a Node>,
}

impl Loader<'_> {
    fn analysis(&mut self, address: &Address, budget: Budget) -> Option<Analysis> {
        let file = self.problems.keep(self.files.open(address))?;
        if otsoft::is_tableau_file(&file) {
            return otsoft::read(&file, &mut self.problems);
        }
        let root = self.problems.keep(yaml::parse(&file))?;
        if !matches!(root, Node::Map(..)) {
            let problem = if root.is_blank() {
                "this file is empty"
            } else {
                "this is not an analysis: it has no `key: value` lines"
            };
            return self
                .problems
                .keep(Err(root.location().error(problem).help("`optier new NAME` writes an analysis to start from")));
        }
        let [
            name,
            description,
            grammar,
            tiers,
            segments,
            features,
            classes,
            affixes,
            prosody,
            options,
            automata,
            abbreviations,
            constraints,
            inputs,
        ] = root.fields("the analysis", KEYS, &mut self.problems);

        let mut written_inputs = Vec::new();
        inputs.inspect(|node| inputs::read(node, &mut self.files, &mut self.problems, &mut written_inputs));
        if written_inputs.len() > limits::INPUTS {
            return self
                .problems
                .keep(Err(inputs?.location().error(format!("the limit is {} inputs", limits::INPUTS))));
        }
        let automata = self.automata(automata);
        let abbreviations =
            definitions::read_abbreviations(&self.lines(abbreviations, "an abbreviation"), &mut self.problems);
        let entries = constraints::read_entries(&self.lines(constraints, "a constraint"), &mut self.problems);

        let generation = Generation { tiers, segments, features, classes, affixes, prosody, options };
        let (mut candidates, mut sets) = match grammar {
            Some(grammar) => self
                .grammar(grammar, &generation, &automata)
                .map(|(given, sets)| (Candidates::Grammar(given), Some(sets)))?,
            None => {
                (Candidates::Generated(Box::new(self.layout(&generation, &written_inputs, root.location())?)), None)
            }
        };
        let automata = self.parts(&automata, &candidates);
        let scope = if let Candidates::Generated(layout) = &candidates { Some(Scope { layout }) } else { None };
        let rules = constraints::read_rules(
            &entries,
            &Definitions { scope, automata: &automata, abbreviations: &abbreviations },
            &mut self.problems,
        );
        let mut layout = None;
        if let Candidates::Generated(own) = &mut candidates {
            rules
                .iter()
                .flat_map(|(_, parts)| parts)
                .flat_map(|written| written.part.tiers())
                .for_each(|tier| own.require(tier));
            (sets, layout) = (Some(own.new_sets()), Some(&**own));
        }
        let mut work = Work { sets: sets?, budget };
        // After an error the automata would go unused, and after one that is too large the rest would only add delay.
        let rules = if self.problems.has_errors() { Vec::new() } else { rules };
        let compiled =
            rules.into_iter().map(|(entry, parts)| Constraint::compile(entry, parts, layout, &mut work)).collect();
        let mut constraints: IdVec<_, Constraint> = self.problems.keep(compiled)?;
        if let Some(layout) = layout {
            // Every thread starts from a copy of the store, so the working of the compilation is left behind.
            let working = std::mem::replace(&mut work.sets, layout.new_sets());
            constraints
                .iter_mut()
                .flat_map(|constraint| &mut constraint.pieces)
                .for_each(|piece| *piece = piece.imported(&working, &mut work.sets));
        }

        let mut inputs: Vec<Input> =
            written_inputs.into_iter().zip(1..).map(|(input, number)| input.checked(&candidates, number)).collect();
        self.problems.0.extend(inputs.iter().find_map(Input::doubt));
        if inputs.is_empty() && grammar.is_some() {
            inputs.push(Input::everything());
        }
        let name = self.prose(name, "`name`").unwrap_or_else(|| {
            address
                .path()
                .and_then(|path| path.file_name())
                .map_or(address.to_string(), |name| name.to_string_lossy().into())
        });
        let description = self.prose(description, "`description`").unwrap_or_default();
        Some(Analysis {
            name,
            description,
            candidates,
            entries,
            constraints,
            inputs,
            sets: work.sets,
            warnings: Diagnostics::default(),
        })
    }

    fn lines(&mut self, node: Option<&Node>, what: &str) -> Vec<Snippet> {
        node.and_then(|node| self.problems.keep(self.files.lines(node, what))).unwrap_or_default()
    }

    fn prose(&mut self, node: Option<&Node>, what: &str) -> Option<String> {
        let lines = self.lines(node, what);
        Some(lines.iter().map(Snippet::text).collect::<Vec<_>>().join(" ").trim().to_owned())
            .filter(|text| !text.is_empty())
    }

    fn automata(&mut self, node: Option<&Node>) -> IndexMap<String, Option<Written>> {
        let node = match node.map(|node| self.files.follow(node)) {
            Some(Ok(Included::Yaml(node))) => Some(node),
            Some(Ok(Included::Text(text))) => self.problems.keep(yaml::parse(&text.location.file)),
            other => other.and_then(|failed| self.problems.keep(failed)).and(None),
        };
        let entries = node.as_ref().map(|node| node.entries("`automata`", &mut self.problems)).unwrap_or_default();
        let mut read = |name: &Snippet, node| {
            let written =
                self.files.lines(node, "an automaton's line").and_then(|lines| Written::read(&lines, &name.location));
            (name.text().to_owned(), self.problems.keep(written))
        };
        entries.into_iter().map(|(name, node)| read(name, node)).collect()
    }

    /// Each automaton as a part that a constraint can name.
    fn parts(
        &mut self,
        automata: &IndexMap<String, Option<Written>>,
        candidates: &Candidates,
    ) -> IndexMap<String, Option<WrittenPart>> {
        let mut part = |name: &String, written: &Written| {
            let part = match candidates {
                Candidates::Grammar(given) => Part::Automaton(given.automata.get(name)?.clone()),
                Candidates::Generated(layout) => {
                    Part::Handwritten(self.problems.keep(written.testing(&Scope { layout }))?)
                }
            };
            Some(WrittenPart { part, lines: written.lines.clone() })
        };
        automata
            .iter()
            .map(|(name, written)| (name.clone(), written.as_ref().and_then(|written| part(name, written))))
            .collect()
    }

    fn grammar(
        &mut self,
        node: &Node,
        generation: &Generation,
        automata: &IndexMap<String, Option<Written>>,
    ) -> Option<(Box<GivenGrammar>, Sets)> {
        let Generation { tiers, segments, features, classes, affixes, prosody, options } = generation;
        for other in [tiers, segments, features, classes, affixes, prosody, options].into_iter().flatten() {
            self.problems
                .push(other.location().error("this cannot go with `grammar`, which supplies the candidates itself"));
        }
        let lines = self.problems.keep(self.files.lines(node, "a rule"))?;
        let (grammar, alphabet, mut sets) = grammar::read(&lines, node.location(), &mut self.problems)?;
        let compiled = automata.iter().filter_map(|(name, written)| {
            Some((name.clone(), written.as_ref()?.over(&alphabet, &mut sets, &mut self.problems)))
        });
        let automata = compiled.collect();
        Some((Box::new(GivenGrammar { grammar, alphabet, automata }), sets))
    }

    fn layout(&mut self, generation: &Generation, inputs: &[WrittenInput], at: &Location) -> Option<Layout> {
        let options = generation.options.map(|node| self.options(node)).unwrap_or_default();
        let Some(segments) = generation.segments.or(generation.features) else {
            for needs_segments in [generation.classes, generation.affixes, generation.prosody].into_iter().flatten() {
                self.problems.push(needs_segments.location().error("this needs an analysis with `segments`"));
            }
            let missing = || {
                at.error("an analysis needs `segments`, `tiers` or `grammar`")
                    .help("`segments: p t k a i u` is enough to start")
            };
            let tiers = self.problems.keep(generation.tiers.ok_or_else(missing))?;
            let tiers = self.free_tiers(tiers, None);
            let rows: IndexSet<&str> = inputs
                .iter()
                .flat_map(WrittenInput::rows)
                .filter(|&row| !tiers.iter().any(|tier| tier == row))
                .collect();
            if rows.len() > limits::FREE_TIERS {
                return self.problems.keep(Err(
                    at.error(format!("the inputs draw too many tiers; the limit is {}", limits::FREE_TIERS))
                ));
            }
            return Some(Layout::for_tiers(&tiers, &rows.into_iter().map(str::to_owned).collect::<Vec<_>>(), options));
        };
        let table = generation.features.filter(|_| generation.segments.is_some());
        let inventory = segments::read(segments, table, generation.classes, &mut self.files, &mut self.problems)?;
        let tiers = generation.tiers.map(|node| self.free_tiers(node, Some(&inventory))).unwrap_or_default();
        let prosody = generation.prosody.map(|node| self.prosody(node)).unwrap_or_default();
        let affixes =
            generation.affixes.and_then(|node| self.problems.keep(node.words("`affixes`"))).unwrap_or_default();
        let split = |affix: &Snippet| {
            inventory
                .split(affix.text().trim_matches(['-', '+']))
                .map_err(|rest| typed::unknown_segment(&inventory, affix, &rest))
        };
        let affixes = affixes.iter().filter_map(|affix| self.problems.keep(split(affix))).collect();
        let mut layout = Layout::for_segments(inventory, &tiers, options, prosody);
        layout.affixes = affixes;
        if let Some(node) = generation.prosody.filter(|_| prosody.level > Structure::None) {
            let syllable = Scope { layout: &layout }.tier(&Snippet::at(node.location().clone()).rewritten("Nuc"));
            let by_hand = || {
                node.location()
                    .error("`prosody` cannot go with prosodic tiers of your own")
                    .help("remove them from `tiers`, or remove `prosody`")
            };
            self.problems.keep(if layout.tiers().iter().all(|tier| tier.needs == Structure::None) {
                Err(by_hand())
            } else {
                syllable
            });
        }
        Some(layout)
    }

    fn free_tiers(&mut self, node: &Node, inventory: Option<&Inventory>) -> Vec<String> {
        let mut tiers = IndexSet::new();
        for name in self.problems.keep(node.words("`tiers`")).unwrap_or_default() {
            let is_taken = tiers.contains(name.text())
                || inventory.is_some_and(|inventory| inventory.feature(name.text()).is_some());
            if tiers.len() == limits::FREE_TIERS {
                self.problems.push(name.error(format!("the limit is {} free tiers", limits::FREE_TIERS)));
                break;
            } else if is_taken {
                self.problems
                    .push(name.error(format!("duplicate name: `{}` is already a tier or a feature", name.text())));
            } else if self.problems.keep(segments::check_name(&name)).is_some() {
                tiers.insert(name.text().to_owned());
            }
        }
        tiers.into_iter().collect()
    }

    fn flag(&mut self, node: Option<&Node>, name: &str, default: bool) -> bool {
        node.and_then(|node| self.problems.keep(node.flag(&format!("`{name}`")))).unwrap_or(default)
    }

    fn options(&mut self, node: &Node) -> GenOptions {
        let [insert, delete] = node.fields("`gen`", ["insert", "delete"], &mut self.problems);
        GenOptions { insert: self.flag(insert, "insert", true), delete: self.flag(delete, "delete", true) }
    }

    /// `prosody: feet`, a list of such words, or a map of them to `true` or `false`.
    fn prosody(&mut self, node: &Node) -> Prosody {
        const WORDS: [&str; 6] = ["syllables", "moras", "feet", "stress", "diphthongs", "moraic-codas"];
        let mut on = [false, false, false, false, false, true];
        if let Node::Map(..) = node {
            let values = node.fields("`prosody`", WORDS, &mut self.problems);
            on = std::array::from_fn(|index| self.flag(values[index], WORDS[index], on[index]));
        } else {
            for word in self.problems.keep(node.words("`prosody`")).unwrap_or_default() {
                let index = WORDS
                    .iter()
                    .position(|known| known.eq_ignore_ascii_case(word.text()))
                    .ok_or_else(|| word.unknown("kind of prosody", WORDS));
                self.problems.keep::<usize>(index).inspect(|&index| on[index] = true);
            }
        }
        let [syllables, moras, feet, stress, diphthongs, moraic_codas] = on;
        let layers = [
            (feet || stress, Structure::Feet),
            (moras, Structure::Moras),
            (syllables || diphthongs, Structure::Syllables),
        ];
        Prosody {
            level: layers.into_iter().find(|(wanted, _)| *wanted).map_or(Structure::None, |(_, layer)| layer),
            diphthongs,
            moraic_codas,
        }
    }
}
