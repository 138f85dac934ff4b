//! Settings and claims in `dambreak.toml`, in both of its formats.

use crate::support::{Folder, edited, repository, verdict};

/// A folder with one of the kept solvers as `mine.c`, and its text.
fn with_solver(name: &str) -> (Folder, String) {
    let folder = Folder::new();
    let read = |name: &str| {
        std::fs::read_to_string(repository("cli/tests/solvers/verdicts").join(name)).unwrap()
    };
    folder
        .write("hll.h", &read("hll.h"))
        .write("parts.h", &read("parts.h"))
        .write("mine.c", &read(name));
    (folder, read(name))
}

#[test]
#[ignore = "needs cc"]
fn init_writes_every_setting_and_a_change_in_one_breaks_the_gate() {
    let (folder, source) = with_solver("centimetre-sound.c");
    folder.run("init mine.c --samples 300").exits(0).says("inferred gravity 9.81");
    let written = folder.read("dambreak.toml");
    for line in [
        "format_version = 2",
        "samples = 300",
        "gravity = 9.81",
        "dry_tolerance = 1e-2",
        "dry = \"floods\"",
        "precision = \"double\"",
        "pressure = \"standard\"",
    ] {
        assert!(written.lines().any(|other| other == line), "{line}");
    }
    folder.run("check").exits(0);
    for (from, to, found) in [
        ("9.81", "9.8", "gravity = 9.8"),
        ("g = 9.81", "g = p->gravity", "gravity = \"any\""),
        ("0.01", "0.05", "dry_tolerance = 5e-2"),
        ("0.01", "0.001", "dry_tolerance = 1e-3"),
    ] {
        folder
            .write("mine.c", &edited(&source, from, to))
            .run("check")
            .exits(1)
            .says(&format!("now behaves as if `{found}`"));
    }
    folder
        .write("dambreak.toml", &edited(&written, "dry_tolerance = 1e-2", "dry_tolerance = 1e-3"))
        .run("check")
        .exits(0);
}

#[test]
#[ignore = "needs cc"]
fn a_stated_setting_is_never_second_guessed() {
    let (folder, _) = with_solver("wall-sound.c");
    let check = |settings: &str, code: i32| {
        folder.write("dambreak.toml", &format!("format_version = 2\nsamples = 300\n[solver.mine]\npath = \"mine.c\"\n{settings}\n")).json("check", code)
    };
    assert_eq!(check("", 0)["solvers"][0]["inferred"]["dry"], "wall");
    let results = check("dry = \"floods\"", 1);
    assert!(
        results["solvers"][0]["inferred"]["dry"].is_null()
            && results["solvers"][0]["hint"].as_str().unwrap().contains("`dry = \"wall\"`")
    );
    let results = check(
        "dry_tolerance = 0.05\ncap = { wave-speed = 900 }\ndamping = { depth = 1e-9, power = 2 }",
        0,
    );
    assert_eq!(results["solvers"][0]["support"]["dry_tolerance"], 0.05);
}

#[test]
#[ignore = "needs cc"]
fn format_1_gates_what_it_always_did() {
    for version in ["format_version = 1\n", ""] {
        let check = |name: &str, claims: &str| {
            let config = format!(
                "{version}samples = 300\n[solver.mine]\npath = \"mine.c\"\nclaims = {{ {claims} }}\n"
            );
            with_solver(name).0.write("dambreak.toml", &config).run("check")
        };
        check("no-bed-source.c", "")
            .exits(0)
            .says("bed-source looks like a fault")
            .says("does not claim dissipation");
        check("no-bed-source.c", "bed-source = \"wet\"").exits(1);
        check("nan-at-dry-step.c", "").exits(0).says("for wet flows only");
        check("shear-on-outer-wave.c", "contact-exactness = \"all\"")
            .exits(0)
            .says("contact-exactness, of its own");
        check("slow-wave-sound.c", "").exits(1);
        check("gravity-and-a-fault.c", "")
            .exits(1)
            .says("it behaves as if it had `gravity = 9.81`");
    }
    let (folder, _) = with_solver("shear-on-outer-wave.c");
    let config = "format_version = 2\nsamples = 300\n[solver.mine]\npath = \"mine.c\"\nclaims = { contact-exactness = \"all\" }\n";
    folder.write("dambreak.toml", config).run("check").exits(1);
}

#[test]
fn a_new_check_is_not_claimed_for_an_old_configuration() {
    let folder = Folder::new();
    for (version, claimed) in [(1, false), (2, true)] {
        let results = folder
            .write("dambreak.toml", &format!("format_version = {version}\n[solver.hlle]\n"))
            .json("check --samples 10", 0);
        assert!(
            verdict(&results, "dissipation")["claimed"] == claimed
                && verdict(&results, "dissipation")["status"] == "holds"
        );
    }
    let six = ["conservation", "consistency", "finite", "repeatability", "scaling", "symmetry"];
    for claims in [dambreak::Claims::basic(), dambreak::Claims::robust()] {
        assert!(claims.iter().map(|(check, _)| check).eq(six));
    }
}

#[test]
fn a_bad_setting_is_refused_with_its_place() {
    let folder = Folder::new();
    for (line, cause) in [
        ("gravity = \"earth\"", "gravity must be a number"),
        ("dry = \"beach\"", "expected one of `floods`, `wall`, `unsupported`"),
        ("damping = 1e-8", "damping must be as in"),
        ("damping = { depth = -1, power = 1 }", "damping must be as in"),
        ("cap = { velocity = 0 }", "cap must be a positive"),
        ("cap = { velocity = nan }", "cap must be a positive"),
        ("pinned = [\"gravity\"]", "is not a setting that this solver states"),
    ] {
        folder
            .write("dambreak.toml", &format!("[solver.a]\npath = \"a.c\"\n{line}\n"))
            .run("check")
            .exits(2)
            .says("line 3")
            .says(cause);
    }
}

#[test]
#[ignore = "needs cc"]
fn init_claims_nothing_that_another_seed_or_a_search_breaks() {
    let (folder, source) = with_solver("cut-off-sound.c");
    // One problem in a few hundred of each family meets this.
    folder.write(
        "mine.c",
        &edited(
            &source,
            "hl, ul, hr, ur, a->flux);",
            "hl, ul, hr, ur, a->flux);\nif (hl > 3000 && hl < 3300) a->flux[0] = NAN;",
        ),
    );
    folder.run("init mine.c --samples 50").exits(0).says("warning: it fails finite");
    for line in ["check", "check --seed 2", "check --seed 3", "fuzz --samples 50 --no-save"] {
        folder.run(line).exits(0);
    }
}
