//! The code that is checked is the code that was named, and none of it is written to.

use crate::support::{Folder, Ran, commit, edited, example, kept};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

/// Rusanov's flux, whose dissipation is `SIGN` times a constant from another file. `UP` leads to that file.
struct Language {
    file: &'static str,
    source: &'static str,
    dependency: &'static str,
    constant: &'static str,
}

const IN_C: &str = "#include <math.h>
#include \"UPk.h\"
void rus(double hl, double ul, double hr, double ur, double g, double flux[2]) {
  double a = SIGN * K * fmax(fabs(ul) + sqrt(g*hl), fabs(ur) + sqrt(g*hr));
  flux[0] = (hl*ul + hr*ur)/2 - a*(hr - hl);
  flux[1] = (hl*ul*ul + hr*ur*ur + g*(hl*hl + hr*hr)/2)/2 - a*(hr*ur - hl*ul);
}
";

const LANGUAGES: [Language; 6] = [
    Language { file: "rus.c", source: IN_C, dependency: "k.h", constant: "#define K VALUE\n" },
    Language { file: "rus.cpp", source: IN_C, dependency: "k.h", constant: "constexpr double K = VALUE;\n" },
    Language {
        file: "rus.f90",
        source: "subroutine rus(hl, ul, hr, ur, g, flux)
  real(8) :: hl, ul, hr, ur, g, flux(2), a
  include 'UPk.fi'
  a = (SIGN) * k * max(abs(ul) + sqrt(g*hl), abs(ur) + sqrt(g*hr))
  flux(1) = (hl*ul + hr*ur)/2 - a*(hr - hl)
  flux(2) = (hl*ul*ul + hr*ur*ur + g*(hl*hl + hr*hr)/2)/2 - a*(hr*ur - hl*ul)
end subroutine
",
        dependency: "k.fi",
        constant: "real(8), parameter :: k = VALUE\n",
    },
    Language {
        file: "rus.py",
        source: "from k import K
def rus(hl, ul, hr, ur, g):
    a = SIGN * K * max(abs(ul) + (g*hl)**0.5, abs(ur) + (g*hr)**0.5)
    return (hl*ul + hr*ur)/2 - a*(hr - hl), (hl*ul*ul + hr*ur*ur + g*(hl*hl + hr*hr)/2)/2 - a*(hr*ur - hl*ul)
",
        dependency: "k.py",
        constant: "K = VALUE\n",
    },
    Language {
        file: "rus.m",
        source: "function F = rus(hl, ul, hr, ur, g)
  a = SIGN * k() * max(abs(ul) + sqrt(g*hl), abs(ur) + sqrt(g*hr));
  F = [(hl*ul + hr*ur)/2 - a*(hr - hl); (hl*ul*ul + hr*ur*ur + g*(hl*hl + hr*hr)/2)/2 - a*(hr*ur - hl*ul)];
end
",
        dependency: "k.m",
        constant: "function y = k()\n  y = VALUE;\nend\n",
    },
    Language {
        file: "rus.pl",
        source: r#"#!/usr/bin/env perl
use FindBin; $| = 1; my $k = do "$FindBin::Bin/UPk.pl";
print "dambreak: hello 1\n";
while (<STDIN>) {
  for (1 .. (split)[1]) {
    my ($hl, $ql, undef, undef, $hr, $qr, undef, undef, $g) = split ' ', <STDIN>;
    my ($ul, $ur) = ($hl > 0 ? $ql/$hl : 0, $hr > 0 ? $qr/$hr : 0);
    my ($l, $r) = (abs($ul) + sqrt($g*$hl), abs($ur) + sqrt($g*$hr));
    my $a = SIGN * $k * ($l > $r ? $l : $r);
    printf "dambreak: flux %.17g %.17g\n", ($ql + $qr)/2 - $a*($hr - $hl), ($ql*$ul + $qr*$ur + $g*($hl*$hl + $hr*$hr)/2)/2 - $a*($qr - $ql);
  }
  print "dambreak: done\n";
}
"#,
        dependency: "k.pl",
        constant: "VALUE\n",
    },
];

impl Language {
    fn write_solver(&self, folder: &Folder, place: &str, sign: &str, up: &str) {
        let name = format!("{place}{}", self.file);
        folder.write(&name, &edited(self.source, "SIGN", sign).replace("UP", up));
        std::fs::set_permissions(folder.path(&name), PermissionsExt::from_mode(0o755)).unwrap();
    }

    fn write_dependency(&self, folder: &Folder, place: &str, value: &str) {
        folder
            .write(&format!("{place}{}", self.dependency), &edited(self.constant, "VALUE", value));
    }
}

