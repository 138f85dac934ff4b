//! Solvers in other languages: the same verdicts, and no way to take the harness down.

use crate::support::{
    Folder, Ran, c_solver, edited, example, processes_in, program, python_solver, repository,
    statuses, statuses_of_hlle, verdict, wait_until,
};
use std::process::{Command, Stdio};

const QUICK: &str = "--samples 300";

#[test]
#[ignore = "needs gfortran, cc, Python with numpy, and Perl"]
fn the_same_solver_gets_the_same_verdicts_in_every_language() {
    let folder = Folder::new();
    let expected = statuses_of_hlle();
    for path in [
        "fortran/rp1_hlle.f90",
        "c/hlle.c",
        "python/hlle.py:flux",
        "python/hlle_pyclaw.py",
        "program/hlle.pl",
    ] {
        let path = repository("examples").join(path).display().to_string();
        assert_eq!(
            statuses(&folder.json(&format!("check '{path}' --samples 2000"), 0)),
            expected,
            "{path}"
        );
        folder.run(&format!("compare hlle '{path}' {QUICK}")).exits(0);
        folder.run(&format!("converge '{path}' --cells 25,50,100 --min-order 0.5")).exits(0);
        folder
            .run(&format!("bench '{path}' --seconds 0.01 --against hlle --max-ratio 1e9"))
            .exits(0);
    }
    assert_eq!(folder.files(), [""; 0]);
}

#[test]
#[ignore = "needs gfortran and c++"]
fn correct_single_precision_solvers_get_no_false_alarm() {
    let folder = Folder::new();
    let single = folder
        .write("single.f90", &edited(&example("fortran/rp1_hlle.f90"), "kind(1.0d0)", "kind(1.0)"))
        .json("check single.f90 --samples 50000", 0);
    let double = folder
        .write("double.f90", &example("fortran/rp1_hlle.f90"))
        .json(&format!("check double.f90 {QUICK}"), 0);
    assert!(single["solvers"][0]["support"]["precision"] == "single");
    assert_eq!(statuses(&single), statuses(&double));

    folder
        .run(&format!(
            "check --config '{}' --samples 50000",
            repository("examples/c/dambreak.toml").display()
        ))
        .exits(0);
    folder
        .write("bare.cpp", &example("c/wrap_net_updates.cpp"))
        .run(&format!("check bare.cpp {QUICK}"))
        .exits(0)
        .says("inferred gravity 9.81");
}

#[test]
#[ignore = "needs gfortran and cc"]
fn built_libraries_modules_and_includes_work() {
    let (folder, fortran) = (Folder::new(), example("fortran/rp1_hlle.f90"));
    folder
        .write("a.f90", &fortran)
        .write("b.c", &example("c/wrap_flux.c"))
        .write("dambreak.h", &folder.run("header").stdout);
    for (compiler, source, library) in [("gfortran", "a.f90", "liba.so"), ("cc", "b.c", "libb.so")]
    {
        Ran::of(
            Command::new(compiler)
                .args(["-shared", "-fPIC", "-I.", source, "-lm", "-o", library])
                .current_dir(folder.path("")),
        )
        .exits(0);
        folder
            .run(&format!("check {library} {QUICK} --limits"))
            .exits(0)
            .says("expansion-shock holds");
    }

    let modular = edited(
        &edited(
            &fortran,
            "    real(wp) :: grav\n    common /cparam/ grav\n",
            "    include 'half.inc'\n",
        ),
        "    implicit none",
        "    use physics\n    implicit none",
    );
    folder
        .write("own/rp1.f90", &edited(&modular, "**2) / 2", "**2) * half"))
        .write("own/physics.f90", "module physics\n  real(8) :: grav = 3\nend module\n");
    folder
        .write("own/half.inc", "real(8), parameter :: half = 0.5d0\n")
        .run(&format!("check own/rp1.f90 {QUICK}"))
        .exits(0);
    folder
        .write("own/half.inc", "real(8), parameter :: half = 0.4d0\n")
        .run(&format!("check own/rp1.f90 {QUICK}"))
        .exits(1);
}

