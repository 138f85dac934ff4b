//! The path of one problem through a solver's source.

use crate::layout::{Colour, pad, paint};
use crate::locations::{self, excerpt};
use crate::names::printable;
use crate::words::describe;
use dambreak_harness::brief;
use dambreak_harness::results::Real;
use dambreak_harness::studies::explain::{Explanation, Visit};

const CODE_WIDTH: usize = 58;

fn numbers(visit: &Visit) -> String {
    let compared = visit.compares.iter().map(|&[Real(a), Real(b)]| {
        // The compiler may have swapped the two sides, so the lesser is put first.
        let (a, b) = if b < a { (b, a) } else { (a, b) };
        let digits =
            (4..17).find(|&digits| a == b || brief(a, digits) != brief(b, digits)).unwrap_or(17);
        let sign = if a == b {
            "="
        } else if a < b {
            "<"
        } else {
            "against"
        };
        format!("{} {sign} {}", brief(a, digits), brief(b, digits))
    });
    let mut values: Vec<String> = visit.values.iter().map(|value| brief(value.0, 5)).collect();
    values.dedup();
    let values = (!values.is_empty()).then(|| format!("→ {}", values.join(", ")));
    compared.chain(values).collect::<Vec<_>>().join("; ")
}

fn listing<'a>(explanation: &Explanation, path: impl Iterator<Item = &'a Visit>) -> String {
    let (mut text, mut file) = (String::new(), "");
    for visit in path {
        if visit.file != file {
            file = &visit.file;
            text += &format!("{}\n", paint(Colour::Faint, &printable(file)));
        }
        let mut places = explanation.failures.iter().flat_map(|failure| &failure.locations);
        let is_suspect = places.any(|place| place.file == visit.file && place.line == visit.line);
        let mark = if is_suspect { paint(Colour::Red, ">") } else { " ".to_owned() };
        let row = format!(
            "{mark}{:5}  {}  {}",
            visit.line,
            pad(&excerpt(&visit.text, CODE_WIDTH - 1), CODE_WIDTH),
            numbers(visit)
        );
        text += &format!("{}\n", row.trim_end());
    }
    text
}

/// The lines that the problem runs, with their values, and then each failure with its places.
pub fn explanation(explanation: &Explanation) -> String {
    let Explanation { solver, problem, path, mirrored_path, failures, .. } = explanation;
    let mut text =
        format!("{}: {}\n\n", paint(Colour::Bold, &printable(solver)), describe(problem));
    text += &listing(explanation, path.iter());
    let is_new = |visit: &&Visit| {
        path.iter().all(|other| (&other.file, other.line) != (&visit.file, visit.line))
    };
    if mirrored_path.iter().any(|visit| is_new(&visit)) {
        text += &format!(
            "\nOnly the mirrored problem runs these:\n{}",
            listing(explanation, mirrored_path.iter().filter(is_new))
        );
    }
    for failure in failures {
        let label = if failure.broken {
            paint(Colour::Red, "FAIL ")
        } else {
            paint(Colour::Yellow, "limit")
        };
        text += &format!("\n{label} {}\n", paint(Colour::Bold, failure.check));
        let places = locations::lines(&failure.locations, failure.unlocated.as_deref());
        text.extend(
            failure
                .explanation
                .lines()
                .map(printable)
                .chain(places)
                .map(|line| format!("      {line}\n")),
        );
    }
    if failures.is_empty() {
        text += "\nNothing fails on this problem.\n";
    }
    text
}
