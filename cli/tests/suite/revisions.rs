//! Solvers at an earlier git revision.

use crate::support::{Folder, Ran, edited, example};
use std::process::Command;

fn git(folder: &Folder, line: &str) -> String {
    let mut git = Command::new("git");
    git.args([
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@localhost",
        "-c",
        "protocol.file.allow=always",
    ]);
    Ran::of(git.args(line.split(' ')).current_dir(folder.path(""))).exits(0).stdout
}

fn commit(folder: &Folder) {
    for line in ["init -q", "add -A", "commit -qm files"] {
        git(folder, line);
    }
}

const MODULE: &str = "module constants\nreal(8), parameter :: half = 0.5d0\nend module\n";
const ROUTINE: &str = "subroutine rusanov(hl, ul, hr, ur, g, flux)
use constants
real(8) :: hl, ul, hr, ur, g, flux(2), a
a = max(abs(ul) + sqrt(g * hl), abs(ur) + sqrt(g * hr))
flux(1) = (hl * ul + hr * ur) / 2 - half * a * (hr - hl)
flux(2) = (hl * ul**2 + hr * ur**2 + g * (hl**2 + hr**2) / 2) / 2 - half * a * (hr * ur - hl * ul)
end subroutine
";

#[test]
#[ignore = "needs git and gfortran"]
fn a_change_in_a_module_beside_the_solver_shows() {
    let (folder, config) =
        (Folder::new(), "format_version = 2\n[solver.mine]\npath = \"src/flux.f90\"\n");
    folder.write("model/src/constants.f90", MODULE).write("model/src/flux.f90", ROUTINE);
    commit(
        folder
            .write("model/dambreak.toml", config)
            .write(".gitattributes", "*.f90 export-ignore\n"),
    );
    let line = "compare --since HEAD --samples 100 --config model/dambreak.toml";
    folder.run(line).exits(0).says("mine@git:HEAD");

    // The file is renamed, and a solver is added.
    git(&folder, "mv model/src/flux.f90 model/src/new.f90");
    let added = "[solver.young]\npath = \"young.f90\"\n";
    folder.write("model/dambreak.toml", &(edited(config, "flux.f90", "new.f90") + added));
    folder.write("model/young.f90", &example("fortran/hll.f90"));
    folder.run(line).exits(0).says("`young` is not compared");

    folder.write("model/src/constants.f90", &edited(MODULE, "0.5d0", "0.6d0"));
    let status = git(&folder, "status --short");
    let ran = folder.run(line).exits(1);
    folder.run(ran.reproductions()[0]).exits(0).says("mine@git:HEAD");
    assert_eq!(folder.json(line, 1)["comparisons"].as_array().unwrap().len(), 1);
    assert_eq!(git(&folder, "status --short"), status);
}

#[test]
#[ignore = "needs git and cc"]
fn a_submodule_and_an_absolute_path_are_of_that_revision_too() {
    let (inner, folder, source) = (Folder::new(), Folder::new(), example("c/hlle.c"));
    commit(inner.write("s.c", &source));
    git(&folder, "init -q");
    git(&folder, &format!("submodule -q add {} lib", inner.path("").display()));
    commit(&folder);
    let absolute = folder.path("lib/s.c").canonicalize().unwrap();
    for (text, code) in
        [(source.clone(), 0), (edited(&source, "right[1] * u_r", "2 * right[1] * u_r"), 1)]
    {
        for path in ["lib/s.c", absolute.to_str().unwrap()] {
            folder
                .write("lib/s.c", &text)
                .run(&format!("compare {path} --since HEAD --samples 50"))
                .exits(code);
        }
    }
}

#[test]
#[ignore = "needs git"]
fn with_nothing_to_compare_it_exits_2() {
    let folder = Folder::new();
    folder.write("a.txt", "").run("compare s.c --since HEAD").exits(2).says("not a git repository");
    commit(&folder);
    folder.write("s.c", &example("c/hlle.c"));
    for (line, why) in [
        ("compare --since HEAD", "needs a solver"),
        ("compare s.c --since nowhen", "knows no revision `nowhen`"),
        ("compare s.c --since HEAD", "nothing to compare"),
        ("compare hlle --since HEAD", "nothing to compare"),
        ("check s.c@git:HEAD", "is not in git at `HEAD`"),
    ] {
        folder.run(line).exits(2).says(why);
    }
}
