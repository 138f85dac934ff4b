//! Clawpack 5.14.0, unmodified. `CLAWPACK` names the unpacked source release.

use crate::support::{Folder, Ran, builtin, repository};
use dambreak::{Solver, Support, theory};
use dambreak_cases::Family;
use dambreak_external::{Code, Settings, load};
use std::path::PathBuf;
use std::process::Command;

const WET: &str = "--family general,isolated-shock,transonic-rarefaction,expansion-shock,dam-break,collision,separation,supercritical,small-jump,ties";

fn source() -> PathBuf {
    PathBuf::from(
        std::env::var_os("CLAWPACK")
            .expect("CLAWPACK must name the unpacked source of Clawpack 5.14.0"),
    )
    .join("riemann")
}

/// A folder laid out like Clawpack's `riemann`.
pub(crate) fn riemann() -> Folder {
    let folder = Folder::new();
    for part in ["src", "riemann"] {
        std::os::unix::fs::symlink(source().join(part), folder.path(part)).unwrap();
    }
    folder
}

#[test]
#[ignore = "needs Clawpack's source, gfortran and Python with numpy"]
fn every_finding_is_confirmed_by_a_direct_call() {
    let folder = riemann();
    let names = ["shallow_roe_with_efix", "shallow_hlle", "shallow_bathymetry_fwave", "sw_aug"];
    let fortran = names.map(|name| format!("src/rp1_{name}.f90 src/rpn2_{name}.f90 ")).concat();
    let others = "src/rp1_shallow_roe_tracer.f90 src/rpn2_geoclaw.f riemann/shallow_1D_py.py:shallow_roe_1D riemann/shallow_1D_py.py:shallow_hll_1D";
    let results =
        folder.json(&format!("check {fortran} {others} --no-locate --format json=all.json"), 1);
    let mut python = Command::new("python3");
    python
        .arg(repository("cli/tests/scripts/confirm_clawpack.py"))
        .arg("all.json")
        .arg(repository("foreign/languages/src/fortran/support"));
    println!("{}", Ran::of(python.current_dir(folder.path(""))).exits(0).says("confirmed").stdout);

    let verdicts = results["results"].as_array().unwrap();
    let find = |solver: &str, check: &str| {
        verdicts
            .iter()
            .find(|verdict| verdict["solver"] == solver && verdict["check"] == check)
            .unwrap()
    };
    for verdict in verdicts.iter().filter(|verdict| verdict["check"] != "rotation") {
        let (solver, check) =
            (verdict["solver"].as_str().unwrap(), verdict["check"].as_str().unwrap());
        assert_eq!(
            verdict["families"],
            find(solver.trim_end_matches("@y"), check)["families"],
            "{solver} {check}"
        );
        let fails_on =
            |zone: &str| verdict["fails_on"].as_array().unwrap().iter().any(|name| name == zone);
        let augmented = solver.contains("sw_aug") || solver.contains("geoclaw");
        if check == "lake-at-rest" && (augmented || solver.contains("fwave")) {
            assert!(
                verdict["tested"] != 0
                    && !fails_on("lake:wet")
                    && fails_on("lake:dry") != augmented,
                "{solver}"
            );
        }
        assert!(check != "finite" || fails_on("dry-state:dry") != augmented, "{solver}");
    }
    let wet = folder.json(&format!("check src/rp1_shallow_hlle.f90 src/rpn2_shallow_hlle.f90 riemann/shallow_1D_py.py:shallow_hll_1D {WET} --check conservation,symmetry,entropy"), 0);
    assert!(wet["results"].as_array().unwrap().iter().all(|verdict| verdict["status"] == "holds"));
}

#[test]
#[ignore = "needs Clawpack's source, gfortran and Python with numpy"]
fn every_transverse_finding_is_confirmed_by_a_direct_call() {
    let folder = riemann();
    for (file, faults) in [
        ("geoclaw.f", &[][..]),
        ("shallow_roe_with_efix.f90", &[]),
        ("sw_aug.f90", &["symmetry", "transverse-consistency"]),
        ("shallow_bathymetry_fwave.f90", &["finite"]),
    ] {
        let line =
            format!("check src/rpt2_{file} --samples 2000 --no-locate --format json={file}.json");
        let ran = folder.run(&line).exits(i32::from(!faults.is_empty()));
        let mut told: Vec<&str> = ran
            .stdout
            .lines()
            .filter_map(|line| line.strip_prefix("FAIL  ")?.split(' ').next())
            .collect();
        told.sort_unstable();
        assert_eq!(told, faults, "{file}");
        let mut python = Command::new("python3");
        python
            .arg(repository("cli/tests/scripts/confirm_transverse.py"))
            .arg(format!("{file}.json"))
            .arg(repository("foreign/languages/src/fortran/support"));
        let confirmed = Ran::of(python.current_dir(folder.path(""))).exits(0).stdout;
        assert!(faults.iter().all(|check| confirmed.contains(check)), "{confirmed}");
    }
}

