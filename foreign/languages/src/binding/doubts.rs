//! Puts to the test each value that was given for its name alone. One that could hide a fault, or make one, is asked for.

use super::call::Call;
use super::names;
use super::outputs::Layout;
use super::roles::Role;
use super::sample::near;
use super::varied::{Varied, problems};
use crate::language::Subject;
use crate::settings::Parameter;

type Answers = [Vec<f64>];

/// Whether the mass and momentum fluxes of `other` are `factor` times the `usual` ones, in deep water with equal sides or unequal.
fn agree(usual: &Answers, other: &Answers, factor: f64, is_uniform: bool) -> bool {
    let is_same = |(a, b): (f64, f64)| {
        near(factor * a, b) || (factor * a - b).abs() < 1e-3 || (a.is_nan() && b.is_nan())
    };
    let all = problems().into_iter().zip(usual.iter().zip(other));
    let mut deep =
        all.filter(|(one, _)| one.least_depth() >= 1.0 && (one.left == one.right) == is_uniform);
    deep.all(|(_, (a, b))| (0..2).map(|k| (a[k], b[k])).all(is_same))
}

/// The parts of `call` whose assumed values are not borne out.
pub(super) fn find(subject: &dyn Subject, call: &Call, layout: &Layout) -> Vec<usize> {
    let Call { parts, proposal, spelling, .. } = call;
    let has = |k: usize, value: &str| proposal.roles[k] == Role::Scalar(value.to_owned());
    let those =
        |is_it: &dyn Fn(usize) -> bool| Vec::from_iter((0..parts.len()).filter(|&k| is_it(k)));
    let named = |k: usize, is: fn(&str) -> bool| {
        is(&parts[k].name) && proposal.assumed.iter().any(|one| one.0 == k)
    };
    let number =
        |k: usize, x: f64| spelling.constant(&Parameter::Number(x), parts[k].kind.element());
    let (trial, usual) = (Varied::new(subject, call, layout), std::cell::OnceCell::new());
    // `test` is given the usual answers, and those with each of `all` changed.
    let failing = |all: Vec<usize>,
                   change: &dyn Fn(usize) -> String,
                   test: &dyn Fn(&Answers, &Answers) -> bool| {
        let other =
            (!all.is_empty()).then(|| trial.answers(all.iter().map(|&k| (k, change(k))))).flatten();
        let usual = other.as_ref().and_then(|_| usual.get_or_init(|| trial.answers([])).as_ref());
        if usual.zip(other).is_some_and(|(usual, other)| !test(usual, &other)) {
            all
        } else {
            Vec::new()
        }
    };

    // A step or a speed that follows the flow leaves a flux that scales.
    let unscaled = those(&|k| {
        !layout.scales && (has(k, "$dt") || (has(k, "$speed") && named(k, names::may_be_speed)))
    });
    // On a grid four times as coarse, with as long a step, every flux is the same or four times as great.
    let grid = failing(
        those(&|k| {
            named(k, names::is_length) || (has(k, "$dt") && !names::is_mesh_ratio(&parts[k].name))
        }),
        &|k| if has(k, "$dt") { format!("{} * $dt", number(k, 4.0)) } else { number(k, 4.0) },
        &|usual, other| {
            [1.0, 4.0]
                .iter()
                .any(|&factor| [true, false].iter().all(|&is| agree(usual, other, factor, is)))
        },
    );
    // Some callers keep the slowest speed at or below 0, and the fastest at or above.
    let speeds = failing(
        those(&|k| has(k, "$s_l") || has(k, "$s_r")),
        &|k| {
            let (name, speed) = if has(k, "$s_l") { ("min", "$s_l") } else { ("max", "$s_r") };
            spelling.function(name, &[speed, &number(k, 0.0)])
        },
        &|usual, other| agree(usual, other, 1.0, false),
    );
    // What changes only the jumps of deep water is a viscosity or an entropy fix, which a tiny value would switch off.
    let widths = failing(
        those(&|k| named(k, names::is_tolerance) && !names::is_dry(&parts[k].name)),
        &|k| number(k, 0.6),
        &|usual, other| agree(usual, other, 1.0, false) || !agree(usual, other, 1.0, true),
    );
    // Were they the two speeds, both would be positive, and still water would have its own flux.
    let celerities = those(&|k| !layout.spreads && (has(k, "$c_l") || has(k, "$c_r")));
    [unscaled, grid, speeds, widths, celerities].concat()
}
