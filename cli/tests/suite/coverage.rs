//! What a run reaches of a solver's source, and the search that steers by it.

use crate::locations::line_of;
use crate::support::{Folder, c_solver, edited, example, python_solver};

const UNREACHABLE: &str = "if (problem->gravity < 0) {\n        puts(\"never\");\n    }";

#[test]
#[cfg_attr(not(all(target_arch = "x86_64", target_os = "linux")), ignore = "needs x86-64 Linux")]
fn unreached_lines_and_branches_are_listed_as_text_and_lcov() {
    let (folder, source) = (Folder::new(), c_solver(UNREACHABLE));
    let (test, body) = (line_of(&source, "gravity < 0"), line_of(&source, "never"));
    folder.write("s.c", &source);
    let ran = folder.run("check s.c --samples 300 --coverage --format lcov=s.info").exits(0);
    let ran = ran
        .says(&format!("one way only: s.c:{test} `if"))
        .says(&format!("never run: s.c:{body} `puts"));
    assert_eq!(ran.stdout.matches("s.c:").count(), 3, "{}", ran.stdout);
    let lcov = folder.read("s.info");
    let unreached: Vec<&str> =
        lcov.lines().filter(|line| line.starts_with("DA:") && line.ends_with(",0")).collect();
    assert_eq!(unreached, [format!("DA:{body},0")]);
    assert!(lcov.starts_with("TN:\nSF:s.c\n") && lcov.ends_with("end_of_record\n"));
    assert_eq!(
        lcov.lines().filter(|line| line.starts_with("BRDA:") && line.ends_with(",0")).count(),
        1
    );

    // Coverage is of the problems that were run, and shards add up to the whole.
    folder.run("check s.c --samples 300 --coverage --family supercritical").says("slow >= 0 ?");
    for shard in [1, 2] {
        folder
            .run(&format!(
                "check s.c --samples 300 --coverage --shard {shard}/2 --format json={shard}.json"
            ))
            .exits(0);
    }
    assert_eq!(folder.run("merge 1.json 2.json --format lcov").exits(0).stdout, lcov);
    assert!(!folder.run("check s.c --samples 300").exits(0).stdout.contains("reached"));
    folder.run("check hlle --samples 300 --coverage").exits(0).says("hlle has no coverage");

    folder.run("report --from 1.json").exits(0);
    let page = folder.files().into_iter().find(|name| name.contains("solver-s_c")).unwrap();
    assert!(
        folder.read(&page).contains("<td>never run</td><td><code>        puts(&quot;never&quot;);")
    );
}

fn is_found_by_fuzz_alone(file: &str, source: &str, condition: &str) {
    let folder = Folder::new();
    folder.write(file, source).run(&format!("check {file} --samples 1000")).exits(0);
    let ran = folder.run(&format!("fuzz {file} --samples 100 --no-save")).exits(1);
    ran.says(&format!("{file}:{}", line_of(source, condition)));
}

#[test]
#[cfg_attr(not(all(target_arch = "x86_64", target_os = "linux")), ignore = "needs x86-64 Linux")]
fn fuzz_steers_into_a_narrow_window_and_onto_an_exact_tie() {
    for condition in [
        "fabs(right[0] / left[0] - 0.3712) < 5e-10",
        "pow(right[0] / left[0] - 0.3712, 2) < 2.5e-19",
        "left[0] > 2.5 && left[0] < 2.5 + 1e-9",
        "c_l > 0 && u_l == 0.731 * c_l",
    ] {
        let fault = format!("    }}\n    if ({condition}) answer->flux[1] *= 1.1;\n}}");
        is_found_by_fuzz_alone("s.c", &edited(&example("c/hlle.c"), "    }\n}", &fault), condition);
    }
}

#[test]
#[ignore = "needs gfortran and Python, on x86-64 Linux"]
fn fortran_and_python_are_steered_too() {
    let window =
        "if (hr / hl > 0.3712d0 .and. hr / hl < 0.3712d0 + 1d-9) flux(1) = 1.01d0 * flux(1)";
    let fortran =
        edited(&example("fortran/hll.f90"), "end subroutine", &format!("{window}\nend subroutine"));
    is_found_by_fuzz_alone("s.f90", &fortran, window);
    let window = "if left[0] > 0 and 0.3712 < right[0] / left[0] < 0.3712 + 1e-9:";
    is_found_by_fuzz_alone(
        "s.py",
        &python_solver(&format!("{window}\n        g = 1.1 * g")),
        window,
    );
}
