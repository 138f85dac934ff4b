//! Which solver to use.

use super::site::{FOLDER, solver_page};
use crate::accuracy::accuracy;
use crate::names::printable;
use crate::text::UNOPTIMISED;
use dambreak_harness::CheckId;
use dambreak_harness::brief;
use dambreak_harness::results::Status;
use dambreak_harness::studies::profile::Profile;
use dambreak_harness::studies::report_data::ReportData;
use dambreak_harness::studies::timing::{Mode, Timing};
use maud::{Markup, html};

/// Times move from one run to the next by more than their intervals show, so a solver counts as dearer
/// than another only beyond this factor between those.
const CLEARLY_DEARER: f64 = 1.25;

/// What a flood model needs of its solver.
const SAFETY: [CheckId; 4] =
    [CheckId::Finite, CheckId::Conservation, CheckId::StepPositivity, CheckId::Entropy];

pub(super) fn link(name: &str, anchor: &str) -> String {
    format!("{FOLDER}/{}{anchor}", solver_page(name))
}

pub(super) fn breakdowns(data: &ReportData, solver: &str) -> usize {
    let attempts = data.portraits.iter().flat_map(|case_study| &case_study.attempts);
    attempts.filter(|attempt| attempt.solver == solver && attempt.breakdown.is_some()).count()
}

/// Nothing, unless the times are from a build that makes them meaningless.
pub(super) fn time_warning(data: &ReportData) -> Markup {
    html! { @if data.is_unoptimised() { p.outcome.limit { b { "Warning: " } (UNOPTIMISED) "." } } }
}

pub(super) fn advice(data: &ReportData) -> Markup {
    let holds = |profile: &Profile, check: CheckId| {
        data.check
            .of(&profile.solver)
            .any(|verdict| verdict.check_id() == check && verdict.status == Status::Holds)
    };
    let is_safe = |profile: &&Profile| {
        SAFETY.iter().all(|&check| holds(profile, check)) && breakdowns(data, &profile.solver) == 0
    };
    let safe: Vec<(&Profile, f64, f64, [f64; 2])> = data
        .profiles
        .iter()
        .filter(is_safe)
        .filter_map(|profile| {
            let is_own = |one: &&Timing| one.solver == profile.solver && one.mode == Mode::Batch;
            let timing = data.timings.iter().find(is_own)?;
            Some((profile, accuracy(data, profile)?, timing.nanoseconds?, timing.interval?))
        })
        .collect();
    let has_costs = !data.is_unoptimised();
    let least_error = safe.iter().map(|(_, error, ..)| *error).fold(f64::INFINITY, f64::min);
    let cheapest = |keep: &dyn Fn(&Profile, f64) -> bool| {
        let mut fit: Vec<_> =
            safe.iter().filter(|(profile, error, ..)| keep(profile, *error)).collect();
        let least = fit.iter().map(|(.., [_, high])| *high).fold(f64::INFINITY, f64::min);
        fit.retain(|(.., [low, _])| !has_costs || *low <= CLEARLY_DEARER * least);
        fit.sort_by(|a, b| a.1.total_cmp(&b.1));
        fit
    };
    let good = |error: f64| error <= 1.1 * least_error;
    let picks = [
        (
            if has_costs {
                "The cheapest within a tenth of the best accuracy"
            } else {
                "Within a tenth of the best accuracy"
            },
            cheapest(&|_, error| good(error)),
        ),
        (
            "With a tracer or a second dimension",
            cheapest(&|profile, error| good(error) && holds(profile, CheckId::ContactExactness)),
        ),
        ("Over an uneven bed", cheapest(&|profile, _| holds(profile, CheckId::LakeAtRest))),
        (
            "With a guaranteed time step",
            cheapest(&|profile, error| {
                error <= 1.5 * least_error && holds(profile, CheckId::SpeedBounds)
            }),
        ),
    ];
    html! {
        h2 { "Which solver to use" }
        p { (safe.len()) " of " (data.profiles.len()) " hold " (SAFETY.map(CheckId::name).join(", ")) " everywhere and finish every case."
            @if !safe.is_empty() { " Among those:" } }
        ul {
            @for (need, tied) in picks.iter().filter(|(_, tied)| !tied.is_empty()) {
                li {
                    (need) ": "
                    @for (k, (profile, error, time, _)) in tied.iter().enumerate() {
                        @if k > 0 { " or " }
                        a href=(link(&profile.solver, "")) { (printable(&profile.solver)) } " (error " (brief(*error, 3)) @if has_costs { ", " (brief(*time, 2)) " ns" } ")"
                    }
                    @if has_costs && tied.len() > 1 { ", whose costs are too close to tell apart" }
                }
            }
        }
        @if !has_costs { p.quiet { "Cost plays no part in this advice, since the times are from a debug or unoptimised build." } }
    }
}
