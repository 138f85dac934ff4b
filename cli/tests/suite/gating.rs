//! `init`, `snapshot`, `compare`, `fuzz` and `merge`.

use crate::support::{Folder, Ran, edited, example, repository, verdict};
use std::process::{Command, Stdio};
use std::time::Duration;

#[test]
#[ignore = "needs gfortran"]
fn a_flipped_sign_turns_the_gate_red_and_back() {
    let (folder, correct) = (Folder::new(), example("fortran/rp1_hlle.f90"));
    folder.write("rp1_mine.f90", &correct).run("init rp1_mine.f90").exits(0);
    assert!(!folder.run("check").exits(0).stdout.contains("note:"));

    folder.write("rp1_mine.f90", &edited(&correct, "middle(2) + grav", "middle(2) - grav"));
    let red = folder.run("check").exits(1).says("FAIL rp1_mine conservation");
    folder.run(red.reproductions().last().unwrap()).exits(0).says("rp1_mine fails");
    folder.run("check ./rp1_mine.f90").exits(1).says("roe-exactness");
    folder.write("rp1_mine.f90", &correct).run("check").exits(0);
}

#[test]
fn init_records_limits_and_check_sees_them_go() {
    let folder = Folder::new();
    folder.run("init roe --name legacy").exits(0).says("known limits: 6");
    let written = folder.read("dambreak.toml");
    assert!(!folder.run("check").exits(0).stdout.contains("has gone"));
    folder.run("init hlle").exits(2).says("already exists");
    assert_eq!(folder.read("dambreak.toml"), written);

    folder.write("dambreak.toml", &edited(&written, "builtin = \"roe\"", "builtin = \"exact\""));
    folder.run("check").exits(0).says("a limit has gone: positivity now holds on every family");
}

#[test]
fn a_snapshot_shows_a_valid_change_until_it_is_accepted() {
    let folder = Folder::new();
    let config = |epsilon: &str| {
        format!(
            "samples = 100\n[solver.mine]\nbuiltin = \"roe-floor\"\nparameters = {{ epsilon = {epsilon} }}\n"
        )
    };
    folder.write("dambreak.toml", &config("0.1")).run("snapshot").exits(0);
    let recorded = folder.read("dambreak-snapshots/mine.toml");
    folder
        .write("dambreak.toml", &config("0.10000000000000002"))
        .run("check")
        .exits(0)
        .says("no snapshot has moved");

    folder
        .write("dambreak.toml", &config("0.1000001"))
        .run("check")
        .exits(1)
        .says("standing-jump: mass flux was");
    folder.run("snapshot").exits(1);
    assert_eq!(folder.read("dambreak-snapshots/mine.toml"), recorded);
    folder.run("snapshot --update").exits(0);
    folder.run("check").exits(0);
}

#[test]
fn compare_says_where_two_solvers_differ() {
    let folder = Folder::new();
    folder.run("compare hllc hydrostatic-hllc --samples 500").exits(0).says("SAME");
    let comparison = folder.json("compare roe roe-harten-hyman --samples 500", 1);
    let differing = |name: &str| {
        comparison["families"]
            .as_array()
            .unwrap()
            .iter()
            .find(|family| family["family"] == name)
            .unwrap()["differing"]
            .clone()
    };
    assert_eq!([differing("expansion-shock"), differing("contact")], [500, 0]);
    let ran = folder
        .run("compare roe roe-harten-hyman --samples 500")
        .exits(1)
        .says("expansion-shock fails holds");
    folder.run(ran.reproductions()[0]).exits(0);
    folder.run("compare roe-floor roe-floor:epsilon=0.1001 --samples 500").exits(1);
    folder
        .run("compare roe-floor roe-floor:epsilon=0.1001 --samples 500 --tolerance 1e-3")
        .exits(0);
}

#[test]
fn fuzzing_ends_with_a_round_witness_that_check_replays() {
    let folder = Folder::new();
    for (seed, family) in (1..).zip(["general", "near-vacuum", "thin-film", "separation"]) {
        let results = folder.json(
            &format!("fuzz roe --check positivity --samples 1000 --seed {seed} --family {family}"),
            // Roe's solver claims nothing here, so the check that is named is the claim.
            1,
        );
        let witness = &verdict(&results, "positivity")["witness"];
        for side in [&witness["left"], &witness["right"]] {
            let [h, hu] = ["h", "hu"].map(|key| side[key].as_f64().unwrap());
            let two_digits = |x: f64| format!("{x:.1e}").parse::<f64>().unwrap();
            assert!(two_digits(h) == h && two_digits(hu / h) * h == hu, "{witness}");
        }
    }
    let saved = folder.files().len();
    let results = folder.json("check roe --samples 0", 0);
    let positivity = verdict(&results, "positivity");
    assert!(
        saved > 0
            && positivity["families"]["saved"]["violations"] == saved
            && positivity["witness"]["source"] == "saved"
    );
}

