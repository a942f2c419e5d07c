//! A winner fed back as an input: Stratal OT and Harmonic Serialism.
//!
//! Every pass is an ordinary evaluation, by the same engine and the same compiled constraints. Winners that would give
//! the next pass different inputs each go on, so a derivation is walked breadth first, and ways that meet are merged.
//! Strata end with the last. Serial steps end where the unchanged form is among the winners. The cost is one
//! evaluation for each distinct input of each pass, and a pass whose input and ranking have been seen is not run again.

mod blame;
mod memory;
#[cfg(test)]
mod tests;
mod ways;

use std::sync::Arc;

pub use blame::Blame;
use indexmap::IndexMap;
pub(super) use memory::Memory;

use super::{Candidate, CandidateSet, Engine, Failure, Outcome, Plan, Profile, Stage, Wanted};
use crate::analysis::{ConstraintId, Content, Diagnostic, Input, Joined, Passes, Ranking, Stem, Word};
use crate::automaton::Weight;
use crate::phonology::{Bequest, Layout, Legacy};

const MOST_STEPS: usize = 1_000;
/// Tied winners that go on from one pass.
const MOST_TIED: usize = 5_000;
/// Evaluations in one derivation.
const MOST_EVALUATIONS: usize = 50_000;

/// An input that goes through passes, and the ranking that its strata lift their own above.
#[derive(Clone, Copy)]
pub(super) struct Course<'a> {
    input: &'a Input,
    word: &'a Word,
    ranking: &'a [ConstraintId],
}

impl<'a> Course<'a> {
    pub fn of(input: &'a Input, ranking: &'a [ConstraintId]) -> Option<Self> {
        if let Ok(Content::Word(word)) = &input.content { Some(Self { input, word, ranking }) } else { None }
    }

    fn stopped(self, problem: &str, help: &str) -> Failure {
        let problem = Diagnostic::new(format!("`{}` {problem}", self.input.label())).help(help);
        Diagnostic { location: self.input.location.clone(), ..problem }.into()
    }
}

/// One evaluation.
#[derive(Clone, Debug)]
pub struct Pass {
    /// From 0.
    pub number: usize,
    pub ranking: Ranking,
    /// The last pass's has the `expect` and the rivals.
    pub input: Input,
}

#[derive(Clone, Debug)]
pub struct Passed {
    pub pass: Pass,
    /// The one that went on, unless no candidate was left.
    pub winner: Option<(Candidate, Profile)>,
}

/// A pass that has yet to run.
#[derive(Clone)]
struct Waiting {
    pass: Pass,
    joined: Joined,
}

/// What a pass came to.
#[derive(Clone)]
struct Settled {
    /// In the order of its ranking. Weighted winners each have their own.
    violations: Option<Vec<Weight>>,
    sequel: Sequel,
}

#[derive(Clone)]
enum Sequel {
    Emptied(Stage),
    Final(CandidateSet),
    /// What the winners hand on, each with one that does.
    Legacies(Vec<(Legacy, Candidate)>),
}

/// A pass that nothing follows.
#[derive(Clone)]
struct End {
    pass: Pass,
    settled: Arc<Settled>,
    /// The place in [`Walk::before`] of the pass before it.
    from: Option<usize>,
}

#[derive(Default)]
struct Walk {
    before: Vec<Handover>,
    ends: Vec<End>,
}

/// One winner of a pass going on to the next.
struct Handover {
    pass: Pass,
    settled: Arc<Settled>,
    /// Which of the legacies it has.
    legacy: usize,
    from: Option<usize>,
}

/// The winners of a pass.
struct Won {
    set: CandidateSet,
    violations: Option<Vec<Weight>>,
}

impl Engine {
    fn segmental(&self) -> Result<&Layout, Failure> {
        self.analysis.layout().ok_or_else(|| Diagnostic::new("only segments go through passes").into())
    }

