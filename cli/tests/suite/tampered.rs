//! Built-in solvers whose answers are changed on the way out.

use dambreak::{Answer, Claims, Problem, Solver, Support};

pub(crate) type Tamper = fn(&Problem, &mut Answer);

/// A built-in solver, which is its own twin, with its answers tampered with.
pub(crate) struct Tampered(pub(crate) Box<dyn Solver>, pub(crate) Tamper);

impl Solver for Tampered {
    fn name(&self) -> &str {
        "tampered"
    }
    fn support(&self) -> Support {
        self.0.support()
    }
    fn claims(&self) -> Claims {
        self.0.claims()
    }
    fn solve(&self, problem: &Problem) -> Answer {
        let mut answer = self.0.solve(problem);
        self.1(problem, &mut answer);
        answer
    }
}

pub(crate) fn scale(answer: &mut Answer, component: usize, error: f64) {
    answer.flux_left[component] *= 1.0 + error;
    answer.flux_right[component] *= 1.0 + error;
}

pub(crate) fn change_waves(answer: &mut Answer, change: impl Fn(&mut [dambreak::Wave])) {
    let mut waves = answer.waves().to_vec();
    change(&mut waves);
    *answer = answer.with_waves(answer.wave_form(), &waves);
}

/// A solver as the command line takes one that has no configuration.
pub(crate) struct Probed<S>(S, pub(crate) Support, Claims);

impl<S: Solver> Probed<S> {
    pub(crate) fn new(solver: S) -> Self {
        let known = dambreak::builtin_solvers();
        let known: Vec<&dyn Solver> = known.iter().map(|solver| &**solver).collect();
        let found = dambreak_harness::infer(&solver, &known).unwrap();
        Self(solver, found.support, found.claims(&found.support))
    }
}

impl<S: Solver> Solver for Probed<S> {
    fn name(&self) -> &str {
        self.0.name()
    }
    fn support(&self) -> Support {
        self.1
    }
    fn claims(&self) -> Claims {
        self.2.clone()
    }
    fn solve(&self, problem: &Problem) -> Answer {
        self.0.solve(problem)
    }
}
