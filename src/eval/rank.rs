//! Finding a ranking under which each expected form is the only winner.
//!
//! An expected form has many alignments and structures. Those that could win are its own contenders, here its
//! *readings*. The learner picks a reading for each input that fits the rivals it knows, ranks by recursive constraint
//! demotion, and has the engine try that ranking. Any candidate that beats a reading joins the rivals.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::erc::{Erc, Levels, Strata, demote};
use super::optimise::cheapest_first;
use super::readings::{Known, Sought};
use super::{CandidateSet, Engine, Failure, Profile, Progress, Stage};
use crate::analysis::{ConstraintId, Diagnostic, Input, Passes, Ranking, Target};
use crate::automaton::Weight;
use crate::budget::Stop;

const MOST_STEPS: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Domination {
    pub above: ConstraintId,
    pub below: ConstraintId,
}

#[derive(Clone, Debug)]
pub enum Ranked {
    Consistent {
        /// Any order within a stratum works.
        strata: Strata,
        /// The dominations that every working ranking has, without those that follow from the others.
        necessary: Vec<Domination>,
        /// Those that may be necessary too, but whose reversal could not be tried within the budget.
        undecided: Vec<Domination>,
    },
    /// A smallest set of inputs that no ranking serves together.
    Conflict(Vec<Input>),
}

/// An input with an expected form.
struct Datum<'a> {
    input: &'a Input,
    target: &'a Target,
    generated: Option<CandidateSet>,
    readings: Vec<Reading>,
}

struct Reading {
    profile: Profile,
    /// What it takes to beat the rivals known so far.
    ercs: Vec<Erc>,
}

/// For each datum under consideration, its index and that of a reading.
type Choice = Vec<(usize, usize)>;

/// What a ranking is wanted for.
#[derive(Clone, Copy, Default)]
struct Demand {
    /// It must work with any order in each stratum.
    stratified: bool,
    /// It must have this domination, with `below` as low as it will go.
    reversal: Option<Domination>,
}

struct Learner<'a> {
    engine: &'a mut Engine,
    data: Vec<Datum<'a>>,
    constraints: usize,
    steps: usize,
    /// Why some readings are missing. A ranking that is found still works, but a search that fails proves nothing.
    shortfall: Option<Failure>,
}

impl Engine {
    /// Inputs with no `expect` are ignored. With strata, only one `stratum` is reranked.
    pub fn rank(&mut self, inputs: &[Input], stratum: Option<usize>, progress: Progress) -> Result<Ranked, Failure> {
        self.check_open("rank", stratum)?;
        if self.analysis.is_weighted() {
            let problem =
                format!("`rank` finds a ranking, and this analysis's theory is `{}`", self.analysis.theory.name());
            return Err(Diagnostic::new(problem).help("`optier fit` learns weights; or pass --theory ranked").into());
        }
        self.ask(inputs.len(), |engine| engine.learn(inputs, stratum, progress))
    }

    fn learn(&mut self, inputs: &[Input], stratum: Option<usize>, progress: Progress) -> Result<Ranked, Failure> {
        let expected: Vec<_> = inputs.iter().filter(|input| input.content.is_err() || input.expect.is_some()).collect();
        if expected.is_empty() {
            return Err(Diagnostic::new("no input has an `expect`, so there is nothing to rank for")
                .help("write an input as `{form: RED+takki, expect: tak-takki}`; in a tableau file, mark each winner with 1")
                .into());
        }
        let expected: Vec<Input> = expected.into_iter().cloned().collect();
        if !matches!(self.analysis.passes, Passes::One) {
            return self.rank_in_passes(&expected, stratum, progress);
        }
        let mut known = Vec::new();
        let study =
            |engine: &mut Self, input: &Input, _: Progress| engine.study(input, input.expect.as_ref(), Sought::All);
        self.ask_each(&expected, progress, study, |_, own| own.map(|own| known.push(own)))?;
        let mut learner = Learner::new(self);
        for (input, known) in expected.iter().zip(known) {
            input.expect.iter().try_for_each(|target| learner.add(input, target, &known))?;
        }
        let all: Vec<usize> = (0..learner.data.len()).collect();
        match learner.solve(&all, Demand { stratified: true, reversal: None })? {
            Some((strata, choice)) => {
                let [necessary, undecided] = learner.necessary(&all, &strata, &choice, progress)?;
                Ok(Ranked::Consistent { strata, necessary, undecided })
            }
            None => Ok(Ranked::Conflict(
                learner
                    .smallest_conflict(progress)?
                    .into_iter()
                    .map(|index| learner.data[index].input.clone())
                    .collect(),
            )),
        }
    }

