//! The engine: Gen, and one cycle at a time.

use std::sync::Arc;

use super::compiled::{Compiled, Meaning};
use super::members::{Charted, Members};
use super::passes::Memory;
use super::searcher::{Machine, Searcher};
use super::weighted::Tally;
use super::{Candidate, Failure, Stage};
use crate::analysis::{Analysis, Candidates, ConstraintId, Content, Diagnostic, Input, Target, TargetForm, Theory};
use crate::automaton::{Automaton, SetId, Weight, Work};
use crate::budget::{Budget, Stop};
use crate::earley;
use crate::grammar::{Grammar, Letter};
use crate::id::IdVec;
use crate::phonology::{Generator, Layout, Structure};

/// Past this many stored runs, results and moves, the store of sets is better started afresh.
const STALE_SETS: usize = 1_500_000;

/// The steps for each of Gen's nonterminals past which a set is untied. A tied chart teaches more, so it may be larger.
const TIED_STEPS: usize = 8;
const TIED_CHART_STEPS: usize = 1_500;

/// A non-empty set of candidates.
#[derive(Clone, Debug)]
pub struct CandidateSet {
    pub members: Members,
    /// The layers of prosody that are well formed so far. The later ones are still wholly free.
    pub built: Structure,
    /// Present once weighted constraints have put weights on the rules. No winner is heavier.
    pub ceiling: Option<Weight>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The paper's, for every cycle.
    Chart,
    /// Without a chart wherever the grammar allows.
    Fast,
}

/// Evaluates one analysis on one thread. The sets of its results have a meaning only in its own store.
pub struct Engine {
    pub analysis: Arc<Analysis>,
    pub work: Work,
    /// How many engines a question about several inputs may use at once.
    pub threads: usize,
    pub(super) compiled: IdVec<ConstraintId, Compiled>,
    generator: Option<Generator>,
    /// Gen's own automata, each with the layer of prosody that it builds.
    pub(super) layers: Vec<(Structure, Machine)>,
    pub(super) searcher: Searcher,
    pub(super) tally: Tally,
    pub(super) memory: Memory,
    /// For each `never` that has been needed, what violates it.
    pub(super) breaches: Vec<Machine>,
    pub(super) tied_chart_steps: usize,
}

impl Engine {
    pub fn new(analysis: Arc<Analysis>, budget: Budget) -> Self {
        let compiled =
            analysis.constraints.iter().map(|constraint| Compiled::new(constraint, Automaton::clone)).collect();
        let (generator, layers, tally) = Default::default();
        // Only a segment analysis has variables that a filter could forget.
        let tied_steps = analysis.layout().and_then(Layout::inventory).map(|_| TIED_STEPS);
        let searcher = Searcher::new(tied_steps);
        Self {
            work: Work { sets: analysis.sets.clone(), budget },
            threads: 1,
            analysis,
            compiled,
            generator,
            layers,
            searcher,
            tally,
            memory: Memory::default(),
            breaches: Vec::new(),
            tied_chart_steps: TIED_CHART_STEPS,
        }
    }

    /// Moves on to an edited analysis. Returns whether the candidate sets made so far are still good, as they are if
    /// only constraints and inputs changed.
    pub fn update(&mut self, analysis: Arc<Analysis>) -> bool {
        if analysis.candidates != self.analysis.candidates || analysis.theory != self.analysis.theory || self.is_stale()
        {
            self.restart(analysis);
            return false;
        }
        let mut import = |piece: &Automaton| piece.imported(&analysis.sets, &mut self.work.sets);
        self.compiled = analysis.constraints.iter().map(|constraint| Compiled::new(constraint, &mut import)).collect();
        (self.analysis, self.tally) = (analysis, Tally::default());
        self.memory.forget_analyses();
        self.breaches.clear();
        true
    }

    fn restart(&mut self, analysis: Arc<Analysis>) {
        *self = Self { threads: self.threads, ..Self::new(analysis, self.work.budget.clone()) };
    }

    fn is_stale(&self) -> bool {
        let moves =
            self.compiled.iter().map(Compiled::footprint).chain(self.layers.iter().map(|(_, layer)| layer.footprint()));
        self.work.sets.footprint() + self.searcher.footprint() + self.tally.footprint() + moves.sum::<usize>()
            > self.analysis.sets.footprint() + STALE_SETS
    }

