//! The flows that a scheme is run on.

use super::channels;
use super::definition::{Cell, Definition, Reference, centre};
use super::method::{Method, Variable};
use super::planes;
use crate::checks::support::dry_tolerance;
use crate::checks::tolerance::Scale;
use crate::numbers::brief;
use dambreak_cases::{Boundary, Case, Channel, regime};
use dambreak_core::{Problem, State, Support};
use dambreak_exact::Solution;
use std::sync::Arc;

/// An initial state on a domain, a final time, and most often the exact solution.
#[derive(Clone, Debug)]
pub struct Flow {
    case: Case,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    Riemann(Solution),
    /// The case's two states are joined by a smooth simple wave instead of a jump.
    Smooth,
    Defined(Arc<Definition>),
}

/// The smooth wave's celerity is `1 − AMPLITUDE · tanh x`. It breaks at `t = 1/(3 · AMPLITUDE)`.
const AMPLITUDE: f64 = 0.1;
/// The cells each way on which a defined flow's greatest depth is sought.
const SURVEYED: usize = 64;

// Its closures only compute, so a panic can leave nothing half changed.
impl std::panic::UnwindSafe for Flow {}
impl std::panic::RefUnwindSafe for Flow {}

impl Flow {
    /// The name of [`smooth_wave`](Self::smooth_wave).
    pub const SMOOTH_WAVE: &str = "smooth-wave";

    /// A Riemann problem.
    ///
    /// # Errors
    /// If water moves over a bed step, for which there is no agreed exact solution.
    pub fn new(case: &Case) -> Result<Self, String> {
        let problem = &case.problem;
        if problem.has_step()
            && !regime::is_lake(problem, f64::EPSILON)
            && regime::steady_step(problem, f64::EPSILON).is_none()
        {
            return Err(format!(
                "in `{}` water moves over a bed step, so it has no agreed exact solution",
                case.name
            ));
        }
        Ok(Self::unchecked(case))
    }

    /// Any case. Where water moves over a step, only the initial state is right.
    pub(crate) fn unchecked(case: &Case) -> Self {
        Self { case: case.clone(), kind: Kind::Riemann(Solution::new(&case.problem)) }
    }

    /// A right-going simple wave that steepens, stopped at a third of the time to its breaking.
    pub fn smooth_wave() -> Self {
        let [left, right] = [1.0 + AMPLITUDE, 1.0 - AMPLITUDE].map(|c| on_integral_curve(c, 1.0));
        let mut case = Case::new(Self::SMOOTH_WAVE, Problem::new(left, right, 1.0)).until(1.0);
        case.domain = [-10.0, 10.0];
        "a smooth simple wave, on which the design order shows".clone_into(&mut case.description);
        Self { case, kind: Kind::Smooth }
    }

    fn defined(definition: Definition) -> Self {
        let [start, stop] = definition.domain;
        let edges =
            |k: usize| [k, k + 1].map(|k| start + (stop - start) * k as f64 / SURVEYED as f64);
        let states = (0..SURVEYED).map(|k| (definition.start)([edges(k); 2]));
        let inflows = definition.ends[0].into_iter().filter_map(|end| match end? {
            Boundary::Inflow(discharge, Some(h)) => Some(State::conserved([h, discharge, 0.0])),
            _ => None,
        });
        let deepest = states
            .chain(inflows)
            .max_by(|a, b| a.h.total_cmp(&b.h))
            .unwrap_or_default()
            .with_bed(0.0);
        let mut case =
            Case::new(&definition.name, Problem::new(deepest, deepest, definition.gravity));
        (case.domain, case.description) = (definition.domain, definition.description.clone());
        Self {
            case: case.until(definition.time.unwrap_or(f64::INFINITY)),
            kind: Kind::Defined(Arc::new(definition)),
        }
    }

    /// A user's own run.
    pub fn of_channel(channel: &Channel) -> Self {
        Self::defined(channels::of_user(channel))
    }

    /// The built-in flows that are not Riemann problems.
    pub fn benchmarks() -> Vec<Self> {
        let defined = channels::all().into_iter().chain(planes::all()).map(Self::defined);
        [Self::smooth_wave()].into_iter().chain(defined).collect()
    }

    /// This flow until `time`.
    ///
    /// # Errors
    /// If it is a steady one, or the smooth wave, which would break.
    pub fn until(self, time: f64) -> Result<Self, String> {
        if self.is_steady() || matches!(self.kind, Kind::Smooth) {
            return Err(format!("`{}` has its own domain and time", self.name()));
        }
        Ok(Self { case: self.case.until(time), ..self })
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.case.name
    }

    /// The domain, the final time and the far states. A flow over a bed or on a plane has its deepest
    /// state on both sides, and a steady one an infinite time.
    pub fn case(&self) -> &Case {
        &self.case
    }

    pub(super) fn definition(&self) -> Option<&Definition> {
        if let Kind::Defined(definition) = &self.kind { Some(definition) } else { None }
    }

    /// Whether it has two dimensions. Its domain is then a square.
    pub fn is_planar(&self) -> bool {
        self.definition().is_some_and(|definition| definition.is_planar)
    }

    /// Whether it is run until it is steady.
    pub fn is_steady(&self) -> bool {
        self.case.time().is_infinite()
    }

