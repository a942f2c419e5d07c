//! Many inputs on many threads, with the results in order.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};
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
    /// Answers a question about `inputs` inputs within one budget.
    pub fn ask<T>(&mut self, inputs: usize, answer: impl FnOnce(&mut Self) -> T) -> T {
        if self.work.budget.is_in_question() {
            return answer(self);
        }
        self.work.budget.start_question(inputs);
        let answer = answer(self);
        self.work.budget.end_question();
        answer
    }

    /// Asks one question of each input, on the engine's threads, and stops at the first error of `consume`.
    pub(super) fn ask_each<T: Send, E>(
        &mut self,
        inputs: &[Input],
        progress: Progress,
        answer: impl Fn(&mut Self, &Input, Progress) -> T + Sync,
        mut consume: impl FnMut(&Input, T) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.threads.min(inputs.len()) <= 1 {
            return inputs.iter().enumerate().try_for_each(|(done, input)| {
                self.tidy();
                progress("inputs", done, inputs.len());
                let mut progress =
                    |what: &str, _, found| progress(&format!("inputs ({found} {what})"), done, inputs.len());
                consume(input, self.ask(1, |engine| answer(engine, input, &mut progress)))
            });
        }
        let (mut result, mut done) = (Ok(()), 0);
        let evaluate =
            |engine: &mut Self, input: &Input| engine.ask(1, |engine| answer(engine, input, &mut |_, _, _| {}));
        let input = |index: usize| inputs.get(index).map(Cow::Borrowed);
        in_order(
            &self.analysis,
            (0..inputs.len(), input),
            self.threads,
            &self.work.budget,
            evaluate,
            |input, answer| {
                done += 1;
                progress("inputs", done, inputs.len());
                result = consume(input, answer);
                if result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            },
        );
        result
    }

    /// Answers a question for each input. A bad input is left out, but a limit stops them all.
    pub fn for_each<T: Send>(
        &mut self,
        inputs: &[Input],
        progress: Progress,
        answer: impl Fn(&mut Self, &Input, Progress) -> Result<T, Failure> + Sync,
    ) -> Result<Answers<T>, Diagnostic> {
        let (mut all, analysis) = (Answers { answers: Vec::new(), left_out: Vec::new() }, Arc::clone(&self.analysis));
        self.ask_each(inputs, progress, answer, |input, answer| {
            match answer {
                Ok(answer) => all.answers.push(answer),
                Err(failure) if input.content.is_ok() => return Err(failure.explain(&analysis, Some(input))),
                Err(failure) => all.left_out.push(failure.explain(&analysis, Some(input))),
            }
            Ok(())
        })?;
        Ok(all)
    }
}

/// Calls `evaluate` for each input on one of `threads` threads, and `consume` for each result in order. An input is made
/// from its place by the thread that needs it.
pub fn in_order<'a, T: Send>(
    analysis: &Arc<Analysis>,
    (places, input): (Range<usize>, impl Fn(usize) -> Option<Cow<'a, Input>> + Sync),
    threads: usize,
    budget: &Budget,
    evaluate: impl Fn(&mut Engine, &Input) -> T + Sync,
    mut consume: impl FnMut(&Input, T) -> ControlFlow<()>,
) {
    let cancel = Cancel::default();
    let new_engine = || Engine::new(Arc::clone(analysis), budget.clone().cancelled_by(cancel.clone()));
    let evaluate = |engine: &mut Engine, chunk: Range<usize>| {
        let one = |input: Cow<'a, Input>| {
            engine.tidy();
            (evaluate(engine, &input), input)
        };
        chunk.filter_map(&input).map(one).collect::<Vec<_>>()
    };
    let mut consume =
        |results: Vec<(T, Cow<Input>)>| results.into_iter().try_for_each(|(result, input)| consume(&input, result));
    let threads = threads.min(places.len());
    if threads <= 1 {
        let mut engine = new_engine();
        _ = places.into_iter().try_for_each(|place| consume(evaluate(&mut engine, place..place + 1)));
        return;
    }
    let size = (places.len() / (8 * threads)).clamp(1, CHUNK);
    let chunks = places.clone().step_by(size).map(|start| start..places.end.min(start + size));
    std::thread::scope(|scope| {
        let start = |thread: usize| {
            let (sender, receiver) = mpsc::sync_channel(AHEAD);
            let (own, evaluate) = (chunks.clone().skip(thread).step_by(threads), &evaluate);
            let work = move || {
                let mut engine = new_engine();
                own.into_iter().all(|chunk| sender.send(evaluate(&mut engine, chunk)).is_ok())
            };
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok().map(|_| receiver)
        };
        let receivers: Vec<_> = (0..threads).map(start).collect();
        // The chunks of a thread that the system would not start are done here.
        let spare = std::cell::LazyCell::new(|| std::cell::RefCell::new(new_engine()));
        _ = chunks.clone().zip(receivers.iter().cycle()).try_for_each(|(chunk, receiver)| {
            let sent = receiver.as_ref().and_then(|receiver| receiver.recv().ok());
            consume(sent.unwrap_or_else(|| evaluate(&mut spare.borrow_mut(), chunk)))
        });
        cancel.cancel();
    });
}
