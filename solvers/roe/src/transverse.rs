use dambreak_core::kernel::{self, Conserved, Interface, RoeAverage, Splitter};
use dambreak_core::lanes::Lanes;
use dambreak_core::{
    Answer, Answers, Batch, Claims, Failure, Problem, Scope, Solver, Support, extra,
};

/// A transverse solver: it splits a vector along the eigenvectors of the Jacobian in `y`, at Roe's average.
///
/// Those are `(1, u, v − c)`, `(0, 1, 0)` and `(1, u, v + c)`, at the speeds `v − c`, `v` and `v + c`.
#[derive(Clone, Copy, Debug, Default)]
pub struct TransverseRoe;

/// The parts of `d` that go down and up, each wave times its speed.
#[inline(always)]
fn parts<T: Lanes>(roe: &RoeAverage<T>, per_width: T, d: Conserved<T>) -> [Conserved<T>; 2] {
    let (slow, fast, zero) = (roe.v - roe.c, roe.v + roe.c, roe.c.splat(0.0));
    let lower = Conserved::along((fast * d.h - d.hv) * per_width, roe.u, slow);
    let upper = Conserved::along((d.hv - slow * d.h) * per_width, roe.u, fast);
    let shear = d.hu - roe.u * d.h;
    let down = lower * slow.min(zero) + upper * fast.min(zero);
    let up = lower * slow.max(zero) + upper * fast.max(zero);
    [
        Conserved { hu: down.hu + shear * roe.v.min(zero), ..down },
        Conserved { hu: up.hu + shear * roe.v.max(zero), ..up },
    ]
}

impl Splitter for TransverseRoe {
    #[inline(always)]
    fn split<T: Lanes>(
        &self,
        face: &Interface<T>,
        vectors: [Conserved<T>; 2],
    ) -> [Conserved<T>; 4] {
        let roe = face.roe_average();
        let per_width = (roe.c * 2.0).recip_or_zero();
        let (left, right) =
            (parts(&roe, per_width, vectors[0]), parts(&roe, per_width, vectors[1]));
        [left[0], left[1], right[0], right[1]]
    }
}

impl Solver for TransverseRoe {
    fn name(&self) -> &str {
        "transverse-roe"
    }

    fn summary(&self) -> &str {
        "a transverse solver at Roe's average, for `converge --transverse`"
    }

    fn support(&self) -> Support {
        let mut support = Support::default().with_tracer();
        support.transverse = true;
        support
    }

    fn claims(&self) -> Claims {
        Claims::transverse(&Scope::All)
    }

    fn solve(&self, problem: &Problem) -> Answer {
        extra::answer(kernel::split(self, problem))
    }

    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        kernel::split_batch(self, batch, answers);
        Ok(())
    }
}
