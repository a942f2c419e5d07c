//! Many inputs on many threads, with the results in order.

use std::ops::ControlFlow;
use std::sync::{Arc, mpsc};

use super::{Engine, Failure, Progress};
use crate::analysis::{Analysis, Diagnostic, Input};
use crate::budget::{Budget, Cancel};

/// Derivations of long forms recurse deeply. Pages that are never touched cost nothing.
pub const STACK_BYTES: usize = 256 << 20;

/// Inputs that a thread takes at a time, at most.
const CHUNK: usize = 16;

/// Chunks that a thread may finish ahead of the reader, which keeps memory flat.
const AHEAD: usize = 8;

pub struct Answers<T> {
    pub answers: Vec<T>,
    /// The errors of the bad inputs, which have no answer.
    pub left_out: Vec<Diagnostic>,
}

impl Engine {
    /// Answers a question for each input in turn. A bad input is left out, but a limit stops them all.
    pub fn for_each<T>(
        &mut self,
        inputs: &[Input],
        progress: Progress,
        mut answer: impl FnMut(&mut Self, &Input, Progress) -> Result<T, Failure>,
    ) -> Result<Answers<T>, Diagnostic> {
        let mut all = Answers { answers: Vec::new(), left_out: Vec::new() };
        for (done, input) in inputs.iter().enumerate() {
            self.tidy();
            progress("inputs", done, inputs.len());
            match answer(self, input, &mut |what, _, found| {
                progress(&format!("inputs ({found} {what})"), done, inputs.len())
            }) {
                Ok(answer) => all.answers.push(answer),
                Err(failure) if input.content.is_ok() => return Err(failure.explain(&self.analysis, Some(input))),
                Err(failure) => all.left_out.push(failure.explain(&self.analysis, Some(input))),
            }
        }
        Ok(all)
    }
}

/// Calls `evaluate` for each input on one of `threads` threads, and `consume` for each result in order.
pub fn in_order<T: Send>(
    analysis: &Arc<Analysis>,
    inputs: &[Input],
    threads: usize,
    budget: &Budget,
    evaluate: impl Fn(&mut Engine, &Input) -> T + Sync,
    mut consume: impl FnMut(&Input, T) -> ControlFlow<()>,
) {
    let cancel = Cancel::default();
    let new_engine = || Engine::new(Arc::clone(analysis), budget.clone().cancelled_by(cancel.clone()));
    let evaluate = |engine: &mut Engine, input| {
        engine.tidy();
        evaluate(engine, input)
    };
    let threads = threads.min(inputs.len());
    if threads <= 1 {
        let mut engine = new_engine();
        _ = inputs.iter().try_for_each(|input| consume(input, evaluate(&mut engine, input)));
        return;
    }
    let chunks = inputs.chunks((inputs.len() / (8 * threads)).clamp(1, CHUNK));
    std::thread::scope(|scope| {
        let start = |thread: usize| {
            let (sender, receiver) = mpsc::sync_channel(AHEAD);
            let (own, evaluate) = (chunks.clone().skip(thread).step_by(threads), &evaluate);
            let work = move || {
                let mut engine = new_engine();
                own.into_iter().try_for_each(|chunk| {
                    sender.send(chunk.iter().map(|input| evaluate(&mut engine, input)).collect::<Vec<T>>())
                })
            };
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok().map(|_| receiver)
        };
        let receivers: Vec<_> = (0..threads).map(start).collect();
        // The chunks of a thread that the system would not start are done here.
        let spare = std::cell::LazyCell::new(|| std::cell::RefCell::new(new_engine()));
        _ = chunks.clone().zip(receivers.iter().cycle()).try_for_each(|(chunk, receiver)| {
            let here = || chunk.iter().map(|input| evaluate(&mut spare.borrow_mut(), input)).collect();
            let results: Vec<T> = receiver.as_ref().and_then(|receiver| receiver.recv().ok()).unwrap_or_else(here);
            chunk.iter().zip(results).try_for_each(|(input, result)| consume(input, result))
        });
        cancel.cancel();
    });
}
