//! Every input's winners, packed so that a shape's hundred thousand take little room.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::analysis::{Diagnostic, Inputs};
use crate::report::weights::Chance;

/// Later inputs keep only their line, until they are selected.
const MOST_DETAILS: usize = 5_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Grade {
    #[default]
    Waiting,
    /// Nothing is expected of it.
    Plain,
    Met,
    Unmet,
    /// It has no result.
    Failed,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Marks {
    pub grade: Grade,
    pub is_tied: bool,
    pub is_changed: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Detail {
    pub chances: Vec<Chance>,
    /// Such as `expected tak` or `violates *CC#`.
    pub faults: Vec<String>,
    pub problem: Option<Diagnostic>,
}

/// What the worker says of one input.
#[derive(Clone, Debug)]
pub struct Standing {
    pub marks: Marks,
    /// Its winners, or why there are none.
    pub text: String,
    pub detail: Option<Box<Detail>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Filter {
    #[default]
    All,
    Failing,
    Tied,
    Changed,
}

impl Filter {
    pub fn next(self) -> Self {
        [Self::Failing, Self::Tied, Self::Changed, Self::All][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["all", "failing", "tied", "changed"][self as usize]
    }

    fn lets(self, marks: Marks) -> bool {
        [true, matches!(marks.grade, Grade::Unmet | Grade::Failed), marks.is_tied, marks.is_changed][self as usize]
    }
}

#[derive(Clone, Default)]
pub struct Standings {
    marks: Vec<Marks>,
    /// Where each one's text is in `texts`.
    spans: Vec<Range<u32>>,
    texts: String,
    details: FxHashMap<usize, Box<Detail>>,
}

impl Standings {
    pub fn record(&mut self, index: usize, Standing { marks, text, detail }: Standing, is_selected: bool) {
        if self.marks.len() <= index {
            self.marks.resize(index + 1, Marks::default());
            self.spans.resize(index + 1, 0..0);
        }
        if self.text(index) != text {
            self.spans[index] = self.texts.len() as u32..(self.texts.len() + text.len()) as u32;
            self.texts += &text;
        }
        self.marks[index] = marks;
        self.details
            .extend(detail.filter(|_| is_selected || self.details.len() < MOST_DETAILS).map(|own| (index, own)));
    }

    pub fn marks(&self, index: usize) -> Marks {
        self.marks.get(index).copied().unwrap_or_default()
    }

    pub fn text(&self, index: usize) -> &str {
        self.spans
            .get(index)
            .and_then(|span| self.texts.get(span.start as usize..span.end as usize))
            .unwrap_or_default()
    }

    pub fn detail(&self, index: usize) -> Option<&Detail> {
        self.details.get(&index).map(|detail| &**detail)
    }

    pub fn count(&self, wanted: impl Fn(Marks) -> bool) -> usize {
        self.marks.iter().filter(|&&marks| wanted(marks)).count()
    }

    /// The places of the inputs that a filter lets through. `None` if that is all of them.
    pub fn filtered(&self, filter: Filter) -> Option<Vec<usize>> {
        (filter != Filter::All).then(|| (0..self.marks.len()).filter(|&index| filter.lets(self.marks[index])).collect())
    }
}

/// The winners as they were before the last edit.
pub struct Baseline {
    inputs: Inputs,
    standings: Standings,
    items: OnceCell<FxHashMap<String, usize>>,
}

impl Baseline {
    pub fn new(inputs: Inputs, standings: Standings) -> Self {
        Self { inputs, standings, items: OnceCell::new() }
    }

    /// What the input with this place among `now` had then.
    pub fn winners(&self, now: &Inputs, index: usize) -> Option<&str> {
        let item = now.item_of(index);
        let text = &now.item(item)?.text;
        let by_text = || {
            let all = || self.inputs.items().enumerate().map(|(item, input)| (input.text.clone(), item)).collect();
            self.items.get_or_init(all).get(text).copied()
        };
        let then =
            Some(item).filter(|&item| self.inputs.item(item).is_some_and(|own| own.text == *text)).or_else(by_text)?;
        // A shape over another inventory has other forms.
        let size = |inputs: &Inputs, item| inputs.start(item + 1) - inputs.start(item);
        let place =
            (size(now, item) == size(&self.inputs, then)).then(|| self.inputs.start(then) + index - now.start(item))?;
        (!matches!(self.standings.marks(place).grade, Grade::Waiting | Grade::Failed))
            .then(|| self.standings.text(place))
    }
}
