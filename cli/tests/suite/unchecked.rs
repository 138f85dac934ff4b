//! No gate passes having checked nothing, or having checked old code.

use crate::support::{Folder, Ran, c_solver, edited, example, program, python_solver};
use std::process::{Command, Stdio};
use std::time::Duration;

const DONE: &str = "echo dambreak: done";

#[test]
fn a_solver_that_never_answers_is_refused_by_every_gate() {
    let folder = Folder::new();
    for (reply, cause) in [
        ("echo dambreak: error no licence", "the solver reported an error: no licence"),
        ("echo dambreak: flux NaN NaN", "the mass flux is NaN"),
        ("exit 3", "the solver exited with status 3"),
    ] {
        program(&folder, reply, DONE);
        for line in [
            "check",
            "fuzz",
            "compare script script",
            "compare script hlle",
            "snapshot",
            "init script --print",
            "report",
        ] {
            let ran = folder.run(line).exits(2).says("fails on every problem");
            assert!(ran.stderr.starts_with(&format!("error: script: {cause}")), "{}", ran.stderr);
        }
    }
    // With one output finite it is a fault, but there is still nothing to compare, record or claim.
    program(&folder, "echo dambreak: flux NaN NaN max-speed 1", DONE);
    folder.run("check --samples 5").exits(1).says("finite");
    folder.run("compare script script --samples 5").exits(2).says("could be compared");
    folder.run("snapshot").exits(2).says("no finite flux");
    folder.write("dambreak.toml", &format!("samples = 5\n{}", folder.read("dambreak.toml")));
    folder.run("init script --print").exits(2).says("no gate to write");
    assert_eq!(folder.files(), ["dambreak.toml", "solver.sh"]);
}

#[test]
fn a_solver_that_claims_nothing_passes_only_by_its_snapshot() {
    let folder = Folder::new();
    let claims: String = dambreak_harness::Check::all()
        .iter()
        .map(|check| format!("{} = \"none\"\n", check.name()))
        .collect();
    folder.write("dambreak.toml", &format!("samples = 10\n[solver.roe.claims]\n{claims}"));
    for line in ["check", "fuzz --samples 10", "report"] {
        folder.run(line).exits(2).says("roe claims nothing");
    }
    folder.run("snapshot").exits(0);
    folder.run("check").exits(0).says("no claim covers these problems, no snapshot has moved");
}

#[test]
fn the_built_in_solvers_never_stand_in_for_a_project() {
    let gates = [
        "check",
        "fuzz",
        "snapshot",
        "report",
        "converge --min-order 0.1",
        "bench --against hlle --max-ratio 9",
    ];
    let folder = Folder::new();
    folder.write("dambreak.toml", "samples = 10\n").write("src/notes.txt", "");
    for line in gates {
        folder.run(line).exits(2).says("dambreak.toml names no solver");
    }
    folder.run("check hlle").exits(0);
    folder.write("dambreak.toml", "[solver.hlle]\n");
    let below = |line: &str| Ran::of(folder.command(line).current_dir(folder.path("src")));
    for line in gates {
        below(line).exits(2).says("no dambreak.toml here");
    }
    below("check roe --samples 10").exits(0).says("dambreak.toml is not used");
}

#[test]
fn a_gate_with_nothing_to_measure_exits_2() {
    let folder = Folder::new();
    folder.write("dambreak.toml", "samples = 10\n[solver.hlle]\n");
    for (line, cause) in [
        (
            "converge --case lake-shore --min-order 1",
            "takes a flat bed only there is nothing to run",
        ),
        ("converge --left 0,0 --right 0,0 --min-order 1", "holds no water"),
        ("bench --against hlle --max-ratio 1.1", "no ratio to gate"),
        ("check --check lake-at-rest", "`lake-at-rest` was asked for, but no problem exercised it"),
        ("check --check finite,lake-at-rest", "`lake-at-rest` was asked for"),
        ("fuzz --check lake-at-rest --samples 10", "`lake-at-rest` was asked for"),
        ("report --check lake-at-rest", "`lake-at-rest` was asked for"),
    ] {
        folder.run(line).exits(2).says(cause);
    }
    folder.run("check hlle f-wave --check lake-at-rest").exits(0);
}