    fn waiting(&self, course: Course, stem: &Stem, number: usize) -> Result<Waiting, Failure> {
        if number >= MOST_STEPS {
            let help = "rank faithfulness above whatever keeps changing; --pass N shows a step";
            return Err(course.stopped(&format!("has not converged after {MOST_STEPS} steps"), help));
        }
        let inventory = self.segmental()?.inventory().ok_or_else(|| Diagnostic::new("there are no segments"))?;
        let joined = course.word.input(stem, number, inventory)?;
        let input = Input {
            text: joined.text.clone(),
            pass: Some(self.analysis.passes.name(number)),
            content: Ok(Content::Form(joined.form.clone())),
            location: course.input.location.clone(),
            ..Input::everything()
        };
        let pass = Pass { number, ranking: self.analysis.passes.ranking(number, course.ranking), input };
        Ok(Waiting { pass, joined })
    }

    /// Works with the weights of one pass, where what a stratum lifts has none.
    pub fn within<T>(&mut self, pass: &Pass, work: impl FnOnce(&mut Self) -> T) -> T {
        let lifted = self.analysis.passes.lifted(pass.number);
        if lifted.iter().all(|&id| self.analysis.constraints[id].weight.is_none()) {
            return work(self);
        }
        let strict = self.memory.strict(&self.analysis, pass.number);
        let whole = std::mem::replace(&mut self.analysis, strict);
        let result = work(self);
        self.analysis = whole;
        result
    }

    /// The passes on the way to an input's first winner. An analysis with one evaluation has one.
    pub fn passes(&mut self, input: &Input, ranking: &[ConstraintId]) -> Result<Vec<Pass>, Failure> {
        let Some(course) = Course::of(input, ranking) else {
            return Ok(vec![Pass { number: 0, ranking: ranking.to_vec(), input: input.clone() }]);
        };
        let outcome = self.outcome_in_passes(course, Wanted { winners: 1, by_parse: false })?;
        Ok(outcome.passes.into_iter().map(|passed| passed.pass).collect())
    }

    /// One pass on that way, or the last if there are fewer. It is found even if a later one fails.
    pub fn pass(&mut self, input: &Input, ranking: &[ConstraintId], number: usize) -> Result<Pass, Failure> {
        let failure = match self.passes(input, ranking) {
            Ok(mut passes) => return Ok(passes.swap_remove(number.min(passes.len() - 1))),
            Err(failure) => failure,
        };
        if failure.is_cancelled() {
            return Err(failure);
        }
        self.first_passes(input, ranking, number.saturating_add(1)).pop().ok_or(failure)
    }

    /// Up to `most` passes of a derivation that has no end, as far as each has a winner to hand on.
    pub fn first_passes(&mut self, input: &Input, ranking: &[ConstraintId], most: usize) -> Vec<Pass> {
        let Some(course) = Course::of(input, ranking) else { return Vec::new() };
        let first = self.waiting(course, &Stem::default(), 0).ok();
        let next = |waiting: &Waiting| {
            let settled = self.settle(course, waiting).ok()?;
            let Sequel::Legacies(legacies) = &settled.sequel else { return None };
            self.waiting(course, &waiting.joined.stem(&legacies[0].0), waiting.pass.number + 1).ok()
        };
        std::iter::successors(first, next).take(most).map(|waiting| waiting.pass).collect()
    }

    fn settle(&mut self, course: Course, waiting: &Waiting) -> Result<Arc<Settled>, Failure> {
        let (pass, form) = (&waiting.pass, &waiting.joined.form);
        if let Some(known) = self.recall(pass, form) {
            return Ok(known);
        }
        let settled = Arc::new(match self.within(pass, |engine| engine.winning(pass))? {
            Ok(Won { set, violations }) => Settled { violations, sequel: self.sequel(course, waiting, &set)? },
            Err(stage) => return Ok(Arc::new(Settled { violations: None, sequel: Sequel::Emptied(stage) })),
        });
        self.remember(pass, form, &settled);
        Ok(settled)
    }

    /// The winners of a pass and their violations, or where the last candidate was lost.
    fn winning(&mut self, pass: &Pass) -> Result<Result<Won, Stage>, Failure> {
        let Some(set) = self.generate(&pass.input)? else { return Ok(Err(Stage::Gen)) };
        let plan = Plan::new(&self.analysis, &pass.ranking);
        let top = self.optimise(&set, &plan.ranked)?;
        if let Some(&fatal) = plan.ranked.iter().find(|&&id| top.profile[id] == Weight::INFINITE) {
            return Ok(Err(Stage::Cycle(fatal)));
        }
        if plan.weights.factors.is_empty() {
            return Ok(Ok(Won {
                violations: Some(plan.ranked.iter().map(|&id| top.profile[id]).collect()),
                set: top.set,
            }));
        }
        Ok(self.harmonic(&top.set, &plan.weights)?.map(|(_, set)| Won { set, violations: None }).ok_or(Stage::Listing))
    }

