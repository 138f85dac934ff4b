//! Naming the line at fault.

use crate::scoring::{Score, first_named, planted, score};
use crate::support::{
    Folder, Ran, c_solver, edited, example, python_solver, repository, statuses, verdict,
};
use serde_json::Value;

/// The number of the first line of `source` that holds `text`.
pub(crate) fn line_of(source: &str, text: &str) -> u64 {
    source[..source.find(text).unwrap()].matches('\n').count() as u64 + 1
}

/// The source of a sound solver in the fifth set of planted faults.
pub(crate) fn fifth(file: &str) -> String {
    std::fs::read_to_string(repository("cli/tests/solvers/located/fifth").join(file)).unwrap()
}

fn lines(witness: &Value) -> Vec<u64> {
    witness["locations"]
        .as_array()
        .unwrap()
        .iter()
        .map(|place| place["line"].as_u64().unwrap())
        .collect()
}

/// The benchmark `locations` scores every set.
#[test]
#[ignore = "needs gfortran, a C++ compiler and Python with numpy, on x86-64 Linux"]
fn planted_faults_are_located() {
    let planted = planted("first").unwrap().into_iter().filter(|fault| !fault.is_formula);
    let three_in_five: Vec<_> =
        planted.enumerate().filter(|(k, _)| k % 5 % 2 == 0).map(|pair| pair.1).collect();
    let Score { faults, among, first, .. } = score(&three_in_five).unwrap();
    assert!(faults >= 30 && 10 * among >= 9 * faults && 10 * first >= 7 * faults);
}

#[test]
#[cfg_attr(not(all(target_arch = "x86_64", target_os = "linux")), ignore = "needs x86-64 Linux")]
fn a_place_is_in_every_format() {
    let (folder, wrong) =
        (Folder::new(), "if (problem->left.h > 3 * problem->right.h) answer->flux[0] *= 2;");
    let source = edited(&example("c/hlle.c"), "    }\n}", &format!("    }}\n    {wrong}\n}}"));
    let line = line_of(&source, wrong);
    folder.write("a, b/<x>.c", &source);
    let formats =
        "--format json=r.json --format junit=r.xml --format github=r.txt --format markdown=r.md";
    folder
        .run(&format!("check 'a, b/<x>.c' --samples 200 {formats}"))
        .exits(1)
        .says(&format!("at a, b/<x>.c:{line} `{wrong}`"));
    let results: Value = serde_json::from_str(&folder.read("r.json")).unwrap();
    let first = &verdict(&results, "symmetry")["witness"]["locations"][0];
    assert!(first["file"] == "a, b/<x>.c" && first["line"] == line && first["why"].is_string());
    assert!(folder.read("r.xml").contains(&format!("file=\"a, b/&lt;x&gt;.c\" line=\"{line}\"")));
    assert!(folder.read("r.md").contains(&format!("<x>.c:{line}")));
    let annotations = folder.read("r.txt");
    let after_summary = annotations.lines().nth(1).unwrap();
    assert!(after_summary.starts_with(&format!("::error file=a%2C b/<x>.c,line={line},title=")));
    assert!(annotations.lines().all(|line| line.starts_with("::")));

    // In a job, a path starts at the root of the checkout.
    let mut job = folder.command("check '<x>.c' --samples 200 --format github");
    job.current_dir(folder.path("a, b")).env("GITHUB_WORKSPACE", folder.path(""));
    Ran::of(&mut job).exits(1).says("::error file=a%2C b/<x>.c,");
}