#[test]
fn a_case_below_the_dry_tolerance_is_not_run() {
    let folder = Folder::new();
    program(&folder, "echo dambreak: flux 0 0", DONE);
    folder.write("dambreak.toml", &(folder.read("dambreak.toml") + "dry_tolerance = 0.01\n"));
    let reason = "the case lies below the dry tolerance of 0.01: it is at most 0.005 deep";
    folder.run("converge --case stoker").exits(2).says(reason);
    folder.run("converge script hlle --case stoker --min-order 0.1").exits(2).says(reason);
    let ran = folder.run("converge script hlle --case stoker --cells 20,40").exits(0).says(reason);
    assert!(ran.stdout.contains("hlle on stoker") && !ran.stdout.contains("-inf"));
}

#[test]
fn a_shard_that_fails_leaves_no_earlier_result() {
    let folder = Folder::new();
    let shard = |index: u32, rest: &str| {
        folder.run(&format!("check --shard {index}/2 --format json={index}.json {rest}"))
    };
    let sound = "samples = 10\n[solver.hlle]\n";
    folder.write("dambreak.toml", sound);
    shard(1, "").exits(0);
    for (config, rest) in [(sound, "absent.c"), (sound, "--check misspelt"), ("[solver", "")] {
        folder.write("dambreak.toml", sound);
        shard(2, "").exits(0);
        folder.run("merge 1.json 2.json").exits(0);
        folder.write("dambreak.toml", config);
        shard(2, rest).exits(2);
        folder
            .run("merge 1.json 2.json")
            .exits(2)
            .says("2.json: the run of this shard did not finish");
    }
    folder.write("2.json", "{\"mine\": 1}");
    shard(2, "").exits(2);
    assert_eq!(folder.read("2.json"), "{\"mine\": 1}");
}

#[test]
#[ignore = "needs Python"]
fn shards_of_different_helpers_are_not_merged() {
    let folder = Folder::new();
    for solver in [example("python/hlle.py") + "\nimport helper\n", python_solver("import helper")]
    {
        folder.write("mine.py", &solver);
        for (second, code) in [("SIZE = 1\n", 0), ("SIZE = 2\n", 2)] {
            for (index, helper) in [(1, "SIZE = 1\n"), (2, second)] {
                let line = format!(
                    "check mine.py:flux --samples 10 --shard {index}/2 --format json={index}.json"
                );
                folder.write("helper.py", helper).run(&line).exits(0);
            }
            let merged = folder.run("merge 1.json 2.json").exits(code);
            assert_eq!(
                merged.stderr.contains("different version of the module `helper`"),
                code == 2
            );
        }
    }
}

#[test]
fn a_search_that_was_cut_short_does_not_pass_a_merge() {
    let folder = Folder::new();
    folder.run("fuzz hlle --time 0.01s --shard 1/2 --format json=1.json").exits(0);
    let line = "fuzz hlle --time 1h --shard 2/2 --format json=2.json";
    let child = folder.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    std::thread::sleep(Duration::from_secs(3));
    Ran::of(Command::new("sh").args(["-c", &format!("kill -s TERM {}", child.id())])).exits(0);
    assert!(
        String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap().contains("cut short")
    );
    folder
        .run("merge 1.json 2.json --format junit=out.xml")
        .exits(2)
        .says("INCOMPLETE")
        .says("cut short by a signal in shard 2");
    assert!(folder.read("out.xml").contains("errors=\"1\""));
}

