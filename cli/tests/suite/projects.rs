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