#[test]
#[ignore = "needs git, cc, c++, gfortran, python3, octave-cli and perl"]
fn every_language_runs_the_named_files_and_writes_to_none() {
    const FEW: &str = "--samples 20";
    for language in LANGUAGES {
        let Language { file, dependency, .. } = language;
        // One name in two folders, with the fault in the solver's file or in the one beside it.
        for (sign, value) in [("-1", "0.5"), ("1", "-0.5")] {
            let folder = Folder::new();
            language.write_solver(&folder, "", "1", "");
            language.write_dependency(&folder, "", "0.5");
            language.write_solver(&folder, "old/", sign, "");
            language.write_dependency(&folder, "old/", value);
            folder.run(&format!("check old/{file} {FEW} --no-locate")).exits(1).says("dissipation");
            folder.run(&format!("compare old/{file} ./{file} {FEW}")).exits(1);
        }

        // A dependency at the top of the repository changes.
        let folder = Folder::new();
        language.write_solver(&folder, "src/", "1", "../");
        language.write_dependency(&folder, "", "0.5");
        commit(&folder);
        folder.run(&format!("check src/{file} {FEW}")).exits(0);
        let since = format!("compare src/{file} --since HEAD {FEW}");
        folder.run(&since).exits(0);
        language.write_dependency(&folder, "", "0.75");
        folder.run(&since).exits(1);

        // An output is aimed at it, as it is and through a link.
        let before = folder.read(dependency);
        std::os::unix::fs::symlink(dependency, folder.path("out.json")).unwrap();
        for output in [dependency, "out.json"] {
            let line = format!("check src/{file} --family curated --format json={output}");
            folder.run(&line).exits(2).says("so it is not overwritten");
            assert_eq!(folder.read(dependency), before);
        }
    }
}

#[test]
fn no_output_replaces_a_bed_or_a_snapshot() {
    let folder = Folder::new();
    folder.write("weir.toml", &example("weir.toml")).write("weir.csv", &example("weir.csv"));
    folder.run("snapshot hlle").exits(0);
    for (line, file) in [
        ("converge hlle --cases weir.toml --cells 10,20 --profile ", "weir.csv"),
        ("solve --cases weir.toml --profile ./", "weir.csv"),
        ("check hlle --samples 1 --format json=", "dambreak-snapshots/hlle.toml"),
    ] {
        let before = folder.read(file);
        folder.run(&format!("{line}{file}")).exits(2).says("is an input to this run");
        assert_eq!(folder.read(file), before);
    }
}

#[test]
#[ignore = "needs gfortran and python3"]
fn no_output_replaces_a_module_or_a_data_file() {
    let folder = Folder::new();
    let [.., fortran, python, _, _] =
        LANGUAGES.map(|language| language.source.replace("SIGN", "1"));
    let using = edited(&fortran, "  real(8) :: hl", "  use constants\n  real(8) :: hl");
    folder.write("rus.f90", &edited(&using, "  include 'UPk.fi'\n", ""));
    folder.write("constants.f90", "module constants\nreal(8), parameter :: k = 0.5\nend module\n");
    folder
        .write("rus.py", &edited(&python, "from k import K", "K = float(open('k.txt').read())"))
        .write("k.txt", "0.5");
    let reads = "logical :: is_there\ninquire(file='k.dat', exist=is_there)\n  a =";
    folder.write("rus.f90", &edited(&folder.read("rus.f90"), "  a =", reads)).write("k.dat", "0.5");
    for (solver, file) in [("rus.f90", "constants.f90"), ("rus.f90", "k.dat"), ("rus.py", "k.txt")]
    {
        let before = folder.read(file);
        folder
            .run(&format!("check {solver} --samples 1 --format csv={file}"))
            .exits(2)
            .says("is an input to this run");
        assert_eq!(folder.read(file), before);
    }
}

#[test]
#[ignore = "needs octave-cli"]
fn two_matlab_files_of_one_name_differ() {
    let folder = Folder::new();
    let source = |name: &str| {
        std::fs::read_to_string(
            crate::support::repository("cli/tests/solvers/gates/two-folders").join(name),
        )
        .unwrap()
    };
    folder.write("hll.m", &source("hll.m")).write("old/hll.m", &source("old/hll.m"));
    folder.run("compare old/hll.m hll.m --samples 20").exits(1);
    folder.run("compare old/hll.m rusanov --samples 20").exits(0);
}

#[test]
#[ignore = "needs gfortran"]
fn a_disabled_branch_is_not_compiled() {
    let folder = Folder::new();
    folder
        .copy("gates")
        .run("check disabled-branch.f90 --samples 200")
        .exits(0)
        .says("kind rusanov");
    let source = folder.read("disabled-branch.f90");
    folder.write(
        "dambreak.toml",
        "format_version = 2\n[solver.on]\npath = 'disabled-branch.f90'\nflags = ['-DEXPERIMENT']\n",
    );
    folder.run("check on --samples 200").exits(1).says("disabled-branch.f90:7");

    let fixed = |line: &str| {
        if line.starts_with('#') {
            format!("{line}\n")
        } else {
            format!("      {}\n", line.replace(' ', ""))
        }
    };
    let fixed_form: String = source.lines().map(fixed).collect();
    folder.write("fixed.f", &edited(&fixed_form, "/2-a*(hr*ur", "/2\n     &-a*(hr*ur"));
    folder.run("check fixed.f --samples 200").exits(0).says("kind rusanov");

    // With no directive it is not preprocessed, so that this comment hides nothing.
    let plain = edited(
        &source,
        "#ifdef EXPERIMENT\n  a = -a\n#endif",
        "! see src/*.f90\n  a = -a\n! and */notes",
    );
    folder.write("plain.f90", &plain).run("check plain.f90 --samples 200 --no-locate").exits(1);
}

