//! `check`, `solve`, `list` and `bench`, and how they meet bad input.

use crate::support::{Folder, Ran, verdict};
use serde_json::{Value, json};
use std::process::Stdio;

#[test]
fn the_output_does_not_depend_on_the_threads() {
    let folder = Folder::new();
    for line in [
        "check roe f-wave --samples 20000 --format json",
        "check --samples 300 --limits",
        "fuzz roe-floor --samples 3000 --no-save --family general,ties",
    ] {
        let [one, two] = [1, 2]
            .map(|threads| folder.run(&format!("{line} --threads {threads}")).exits(0).stdout);
        assert_eq!(one, two);
    }
}

#[test]
fn a_broken_claim_says_what_to_do_next() {
    let folder = Folder::new();
    folder.write(
        "dambreak.toml",
        "[solver.my-roe]\nbuiltin = \"roe\"\nclaims = { positivity = \"all\" }\n",
    );
    let ran = folder.run("check --check positivity --samples 0").exits(1).says(
        "FAIL my-roe positivity curated: 6 of 37 problems
         left h=1 u=-1.5 right h=1 u=1.5 g=1 (case strong-separation)
         the middle depth is -0.5; the exact one is 0.0625
         see it: dambreak solve my-roe exact --left 1,-1.5 --right 1,1.5 --gravity 1",
    );
    folder
        .run(ran.reproductions()[0])
        .exits(0)
        .says("middle h -0.5 0.0625")
        .says("my-roe fails positivity");

    let results = folder.json("check --family near-vacuum --samples 50", 1);
    let positivity = verdict(&results, "positivity");
    assert_eq!(
        [
            &results["format_version"],
            &results["seed"],
            &positivity["claimed"],
            &positivity["status"]
        ],
        [&json!(1), &json!(1), &json!(true), &json!("fails")]
    );
    assert_eq!(
        (&positivity["tested"], &positivity["families"]["near-vacuum"]["violations"]),
        (&json!(50), &positivity["violations"])
    );
    assert!(["h", "hu", "hv", "bed"].iter().all(|key| positivity["witness"]["left"][key].is_f64()));
    assert_eq!(verdict(&results, "lake-at-rest")["status"], "not-applicable");
}

#[test]
fn a_printed_command_gives_its_problem_bit_for_bit() {
    let support = dambreak::Support::default().with_tracer().with_bed();
    let mut conserved = 0;
    for problem in
        dambreak_cases::Family::all().iter().flat_map(|family| family.problems(3, 0..4, support))
    {
        let command = dambreak_reports::solve_command(&["f-wave".to_owned()], &problem);
        conserved += usize::from(command.contains("--conserved"));
        let solution = &Folder::new().json(&command["dambreak ".len()..], 0)["solutions"][0];
        assert_eq!(
            solution["flux"],
            json!(crate::support::builtin("f-wave").solve(&problem).flux_left),
            "{command}"
        );
    }
    assert!((1..60).contains(&conserved));
}

#[test]
fn solve_gives_the_published_values() {
    let folder = Folder::new();
    for (arguments, expected) in [
        ("--left 4,0 --right 1,0 --gravity 1", [2.20698770767, 1.02881322857, -2.0, 1.88119409545]),
        ("--case collision", [3.60387547161, 0.0, -1.24697960372, 1.24697960372]),
        (
            "--left 1,2.5 --right 0.1,0 --bed -10,-10",
            [0.611638073233, 3.86513522283, -0.632091952673, 4.62057845996],
        ),
        ("--left 1,-5 --right 1,5", [0.0407278528679, 0.0, -8.13209195267, 8.13209195267]),
    ] {
        let solution = &folder.json(&format!("solve {arguments}"), 0)["solutions"][0];
        let got = [
            &solution["middle"]["h"],
            &solution["middle"]["u"],
            &solution["speeds"][0],
            &solution["speeds"][1],
        ];
        assert!(
            got.iter()
                .zip(expected)
                .all(|(got, expected)| (got.as_f64().unwrap() - expected).abs() < 1e-11),
            "{solution}"
        );
    }
    folder.write("own.csv", &crate::support::example("cases.csv"));
    let solutions = folder.json("solve rusanov f-wave --cases own.csv", 0)["solutions"].clone();
    assert_eq!(
        (&solutions[5]["case"], &solutions[5]["middle"], &solutions[6]),
        (&json!("shoreline"), &Value::Null, &Value::Null)
    );
}

