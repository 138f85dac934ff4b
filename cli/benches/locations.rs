//! How often the line of a planted fault is named, and how long that takes. Arguments choose the sets.

#[path = "../tests/suite/scoring.rs"]
mod scoring;

use scoring::{planted, score};
use std::error::Error;
use std::time::Instant;

fn main() -> Result<(), Box<dyn Error>> {
    let sets = ["first", "second", "third", "fourth", "fifth", "held-out"];
    let is_named = |set: &str| std::env::args().any(|word| word == set);
    for set in sets.into_iter().filter(|set| is_named(set) || !sets.into_iter().any(is_named)) {
        println!("{set}: {:?}", score(&planted(set)?)?);
    }
    let (folder, mut added) = (tempfile::tempdir()?, Vec::new());
    for fault in planted("held-out")? {
        let seconds = |options: &[&str]| {
            let start = Instant::now();
            fault.check(folder.path(), options).map(|_| start.elapsed().as_secs_f64())
        };
        // The first run compiles the ordinary build for both of the others.
        seconds(&["--no-locate"])?;
        added.push(seconds(&[])? - seconds(&["--no-locate"])?);
    }
    added.sort_by(f64::total_cmp);
    let [median, most] = [added.len() / 2, added.len() - 1].map(|place| added[place]);
    println!("held-out: locating adds {median:.1} s at the median, and at most {most:.1} s");
    Ok(())
}
