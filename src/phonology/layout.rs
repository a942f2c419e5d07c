//! The variables of an analysis's columns, and the tiers that are read off them.
//!
//! ```text
//! segment analysis   zone  morpheme  _seg  seg __seg  (prosody, each with its copy)  (X __X for each free tier)
//! tier analysis      zone  INS  DEL RDEL  (_X X __X for each tier)  (_X for each row that only inputs draw)
//! ```
//!
//! A variable that nothing has named is left free, and costs nothing.

use super::prosody::ProsodyVariables;
use super::tier::Test;
use super::{Class, Inventory, Level, Prosody, Score, SegmentId, Sign, Structure, Tier, TierName};
use crate::automaton::{Column, Mirror, SetId, Sets, Value, Variable};
use crate::id::{Id, IdVec};

/// Where a column stands in the word. Sorting columns by zone puts them in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Zone {
    /// Before the reduplicant and base, or anywhere in a form that has none.
    Before,
    RedFirst,
    BaseFirst,
    BaseSecond,
    RedSecond,
    After,
}

impl Zone {
    pub const ALL: [Self; 6] =
        [Self::Before, Self::RedFirst, Self::BaseFirst, Self::BaseSecond, Self::RedSecond, Self::After];

    pub fn is_red(self) -> bool {
        matches!(self, Self::RedFirst | Self::RedSecond)
    }

