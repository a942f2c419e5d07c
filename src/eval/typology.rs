//! Factorial typology: every choice of one contender per input that some ranking makes.

use smallvec::SmallVec;

use super::contenders::HOLD_FIXED;
use super::erc::{Condition, Erc, Strata, are_consistent, demote, simplified, strongest};
use super::weighted::separate;
use super::{Contender, Engine, Failure, Progress, Stage, Wanted};
use crate::analysis::{ConstraintId, Diagnostic, Input, Passes, Strength};

const MOST_LANGUAGES: usize = 20_000;

#[derive(Clone, Debug, Default)]
pub struct Language {
    /// For each input, an index into its contenders. `None` if Gen has no candidate for it.
    pub choices: Vec<Option<usize>>,
    /// Exactly what a ranking of the free constraints needs in order to give this language.
    pub conditions: Vec<Condition>,
    /// With passes, other derivations may end in the same forms. Each has conditions of its own, which also give it.
    pub other_conditions: Vec<Vec<Condition>>,
    /// One such ranking, under the fixed constraints.
    pub strata: Strata,
    /// Under Harmonic Grammar, weights that give it, in place of those two.
    pub weights: Vec<(ConstraintId, Strength)>,
}

#[derive(Clone, Debug)]
pub struct Typology {
    pub contenders: Vec<Vec<Contender>>,
    pub languages: Vec<Language>,
}

impl Typology {
    /// Joins the languages that differ only in the way to their forms.
    fn by_forms(self) -> Self {
        let mut joined = indexmap::IndexMap::<Vec<String>, Language>::new();
        for language in &self.languages {
            let forms = self.winners(language).flatten().map(|winner| winner.winners.told_apart(usize::MAX)).collect();
            joined
                .entry(forms)
                .and_modify(|first| first.other_conditions.push(language.conditions.clone()))
                .or_insert_with(|| language.clone());
        }
        Self { languages: joined.into_values().collect(), ..self }
    }

    /// A language's contender for each input.
    pub fn winners<'a>(&'a self, language: &'a Language) -> impl Iterator<Item = Option<&'a Contender>> {
        self.contenders
            .iter()
            .zip(&language.choices)
            .map(|(contenders, choice)| choice.map(|choice| &contenders[choice]))
    }
}

/// The rankings that meet some conditions. Each input that they disagree on divides them further.
#[derive(Default)]
struct Partial {
    ercs: Vec<Erc>,
    /// Their choices for the inputs so far, until they are divided.
    choices: Vec<Option<usize>>,
    parts: Vec<Partial>,
}

impl Partial {
    /// Takes in one more input, whose contenders have these `needs`. Only the `open` ones can win in the whole that this
    /// is a part of. `room` is for so many more languages.
    fn divide(&mut self, open: &[usize], needs: &[Vec<Erc>], count: usize, room: &mut usize) -> Result<(), Failure> {
        // The only contender that can win needs nothing that the conditions do not already entail.
        let fits = |&choice: &usize| open.len() == 1 || are_consistent(count, self.ercs.iter().chain(&needs[choice]));
        let open: SmallVec<[usize; 16]> = open.iter().copied().filter(fits).collect();
        if !self.parts.is_empty() {
            return self.parts.iter_mut().try_for_each(|part| part.divide(&open, needs, count, room));
        }
        if open.len() <= 1 {
            self.choices.push(open.first().copied());
            return Ok(());
        }
        // Another input can only divide languages, so past the limit there is no way back.
        *room = room.checked_sub(open.len() - 1).ok_or_else(too_many)?;
        let earlier = std::mem::take(&mut self.choices);
        self.parts.extend(open.into_iter().map(|choice| Self {
            ercs: strongest(self.ercs.iter().chain(&needs[choice]).cloned()),
            choices: [&earlier[..], &[Some(choice)]].concat(),
            parts: Vec::new(),
        }));
        Ok(())
    }

    fn undivided(self) -> Vec<Self> {
        if self.parts.is_empty() { vec![self] } else { self.parts.into_iter().flat_map(Self::undivided).collect() }
    }
}

