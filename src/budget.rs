//! The work budget. Generation is NP-hard, so every search pays for its steps and stops when they run out.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Why a computation ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("the work budget ran out")]
    OutOfBudget,
    #[error("the sets of columns grew too intricate to store")]
    TooManySets,
    #[error("a weight grew too large to count")]
    WeightOverflow,
    #[error("cancelled")]
    Cancelled,
}

/// A flag that another thread raises to stop a computation.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Steps left to spend. A step stands for about 30 bytes kept, or about 50 ns of work.
#[derive(Clone, Debug)]
pub struct Budget {
    steps: u64,
    /// What the present derivation started with.
    granted: u64,
    left: u64,
    /// What the present question has left, over all its derivations.
    pool: u64,
    cancel: Cancel,
}

impl Budget {
    /// The default, in millions of steps.
    pub const DEFAULT_MILLIONS: u64 = 30;

    const PER_QUESTION: u64 = 4;

    pub fn millions(millions: u64) -> Self {
        let steps = millions.saturating_mul(1_000_000);
        Self { steps, granted: steps, left: steps, pool: u64::MAX, cancel: Cancel::default() }
    }

    pub fn cancelled_by(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// A smaller budget with the same way to cancel.
    pub fn at_most(&self, steps: u64) -> Self {
        let steps = self.steps.min(steps);
        Self { steps, granted: steps, left: steps, pool: u64::MAX, cancel: self.cancel.clone() }
    }

    /// What one derivation may spend.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Starts another derivation.
    pub fn refill(&mut self) {
        self.refill_to(self.steps);
    }

    pub fn refill_to(&mut self, steps: u64) {
        self.pool -= self.granted - self.left;
        self.granted = steps.min(self.steps).min(self.pool);
        self.left = self.granted;
    }

    /// Starts a question, whose derivations share a few times the budget of one, and a little for each of its inputs.
    pub fn start_question(&mut self, inputs: usize) {
        let pool = self
            .steps
            .saturating_mul(Self::PER_QUESTION)
            .saturating_add((self.steps / 100).saturating_mul(inputs as u64));
        (self.pool, self.granted, self.left) = (pool, self.steps, self.steps);
    }

    pub fn is_in_question(&self) -> bool {
        self.pool != u64::MAX
    }

    pub fn end_question(&mut self) {
        (self.pool, self.granted, self.left) = (u64::MAX, self.steps, self.steps);
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        if self.cancel.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        self.left = self.left.checked_sub(steps as u64).ok_or(Stop::OutOfBudget)?;
        Ok(())
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::millions(Self::DEFAULT_MILLIONS)
    }
}