    /// Whether it has an exact solution.
    pub fn is_exact(&self) -> bool {
        self.definition()
            .is_none_or(|definition| matches!(definition.reference, Reference::Exact(_)))
    }

    /// Whether it is more than two states and what lies between them.
    pub fn has_bed(&self) -> bool {
        self.definition().is_some()
    }

    /// The grids and the variable that suit it, with the rest of the method as is usual.
    pub fn usual_method(&self) -> Method {
        let mut method = Method::default();
        if let Some(definition) = self.definition() {
            method.cells = definition.cells.to_vec();
            method.variable =
                if definition.name == channels::SMOOTH_SHEAR { Variable::Hv } else { Variable::H };
        }
        method
    }

    /// The same flow as a solver can take it. Under another gravity, time runs at another rate.
    pub(super) fn fitted(&self, support: &Support) -> Option<Self> {
        let problem = support.fit(&self.case.problem)?;
        let mut case = self
            .case
            .clone()
            .until(self.case.time() * (self.case.problem.gravity / problem.gravity).sqrt());
        case.problem = problem;
        let kind = if let Kind::Riemann(_) = self.kind {
            Kind::Riemann(Solution::new(&problem))
        } else {
            self.kind.clone()
        };
        Some(Self { case, kind })
    }

    /// How much faster it runs than as it was defined.
    fn pace(&self) -> f64 {
        self.definition()
            .map_or(1.0, |definition| (self.case.problem.gravity / definition.gravity).sqrt())
    }

    fn paced(&self, q: State) -> State {
        State { hu: q.hu * self.pace(), hv: q.hv * self.pace(), ..q }
    }

    /// Why a solver with `support` would find no water in this flow, if it would not.
    pub fn too_shallow_for(&self, support: &Support) -> Option<String> {
        let depth = self.case.problem.greatest_depth();
        if depth == 0.0 {
            return Some("the case holds no water".to_owned());
        }
        (depth <= dry_tolerance(support)).then(|| {
            format!(
                "the case lies below the dry tolerance of {}: it is at most {} deep",
                brief(dry_tolerance(support), 6),
                brief(depth, 6)
            )
        })
    }

    /// The exact state at `x` and `time`.
    pub fn state(&self, x: f64, time: f64) -> State {
        self.state_at([x, 0.0], time)
    }

    /// The exact state at a `place` on the plane; the first one, if it [has none](Self::is_exact).
    pub fn state_at(&self, place: [f64; 2], time: f64) -> State {
        let (Problem { left, right, gravity }, x) = (self.case.problem, place[0]);
        match &self.kind {
            Kind::Defined(definition) => self.paced(match &definition.reference {
                Reference::Exact(exact) => exact(place, time * self.pace()),
                _ => (definition.start)(place.map(|middle| [middle - 1e-9, middle + 1e-9])),
            }),
            Kind::Smooth => {
                // Each celerity travels at u + c = 3c − 2. Before breaking, this iteration contracts.
                let celerity = |start: f64| 1.0 - AMPLITUDE * start.tanh();
                let start = (0..40)
                    .fold(x, |start, _| x - (3.0 * celerity(start) - 2.0) * time * gravity.sqrt());
                on_integral_curve(celerity(start), gravity)
            }
            Kind::Riemann(solution) if time > 0.0 && !self.case.problem.has_step() => {
                solution.sample(x / time)
            }
            Kind::Riemann(_) => {
                if x < 0.0 {
                    left
                } else {
                    right
                }
            }
        }
    }

    /// The initial state of `cell`. One that holds a jump gets the mean.
    pub(super) fn initial(&self, cell: Cell) -> State {
        let (share, Problem { left, right, .. }) =
            (-cell[0][0] / (cell[0][1] - cell[0][0]), self.case.problem);
        match &self.kind {
            Kind::Defined(definition) => self.paced((definition.start)(cell)),
            Kind::Riemann(_)
                if !self.case.problem.has_step() && (1e-9..1.0 - 1e-9).contains(&share) =>
            {
                State::conserved(
                    [0, 1, 2].map(|k| share * left.vector()[k] + (1.0 - share) * right.vector()[k]),
                )
            }
            _ => self.state_at(centre(cell), 0.0),
        }
    }

    /// As [`Definition::ends`].
    pub(super) fn ends(&self) -> [[Option<Boundary>; 2]; 2] {
        let paced = |end: Boundary| match end {
            Boundary::Inflow(discharge, depth) => Boundary::Inflow(discharge * self.pace(), depth),
            other => other,
        };
        self.definition().map_or([[Some(Boundary::Open); 2]; 2], |definition| {
            definition.ends.map(|ends| ends.map(|end| end.map(paced)))
        })
    }

    /// The L1 norm that `variable` would have at its natural scale.
    pub(crate) fn size(&self, variable: Variable) -> f64 {
        let scale = Scale::new(&self.case.problem, 0.0, &Support::default());
        scale.state()[variable as usize]
            * (self.case.domain[1] - self.case.domain[0]).powi(1 + i32::from(self.is_planar()))
    }
}

fn on_integral_curve(celerity: f64, gravity: f64) -> State {
    State::new(celerity * celerity, 2.0 * (celerity - 1.0) * gravity.sqrt())
}
