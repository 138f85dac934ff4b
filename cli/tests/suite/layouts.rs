//! States in cells, records, members and globals; other arguments; and conventions that are no fault.

use crate::support::{Folder, Ran, edited};

fn check(folder: &Folder, name: &str) -> Ran {
    let option = if name.ends_with(".toml") { "--config" } else { "" };
    let mut command = folder.command(&format!("check {option} {name} --samples 30 --no-locate"));
    Ran::of(command.env("CPLUS_INCLUDE_PATH", "/usr/include/eigen3"))
}

fn with(file: &str, from: &str, to: &str) -> Folder {
    let folder = Folder::new();
    folder.write(file, &edited(&folder.copy("layouts").read(file), from, to));
    folder
}

/// Each is what is checked, words of its pass, and its file with an edit that is a fault.
fn are_judged(cases: &[[&str; 5]]) {
    for [name, words, file, from, to] in cases {
        check(Folder::new().copy("layouts"), name).exits(0).says(words);
        check(&with(file, from, to), name).exits(1);
    }
}

#[test]
#[ignore = "needs cc and c++"]
fn in_c_and_cpp() {
    let case = |file, words, from, to| [file, words, file, from, to];
    are_judged(&[
        case("grid_flux.c", "kind rusanov", "- a*(qj - qi)", "+ a*(qj - qi)"),
        case("grid_flux.c", "fh_[2]", "(qi + qj", "(qi - qj"),
        case("helper2d.c", "llf(&datal_", "hr*ur*ur", "hr*ur*ul"),
        case("options.c", "kind rusanov", "0.5*g", "g"),
        case("member_gravity.cpp", "object_._g = $g", "- a*(hr - hl)", "+ a*(hr - hl)"),
        case("getters.cpp", "object_($g)", "gravity/2", "gravity"),
        case("fwave-dropped-sound.cpp", "no answer beside dry land", "s2 <= 0", "s2 >= 0"),
    ]);
    let folder = Folder::new();
    check(folder.copy("layouts"), "xyz.cpp").exits(1).says("FAIL dissipation");
    check(&with("xyz.cpp", "+ a*(qr.z", "- a*(qr.z"), "xyz.cpp").exits(0);
    check(&folder, "no_gravity_message.c").exits(1).says("FAIL consistency");
    check(&folder, "deep_dry.c").exits(1).says("`dry_tolerance = 0.5`");
    folder.write(
        "a.toml",
        "format_version = 2\n[solver.a]\npath = 'deep_dry.c'\ndry_tolerance = 0.5",
    );
    check(&folder, "a.toml").exits(0);
}

#[test]
#[ignore = "needs cc"]
fn a_wrong_index_does_not_pass() {
    for (file, from, to) in [
        ("grid_flux.c", "a*(h[j] - h[i])", "a*(h[j + 1] - h[i])"),
        ("grid_flux.c", "fabs(u[j])", "fabs(u[i])"),
        ("grid_flux.c", "a*(h[j] - h[i])", "a*(h[j] - h[0])"),
        ("grid_flux.c", "fq[i] =", "fq[j] ="),
        ("helper2d.c", "datar->h[i]", "datar->h[1]"),
        ("helper2d.c", "f[2*i+1]", "f[i+1]"),
    ] {
        assert_ne!(check(&with(file, from, to), file).code, 0, "{to}");
    }
}

#[test]
#[ignore = "needs c++ and Eigen"]
fn a_switch_is_asked_for() {
    let folder = with("eigen_selector.cpp", "a *= 2", "a *= -1");
    check(&folder, "eigen_selector.cpp").exits(2).says("# <scheme>: a whole number or a switch");
    for (value, code) in [(0, 0), (1, 1)] {
        let table = format!(
            "format_version = 2\n[solver.a]\npath = 'eigen_selector.cpp'\nparameters = {{ scheme = {value} }}"
        );
        check(folder.write("a.toml", &table), "a.toml").exits(code);
    }
}

