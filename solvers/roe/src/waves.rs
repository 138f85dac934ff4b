//! The jump split along the eigenvectors of Roe's matrix.

use dambreak_core::Claims;
use dambreak_core::kernel::{Conserved, Front, Interface, Outcome, Side};
use dambreak_core::lanes::Lanes;

/// Roe's three waves. Costs 4 divisions and 3 square roots, the sides' included.
#[derive(Clone, Copy)]
pub(crate) struct Waves<T> {
    pub(crate) speeds: [T; 3],
    pub(crate) jumps: [Conserved<T>; 3],
    pub(crate) celerity: T,
}

impl<T: Lanes> Waves<T> {
    #[inline(always)]
    pub(crate) fn new(face: &Interface<T>) -> Self {
        let (left, right, roe) = (&face.left, &face.right, face.roe_average());
        // Written in Δu, since Δ(hu) − ûΔh cancels in fast flow.
        let spreading = roe.h * (right.u - left.u) * roe.c.recip_or_zero();
        let rise = right.q.h - left.q.h;
        let speeds = [roe.u - roe.c, roe.u, roe.u + roe.c];
        let jumps = [
            Conserved::along((rise - spreading) * 0.5, speeds[0], roe.v),
            Conserved::tracer(roe.h * (right.v - left.v)),
            Conserved::along((rise + spreading) * 0.5, speeds[2], roe.v),
        ];
        Self { speeds, jumps, celerity: roe.c }
    }

    /// `(f_l + f_r)/2 − Σ a W/2`, with the viscosity `a` given for each outer wave.
    #[inline(always)]
    pub(crate) fn flux_with(&self, face: &Interface<T>, viscosity: [T; 2]) -> Conserved<T> {
        let outer = self.jumps[0] * viscosity[0] + self.jumps[2] * viscosity[1];
        let central =
            (face.left.f + face.right.f - (outer + self.jumps[1] * self.speeds[1].abs())).half();
        // When every wave is upwinded the sum is one side's flux, but with large terms cancelling.
        let (slow, fast) = (self.speeds[0], self.speeds[2]);
        let plain = !(differs(viscosity[0], slow.abs()) | differs(viscosity[1], fast.abs()));
        let central_or_right = Conserved::select(plain & fast.negative(), face.right.f, central);
        Conserved::select(plain & slow.positive(), face.left.f, central_or_right)
    }

    /// Roe's own flux.
    #[inline(always)]
    pub(crate) fn flux(&self, face: &Interface<T>) -> Conserved<T> {
        self.flux_with(face, [self.speeds[0].abs(), self.speeds[2].abs()])
    }

    /// The states just inside the left and the right wave. They share a depth and a momentum, so
    /// the pair costs one division and one square root.
    #[inline(always)]
    pub(crate) fn middle(&self, face: &Interface<T>) -> [Side<T>; 2] {
        let (from_left, from_right) = (face.left.q + self.jumps[0], face.right.q - self.jumps[2]);
        let mean = (from_left + from_right).half();
        [
            Side::inner(Conserved { hv: from_left.hv, ..mean }, face.left.bed, face.g),
            Side::inner(Conserved { hv: from_right.hv, ..mean }, face.right.bed, face.g),
        ]
    }

    #[inline(always)]
    pub(crate) fn outcome(&self, flux: Conserved<T>) -> Outcome<T, 3> {
        let [slow, contact, fast] = self.speeds;
        let waves = [
            Front::new(slow, self.jumps[0]),
            Front::new(contact, self.jumps[1]),
            Front::new(fast, self.jumps[2]),
        ];
        Outcome::new(flux, [slow, fast], waves)
    }
}

#[inline(always)]
fn differs<T: Lanes>(a: T, b: T) -> T::Mask {
    a.above(b) | a.below(b)
}

/// The characteristic speeds on the two sides of an outer wave.
#[derive(Clone, Copy)]
pub(crate) struct Flanks<T: Lanes> {
    pub(crate) left: T,
    pub(crate) right: T,
    /// Whether they spread out across `x = 0`, beside a wet middle state.
    pub(crate) transonic: T::Mask,
}

impl<T: Lanes> Flanks<T> {
    /// For the left wave and for the right one.
    #[inline(always)]
    pub(crate) fn of_outer_waves(face: &Interface<T>, middle: &Side<T>) -> [Self; 2] {
        [
            Self::new(face.left.u - face.left.c, middle.u - middle.c, middle.wet),
            Self::new(middle.u + middle.c, face.right.u + face.right.c, middle.wet),
        ]
    }

    #[inline(always)]
    fn new(left: T, right: T, wet: T::Mask) -> Self {
        Self { left, right, transonic: wet & left.negative() & right.positive() }
    }
}

/// What holds for Roe's waves, whatever flux is built on them.
pub(crate) fn shared_claims() -> Claims {
    Claims::built_in()
        .everywhere(&["speed-consistency", "contact-exactness"])
        .on(
            "positivity",
            &[
                "isolated-shock",
                "collision",
                "contact",
                "expansion-shock",
                "small-jump",
                "dam-break",
            ],
        )
        .on(
            "step-positivity",
            &["isolated-shock", "collision", "contact", "expansion-shock", "small-jump"],
        )
        .on("entropy", &["isolated-shock", "collision", "contact"])
        .on("speed-bounds", &["isolated-shock", "collision", "contact"])
        .on("tracer-upwinding", &["isolated-shock", "expansion-shock", "contact"])
}