#[test]
#[ignore = "needs cc, on x86-64 Linux"]
fn a_helper_is_not_displaced_by_the_c_librarys() {
    let folder = Folder::new();
    folder
        .run(&format!("check {} --samples 200", kept("gates/helper-named-step.c")))
        .exits(0)
        .says("kind hlle");
    folder.copy("gates").write("dambreak.h", &folder.run("header").stdout);
    let build = "-shared -fPIC -I. helper-named-step.c -lm -o libown.so";
    Ran::of(Command::new("cc").args(build.split(' ')).current_dir(folder.path(""))).exits(0);
    folder.run("check libown.so --samples 200").exits(0).says("kind hlle");

    // Its traced and edited builds call the same helper.
    let faulty =
        edited(&folder.read("helper-named-step.c"), "fast <= 0 ? f_r[k]", "fast <= 0 ? f_l[k]");
    folder
        .write("faulty.c", &faulty)
        .run("check faulty.c --samples 200")
        .exits(1)
        .says("at faulty.c:");
}

#[test]
#[ignore = "needs gfortran"]
fn geoclaws_density_is_an_array() {
    let folder = Folder::new();
    let source = LANGUAGES[2]
        .source
        .replace("(SIGN) * k", "rho(1) / 2050")
        .replace("  include 'UPk.fi'\n", "");
    folder.write(
        "rus.f90",
        &edited(&source, "  real(8) :: hl", "  use geoclaw_module, only: rho\n  real(8) :: hl"),
    );
    folder.run("compare rus.f90 rusanov --samples 50").exits(0);
    folder.write(
        "dambreak.toml",
        "format_version = 2\n[solver.dense]\npath = 'rus.f90'\nparameters.rho = 2000\n",
    );
    folder.run("compare dense rusanov --samples 50").exits(1);
}

#[test]
#[ignore = "needs python3"]
fn a_file_in_a_copy_of_a_package_imports_that_copy() {
    let source = edited(LANGUAGES[3].source, "from k", "from pkg.k").replace("SIGN", "1");
    for marker in ["__init__.py", "notes.txt"] {
        let folder = Folder::new();
        for (place, constant) in [("pkg", "K = 0.5"), ("old/pkg", "K = 0.75")] {
            folder
                .write(&format!("{place}/rus.py"), &source)
                .write(&format!("{place}/k.py"), constant);
            folder.write(&format!("{place}/{marker}"), "");
        }
        folder.run("compare pkg/rus.py rusanov --samples 20").exits(0);
        folder.run("compare old/pkg/rus.py pkg/rus.py --samples 20").exits(1);
    }
}

#[test]
#[ignore = "needs octave-cli"]
fn a_matlab_function_may_add_a_folder_from_the_current_one() {
    let (folder, matlab) = (Folder::new(), &LANGUAGES[4]);
    let source =
        edited(matlab.source, "  a = SIGN", "  if ~exist('k'), addpath('lib'); end\n  a = 1");
    matlab.write_dependency(folder.write("src/rus.m", &source), "lib/", "0.5");
    folder.run("compare src/rus.m rusanov --samples 20").exits(0);
}

#[test]
fn a_file_in_another_language_is_pointed_to_the_protocol() {
    let folder = Folder::new();
    folder.write("src/flux.jl", "hll(l, r) = l\n").write("flux.wgsl", "fn hll() {}\n");
    // As in a checkout from a system that marks every file so.
    std::fs::set_permissions(folder.path("flux.wgsl"), PermissionsExt::from_mode(0o755)).unwrap();
    for code in ["src/flux.jl", "src/flux.jl:hll", "flux.wgsl", "flux.wgsl:hll"] {
        folder.run(&format!("check {code}")).exits(2).says("docs/protocol.md");
    }
    folder.write("mine.sh", "#!/bin/sh\n");
    folder.run("check mine.sh").exits(2).says("chmod +x");
    folder.run("check mine.sh:hll").exits(2).says("leave out `:hll`");
}

#[test]
fn a_routine_may_have_operator_in_its_name() {
    let source = edited(IN_C, "#include \"UPk.h\"", "#define K 0.5\n#define SIGN 1");
    let folder = Folder::new();
    folder.write("a.c", &edited(&source, "rus(", "hll_operator("));
    folder.run("check a.c:hll_operator --samples 20").exits(0);
}
