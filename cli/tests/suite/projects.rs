//! A routine is built where it lives: from the top of its project, which is left as it was.

use crate::support::{Folder, Ran, commit, edited, git, repository};
use std::process::Command;

/// Rusanov's flux, in words that all the languages share. `MASS` and `MOMENTUM` stand for its results.
fn statements(end: &str, max: &str, abs: &str) -> String {
    let lines = [
        format!("a = {max}({abs}(ul) + sqrt(G*hl), {abs}(ur) + sqrt(G*hr))"),
        "MASS = (hl*ul + hr*ur - a*(hr - hl))/2".to_owned(),
        "MOMENTUM = (hl*ul*ul + hr*ur*ur + G*(hl*hl + hr*hr)/2 - a*(hr*ur - hl*ul))/2".to_owned(),
    ];
    lines.map(|line| format!("    {line}{end}\n")).concat()
}

fn giving(text: String, [mass, momentum]: [&str; 2]) -> String {
    text.replace("MASS", mass).replace("MOMENTUM", momentum)
}

fn c(before: &str, max: &str, abs: &str) -> String {
    let body = giving(statements(";", max, abs), ["f[0]", "f[1]"]);
    format!(
        "{before} void llf(double hl, double ul, double hr, double ur, double *f) {{\n    double a;\n{body}}}\n"
    )
}

fn fortran(module: &str) -> String {
    let body = giving(statements("", "max", "abs"), ["f(1)", "f(2)"]);
    format!(
        "subroutine llf(hl, ul, hr, ur, f)\n  use {module}\n  real(rp) :: hl, ul, hr, ur, f(2), a\n{body}end\n"
    )
}

fn python(before: &str, after: &str) -> String {
    let body = giving(statements("", "max", "abs"), ["m", "p"]);
    format!(
        "from math import sqrt\n{before}\ndef llf(hl, ul, hr, ur):\n{body}    return m, p\n{after}\n"
    )
}

fn matlab(end: &str) -> String {
    let body = giving(statements(";", "max", "abs"), ["m", "p"]);
    format!("function [m, p] = llf(hl, ul, hr, ur)\n    G = weight();\n{body}{end}\n")
}

fn contents(folder: &Folder) -> Vec<(String, String)> {
    folder.files().into_iter().map(|name| (folder.read(&name), name)).collect()
}

/// The first of `files` passes and says this, and fails once a sign is wrong.
fn is_judged(files: &[(&str, &str)], words: &str) -> Folder {
    let (folder, (name, source)) = (Folder::new(), files[0]);
    files.iter().for_each(|(name, text)| _ = folder.write(name, text));
    let (before, check) = (contents(&folder), format!("check {name} --samples 20"));
    folder.run(&check).exits(0).says("kind rusanov").says(words);
    folder.write(name, &edited(source, "- a*(hr - hl)", "+ a*(hr - hl)"));
    folder.run(&check).exits(1).says("dissipation");
    folder.write(name, source);
    assert_eq!(contents(&folder), before);
    folder
}

#[test]
#[ignore = "needs git, cc and c++"]
fn headers_are_found_and_device_code_is_built_for_the_host() {
    let source = c("#include <math.h>\n#include \"Consts.h\"\n", "fmax", "fabs");
    let files = [
        ("src/llf.c", &*source),
        ("include/consts.h", "#include \"../earth/g.h\"\n"),
        ("far/off/earth/g.h", "#define G 9.5\n"),
    ];
    let folder = is_judged(&files, "found in the project: include/consts.h, far/off/earth/g.h");
    git(&folder, "init -q -b main");
    commit(&folder);
    folder.run("compare src/llf.c --since main --samples 20").exits(0).says("SAME");
    folder.write("far/off/earth/g.h", "#define G 9.6\n");
    folder.run("compare src/llf.c --since main --samples 20").exits(1);
    folder
        .write("old/earth/g.h", "")
        .run("check src/llf.c")
        .exits(2)
        .says("2 files could supply")
        .says("flags = [");
    folder
        .write("a.c", "#include <absent.h>")
        .run("check a.c")
        .exits(2)
        .says("`absent.h`")
        .says("flags = [");

    // With an integer's `abs`, it would be no built-in solver.
    let header = c("constexpr double G = 9.5;\ninline", "std::max", "abs");
    is_judged(&[("llf.hpp", &header)], "standard headers");
    let kernel = "__global__ void fill(float2 *q) { q[threadIdx.x] = make_float2(1, 0); }\n";
    let device = c("#include <cuda_runtime.h>\n#define G 9.5\n__device__", "max", "abs") + kernel;
    is_judged(&[("llf.cu", &device)], "compiled for the host");
}