#[test]
#[ignore = "needs cc and gfortran"]
fn the_cache_follows_every_file_that_the_compiler_reads() {
    let folder = Folder::new();
    let check = |line: &str| folder.command(&format!("check {line} --samples 10"));
    let scaled = |include: &str| {
        format!(
            "{include}\n{}",
            edited(
                &example("c/hlle.c"),
                "problem->gravity",
                "problem->gravity * (problem->left.hu > 0 ? FACTOR : 1)"
            )
        )
    };
    folder.write("plain.c", &scaled("#include <factor.h>"));
    folder.write("macro.c", &scaled("#define NAME \"my headers/factor.h\"\n#include NAME"));
    for (factor, code) in [(1, 0), (2, 1), (1, 0)] {
        folder.write("my headers/factor.h", &format!("#define FACTOR {factor}\n"));
        Ran::of(check("plain.c").env("CPATH", "my headers")).exits(code);
        Ran::of(check("plain.c").env("CC", "cc '-Imy headers'")).exits(code);
        Ran::of(&mut check("macro.c")).exits(code);
    }

    let fortran = edited(
        &example("fortran/rp1_hlle.f90"),
        "    implicit none",
        "    use built\n    implicit none",
    );
    folder.write("rp1.f90", &edited(&fortran, "**2) / 2", "**2) * half"));
    folder.write("dambreak.toml", "[solver.mine]\npath = \"rp1.f90\"\nflags = [\"-Ibuild\"]\n");
    for (half, code) in [("0.5d0", 0), ("0.4d0", 1)] {
        folder.write(
            "build/built.f90",
            &format!("module built\nreal(8), parameter :: half = {half}\nend module\n"),
        );
        Ran::of(
            Command::new("gfortran").args(["-c", "built.f90"]).current_dir(folder.path("build")),
        )
        .exits(0);
        Ran::of(&mut check("mine")).exits(code);
    }
}

#[test]
#[ignore = "needs cc"]
fn a_compiler_that_cannot_list_dependencies_gets_no_cache() {
    let folder = Folder::new();
    folder
        .write("cc.sh", "[ \"$1\" = -M ] && exit 1\nexec cc \"$@\"\n")
        .write("mine.c", &c_solver("#include \"body.h\""));
    for (body, code) in [("", 0), ("if (problem->left.h == 3) return;", 1)] {
        Ran::of(
            folder.write("body.h", body).command("check mine.c --samples 10").env("CC", "sh cc.sh"),
        )
        .exits(code);
    }
}

#[test]
#[ignore = "needs cc"]
fn a_batch_that_hangs_once_is_no_pass() {
    let folder = Folder::new();
    folder.write(
        "once.c",
        // Not in the build that `fuzz` steers by, which gives no verdict.
        &c_solver("\n#ifdef __OPTIMIZE__\nstatic int calls; if (++calls == 200 && unlink(\"armed\") == 0) sleep(60);\n#endif\n"),
    );
    folder.write("dambreak.toml", "samples = 300\n[solver.once]\npath = \"once.c\"\ntimeout = 1\n");
    let armed = |line: &str| folder.write("armed", "").run(&format!("{line} --threads 1"));
    armed("check --family general --format json=out.json")
        .exits(2)
        .says("INCOMPLETE")
        .says("ran out of time on a batch");
    assert!(folder.read("out.json").contains("\"stalls\": 1"));
    for line in [
        "fuzz --family general --samples 300",
        "compare once hlle --family general",
        "converge --cells 50,100",
    ] {
        armed(line).exits(2).says("raise its `timeout`");
    }
    folder.run("check").exits(0);
}

#[test]
fn a_report_clears_what_a_killed_one_left_and_nothing_else() {
    let folder = Folder::new();
    folder.run("check hlle --samples 10 --format json=check.json").exits(0);
    folder
        .write("out/.dambreak-a1B2c3/report/half.svg", "")
        .write("out/.dambreak-backup/notes.txt", "mine");
    folder.run("report --from check.json --out out").exits(0);
    assert!(!folder.path("out/.dambreak-a1B2c3").exists());
    assert_eq!(folder.read("out/.dambreak-backup/notes.txt"), "mine");
}
