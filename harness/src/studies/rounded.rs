//! A solver's answers to the curated cases, rounded so far that a change in their last bits does not show.

use crate::checks::forgiveness::neighbours;
use crate::checks::support::carried;
use crate::checks::tolerance::Scale;
use crate::error::Error;
use crate::run::caller::Caller;
use dambreak_core::{Answer, Problem, Solver, Speeds, Support, WaveForm};

/// The last digit shown is at most this share of the problem's scale, in double precision.
const FINEST: f64 = 1e-6;
/// It is also worth up to this many tolerances, so that noise seldom carries a number to the next digit.
const TOLERANCES: f64 = 600.0;
/// A last digit beyond this share of the scale would show nothing.
const COARSEST: f64 = 0.3;
/// Where a fraction rounds up. It is not a half, since round problems have answers that lie exactly there.
const TURN: f64 = 0.531_830_988_618_379;

/// One output on one case.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// The case's name.
    pub case: &'static str,
    /// As in `flux`, or `wave 2`.
    pub output: String,
    /// Its numbers. `None` where rounding alone could move them, as on one of the solver's own switches.
    pub values: Option<Vec<f64>>,
}

/// A number, with the scale that it is measured against and the share of that which is shown.
#[derive(Clone, Copy)]
struct Number {
    value: f64,
    unit: f64,
    share: f64,
}

impl Number {
    /// The power of ten of the last digit shown.
    fn place(self) -> i32 {
        let step = format!("{:e}", self.share * self.unit.max(TURN * self.value.abs()));
        step.rsplit('e').next().and_then(|power| power.parse().ok()).unwrap_or(0)
    }

    fn rounded(self) -> f64 {
        let steps = (self.value.abs() / 10_f64.powi(self.place()) + (1.0 - TURN)).floor();
        let size: f64 = format!("{steps}e{}", self.place()).parse().unwrap_or(f64::NAN);
        if self.value.is_finite() { size.copysign(self.value) + 0.0 } else { self.value }
    }

    fn is_near(self, other: Self) -> bool {
        (self.value - other.value).abs() <= self.share * self.unit.max(self.value.abs())
            || !(self.value.is_finite() || other.value.is_finite())
    }
}

/// The fluxes, the speeds, and the waves one after another.
fn outputs(answer: &Answer, scale: &Scale, support: &Support) -> [Vec<Number>; 4] {
    let share = |tolerance: f64| FINEST.max(TOLERANCES * tolerance);
    let speed = |value| Number { value, unit: scale.speed, share: share(scale.rounding) };
    let vector = |values: [f64; 3], units: [f64; 3]| {
        let share = share(scale.conditioned);
        (0..carried(support)).map(move |k| Number { value: values[k], unit: units[k], share })
    };
    let speeds = match answer.speeds {
        Some(Speeds::Max(most)) => vec![speed(most)],
        other => other.into_iter().flat_map(Speeds::interval).map(speed).collect(),
    };
    let units = if answer.wave_form() == WaveForm::State { scale.state() } else { scale.flux() };
    let waves = answer.waves().iter();
    let waves =
        waves.flat_map(|wave| wave.edges.map(speed).into_iter().chain(vector(wave.jump, units)));
    let [left, right] =
        [answer.flux_left, answer.flux_right].map(|flux| vector(flux, scale.flux()).collect());
    [left, right, speeds, waves.collect()]
}

fn rows(case: &'static str, problem: &Problem, caller: &mut Caller) -> Result<Vec<Row>, Error> {
    let support = caller.solver.support();
    let scale = Scale::of(problem, &support);
    let mut near = neighbours(problem, &scale, &support);
    // The other half are their mirror images.
    near.truncate(near.len() / 2);
    let answers = caller.answers(&near)?.into_iter();
    let all: Vec<_> = answers
        .map(|answer| outputs(&answer.unwrap_or_else(Answer::unwritten), &scale, &support))
        .collect();
    let [left, right, speeds, waves] = [0, 1, 2, 3].map(|k| {
        let own = &all[0][k];
        let agrees = |other: &[Vec<Number>; 4]| {
            own.len() == other[k].len() && own.iter().zip(&other[k]).all(|(a, &b)| a.is_near(b))
        };
        (own.iter().all(|number| number.share <= COARSEST) && all.iter().all(agrees))
            .then(|| own.iter().map(|number| number.rounded()).collect::<Vec<_>>())
    });
    let row = |output: &str, values| Row { case, output: output.to_owned(), values };
    let has_one_flux = all[0][0].iter().zip(&all[0][1]).all(|(a, &b)| a.is_near(b));
    let mut rows = vec![row("flux", left)];
    rows.extend((!has_one_flux).then(|| row("flux on the right", right)));
    rows.extend((!all[0][2].is_empty()).then(|| row("speeds", speeds)));
    match waves {
        None => rows.push(row("waves", None)),
        Some(waves) => {
            let each = (1..).zip(waves.chunks(2 + carried(&support)));
            rows.extend(each.map(|(k, wave)| row(&format!("wave {k}"), Some(wave.to_vec()))));
        }
    }
    Ok(rows)
}

/// The rounded answers of `solver` to the curated cases that it takes.
///
/// # Errors
/// If a foreign solver cannot be run.
pub fn answers(solver: &dyn Solver) -> Result<Vec<Row>, Error> {
    let (mut caller, mut all) = (Caller::new(solver).with_more_restarts(8), Vec::new());
    for case in dambreak_cases::curated() {
        if let Some(problem) = solver.support().fit(&case.problem) {
            all.extend(rows(&case.name, &problem, &mut caller)?);
        }
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::{FINEST, Number};

    #[test]
    fn last_bits_do_not_show_even_at_a_tie_or_beside_zero() {
        let shown = |value: f64| Number { value, unit: 3.0, share: FINEST }.rounded().to_string();
        for (value, text) in [(0.123_456_5, "0.123456"), (-2.0, "-2"), (0.0, "0"), (1e4, "10000")] {
            for noise in [-1e-15, 0.0, 1e-15] {
                assert_eq!(shown(value + noise * (1.0 + value)), text);
            }
        }
        assert_eq!([shown(0.123_456_6), shown(f64::NAN)], ["0.123457", "NaN"]);
    }
}
