//! An instrumented build: its runs, and what a check makes of it with one event changed.

use crate::checks::finite::is_finite;
use crate::checks::list::Check;
use crate::checks::residuals::Requirement;
use crate::checks::support::carried;
use crate::error::Error;
use crate::run::block::Block;
use crate::run::caller::Caller;
use dambreak_core::extra::Extra;
use dambreak_core::trace::{Action, Event, Instrument, Line, Program, Stop};
use dambreak_core::{
    Answer, Answers, Detail, Edited, Failure, Instrumented, Problem, Solver, Support,
};
use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

pub(super) const NOT_REPRODUCED: &str =
    "no line is named: the build that traces it, at -O0, does not reproduce this failure";

/// The most steps in which a helper is expected to return.
const CALL_STEPS: usize = 100;

/// What a step does. The name of an operation is with its site.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Line,
    Compare,
    Branch,
    Store,
    Operation,
}

/// An event, and its place.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) event: Event,
    pub(crate) kind: Kind,
    pub(crate) line: Line,
}

/// A problem, and what goes with it.
pub(super) type Question = (Problem, Option<Extra>);

/// All that the solver did on one problem.
pub(crate) struct Run {
    pub(crate) problem: Problem,
    pub(super) extra: Option<Extra>,
    pub(crate) answer: Result<Answer, Failure>,
    pub(super) stop: Option<Stop>,
    pub(crate) steps: Vec<Step>,
}

impl Run {
    pub(crate) fn branches(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().filter(|step| step.kind == Kind::Branch)
    }

    /// Each step that is not the very same as an earlier one, with its position. A routine over many
    /// edges does everything several times.
    pub(crate) fn distinct(&self) -> impl Iterator<Item = (usize, &Step)> {
        let mut seen = HashSet::new();
        self.steps.iter().enumerate().filter(move |(_, step)| seen.insert(step.event.identity()))
    }

    /// The distinct steps that give a line's result: what it stores, or else the last thing that it works out.
    pub(super) fn results(&self) -> impl Iterator<Item = (usize, &Step)> {
        self.distinct().filter(|&(at, _)| self.is_result(at))
    }

    pub(super) fn is_result(&self, position: usize) -> bool {
        let (step, next) = (&self.steps[position], self.steps.get(position + 1));
        step.kind == Kind::Store
            || (step.kind == Kind::Operation && next.is_none_or(|next| next.line != step.line))
    }

    /// Whether the branch at `position` tests reals on its own line.
    pub(crate) fn tests_reals(&self, position: usize) -> bool {
        let line = self.steps[position].line;
        let before = self.steps[..position].iter().rev();
        before
            .take_while(|step| step.line == line && step.kind != Kind::Branch)
            .any(|step| step.kind == Kind::Compare)
    }

    /// The line that called the function which `step` is in, if that function is called from elsewhere too.
    pub(super) fn caller(&self, step: &Step) -> Option<Line> {
        let caller_at = |at: usize| {
            // A call returns into the middle of a line that was begun before it.
            let resumes = |&later: &usize| {
                let Step { kind, line, .. } = self.steps[later];
                let begins = |other: &Step| other.kind == Kind::Line && other.line == line;
                kind != Kind::Line
                    && line != step.line
                    && self.steps[..at].iter().any(begins)
                    && !self.steps[at..later].iter().any(begins)
            };
            (at + 1..self.steps.len().min(at + CALL_STEPS))
                .find(resumes)
                .map(|later| self.steps[later].line)
        };
        let visits =
            || (0..self.steps.len()).filter(|&at| self.steps[at].event.site == step.event.site);
        let own = caller_at(visits().find(|&at| std::ptr::eq(&self.steps[at], step))?)?;
        visits().take(8).any(|at| caller_at(at).is_some_and(|other| other != own)).then_some(own)
    }

    /// The first operation that makes a NaN from numbers.
    pub(super) fn first_nan(&self) -> Option<&Step> {
        self.steps.iter().find(|Step { kind, event, .. }| {
            *kind == Kind::Operation
                && event.value.is_nan()
                && !event.operands.iter().any(|x| x.is_nan())
        })
    }

    /// The first branch that goes one way here and the other in `other`.
    pub(crate) fn parting(&self, other: &Self) -> Option<&Step> {
        let way = |step: &Step| (step.event.site, step.event.value == 0.0);
        self.branches().zip(other.branches()).find(|(a, b)| way(a) != way(b)).map(|(step, _)| step)
    }
}

/// The margin of each requirement that fails, under the opening words of its explanation.
pub(super) type Failures = BTreeMap<Requirement, f64>;

