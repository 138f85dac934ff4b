//! Two outer waves around a middle state, and the flux that they leave at the interface.

use crate::middle::{self, Curve};
use dambreak_core::kernel::{Conserved, Front, Interface, Outcome};
use dambreak_core::lanes::Lanes;

/// The structure of a solution in each lane. Approximate-state solvers differ only in how they
/// estimate it.
#[derive(Clone, Copy, Debug)]
pub struct Pattern<T> {
    /// The middle depth.
    pub h: T,
    /// The middle velocity, at which the contact moves.
    pub u: T,
    /// The left wave's edges, left to right; equal for a jump.
    pub left: [T; 2],
    /// The right wave's edges, left to right; equal for a jump.
    pub right: [T; 2],
}

impl<T: Lanes> Pattern<T> {
    /// The entropy solution.
    #[inline(always)]
    pub fn exact(face: &Interface<T>) -> Self {
        let (left, right) = (Curve::new(face.left.c), Curve::new(face.right.c));
        let c = middle::admissible(face, left, right);
        Self::on_curves(face, c, [left, right], [c.above(face.left.c), c.above(face.right.c)])
            .or_dry(face, c.positive())
    }

    /// Both waves taken as shocks. Beside a dry side, which no shock can reach, the exact fan.
    #[inline(always)]
    pub fn all_shock(face: &Interface<T>) -> Self {
        let (left, right) = (Curve::new(face.left.c), Curve::new(face.right.c));
        let c = middle::all_shock(face, left, right);
        let wet = c.positive();
        Self::on_curves(face, c, [left, right], [wet; 2]).or_dry(face, wet)
    }

    /// Both waves taken as fans. A compressive one folds over: its edges are out of order.
    #[inline(always)]
    pub fn all_fan(face: &Interface<T>) -> Self {
        let (left, right, c) = (&face.left, &face.right, face.two_fan_celerity());
        let u = (left.u + right.u) * 0.5 + (left.c - right.c);
        Self {
            h: c * c / face.g,
            u,
            left: [left.u - left.c, u - c],
            right: [u + c, right.u + right.c],
        }
        .or_dry(face, left.wet & right.wet & c.positive())
    }

    #[inline(always)]
    fn on_curves(face: &Interface<T>, c: T, curves: [Curve<T>; 2], shock: [T::Mask; 2]) -> Self {
        let (left, right, per_c) = (&face.left, &face.right, c.splat(1.0) / c);
        let (left_jump, left_speed) = curves[0].shock(c, per_c);
        let (right_jump, right_speed) = curves[1].shock(c, per_c);
        let left_change = T::select(shock[0], left_jump, (c - left.c) * 2.0);
        let right_change = T::select(shock[1], right_jump, (c - right.c) * 2.0);
        let u = ((left.u + right.u) + (right_change - left_change)) * 0.5;
        Self {
            h: c * c / face.g,
            u,
            left: jump_or(shock[0], left.u - left_speed, [left.u - left.c, u - c]),
            right: jump_or(shock[1], right.u + right_speed, [u + c, right.u + right.c]),
        }
    }

    /// This pattern where `wet` is set. Elsewhere, the exact fans into a dry middle or a dry side.
    #[inline(always)]
    #[must_use]
    pub fn or_dry(self, face: &Interface<T>, wet: T::Mask) -> Self {
        let (left, right) = (&face.left, &face.right);
        let (left_front, right_front) = (left.u + left.c * 2.0, right.u - right.c * 2.0);
        // A dry side has no wave of its own: it shrinks onto the other side's front.
        let dry_left = jump_or(!left.wet, right_front, [left.u - left.c, left_front]);
        let dry_right = jump_or(!right.wet, left_front, [right_front, right.u + right.c]);
        Self {
            h: self.h.keep(wet),
            u: T::select(wet, self.u, (dry_left[1] + dry_right[0]) * 0.5),
            left: [
                T::select(wet, self.left[0], dry_left[0]),
                T::select(wet, self.left[1], dry_left[1]),
            ],
            right: [
                T::select(wet, self.right[0], dry_right[0]),
                T::select(wet, self.right[1], dry_right[1]),
            ],
        }
    }

    /// Turns each wave whose mask is set into a jump at the given speed.
    #[inline(always)]
    #[must_use]
    pub fn with_jumps(self, masks: [T::Mask; 2], speeds: [T; 2]) -> Self {
        let left = jump_or(masks[0], speeds[0], self.left);
        Self { left, right: jump_or(masks[1], speeds[1], self.right), ..self }
    }

    /// Where the interface lies to the left of the middle state, and where to the right of it.
    ///
    /// Where an approximate pattern's waves have crossed over the interface, the contact decides.
    #[inline(always)]
    pub fn outside_middle(&self) -> [T::Mask; 2] {
        let (left, right) = (self.left[1].positive(), self.right[0].negative());
        [left & (!right | self.u.positive()), right & (!left | self.u.negative())]
    }

    /// The physical flux at `x = 0`. Costs one division.
    #[inline(always)]
    pub fn flux(&self, face: &Interface<T>) -> Conserved<T> {
        let (left, right) = (&face.left, &face.right);
        let [on_left, on_right] = self.outside_middle();
        // Inside a fan the flow at the interface is critical: u = ±c.
        let critical =
            T::select(on_left, left.u + left.c * 2.0, right.u - right.c * 2.0) * (1.0 / 3.0);
        let in_fan = on_left | on_right;
        let h = T::select(in_fan, critical * critical / face.g, self.h);
        let u = T::select(in_fan, critical, self.u);
        let inner = Conserved::flux(h, u, T::select(u.positive(), left.v, right.v), face.g);
        let inner_or_right = Conserved::select(on_right & self.right[1].negative(), right.f, inner);
        Conserved::select(on_left & self.left[0].positive(), left.f, inner_or_right)
    }

    /// The flux, the outermost speeds, and the outer waves with the contact between them.
    #[inline(always)]
    pub fn outcome(&self, face: &Interface<T>) -> Outcome<T, 3> {
        let (left, right) = (&face.left, &face.right);
        let waves = [
            Front { edges: self.left, jump: Conserved::along(self.h, self.u, left.v) - left.q },
            Front::new(self.u, Conserved::tracer(self.h * (right.v - left.v))),
            Front { edges: self.right, jump: right.q - Conserved::along(self.h, self.u, right.v) },
        ];
        let mut outcome = Outcome::new(self.flux(face), [self.left[0], self.right[1]], waves);
        outcome.middle = Some([self.h, self.u.keep(self.h.positive())]);
        outcome
    }
}

#[inline(always)]
fn jump_or<T: Lanes>(mask: T::Mask, speed: T, edges: [T; 2]) -> [T; 2] {
    [T::select(mask, speed, edges[0]), T::select(mask, speed, edges[1])]
}
