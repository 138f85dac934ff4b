//! Solvers at an earlier git revision.

use crate::support::{Folder, Ran, commit, edited, example, git, repository};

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

#[test]
#[ignore = "needs git and cc"]
fn a_solver_that_has_moved_is_still_compared() {
    let (inner, source) = (Folder::new(), example("c/hlle.c"));
    let changed = edited(&source, "right[1] * u_r", "2 * right[1] * u_r");
    commit(inner.write("s.c", &source));
    let config = |path: &str| {
        format!(
            "format_version = 2\nsamples = 50\n[solver.other]\npath = 'other.c'\n[solver.mine]\npath = '{path}'\n"
        )
    };
    // With the configuration of that time, and with none.
    for (is_configured, moves) in [
        (true, &["mv lib vendor"][..]),
        (false, &["mv lib vendor"]),
        (true, &["rm -qf lib", &format!("submodule -q add {} vendor", inner.path("").display())]),
        (false, &["mv plain vendor"]),
    ] {
        let folder = Folder::new();
        git(&folder, "init -q");
        git(&folder, &format!("submodule -q add {} lib", inner.path("").display()));
        folder.write("other.c", &source).write("plain/s.c", &source);
        commit(if is_configured {
            folder.write("dambreak.toml", &config("lib/s.c"))
        } else {
            &folder
        });
        moves.iter().for_each(|line| drop(git(&folder, line)));
        folder.write("dambreak.toml", &config("vendor/s.c"));
        folder.run("compare --since HEAD").exits(0).says("mine@git:HEAD");
        folder.write("vendor/s.c", &changed).run("compare --since HEAD").exits(1);
    }

    // Its old commit is nowhere to be had.
    let folder = Folder::new();
    git(&folder, "init -q");
    git(&folder, &format!("submodule -q add {} lib", inner.path("").display()));
    commit(folder.write("other.c", &source).write("dambreak.toml", &config("lib/s.c")));
    for gone in ["lib", ".git/modules"] {
        std::fs::remove_dir_all(folder.path(gone)).unwrap();
    }
    folder
        .write("lib/s.c", &changed)
        .run("compare --since HEAD")
        .exits(2)
        .says("was in the submodule lib");
}

#[test]
#[ignore = "needs git and cc"]
fn on_a_pull_request_main_is_the_remotes() {
    let (upstream, folder, source) = (Folder::new(), Folder::new(), example("c/hlle.c"));
    commit(upstream.write("s.c", &source));
    git(&upstream, "branch -M main");
    for line in [
        &format!("clone -q {} .", upstream.path("").display()),
        "checkout -q --detach",
        "branch -qD main",
    ] {
        git(&folder, line);
    }
    let line = "compare s.c --since main --samples 50";
    folder.run(line).exits(0).says("`origin/main` is taken");
    folder
        .write("s.c", &edited(&source, "right[1] * u_r", "2 * right[1] * u_r"))
        .run(line)
        .exits(1);
    assert!(!folder.run("compare s.c --since mian").exits(2).stderr.contains("shallow"));
}

#[test]
#[ignore = "needs git and python3"]
fn an_old_python_solver_gets_no_module_of_today() {
    let (folder, site) = (Folder::new(), Folder::new());
    let kept = |name: &str| {
        std::fs::read_to_string(repository("cli/tests/solvers/gates/old-module/pkg").join(name))
            .unwrap()
    };
    let top = folder.path("").display().to_string();
    // As an editable installation does, with a finder of its own.
    let finder = format!(
        "import sys, importlib.machinery as m\nclass F:\n  def find_spec(name, *_): return m.PathFinder.find_spec(name, ['{top}src']) if name == 'pkg' else None\nsys.meta_path.append(F)\n"
    );
    site.write("sitecustomize.py", &finder);
    for (package, search) in [
        ("pkg", String::new()),
        ("src/pkg", format!("{top}src")),
        ("src/pkg", site.path("").display().to_string()),
    ] {
        for name in ["f.py", "k.py", "__init__.py"] {
            folder.write(&format!("{package}/{name}"), &kept(name));
        }
        folder.write("round.txt", &search);
        commit(&folder);
        let line = format!("compare {package}/f.py --since HEAD --samples 50");
        let run = || Ran::of(folder.command(&line).env("PYTHONPATH", &search));
        run().exits(0);
        folder.write(&format!("{package}/k.py"), "K = 0.75\n");
        run().exits(1);
        std::fs::remove_dir_all(folder.path(package)).unwrap();
    }
}

#[test]
#[ignore = "needs git and cc"]
fn an_old_build_gets_no_header_of_today() {
    let folder = Folder::new();
    let source = edited(&example("c/hlle.c"), "right[1] * u_r", "K * right[1] * u_r");
    let absolute = format!("#include \"{}\"\n{source}", folder.path("lib/k.h").display());
    commit(
        folder
            .write("lib/k.h", "#define K 1\n")
            .write("a.c", &absolute)
            .write("s.c", &format!("#include <k.h>\n{source}")),
    );
    folder.write("lib/k.h", "#define K 2\n");
    let run = |file: &str| {
        Ran::of(
            folder
                .command(&format!("compare {file} --since HEAD --samples 50"))
                .env("CPATH", folder.path("lib")),
        )
    };
    run("s.c").exits(1);
    run("a.c").exits(2).says("would read today's");
}

#[test]
#[ignore = "needs git, python3 and octave-cli"]
fn what_git_ignores_is_todays_and_an_absolute_path_to_a_change_is_refused() {
    let folder = Folder::new();
    let python =
        std::fs::read_to_string(repository("cli/tests/solvers/gates/old-module/pkg/f.py")).unwrap();
    let matlab =
        std::fs::read_to_string(repository("cli/tests/solvers/gates/two-folders/old/hll.m"))
            .unwrap();
    let matlab = edited(
        &matlab,
        "  a = max",
        &format!("  if ~exist('k'), addpath('{}'); end\n  a = max", folder.path("lib").display()),
    );
    folder
        .write("pkg/f.py", &python)
        .write("pkg/__init__.py", "from . import _version\n")
        .write("pkg/_version.py", "");
    folder.write(
        "pkg/k.py",
        &format!("K = float(open('{}').read())\n", folder.path("k.txt").display()),
    );
    folder
        .write("hll.m", &edited(&matlab, "0.5*a*", "k()*a*"))
        .write(".gitignore", "_version.py\n");
    let set = |k: &str| {
        folder.write("k.txt", k).write("lib/k.m", &format!("function y = k()\ny = {k};\nend\n"))
    };
    commit(set("0.5"));
    for solver in ["pkg/f.py", "hll.m"] {
        let line = format!("compare {solver} --since HEAD --samples 20");
        set("0.5").run(&line).exits(0);
        set("0.75").run(&line).exits(2).says("would read today's");
    }
}