#[test]
#[ignore = "needs gfortran, cc and Python"]
fn a_crash_is_narrowed_to_its_problem_and_the_run_goes_on() {
    let folder = Folder::new();
    folder.write("segv.c", &c_solver("if (problem->left.h == 3 && problem->right.h == 1) { fputs(\"last words\\n\", stderr); *(volatile int *)0 = 1; }"));
    folder.write("raise.py", &python_solver("assert (left[0], right[0]) != (3, 1), 'last words'"));
    folder.write(
        "exit.py",
        &python_solver(
            "if (left[0], right[0]) == (3, 1): print('last words'); __import__('os')._exit(7)",
        ),
    );
    folder.write(
        "stop.f90",
        &edited(
            &example("fortran/rp1_hlle.f90"),
            "        u_l =",
            "        if (left(1) == 3 .and. right(1) == 1) stop 'last words'\n        u_l =",
        ),
    );
    for (solver, how) in [
        ("segv.c", "segmentation fault"),
        ("raise.py", "AssertionError"),
        ("exit.py", "status 7"),
        ("stop.f90", "exited"),
    ] {
        let results = folder.json(&format!("check {solver} {QUICK}"), 1);
        let (finite, witness) =
            (verdict(&results, "finite"), &verdict(&results, "finite")["witness"]);
        let explanation = witness["explanation"].as_str().unwrap();
        assert!(
            witness["case"] == "low-dam-break"
                && explanation.contains(how)
                && explanation.contains("last words"),
            "{witness}"
        );
        assert!(finite["violations"] == 1 && finite["tested"] == 38 + 13 * 300, "{finite}");
    }
    folder
        .write("always.c", &c_solver("abort();"))
        .run("check always.c")
        .exits(2)
        .says("error: always.c: the solver aborted");
    folder
        .write("often.c", &c_solver("if (problem->left.h < 1) abort();"))
        .run("check often.c")
        .exits(1)
        .says("went untested");
}

#[test]
#[ignore = "needs cc and /proc"]
fn a_hang_is_a_failure_and_no_process_is_left_behind() {
    let folder = Folder::new();
    folder.write(
        "hang.c",
        &c_solver(
            "if (problem->left.h == 3 && problem->right.h == 1) { fork(); for (;;) sleep(1); }",
        ),
    );
    folder.write("dambreak.toml", "[solver.hang]\npath = \"hang.c\"\ntimeout = 1\n");
    folder
        .run("check --family curated,collision --samples 300")
        .exits(1)
        .says("(case low-dam-break) the solver gave no answer in 1 s");
    wait_until(|| processes_in(&folder) == 0);

    folder.write("dambreak.toml", "[solver.hang]\npath = \"hang.c\"\ntimeout = 1000\n");
    let mut child =
        folder.command("solve hang --case low-dam-break").stdout(Stdio::null()).spawn().unwrap();
    // The harness, the watchdog, the host and the host's own child.
    wait_until(|| processes_in(&folder) == 4);
    child.kill().unwrap();
    child.wait().unwrap();
    wait_until(|| processes_in(&folder) == 0);
}

#[test]
#[ignore = "needs cc and Python"]
fn printing_does_not_disturb_the_protocol() {
    let folder = Folder::new();
    folder
        .write(
            "loud.c",
            &c_solver("printf(\"dambreak: done\\n%d\", getchar()); fputs(\"noise\", stderr);"),
        )
        .run(&format!("check loud.c {QUICK}"))
        .exits(0);
    folder
        .write("loud.py", &format!("print('hello')\n{}", python_solver("print('dambreak: done')")))
        .run(&format!("check loud:flux {QUICK}"))
        .exits(0);
}