#[test]
#[ignore = "needs clang, lld and dsymutil"]
fn a_signature_and_a_global_are_read_from_a_library_for_a_mac() {
    let folder = Folder::new();
    let before = "double G, sqrt(double), fmax(double, double), fabs(double), spare;\n";
    let mac = "clang --target=arm64-apple-macos12 -fuse-ld=lld -mlinker-version=700 -nostdlib";
    folder.write("llf.c", &c(before, "fmax", "fabs"));
    // It cannot run here, but the refusal shows what was read.
    Ran::of(folder.command("check llf.c").env("CC", mac))
        .exits(2)
        .says("llf(hl, ul, hr, ur, f)")
        .says("nothing sets `spare`");
    Ran::of(folder.command("check llf.c --samples 20").env("CC", "clang"))
        .exits(0)
        .says("any gravity");
}

#[test]
#[ignore = "needs gfortran"]
fn modules_are_found_in_any_folder_and_either_form() {
    let files = [
        ("src/llf.F", &*fortran("earth")),
        (
            "physics/earth.f90",
            "module earth\n  use kinds\n  real(rp), parameter :: g = 9.5\nend module\n",
        ),
        ("base/kinds.F", "MODULE KINDS\n  INTEGER, PARAMETER :: RP = 8\nEND MODULE\n"),
    ];
    let folder = is_judged(&files, "found in the project: physics/earth.f90, base/kinds.F");
    folder.write("single/kinds.f90", "module kinds\n  integer, parameter :: rp = 4\nend module\n");
    folder
        .run("check src/llf.F")
        .exits(2)
        .says("2 files could supply")
        .says("sources = [\"base/kinds.F\"]");
    let table = "format_version = 2\n[solver.mine]\npath = 'src/llf.F'\nsources = ['base/kinds.F']";
    folder.write("dambreak.toml", table).run("check --samples 20").exits(0);
}

/// Each of `cases` is the text of the file `name`, which is refused with those words.
fn are_refused(name: &str, cases: &[(String, &str)]) {
    for (text, words) in cases {
        let ran = Folder::new().write(name, text).run(&format!("check {name} --samples 20"));
        assert!(ran.exits(2).says(words).says("flags").stderr.lines().count() < 10);
    }
}