#[test]
#[ignore = "needs Clawpack's source, gfortran and Python with numpy"]
fn every_command_on_the_findings_page_shows_its_finding() {
    let (folder, page) =
        (riemann(), std::fs::read_to_string(repository("docs/clawpack.md")).unwrap());
    let rows: Vec<Vec<&str>> = page
        .lines()
        .filter(|line| line.starts_with("| `"))
        .map(|line| line.split('`').collect())
        .collect();
    assert!(rows.len() > 15);
    for row in rows {
        folder
            .run(&row[row.len() - 2]["dambreak ".len()..])
            .exits(0)
            .says(&format!("fails {}:", row[3]));
    }
}

#[test]
#[ignore = "needs Clawpack's source and gfortran"]
fn with_no_configuration_only_real_faults_fail() {
    let folder = riemann();
    let geoclaw = folder
        .run("check src/rpn2_geoclaw.f")
        .exits(0)
        .says("in films below 1e-32 m")
        .says("scaling, from an absolute threshold");
    assert!(geoclaw.stdout.lines().count() <= 24);
    for routine in ["rp1", "rpn2"] {
        folder
            .run(&format!("check src/{routine}_shallow_hlle.f90"))
            .exits(0)
            .says("kind hlle, to rounding holds")
            .says("for wet flows only");
        folder
            .run(&format!("check src/{routine}_shallow_roe_with_efix.f90"))
            .exits(1)
            .says("kind roe-harten-hyman, to rounding, except")
            .says("FAIL symmetry");
    }
}

#[test]
#[ignore = "needs Clawpack's source and gfortran"]
fn fixed_work_arrays_and_a_concentration() {
    let folder = riemann();
    let long_row = "converge roe2@x --cells 100000 --time 1e-6";
    folder
        .write("dambreak.toml", "[solver.roe2]\npath = \"src/rpn2_shallow_roe_with_efix.f90\"\n")
        .run(long_row)
        .exits(0)
        .says("one grid only");
    folder
        .write("dambreak.toml", &(folder.read("dambreak.toml") + "batch = 100000\n"))
        .run(long_row)
        .exits(0)
        .says("on none of them alone, the solver crashed");

    // With its one unwritten output set, the tracer routine is right about a concentration.
    let mended = crate::support::edited(
        &folder.read("src/rp1_shallow_roe_tracer.f90"),
        "        ! tracer (which",
        "        apdq(3,i) = 0\n        ! tracer (which",
    );
    folder.write("mended.f90", &mended).write("dambreak.toml", "[solver.a]\npath = \"mended.f90\"\ntracer = \"concentration\"\nclaims = { contact-exactness = \"wet\" }\n");
    folder.run("check --family contact,collision,dam-break").exits(0);
}

