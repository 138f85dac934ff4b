//! Finite-volume runs against published errors and closed forms.

use crate::support::Folder;
use serde_json::Value;

pub(crate) fn study(arguments: &str) -> Value {
    Folder::new().json(&format!("converge {arguments}"), 0)["studies"][0].clone()
}

pub(crate) fn order(arguments: &str) -> f64 {
    let study = study(arguments);
    study["order"]["value"].as_f64().unwrap_or_else(|| panic!("{arguments}: {study}"))
}

#[test]
fn first_order_errors_match_the_reference_table() {
    for (case, solver, expected, outcome) in [
        ("dam-break", "roe", [0.436, 0.149, 0.048], "converging"),
        ("dam-break", "roe-harten-hyman", [0.436, 0.149, 0.048], "converging"),
        ("dam-break", "hlle", [0.460, 0.155, 0.050], "converging"),
        ("dam-break", "rusanov", [0.581, 0.213, 0.074], "converging"),
        ("transonic-dam-break", "roe", [0.573, 0.359, 0.289], "not-converging"),
        ("transonic-dam-break", "roe-harten-hyman", [0.369, 0.123, 0.039], "converging"),
        ("transonic-dam-break", "hlle", [0.402, 0.125, 0.038], "converging"),
        ("transonic-dam-break", "rusanov", [0.807, 0.308, 0.110], "converging"),
    ] {
        let study = study(&format!("{solver} --case {case} --cells 100,400,1600"));
        assert_eq!(study["outcome"], outcome);
        for (k, expected) in expected.into_iter().enumerate() {
            let error = study["runs"][k]["errors"][0].as_f64().unwrap();
            assert!(
                (error / expected - 1.0).abs() < 0.05,
                "{solver} on {case}: {error} against {expected}"
            );
        }
    }
    assert_eq!(
        study("roe --case transonic-dam-break --cells 100,200,400")["outcome"],
        "not-converging"
    );
}

#[test]
fn the_smooth_wave_shows_the_design_order() {
    let order = |arguments: &str| order(&format!("hlle --case smooth-wave {arguments}"));
    assert!((order("") - 1.0).abs() <= 0.1);
    assert!(order("--order 2") >= 1.8);
    let folder = Folder::new();
    folder.run("converge hlle --case smooth-wave --order 2 --min-order 1.8").exits(0);
    folder
        .run("converge hlle --case smooth-wave --min-order 1.8")
        .exits(1)
        .says("does not reach order 1.8");
}

#[test]
fn a_fitted_order_has_students_interval() {
    // In units of ln 2: slope 1.5, residuals (1, −2, 1)/6, and t = 12.7062 at one degree of freedom.
    let order =
        dambreak_harness::studies::converge::Order::fit(&[(1.0, 1.0), (2.0, 0.5), (4.0, 0.125)])
            .unwrap();
    assert!((order.value - 1.5).abs() < 1e-12);
    assert!((order.interval.unwrap()[1] - (1.5 + 12.7062 * (1.0_f64 / 12.0).sqrt())).abs() < 1e-4);
}

#[test]
fn hlle_runs_dry_without_negative_depth_and_keeps_its_mass() {
    for arguments in ["ritter", "dry-middle", "ritter --order 2", "dry-middle --order 2"] {
        for run in study(&format!("hlle --case {arguments}"))["runs"].as_array().unwrap() {
            assert!(
                run["breakdown"].is_null() && run["least_depth"].as_f64().unwrap() >= 0.0,
                "{arguments}: {run}"
            );
            assert!(
                run["mass_drift"].as_f64().unwrap().abs() < 1e-13
                    && run["momentum_drift"].as_f64().unwrap().abs() < 1e-13,
                "{run}"
            );
        }
    }
}

#[test]
fn a_run_that_breaks_down_is_a_result_with_its_time_and_place() {
    for (run, cause) in
        [("f-wave --case lake-shore", "negative depth"), ("roe --case dry-middle", "stalled")]
    {
        let study = study(&format!("{run} --cells 100,200"));
        let (first, breakdown) = (&study["runs"][0], &study["runs"][0]["breakdown"]);
        assert!(
            study["outcome"] == "broke-down"
                && first["errors"].is_null()
                && breakdown["cause"] == cause
        );
        assert_eq!(first["least_depth"].as_f64().unwrap() < 0.0, cause == "negative depth");
        assert!(
            breakdown["x"].as_f64().unwrap().abs() < 0.1
                && breakdown["time"].as_f64().unwrap() > 0.0
        );
        Folder::new()
            .run(&format!("converge {run} --cells 100,200 --format csv"))
            .exits(0)
            .says(&format!("broke down,{cause}"));
    }
}

#[test]
fn a_well_balanced_scheme_keeps_a_lake() {
    assert_eq!(
        study("hydrostatic-hllc --case lake-shore --order 2 --cells 50,100")["outcome"],
        "exact"
    );
}