    /// Keeps memory flat over a long word list. If it returns `true`, earlier candidate sets are void.
    pub fn tidy(&mut self) -> bool {
        let stale = self.is_stale();
        if stale {
            self.restart(Arc::clone(&self.analysis));
        }
        stale
    }

    /// Equal meanings make equal cycles, even after [`Engine::update`].
    pub fn meaning(&self, constraint: ConstraintId) -> &Arc<Meaning> {
        &self.compiled[constraint].meaning
    }

    /// The candidates of an input before cycle 1, if there are any. It starts a fresh budget.
    pub fn generate(&mut self, input: &Input) -> Result<Option<CandidateSet>, Failure> {
        self.work.budget.refill();
        let content = input.content.as_ref().map_err(|problem| Failure::BadInput(problem.clone()))?;
        let several = match content {
            Content::Word(_) => Some(("the analysis derives in passes", "choose one with --pass")),
            Content::Shape(_) => Some(("a shape stands for many inputs", "choose one of its forms")),
            _ => None,
        };
        if let Some((cause, help)) = several {
            return Err(Diagnostic::new(format!("this needs one evaluation, and {cause}")).help(help).into());
        }
        self.candidates_of(content).map_err(Stage::Gen.failure())
    }

    fn candidates_of(&mut self, content: &Content) -> Result<Option<CandidateSet>, Stop> {
        let grammar = self.grammar_of(content)?;
        let Some(members) = self.words_of(grammar, content)? else { return Ok(None) };
        let mut set = CandidateSet { members, built: Structure::None, ceiling: None };
        // Where any segment can be a nucleus, syllables are part of the form.
        if self.analysis.layout().is_some_and(|layout| layout.prosody.any_nucleus) {
            set = self.build(&set, Structure::Syllables)?;
        }
        // The first chart should be of Gen itself, and with no pairs it can be.
        if !set.members.has_pairs() {
            set.members = Members { grammar: self.grammar(&set)?, filter: None };
        }
        Ok(Some(set))
    }

    fn grammar_of(&mut self, content: &Content) -> Result<Option<Grammar>, Stop> {
        let analysis = Arc::clone(&self.analysis);
        let layout = match &analysis.candidates {
            Candidates::Generated(layout) => layout,
            Candidates::Grammar(given) => {
                let input = match content {
                    Content::Terminals(letters) => self.string(letters),
                    Content::Automaton(name) => given.automata[name].imported(&analysis.sets, &mut self.work.sets),
                    _ => {
                        return given
                            .grammar
                            .pruned()
                            .map(|pruned| pruned.weight.exact().map(|_| pruned.grammar))
                            .transpose();
                    }
                };
                let trace = earley::intersect(&given.grammar, &input, &mut self.work)?;
                // Shrinking would merge derivations that a sum must count apart.
                let unshrunk = trace.decisive().pruned.as_ref().filter(|_| analysis.theory == Theory::Maxent);
                return Ok(unshrunk
                    .map(|pruned| pruned.grammar.clone())
                    .or(trace.survivors.map(|survivors| survivors.grammar)));
            }
        };
        let generator = match &mut self.generator {
            Some(generator) => generator,
            None => {
                let layers = layout.layers(&mut self.work)?.into_iter();
                self.layers = layers.map(|(layer, automaton)| (layer, Machine::new(automaton))).collect();
                self.generator.insert(Generator::new(layout, &mut self.work.sets))
            }
        };
        let mut grammar = match content {
            Content::Form(form) => generator.for_form(layout, form, &mut self.work)?,
            Content::Score(score, side) => generator.for_score(layout, score, *side, &mut self.work)?,
            _ => None,
        };
        if let Some(grammar) = grammar.as_mut().filter(|_| analysis.theory == Theory::Maxent) {
            for rule in grammar.rules().ids() {
                let terminals =
                    grammar.rules()[rule].terminals.iter().map(|&set| layout.settled(set, &mut self.work.sets));
                grammar.narrow(rule, &terminals.collect::<Vec<_>>());
            }
        }
        self.work.sets.check()?;
        Ok(grammar)
    }