#[test]
#[ignore = "needs Clawpack's source, gfortran and Python with numpy"]
fn our_solvers_agree_with_clawpacks() {
    let folder = riemann();
    for pair in [
        "hlle src/rp1_shallow_hlle.f90",
        "hlle src/rpn2_shallow_hlle.f90",
        "roe riemann/shallow_1D_py.py:shallow_roe_1D",
    ] {
        folder.run(&format!("compare {pair} {WET}")).exits(0);
    }

    let mut settings = Settings::default();
    settings.host = vec![env!("CARGO_BIN_EXE_dambreak").into(), "__host".into()];
    let theirs =
        load("theirs", &Code::File(source().join("src/rp1_shallow_roe_with_efix.f90")), &settings)
            .unwrap()
            .remove(0);
    let (ours, mut compared) = (builtin("roe-harten-hyman"), 0);
    let wet =
        Family::all().iter().filter(|family| family.is_wet() && family.suits(&Support::default()));
    for problem in wet.flat_map(|family| family.problems(1, 0..3000, Support::default())) {
        let (g, answer) = (problem.gravity, ours.solve(&problem));
        let speed = [problem.left, problem.right]
            .map(|q| q.u().abs() + q.celerity(g))
            .into_iter()
            .fold(0.0, f64::max);
        let middle = answer.middle(&problem).unwrap();
        let depth = problem.greatest_depth().max(middle.h);
        // The definitions part where Clawpack's shortcut passes over a transonic right wave, and at a dry middle.
        let shortcut = theory::eigenvalues(&problem.left, g)[0] > -1e-12 * speed
            && middle.u + (g * middle.h).sqrt() < 0.0;
        if !shortcut && middle.h.abs() > 1e-6 * depth {
            let other = theirs.solve(&problem).flux_left;
            assert!(
                (0..2).all(|k| (answer.flux_left[k] - other[k]).abs()
                    <= 1e-12 * depth * speed.powi(k as i32 + 1)),
                "{problem:?}"
            );
            compared += 1;
        }
    }
    assert!(compared > 29_000);
}

#[test]
#[ignore = "needs Clawpack's source, gfortran and Python with numpy"]
fn every_shallow_water_routine_is_checked_or_refused_for_a_true_reason() {
    let refused = [
        ("layered_shallow_water.f90", "rp1", "it calls `dgeev`"),
        ("layered_shallow_water.f90", "rp", "it uses the module `multilayer_module`"),
        ("sphere.f90", "rpt2", "nothing sets `dtcom`"),
        ("sphere.f90", "rpn2", "it has 4 equations"),
        ("adjoint", "rp", "such as linearised or adjoint ones"),
        ("vec.f90", "rp", "`ql` has its indices swapped"),
    ];
    let (folder, mut counts) = (riemann(), [0, 0]);
    for entry in source().join("src").read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if name.starts_with("rp")
            && ["shallow", "sw_aug", "geoclaw"].iter().any(|word| name.contains(word))
        {
            let ran = folder.run(&format!("check src/{name} --samples 20 --no-locate"));
            let reason = refused
                .iter()
                .find(|(part, start, _)| name.contains(part) && name.starts_with(start));
            counts[usize::from(reason.is_some())] += 1;
            match reason {
                Some((.., reason)) => _ = ran.exits(2).says(reason),
                None => assert!(
                    ran.code < 2 && ran.stdout.contains("any gravity"),
                    "{name}: {}",
                    ran.stderr
                ),
            }
        }
    }
    assert_eq!(counts, [14, 11]);

    let python = "check --samples 20 --no-locate riemann/shallow_1D_py.py";
    folder.run(python).exits(2).says("shallow_hll_1D(q_l, q_r, aux_l, aux_r, problem_data)");
    folder.run(&format!("{python}:shallow_exact_1D")).exits(2).says("NotImplementedError");
    for (function, kind) in [("roe_1D", "roe"), ("hll_1D", "hlle"), ("fwave_1d", "f-wave")] {
        folder
            .run(&format!("{python}:shallow_{function}"))
            .exits(0)
            .says(&format!("kind {kind}, to rounding"));
    }
}

#[test]
#[ignore = "needs Clawpack's source, gfortran and Python with numpy"]
fn the_line_of_each_finding_is_named() {
    let (folder, page) =
        (riemann(), std::fs::read_to_string(repository("docs/clawpack.md")).unwrap());
    let mut lines = Vec::new();
    for row in page.lines().filter(|line| line.starts_with("| `")) {
        let (cells, parts): (Vec<&str>, Vec<&str>) =
            (row.split(" | ").collect(), row.split('`').collect());
        let Ok(line) = cells[2].parse::<u64>() else { continue };
        let problem = &parts[parts.len() - 2]["dambreak solve ".len()..];
        let explained = folder.json(&format!("explain {problem} --check {}", parts[3]), 0);
        let named = explained["failures"][0]["locations"].as_array().unwrap();
        assert!(named.iter().any(|place| place["line"] == line), "{row}: {named:?}");
        lines.push((line, named[0]["line"] == line));
    }
    // The absolute threshold, the skipped entropy fix, the division by a dry depth and the unset output.
    assert!([364, 200, 36, 202].iter().all(|&line| lines.contains(&(line, true))), "{lines:?}");
}