#[test]
fn a_forced_solution_says_which_wave_is_unphysical() {
    let folder = Folder::new();
    folder
        .run("solve --case dam-break --force shock")
        .exits(0)
        .says("is unphysical: it breaks Lax's entropy condition")
        .says("right wave (shock");
    folder
        .run("solve --case dam-break --force rarefaction")
        .exits(0)
        .says("(fan, from -2 to -0.5) is admissible")
        .says("(folded fan, from 2.5 to 1) is unphysical");
}

#[test]
fn parameters_come_from_the_command_line_or_the_configuration() {
    let folder = Folder::new();
    let speed = |solver: &str| {
        folder.json(&format!("solve {solver} --case dam-break"), 0)["solutions"][0]["speeds"][1]
            .clone()
    };
    assert_eq!([speed("lax-friedrichs"), speed("lax-friedrichs:courant=0.25")], [4.0, 8.0]);
    folder.write("dambreak.toml", "[solver.lax-friedrichs]\nparameters = { courant = 1 }\n");
    assert_eq!(speed("lax-friedrichs"), 2.0);
    folder.run("check lax-friedrichs roe-floor:epsilon=0.5 --samples 500").exits(0);
}

#[test]
fn bad_input_gets_its_cause_and_exit_2() {
    let folder = Folder::new();
    folder.write("bad.csv", "h_l,u_l,h_r,u_r\n1,0,,0\n").write("notes.txt", "hello");
    for (line, cause) in [
        ("solve --left -1,0 --right 1,0", "the left depth is -1"),
        ("solve --left 1,0 --right nan,0", "not a finite number"),
        ("solve --left 1,0 --right 0,2", "dry but has momentum"),
        ("solve --left 1,0 --right 1,0 --gravity 0", "gravity is 0"),
        ("solve --left 1e200,0 --right 1,0", "overflow"),
        ("solve --left 1 --right 1,0", "H,U"),
        ("solve --left 1,0 --right 1,0 --bed 0,1", "flat bed only"),
        ("solve", "give a problem"),
        ("solve --case stokker", "did you mean `stoker`"),
        ("solve --cases bad.csv", "bad.csv: line 2, column 3"),
        ("solve --case stoker --plot picture.png", ".svg"),
        ("check hle", "did you mean `hlle`"),
        ("check --check entrophy", "did you mean `entropy`"),
        ("check --family colision", "did you mean `collision`"),
        ("check roe --family general --check roe-exactness", "no problem exercised it"),
        ("check roe --family lake", "none of the selected problems"),
        ("check roe-floor:epsilon=-1", "above 0"),
        ("check roe:epsilon=1", "no parameters"),
        ("check missing.f90", "cannot read missing.f90"),
        ("check notes.txt", "not Fortran"),
        ("check --samples 1e12", "limit"),
        ("check --shard 0/4", "I/N"),
        ("check --format json --format junit", "cannot both go to stdout"),
        ("check --config absent.toml", "cannot read"),
        ("check roe --samples 1 --format json=notes.txt/out.json", "cannot write"),
        ("converge roe --cells 200,100", "must increase"),
        ("converge roe --cells 1000000000", "at most"),
        ("converge f-wave --case flow-over-step", "no agreed exact solution"),
        ("converge roe --time 1e9", "shorten the time"),
        ("fuzz roe --time soon", "such as 30s"),
        ("merge notes.txt", "notes.txt is not"),
    ] {
        folder.run(line).exits(2).says(cause);
    }
    for (config, cause) in [
        (
            "[solver.a]\npath = \"a.c\"\ndry_tolerence = 1\n",
            "dambreak.toml: line 3, column 1: unknown field `dry_tolerence`",
        ),
        (
            "[solver.roe.claims]\n\nentrophy = \"all\"\n",
            "line 3, column 1: unknown check `entrophy`",
        ),
        ("[solver.roe.claims]\nentropy = [\"lakes\"]\n", "did you mean `lake`"),
        ("[solver.a]\npath = \"a.c\"\ngravity = -1\n", "line 3"),
        ("[solver.mine]\n", "needs a `path`"),
        ("format_version = 3\n", "upgrade"),
    ] {
        folder.write("dambreak.toml", config).run("check").exits(2).says(cause);
    }
}

