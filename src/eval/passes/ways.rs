//! Every derivation that some ranking gives, as OT-Help finds them (Staubs et al. 2010).
//!
//! At a pass whose ranking is open, a derivation branches on that input's contenders, and each branch takes on the
//! conditions under which its contender wins. Branches whose conditions conflict are dropped. So the ways of an input
//! divide the rankings among them, as contenders do with one evaluation, and typology and ranking go on from there.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Course, End, Sequel, Settled, Waiting};
use crate::analysis::{ConstraintId, Diagnostic, Input, Passes, Stem};
use crate::automaton::Weight;
use crate::eval::contenders::HOLD_FIXED;
use crate::eval::erc::{Erc, are_consistent, demote, strongest};
use crate::eval::rank::without_implied;
use crate::eval::{Contender, Domination, Engine, Failure, Profile, Progress, Ranked, Stage, Wanted};
use crate::phonology::Form;

const MOST_WAYS: usize = 20_000;

pub(in crate::eval) struct Way {
    /// What a ranking needs in order to take it.
    pub ercs: Vec<Erc>,
    pub end: Contender,
    meets_expect: bool,
}

#[derive(Clone, Default)]
struct Branch {
    ercs: Vec<Erc>,
    /// Tied winners all go on, under the one ranking. Each has the number of its pass.
    stems: VecDeque<(usize, Stem)>,
    ends: Vec<End>,
}

/// What each contender of a pass needs, and comes to.
type Options = Rc<[(Vec<Erc>, Arc<Settled>)]>;

impl Engine {
    /// Refuses a question about all rankings that has no answer here. `stratum` is the one to rerank.
    pub(in crate::eval) fn check_open(&self, question: &str, stratum: Option<usize>) -> Result<(), Failure> {
        let (problem, help) = match &self.analysis.passes {
            Passes::One => return Ok(()),
            Passes::Serial if self.analysis.is_weighted() => {
                ("cannot go with both weights and passes", "remove the weights from the file".to_owned())
            }
            _ if self.analysis.is_weighted() => {
                ("cannot go with both weights and passes", "pass --theory ranked to ignore the weights".to_owned())
            }
            Passes::Strata(strata) if stratum.is_none() => {
                let names: Vec<&str> = strata.iter().map(|stratum| stratum.name.text()).collect();
                ("reranks one stratum, with the others held", format!("name it with --pass: {}", names.join(", ")))
            }
            Passes::Serial if stratum.is_some() => ("reranks all serial steps together", "leave out --pass".to_owned()),
            _ => return Ok(()),
        };
        Err(Diagnostic::new(format!("`{question}` {problem}")).help(help).into())
    }

    /// With no `stratum`, the ranking of every pass is open. `fixed` stays on top.
    pub(in crate::eval) fn ways(
        &mut self,
        input: &Input,
        stratum: Option<usize>,
        fixed: &[ConstraintId],
        wanted: Wanted,
        progress: Progress,
    ) -> Result<Vec<Way>, Failure> {
        let (ranking, count) = (self.analysis.ranking(), self.analysis.constraints.len());
        let Some(course) = Course::of(input, &ranking) else { return self.generate(input).map(|_| Vec::new()) };
        let (mut ways, mut known) = (Vec::new(), FxHashMap::<Form, Options>::default());
        let mut pending = vec![Branch { stems: [(0, Stem::default())].into(), ..Branch::default() }];
        while let Some(mut branch) = pending.pop() {
            self.work.budget.spend(50).map_err(Stage::Listing.failure())?;
            let Some((number, stem)) = branch.stems.pop_front() else {
                progress("derivations", 0, ways.len());
                ways.push(self.way(course, branch, wanted)?);
                if ways.len() > MOST_WAYS {
                    return Err(
                        course.stopped(&format!("has more than the limit of {MOST_WAYS} derivations"), HOLD_FIXED)
                    );
                }
                continue;
            };
            let waiting = self.waiting(course, &stem, number)?;
            let options: Options = match known.get(&waiting.joined.form) {
                _ if stratum.is_some_and(|open| open != number) => {
                    [(Vec::new(), self.settle(course, &waiting)?)].into()
                }
                Some(options) => Rc::clone(options),
                None => {
                    let options = self.options(course, &waiting, fixed)?;
                    known.insert(waiting.joined.form.clone(), Rc::clone(&options));
                    options
                }
            };
            for (needs, settled) in options.iter().rev() {
                if are_consistent(count, branch.ercs.iter().chain(needs)) {
                    let ercs = strongest(branch.ercs.iter().chain(needs).cloned());
                    pending.push(Branch { ercs, ..branch.clone() }.after(course, &waiting, settled));
                }
            }
        }
        Ok(ways)
    }