#[test]
#[cfg_attr(not(all(target_arch = "x86_64", target_os = "linux")), ignore = "needs x86-64 Linux")]
fn a_crash_a_bad_index_a_loop_and_stale_or_unset_values_are_located() {
    for (statement, check, why) in [
        ("if (problem->left.h > 1e3) *(volatile int *)0 = 1;", "finite", "the process ends here"),
        // The status with which a traced build gives up on an endless loop.
        ("if (problem->left.h > 1e3) exit(4);", "finite", "the process ends here"),
        (
            "volatile double t[2] = {0}; if (problem->left.h > 1e3) t[1 << 28] = 1;",
            "finite",
            "has an index out of bounds",
        ),
        (
            "for (volatile double h = problem->left.h; h > 3e3;) h *= 1;",
            "finite",
            "never gets past this line",
        ),
        ("if (problem->left.h > 1e3) { answer->flux[0] = 0; return; }", "finite", "never written"),
        (
            "static double last; dambreak_problem p = *problem; p.gravity += last; last = 1e-3 * (p.left.h > 1); problem = &p;",
            "repeatability",
            "an earlier call left behind",
        ),
    ] {
        let (folder, source) = (Folder::new(), c_solver(statement));
        folder
            .write("s.c", &source)
            .write("dambreak.toml", "[solver.s]\npath = \"s.c\"\ntimeout = 0.3\n");
        let results =
            folder.json(&format!("check --family general --samples 300 --check {check}"), 1);
        let witness = &verdict(&results, check)["witness"];
        assert_eq!(lines(witness).first(), Some(&line_of(&source, statement)), "{witness}");
        assert!(witness["locations"][0]["why"].as_str().unwrap().contains(why), "{witness}");
    }
}

#[test]
#[cfg_attr(not(all(target_arch = "x86_64", target_os = "linux")), ignore = "needs x86-64 Linux")]
fn only_the_nan_that_reaches_the_output_is_named() {
    let harmless = "volatile double unused = sqrt(-1 - problem->gravity); (void)unused;";
    let source = edited(
        &c_solver(harmless),
        "g * right[0] * right[0] / 2",
        "g * right[0] * right[0] / 2 + 0 * sqrt(500 - right[0])",
    );
    let results =
        Folder::new().write("s.c", &source).json("check s.c --samples 200 --check finite", 1);
    let witness = &verdict(&results, "finite")["witness"];
    assert!(
        lines(witness)[0] == line_of(&source, "500 - right")
            && !lines(witness).contains(&line_of(&source, harmless))
    );
}

#[test]
#[cfg_attr(not(all(target_arch = "x86_64", target_os = "linux")), ignore = "needs x86-64 Linux")]
fn a_formula_on_every_path_gets_its_outputs_and_regime_and_no_line() {
    let source = edited(&example("c/hlle.c"), "right[1] * u_r + g", "right[1] * u_r * 0.5 + g");
    let source = edited(&source, "left[1] * u_l + g", "left[1] * u_l * 0.5 + g");
    let results = Folder::new().write("s.c", &source).json("check s.c --samples 200", 1);
    let witness = &verdict(&results, "consistency")["witness"];
    let why = witness["unlocated"].as_str().unwrap();
    assert!(lines(witness).is_empty(), "{witness}");
    assert!(
        why.contains("no branch is to blame") && why.contains("the momentum flux, in moving water"),
        "{why}"
    );
}

#[test]
#[cfg_attr(not(all(target_arch = "x86_64", target_os = "linux")), ignore = "needs x86-64 Linux")]
fn the_edit_that_mends_a_formula_is_told_and_the_source_is_left_alone() {
    let source = edited(&example("c/hlle.c"), "right[1] * u_r + g", "right[1] * u_l + g");
    let folder = Folder::new();
    let results = folder.write("s.c", &source).json("check s.c --samples 200", 1);
    let first = &verdict(&results, "symmetry")["witness"]["locations"][0];
    let why = first["why"].as_str().unwrap();
    assert_eq!(first["line"], line_of(&source, "right[1] * u_l"));
    assert!(
        why.starts_with("with `right[1] * u_r + g") && why.contains("every claim holds"),
        "{why}"
    );
    assert_eq!((folder.files(), folder.read("s.c")), (vec!["s.c".to_owned()], source));

    let unlocated = folder.json("check s.c --samples 200 --no-locate", 1);
    assert_eq!(statuses(&unlocated), statuses(&results));
    assert!(!unlocated.to_string().contains("\"line\""));
}

/// The solver stops under one limit on its memory, and then no edit mends it.
#[test]
#[cfg_attr(not(all(target_arch = "x86_64", target_os = "linux")), ignore = "needs x86-64 Linux")]
fn edited_copies_have_two_gigabytes() {
    for (gigabytes, is_mended) in [(1, true), (2, false)] {
        let stop = format!(
            "struct rlimit limit; getrlimit(RLIMIT_DATA, &limit); \
             if (limit.rlim_cur == {gigabytes}ul << 30) abort();"
        );
        let source = edited(&c_solver(&stop), "right[1] * u_r + g", "right[1] * u_l + g");
        let source = format!("#include <sys/resource.h>\n{source}");
        let ran = Folder::new().write("s.c", &source).run("check s.c --samples 200").exits(1);
        assert_eq!(ran.stdout.contains("with `right[1] * u_r"), is_mended, "{}", ran.stdout);
    }
}

