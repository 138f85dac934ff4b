//! `dambreak check FILE`, with no configuration, on solvers in the styles of real codes.

use crate::support::{Folder, Ran, files_below, kept, repository, verdict};
use serde_json::{Value, json};

fn broken(results: &Value) -> Vec<&str> {
    let verdicts = results["results"].as_array().unwrap().iter();
    verdicts
        .filter(|verdict| verdict["broken"] != 0)
        .map(|verdict| verdict["check"].as_str().unwrap())
        .collect()
}

fn check(file: &str, code: i32) -> (Ran, Value) {
    let folder = Folder::new();
    let ran = folder
        .run(&format!("check {} --samples 2000 --no-locate --format json=out.json", kept(file)))
        .exits(code);
    (ran, serde_json::from_str(&folder.read("out.json")).unwrap())
}

/// The names of the solvers in a folder of the tests.
fn solvers_in(folder: &str) -> Vec<String> {
    let paths = files_below(repository("cli/tests/solvers").join(folder));
    let solvers = paths.iter().filter(|path| {
        path.extension()
            .is_some_and(|extension| ["c", "py", "f90"].iter().any(|known| extension == *known))
    });
    let mut names: Vec<String> =
        solvers.map(|path| format!("{folder}/{}", path.file_name().unwrap().display())).collect();
    names.sort();
    names
}

#[test]
#[ignore = "needs cc and Python"]
fn faults_are_told_from_their_sound_twins() {
    for (file, checks, words) in [
        (
            "negative-dissipation.py",
            &["dissipation", "wetting"][..],
            "check the sign of its dissipation",
        ),
        ("no-bed-source.c", &["bed-source"], "changes by 0 across this small step"),
        ("crossed-speeds.c", &["wetting", "speed-order"], "the speeds cross"),
        (
            "nan-at-dry-step.c",
            &["finite", "conservation", "symmetry", "scaling"],
            "FAILED: 1 fault",
        ),
        ("dry-overwrites-wet.c", &["conservation", "wetting"], "FAILED: 1 fault"),
        ("wall-leaks.c", &["conservation", "wetting"], "FAILED: 1 fault"),
        ("gravity-and-a-fault.c", &["symmetry"], "inferred gravity 9.81;"),
        ("tie-goes-right.c", &["symmetry"], "hll-davis, to rounding, except on"),
    ] {
        let (ran, results) = check(&format!("verdicts/{file}"), 1);
        assert_eq!(broken(&results), checks, "{file}");
        ran.says(words);
    }
    let crossed =
        format!("solve {} --left 1,2 --right 1,-2 --gravity 1", kept("verdicts/crossed-speeds.c"));
    Folder::new()
        .run(&crossed)
        .exits(0)
        .says("fails speed-order: the speeds cross: the slowest is 1 and the fastest -1");

    let twins: Vec<String> =
        solvers_in("verdicts").into_iter().filter(|name| name.contains("-sound.")).collect();
    assert_eq!(twins.len(), 13);
    for twin in twins {
        assert!(verdict(&check(&twin, 0).1, "contact-exactness")["status"] != "fails", "{twin}");
    }
    assert_eq!(
        verdict(&check("verdicts/shear-on-outer-wave.c", 0).1, "contact-exactness")["status"],
        "fails"
    );
}

#[test]
#[ignore = "needs cc and Python"]
fn a_pass_says_what_was_assumed() {
    for (file, inferred, words) in [
        (
            "film-divides-by-zero.c",
            json!({"dry_tolerance": 0.0}),
            "NaN or no answer in films below 1e-3",
        ),
        (
            "cut-off-sound.c",
            json!({"dry_tolerance": 1e-12, "gravity": "any"}),
            "limits roe-exactness, as for any hll-davis (--limits shows them)",
        ),
        (
            "centimetre-sound.c",
            json!({"dry_tolerance": 1e-2, "gravity": 9.81}),
            "every claim holds, in water deeper than 0.01 m and at gravity 9.81",
        ),
        (
            "padded-divisor-sound.py",
            json!({"damping": {"depth": 2e-16, "power": 1.0}}),
            "kind rusanov, to rounding holds",
        ),
        ("slow-wave-sound.c", json!({"dry": "floods"}), "from an absolute threshold"),
        ("pre-balanced-sound.c", json!({"pressure": "pre-balanced"}), "rusanov on a level bed"),
        ("wall-sound.c", json!({"dry": "wall", "precision": "double"}), "with dry land as a wall"),
    ] {
        let (ran, results) = check(&format!("verdicts/{file}"), 0);
        for (setting, value) in inferred.as_object().unwrap() {
            assert_eq!(&results["solvers"][0]["inferred"][setting], value, "{file}");
        }
        assert!(file != "wall-sound.c" || verdict(&results, "conservation")["status"] == "holds");
        ran.says(words);
    }
}

