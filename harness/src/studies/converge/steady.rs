//! The exact steady flow from left to right over a bed with one crest.
//!
//! The discharge is the same everywhere, and so is the head `h + u²/2g + b`, but for its drop across a jump.

use super::definition::root;
use dambreak_core::State;

pub(super) struct Steady<B> {
    bed: B,
    gravity: f64,
    discharge: f64,
    /// The head upstream, and the one that the outflow's depth gives.
    heads: [f64; 2],
    /// Where the flow is supercritical: from the crest to the jump. It is empty if the flow never is.
    fast: [f64; 2],
}

impl<B: Fn(f64) -> f64> Steady<B> {
    /// The flow that leaves at `end` with the `depth` given, unless it is too fast to feel that.
    pub(super) fn new(
        bed: B,
        gravity: f64,
        discharge: f64,
        crest: f64,
        end: f64,
        depth: f64,
    ) -> Self {
        let downstream = depth + (discharge / depth).powi(2) / (2.0 * gravity) + bed(end);
        let mut flow = Self { bed, gravity, discharge, heads: [downstream; 2], fast: [end; 2] };
        let least = 1.5 * flow.critical_depth() + (flow.bed)(crest);
        if downstream < least {
            flow.heads[0] = least;
            // A jump stands where the momentum fluxes of the two branches are equal.
            let push = |x: f64, is_fast: bool| {
                flow.branch(x, flow.heads[usize::from(!is_fast)], is_fast).flux(gravity)[1]
            };
            let excess = |x: f64| push(x, true) - push(x, false);
            let jump = if excess(end) >= 0.0 {
                f64::INFINITY
            } else {
                root(crest, end, |x| if excess(x) < 0.0 { -1.0 } else { 1.0 })
            };
            flow.fast = [crest, jump];
        }
        flow
    }

    pub(super) fn is_subcritical(&self) -> bool {
        self.heads[0] == self.heads[1]
    }

    fn critical_depth(&self) -> f64 {
        (self.discharge * self.discharge / self.gravity).cbrt()
    }

    /// The state at `x` with this `head`; the critical one where the head is too low.
    fn branch(&self, x: f64, head: f64, is_fast: bool) -> State {
        let (bed, critical) = ((self.bed)(x), self.critical_depth());
        let excess = |h: f64| h + (self.discharge / h).powi(2) / (2.0 * self.gravity) + bed - head;
        let h = match excess(critical) {
            0.0.. => critical,
            _ if is_fast => root(1e-9 * critical, critical, excess),
            _ => root(critical, head - bed, excess),
        };
        State::conserved([h, self.discharge, 0.0]).with_bed(bed)
    }

    pub(super) fn state(&self, x: f64) -> State {
        self.branch(
            x,
            self.heads[usize::from(x >= self.fast[1])],
            (self.fast[0]..self.fast[1]).contains(&x),
        )
    }
}