    fn sequel(&mut self, course: Course, waiting: &Waiting, winners: &CandidateSet) -> Result<Sequel, Failure> {
        let (analysis, failure) = (Arc::clone(&self.analysis), Stage::Listing.failure());
        let (Some(layout), Waiting { pass, joined }) = (analysis.layout(), waiting) else {
            return Ok(Sequel::Final(winners.clone()));
        };
        if pass.number + 1 == analysis.passes.strata().len() {
            return Ok(Sequel::Final(winners.clone()));
        }
        // Until its morphemes have their places and shapes, no candidate is the input unchanged.
        if matches!(analysis.passes, Passes::Serial) && !joined.form.has_choices() {
            let unchanged = layout.changes_at_most(0, &mut self.work).map_err(&failure)?;
            if let Some(set) = self.narrowed(winners, &unchanged).map_err(&failure)? {
                return Ok(Sequel::Final(set));
            }
        }
        let (set, bequest) = (self.completed(winners).map_err(&failure)?, Bequest::new(layout));
        let grammar = self.grammar(&set).map_err(&failure)?;
        let too_many = |count: &str| {
            let problem =
                format!("has {count} winners at {}, and they cannot all go on", analysis.passes.name(pass.number));
            course.stopped(&problem, "add constraints that narrow them, such as `Dep-IO` and `Ident-IO`")
        };
        if grammar.is_infinite(|terminal| bequest.is_audible(&mut self.work.sets, terminal)) {
            return Err(too_many("infinitely many"));
        }
        let mut asked = 2;
        let listing = loop {
            let listing = grammar.list(&bequest, asked, &mut self.work).map_err(&failure)?;
            match listing.strings().count() {
                count if count > MOST_TIED => return Err(too_many(&format!("more than {MOST_TIED}"))),
                count if count < asked => break listing,
                _ => asked = (8 * asked).min(MOST_TIED + 1),
            }
        };
        let mut legacies = IndexMap::new();
        for index in 0..listing.strings().count() {
            let winner = self.candidate_of(&listing.terminals(index), set.built);
            legacies.entry(bequest.legacy(&joined.form, &winner.columns)).or_insert(winner);
        }
        Ok(Sequel::Legacies(legacies.into_iter().collect()))
    }

    /// Every way on from a stem that pass `first` is to take.
    fn walk(&mut self, course: Course, stem: Stem, first: usize) -> Result<Walk, Failure> {
        let (mut walk, mut stems) = (Walk::default(), IndexMap::from([(stem, None)]));
        for number in first.. {
            for (stem, from) in std::mem::take(&mut stems) {
                let waiting = self.waiting(course, &stem, number)?;
                let settled = self.settle(course, &waiting)?;
                let Sequel::Legacies(legacies) = &settled.sequel else {
                    walk.ends.push(End { pass: course.last(waiting.pass), settled, from });
                    continue;
                };
                for (index, (legacy, _)) in legacies.iter().enumerate() {
                    stems.entry(waiting.joined.stem(legacy)).or_insert_with(|| {
                        walk.before.push(Handover {
                            pass: waiting.pass.clone(),
                            settled: Arc::clone(&settled),
                            legacy: index,
                            from,
                        });
                        Some(walk.before.len() - 1)
                    });
                }
                if walk.before.len() > MOST_EVALUATIONS {
                    let problem = format!("needs more than the limit of {MOST_EVALUATIONS} evaluations");
                    return Err(course.stopped(&problem, "add constraints that break the ties between its winners"));
                }
            }
            if stems.is_empty() {
                break;
            }
        }
        Ok(walk)
    }

    pub(super) fn outcome_in_passes(&mut self, course: Course, wanted: Wanted) -> Result<Outcome, Failure> {
        let walk = self.walk(course, Stem::default(), 0)?;
        let (outcome, end) = self.merged(course, &walk.ends, wanted)?;
        let winner = outcome.winners.first.first().cloned().zip(outcome.profiles.first().cloned());
        Ok(Outcome { passes: self.way_to(&walk, &walk.ends[end], winner)?, ..outcome })
    }

