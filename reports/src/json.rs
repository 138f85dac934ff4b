//! JSON documents. Each has a `format_version`, and its numbers read back exactly.

use dambreak_core::theory::Field;
use dambreak_core::{Answer, Middle, Speeds, WaveForm};
use dambreak_exact::Solution;
use dambreak_harness::Inspection;
use dambreak_harness::results::FORMAT_VERSION;
use dambreak_harness::results::Real;
use serde::Serialize;
use serde_json::{Value, json};

/// `value`, indented, with a final newline.
pub fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("results have string keys and no failing parts")
        + "\n"
}

/// The object `fields` with a `format_version` added.
pub fn document(mut fields: Value) -> String {
    fields["format_version"] = FORMAT_VERSION.into();
    pretty(&fields)
}

/// `check` or `fuzz` results, with the bound on the failure rate of each check that held.
pub fn results(results: &dambreak_harness::Results) -> String {
    pretty(&with_bounds(results))
}

pub(crate) fn with_bounds(results: &dambreak_harness::Results) -> Value {
    let mut value = json!(results);
    for (k, verdict) in results.results.iter().enumerate() {
        if let Some(bound) = verdict.failure_rate_bound() {
            value["results"][k]["failure_rate_bound"] = bound.into();
        }
    }
    value
}

#[derive(Serialize)]
struct WaveEntry {
    edges: [Real; 2],
    jump: [Real; 3],
}

#[derive(Serialize)]
struct MiddleEntry {
    h: Real,
    u: Real,
}

/// One entry of `solve`'s list of solutions.
#[derive(Serialize)]
pub struct SolutionEntry<'a> {
    case: Option<&'a str>,
    solver: &'a str,
    flux: [Real; 3],
    flux_right: [Real; 3],
    speeds: Option<[Real; 2]>,
    lone_maximum: bool,
    middle: Option<MiddleEntry>,
    waves: Vec<WaveEntry>,
    f_waves: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    forced: Option<Value>,
}

impl<'a> SolutionEntry<'a> {
    fn of(case: &'a str, solver: &'a str, answer: &Answer, middle: Option<Middle>) -> Self {
        // Adding zero turns a negative zero into a plain one.
        let real = |x: f64| Real(x + 0.0);
        Self {
            case: Some(case).filter(|name| !name.is_empty()),
            solver,
            flux: answer.flux_left.map(real),
            flux_right: answer.flux_right.map(real),
            speeds: answer.speeds.map(|speeds| speeds.interval().map(real)),
            lone_maximum: matches!(answer.speeds, Some(Speeds::Max(_))),
            middle: middle.map(|Middle { h, u }| MiddleEntry { h: real(h), u: real(u) }),
            waves: answer
                .waves()
                .iter()
                .map(|wave| WaveEntry { edges: wave.edges.map(real), jump: wave.jump.map(real) })
                .collect(),
            f_waves: answer.wave_form() == WaveForm::Flux,
            error: None,
            forced: None,
        }
    }

    /// A solver's answer to the case called `case`, which is empty for a problem with no name.
    pub fn new(case: &'a str, inspection: &'a Inspection) -> Self {
        let answer = inspection.answer.clone().unwrap_or_else(|_| Answer::unwritten());
        let error = inspection.answer.as_ref().err().map(ToString::to_string);
        Self {
            error,
            ..Self::of(case, &inspection.solver, &answer, answer.middle(&inspection.problem))
        }
    }

    /// A forced solution, with the kind of each outer wave and why it is unphysical, if it is.
    pub fn forced(case: &'a str, name: &'a str, solution: &Solution) -> Self {
        let objections = crate::text::objections(solution);
        let wave = |k: usize, field: Field| json!({"kind": solution.kinds()[k].name(), "edges": solution.edges(field).map(Real), "unphysical": objections[k]});
        let forced = Some(json!({"left": wave(0, Field::Left), "right": wave(1, Field::Right)}));
        Self { forced, ..Self::of(case, name, &solution.answer(), Some(solution.middle())) }
    }
}