impl Engine {
    /// It is the whole typology or an error, never a part. With strata, only one `stratum` is reranked.
    pub fn typology(
        &mut self,
        inputs: &[Input],
        stratum: Option<usize>,
        fixed: &[ConstraintId],
        wanted: Wanted,
        progress: Progress,
    ) -> Result<Typology, Failure> {
        let count = self.analysis.constraints.len();
        self.check_open("typology", stratum)?;
        let (mut contenders, mut needs) = (Vec::<Vec<Contender>>::new(), Vec::<Vec<Vec<Erc>>>::new());
        let has_passes = !matches!(self.analysis.passes, Passes::One);
        let find = |engine: &mut Self, input: &Input, progress: Progress| {
            if has_passes {
                let ways = engine.ways(input, stratum, fixed, wanted, progress)?;
                return Ok::<_, Failure>(ways.into_iter().map(|way| (way.end, way.ercs)).unzip());
            }
            let own = engine.contenders(input, fixed, wanted, progress)?;
            let needs =
                |winner: &Contender| strongest(own.iter().map(|loser| Erc::between(&winner.profile, &loser.profile)));
            let needs = own.iter().map(needs).collect();
            Ok((own, needs))
        };
        self.ask_each(inputs, progress, find, |_, own| {
            own.map(|(own, own_needs)| {
                contenders.push(own);
                needs.push(own_needs);
            })
        })?;
        if self.analysis.is_weighted() {
            let languages = self.weighted_languages(&contenders, &self.open_constraints(fixed)?.1, progress)?;
            return Ok(Typology { contenders, languages });
        }
        let (mut root, mut room) = (Partial::default(), MOST_LANGUAGES - 1);
        for (done, needs) in needs.iter().enumerate() {
            progress("inputs", done, inputs.len());
            self.work.budget.spend(0).map_err(Stage::Listing.failure())?;
            root.divide(&Vec::from_iter(0..needs.len()), needs, count, &mut room)?;
        }
        let partials = root.undivided();
        let mut languages = Vec::new();
        for Partial { choices, ercs, .. } in &partials {
            progress("languages", languages.len(), partials.len());
            self.work.budget.spend(0).map_err(Stage::Listing.failure())?;
            let mut strata = demote(count, ercs, None).unwrap_or_default();
            strata.iter_mut().for_each(|stratum| stratum.retain(|id| !fixed.contains(id)));
            strata.retain(|stratum| !stratum.is_empty());
            languages.push(Language {
                choices: choices.clone(),
                conditions: simplified(count, &ercs.iter().collect::<Vec<_>>()),
                strata,
                ..Language::default()
            });
        }
        let typology = Typology { contenders, languages };
        Ok(if has_passes { typology.by_forms() } else { typology })
    }

    /// Each choice of one contender per input that a linear program can make win.
    fn weighted_languages(
        &mut self,
        contenders: &[Vec<Contender>],
        free: &[ConstraintId],
        progress: Progress,
    ) -> Result<Vec<Language>, Failure> {
        let mut languages = vec![Language::default()];
        for (done, own) in contenders.iter().enumerate() {
            progress("inputs", done, contenders.len());
            for language in std::mem::take(&mut languages) {
                self.work.budget.spend(0).map_err(Stage::Listing.failure())?;
                for choice in (0..own.len().max(1)).map(|choice| own.get(choice).map(|_| choice)) {
                    let choices = [&language.choices[..], &[choice]].concat();
                    let chosen =
                        contenders.iter().zip(&choices).filter_map(|(own, choice)| Some((own, &own[(*choice)?])));
                    let pairs =
                        chosen.flat_map(|(own, winner)| own.iter().map(move |loser| [&winner.profile, &loser.profile]));
                    if let Some(strengths) =
                        separate(&self.analysis, free, pairs.filter(|[winner, loser]| winner != loser))
                    {
                        languages.push(Language {
                            choices,
                            weights: free.iter().copied().zip(strengths).collect(),
                            ..language.clone()
                        });
                    }
                }
                if languages.len() > MOST_LANGUAGES {
                    return Err(too_many());
                }
            }
        }
        Ok(languages)
    }
}

fn too_many() -> Failure {
    Diagnostic::new(format!("the typology has more than the limit of {MOST_LANGUAGES} languages"))
        .help(HOLD_FIXED)
        .into()
}