pub(crate) struct Traced {
    build: Box<dyn Instrumented>,
    pub(crate) support: Support,
    program: RefCell<Rc<Program>>,
    block: RefCell<Block>,
    haste: u64,
}

impl Traced {
    /// `None` if the solver has no source.
    pub(crate) fn new(solver: &dyn Solver, how: Instrument) -> Option<Result<Self, String>> {
        let support = solver.support();
        Some(solver.instrumented(how)?.map(|build| Self {
            program: RefCell::new(Rc::new(build.program())),
            block: RefCell::new(Block::new(support)),
            build,
            support,
            haste: 1,
        }))
    }

    /// The same, with its cost counted `haste` times.
    pub(super) fn hurried(self, haste: u64) -> Self {
        Self { haste, ..self }
    }

    pub(crate) fn program(&self) -> Rc<Program> {
        Rc::clone(&self.program.borrow())
    }

    pub(crate) fn cost(&self) -> u64 {
        self.haste * self.build.cost()
    }

    pub(super) fn edited(
        &self,
        suspicion: &BTreeMap<Line, f64>,
    ) -> Result<Box<dyn Edited>, String> {
        self.build.edited(suspicion)
    }

    fn caller(&self) -> Caller<'_> {
        Caller::judged_by(self.build.solver(), &self.support)
    }

    pub(super) fn is_finite(&self, run: &Run) -> bool {
        run.answer.as_ref().is_ok_and(|answer| is_finite(answer, carried(&self.support)))
    }

    pub(crate) fn run(&self, problem: &Problem) -> Run {
        self.run_with(&(*problem, None))
    }

    /// The run of `run`'s problem once more, as under a change.
    pub(super) fn again(&self, run: &Run) -> Run {
        self.run_with(&(run.problem, run.extra))
    }

    pub(super) fn run_with(&self, (problem, extra): &Question) -> Run {
        let mut answers = Answers::default();
        let answer = match self.caller().solve_with(
            &[*problem],
            extra.as_slice(),
            &mut answers,
            Detail::Waves,
        ) {
            Ok(_) => answers.failure(0).cloned().map_or_else(|| Ok(answers.get(0)), Err),
            Err(error) => Err(Failure::Setup(error.to_string())),
        };
        let events = self.build.events();
        // Python may import more of the user's files as it goes.
        if events.iter().any(|event| event.site >= self.program.borrow().sites.len()) {
            self.program.replace(Rc::new(self.build.program()));
        }
        let program = self.program();
        let site = |event: &Event| program.sites.get(event.site);
        // What a system header does counts as the work of the line that called it.
        let mut last = events.iter().find_map(|event| site(event)?.line);
        let step = |event: &Event| {
            let site = site(event)?;
            last = site.line.or(last);
            let kind = match site.action {
                Action::Line => Kind::Line,
                Action::Compare => Kind::Compare,
                Action::Branch => Kind::Branch,
                Action::Store => Kind::Store,
                Action::Operation(_) => Kind::Operation,
            };
            Some(Step { event: *event, kind, line: last? })
        };
        Run {
            problem: *problem,
            extra: *extra,
            answer,
            stop: self.build.stop(),
            steps: events.iter().map_while(step).collect(),
        }
    }

    /// The name of the operation in `step`; empty for any other step.
    pub(super) fn operation(&self, step: &Step) -> String {
        match &self.program().sites[step.event.site].action {
            Action::Operation(name) => name.clone(),
            _ => String::new(),
        }
    }

    /// What `ask` finds while `step` gives `value` instead.
    pub(super) fn changing<T>(&self, step: &Step, value: f64, ask: impl FnOnce() -> T) -> T {
        self.build.set_change(Some((step.event, value)));
        let found = ask();
        self.build.set_change(None);
        found
    }

    /// The same while the branch `step` goes the other way.
    pub(super) fn flipping<T>(&self, step: &Step, ask: impl FnOnce() -> T) -> T {
        self.changing(step, 1.0 - step.event.value, ask)
    }

    /// The requirements of `check` that fail on `problem`, with nothing forgiven.
    pub(super) fn judge(&self, check: &Check, problem: &Problem) -> Result<Failures, Error> {
        let mut block = self.block.borrow_mut();
        // No problem with this number is solved a second time, alone.
        block.solve(&mut self.caller(), &[check], &[*problem], u64::MAX - 2)?;
        let mut failures = Failures::new();
        block.with_trial(self.caller().solver, 0, problem, |trial| {
            for (requirement, margin) in check.failures(trial) {
                *failures.entry(requirement).or_default() += margin;
            }
            if !check.reads_finite(trial) {
                failures.insert(Requirement::Finite, f64::INFINITY);
            }
        });
        Ok(failures)
    }
}