    pub fn is_base(self) -> bool {
        matches!(self, Self::BaseFirst | Self::BaseSecond)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Copying {
    Nothing,
    Part,
    Everything,
}

/// The values of a free tier's variable.
pub(super) const OUT: Value = 0;
pub(super) const BEGIN: Value = 1;
pub(super) const GO_ON: Value = 2;

/// What is added to [`BEGIN`] or [`GO_ON`] in the morpheme variable for an affix.
pub(super) const AFFIX: Value = 2;

/// What a variable means, for describing sets of columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Zone,
    Segment(Level),
    /// Out, begin or go on.
    Span(TierName),
    /// A label for each value.
    Labelled(Vec<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GenOptions {
    pub insert: bool,
    pub delete: bool,
}

impl Default for GenOptions {
    fn default() -> Self {
        Self { insert: true, delete: true }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Segmental {
    pub inventory: Inventory,
    pub morpheme: Variable,
    /// Whether a constraint names `ROOT` or `AFFIX`.
    pub marks_morphemes: bool,
    pub prosody: ProsodyVariables,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    pub options: GenOptions,
    pub prosody: Prosody,
    /// Morphemes that are never taken for the root.
    pub affixes: Vec<Vec<SegmentId>>,
    pub(super) meanings: IdVec<Variable, Meaning>,
    sizes: IdVec<Variable, Value>,
    pub(super) zone: Variable,
    /// For each level, the variable that holds its segment or, in a tier analysis, flags its missing time.
    timing: [Variable; 3],
    pub(super) segmental: Option<Segmental>,
    /// The variable of each tier that has one to itself.
    pub(super) spans: Vec<(TierName, Variable)>,
    mirrors: Vec<Mirror>,
    /// The mirrors that the grammar enforces. The rest are filled in when a score is drawn.
    tied: Vec<Mirror>,
    tiers: Vec<Tier>,
}

impl Layout {
    fn new(options: GenOptions, prosody: Prosody) -> Self {
        let zone = Variable::new(0);
        let (meanings, sizes) = (vec![Meaning::Zone].into(), vec![Zone::ALL.len() as Value].into());
        let (affixes, spans, mirrors, tied, tiers) = Default::default();
        Self {
            options,
            prosody,
            affixes,
            meanings,
            sizes,
            zone,
            timing: [zone; 3],
            segmental: None,
            spans,
            mirrors,
            tied,
            tiers,
        }
    }

    /// `input_only` names the underlying rows that have no surface tier.
    pub fn for_tiers(surface: &[String], input_only: &[String], options: GenOptions) -> Self {
        let mut layout = Self::new(options, Prosody::default());
        for level in [Level::Underlying, Level::Surface, Level::Copy] {
            layout.timing[level as usize] = layout
                .add_variable(2, Meaning::Labelled(vec![format!("!{}", level.missing()), level.missing().to_owned()]));
        }
        layout.mirrors.push(Mirror { original: layout.timing(Level::Surface), copy: layout.timing(Level::Copy) });
        for name in surface {
            layout.add_span(TierName::on(Level::Underlying, name));
            layout.add_free_tier(name);
        }
        input_only.iter().for_each(|name| _ = layout.add_span(TierName::on(Level::Underlying, name)));
        layout.tied = layout.mirrors.clone();
        layout.finished()
    }

    pub fn for_segments(inventory: Inventory, free: &[String], options: GenOptions, prosody: Prosody) -> Self {
        let mut layout = Self::new(options, prosody);
        let labels = ["!ROOT !AFFIX", "ROOT[", "ROOT", "AFFIX[", "AFFIX"].map(str::to_owned);
        let morpheme = layout.add_variable(5, Meaning::Labelled(labels.into()));
        for level in [Level::Underlying, Level::Surface, Level::Copy] {
            layout.timing[level as usize] =
                layout.add_variable(inventory.symbols().len() as Value + 1, Meaning::Segment(level));
        }
        layout.mirrors.push(Mirror { original: layout.timing(Level::Surface), copy: layout.timing(Level::Copy) });
        layout.tied = layout.mirrors.clone();
        for level in Level::ALL {
            layout.tiers.push(layout.class_tier(level, "seg", &inventory.everything()));
            for (feature, name) in inventory.features().entries() {
                layout.tiers.push(Tier {
                    is_feature: true,
                    ..layout.class_tier(level, name, &inventory.with_sign(feature, Sign::Plus))
                });
            }
        }
        layout.tiers.iter_mut().for_each(|tier| tier.drawn = true);
        let prosody = ProsodyVariables::new(&mut layout);
        // A user who builds syllables by hand gets none of the built-in prosody, which would not match theirs.
        let prosodic = prosody.tiers(&layout);
        if prosodic.iter().all(|tier| !free.contains(&tier.name.name)) {
            // A table's column that no segment has, as its `Stress` often is, does not take a prosodic name.
            let is_taken = |name| inventory.class(name).is_some_and(|class| class.contains(&true));
            for tier in prosodic.iter().filter(|tier| !is_taken(&tier.name.name)) {
                layout.tiers.retain(|feature| feature.name.name != tier.name.name);
                layout.add_with_copy(tier.clone());
            }
        }
        free.iter().for_each(|name| layout.add_free_tier(name));
        for (name, offset) in [("ROOT", 0), ("AFFIX", AFFIX)] {
            let present = layout.test(morpheme, |value| value == BEGIN + offset || value == GO_ON + offset);
            let continues = layout.test(morpheme, |value| value == GO_ON + offset);
            layout.tiers.push(Tier { drawn: false, ..Tier::spanning(TierName::parse(name), present, continues) });
        }
        layout.segmental = Some(Segmental { inventory, morpheme, marks_morphemes: false, prosody });
        layout.finished()
    }

    fn finished(mut self) -> Self {
        let maximal = |name: &str, present| Tier::spanning(TierName::parse(name), present, Test::always());
        let levels = [Level::Underlying, Level::Surface, Level::Copy];
        self.tiers.extend(levels.map(|level| maximal(level.missing(), self.missing(level))));
        self.tiers.extend([maximal("RED", self.in_zone(Zone::is_red)), maximal("BASE", self.in_zone(Zone::is_base))]);
        if self.tiers.iter().all(|tier| tier.name.name != "Word") {
            self.tiers.push(self.word());
        }
        self.tiers.sort_by_key(|tier| (tier.name.level.is_none(), tier.name.level));
        self
    }

    fn add_variable(&mut self, size: Value, meaning: Meaning) -> Variable {
        self.sizes.push(size);
        self.meanings.push(meaning)
    }

    /// Adds a surface variable, and its copy next to it.
    pub(super) fn add_mirrored(&mut self, size: Value, meaning: impl Fn(Level) -> Meaning) -> Variable {
        let [original, copy] = [Level::Surface, Level::Copy].map(|level| self.add_variable(size, meaning(level)));
        self.mirrors.push(Mirror { original, copy });
        original
    }

    fn span_tier(&self, name: TierName, variable: Variable) -> Tier {
        Tier::spanning(name, self.test(variable, |value| value != OUT), self.test(variable, |value| value == GO_ON))
    }

    fn add_span(&mut self, name: TierName) -> Variable {
        let variable = self.add_variable(3, Meaning::Span(name.clone()));
        self.tiers.push(self.span_tier(name.clone(), variable));
        self.spans.push((name, variable));
        variable
    }

    fn add_free_tier(&mut self, name: &str) {
        let variable = self.add_mirrored(3, |level| Meaning::Span(TierName::on(level, name)));
        self.add_with_copy(self.span_tier(TierName::on(Level::Surface, name), variable));
        let copy = Variable::new(variable.index() + 1);
        self.spans.extend([(TierName::on(Level::Surface, name), variable), (TierName::on(Level::Copy, name), copy)]);
    }

    fn add_with_copy(&mut self, tier: Tier) {
        let bridges = |level| (!tier.is_segmental()).then(|| self.missing(level));
        let copy = Tier {
            name: TierName::on(Level::Copy, &tier.name.name),
            present: tier.present.mirrored(&self.mirrors).and(&self.in_zone(Zone::is_base)),
            continues: tier.continues.as_ref().map(|test| test.mirrored(&self.mirrors)),
            bridges: bridges(Level::Copy),
            needs: tier.needs,
            drawn: tier.drawn && tier.needs == Structure::None,
            is_feature: false,
        };
        let surface = Tier { bridges: bridges(Level::Surface), ..tier };
        self.tiers.extend([surface, copy]);
    }

    /// Notes that a constraint names `tier`, so that Gen builds, ties or marks what it reads.
    pub fn require(&mut self, tier: &Tier) {
        self.prosody.level = self.prosody.level.max(tier.needs);
        for variable in tier.variables() {
            let untied = self.mirrors.iter().filter(|mirror| mirror.copy == variable && !self.tied.contains(mirror));
            self.tied.extend(untied.copied().collect::<Vec<_>>());
            if let Some(segmental) = self.segmental.as_mut().filter(|segmental| segmental.morpheme == variable) {
                segmental.marks_morphemes = true;
                self.tiers.iter_mut().filter(|tier| tier.name.level.is_none()).for_each(|tier| tier.drawn = true);
            }
        }
        self.tied.sort_by_key(|mirror| mirror.original);
    }

    pub fn new_sets(&self) -> Sets {
        Sets::new(self.sizes.clone(), self.tied.clone())
    }

    pub fn inventory(&self) -> Option<&Inventory> {
        self.segmental.as_ref().map(|segmental| &segmental.inventory)
    }

    /// Every tier that has a name of its own, in the order of a score's rows.
    pub fn tiers(&self) -> &[Tier] {
        &self.tiers
    }

    /// The names of the tiers and classes on one level.
    pub fn names(&self, level: Option<Level>) -> Vec<String> {
        let tiers =
            self.tiers().iter().map(|tier| &tier.name).filter(|name| name.level == level || name.level.is_none());
        let classes = self
            .inventory()
            .iter()
            .flat_map(|inventory| inventory.classes())
            .map(|(name, _)| TierName { level, name: name.clone() })
            .collect::<Vec<_>>();
        tiers.chain(&classes).map(TierName::to_string).collect()
    }

    /// A named tier, or the tier of a natural class or of one segment.
    pub fn tier(&self, name: &TierName) -> Option<Tier> {
        let of_class = || Some(self.class_tier(name.level?, &name.name, &self.inventory()?.class(&name.name)?));
        self.tiers.iter().find(|tier| tier.name == *name).cloned().or_else(of_class)
    }

    pub fn class_tier(&self, level: Level, name: &str, class: &Class) -> Tier {
        Tier { drawn: false, ..Tier::segmental(TierName::on(level, name), self.in_class(level, class)) }
    }

    /// One constituent over all surface time.
    pub fn word(&self) -> Tier {
        let tier = Tier::spanning(TierName::on(Level::Surface, "Word"), Test::always(), Test::always());
        Tier { bridges: Some(self.missing(Level::Surface)), drawn: false, ..tier }
    }

    /// Whether the tier of this name is a feature's.
    pub fn is_feature(&self, name: &str) -> bool {
        self.tiers.iter().any(|tier| tier.is_feature && tier.name.name == name)
    }

    /// Whether `tier` is one that Gen fills in every possible way.
    pub fn is_free(&self, tier: &Tier) -> bool {
        tier.name.level != Some(Level::Underlying) && self.spans.iter().any(|(name, _)| *name == tier.name)
    }

    /// The segments that a tier may hold, whatever else it asks of a column.
    pub fn class_of(&self, tier: &Tier) -> Class {
        let (variable, segments) =
            (self.timing(tier.name.level.unwrap_or(Level::Surface)), self.inventory().map(Inventory::symbols));
        segments
            .iter()
            .flat_map(|symbols| symbols.ids())
            .map(|segment| tier.present.allows(variable, segment.value()))
            .collect()
    }

    pub(super) fn timing(&self, level: Level) -> Variable {
        self.timing[level as usize]
    }

    pub(super) fn blank_column(&self) -> Column {
        Column::blank(self.sizes.len())
    }

    pub(super) fn test(&self, variable: Variable, allowed: impl Fn(Value) -> bool) -> Test {
        Test::new(variable, self.sizes[variable], allowed)
    }

    pub(super) fn in_zone(&self, allowed: impl Fn(Zone) -> bool) -> Test {
        self.test(self.zone, |value| allowed(Zone::ALL[value as usize]))
    }

    pub(super) fn in_class(&self, level: Level, class: &Class) -> Test {
        self.test(self.timing(level), |value| SegmentId::from_value(value).is_some_and(|segment| class[segment]))
    }

    pub(super) fn zone_of(&self, column: &Column) -> Zone {
        Zone::ALL[column[self.zone] as usize]
    }

    /// The segment that a column holds on a level.
    pub fn segment(&self, column: &Column, level: Level) -> Option<&str> {
        Some(&self.inventory()?.symbols()[SegmentId::from_value(column[self.timing(level)])?])
    }

    /// The columns of the time that a level lacks.
    pub(super) fn missing(&self, level: Level) -> Test {
        let flagged = matches!(self.meanings[self.timing(level)], Meaning::Labelled(_));
        let test = self.test(self.timing(level), |value| value == Value::from(flagged));
        if level == Level::Copy { test.and(&self.in_zone(Zone::is_base)) } else { test }
    }

    /// Every column that Gen could use.
    pub fn universe(&self, sets: &mut Sets) -> SetId {
        let [deleted, inserted, uncopied] = Level::ALL.map(|level| self.missing(level).set(sets));
        let [red, base] = [Zone::is_red, Zone::is_base].map(|zone| self.in_zone(zone).set(sets));
        let outside_base = sets.complement(base);
        let mut banned = Vec::new();
        banned.extend((!self.options.insert).then_some(inserted));
        banned.extend((!self.options.delete).then_some([deleted, uncopied]).into_iter().flatten());
        let mut must_be_blank = vec![(outside_base, self.timing(Level::Copy))];
        if self.segmental.is_some() {
            // Only a column of the reduplicant may be wholly empty, and the tie sees that its partner is not.
            let no_copy = sets.unite(outside_base, uncopied);
            let empty = [inserted, deleted, no_copy].into_iter().fold(SetId::ALL, |all, one| sets.intersect(all, one));
            banned.push(sets.subtract(empty, red));
        } else {
            // Scores are told apart by their columns, so no variable may vary unseen.
            for (name, variable) in self.spans.iter().rev() {
                match name.level {
                    Some(Level::Surface) => must_be_blank.push((deleted, *variable)),
                    Some(Level::Copy) => must_be_blank.push((sets.unite(outside_base, uncopied), *variable)),
                    _ => {}
                }
            }
        }
        for (columns, variable) in must_be_blank {
            let filled = sets.such_that(variable, |value| value != OUT);
            banned.push(sets.intersect(columns, filled));
        }
        banned.into_iter().fold(SetId::ALL, |allowed, banned| sets.subtract(allowed, banned))
    }

    /// How much of its base a candidate's reduplicant has, if there is one.
    pub fn copying(&self, columns: &[Column]) -> Option<Copying> {
        let lacks = |column: &Column, level| self.missing(level).holds(column);
        let base: Vec<&Column> = columns.iter().filter(|column| self.zone_of(column).is_base()).collect();
        base.first()?;
        Some(if base.iter().all(|column| lacks(column, Level::Copy)) {
            Copying::Nothing
        } else if base.iter().all(|column| lacks(column, Level::Surface) || !lacks(column, Level::Copy)) {
            Copying::Everything
        } else {
            Copying::Part
        })
    }

    /// Puts the columns of a derivation in the order of time.
    pub fn arrange(&self, columns: &mut [Column]) {
        columns.sort_by_key(|column| column[self.zone]);
        self.complete_copies(columns);
    }

    /// Fills in the copies that the grammar did not need to tie.
    pub(super) fn complete_copies(&self, columns: &mut [Column]) {
        let positions = |zone: fn(Zone) -> bool| {
            (0..columns.len()).filter(|&index| zone(self.zone_of(&columns[index]))).collect::<Vec<_>>()
        };
        for (red, base) in positions(Zone::is_red).into_iter().zip(positions(Zone::is_base)) {
            self.mirrors.iter().for_each(|mirror| columns[base][mirror.copy] = columns[red][mirror.original]);
        }
    }

    /// The score of a candidate, column for column, with the prosody that has been `built` so far.
    pub fn draw(&self, columns: &[Column], built: Structure) -> Score {
        self.draw_only(columns, built, |_| true)
    }

    /// With a row for each of `tiers`, even if it is empty.
    pub fn draw_tiers<'a>(&self, columns: &[Column], tiers: impl Iterator<Item = &'a Tier>) -> Score {
        Score { width: columns.len(), rows: tiers.map(|tier| tier.draw(columns)).collect() }
    }

    pub fn draw_only(&self, columns: &[Column], built: Structure, wanted: impl Fn(&Tier) -> bool) -> Score {
        let rows = self
            .tiers
            .iter()
            .filter(|tier| tier.drawn && tier.needs <= built && wanted(tier))
            .map(|tier| tier.draw(columns));
        Score { width: columns.len(), rows: rows.filter(|row| !row.spans.is_empty()).collect() }
    }
}
