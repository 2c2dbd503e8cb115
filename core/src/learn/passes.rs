//! The schedule of an online learner: shuffled passes over its examples, which can stop after any one.

use super::learner::Progress;
use crate::math::random::Random;
use crate::prelude::*;

pub(crate) struct Passes {
    order: Vec<usize>,
    random: Random,
    next: usize,
    finished: usize,
    limit: usize,
    loss: f64,
}

impl Passes {
    pub(crate) fn new(examples: usize, limit: usize, seed: u64) -> Self {
        Self {
            order: (0..examples).collect(),
            random: Random::new(seed),
            next: 0,
            finished: 0,
            limit,
            loss: 0.0,
        }
    }

    /// Calls `learn` with examples until the budget or the pass ends. It returns their tokens and their loss.
    pub(crate) fn step(&mut self, budget: usize, mut learn: impl FnMut(usize) -> (usize, f64)) -> Progress {
        self.step_with_random(budget, |example, _| learn(example))
    }

    /// Likewise, and lets `learn` draw from the generator that shuffles.
    pub(crate) fn step_with_random(
        &mut self,
        mut budget: usize,
        mut learn: impl FnMut(usize, &mut Random) -> (usize, f64),
    ) -> Progress {
        if self.next == 0 {
            self.random.shuffle(&mut self.order);
        }
        while let Some(&example) = self.order.get(self.next) {
            let (tokens, loss) = learn(example, &mut self.random);
            self.next += 1;
            self.loss += loss;
            budget = budget.saturating_sub(tokens);
            if budget == 0 && self.next < self.order.len() {
                return Progress::within(
                    self.finished,
                    self.limit,
                    self.next as f64 / self.order.len() as f64,
                );
            }
        }
        self.next = 0;
        self.finished += 1;
        Progress::after(self.finished, self.limit, core::mem::take(&mut self.loss))
    }
}
