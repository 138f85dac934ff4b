//! Scores the lines that are named for the faults in `solvers/located`. A benchmark uses this too.

use std::error::Error;
use std::path::Path;
use std::process::Command;

#[derive(Debug, Default)]
pub(crate) struct Score {
    /// The faults in branches or singular operations.
    pub(crate) faults: usize,
    /// Those whose line is among the named, those where it is first, and those where another is.
    pub(crate) among: usize,
    pub(crate) first: usize,
    pub(crate) wrong: usize,
    /// The faults in a formula on every path, and those for which a wrong line is first.
    pub(crate) formulas: usize,
    pub(crate) wrong_formulas: usize,
}

/// The lines that are named for the first fault in the `text` of a verdict.
pub(crate) fn first_named(text: &str) -> Vec<usize> {
    let fault = text.split("\nFAIL  ").nth(1).unwrap_or_default();
    let places = fault
        .lines()
        .filter_map(|line| line.strip_prefix("      at ").or(line.strip_prefix("      or ")));
    places.filter_map(|place| place.split([':', ' ']).nth(1)?.parse().ok()).collect()
}

pub(crate) fn score(set: &str) -> Result<Score, Box<dyn Error>> {
    let home = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/solvers/located").join(set);
    let table: toml::Table = std::fs::read_to_string(home.join("faults.toml"))?.parse()?;
    let (mut score, folder) = (Score::default(), tempfile::tempdir()?);
    for fault in table["fault"].as_array().ok_or("there are no faults")? {
        let [file, from, to, kind] =
            ["file", "from", "to", "kind"].map(|key| fault[key].as_str().unwrap_or_default());
        let source = std::fs::read_to_string(home.join(file))?;
        std::fs::write(folder.path().join(file), source.replace(from, to))?;
        let mut check = Command::new(env!("CARGO_BIN_EXE_dambreak"));
        check.env("DAMBREAK_CACHE", folder.path().join("cache")).current_dir(&folder);
        let output = check.args(["check", file, "--samples", "300"]).output()?;
        if output.status.code() != Some(1) {
            return Err(format!("{file} does not fail with `{to}`").into());
        }
        let named = first_named(&String::from_utf8(output.stdout)?);
        let right = source[..source.find(from).ok_or(from)?].matches('\n').count() + 1;
        let is_wrong = usize::from(named.first().is_some_and(|&first| first != right));
        if kind == "formula" {
            score.formulas += 1;
            score.wrong_formulas += is_wrong;
        } else {
            score.faults += 1;
            score.among += usize::from(named.contains(&right));
            score.first += usize::from(named.first() == Some(&right));
            score.wrong += is_wrong;
        }
    }
    Ok(score)
}
