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
    left: u64,
    cancel: Cancel,
}

impl Budget {
    /// The default, in millions of steps.
    pub const DEFAULT_MILLIONS: u64 = 30;

    pub fn millions(millions: u64) -> Self {
        let steps = millions.saturating_mul(1_000_000);
        Self { steps, left: steps, cancel: Cancel::default() }
    }

    pub fn cancelled_by(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// A smaller budget with the same way to cancel.
    pub fn at_most(&self, steps: u64) -> Self {
        let steps = self.steps.min(steps);
        Self { steps, left: steps, cancel: self.cancel.clone() }
    }

    pub fn refill(&mut self) {
        self.left = self.steps;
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