    /// Drops the strings that are no words: those with false events of tone or too many changes, or that could be given
    /// no prosody.
    fn words_of(&mut self, grammar: Option<Grammar>, content: &Content) -> Result<Option<Members>, Stop> {
        let Some(mut members) = grammar.map(Members::from) else { return Ok(None) };
        let mut association = match (self.analysis.layout(), content) {
            (Some(layout), Content::Form(form)) => layout.association(form, &mut self.work)?.map(Machine::new),
            _ => None,
        };
        let filters = self.layers.iter_mut().take_while(|(layer, _)| *layer == Structure::None);
        for filter in filters.map(|(_, filter)| filter).chain(&mut association) {
            if members.keep_lightest(filter, &mut self.searcher, &mut self.work)? != Weight::ZERO {
                return Ok(None);
            }
        }
        Ok(Some(members))
    }

    /// The set as one grammar, however large.
    pub fn grammar(&mut self, set: &CandidateSet) -> Result<Arc<Grammar>, Stop> {
        set.members.tied(&mut self.searcher, &mut self.work)
    }

    fn string(&mut self, letters: &[Letter]) -> Automaton {
        let Candidates::Grammar(given) = &self.analysis.candidates else { return Automaton::universal() };
        Automaton::string(
            &letters.iter().map(|&letter| given.alphabet.set(letter, &mut self.work.sets)).collect::<Vec<_>>(),
        )
    }

    /// The members of `set` that are lightest by `automaton`, if it accepts any.
    pub fn narrowed(&mut self, set: &CandidateSet, automaton: &Automaton) -> Result<Option<CandidateSet>, Stop> {
        let mut set = set.clone();
        let weight =
            set.members.keep_lightest(&mut Machine::new(automaton.clone()), &mut self.searcher, &mut self.work)?;
        Ok((weight != Weight::INFINITE).then_some(set))
    }

    /// Builds the layers of prosody up to `needs`. `None` only if the set was narrowed by prosody not yet built.
    fn try_build(&mut self, set: &CandidateSet, needs: Structure) -> Result<Option<CandidateSet>, Stop> {
        let mut built = set.clone();
        for (layer, machine) in self.layers.iter_mut().filter(|(layer, _)| set.built < *layer && *layer <= needs) {
            if built.members.keep_lightest(machine, &mut self.searcher, &mut self.work)? == Weight::INFINITE {
                return Ok(None);
            }
            built.built = *layer;
        }
        Ok(Some(built))
    }

    pub fn build(&mut self, set: &CandidateSet, needs: Structure) -> Result<CandidateSet, Stop> {
        Ok(self.try_build(set, needs)?.expect("every word that Gen allows can be given prosody"))
    }

    /// The set with all the prosody that the analysis asks for.
    pub fn completed(&mut self, set: &CandidateSet) -> Result<CandidateSet, Stop> {
        self.build(set, self.analysis.layout().map_or(Structure::None, |layout| layout.prosody.level))
    }

    /// All the work of a cycle through the chart.
    pub fn trace(&mut self, set: &CandidateSet, constraint: ConstraintId) -> Result<Charted, Failure> {
        match self.analysis.constraints[constraint].weight {
            Some(_) => Ok(self.chart_weighted(set, constraint)?.1),
            None => self.chart_ranked(set, constraint).map_err(Stage::Cycle(constraint).failure()),
        }
    }

    fn chart_ranked(&mut self, set: &CandidateSet, constraint: ConstraintId) -> Result<Charted, Stop> {
        let fast = self.searcher.tied_steps;
        self.searcher.tied_steps = fast.map(|_| self.tied_chart_steps);
        let charted = self.build(set, self.analysis.constraints[constraint].needs).and_then(|before| {
            let Self { analysis, compiled, searcher, work, .. } = self;
            let machine = compiled[constraint].machine(&before.members, analysis.layout(), searcher, work)?;
            before.members.chart(machine, searcher, work)
        });
        self.searcher.tied_steps = fast;
        charted
    }

