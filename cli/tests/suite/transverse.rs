//! Transverse solvers.

use crate::locations::line_of;
use crate::support::{Folder, edited, verdict};

/// Faults in `rpt2_mine.f90`, and a check that each breaks.
#[rustfmt::skip]
pub(crate) const FAULTS: [(&str, &str, &str); 8] = [
    ("[u, 1d0, u]", "[v, 1d0, v]", "transverse-consistency"),
    ("speed(m) < 0", "speed(m) > 0", "transverse-direction"),
    ("mv = 4 - ixy", "mv = 3", "transverse-consistency"),
    ("c = sqrt(grav * h / 2)", "c = sqrt(grav * h / 2); if (imp == 2) c = sqrt(grav * h)", "transverse-consistency"),
    ("v = (qr(mv, i-1) + ql(mv, i)) / h", "v = 2 * qr(mv, i-1) / h", "symmetry"),
    ("bpasdq(:, i) = 0", "", "finite"),
    ("c = sqrt(grav * h / 2)", "c = sqrt(9.81d0 * h / 2 + grav * h / 2)", "scaling"),
    ("/ (2 * c)\n        vector", "/ (2 * c); if (i == 5) strength = 0\n        vector", "repeatability"),
];

fn planar() -> (Folder, String) {
    let folder = Folder::new();
    let source = folder.copy("planar").read("rpt2_mine.f90");
    (folder, source)
}

#[test]
#[ignore = "needs gfortran"]
fn a_sound_routine_passes_and_each_fault_is_caught() {
    let (folder, source) = planar();
    let results = folder.json("check rpt2_mine.f90 transverse-roe --samples 2000", 0);
    for (_, _, check) in FAULTS {
        assert_eq!(verdict(&results, check)["status"], "holds", "{check}");
    }
    for (from, to, check) in FAULTS {
        folder.write("wrong.f90", &edited(&source, from, to));
        let results = folder.json("check wrong.f90 --samples 300 --no-locate", 1);
        let is_broken = |verdict: &serde_json::Value| {
            verdict["check"] == check && verdict["status"] == "fails" && verdict["claimed"] == true
        };
        assert!(results["results"].as_array().unwrap().iter().any(is_broken), "{to}");
    }
}

#[test]
#[ignore = "needs gfortran, on x86-64 Linux"]
fn snapshots_compare_fuzz_and_locations_work_on_it() {
    let (folder, source) = planar();
    folder.run("init rpt2_mine.f90 --samples 200").exits(0);
    folder.run("snapshot").exits(0);
    folder.run("check --samples 200").exits(0);
    folder.run("fuzz --samples 200").exits(0);
    folder.write("same.f90", &source).run("compare same.f90 rpt2_mine.f90 --samples 200").exits(0);
    folder.run("compare transverse-roe same.f90 --samples 200").exits(1);
    folder.run("compare hllc same.f90 --samples 200").exits(2).says("transverse");

    // Another mean is as sound, and only the snapshot can tell.
    let other = edited(&source, "sqrt(grav * h / 2)", "sqrt(grav * max(qr(1, i-1), ql(1, i)))");
    folder.write("rpt2_mine.f90", &other).run("check --samples 200").exits(1).says("snapshot");

    let wrong = "if (abs(v / c - 0.3712d0) < 1d-9) strength(2) = 0";
    let hidden = edited(&source, "        vector(1, :)", &format!("{wrong}\nvector(1, :)"));
    folder.write("hidden.f90", &hidden).run("check hidden.f90 --samples 200").exits(0);
    let place = format!("at hidden.f90:{}", line_of(&hidden, wrong));
    folder.run("fuzz hidden.f90 --samples 2000 --no-save").exits(1).says(&place);
}

#[test]
fn the_built_in_one_gives_the_jacobian_times_the_vector() {
    let results = Folder::new().json("check transverse-roe --samples 500", 0);
    assert_eq!(verdict(&results, "transverse-consistency")["status"], "holds");
    assert_eq!(verdict(&results, "conservation")["status"], "not-applicable");
    Folder::new().run("converge transverse-roe").exits(2).says("goes after --transverse");
}