#[test]
#[ignore = "needs cc and c++"]
fn what_needs_an_absent_library_is_left_out_unless_the_routine_reaches_it() {
    let absent = "#include <absent.h>\n#include <math.h>\nstatic const double G = 9.5;\n";
    let driver =
        "Comm world;\nvoid share(double *h) { send(h, world); }\nint main() { share(0); }\n";
    let flux = c(absent, "fmax", "fabs");
    for name in ["model.c", "model.cpp"] {
        let folder =
            is_judged(&[(name, &(flux.clone() + driver))], "`absent.h`; world, share, main");
        // The line is that of the user's file, and an edit to it is tried.
        folder.write(
            name,
            &edited(&(flux.clone() + driver), "a*(hr*ur - hl*ul)", "a*(hr*ur + hl*ul)"),
        );
        folder
            .run(&format!("check {name} --samples 20"))
            .exits(1)
            .says(&format!("{name}:8"))
            .says("hr*ur - hl*ul");
    }
    let class = format!(
        "{absent}struct Model {{\n Comm world;\n void share() {{ send(world); }}\n{}}};",
        c("", "fmax", "fabs")
    );
    is_judged(&[("model.cpp", &class), ("other.txt", "")], "world, share");

    let overloads = "double big(int a, int b) { return a; }\ndouble big(double a, double b) { return lib_max(a, b); }\n";
    let second = flux.replace(absent, "").replace("llf", "hll").replace("fabs", "lib_abs");
    are_refused(
        "a.cpp",
        &[
            (
                c(&format!("{absent}{overloads}"), "big", "fabs"),
                "`llf`, which uses `big`, cannot be built",
            ),
            (flux.clone() + &second, "Or name another routine, as in a.cpp:llf"),
            (edited(&flux, "    f[0]", "#ifdef FIX\n a = 0;\n#endif\n f[0]"), "may define `FIX`"),
            (c("#include <math.h>\n", "fmax", "fabs"), "G"),
        ],
    );
    are_refused("a.c", &[(c(absent, "lib_max", "fabs"), "lib_max")]);
}

#[test]
#[ignore = "needs cc and c++"]
fn other_sources_templates_and_the_projects_own_flags_are_found() {
    let source = c(
        "#include <math.h>\nextern const double G;\ndouble greater(double, double);\n",
        "greater",
        "fabs",
    );
    let files = [
        ("src/llf.c", &*source),
        ("util/most.c", "#include \"most.h\"\ndouble greater(double a, double b) { return MOST; }"),
        ("inc/most.h", "#define MOST (a > b ? a : b)"),
        ("earth.c", "#include <absent.h>\nconst double G = 9.5;\nint main() { return start(); }"),
    ];
    let folder = is_judged(&files, "util/most.c");
    folder.run("init src/llf.c --samples 20").exits(0);
    let written = folder.read("dambreak.toml");
    assert!(written.contains("\"util/most.c\"") && written.contains("# left out"), "{written}");
    folder.write("old/most.c", "double greater(double a, double b) { return a; }");
    folder.run("check").exits(0);

    let generic = c("#include \"ops.h\"\ntemplate <class T>", "most", "std::abs")
        .replace("double", "T")
        .replace("#include \"ops.h\"", "");
    let ops = "#include <cmath>\nconstexpr double G = 9.5;\ninline double most(double a, double b) { return a > b ? a : b; }";
    let main = "#include \"ops.h\"\n#include \"llf.hpp\"";
    is_judged(&[("llf.hpp", &generic), ("ops.h", ops), ("main.cpp", main)], "llf<double>");

    let source = c("#include <math.h>\n#ifndef G\n#define G 1.0\n#endif\n", "fmax", "fabs");
    let database =
        r#"[{"directory": ".", "file": "../llf.c", "command": "cc -D G=9.5 -c ../llf.c"}]"#;
    let folder =
        is_judged(&[("llf.c", &source), ("build/compile_commands.json", database)], "gravity 9.5");
    folder.run("init llf.c --print --samples 20").exits(0).says("flags = [\"-DG=9.5\"]");
}

#[test]
#[ignore = "needs gfortran"]
fn what_needs_an_absent_module_is_left_out_unless_a_variable_would_be_made_up() {
    let base = "module base\n  use absent\n  implicit none\n  #ifdef X\n  bad\n  #endif\n  include 'absent.inc'\n  include 'earth.inc'\n  integer :: world = everyone\n  public :: world, finish\ncontains\n  subroutine finish\n    call stop_all(world)\n  end subroutine\nend module\n";
    let flux = fortran("base\n  implicit none")
        .replace("  real(rp) ::", "  real(rp), external :: most\n  real(rp) ::")
        .replace("max", "most");
    let source = flux + "subroutine save\n  call write_file\nend\n";
    let files = [
        ("src/llf.f90", &*source),
        ("common/base.f90", base),
        ("inc/earth.inc", "integer, parameter :: rp = 8\nreal(rp), parameter :: g = 9.5\n"),
        ("util/most.f90", "real(8) function most(a, b)\n  real(8) a, b\n  most = max(a, b)\nend\n"),
    ];
    is_judged(&files, "save, world, finish");
    let own = fortran("absent").replace("rp", "8");
    are_refused(
        "a.f90",
        &[
            (own.clone(), "the module `absent`"),
            (edited(&own, "absent", "absent\n  implicit none"), "IMPLICIT"),
        ],
    );
}