    /// Keeps the lightest members of `set`, and returns their weight. If the constraint would eliminate them all, the
    /// weight is infinite and all stay, so that every candidate has a profile.
    pub fn cycle(&mut self, set: &mut CandidateSet, constraint: ConstraintId, method: Method) -> Result<Weight, Stop> {
        let needs = self.analysis.constraints[constraint].needs;
        if method == Method::Chart {
            let charted = self.chart_ranked(set, constraint)?;
            if charted.trace.survivors.is_some() {
                set.built = set.built.max(needs);
            }
            return set.members.keep_charted(charted, &mut self.searcher, &mut self.work);
        }
        if set.built < needs {
            *set = self.build(set, needs)?;
        }
        self.compiled[constraint].keep_lightest(
            &mut set.members,
            self.analysis.layout(),
            &mut self.searcher,
            &mut self.work,
        )
    }

    /// Whether some member of `set` has fewer violations than `ceiling`.
    pub fn has_lighter(&mut self, set: &CandidateSet, constraint: ConstraintId, ceiling: Weight) -> Result<bool, Stop> {
        let set = self.build(set, self.analysis.constraints[constraint].needs)?;
        let Self { analysis, compiled, searcher, work, .. } = self;
        compiled[constraint].has_lighter(&set.members, ceiling, analysis.layout(), searcher, work)
    }

    /// The members of `set` that weigh more than `least`, which are those that the constraint's cycle removes.
    pub fn eliminated(
        &mut self,
        set: &CandidateSet,
        constraint: ConstraintId,
        least: Weight,
    ) -> Result<Option<CandidateSet>, Stop> {
        let set = self.build(set, self.analysis.constraints[constraint].needs)?;
        if least == Weight::INFINITE {
            return Ok(Some(set));
        }
        let Self { analysis, compiled, searcher, work, .. } = self;
        let machine = compiled[constraint].machine(&set.members, analysis.layout(), searcher, work)?;
        let heavier = machine.automaton.exceeding(least, work)?.minimised(work)?;
        self.narrowed(&set, &heavier)
    }

    /// Accepts the members of `set` that have the target's form.
    pub(super) fn form_automaton(
        &mut self,
        set: &CandidateSet,
        input: &Input,
        target: &Target,
    ) -> Result<Automaton, Stop> {
        let has_segments = self.analysis.layout().and_then(Layout::inventory).is_some();
        let within = if has_segments { SetId::ALL } else { set.members.grammar.columns(&mut self.work.sets) };
        self.form_within(within, input, target)
    }

    fn form_within(&mut self, within: SetId, input: &Input, target: &Target) -> Result<Automaton, Stop> {
        match (&target.form, self.analysis.layout()) {
            (TargetForm::Surface(expected), Some(layout)) => {
                let hyphens = input.content.as_ref().map(Content::hyphens).unwrap_or_default();
                expected.automaton(layout, hyphens, within, &mut self.work)
            }
            (TargetForm::Terminals(letters), _) => Ok(self.string(letters)),
            (TargetForm::Surface(_), None) => Ok(Automaton::empty()),
        }
    }

    pub(super) fn has_form(&mut self, candidate: &Candidate, input: &Input, target: &Target) -> Result<bool, Stop> {
        let sets = &mut self.work.sets;
        let within = candidate.columns.iter().fold(SetId::EMPTY, |within, column| {
            let own = sets.singleton(column);
            sets.unite(within, own)
        });
        Ok(self.form_within(within, input, target)?.weigh(&self.work.sets, &candidate.columns) == Weight::ZERO)
    }

    /// The members of `set` that have the target's form or, if not `wanted`, those that do not.
    pub fn with_form(
        &mut self,
        set: &CandidateSet,
        input: &Input,
        target: &Target,
        wanted: bool,
    ) -> Result<Option<CandidateSet>, Stop> {
        let mut automaton = self.form_automaton(set, input, target)?;
        if !wanted {
            automaton = automaton.exceeding(Weight::ZERO, &mut self.work)?;
        }
        let needs = match (&target.form, self.analysis.layout()) {
            (TargetForm::Surface(expected), Some(layout)) => expected.needs(layout),
            _ => Structure::None,
        };
        // Narrowing first keeps the set small, but then the prosody that it tested cannot wait.
        self.narrowed(set, &automaton)?.map_or(Ok(None), |set| self.try_build(&set, needs))
    }
}
