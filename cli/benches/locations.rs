//! How often the line of a planted fault is named.

#[path = "../tests/suite/scoring.rs"]
mod scoring;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for set in ["first", "second", "third", "fourth", "fifth", "held-out"] {
        println!("{set}: {:?}", scoring::score(set)?);
    }
    Ok(())
}
