//! One formula in many shapes. Each is bound with no glue, and judged as the formula is behind `dambreak.h`.

use crate::support::{Folder, edited, statuses};

const QUICK: &str = "--samples 60";

/// What to check, the reference's features, whether gravity is built in, and the shape's lines in `dambreak.toml`.
type Shape = (&'static str, &'static str, bool, &'static str);

const FORTRAN: [Shape; 7] = [
    ("assumed_shape.f90", "", false, ""),
    ("french.f", "TRACER", false, ""),
    ("module_function.f90", "", false, ""),
    ("derived_types.f90", "MAX_SPEED", true, ""),
    ("two_fluxes.f90", "BED TWO_SIDED", false, ""),
    ("external_function.f90", "", false, ""),
    ("many_edges.f90", "MAX_SPEED", false, ""),
];
const C: [Shape; 5] = [
    ("pointers.c", "SPEEDS", false, ""),
    ("structs.c", "TRACER", false, ""),
    ("normal.c", "TRACER MAX_SPEED", true, ""),
    ("pressure_apart.h", "", false, ""),
    ("unknown_names.c", "", false, ""),
];
#[rustfmt::skip]
const CPP: [Shape; 4] = [
    ("namespace.cpp:swe::flux", "", false, ""),
    ("net_updates.hpp", "NET_UPDATES MAX_SPEED", true, ""),
    ("tuple.cpp", "MAX_SPEED", false, ""),
    ("getters.hpp", "MAX_SPEED", false, r#"setup = "Flux<double> f($g)"
call = "f.calc($h_l, $u_l, $h_r, $u_r, 1); $flux[0] = f.get_f1(); $flux[1] = f.get_f2(); $max_speed = f.get_speed()""#),
];
#[rustfmt::skip]
const PYTHON: [Shape; 7] = [
    ("named_tuple.py", "", false, ""),
    ("scalars.py", "MAX_SPEED", false, ""),
    ("primitive.py", "", false, ""),
    ("vectors.py", "TRACER MAX_SPEED", true, ""),
    ("masks.py", "SPEEDS", false, ""),
    ("rows.py", "", false, ""),
    ("solver_class.py", "", false, r#"setup = "solver = Rusanov($g)"
call = "$flux = solver.between(Cell($h_l, $u_l), Cell($h_r, $u_r))""#),
];
const OCTAVE: [Shape; 3] = [
    ("by_column.m", "MAX_SPEED", false, ""),
    ("by_row.m", "", false, ""),
    ("by_scalar.m", "", true, ""),
];

/// The statuses of the reference, built with these features.
fn expected(features: &str, has_gravity: bool) -> Vec<String> {
    let features: String =
        features.split_whitespace().map(|name| format!("|DAMBREAK_{name}")).collect();
    let gravity = if has_gravity { "\"-DG=9.81\"" } else { "" };
    let config = format!(
        "format_version = 2\n[solver.reference]\npath = \"reference.c\"\nflags = [\"-DFEATURES=0{features}\", {gravity}]\n"
    );
    statuses(
        &Folder::new()
            .copy("shapes")
            .write("dambreak.toml", &config)
            .json(&format!("check {QUICK}"), 0),
    )
}

fn is_judged_as_the_formula((path, features, has_gravity, lines): Shape) {
    let (folder, mut expected) = (Folder::new(), expected(features, has_gravity));
    if ["normal.c", "vectors.py"].contains(&path) {
        let rotation = expected.iter_mut().find(|status| status.contains("rotation")).unwrap();
        *rotation = rotation.replace("not-applicable", "holds");
    }
    folder.copy("shapes");
    if !lines.is_empty() {
        folder.write(
            "dambreak.toml",
            &format!("format_version = 2\n[solver.mine]\npath = \"{path}\"\n{lines}\n"),
        );
    }
    let check = format!("check {path} {QUICK}");
    let results = folder.json(&check, 0);
    assert_eq!(statuses(&results), expected, "{path}");
    assert_eq!(results["solvers"][0]["support"]["gravity"].is_null(), !has_gravity, "{path}");

    // The glue that is printed is a solver of its own.
    let file = path.split(':').next().unwrap().replace("apart.h", "apart.c");
    let extension = file.rsplit('.').next().unwrap();
    let glue = format!(
        "glue.{}",
        [("f", "f90"), ("hpp", "cpp")]
            .iter()
            .find(|(from, _)| *from == extension)
            .map_or(extension, |(_, to)| to)
    );
    folder.write(
        &glue,
        &folder.run(&format!("wrap {}", path.replace("apart.h", "apart.c"))).exits(0).stdout,
    );
    assert_eq!(statuses(&folder.json(&format!("check {glue} {QUICK}"), 0)), expected, "{path}");

    // Probing must explain neither fault away, nor refuse the routine for it.
    let source = folder.read(&file);
    // Searches are slow in an interpreter, so there one shape has them.
    let is_searched = !["py", "m"].contains(&extension) || path == PYTHON[0].0;
    folder
        .write(&file, &edited(&source, "- a * ", "+ a * "))
        .run(&format!("{check} {}", if is_searched { "" } else { "--no-locate" }))
        .exits(1)
        .says("dissipation");
    let weak = edited(&source, "h * h / 2", "h * h / 3");
    let weak = folder.write(&file, &weak).run(&format!("{check} --no-locate"));
    // With gravity built in and no speeds, nothing tells this from a weaker gravity, which the verdict names.
    if has_gravity && !features.contains("SPEED") {
        weak.exits(0).says("at gravity 6.54")
    } else {
        weak.exits(1).says("consistency")
    };

    // The call that `init` writes down is used as it stands.
    if lines.is_empty() {
        folder.write(&file, &source);
        if is_searched {
            folder.run(&format!("init {path} --samples 20")).exits(0);
        } else {
            let call = &results["solvers"][0]["call"][0];
            let table = format!("[solver.mine]\npath = \"{path}\"\ncall = {call}\n");
            folder.write("dambreak.toml", &format!("format_version = 2\nsamples = 20\n{table}"));
        }
        assert!(folder.read("dambreak.toml").contains("\ncall = "), "{path}");
        let gated = folder.json("check", 0);
        assert_eq!(gated["solvers"][0]["call"], results["solvers"][0]["call"]);
        assert_eq!(gated["solvers"][0]["support"], results["solvers"][0]["support"]);
        folder.write(&file, &edited(&source, "- a * ", "+ a * ")).run("check --no-locate").exits(1);
    }
}

#[test]
#[ignore = "needs gfortran and cc"]
fn in_fortran() {
    FORTRAN.into_iter().for_each(is_judged_as_the_formula);
}

#[test]
#[ignore = "needs cc"]
fn in_c() {
    C.into_iter().for_each(is_judged_as_the_formula);
}

#[test]
#[ignore = "needs cc and c++"]
fn in_cpp() {
    CPP.into_iter().for_each(is_judged_as_the_formula);
}

#[test]
#[ignore = "needs cc and Python with numpy"]
fn in_python() {
    PYTHON.into_iter().for_each(is_judged_as_the_formula);
}

#[test]
#[ignore = "needs cc and Octave"]
fn in_octave() {
    OCTAVE.into_iter().for_each(is_judged_as_the_formula);
}

#[test]
#[ignore = "needs gfortran, cc and Python"]
fn the_plainest_signatures_pass_and_fail_with_a_fault() {
    for (file, from, to) in [
        ("five_arguments.py", "- a*", "+ a*"),
        ("header.h", "+ a*b*(hr-hl)", "- a*b*(hr-hl)"),
        ("header.h", "+ a*b*(hr*ur", "- a*b*(hr*ur"),
        ("plain.f90", "- a*", "+ a*"),
    ] {
        let (folder, check) = (Folder::new(), format!("check {file} {QUICK} --no-locate"));
        let source = folder.copy("signatures").read(file).replace(" * ", "*");
        folder.run(&check).exits(0).says("$h_l, $u_l, $h_r, $u_r");
        for (from, to) in
            [(from, to), ("hr*ur*ur", "hr*ur*ul"), ("hl*ul*ul", "hl*ul"), ("g*hr", "g*hl")]
        {
            folder.write(file, &edited(&source, from, to)).run(&check).exits(1);
        }
    }
}

#[test]
#[ignore = "needs ANUGA's source and cc"]
fn anugas_central_flux_takes_five_lines() {
    let (folder, source) = (
        Folder::new(),
        std::env::var("ANUGA").expect("ANUGA must name the unpacked source of ANUGA 4.1.0"),
    );
    std::os::unix::fs::symlink(format!("{source}/anuga"), folder.path("anuga")).unwrap();
    // The lines that the manual gives.
    let page = std::fs::read_to_string(crate::support::repository("docs/calling.md")).unwrap();
    let config = page
        .split("```")
        .find(|block| block.contains("[solver.anuga]"))
        .unwrap()
        .trim_start_matches("toml\n");
    assert!(config.lines().count() <= 5);
    folder
        .write("dambreak.toml", config)
        .run("check")
        .exits(0)
        .says("the same in x and y")
        .says("kind hll-davis, to rounding holds");
    folder
        .write("dambreak.toml", &edited(config, "$h_l, $h_r, $nx", "$h_r, $h_l, $nx"))
        .run("check --samples 100")
        .exits(1);
}
