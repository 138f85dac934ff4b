//! What probing may settle about an ordinary routine, and what it must leave to the user or to the checks.

use crate::support::{Folder, Ran, edited};

const QUICK: &str = "--samples 60";

/// Checks the shape in `file` after some edits.
fn edit(file: &str, edits: &[(&str, &str)]) -> (Folder, Ran) {
    let folder = Folder::new();
    let source = edits
        .iter()
        .fold(folder.copy("shapes").read(file), |source, (from, to)| edited(&source, from, to));
    let ran = folder.write(file, &source).run(&format!("check {file} {QUICK} --no-locate"));
    (folder, ran)
}

/// The configuration that a refusal offers.
fn offered(ran: &Ran) -> String {
    let lines = ran
        .stderr
        .lines()
        .skip_while(|line| !line.contains("[solver.mine]"))
        .take_while(|line| !line.is_empty());
    lines.fold("format_version = 2\n".to_owned(), |text, line| text + line + "\n")
}

#[test]
#[ignore = "needs cc and gfortran"]
fn names_and_places_outrank_probing() {
    edit("pointers.c", &[("*sL = -a", "*sL = a"), ("*sR = a", "*sR = -a")])
        .1
        .exits(1)
        .says("speed-order");
    edit("pointers.c", &[("    *F2 = (qL * uL", "    if (hL != hR) *F2 = (qL * uL")])
        .1
        .exits(1)
        .says("finite");
    edit("pressure_apart.c", &[("flux[0] = (ql + qr", "flux[0] = (vel_l + vel_r")])
        .1
        .exits(1)
        .says("consistency");
    edit("structs.c", &[("s->hv * u", "s->hv")]).1.exits(1).says("consistency");
    edit("french.f", &[("flx(1)", "flx(0+2)"), ("flx(2)", "flx(1)")])
        .1
        .exits(1)
        .says("consistency");
    edit("french.f", &[("grav * h * h", "grav * h")]).1.exits(1).says("consistency");
    edit("two_fluxes.f90", &[("f2_right, f2_left, ierr", "f2_left, f2_right, ierr")]).1.exits(0);
    edit("two_fluxes.f90", &[("f2_left = ", "f2_right=  "), ("f2_right = ", "f2_left = ")])
        .1
        .exits(1);
    edit("primitive.py", &[]).1.exits(0).says("`left` is read as depth and velocity");
    // With the depth left out of the discharge, the fluxes are recognised at rest.
    edit("pressure_apart.c", &[("qr = depth_r * vel_r", "qr = vel_r")])
        .1
        .exits(1)
        .says("consistency");
    edit("tuple.cpp", &[("q2 = eta2 * u2", "q2 = u2")]).1.exits(1).says("consistency");
    edit(
        "derived_types.f90",
        &[(
            "    solve%momentum =",
            "    solve%momentum = -a\n    solve%momentum = sqrt(solve%momentum) +",
        )],
    )
    .1
    .exits(1)
    .says("finite");
    edit(
        "pointers.c",
        &[("*sL = -a", "*sL = uL + sqrt(grav * hL)"), ("*sR = a", "*sR = uR + sqrt(grav * hR)")],
    )
    .1
    .exits(1)
    .says("speed-order");
    edit("normal.c", &[("q[2] * un + p * ny", "q[1] * un + p * ny")])
        .1
        .exits(1)
        .says("consistency");
    // A flux in the edge's own frame is no fault.
    edit(
        "normal.c",
        &[(
            "    return a;",
            "const double x = F[1]; F[1] = x * nx + F[2] * ny; F[2] = F[2] * nx - x * ny; return a;",
        )],
    )
    .1
    .exits(0)
    .says("in the frame of the edge")
    .says("rotation");
    // Only the y direction shows these.
    edit("normal.c", &[("q[2] * ny)", "q[1] * ny)")]).1.exits(1).says("normal.c@y");
    edit("normal.c", &[("p * ny", "p * nx * ny")]).1.exits(1).says("normal.c@y");
}

#[test]
#[ignore = "needs cc"]
fn sides_with_no_names_are_not_guessed() {
    let unnamed = [("UL", "one"), ("UR", "other")];
    edit("normal.c", &unnamed).1.exits(0);
    edit("normal.c", &[unnamed[0], unnamed[1], ("- a * ", "+ a * ")])
        .1
        .exits(2)
        .says("no name says which state is the left one");
    // A cell's east value is the left state of its east edge.
    edit("normal.c", &[("UL", "UE"), ("UR", "UW")])
        .1
        .exits(2)
        .says("no name says which state is the left one");
    edit("normal.c", &[("UL", "UW"), ("UR", "UE")]).1.exits(0);
}

