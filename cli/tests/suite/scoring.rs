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
    /// The faults in a formula on every path, those whose line is first, and those where another is.
    pub(crate) formulas: usize,
    pub(crate) right_formulas: usize,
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

/// A solver with one fault in it.
pub(crate) struct Planted {
    file: String,
    source: String,
    line: usize,
    pub(crate) is_formula: bool,
}

impl Planted {
    /// The text of its verdict, when it is checked in `folder` with these `options`.
    pub(crate) fn check(&self, folder: &Path, options: &[&str]) -> Result<String, Box<dyn Error>> {
        std::fs::write(folder.join(&self.file), &self.source)?;
        let mut check = Command::new(env!("CARGO_BIN_EXE_dambreak"));
        check.env("DAMBREAK_CACHE", folder.join("cache")).current_dir(folder);
        let output =
            check.args(["check", &self.file, "--samples", "300"]).args(options).output()?;
        if output.status.code() != Some(1) {
            return Err(format!("{} does not fail at line {}", self.file, self.line).into());
        }
        Ok(String::from_utf8(output.stdout)?)
    }
}

pub(crate) fn planted(set: &str) -> Result<Vec<Planted>, Box<dyn Error>> {
    let home = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/solvers/located").join(set);
    let table: toml::Table = std::fs::read_to_string(home.join("faults.toml"))?.parse()?;
    let plant = |fault: &toml::Value| {
        let [file, from, to, kind] =
            ["file", "from", "to", "kind"].map(|key| fault[key].as_str().unwrap_or_default());
        let source = std::fs::read_to_string(home.join(file))?;
        let line = source[..source.find(from).ok_or(from)?].matches('\n').count() + 1;
        let (file, source) = (file.to_owned(), source.replace(from, to));
        Ok(Planted { file, source, line, is_formula: kind == "formula" })
    };
    table["fault"].as_array().ok_or("there are no faults")?.iter().map(plant).collect()
}

pub(crate) fn score(faults: &[Planted]) -> Result<Score, Box<dyn Error>> {
    let (mut score, folder) = (Score::default(), tempfile::tempdir()?);
    for fault in faults {
        let (named, right) = (first_named(&fault.check(folder.path(), &[])?), fault.line);
        let is_wrong = usize::from(named.first().is_some_and(|&first| first != right));
        if fault.is_formula {
            score.formulas += 1;
            score.right_formulas += usize::from(named.first() == Some(&right));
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
