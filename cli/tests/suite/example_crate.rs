//! `examples/rust`, edited as its maintainer would, under `cargo test` and under its own command line.

use crate::support::{
    Folder, Ran, commit, edited, files_below, git, repository, statuses, statuses_of_hlle,
};
use std::path::Path;
use std::process::Command;

struct Crate(Folder);

impl Crate {
    fn new() -> Self {
        let (folder, source) = (Folder::new(), repository("examples/rust"));
        for path in files_below(source.clone()) {
            let name = path.strip_prefix(&source).unwrap().to_str().unwrap();
            if !name.starts_with("target/") {
                folder.write(name, &std::fs::read_to_string(&path).unwrap());
            }
        }
        // With this lock file it reuses the libraries that are built already.
        std::fs::copy(repository("Cargo.lock"), folder.path("Cargo.lock")).unwrap();
        let copy = Self(folder);
        copy.edit("Cargo.toml", "../../cli", env!("CARGO_MANIFEST_DIR"));
        copy
    }

    fn edit(&self, name: &str, from: &str, to: &str) {
        self.0.write(name, &edited(&self.0.read(name), from, to));
    }

    fn target() -> &'static Path {
        Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap()
    }

    fn run(&self, program: impl AsRef<Path>, line: &str) -> Ran {
        let mut command = Command::new(program.as_ref());
        command.args(shlex::split(line).unwrap()).current_dir(self.0.path(""));
        // An earlier revision is built with dambreak anew, which is quicker so.
        command
            .env("DAMBREAK_CACHE", Self::target().join("tmp/cache"))
            .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0");
        Ran::of(command.env("CARGO_TARGET_DIR", Self::target()).env("INSTA_UPDATE", "no"))
    }

    /// `cargo test`, which builds the crate's program too.
    fn test(&self, filter: &str) -> Ran {
        self.run(env!("CARGO"), &format!("test --test gate {filter}"))
    }

    fn program(&self, line: &str) -> Ran {
        self.run(Self::target().join("debug/my-solver"), line)
    }

    #[track_caller]
    fn both_fail(&self, words: &str) -> Ran {
        self.test("its_claims_hold").exits(101).says(words);
        self.program("check").exits(1).says(words)
    }

    #[track_caller]
    fn both_pass(&self) {
        self.test("").exits(0).says("3 passed");
        self.program("check").exits(0).says("no snapshot has moved");
    }
}

/// One test, since every copy builds its program to the same place.
#[test]
#[ignore = "needs minutes to build examples/rust"]
fn cargo_test_and_the_command_agree() {
    let mine = Crate::new();
    let (config, source) = (mine.0.read("dambreak.toml"), mine.0.read("src/lib.rs"));
    mine.both_pass();
    let results = mine.program("check --samples 2000 --format json").exits(0).stdout;
    assert_eq!(statuses(&serde_json::from_str(&results).unwrap()), statuses_of_hlle());

    git(&mine.0, "init -q -b main");
    commit(&mine.0);
    mine.program("compare --since main --samples 200").exits(0).says("SAME");
    mine.program("bench my-hlle --against my-hlle@git:main --family general")
        .says("my-hlle@git:main");
    mine.program("compare hlle --since main").exits(2).says("`hlle` is built into dambreak");

    // A claim that only the TOML holds. The printed command runs as it stands.
    mine.edit("dambreak.toml", "expansion-shock", "speed-bounds");
    let red = mine.both_fail("FAIL my-hlle speed-bounds");
    let command = red.stdout.lines().find_map(|line| line.trim().strip_prefix("see it: ")).unwrap();
    mine.run("sh", &format!("-c {}", shlex::try_quote(command).unwrap()))
        .exits(0)
        .says("my-hlle fails speed-bounds");
    mine.0.write("dambreak.toml", &config);

    // A refactor that changes last bits.
    mine.edit("src/lib.rs", "gathered / (fast - slow)", "gathered * (1.0 / (fast - slow))");
    mine.edit(
        "src/lib.rs",
        "(g * (left.h + right.h) / 2.0).sqrt()",
        "c_l.hypot(c_r) / 2_f64.sqrt()",
    );
    mine.both_pass();

    // Another valid solver, which only the snapshots tell from this one.
    mine.0.write("src/lib.rs", &source);
    mine.edit("src/lib.rs", "(u_l - c_l).min", "(u_l - c_l).min(u_r - c_r).min");
    mine.edit("src/lib.rs", "(u_r + c_r).max", "(u_r + c_r).max(u_l + c_l).max");
    mine.edit("src/lib.rs", "\"roe-exactness\", ", "");
    mine.both_fail("FAILED: every claim holds, 1 snapshot moved");
    mine.program("compare --since main --samples 200")
        .exits(1)
        .says("my-hlle@git:main against my-hlle");
    mine.test("its_answers").exits(101).says("dam-break: speeds");

    // A fault that only a saved counterexample shows.
    mine.0.write("src/lib.rs", &source);
    mine.edit(
        "src/lib.rs",
        "Answer::new(flux)",
        "Answer::new(if left.h == 7.25 { f_l.map(|_| -1.0) } else { flux })",
    );
    mine.both_pass();
    let case =
        "[[case]]\nname = 'again'\nfamily = 'sluice'\nleft = { h = 7.25 }\nright = { h = 0.5 }\n";
    mine.0.write("dambreak-counterexamples/again.toml", case);
    mine.both_fail("saved: 1 of 1 problem");
    mine.program("check --check downhill").exits(1).says("1 flows uphill");
    std::fs::remove_file(mine.0.path("dambreak-counterexamples/again.toml")).unwrap();

    // Its own check and family under `fuzz`, which saves a counterexample for `check`.
    mine.edit("src/lib.rs", "left.h == 7.25", "right.hu == 0.0 && left.h > 25.0");
    mine.test("its_claims_hold").exits(101);
    mine.program("fuzz --check downhill --samples 1000")
        .exits(1)
        .says("saved dambreak-counterexamples/my-hlle-downhill");
    mine.program("check --family saved --check downhill").exits(1);
    mine.program("list families").exits(0).says("sluice a still reservoir");
    std::fs::remove_dir_all(mine.0.path("dambreak-counterexamples")).unwrap();

    // `init` does not withdraw a claim that the code makes.
    std::fs::remove_file(mine.0.path("dambreak.toml")).unwrap();
    mine.program("init my-hlle --samples 500").exits(0).says("those in its code stay in force");
    mine.program("check --check downhill").exits(1);

    // The claims that `init` prints as Rust compile and hold.
    mine.0.write("src/lib.rs", &source).write("dambreak.toml", "[solver.my-hlle]\n");
    mine.test("its_claims_hold").exits(0);
    let method = mine
        .program("init my-hlle --rust")
        .exits(0)
        .says(".with(\"downhill\", dambreak::Scope::All)")
        .stdout;
    mine.edit(
        "src/lib.rs",
        "fn claims(&self) -> Claims {\n",
        "fn summary(&self) -> &str {\nlet _ = ",
    );
    mine.edit("src/lib.rs", "\"downhill\"])\n    }", &format!("\"downhill\"]); \"\" }}\n{method}"));
    mine.test("its_claims_hold").exits(0);

    let bench = "bench --profile dev -- ^mixed/batch/ --discard-baseline";
    let timed =
        mine.run(env!("CARGO"), bench).exits(0).says("warning: these times are from a debug");
    timed.says("mixed/batch/my-hlle time:").says("mixed/batch/rusanov time:").says("Melem/s");
}
