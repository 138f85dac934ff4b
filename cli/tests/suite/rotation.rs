//! Solvers that take an edge's normal, and twin routines for x and y.

use crate::locations::line_of;
use crate::support::{Folder, edited, verdict};

/// A sound file, and a fault in it that no edge across x can show.
#[rustfmt::skip]
pub(crate) const FAULTS: [(&str, &str, &str); 9] = [
    ("edge.f90", "pressure * sn", "pressure * abs(sn)"),
    ("edge.f90", "qr(3) * sn", "ql(3) * sn"),
    ("edge.py", "f[1] * nx - f[2] * ny", "f[1] * nx + f[2] * ny"),
    // Right on both axes, and wrong between them.
    ("edge.py", "nx, ny = normal", "nx, ny = (n / (abs(normal[0]) + abs(normal[1])) for n in normal)"),
    ("edge.m", "[0; nx; ny]", "[0; nx; -ny]"),
    ("edge.c", "fabs(u_l) +", "(n[0] == -1 ? 2 : 1) * fabs(u_l) +"),
    ("edge.pl", "$x[$_ + 2] * $n[1]", "$x[$_ + 1] * $n[1]"),
    ("twins.c", "fabs(vl) + sqrt", "fabs(ul) + sqrt"),
    ("twins.c", "- b * (hr * ur - hl * ul)", "- b * (hr * ur - hl * ul) / 2"),
];

#[test]
#[ignore = "needs gfortran, cc, Python, Octave and Perl"]
fn a_fault_off_the_x_axis_breaks_rotation_in_every_language() {
    let folder = Folder::new();
    folder.copy("planar").write("perl.toml", "[solver.p]\ncommand = [\"perl\", \"edge.pl\"]\n");
    folder.write("perl.toml", &format!("format_version = 2\n{}", folder.read("perl.toml")));
    for (index, (file, from, to)) in FAULTS.into_iter().enumerate() {
        let (sound, samples) = (folder.read(file), if file == "edge.m" { 10 } else { 300 });
        let solver = if file == "edge.pl" { "--config perl.toml" } else { file };
        let line = format!("check {solver} --samples {samples} --no-locate");
        if index == 0 || FAULTS[index - 1].0 != file {
            let results = folder.json(&line, 0);
            let rotation = verdict(&results, "rotation");
            assert!(rotation["status"] == "holds" && rotation["claimed"] == true, "{file}");
        }
        let results = folder.write(file, &edited(&sound, from, to)).json(&line, 1);
        let rotation = verdict(&results, "rotation");
        assert!(rotation["status"] == "fails" && rotation["claimed"] == true, "{to}");
        folder.write(file, &sound);
    }
}

#[test]
#[ignore = "needs gfortran"]
fn a_failure_of_rotation_is_shown_again_and_located() {
    let folder = Folder::new();
    let wrong = "if (sn < 0) flux(3) = -flux(3)";
    let source =
        edited(&folder.copy("planar").read("edge.f90"), "end sub", &format!("{wrong}\nend sub"));
    let ran = folder.write("edge.f90", &source).run("check edge.f90 --samples 300").exits(1);
    folder.run(ran.reproductions()[0]).exits(0).says("fails rotation: ");
    ran.says(&format!("at edge.f90:{}", line_of(&source, wrong)));
}

#[test]
fn a_solver_with_no_normal_is_not_held_to_rotation() {
    let results = Folder::new().json("check hllc --samples 10", 0);
    assert_eq!(verdict(&results, "rotation")["status"], "not-applicable");
}