    fn way_to(&mut self, walk: &Walk, end: &End, winner: Option<(Candidate, Profile)>) -> Result<Vec<Passed>, Failure> {
        let (mut way, mut from) = (vec![Passed { pass: end.pass.clone(), winner }], end.from);
        while let Some(Handover { pass, settled, legacy, from: earlier }) = from.map(|place| &walk.before[place]) {
            if let Sequel::Legacies(legacies) = &settled.sequel {
                let winner = legacies[*legacy].1.clone();
                let profile = self.profile_in(pass, settled, &winner)?;
                way.push(Passed { pass: pass.clone(), winner: Some((winner, profile)) });
            }
            from = *earlier;
        }
        way.reverse();
        Ok(way)
    }

    fn profile_in(&mut self, pass: &Pass, settled: &Settled, winner: &Candidate) -> Result<Profile, Failure> {
        let Some(violations) = &settled.violations else {
            return self.profile_of(&winner.columns).map_err(Stage::Listing.failure());
        };
        let mut profile = Profile::filled(Weight::ZERO, self.analysis.constraints.len());
        pass.ranking.iter().zip(violations).for_each(|(&id, &count)| profile[id] = count);
        Ok(profile)
    }

    /// The winners of all the ends together, and the end that the first comes from.
    fn merged(&mut self, course: Course, ends: &[End], wanted: Wanted) -> Result<(Outcome, usize), Failure> {
        let wanted = Wanted { winners: wanted.winners.max(1), ..wanted };
        let (mut all, mut listed) = (Outcome::default(), Vec::new());
        for (index, End { pass, settled, .. }) in ends.iter().enumerate() {
            let Sequel::Final(set) = &settled.sequel else { continue };
            self.work.budget.refill();
            let Outcome { winners, meets_expect, expect_ties, breach, .. } =
                self.won(&pass.input, set, wanted).map_err(Stage::Listing.failure())?;
            all.meets_expect = meets_expect.map(|met| met && all.meets_expect != Some(false));
            all.expect_ties |= expect_ties || meets_expect == Some(true);
            all.breach = all.breach.or(breach);
            all.winners.has_more |= winners.has_more;
            all.winners.infinite |= winners.infinite;
            all.winners.other_parses.extend(winners.other_parses);
            listed.extend(winners.first.into_iter().map(|winner| (winner, index)));
        }
        all.expect_ties &= all.meets_expect == Some(false);
        let layout = self.segmental()?;
        listed.sort_by_cached_key(|(winner, _)| {
            let segments = layout.surface(&winner.columns);
            (segments.len(), segments)
        });
        let mut seen = rustc_hash::FxHashSet::default();
        listed.retain(|(winner, _)| seen.insert(if wanted.by_parse { winner.text() } else { &winner.form }.to_owned()));
        all.winners.has_more |= listed.len() > wanted.winners;
        listed.truncate(wanted.winners);
        let Some(&(_, first)) = listed.first() else {
            let stage = if let Sequel::Emptied(stage) = ends[0].settled.sequel { stage } else { Stage::Listing };
            return Ok((Outcome::empty(course.input, stage), 0));
        };
        let profile =
            |(winner, end): &(Candidate, usize)| self.profile_in(&ends[*end].pass, &ends[*end].settled, winner);
        let profiles: Vec<Profile> = listed.iter().map(profile).collect::<Result<_, _>>()?;
        if self.analysis.is_weighted() {
            let pass = &ends[first].pass;
            let weights = self.within(pass, |engine| Plan::new(&engine.analysis, &pass.ranking).weights);
            all.penalty = Some(weights.penalty(weights.weigh(&profiles[0])));
        }
        all.winners.first = listed.into_iter().map(|(winner, _)| winner).collect();
        Ok((all.with_profiles(profiles, course.ranking), first))
    }
}

impl Course<'_> {
    /// Gives the last pass what the word's own input says about its output.
    fn last(self, pass: Pass) -> Pass {
        let Input { text, pass: name, content, .. } = pass.input;
        Pass { input: Input { text, pass: name, content, name: None, ..self.input.clone() }, ..pass }
    }
}