#[test]
#[ignore = "needs cc, gfortran and Python"]
fn an_open_role_exits_2_with_a_line_that_works_once_completed() {
    let c = [
        ("double g, double *aus", "double g, double boost, double *aus"),
        ("a = fmax", "a = boost * fmax"),
    ];
    let fortran = [
        ("VD, FLX", "VD, FLX, BOOST"),
        ("a = max(abs(ug) + sqrt(grav*hg), ", "a = boost*max(abs(ug)+sqrt(grav*hg),"),
    ];
    let python = [("right, g)", "right, g, boost)"), ("a = max", "a = boost * max")];
    for (file, edits, value) in
        [("unknown_names.c", c, "1"), ("french.f", fortran, "1d0"), ("primitive.py", python, "1")]
    {
        let (folder, ran) = edit(file, &edits);
        let config = offered(&ran.exits(2).says("nothing says what `boost` is"));
        for config in [
            edited(&config, "<boost>", value),
            format!(
                "format_version = 2\n[solver.mine]\npath = \"{file}\"\nparameters = {{ boost = 1 }}\n"
            ),
        ] {
            folder
                .write("dambreak.toml", &config)
                .run(&format!("check {QUICK}"))
                .exits(0)
                .says("kind rusanov, to rounding");
        }
    }
}

#[test]
#[ignore = "needs c++, gfortran and Python"]
fn other_routines_are_listed_or_mentioned() {
    let (folder, ran) = edit("namespace.cpp", &[]);
    ran.exits(2)
        .says("it has several fluxes: swe::central(ql, qr, g) swe::flux(ql, qr, g)")
        .says("path = \"namespace.cpp:swe::central\"");
    folder
        .run(&format!("check namespace.cpp:flux {QUICK}"))
        .exits(0)
        .says("not checked alone: swe::central");
    folder
        .run("check namespace.cpp:roe")
        .exits(2)
        .says("no routine `roe`, but only: swe::velocity(q)");
    folder.run("check module_function.f90:velocity").exits(2).says("private to its module");
    folder.run(&format!("check scalars.py {QUICK}")).exits(0).says("not checked alone: wave_speed");
}

#[test]
#[ignore = "needs cc and gfortran"]
fn a_gravity_that_nothing_sets_is_asked_for() {
    for (file, edits) in [
        ("pointers.c", &[("grav", "accel")][..]),
        ("french.f", &[("grav", "acc"), ("GRAV", "ACC")]),
    ] {
        let (folder, ran) = edit(file, edits);
        ran.exits(2).says("it has no gravity built in").says(&format!("`{}`", edits[0].1));
        let config = format!(
            "format_version = 2\n[solver.mine]\npath = \"{file}\"\nparameters = {{ {} = 9.81 }}\n",
            edits[0].1
        );
        folder
            .write("dambreak.toml", &config)
            .run(&format!("check {QUICK}"))
            .exits(0)
            .says("at gravity 9.81");
    }
}

#[test]
#[ignore = "needs cc and gfortran"]
fn single_precision_is_bound_as_such() {
    for (file, from, to) in
        [("pointers.c", "double", "float"), ("module_function.f90", "real(8)", "real(4)")]
    {
        let (folder, ran) = edit(file, &[(from, to)]);
        ran.exits(0).says("single precision");
        folder.run(&format!("init {file} {QUICK}")).exits(0);
        assert!(folder.read("dambreak.toml").contains("real_kind = 4"));
        folder.run("check").exits(0);
    }
}

#[test]
#[ignore = "needs cc"]
fn a_template_that_cannot_work_names_its_fault() {
    let folder = Folder::new();
    folder.copy("signatures");
    for (lines, cause) in [
        ("call = 'hll($g, $hl, $u_l, $h_r, $u_r, $flux)'", "`$hl`, which is no placeholder"),
        ("call = 'hll($g, $h_l, $u_l, $h_r, $u_r, $speeds)'", "must set either `$flux`"),
        ("call = 'hll($g, $h_l, $u_l, $h_r, $flux)'", "could not compile it"),
        (
            "call = 'hll($g, $h_l, $u_l, $h_r, $u_r, $flux)'\nreal_kind = 4",
            "incompatible pointer type",
        ),
        (
            "call = 'hll($g, $h_l, $u_l, $h_r, $u_r, $flux)'\nsetup = 'double x = $h_l'",
            "but not `$h_l`",
        ),
        ("call = '(void)$flux, (void)$g'", "gives no flux"),
        ("parameters = { g = inf }", "`g` must be finite"),
        ("parameters = { absent = 1 }", "`absent` is in none of its arguments"),
    ] {
        folder
            .write("dambreak.toml", &format!("[solver.mine]\npath = 'header.h'\n{lines}\n"))
            .run("check")
            .exits(2)
            .says(cause);
    }
    folder.run("wrap roe").exits(2).says("built in");
}

#[test]
#[ignore = "needs Python with numpy"]
fn numpy_functions_are_called_on_many_edges() {
    // One edge alone cannot show this fault.
    edit("masks.py", &[("np.maximum(al, ar)", "np.maximum(al, ar[::-1])")])
        .1
        .exits(1)
        .says("repeatability");
    let either = "import numpy as np\ndef flux(hl, ul, hr, ur, g):\n    assert np.size(hl) < 100\n    a = np.maximum(abs(ul) + np.sqrt(g * hl), abs(ur) + np.sqrt(g * hr))\n    return (hl * ul + hr * ur - a * (hr - hl)) / 2, (hl * ul**2 + hr * ur**2 + g * (hl**2 + hr**2) / 2 - a * (hr * ur - hl * ul)) / 2\n";
    let folder = Folder::new();
    folder
        .write("either.py", either)
        .run("check either.py --samples 1000 --no-locate")
        .exits(1)
        .says("in a batch but on no problem alone");
    let one = edited(
        &edited(either, "np.maximum(abs", "np.max([abs"),
        "np.sqrt(g * hr))",
        "np.sqrt(g * hr)])",
    );
    folder
        .write("one.py", &one)
        .run(&format!("check one.py {QUICK}"))
        .exits(0)
        .says("so it is called on one at a time");
}

