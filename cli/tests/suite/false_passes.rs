//! A pass must have checked what the user meant.

use crate::support::{Folder, Ran, edited, example, program, verdict};

/// The configuration in a refusal, with its one blank filled in.
fn pasted(refusal: &str) -> String {
    let lines = refusal.split("complete this in").nth(1).unwrap().lines().skip(1);
    let block: Vec<&str> =
        lines.take_while(|line| line.is_empty() || line.starts_with("  ")).collect();
    edited(&(block.join("\n") + "\n"), "<factor>", "1.0")
}

#[test]
#[ignore = "needs cc"]
fn a_printed_call_works_wherever_it_is_pasted() {
    let folder = Folder::new();
    folder
        .copy("gates/pasted-call")
        .run("check --samples 100 --no-locate")
        .exits(1)
        .says("dissipation");
    let faulty = folder.read("f.c");
    let sound = edited(&faulty, ")+.5*factor", ")-.5*factor");
    for (config, before) in [
        ("dambreak.toml", None),
        ("dambreak.toml", Some("format_version = 1\n[solver.mine]\nbuiltin = 'hlle'\n")),
        ("dambreak.toml", Some("format_version = 2\n[solver.own]\npath = 'f.c'\n")),
        ("ci/gate.toml", Some("[solver.hlle]\n")),
    ] {
        let _ = std::fs::remove_file(folder.path("dambreak.toml"));
        let option = before
            .map(|text| (folder.write(config, text), format!("--config {config}")).1)
            .unwrap_or_default();
        let refusal = folder.run(&format!("check f.c {option}")).exits(2).stderr;
        assert_eq!(refusal.contains("format_version = 2"), before.is_none(), "{refusal}");
        folder.write(config, &(before.unwrap_or_default().to_owned() + &pasted(&refusal)));
        let line = format!("check {option} --samples 100 --no-locate");
        folder.write("f.c", &sound).run(&line).exits(0);
        folder.write("f.c", &faulty).run(&line).exits(1).says("dissipation");
    }
}

#[test]
fn what_init_prints_can_be_appended_again_and_again() {
    let folder = Folder::new();
    folder.write("dambreak.toml", "");
    for _ in 0..2 {
        let printed =
            folder.run("init roe-floor:epsilon=0.2 --print --samples 200").exits(0).stdout;
        folder.write("dambreak.toml", &(folder.read("dambreak.toml") + &printed));
    }
    assert!(folder.read("dambreak.toml").starts_with("format_version = 2\n"));
    assert_eq!(folder.json("check --samples 200", 0)["solvers"].as_array().unwrap().len(), 2);
}

#[test]
fn a_file_with_no_version_is_of_the_least_that_has_its_keys() {
    let folder = Folder::new();
    for (config, is_second) in [
        ("[solver.hlle]\nclaims.entropy = 'wet'", false),
        ("[solver.hlle]\nclaims.entropy = 'usual'", true),
        ("[solver.hlle]\nclaims.wetting = 'all'", true),
        ("[solver.hlle]\n[solver.other]\npath = 'a.c'\ndry = 'wall'", true),
        ("[solver.hlle]\n[solver.other]\npath = 'a.c'\ngravity = 'any'", true),
        ("[solver.hlle]\n[solver.other]\npath = 'a.c'\ngravity = 9.81", false),
        ("format_version = 1\n[solver.hlle]\nclaims.wetting = 'all'", false),
    ] {
        let results = folder.write("dambreak.toml", config).json("check hlle --samples 20", 0);
        assert_eq!(verdict(&results, "dissipation")["claimed"], is_second, "{config}");
    }
}

#[test]
fn with_no_other_claim_the_named_checks_are_the_claims() {
    let folder = Folder::new();
    for command in ["check", "fuzz --no-save"] {
        let run = |rest: &str| folder.run(&format!("{command} {rest} --samples 200"));
        run("rusanov --check upwinding").exits(1).says("so it claims upwinding");
        run("roe --check positivity --family near-vacuum").exits(1);
        run("hlle --check speed-bounds --family supercritical,near-vacuum").exits(1);
        // Where a claim covers something, a failure outside it is still a known limit.
        run("roe --check positivity").exits(0);
        run("roe hlle --check positivity --family near-vacuum").exits(0);
    }
    folder.write("dambreak.toml", "[solver.hlle]\nclaims.upwinding = 'none'\n");
    folder.run("check --check upwinding --samples 200").exits(0).says("every claim holds");
    for shard in 1..=2 {
        folder.run(&format!("check rusanov --check upwinding --samples 200 --shard {shard}/2 --format json={shard}.json")).exits(1);
    }
    folder.run("merge 1.json 2.json").exits(1);
}