    /// A ranking under which the target is the only winner or, failing that, one of the winners. The flag says which.
    pub(super) fn ranking_for(&mut self, input: &Input, target: &Target) -> Result<Option<(Strata, bool)>, Failure> {
        match self.ranking_among(input, target, Sought::Likeliest)? {
            alone @ Some((_, true)) => Ok(alone),
            _ => self.ranking_among(input, target, Sought::All),
        }
    }

    fn ranking_among(
        &mut self,
        input: &Input,
        target: &Target,
        sought: Sought,
    ) -> Result<Option<(Strata, bool)>, Failure> {
        let known = self.study(input, Some(target), sought)?;
        let mut learner = Learner::new(self);
        learner.add(input, target, &known)?;
        let mut tied = None;
        let solved = learner.search(&[0], Demand { stratified: true, reversal: None }, &mut tied)?;
        Ok(solved.map(|(strata, _)| (strata, true)).or(tied.map(|strata| (strata, false))))
    }
}

impl<'a> Learner<'a> {
    fn new(engine: &'a mut Engine) -> Self {
        Self { constraints: engine.analysis.constraints.len(), engine, data: Vec::new(), steps: 0, shortfall: None }
    }

    fn add(&mut self, input: &'a Input, target: &'a Target, known: &Known) -> Result<(), Failure> {
        let possible = known.readings.iter().filter(|profile| !profile.contains(&Weight::INFINITE));
        let readings = possible.map(|profile| Reading { profile: profile.clone(), ercs: Vec::new() }).collect();
        let mut datum = Datum { input, target, generated: self.engine.generate(input)?, readings };
        known.readings.iter().chain(&known.silence).for_each(|rival| datum.learn(rival));
        self.shortfall = self.shortfall.take().or_else(|| known.shortfall.clone());
        self.data.push(datum);
        Ok(())
    }

    /// One order of the strata, with the cheap constraints of each first.
    fn flattened(&self, strata: &[Vec<ConstraintId>]) -> Ranking {
        let ordered = |stratum: &Vec<ConstraintId>| {
            let mut stratum = stratum.clone();
            cheapest_first(&self.engine.analysis, &mut stratum);
            stratum
        };
        strata.iter().flat_map(ordered).collect()
    }

    fn solve(&mut self, subset: &[usize], demand: Demand) -> Result<Option<(Strata, Choice)>, Failure> {
        self.search(subset, demand, &mut None)
    }

    /// `tied` is given any ranking under which a reading wins, but not alone.
    fn search(
        &mut self,
        subset: &[usize],
        demand: Demand,
        tied: &mut Option<Strata>,
    ) -> Result<Option<(Strata, Choice)>, Failure> {
        let extra = demand.reversal.map(|Domination { above, below }| Erc::dominates(self.constraints, above, below));
        loop {
            let Some(choice) = self.choose(subset, extra.as_ref())? else {
                return self.shortfall.clone().map_or(Ok(None), Err);
            };
            let ercs = choice.iter().flat_map(|&(datum, reading)| &self.data[datum].readings[reading].ercs);
            let strata = demote(self.constraints, ercs.chain(&extra), demand.reversal.map(|reversal| reversal.below))
                .unwrap_or_default();
            let mut works = true;
            for &(datum, reading) in &choice {
                let verdict = self.try_ranking(datum, reading, &strata, demand.stratified)?;
                if verdict == Trial::Tied {
                    // A form with the same violations ties with this reading under every ranking.
                    self.data[datum].readings.remove(reading);
                    *tied = Some(strata.clone());
                }
                works &= verdict == Trial::Wins;
            }
            if works {
                return Ok(Some((strata, choice)));
            }
        }
    }

