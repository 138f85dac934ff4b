//! Runs over a bed, by wave propagation, and on a plane.

use crate::converge::{order, study};
use crate::support::{Folder, kept};

fn outcome(arguments: &str) -> String {
    study(arguments)["outcome"].as_str().unwrap().to_owned()
}

#[test]
fn well_balanced_solvers_keep_what_they_are_made_to() {
    assert_eq!(outcome("bernoulli-hllc --case bump-subcritical --cells 50,100"), "exact");
    for lake in ["bump-lake", "bump-island"] {
        for scheme in ["", "--order 2"] {
            assert_eq!(outcome(&format!("hydrostatic-hllc --case {lake} {scheme}")), "exact");
        }
    }
}

#[test]
fn hydrostatic_reconstruction_converges_where_the_bed_is_continuous() {
    for case in ["bump-subcritical", "bump-transcritical", "bump-shock", "parabola"] {
        assert!(
            order(&format!("hydrostatic-hllc --case {case} --cells 50,100,200,400")) > 0.8,
            "{case}"
        );
    }
    assert_eq!(outcome("hydrostatic-hllc --case paraboloid --cells 50,100,200"), "converging");
    // Over a step it does not keep the head, and tends to another solution.
    assert_eq!(outcome("hydrostatic-hllc --case step-dam-break"), "not-converging");
    assert!(order("bernoulli-hllc --case step-dam-break") > 0.7);
}

/// The depths are those of a separate NumPy program, with hydrostatic reconstruction and HLL on 3,200 cells.
#[test]
fn hydrostatic_reconstruction_has_a_limit_of_its_own_over_a_step() {
    let folder = Folder::new();
    folder.run("converge hydrostatic-hllc --case step-dam-break --cells 800,3200 --profile p.csv");
    let profile = folder.read("p.csv");
    for (cell, depth) in [(1440, 3.140779), (1920, 1.872337)] {
        let found = profile.lines().nth(cell + 1).unwrap().split(',').nth(1).unwrap();
        assert!((found.parse::<f64>().unwrap() - depth).abs() < 1e-5, "{found}");
    }
}

#[test]
fn a_solver_with_no_bed_runs_under_hydrostatic_reconstruction() {
    let line = "--case parabola --cells 50,100";
    Folder::new().run(&format!("converge hllc {line}")).exits(0).says("hydrostatic reconstruction");
    let [plain, own] = ["hllc", "hydrostatic-hllc"]
        .map(|solver| study(&format!("{solver} {line}"))["runs"][1]["errors"][0].as_f64().unwrap());
    assert!((plain / own - 1.0).abs() < 1e-6);
}

#[test]
#[ignore = "needs cc"]
fn a_shear_on_the_wrong_wave_costs_an_order() {
    let order = |name: &str| {
        order(&format!(
            "{} --case smooth-shear --scheme waves",
            kept(&format!("verdicts/{name}.c"))
        ))
    };
    assert!((order("shear-on-outer-wave") - 1.0).abs() < 0.1);
    assert!(order("shear-on-outer-wave-sound") > 1.9);
}

#[test]
fn runs_on_a_plane_show_their_order() {
    let waves = "--scheme waves --transverse transverse-roe";
    for scheme in [waves, "--order 2"] {
        assert!(order(&format!("roe --case vortex --cells 25,50,100 {scheme}")) > 1.9, "{scheme}");
    }
    for case in ["oblique-dam-break", "circular-dam-break"] {
        assert!(order(&format!("roe --case {case} --cells 50,100,200 {waves}")) > 0.7, "{case}");
    }
    for solver in ["lax-friedrichs", "hllc --order 2"] {
        assert!(
            study(&format!("{solver} --case paraboloid --cells 30"))["runs"][0]["breakdown"]
                .is_null()
        );
    }
}

#[test]
fn threads_change_no_bit_of_a_run() {
    let line = "converge roe --case circular-dam-break --scheme waves --transverse transverse-roe --cells 100";
    let folder = Folder::new();
    for threads in [1, 3] {
        folder.run(&format!("{line} --threads {threads} --profile {threads}.csv")).exits(0);
    }
    assert!(folder.read("1.csv") == folder.read("3.csv"));
}

#[test]
fn the_manual_says_which_solvers_grow_a_carbuncle() {
    let page = std::fs::read_to_string(crate::support::repository("docs/benchmarks.md")).unwrap();
    let studies = Folder::new().json("converge --case carbuncle", 0)["studies"].clone();
    for study in studies.as_array().unwrap() {
        let start = if study["outcome"] == "grows" { "| grows" } else { "| does not grow" };
        let row = page.lines().find(|line| line.starts_with(start)).unwrap();
        assert!(study["outcome"] != "broke-down");
        assert!(row.contains(&format!("`{}`", study["solver"].as_str().unwrap())), "{study}");
    }
}

#[test]
fn a_run_that_cannot_be_made_is_refused() {
    for (line, why) in [
        ("hllc --case vortex --cells 5000", "at most 2000 cells along a side"),
        ("hllc --case vortex --transverse transverse-roe", "needs the scheme `waves`"),
        ("hllc --case vortex --scheme waves --transverse roe", "is not one"),
        ("hllc --case dam-break --scheme waves --transverse transverse-roe", "a case on a plane"),
        ("hllc --case bump-shock --time 1", "has its own domain and time"),
        ("hllc --case dam-break --dt 5", "Courant number"),
    ] {
        Folder::new().run(&format!("converge {line}")).exits(2).says(why);
    }
}