#[test]
fn the_failure_rate_is_bounded_from_the_random_draws_alone() {
    let results =
        Folder::new().json("fuzz hlle --check entropy --family general --samples 3000", 0);
    let entropy = verdict(&results, "entropy");
    assert!(
        entropy["random"] == 3000
            && entropy["tested"].as_u64().unwrap() > 6000
            && entropy["margin"].as_f64().unwrap() < 1.0
    );
    let closed_form = 1.0 - 0.05_f64.powf(1.0 / 3000.0);
    assert!((entropy["failure_rate_bound"].as_f64().unwrap() / closed_form - 1.0).abs() < 1e-6);
}

#[test]
fn an_interrupt_keeps_what_was_found() {
    let folder = Folder::new();
    let mut child = folder
        .command("fuzz roe --check positivity --time 1h")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    std::thread::sleep(Duration::from_secs(3));
    Ran::of(Command::new("sh").args(["-c", &format!("kill -s INT {}", child.id())])).exits(0);
    assert!(child.wait().unwrap().success());
    assert!(folder.read(&folder.files()[0]).contains("roe failed positivity"));
}

#[test]
fn merged_shards_equal_the_whole_run() {
    let folder = Folder::new();
    folder.write("own.csv", &example("cases.csv"));
    for run in [
        "fuzz roe-floor --family general,ties --samples 6000 --no-save",
        "check roe hll-mean f-wave --samples 1001 --cases own.csv",
    ] {
        for shard in 1..=4 {
            folder.run(&format!("{run} --shard {shard}/4 --format json={shard}.json")).exits(0);
        }
        for format in ["json", "text"] {
            let [merged, whole] = ["merge 3.json 1.json 4.json 2.json", run]
                .map(|line| folder.run(&format!("{line} --format {format}")).exits(0).stdout);
            assert_eq!(merged, whole);
        }
    }
    folder.run("merge 1.json 2.json 4.json").exits(2).says("shard 3/4 is missing");
    folder
        .write("copy.json", &folder.read("2.json"))
        .run("merge 1.json 2.json copy.json")
        .exits(2)
        .says("shard 2/4 is repeated: it is in 2.json and in copy.json");
    folder.run("check roe hll-mean f-wave --samples 1001 --cases own.csv --seed 2 --shard 3/4 --format json=3.json").exits(0);
    folder
        .run("merge 1.json 2.json 3.json 4.json")
        .exits(2)
        .says("3.json does not belong with 1.json: it has a different seed");
}

#[test]
fn killing_the_process_leaves_no_half_written_file() {
    let folder = Folder::new();
    let line = "solve --case stoker --cells 100000 --profile profile.csv";
    let start = std::time::Instant::now();
    folder.run(line).exits(0);
    let (whole, span) = (folder.read("profile.csv"), start.elapsed());
    // The file is written at the end of the run, so the kills crowd there.
    for step in 0..30 {
        let mut child = folder.command(line).stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(span.mul_f64(0.5 + 0.02 * f64::from(step)));
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(folder.files().iter().all(|name| folder.read(name) == whole));
    }
}

#[test]
#[ignore = "needs junitparser, from PyPI"]
fn another_parser_reads_the_junit() {
    let folder = Folder::new();
    folder.write("dambreak.toml", "[solver.'<a & \"b\">]]>']\nbuiltin = \"roe\"\nclaims = { entropy = \"all\" }\n[solver.exact]\n");
    folder
        .run("check --samples 100 --format junit=out.xml --format markdown=out.md")
        .exits(1)
        .says("FAILED");
    let read = Ran::of(
        Command::new("python3")
            .arg(repository("cli/tests/scripts/read_junit.py"))
            .arg(folder.path("out.xml")),
    )
    .exits(0);
    // The checks, and the notes on a file of format 1.
    assert_eq!(
        read.stdout,
        "<a & \"b\">]]>: 27 tests, failing ['entropy']\nexact: 27 tests, failing []\n"
    );
    assert!(folder.read("out.md").starts_with("## dambreak check failed"));
}
