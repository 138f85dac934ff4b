//! A user's own run: a bed, the water on it, and what happens at the two ends.

/// A quantity along the channel, straight between its points. Two points at one `x` make a step.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve(pub(crate) Vec<[f64; 2]>);

impl Curve {
    /// The same `value` everywhere.
    pub fn level(value: f64) -> Self {
        Self(vec![[0.0, value]])
    }

    /// Its value at `x`. Beyond an end, that is the end's.
    pub fn at(&self, x: f64) -> f64 {
        let next = self.0.partition_point(|point| point[0] <= x);
        let ([x0, y0], [x1, y1]) =
            (self.0[next.saturating_sub(1)], self.0[next.min(self.0.len() - 1)]);
        if x1 > x0 { y0 + (y1 - y0) * (x - x0) / (x1 - x0) } else { y1 }
    }

    /// Its points, from left to right.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.0
    }
}

/// What happens at an end of a channel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Boundary {
    /// Waves leave.
    Open,
    /// Water is reflected.
    Wall,
    /// Water enters at this discharge and, if it is supercritical, at this depth.
    Inflow(f64, Option<f64>),
    /// The depth is held, unless the water leaves too fast to feel it.
    Outflow(f64),
}

/// A run in one dimension, as a case file states it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Channel {
    /// Unique within its file.
    pub name: String,
    /// What it shows.
    pub description: String,
    /// The acceleration `g`.
    pub gravity: f64,
    /// Its ends.
    pub domain: [f64; 2],
    /// The height of the bed.
    pub bed: Curve,
    /// The height of the surface at the start. Where that is below the bed, the land is dry.
    pub surface: Curve,
    /// The discharge at the start, where there is water.
    pub discharge: Curve,
    /// The left end, and the right one.
    pub ends: [Boundary; 2],
    /// The final time; `None` to run until the flow is steady.
    pub time: Option<f64>,
}
