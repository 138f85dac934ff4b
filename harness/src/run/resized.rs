//! A solver that is given every problem in deeper water, where its absolute thresholds do not bite.

use crate::checks::invariance::in_other_units;
use dambreak_core::extra::Extra;
use dambreak_core::{Answer, Answers, Batch, Claims, Failure, Precision, Problem, Solver, Support};

/// The factors on depth that are tried in turn. Each is a power of 4, so scaling back is exact.
pub(crate) fn deepenings(precision: Precision) -> Vec<f64> {
    // Single precision would overflow beyond these.
    let powers: &[i32] = if precision == Precision::Double { &[5, 12, 30] } else { &[2, 5, 10] };
    powers.iter().map(|&power| 4_f64.powi(power)).collect()
}

/// It answers in the units of the problem that it was asked.
pub(crate) struct Resized<'a> {
    pub(crate) solver: &'a dyn Solver,
    pub(crate) factor: f64,
}

impl Resized<'_> {
    pub(crate) fn there(&self, problem: &Problem) -> Problem {
        problem.rescaled(self.factor, problem.gravity)
    }

    fn back(&self, answer: &Answer) -> Answer {
        in_other_units(answer, self.factor.recip(), self.factor.sqrt().recip())
    }
}

impl Solver for Resized<'_> {
    fn name(&self) -> &str {
        self.solver.name()
    }

    fn support(&self) -> Support {
        self.solver.support()
    }

    fn claims(&self) -> Claims {
        Claims::none()
    }

    fn solve(&self, problem: &Problem) -> Answer {
        self.back(&self.solver.solve(&self.there(problem)))
    }

    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        let deeper: Vec<Problem> = batch.iter().map(|problem| self.there(&problem)).collect();
        let mut deeper = Batch::new(&deeper);
        // The vectors to split are states, and are deepened as those are.
        let state = [1.0, self.factor.sqrt(), self.factor.sqrt()].map(|unit| unit * self.factor);
        let there = |mut extra: Extra| {
            if let Extra::Split(split) = &mut extra {
                split.vectors = split.vectors.map(|vector| [0, 1, 2].map(|k| vector[k] * state[k]));
            }
            extra
        };
        deeper.set_extras(
            &(0..batch.len()).map_while(|index| batch.extra(index).map(there)).collect::<Vec<_>>(),
        );
        self.solver.solve_batch(&deeper, answers)?;
        (0..batch.len()).for_each(|index| answers.set(index, &self.back(&answers.get(index))));
        Ok(())
    }
}
