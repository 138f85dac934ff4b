//! A sample of every stored format, as each version wrote it. These files never change: every later
//! release must open them whole.

use crate::support::{Folder, Ran, example, repository, verdict};
use dambreak_harness::Results;
use serde_json::{Value, json};
use std::process::Command;

fn version(number: u32) -> Folder {
    let folder = Folder::new();
    Ran::of(
        Command::new("cp")
            .arg("-R")
            .arg(repository(&format!("cli/tests/formats/{number}/.")))
            .arg(folder.path("")),
    )
    .exits(0);
    folder
}

/// Whether every field of `old` is in `new`, with its value.
fn is_kept(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), _) => {
            old.iter().all(|(key, value)| new.get(key).is_some_and(|new| is_kept(value, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_kept(old, new))
        }
        _ => old == new,
    }
}

#[test]
fn configuration_cases_snapshots_and_counterexamples() {
    let folder = version(1);
    let results = folder.json("check", 0);
    let families = &verdict(&results, "positivity")["families"];
    assert_eq!(
        [
            &families["cases"]["tested"],
            &families["saved"]["violations"],
            &families["general"]["tested"]
        ],
        [4, 1, 50]
    );
    assert_eq!(results["solvers"][0]["snapshot"], json!([]));
    folder
        .run("solve --cases cases.toml")
        .exits(0)
        .says("left h=4 u=0 v=1 bed=-2 right h=1 u=0 v=0.5 bed=-2 g=1");
    folder
        .run("list solvers --config foreign.toml")
        .exits(0)
        .says("fortran rp1.f90")
        .says("program julia flux.jl");
}

#[test]
fn results_shards_and_reports() {
    let folder = version(1);
    assert_eq!(
        verdict(&folder.json("merge shard-1.json shard-2.json", 0), "positivity")["families"]["collision"]
            ["tested"],
        50
    );
    for (stored, again) in [
        ("report.json", "report.json"),
        ("fuzz.json", "check.json"),
        ("shard-1.json", "check.json"),
    ] {
        folder.run(&format!("report --from {stored} --out out")).exits(0);
        let [old, new] = [stored, &format!("out/report/data/{again}")]
            .map(|name| serde_json::from_str(&folder.read(name)).unwrap());
        assert!(is_kept(&old, &new), "{stored}");
    }
    folder
        .write("newer.json", "{\"format_version\": 2}")
        .run("merge newer.json")
        .exits(2)
        .says("upgrade");
}

#[test]
#[ignore = "needs cc"]
fn a_library_built_against_the_first_header() {
    let folder = version(1);
    folder.write("hlle.c", &example("c/hlle.c"));
    Ran::of(
        Command::new("cc")
            .args(["-shared", "-fPIC", "-I.", "hlle.c", "-lm", "-o", "libold.so"])
            .current_dir(folder.path("")),
    )
    .exits(0);
    folder.run("compare hlle libold.so").exits(0);
}

#[test]
#[ignore = "needs cc and c++"]
fn a_configuration_of_format_2() {
    let results = version(2).json("check", 0);
    let support = &results["solvers"][0]["support"];
    assert!(is_kept(
        &json!({"gravity": 9.81, "dry_tolerance": 1e-6, "cap": {"velocity": 100.0}}),
        support
    ));
    assert_eq!(verdict(&results, "dissipation")["claimed"], true);
    version(2).run("check --config calls.toml").exits(0).says("kind rusanov");
}

#[test]
fn a_case_file_of_format_2() {
    let folder = version(2);
    std::fs::remove_file(folder.path("dambreak.toml")).unwrap();
    let given = "--cases channels.toml";
    let studies = folder.json(&format!("converge hllc {given} --cells 8,16"), 0)["studies"].clone();
    assert_eq!(studies.as_array().unwrap().len(), 4);
    folder
        .run(&format!("solve {given} --case pond --profile - --cells 2"))
        .exits(0)
        .says("1,1.5,0,0");
    folder.run(&format!("solve {given} --case river --profile - --cells 2")).exits(0).says(",0.5,");
}

#[test]
fn results_that_have_the_direction_only_in_a_name() {
    let stored = version(1).read("shard-1.json");
    let name = serde_json::from_str::<Value>(&stored).unwrap()["solvers"][0]["name"].to_string();
    let along_y: Results = serde_json::from_str(&stored.replace(&name, "\"edge@y\"")).unwrap();
    assert_eq!(along_y.x_direction("edge@y"), Some("edge"));

    // With the field, a name is only a name.
    let mut along_x = json!(along_y);
    along_x["solvers"][0]["direction"] = json!("x");
    assert_eq!(serde_json::from_value::<Results>(along_x).unwrap().x_direction("edge@y"), None);
}
