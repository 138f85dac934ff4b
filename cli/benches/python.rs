//! The share of a check's processor time that is spent inside a Python solver.
//!
//! A timer around each call would cost as much as a short solver does. So the solver is made to do its work
//! several times, and the time that this adds is its own.

use std::error::Error;
use std::process::{Command, Stdio};

const COPIES: u32 = 5;
const ROUNDS: usize = 5;

/// The processor time of the children that have ended, in ticks. Linux alone tells it in this way.
fn ticks() -> Option<f64> {
    let stat = std::fs::read_to_string("/proc/self/stat").ok()?;
    stat.rsplit_once(") ")?
        .1
        .split(' ')
        .skip(13)
        .take(2)
        .map(|field| field.parse::<f64>().ok())
        .sum()
}

fn cost(source: &str, function: &str) -> Result<f64, Box<dyn Error>> {
    let (folder, start) = (tempfile::tempdir()?, ticks());
    std::fs::write(folder.path().join("mine.py"), source)?;
    let mut check = Command::new(env!("CARGO_BIN_EXE_dambreak"));
    check
        .args(["check", &format!("mine.py:{function}")])
        .current_dir(&folder)
        .stdout(Stdio::null());
    if !check.status()?.success() {
        return Err("the check did not pass".into());
    }
    Ok(ticks().zip(start).map(|(end, start)| end - start).ok_or("there is no /proc")?)
}

fn main() -> Result<(), Box<dyn Error>> {
    for (path, function) in
        [("../examples/python/hlle.py", "flux"), ("tests/solvers/shapes/scalars.py", "rusanov")]
    {
        let source = std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR")))?;
        let heading = source
            .split_once(&format!("def {function}("))
            .and_then(|(_, rest)| rest.split_once(')'));
        let names = heading
            .ok_or("no such function")?
            .0
            .split(',')
            .filter_map(|name| name.split(':').next());
        let names = names.collect::<Vec<_>>().join(",");
        let repeated = |copies: u32| {
            let extra = format!("    {function}({names})\n").repeat(copies as usize - 1);
            cost(
                &format!(
                    "{source}\ndef repeated({names}):\n{extra}    return {function}({names})\n"
                ),
                "repeated",
            )
        };
        let mut shares = Vec::new();
        for _ in 0..ROUNDS {
            shares.push(
                (repeated(COPIES)? - repeated(1)?)
                    / f64::from(COPIES - 1)
                    / cost(&source, function)?,
            );
        }
        shares.sort_by(f64::total_cmp);
        let [least, median, most] = [0, ROUNDS / 2, ROUNDS - 1].map(|k| 100.0 * shares[k]);
        println!("{path}: {median:.0}% is inside the function ({least:.0}% to {most:.0}%)");
    }
    Ok(())
}
