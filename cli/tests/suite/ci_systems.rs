//! What GitHub and GitLab show of a verdict, and the Action's own scripts.

use crate::support::{Folder, Ran, commit, repository};
use std::process::Command;

#[test]
fn github_gets_the_summary_and_each_solvers_fault_within_its_ten() {
    let folder = Folder::new();
    let claims = "{ entropy = 'all', speed-bounds = 'all', expansion-shock = 'all', tracer-upwinding = 'all' }";
    let solvers: String =
        (0..6).map(|k| format!("[solver.s{k}]\nbuiltin = 'roe'\nclaims = {claims}\n")).collect();
    let text = folder
        .write("dambreak.toml", &solvers)
        .run("check --samples 50 --format github")
        .exits(1)
        .stdout;
    let lines: Vec<&str> = text.lines().collect();
    assert!(lines[0].starts_with("::warning title=dambreak check failed::") && lines.len() > 12);
    for k in 0..6 {
        assert!(lines[1 + k].starts_with(&format!("::error title=s{k} fails")), "{text}");
    }
    assert_eq!(lines[0].matches("also: s").count(), lines.len() - 11);
}

#[test]
fn gitlab_gets_everything_in_the_content_of_a_test() {
    let folder = Folder::new();
    folder.write("dambreak.toml", "cases = ['step.csv']\n[solver.roe]\nclaims.entropy = 'all'\n");
    folder.write("step.csv", "h_l,u_l,b_l,h_r,u_r,b_r\n1,0,0,1,0,1\n");
    let xml = folder.run("check --samples 50 --format junit").exits(1).stdout;
    let content = |element: &str| -> Vec<(&str, &str)> {
        let of = |rest| {
            let (head, body) = str::split_once(rest, '>').unwrap();
            (head.split('"').nth(1).unwrap(), body.split('<').next().unwrap())
        };
        xml.split(&format!("<{element} ")).skip(1).map(of).collect()
    };
    let (failures, skipped) = (content("failure"), content("skipped"));
    assert!(failures.len() == 1 && skipped.len() > 3);
    assert!(
        failures.iter().chain(&skipped).all(|(message, body)| body.starts_with(message)),
        "{xml}"
    );
    let note = "1 case with a step went untested";
    assert!(failures[0].1.contains(note) && skipped.iter().any(|(_, body)| body.contains(note)));
}

#[test]
#[ignore = "needs git and bash"]
fn the_action_names_its_cache_alike_when_it_is_vendored() {
    let key = |place: &str, source: &str| {
        let folder = Folder::new();
        for file in ["Cargo.toml", "cases/a", "cli/a", "harness/a", "reports/a", "solvers/a"] {
            folder.write(&format!("{place}/{file}"), source);
        }
        commit(&folder);
        let mut script = Command::new("bash");
        script.arg(repository("action/key")).envs([("RUNNER_OS", "Linux"), ("RUNNER_ARCH", "X64")]);
        Ran::of(
            script
                .env("GITHUB_ACTION_PATH", folder.path(place))
                .env("GITHUB_OUTPUT", folder.path("output")),
        )
        .exits(0);
        folder.read("output")
    };
    assert_eq!(key("third party/dambreak", "one"), key(".", "one"));
    assert_ne!(key("third party/dambreak", "two"), key(".", "one"));
}