#[test]
#[ignore = "needs gfortran, cc and c++"]
fn the_flux_gets_the_values_that_its_own_build_would_give() {
    let earth = |g: &str| {
        format!(
            "module earth\n  integer, parameter :: rp = 8\n  real(rp), parameter :: g = {g}\nend module\nprogram main\nend\n"
        )
    };
    let folder = Folder::new();
    folder.write("src/llf.f90", &fortran("earth")).write("main.f90", &earth("9.25"));
    Ran::of(
        Command::new("gfortran")
            .args(["-fsyntax-only", "-Jsrc", "main.f90"])
            .current_dir(folder.path("")),
    )
    .exits(0);
    folder
        .write("main.f90", &earth("9.5"))
        .run("check src/llf.f90 --samples 20")
        .exits(0)
        .says("gravity 9.5");

    let common = "  common /earth/ G\n";
    let source = fortran("")
        .replace("  use \n", "")
        .replace("rp", "8")
        .replace(", a\n", &format!(", a, G\n{common}"));
    let data = format!("block data\n  real(8) G\n{common}  data G /9.5d0/\nend\n");
    is_judged(&[("llf.f90", &source), ("data.f90", &data)], "gravity 9.5");

    let source =
        c("#include <math.h>\ndouble gamma(double);\n#define G gamma(1)\n", "fmax", "fabs");
    is_judged(
        &[("llf.c", &source), ("own.c", "double gamma(double x) { return 9.5 * x; }")],
        "gravity 9.5",
    );
    let source =
        c("#include <math.h>\nextern \"C\" double weight();\n#define G weight()\n", "fmax", "fabs");
    is_judged(&[("llf.cpp", &source), ("own.c", "double weight() { return 9.5; }")], "gravity 9.5");

    let source = c("#include <math.h>\n#ifndef G\n#define G 1.0\n#endif\n", "fmax", "fabs");
    let entry = |more| {
        format!(r#"{{"directory": ".", "file": "main.c", "command": "cc -DG=9.5 {more} main.c"}}"#)
    };
    let database = format!("[{}, {}]", entry(""), entry("-DNDEBUG"));
    is_judged(
        &[
            ("llf.h", &source),
            ("main.c", "#include \"llf.h\""),
            ("compile_commands.json", &database),
        ],
        "gravity 9.5",
    );

    let (plain, folder) = (c("#include <math.h>\n", "fmax", "fabs"), Folder::new());
    folder
        .write("main.c", "double G;")
        .write("config.h.in", "#define G @G@")
        .write("lib/config.h", "");
    for (before, words) in [
        ("extern double G;", "setup = \"G = $g\""),
        ("#include \"config.h\"\n#ifndef G\n#define G 1.0\n#endif", "has not yet made"),
        (
            "#include <absent.h>\n#ifdef MOON\n#include \"moon.h\"\n#endif\n#define G 9.5",
            "may define `MOON`",
        ),
    ] {
        folder
            .write("llf.c", &format!("{before}\n{plain}"))
            .run("check llf.c")
            .exits(2)
            .says(words);
    }
}

#[test]
#[ignore = "needs cc and python3"]
fn a_folder_ends_with_one_table() {
    let (folder, sound) = (Folder::new(), c("#include <math.h>\n#define G 9.5\n", "fmax", "fabs"));
    let faulty = edited(&sound, "- a*(hr - hl)", "+ a*(hr - hl)");
    folder.write("vendor/llf.c", &faulty).write("build/llf.c", &faulty).write("notes.c", "");
    folder.run("check .").exits(2).says("no routine that looks like a flux");
    folder.write("src/broken.c", &edited(&sound, "#define G 9.5", ""));
    folder.run("check .").exits(2).says("not checked  src/broken.c:llf");
    folder.write("src/llf.c", &sound).write("py/llf.py", &python("G = 9.5", ""));
    let ran = folder.run("check . --samples 20");
    ran.exits(0)
        .says("passed       py/llf.py:llf")
        .says("passed       src/llf.c:llf")
        .says("1 of 3 not checked");
    folder.run("init . --samples 20").exits(0).says("now gates llf, llf-2");
    folder.write("src/llf.c", &faulty);
    folder.run("check .").exits(1).says("FAILED       llf-2");
    folder.write("src/llf.c", "void llf(double hl, double hr) { sqrt( }");
    folder.run("check .").exits(2);
}

#[test]
#[ignore = "needs octave-cli"]
fn local_private_and_packaged_functions_are_called() {
    let weight = "function g = weight()\n  g = 9.5;\n";
    for end in ["", "end"] {
        let source =
            format!("function main\n  error('the simulation ran');\n{end}\n{}", matlab(end));
        is_judged(&[("main.m", &source), ("private/weight.m", weight)], "gravity 9.5");
    }
    let packaged = edited(&matlab(""), "weight", "earth.weight");
    is_judged(&[("lib/+flux/llf.m", &packaged), ("lib/+earth/weight.m", weight)], "gravity 9.5");
}

#[test]
#[ignore = "needs python3"]
fn a_script_is_not_run_and_a_package_is_imported() {
    let run = "import absent_plots\nwith open('results.txt', 'w') as out:\n    out.write('new')\nraise SystemExit(llf(1, 0, 1, 0))";
    let script = python("G = float(open('g.txt').read())", run);
    let files = [("dam.py", &*script), ("g.txt", "9.5"), ("results.txt", "old")];
    let folder = is_judged(&files, "3 statements from line 8 to line 11");
    folder.run("wrap dam.py").exits(0);
    folder.write("absent_plots.py", "");
    folder.write("dambreak.toml", "[solver.mine]\npath = 'dam.py'\nimport_all = true");
    assert_eq!(folder.read("results.txt"), "old");
    folder.run("check").exits(2).says("SystemExit");
    assert_eq!(folder.read("results.txt"), "new");

    let earth = "import os\nos.makedirs('out')\nopen('out/a', 'w')\nassert os.listdir('out') == ['a']\nos.open('made', os.O_CREAT)\nopen('g.txt', 'a').write('5')\nG = float(open('g.txt').read())\nos.remove('g.txt')";
    let module = python("from ..earth import G", "");
    is_judged(
        &[("swe/flux/swe.py", &module), ("swe/earth.py", earth), ("g.txt", "9.")],
        "gravity 9.5",
    );
}

#[test]
#[ignore = "needs python3"]
fn compiling_just_in_time_does_not_count_against_the_timeout() {
    let folder = Folder::new();
    let numba = "import functools, time\nwait = functools.lru_cache(lambda: time.sleep(1.5))\ndef njit(f):\n    return functools.wraps(f)(lambda *given: wait() or f(*given))";
    folder
        .write("numba.py", numba)
        .write("llf.py", &python("from numba import njit\nG = 9.5\n@njit", ""));
    let call = "call = '$flux = llf($h_l, $u_l, $h_r, $u_r)'";
    folder.write("dambreak.toml", &format!("[solver.mine]\npath = 'llf.py'\ntimeout = 1\n{call}"));
    folder.run("check --samples 5").exits(0);
}

#[test]
#[ignore = "needs python3"]
fn a_statement_is_left_out_only_if_the_routine_cannot_depend_on_it() {
    let mut command = Command::new("python3");
    command.arg("-B").arg(repository("cli/tests/scripts/left_out.py"));
    Ran::of(command.env("PYTHONPATH", repository("foreign/languages/src/python/support"))).exits(0);
}