/// Each of these solvers has constructs that some edits turn into errors.
#[test]
#[ignore = "needs gfortran, a C++ compiler and Python, on x86-64 Linux"]
fn an_edit_mends_a_fault_in_each_language() {
    for (file, from, to, shown) in [
        ("osher.f", "IF (B0) 60, 60, 70", "IF (B0) 70, 60, 60", "IF (-B0) 70, 60, 60"),
        ("mod_godunov.f90", "sampled(right, cr,", "sampled(right, cl,", "sampled(right, cr,"),
        ("suliciu.cpp", "l.behind(-aL, uStar)", "l.behind(aL, uStar)", "l.behind(-aL, uStar)"),
        ("vfroe_ncv.py", "abs(w.u) + w.c for", "abs(w.u + w.c) for", "abs(w.u) + w.c"),
    ] {
        let source = edited(&fifth(file), from, to);
        let ran = Folder::new().write(file, &source).run(&format!("check {file} --samples 300"));
        assert_eq!(first_named(&ran.stdout)[0] as u64, line_of(&source, to), "{}", ran.stdout);
        assert!(!ran.stdout.contains("no branch is to blame"), "{}", ran.stdout);
        let flat = ran.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
        let mut edits = flat.split("with `").skip(1);
        assert!(
            edits.any(|rest| rest.split('`').next().unwrap().contains(shown)),
            "{}",
            ran.stdout
        );
    }
}

#[test]
#[cfg_attr(not(all(target_arch = "x86_64", target_os = "linux")), ignore = "needs x86-64 Linux")]
fn the_verdict_stands_when_the_traced_build_fails_or_differs() {
    let fault = "if (problem->left.h > 1e3) return;";
    for (text, why) in [
        (format!("\n#ifndef __OPTIMIZE__\n#error no\n#endif\n{fault}"), "cannot be traced"),
        (format!("\n#ifdef __OPTIMIZE__\n{fault}\n#endif\n"), "does not reproduce this failure"),
    ] {
        let ran = Folder::new()
            .write("s.c", &c_solver(&text))
            .run("check s.c --samples 200")
            .exits(1)
            .says(why);
        assert!(first_named(&ran.stdout).is_empty());
    }
}

#[test]
#[cfg_attr(not(all(target_arch = "x86_64", target_os = "linux")), ignore = "needs x86-64 Linux")]
fn explain_shows_the_path_with_its_values() {
    let (folder, source) = (Folder::new(), example("c/hlle.c"));
    folder.write("s.c", &source);
    // With g = 1, still water 4 deep has the celerity 2.
    let explained =
        folder.json("explain s.c --left 4,0 --right 1,0 --gravity 1 --check speed-bounds", 0);
    let path = explained["path"].as_array().unwrap();
    let visit = path.iter().find(|visit| visit["line"] == line_of(&source, "c_l = sqrt")).unwrap();
    assert!(visit["values"].as_array().unwrap().contains(&2.0.into()));
    assert!(
        explained["failures"][0]["check"] == "speed-bounds"
            && explained["failures"][0]["broken"] == false
    );
    folder
        .run("explain s.c --samples 100")
        .exits(2)
        .says("no claim is broken")
        .says("speed-bounds");
    folder
        .run("explain hlle --left 1,0 --right 2,0")
        .exits(2)
        .says("was not given as source that can be traced");
}

#[test]
#[ignore = "needs Python"]
fn a_python_fault_is_located_in_the_module_that_holds_it() {
    let helper = "import math\n\n\ndef guard(h):\n    if h > 100:\n        return math.sqrt(100 - h)\n    return h\n";
    let folder = Folder::new();
    folder
        .write("helper.py", helper)
        .write("s.py", &python_solver("__import__('helper').guard(left[0])"));
    folder
        .run("check s.py --samples 100")
        .exits(1)
        .says("at helper.py:6")
        .says("takes the square root of -");
}