#[test]
#[ignore = "needs cc"]
fn a_snapshot_holds_however_its_solver_is_spelt() {
    let source = |factor: &str| {
        let routine = |name: &str, factor: &str| {
            format!("void {name}(double hl, double ul, double hr, double ur, double g, double flux[2]) {{
  double a = {factor} * fmax(fabs(ul) + sqrt(g*hl), fabs(ur) + sqrt(g*hr));
  flux[0] = (hl*ul + hr*ur)/2 - a*(hr - hl);
  flux[1] = (hl*ul*ul + hr*ur*ur + g*(hl*hl + hr*hr)/2)/2 - a*(hr*ur - hl*ul);\n}}\n")
        };
        (format!("#include <math.h>\n{}", routine("rus", factor)), routine("wide", "0.75"))
    };
    for recorded in ["f.c", "f.c:rus"] {
        let folder = Folder::new();
        folder
            .write("src/.keep", "")
            .write("f.c", &source("0.5").0)
            .run(&format!("snapshot {recorded}"))
            .exits(0);
        folder.write("f.c", &source("0.625").0);
        let absolute = folder.path("f.c").display().to_string();
        for spelt in ["f.c", "f.c:rus", "src/../f.c", &absolute] {
            folder.run(&format!("check {spelt} --samples 20")).exits(1).says("1 snapshot moved");
        }
        folder.run("init f.c --samples 200").exits(0);
        folder.run("check f.c:rus --samples 20").exits(1).says("1 snapshot moved");

        // The printed command accepts the change, in that one file.
        let red = folder.run("check").exits(1).says("1 snapshot moved").stdout;
        folder
            .run(red.split("accept it: dambreak ").nth(1).unwrap().lines().next().unwrap())
            .exits(0);
        folder.run("check").exits(0).says("no snapshot has moved");
        assert_eq!(folder.path("dambreak-snapshots").read_dir().unwrap().count(), 1);

        let below =
            Ran::of(folder.command("check ../f.c --samples 20").current_dir(folder.path("src")));
        below.exits(0).says("is not used");

        // With a second routine in the file, a snapshot that names none is matched by its answers.
        std::fs::remove_file(folder.path("dambreak.toml")).unwrap();
        let below =
            Ran::of(folder.command("check ../f.c --samples 20").current_dir(folder.path("src")));
        below.exits(0).says("dambreak-snapshots is not used");
        let with_both =
            |factor: &str| folder.write("f.c", &<[String; 2]>::from(source(factor)).concat());
        let is_named = recorded == "f.c:rus";
        with_both("0.625").run("check f.c:rus --samples 20").exits(0).says("no snapshot has moved");
        with_both("0.875").run("check f.c:rus --samples 20").exits(if is_named { 1 } else { 2 });
        folder
            .run("check f.c:wide --samples 20")
            .exits(if is_named { 0 } else { 2 })
            .says("is not checked");
        folder.run("snapshot f.c:wide").exits(0).says("wrote");
        folder.run("check f.c:wide --samples 20").exits(0).says("no snapshot has moved");
    }
}

#[test]
fn a_snapshot_holds_when_init_renames_a_built_in_solver() {
    let folder = Folder::new();
    folder.run("snapshot roe").exits(0);
    folder.write(
        "dambreak-snapshots/roe.toml",
        &edited(&folder.read("dambreak-snapshots/roe.toml"), "4.25", "4.5"),
    );
    folder.run("init roe --name legacy --samples 200").exits(0);
    folder.run("check").exits(1).says("1 snapshot moved");
    let gate = dambreak::Gate::new().config(folder.path("dambreak.toml"));
    let told = crate::support::failure(|| gate.assert_claims(&dambreak_roe::Roe));
    assert!(told.unwrap().contains("1 snapshot moved"));
    assert!(!folder.run("check hlle --samples 20").exits(0).stderr.contains("note"));
}

#[test]
#[ignore = "needs gfortran, cc and python3"]
fn state_between_calls_fails_with_the_same_counts_on_any_threads() {
    let folder = Folder::new();
    folder.copy("gates");
    // A value from the first call is kept for ever; and a dry cell sets a flag that nothing clears.
    let first = "speed = fast; static double w; if (!w) w = 2 + sin(left[0]); answer->speeds[1] += w * fabs(fast);";
    folder.write("first.c", &edited(&example("c/hlle.c"), "speed = fast;", first));
    let flag = "global seen; seen = globals().get('seen') or min(left[0], right[0]) == 0; g = g * (1.001 if seen else 1)";
    folder.write("flag.py", &crate::support::python_solver(flag));
    for (file, samples) in [("hidden-state.f90", 1000), ("first.c", 300), ("flag.py", 30)] {
        let counts = [1, 2, 2, 4].map(|threads| {
            let line = format!("check {file} --check repeatability --samples {samples} --no-locate --threads {threads}");
            verdict(&folder.json(&line, 1), "repeatability")["families"].clone()
        });
        assert!(counts.iter().all(|one| *one == counts[0]), "{file}: {counts:#?}");
    }
    folder.run("check hidden-state.f90 --samples 200").exits(1).says("depend on its earlier calls");
    folder.run("fuzz hidden-state.f90 --check repeatability --family general --samples 100 --threads 1").exits(1);
}

#[test]
fn a_gate_on_order_or_speed_that_measured_none_exits_2() {
    let folder = Folder::new();
    for line in [
        "hydrostatic-hllc --case bump-lake --cells 20,40",
        "hlle --left 1,1 --right 1,1 --cells 20,40",
        "hlle --case carbuncle --cells 10",
    ] {
        let ran = folder
            .run(&format!("converge {line} --min-order 5"))
            .exits(2)
            .says("has no order to gate");
        assert!(!ran.stdout.contains("PASSED"));
    }
    folder.run("converge hydrostatic-hllc --case bump-lake --case dam-break --cells 50,100,200 --min-order 0.5").exits(0);

    // It answers, but not with numbers where the left side is shallow.
    program(
        &folder,
        "case $line in *e-*|0.*) echo dambreak: flux nan nan;; *) echo dambreak: flux 1 1;; esac",
        "echo dambreak: done",
    );
    for pair in ["script --against hlle", "hlle --against script"] {
        folder
            .run(&format!("bench {pair} --max-ratio 1e9 --seconds 0.01"))
            .exits(2)
            .says("no ratio to gate: script is not timed");
    }
}