#[test]
fn a_guess_at_an_encoding_and_an_unused_column_are_pointed_out() {
    let folder = Folder::new();
    std::fs::write(folder.path("old.csv"), b"name,h_l,u_l,h_r,u_r,gravty\ncr\xeat,1,0,1,0,1\n")
        .unwrap();
    folder
        .run("solve --cases old.csv")
        .exits(0)
        .says("crêt")
        .says("read as Windows-1252")
        .says("not used: gravty");
}

#[test]
fn no_output_replaces_an_input() {
    let (folder, cases) = (Folder::new(), crate::support::example("cases.csv"));
    folder.write("own.csv", &cases).write("dambreak.toml", "samples = 10\n");
    for line in [
        "check hlle --cases own.csv --format csv=./own.csv",
        "solve --cases own.csv --case harbour --profile own.csv",
        "check hlle --format json=dambreak.toml",
    ] {
        folder.run(line).exits(2).says("is an input to this run");
    }
    assert_eq!(
        [folder.read("own.csv"), folder.read("dambreak.toml")],
        [cases.as_str(), "samples = 10\n"]
    );
}

#[test]
fn what_a_gate_leaves_unchecked_is_pointed_out() {
    let folder = Folder::new();
    folder
        .write("dambreak.toml", "samples = 10\n[solver.hlle]\n")
        .write("sub/step.csv", "h_l,u_l,h_r,u_r,b_r\n1,0,1,0,0\n1,0,1,0,1\n");
    folder.run("check --cases sub/step.csv").exits(0).says("1 case with a step went untested");
    Ran::of(folder.command("check").current_dir(folder.path("sub")))
        .exits(2)
        .says("no dambreak.toml here");
    folder.run("snapshot roe").exits(0);
    folder.run("check").exits(0).says("roe.toml is not checked");
    folder.run("converge --variable hv --min-order 2").exits(2).says("has no tracer");
}

#[test]
fn a_closed_pipe_or_a_full_disk_is_no_panic() {
    let folder = Folder::new();
    for line in [
        "list cases",
        "check roe --samples 10",
        "solve --case stoker --format json",
        "completions bash",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(Ran::of(folder.command(line).stdout(writer)).exits(0).stderr, "");
        if let Ok(full) = std::fs::File::options().write(true).open("/dev/full") {
            Ran::of(folder.command(line).stdout(Stdio::from(full))).exits(2).says("cannot write");
        }
    }
}

#[test]
fn everything_listed_is_explained_and_every_command_has_an_example() {
    let folder = Folder::new();
    for (kind, count) in [("solvers", 20), ("checks", 26), ("families", 17), ("cases", 41)] {
        let items = folder.json(&format!("list {kind}"), 0)[kind].as_array().unwrap().clone();
        assert!(
            items.len() == count
                && items.iter().all(|item| item["summary"].as_str().unwrap().len() > 10),
            "{kind}"
        );
    }
    let help = folder.run("--help").exits(0).stdout;
    let commands = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.starts_with("  help"));
    let commands: Vec<&str> = commands
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !name.is_empty())
        .collect();
    assert_eq!(commands.len(), 16);
    for command in commands {
        folder
            .run(&format!("{command} --help"))
            .exits(0)
            .says("Example")
            .says(&format!("dambreak {command}"));
    }
}

#[test]
fn bench_gives_ratios_from_one_run() {
    let folder = Folder::new();
    let timings = folder.json("bench hlle --against exact --seconds 0.01", 0)["timings"]
        .as_array()
        .unwrap()
        .clone();
    let number = |k: usize, key: &str| timings[k][key].as_f64().unwrap();
    assert_eq!(
        (timings.len(), &timings[3]["solver"], &timings[3]["mode"]),
        (6, &json!("exact"), &timings[0]["mode"])
    );
    let [low, high] = [0, 1].map(|end| timings[0]["ratio_interval"][end].as_f64().unwrap());
    assert!(
        low > 0.0 && (low..=high).contains(&number(0, "ratio")) && timings[3]["ratio"].is_null()
    );
    // No machine is uneven enough to cross these limits.
    folder
        .run("bench hlle --against exact --seconds 0.01 --max-ratio 1e-9")
        .exits(1)
        .says("FAIL hlle");
    folder.run("bench hlle --against exact --seconds 0.01 --max-ratio 1e9").exits(0).says("PASSED");
}