    fn try_ranking(
        &mut self,
        datum: usize,
        reading: usize,
        strata: &Strata,
        stratified: bool,
    ) -> Result<Trial, Failure> {
        let Datum { input, target, generated: Some(set), .. } = &self.data[datum] else { return Ok(Trial::Loses) };
        let (input, target, mut set) = (*input, *target, set.clone());
        let profile = self.data[datum].readings[reading].profile.clone();
        let ranking = self.flattened(strata);
        // Each stratum works in any order if each of its constraints could go first.
        let mut orders = vec![(0, ranking.clone())];
        let mut start = 0;
        for stratum in strata.iter().filter(|_| stratified) {
            for &first in stratum.iter().filter(|&&id| profile[id] != Weight::ZERO && id != ranking[start]) {
                orders.push((
                    start,
                    [first].into_iter().chain(ranking[start..].iter().copied().filter(|&id| id != first)).collect(),
                ));
            }
            start += stratum.len();
        }
        let (mut done, mut winners) = (0, None);
        for (start, order) in orders {
            self.engine.work.budget.refill();
            set = self.engine.optimise(&set, &ranking[done..start])?.set;
            done = start;
            let mut optimum = self.engine.optimise(&set, &order)?;
            ranking[..start].iter().for_each(|&id| optimum.profile[id] = profile[id]);
            if optimum.profile != profile {
                self.data[datum].learn(&optimum.profile);
                return Ok(Trial::Loses);
            }
            winners = Some(optimum.set);
        }
        let alone = self.engine.is_only(&winners.unwrap_or(set), input, target).map_err(Stage::Listing.failure())?;
        Ok(if alone { Trial::Wins } else { Trial::Tied })
    }

    /// A reading for each datum, such that their conditions are consistent.
    fn choose(&mut self, subset: &[usize], extra: Option<&Erc>) -> Result<Option<Choice>, Failure> {
        let mut order = subset.to_vec();
        order.sort_by_key(|&datum| self.data[datum].readings.len());
        let mut promoted = BTreeSet::new();
        let (mut choice, mut next_reading) = (Choice::new(), 0);
        // How many conditions stood before each choice was added.
        let (mut ercs, mut marks) = (IndexSet::<&Erc>::from_iter(extra), Vec::new());
        let mut levels = Levels::of(&demote(self.constraints, extra, None).unwrap_or_default());
        while let Some(&datum) = order.get(choice.len()) {
            self.steps += 1;
            self.engine.work.budget.spend(0).map_err(Stage::Listing.failure())?;
            if self.steps > MOST_STEPS {
                let problem =
                    Diagnostic::new(format!("the search for a ranking passed its limit of {MOST_STEPS} steps"));
                return Err(problem.help("use fewer inputs, or mark syllables and feet in the expected forms, so that each has fewer readings").into());
            }
            if let Some(reading) = self.data[datum].readings.get(next_reading) {
                let mark = ercs.len();
                let is_met = reading.ercs.iter().all(|erc| levels.meet(erc));
                ercs.extend(&reading.ercs);
                // Most new conditions are met by the last ranking found, and then there is no need for another.
                let mut reranks = || {
                    demote(self.constraints, ercs.iter().copied(), None)
                        .map(|found| levels = Levels::of(&found))
                        .is_some()
                };
                if ercs.len() == mark || is_met || reranks() {
                    choice.push((datum, std::mem::take(&mut next_reading)));
                    marks.push(mark);
                } else {
                    ercs.truncate(mark);
                    next_reading += 1;
                }
            } else if !choice.is_empty() && promoted.insert(datum) {
                // Trying a troublesome input first saves undoing the many choices that had nothing to do with it.
                order[..=choice.len()].rotate_right(1);
                ercs.truncate(marks[0]);
                (choice, marks, next_reading) = Default::default();
            } else if let Some(((_, reading), mark)) = choice.pop().zip(marks.pop()) {
                ercs.truncate(mark);
                next_reading = reading + 1;
            } else {
                return Ok(None);
            }
        }
        Ok(Some(choice))
    }