#[test]
#[ignore = "needs cc and gfortran"]
fn c_glue_calls_fortran_on_many_edges() {
    let glue = "#include <dambreak.h>
DAMBREAK_SOLVER(0, 0);
void fluxes_(int *, double *, double *, double *, double *, double *, double *, double *, double *);
void dambreak_solve_many(size_t count, const dambreak_problem *p, dambreak_answer *answers) {
    int n = count;
    double hl[n], hr[n], ul[n], ur[n], fh[n], fq[n], g = p->gravity, speed = 0;
    for (int k = 0; k < n; k++) {
        hl[k] = p[k].left.h, ul[k] = hl[k] > 0 ? p[k].left.hu / hl[k] : 0;
        hr[k] = p[k].right.h, ur[k] = hr[k] > 0 ? p[k].right.hu / hr[k] : 0;
    }
    fluxes_(&n, hl, hr, ul, ur, &g, fh, fq, &speed);
    for (int k = 0; k < n; k++) answers[k].flux[0] = fh[k], answers[k].flux[1] = fq[k];
}
";
    // Printing needs Fortran's runtime.
    let (folder, ran) =
        edit("many_edges.f90", &[("  do i = 1, n", "  if (n < 0) print *, n\n  do i = 1, n")]);
    ran.exits(0).says("call fluxes(6,");
    folder.write("glue.c", glue).write(
        "dambreak.toml",
        "format_version = 2\n[solver.mine]\npath = \"glue.c\"\nsources = [\"many_edges.f90\"]\n",
    );
    folder.run(&format!("check {QUICK}")).exits(0).says("kind rusanov, to rounding");
    folder.write(
        "many_edges.f90",
        &edited(&folder.read("many_edges.f90"), "abs(up(i))", "abs(up(1))"),
    );
    folder.run(&format!("check {QUICK} --no-locate")).exits(1).says("repeatability");
    assert_ne!(folder.run(&format!("check many_edges.f90 {QUICK} --no-locate")).code, 0);
}

#[test]
#[ignore = "needs Python"]
fn the_plain_form_keeps_its_meaning() {
    let (folder, scalars) = (Folder::new(), "wave_speed(hm, hp, um, up, g)");
    let helper = edited(
        &edited(&folder.copy("shapes").read("scalars.py"), scalars, "_speed(hm, hp, um, up, g)"),
        "g=9.81",
        "g, spare=0",
    );
    let flux = "def flux(left, right, g):\n    (hl, ql), (hr, qr) = left, right\n    f = rusanov(hl, hr, ql / (hl or 1), qr / (hr or 1), g)\n    return f[0], f[1]\n";
    for (from, to, code) in
        [("f[0]", "f[0]", 0), ("f[0], f[1]", "f[1], f[0]", 1), ("f[1]", "typo", 2)]
    {
        folder
            .write("mine.py", &(helper.clone() + &edited(flux, from, to)))
            .run(&format!("check mine.py {QUICK} --no-locate"))
            .exits(code);
    }
}

#[test]
#[ignore = "needs cc and Python"]
fn a_helper_that_the_flux_calls_is_not_taken_for_a_flux() {
    let c = "#include <math.h>
static void physical(double g, const double w[2], double state[2], double f[2]) {
    state[0] = w[0], state[1] = w[1];
    f[0] = w[1], f[1] = w[1] * w[1] / w[0] + g * w[0] * w[0] / 2;
}
void rusanov(const double ql[2], const double qr[2], double g, double flux[2]) {
    double l[2], r[2], fl[2], fr[2];
    physical(g, ql, l, fl), physical(g, qr, r, fr);
    double a = fmax(fabs(l[1] / l[0]) + sqrt(g * l[0]), fabs(r[1] / r[0]) + sqrt(g * r[0]));
    for (int k = 0; k < 2; k++) flux[k] = (fl[k] + fr[k] - a * (r[k] - l[k])) / 2;
}";
    let python = "def half(depth, speed, g, sign):
    a = sign * (abs(speed) + (g * depth) ** 0.5) if depth > 0 else 0
    return depth * (speed + a) / 2, (depth * speed * (speed + a) + g * depth**2 / 2) / 2
def split(hl, ul, hr, ur, g):
    left, right = half(hl, ul, g, 1), half(hr, ur, g, -1)
    return left[0] + right[0], left[1] + right[1]";
    let folder = Folder::new();
    folder.write("s.c", c).write("s.py", python);
    folder.run("check s.c --samples 50").exits(0).says("rusanov($q_l");
    folder.run("check s.py --samples 50").exits(0).says("split($h_l");
}
