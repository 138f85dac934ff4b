//! Named problems.

use crate::Family;
use dambreak_core::Problem;
use dambreak_core::theory::Field;
use dambreak_exact::{Solution, WaveKind};

/// A problem with a name, and a window in space and time to view it in.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// Unique within its file.
    pub name: String,
    /// What it shows.
    pub description: String,
    /// The problem.
    pub problem: Problem,
    /// The family whose claims apply to it, if not the one that [`Family::of`] gives.
    pub family: Option<&'static Family>,
    /// The ends of the domain, with the jump at `x = 0`.
    pub domain: [f64; 2],
    pub(crate) time: Option<f64>,
}

impl Case {
    /// A case on the domain from −5 to 5.
    pub fn new(name: impl Into<String>, problem: Problem) -> Self {
        let (name, description) = (name.into(), String::new());
        Self { name, description, problem, family: None, domain: [-5.0, 5.0], time: None }
    }

    /// The final time: as stated, or else when the fastest wave is most of the way to an end.
    pub fn time(&self) -> f64 {
        self.time.unwrap_or_else(|| {
            let solution = Solution::new(&self.problem);
            let speed = (-solution.edges(Field::Left)[0]).max(solution.edges(Field::Right)[1]);
            let reach = 0.8 * (-self.domain[0]).min(self.domain[1]);
            if speed > 0.0 { reach / speed } else { 1.0 }
        })
    }

    /// This case run until `time`.
    #[must_use]
    pub fn until(self, time: f64) -> Self {
        Self { time: Some(time), ..self }
    }
}

/// The exact solution's waves from left to right, such as `left-fan contact right-shock`.
///
/// A dry stretch is `dry`, a bed step is `step` alone, and equal states are `none`.
pub fn wave_pattern(problem: &Problem) -> String {
    if problem.has_step() {
        return "step".to_owned();
    }
    let solution = Solution::new(problem);
    let [left, right] = solution.kinds();
    let outer = |side: &str, kind: WaveKind| {
        (kind != WaveKind::None).then(|| format!("{side}-{}", kind.name()))
    };
    let middle = if solution.middle().h == 0.0 {
        Some("dry")
    } else {
        crate::regime::has_contact(problem, f64::EPSILON).then_some("contact")
    };
    let parts = [outer("left", left), middle.map(str::to_owned), outer("right", right)];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    if parts.is_empty() { "none".to_owned() } else { parts.join(" ") }
}