    /// A domination is necessary if no working ranking reverses it. Returns those, and the undecided.
    fn necessary(
        &mut self,
        all: &[usize],
        strata: &Strata,
        choice: &Choice,
        progress: Progress,
    ) -> Result<[Vec<Domination>; 2], Failure> {
        let is_violated =
            |id| choice.iter().any(|&(datum, reading)| self.data[datum].readings[reading].profile[id] != Weight::ZERO);
        let mut held = BTreeSet::new();
        for (level, stratum) in strata.iter().enumerate() {
            // A constraint that no winner violates can go to the very top.
            for &below in strata[level + 1..].iter().flatten().filter(|&&id| is_violated(id)) {
                held.extend(stratum.iter().map(|&above| Domination { above, below }));
            }
        }
        let doubted: Vec<Domination> = held.iter().copied().collect();
        if self.shortfall.is_some() {
            return Ok([Vec::new(), doubted]);
        }
        let mut undecided: Vec<Domination> = Vec::new();
        for (done, domination) in doubted.iter().enumerate() {
            progress("dominations", done, doubted.len());
            let reversal = Some(Domination { above: domination.below, below: domination.above });
            if !held.contains(domination) {
                continue;
            }
            match self.solve(all, Demand { stratified: false, reversal }) {
                Ok(None) => {}
                Ok(Some((strata, _))) => {
                    let ranking = self.flattened(&strata);
                    let place = |id| ranking.iter().position(|&ranked| ranked == id);
                    held.retain(|held| place(held.above) < place(held.below));
                }
                Err(Failure::Stopped(Stop::OutOfBudget, _)) => undecided.push(*domination),
                Err(failure) => return Err(failure),
            }
        }
        undecided.retain(|domination| held.remove(domination));
        Ok([without_implied(held.iter().copied(), &held), without_implied(undecided.into_iter(), &held)])
    }

    /// A conflict includes an input that each ranking fails. So the smallest set that meets every such failure seen so
    /// far is either a smallest conflict, or has a ranking that shows a new failure.
    fn smallest_conflict(&mut self, progress: Progress) -> Result<Vec<usize>, Failure> {
        let mut failures: Vec<Vec<usize>> = Vec::new();
        let mut suspects = Vec::new();
        while let Some((strata, _)) = self.solve(&suspects, Demand::default())? {
            progress("conflicts", suspects.len(), self.data.len());
            let ranking = self.flattened(&strata);
            let mut failed = Vec::new();
            for (index, Datum { input, target, generated, .. }) in self.data.iter().enumerate() {
                self.engine.work.budget.refill();
                let optimum = generated.as_ref().map(|set| self.engine.optimise(set, &ranking)).transpose()?;
                let optimum = optimum.filter(|optimum| !optimum.profile.contains(&Weight::INFINITE));
                let alone = optimum.map(|optimum| self.engine.is_only(&optimum.set, input, target)).transpose();
                failed.extend((alone.map_err(Stage::Listing.failure())? != Some(true)).then_some(index));
            }
            failures.push(failed);
            suspects = (suspects.len()..=self.data.len())
                .find_map(|size| hitting_set(&failures, &mut Vec::new(), size))
                .unwrap_or_else(|| (0..self.data.len()).collect());
        }
        suspects.sort_unstable();
        Ok(suspects)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Trial {
    Wins,
    Tied,
    Loses,
}

impl Datum<'_> {
    fn learn(&mut self, rival: &Profile) {
        for reading in &mut self.readings {
            Erc::between(&reading.profile, rival).join(&mut reading.ercs);
        }
    }
}

/// Those of `edges` that do not follow from two that are `held`.
pub(super) fn without_implied(edges: impl Iterator<Item = Domination>, held: &BTreeSet<Domination>) -> Vec<Domination> {
    let is_implied = |edge: &Domination| {
        held.iter().any(|first| first.above == edge.above && held.contains(&Domination { above: first.below, ..*edge }))
    };
    edges.filter(|edge| !is_implied(edge)).collect()
}

/// Extends `chosen` to at most `size` members, so that it shares one with each of `sets`.
fn hitting_set(sets: &[Vec<usize>], chosen: &mut Vec<usize>, size: usize) -> Option<Vec<usize>> {
    let missed = sets.iter().filter(|set| !set.iter().any(|member| chosen.contains(member)));
    let Some(missed) = missed.min_by_key(|set| set.len()) else { return Some(chosen.clone()) };
    missed.iter().filter(|_| size > 0).find_map(|&member| {
        chosen.push(member);
        let found = hitting_set(sets, chosen, size - 1);
        chosen.pop();
        found
    })
}