#[test]
#[ignore = "needs cc"]
fn a_verdict_fits_one_screen_and_ends_with_its_faults() {
    let line = format!("check {} --samples 2000", kept("verdicts/gravity-and-a-fault.c"));
    let ran = Folder::new().run(&line).exits(1);
    let lines: Vec<&str> = ran.stdout.lines().collect();
    assert!(lines.len() <= 24 && lines[0].starts_with("gravity-and-a-fault.c: "), "{}", ran.stdout);
    assert!(lines.iter().all(|line| line.contains("see it: ")
        || line.starts_with("      at ")
        || (line.chars().count() <= 100 && !line.contains("verdicts/"))));
    assert!(
        lines[lines.len() - 3].contains("see it: ")
            && lines[lines.len() - 1].starts_with("FAILED: 1 fault")
    );
    Folder::new().run(ran.reproductions()[0]).exits(0).says("fails symmetry");

    let line = format!("check {} --samples 100 --limits", kept("verdicts/cut-off-sound.c"));
    Folder::new().run(&line).exits(0).says("limit roe-exactness").says("see it:");
}

#[test]
#[ignore = "needs cc"]
fn what_is_inferred_applies_in_every_command() {
    let (folder, solver) = (Folder::new(), kept("verdicts/centimetre-sound.c"));
    let run = |line: &str| folder.run(&line.replace("SOLVER", &solver));
    run("converge SOLVER --case stoker").exits(2).says("lies below the dry tolerance of 0.01");
    run("converge SOLVER --cells 50,100,200 --min-order 0.5")
        .exits(0)
        .says("inferred gravity 9.81");
    run("solve SOLVER exact --case dam-break")
        .exits(0)
        .says("rescaled to the built-in gravity of 9.81");
    run("compare SOLVER hll-davis --samples 300").exits(0).says("in water deeper than 0.01 m");
    // Between two of the user's, a change of tolerance is a difference.
    run(&format!("compare SOLVER {} --samples 300", kept("verdicts/cut-off-sound.c"))).exits(1);
    run("fuzz SOLVER --samples 200").exits(0).says("dry below 0.01 m");
    run("report SOLVER --samples 100 --out out").exits(0);
    let page = folder
        .files()
        .into_iter()
        .find(|name| name.contains("solver-") && name.ends_with(".html"))
        .unwrap();
    let page = folder.read(&page);
    assert!(page.find("dry below 0.01 m").unwrap() < page.find("Failure maps").unwrap());
}

#[test]
#[ignore = "needs cc, gfortran and Python"]
fn no_sound_solver_is_accused_on_any_seed() {
    let (folder, solvers) = (Folder::new(), solvers_in("sound"));
    assert!(solvers.len() >= 25);
    for solver in solvers {
        for seed in 1..=3 {
            folder.run(&format!("check {} --samples 1000 --seed {seed}", kept(&solver))).exits(0);
        }
    }
}

#[test]
#[ignore = "needs cc, gfortran and Python"]
fn no_setting_hides_a_fault() {
    let solvers = solvers_in("faulty");
    assert!(solvers.len() >= 20);
    for solver in solvers {
        let text = std::fs::read_to_string(repository("cli/tests/solvers").join(&solver)).unwrap();
        let expected = text.split("Breaks: ").nth(1).unwrap().split('.').next().unwrap();
        let (_, results) = check(&solver, 1);
        assert!(broken(&results).contains(&expected), "{solver}: {:?}", broken(&results));
    }
}