#[test]
#[ignore = "needs gfortran"]
fn in_fortran() {
    let case = |file, words, from, to| [file, words, file, from, to];
    are_judged(&[
        case("dye.f90", "not checked: `dye1`, `dye2`", "f(2) - a", "f(2) + a"),
        case("normal_sin_cos.f90", "(sine, cosine)", "[0d0, c, s]", "[0d0, s, c]"),
        case("own_pressure.f90", "relative pressure", "g*hr**2/2]", "g*hl**2/2]"),
        ["own_pressure.toml", "relative pressure", "own_pressure.f90", "hr**2)/2)/2", "hr**2))/2"],
        case("states_in_common.f90", "kind rusanov", "- a*(dr - dl)", "+ a*(dr - dl)"),
        case(
            "normal_sin_cos.f90",
            "rotation",
            "c = normal(2)",
            "c = normal(2); associate(nx => c); end associate",
        ),
        case("private_step.f90", "kind rusanov", "- a*(hr - hl)", "+ a*(hr - hl)"),
        case("table.f90", "kind rusanov", "i + 1)*ur", "i + 1)*ul"),
    ]);
}

#[test]
#[ignore = "needs python3 with NumPy"]
fn in_python() {
    let case = |file, words, from, to| [file, words, file, from, to];
    are_judged(&[
        case("given_fluxes.py", "the physical fluxes", "UR - UL", "UL - UR"),
        case("mesh_ratio.py", "kind lax-friedrichs", "- a * (hr - hl)", "+ a * (hr - hl)"),
        case("method.py", "`h_dry` is given 1e-12", "h * h / 2", "h * h"),
        ["int_param.toml", "kind rusanov", "int_param.py", "** 2 / 2", "** 2"],
    ]);
    let call = "call = '$flux = lax_friedrichs($h_l, $u_l, $h_r, $u_r, 0.1, 0.001, $g)'";
    let table = format!("format_version = 2\n[solver.a]\npath = 'mesh_ratio.py'\n{call}");
    check(Folder::new().copy("layouts").write("a.toml", &table), "a.toml").exits(0);
    check(with("mesh_ratio.py", "a = dx", "a = -dx").write("a.toml", &table), "a.toml").exits(1);
}

#[test]
#[ignore = "needs python3 with NumPy"]
fn a_guess_that_could_hide_a_fault_or_make_one_is_asked_for() {
    let blend = "(FL + FR) / 2 - max(abs(smin), abs(smax)) * (UR - UL) / 2";
    let branchless = "(smax * FL - smin * FR + smin * smax * (UR - UL)) / (smax - smin)";
    check(&with("given_fluxes.py", blend, branchless), "given_fluxes.py").exits(2).says("`smin`");
    for (from, to, name) in [
        ("dx / dt", "1 / dx / dt", "`dx`"),
        ("dx / dt", "dt / dx", "`dt`"),
        ("dt, g):\n    a = dx / dt", "dt, g, eps):\n    a = dx / dt - eps", "`eps`"),
    ] {
        check(&with("mesh_ratio.py", from, to), "mesh_ratio.py").exits(2).says(name);
    }
    let upwind = "def hll(UL, UR, cL, cR):\n    U = UL if cL >= 0 else UR\n    return U[1], U[1] ** 2 / U[0] + 9.81 * U[0] ** 2 / 2\n";
    check(Folder::new().write("a.py", upwind), "a.py").exits(2).says("`cL`");
    check(&with("method.py", "- a * (U", "- a[0] * (U"), "method.py")
        .exits(2)
        .says("an index is wrong");
    check(&with("mesh_ratio.py", "dx / dt", "1"), "mesh_ratio.py").exits(1).says("FAIL scaling");

    let folder =
        with("method.py", "        s = np", "        np.savetxt('out.txt', f)\n        s = np");
    check(&folder, "method.py").exits(2);
    assert!(!folder.path("out.txt").exists());
}

#[test]
#[ignore = "needs octave-cli"]
fn a_helper_in_any_folder_is_given_its_global() {
    are_judged(&[["llf.m", "any gravity", "physical.m", "^2/2", "^2"]]);
    let (all, folder) = (Folder::new(), Folder::new());
    folder.write("src/llf.m", &all.copy("layouts").read("llf.m"));
    check(folder.write("lib/physical.m", &all.read("physical.m")), "src/llf.m")
        .exits(0)
        .says("lib/physical.m");
}