#[test]
#[ignore = "needs gfortran, cc and Python with numpy"]
fn a_solver_that_cannot_be_set_up_exits_2_with_the_cause() {
    let (folder, fortran) = (Folder::new(), example("fortran/rp1_hlle.f90"));
    for (name, text, cause) in [
        ("typo.f90", edited(&fortran, "end do", "end od"), "could not compile it"),
        ("other.f90", "subroutine other\nend\n".to_owned(), "do not name a depth and a flow"),
        (
            "old.f90",
            edited(
                &edited(&fortran, "mwaves, maux, mbc, mx, ql", "mwaves, mbc, mx, ql"),
                "mwaves, maux, mbc, mx\n",
                "mwaves, mbc, mx\n    integer, parameter :: maux = 1\n",
            ),
            "13 arguments",
        ),
        (
            "needs.f90",
            edited(&fortran, "    end do", "    end do\n    call absent()"),
            "it calls `absent`",
        ),
        (
            "extra.f90",
            edited(&edited(&fortran, ":: grav", ":: grav, rho"), "/ grav", "/ grav, rho"),
            "holds `rho`",
        ),
        (
            "empty.c",
            "int unrelated;\n".to_owned(),
            "no public routine that takes a left and a right state",
        ),
        ("text.so", "not a library".to_owned(), "not a shared library"),
        ("syntax.py", "def flux(:\n".to_owned(), "SyntaxError"),
        (
            "three.py",
            "def flux(left, right, g):\n    return 1, 2, 3\n".to_owned(),
            "must be 2 numbers, but it returned (1, 2, 3)",
        ),
        (
            "key.py",
            "def flux(left, right, g):\n    return {'flux': (0, 0), 'speed': 1}\n".to_owned(),
            "may have only",
        ),
        (
            "shape.py",
            "def rp(a, b, c, d, e):\n    return a, a, a, a\n".to_owned(),
            "wave, s, amdq and apdq",
        ),
    ] {
        folder
            .write(name, &text)
            .run(&format!("check {name} {QUICK}"))
            .exits(2)
            .says(name)
            .says(cause);
    }
    Ran::of(folder.command("check extra.f90").env("FC", "no-such-compiler"))
        .exits(2)
        .says("install it, or set FC");
    folder
        .write(
            "dambreak.toml",
            "[solver.extra]\npath = \"extra.f90\"\nparameters = { rho = 1025 }\n",
        )
        .run(&format!("check {QUICK}"))
        .exits(0);
}

#[test]
#[ignore = "needs Python"]
fn a_path_gets_its_configured_claims_however_it_is_spelled() {
    let folder = Folder::new();
    folder.write("mine.py", &(example("python/hlle.py") + "\nother = flux\n"));
    folder.write(
        "dambreak.toml",
        "samples = 10\n[solver.a]\npath = \"mine.py\"\nclaims = { speed-bounds = \"all\" }\n",
    );
    for spelling in ["a", "./mine.py", "mine.py:flux"] {
        folder.run(&format!("check {spelling}")).exits(1);
    }
    folder.run("check mine.py:other").exits(0).says("without the settings and claims of `a`");
    folder.run("check a --format json=mine.py").exits(2).says("is an input to this run");
}

#[test]
fn a_program_may_chatter_but_not_reply_wrongly() {
    let folder = Folder::new();
    let (solve, done) = ("solve script --case dam-break", "echo dambreak: done");
    program(
        &folder,
        "printf 'thinking\\nstill '; echo dambreak: updates 1 2 3 4D0 max-speed 5",
        done,
    );
    let solution = &folder.json(solve, 0)["solutions"][0];
    assert_eq!(
        [&solution["flux"][1], &solution["flux_right"][1], &solution["speeds"][1]],
        [10.0, -3.5, 5.0]
    );
    program(&folder, "echo dambreak: flux NaN -Inf", done);
    assert_eq!(
        folder.json(solve, 0)["solutions"][0]["flux"],
        serde_json::json!(["NaN", "-inf", 0.0])
    );
    program(&folder, "echo dambreak: error too deep", done);
    folder.run("check --family curated").exits(2).says("the solver reported an error: too deep");

    for (reply, end, cause) in [
        ("echo dambreak: flux 1", done, "`flux` takes 2 numbers, not 1"),
        ("echo dambreak: flux 1 two", done, "takes 2 numbers"),
        ("true", done, "after 0 answers to 1 problems"),
        ("echo dambreak: flux 1 2", "echo dambreak: flux 1 2", "expected `done`"),
        ("printf dambreak:; while :; do printf '%01000d' 1; done", done, "at most 64 KiB"),
    ] {
        program(&folder, reply, end);
        folder.run(solve).exits(2).says(cause);
    }
    program(
        &folder,
        "echo dambreak: flux 0 0; slow=$((slow + 1))",
        "[ $slow -gt 1 ] && sleep 5; slow=0; echo dambreak: done",
    );
    folder.write("dambreak.toml", &(folder.read("dambreak.toml") + "timeout = 0.5\n"));
    folder.run("check --family general").exits(2).says("raise its `timeout`");
    folder
        .write("solver.sh", "echo no licence >&2; exit 3")
        .run(solve)
        .exits(2)
        .says("exited with status 3; it printed: no licence");
}
