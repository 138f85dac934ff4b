//! Characteristics and particle paths, in closed form.

use crate::Solution;
use dambreak_core::theory::{Field, riemann_invariants};

/// A kind of curve in the `x`-`t` plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    /// `dx/dt = u ∓ c`.
    Characteristic(Field),
    /// `dx/dt = u`.
    Particle,
}

/// Points on each curved stretch.
const CURVE_POINTS: u32 = 24;

impl Solution {
    /// Points `[x, t]` along the path from `x = start` at `t = 0` until `t = end`.
    ///
    /// A characteristic ends where it runs into a shock of its own field. There is no path through
    /// a dry state.
    pub fn trace(&self, path: Path, start: f64, end: f64) -> Vec<[f64; 2]> {
        if start > 0.0 {
            let turned = match path {
                Path::Characteristic(Field::Left) => Path::Characteristic(Field::Right),
                Path::Characteristic(Field::Right) => Path::Characteristic(Field::Left),
                Path::Particle => Path::Particle,
            };
            let points = self.mirrored().trace(turned, -start, end);
            return points.into_iter().map(|[x, t]| [-x, t]).collect();
        }
        let outer = self.outer(Field::Left);
        if outer.h == 0.0 || start == 0.0 {
            return Vec::new();
        }
        let g = self.problem().gravity;
        let sign = if let Path::Characteristic(field) = path { field.sign() } else { 0.0 };
        let [head, tail] = self.edges(Field::Left);
        let mut trail = Trail { points: vec![[start, 0.0]], end };
        if !trail.run(outer.u() + sign * outer.celerity(g), head) || sign < 0.0 {
            return trail.points;
        }
        if head < tail
            && !trail.cross_fan(riemann_invariants(Field::Left, &outer, g)[0], sign, tail)
        {
            return trail.points;
        }
        // From the left, only a right characteristic goes on to meet the right wave, if a shock.
        let middle = self.middle();
        let wall = if sign > 0.0 { self.edges(Field::Right)[0] } else { f64::INFINITY };
        trail.run(middle.u + sign * (g * middle.h).sqrt(), wall);
        trail.points
    }
}

struct Trail {
    points: Vec<[f64; 2]>,
    end: f64,
}

impl Trail {
    fn last(&self) -> [f64; 2] {
        self.points[self.points.len() - 1]
    }

    /// Goes straight at `speed`. True if it meets the ray `x = ray·t` before the end.
    fn run(&mut self, speed: f64, ray: f64) -> bool {
        let [x, t] = self.last();
        let meeting = if speed > ray { (speed * t - x) / (speed - ray) } else { f64::INFINITY };
        let stop = meeting.min(self.end).max(t);
        self.points.push([x + speed * (stop - t), stop]);
        meeting < self.end
    }

    /// Crosses a left fan with the invariant `w`, in which `w − ξ` falls as a power of `t`.
    /// True if it reaches the fan's `tail` before the end.
    fn cross_fan(&mut self, w: f64, sign: f64, tail: f64) -> bool {
        let [x, entry] = self.last();
        let (gap, power) = (w - x / entry, (1.0 + sign) / 3.0);
        let exit = entry * (gap / (w - tail).max(0.0)).powf(power.recip());
        let span = exit.min(self.end) / entry;
        for k in 1..=CURVE_POINTS {
            let growth = span.powf(f64::from(k) / f64::from(CURVE_POINTS));
            self.points.push([(w - gap / growth.powf(power)) * entry * growth, entry * growth]);
        }
        exit < self.end
    }
}