    fn options(&mut self, course: Course, waiting: &Waiting, fixed: &[ConstraintId]) -> Result<Options, Failure> {
        let emptied = |stage| Arc::new(Settled { violations: None, sequel: Sequel::Emptied(stage) });
        let Some(generated) = self.generate(&waiting.pass.input)? else {
            return Ok([(Vec::new(), emptied(Stage::Gen))].into());
        };
        let top = self.optimise(&generated, fixed)?;
        let optima = self.optima(&top.set, &self.analysis.lifted(fixed)[fixed.len()..], &mut |_, _, _| {})?;
        let mut options = Vec::new();
        for optimum in &optima {
            let count = |id: &ConstraintId| if fixed.contains(id) { top.profile[*id] } else { optimum.profile[*id] };
            let violations: Vec<Weight> = waiting.pass.ranking.iter().map(count).collect();
            let settled = match violations.contains(&Weight::INFINITE) {
                true => emptied(Stage::Listing),
                false => Arc::new(Settled {
                    violations: Some(violations),
                    sequel: self.sequel(course, waiting, &optimum.set)?,
                }),
            };
            options
                .push((strongest(optima.iter().map(|loser| Erc::between(&optimum.profile, &loser.profile))), settled));
        }
        Ok(options.into())
    }

    fn way(&mut self, course: Course, branch: Branch, wanted: Wanted) -> Result<Way, Failure> {
        let (outcome, _) = self.merged(course, &branch.ends, wanted)?;
        let none = Profile::filled(Weight::INFINITE, self.analysis.constraints.len());
        let end = Contender { profile: outcome.profiles.into_iter().next().unwrap_or(none), winners: outcome.winners };
        Ok(Way { ercs: branch.ercs, end, meets_expect: outcome.meets_expect == Some(true) })
    }

    /// `inputs` all have an `expect`.
    pub(in crate::eval) fn rank_in_passes(
        &mut self,
        inputs: &[Input],
        stratum: Option<usize>,
        progress: Progress,
    ) -> Result<Ranked, Failure> {
        let mut good: Vec<Vec<Vec<Erc>>> = Vec::new();
        let find = |engine: &mut Self, input: &Input, progress: Progress| {
            let ways = engine.ways(input, stratum, &[], Wanted { winners: 1, by_parse: false }, progress)?;
            Ok::<_, Failure>(ways.into_iter().filter(|way| way.meets_expect).map(|way| way.ercs).collect())
        };
        self.ask_each(inputs, progress, find, |_, own| own.map(|own| good.push(own)))?;
        let (count, mut all) = (self.analysis.constraints.len(), good.iter().map(|own| &own[..]).collect::<Vec<_>>());
        all.sort_by_key(|ways| ways.len());
        let Some(ercs) = self.one_way_each(&all, Vec::new())? else {
            let conflict = (1..=good.len()).find_map(|size| self.conflict(&good, Vec::new(), size).transpose());
            let conflict = conflict.transpose()?.unwrap_or_default();
            return Ok(Ranked::Conflict(conflict.into_iter().map(|index| inputs[index].clone()).collect()));
        };
        let (strata, mut held) = (demote(count, &ercs, None).unwrap_or_default(), BTreeSet::new());
        for (level, stratum) in strata.iter().enumerate() {
            for (&above, &below) in
                stratum.iter().flat_map(|above| strata[level + 1..].iter().flatten().map(move |below| (above, below)))
            {
                if self.one_way_each(&all, vec![Erc::dominates(count, below, above)])?.is_none() {
                    held.insert(Domination { above, below });
                }
            }
        }
        Ok(Ranked::Consistent {
            strata,
            necessary: without_implied(held.iter().copied(), &held),
            undecided: Vec::new(),
        })
    }

    /// The conditions of one way from each list, if some choice is consistent with `ercs`.
    fn one_way_each(&mut self, lists: &[&[Vec<Erc>]], ercs: Vec<Erc>) -> Result<Option<Vec<Erc>>, Failure> {
        let Some((ways, rest)) = lists.split_first() else { return Ok(Some(ercs)) };
        for needs in *ways {
            self.work.budget.spend(1 + ercs.len()).map_err(Stage::Listing.failure())?;
            if are_consistent(self.analysis.constraints.len(), ercs.iter().chain(needs))
                && let Some(found) = self.one_way_each(rest, strongest(ercs.iter().chain(needs).cloned()))?
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Extends `chosen` to `size` inputs that no ranking serves together.
    fn conflict(
        &mut self,
        good: &[Vec<Vec<Erc>>],
        chosen: Vec<usize>,
        size: usize,
    ) -> Result<Option<Vec<usize>>, Failure> {
        if chosen.len() == size {
            let lists: Vec<_> = chosen.iter().map(|&index| &good[index][..]).collect();
            return Ok(self.one_way_each(&lists, Vec::new())?.is_none().then_some(chosen));
        }
        let next = chosen.last().map_or(0, |last| last + 1)..good.len();
        next.into_iter()
            .find_map(|index| self.conflict(good, [&chosen[..], &[index]].concat(), size).transpose())
            .transpose()
    }
}

impl Branch {
    fn after(mut self, course: Course, waiting: &Waiting, settled: &Arc<Settled>) -> Self {
        let Sequel::Legacies(legacies) = &settled.sequel else {
            self.ends.push(End { pass: course.last(waiting.pass.clone()), settled: Arc::clone(settled), from: None });
            return self;
        };
        for next in legacies.iter().map(|(legacy, _)| (waiting.pass.number + 1, waiting.joined.stem(legacy))) {
            if !self.stems.contains(&next) {
                self.stems.push_back(next);
            }
        }
        self
    }
}
