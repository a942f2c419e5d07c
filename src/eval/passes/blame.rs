//! The pass at which a form is lost.
//!
//! Among strata, it is the first at which some other contender would have led to the form, or else the last. In a
//! serial derivation, it is the first step whose input is as few changes from the form as any.

use super::{Course, Pass, Sequel, Waiting, Walk};
use crate::analysis::{ConstraintId, Content, Input, Passes, Stem, Target, TargetForm};
use crate::eval::{Engine, Failure, Plan, Role, Stage, Tableau, Wanted, Why};
use crate::phonology::{Expected, SegmentId};

#[derive(Clone, Debug)]
pub struct Blame {
    pub pass: Pass,
    /// The candidate of that pass that leads to the form, unless that is the form itself.
    pub via: Option<Target>,
    pub why: Why,
}

impl Engine {
    pub fn blame(&mut self, input: &Input, target: &Target, ranking: &[ConstraintId]) -> Result<Blame, Failure> {
        let (pass, via) = match Course::of(input, ranking) {
            Some(course) => self.ask(1, |engine| engine.fateful_pass(course, target))?,
            None => (self.pass(input, ranking, 0)?, None),
        };
        let why =
            self.within(&pass, |engine| engine.why(&pass.input, via.as_ref().unwrap_or(target), &pass.ranking))?;
        Ok(Blame { pass, via, why })
    }

    fn fateful_pass(&mut self, course: Course, target: &Target) -> Result<(Pass, Option<Target>), Failure> {
        let walk = self.walk(course, Stem::default(), 0)?;
        if let Some(pass) = self.reaching(&walk, target)? {
            return Ok((pass, None));
        }
        let (_, end) = self.merged(course, &walk.ends, Wanted { winners: 1, by_parse: false })?;
        let mut way: Vec<Pass> = self.way_to(&walk, &walk.ends[end], None)?.into_iter().map(|own| own.pass).collect();
        let found = match self.analysis.passes {
            Passes::Serial => self.nearest_step(&way, target)?,
            _ => match self.diverting_stratum(course, &walk, end, target) {
                // The last stratum is still where the form loses, whatever an earlier one might have done.
                Err(failure) if !failure.is_cancelled() => None,
                found => found?,
            },
        };
        let (number, via) = found.unwrap_or((way.len() - 1, None));
        Ok((way.swap_remove(number), via))
    }

    /// The last pass of a way that has the form among its winners.
    fn reaching(&mut self, walk: &Walk, target: &Target) -> Result<Option<Pass>, Failure> {
        for end in &walk.ends {
            if let Sequel::Final(set) = &end.settled.sequel
                && self.with_form(set, &end.pass.input, target, true).map_err(Stage::Listing.failure())?.is_some()
            {
                return Ok(Some(end.pass.clone()));
            }
        }
        Ok(None)
    }

    fn diverting_stratum(
        &mut self,
        course: Course,
        walk: &Walk,
        end: usize,
        target: &Target,
    ) -> Result<Option<(usize, Option<Target>)>, Failure> {
        let mut way: Vec<_> = std::iter::successors(walk.ends[end].from, |&place| walk.before[place].from)
            .map(|place| &walk.before[place])
            .collect();
        let mut waiting = self.waiting(course, &Stem::default(), 0)?;
        while let Some(handover) = way.pop() {
            let Waiting { pass, joined } = &waiting;
            let Some(generated) = self.generate(&pass.input)? else { break };
            for optimum in self.optima(&generated, &pass.ranking, &mut |_, _, _| {})? {
                let Ok(Sequel::Legacies(legacies)) = self.sequel(course, &waiting, &optimum.set) else { continue };
                for (legacy, candidate) in legacies {
                    let rest = self.walk(course, joined.stem(&legacy), pass.number + 1)?;
                    if self.reaching(&rest, target)?.is_some() {
                        return Ok(Some((pass.number, Some(self.analysis.target("", candidate.text())?))));
                    }
                }
            }
            let Sequel::Legacies(legacies) = &handover.settled.sequel else { break };
            waiting = self.waiting(course, &joined.stem(&legacies[handover.legacy].0), pass.number + 1)?;
        }
        Ok(None)
    }

    /// That step, and the best of its candidates that are one change nearer.
    fn nearest_step(&mut self, way: &[Pass], target: &Target) -> Result<Option<(usize, Option<Target>)>, Failure> {
        let analysis = std::sync::Arc::clone(&self.analysis);
        let (Some(layout), TargetForm::Surface(Expected::Segments { key, .. })) = (analysis.layout(), &target.form)
        else {
            return Ok(None);
        };
        let Some((inventory, goal)) = layout.inventory().and_then(|own| Some((own, own.split(key).ok()?))) else {
            return Ok(None);
        };
        let distance = |from: &Vec<SegmentId>| match layout.options.swap {
            true => strsim::generic_damerau_levenshtein(from, &goal),
            false => strsim::generic_levenshtein(from, &goal),
        };
        let inputs = way.iter().filter_map(|pass| match &pass.input.content {
            Ok(Content::Form(form)) => Some((pass, form.segments().map(|own| own.segment).collect::<Vec<_>>())),
            _ => None,
        });
        let Some((pass, segments)) = inputs.min_by_key(|(_, segments)| distance(segments)) else {
            return Ok(None);
        };
        let far = distance(&segments);
        let Some(generated) = self.generate(&pass.input)?.filter(|_| far > 1) else {
            return Ok(Some((pass.number, None)));
        };
        let (plan, mut tableau) =
            (Plan::new(&analysis, &pass.ranking), Tableau::new(&analysis, &pass.input, &pass.ranking));
        for nearer in one_change(&segments, &goal).into_iter().filter(|nearer| distance(nearer) < far) {
            let text: String = nearer.iter().map(|&segment| &*inventory.symbols()[segment]).collect();
            let row = self.best_with_form(&generated, &pass.input, &analysis.target("", &text)?, &plan, Role::Rival)?;
            row.into_iter().for_each(|row| tableau.add(row));
        }
        let via = tableau.rows.first().map(|best| analysis.target("", &best.candidate.form)).transpose()?;
        Ok(Some((pass.number, via)))
    }
}

/// The strings that are one change from `segments`, and have nothing new but what `goal` has.
fn one_change(segments: &[SegmentId], goal: &[SegmentId]) -> indexmap::IndexSet<Vec<SegmentId>> {
    let (mut all, goal) = (indexmap::IndexSet::new(), goal.iter().copied().collect::<indexmap::IndexSet<_>>());
    for place in 0..=segments.len() {
        let (before, after) = segments.split_at(place);
        for rest in [Some(after), after.get(1..)].into_iter().flatten() {
            all.insert([before, rest].concat());
            all.extend(goal.iter().map(|&new| [before, &[new], rest].concat()));
        }
        if let [first, second, rest @ ..] = after {
            all.insert([before, &[*second, *first], rest].concat());
        }
    }
    all
}
