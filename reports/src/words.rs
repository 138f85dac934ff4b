//! Phrases that every format shares.

use dambreak_core::{Problem, State};
use dambreak_harness::results::{SolverReport, Status, Verdict, Witness};
use dambreak_harness::snapshot::Change;
use dambreak_harness::{Real, Results, brief};

/// `text` with control characters written out, so that it cannot move a cursor or end a line.
pub fn printable(text: &str) -> String {
    let hidden = |c: char| {
        c.is_control()
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.chars()
        .flat_map(|c| if hidden(c) { c.escape_default().collect() } else { vec![c] })
        .collect()
}

/// The end of a long name, which in a path is what tells it apart.
pub(crate) fn shortened(name: &str, limit: usize) -> String {
    let letters: Vec<char> = printable(name).chars().collect();
    let skipped = letters.len().saturating_sub(limit);
    if skipped == 0 {
        letters.iter().collect()
    } else {
        "…".chars().chain(letters[skipped + 1..].iter().copied()).collect()
    }
}

/// The shortest text that reads back as exactly `x`.
pub(crate) fn exact(x: f64) -> String {
    if x == 0.0 || (1e-4..1e7).contains(&x.abs()) { format!("{x}") } else { format!("{x:e}") }
}

/// `1234567` as `1,234,567`.
pub(crate) fn count(number: u64) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

pub(crate) fn plural(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

/// The shortest velocity whose product with `h` is exactly `momentum`, if there is one.
fn velocity(h: f64, momentum: f64) -> Option<f64> {
    let near = if h == 0.0 { 0.0 } else { momentum / h };
    let short = (0..16).filter_map(|decimals| format!("{near:.decimals$e}").parse().ok());
    short
        .chain([near, near.next_up(), near.next_down()])
        .find(|u| (h * u).to_bits() == momentum.to_bits())
}

/// As in `left h=1 u=-1.5   right h=1 u=1.5   g=1`.
pub(crate) fn describe(problem: &Problem) -> String {
    let (left, right) = (problem.left, problem.right);
    // More digits of a single-precision number would only show its rounding.
    let single = problem.to_array()[..8].iter().all(|&x| f64::from(x as f32) == x);
    let digits = if single { 7 } else { 12 };
    let side = |q: State| {
        let mut text = format!("h={} u={}", brief(q.h, digits), brief(q.u(), digits));
        if left.hv != 0.0 || right.hv != 0.0 {
            text += &format!(" v={}", brief(q.v(), digits));
        }
        if left.bed != 0.0 || right.bed != 0.0 {
            text += &format!(" bed={}", brief(q.bed, digits));
        }
        text
    };
    format!("left {}   right {}   g={}", side(left), side(right), brief(problem.gravity, digits))
}

fn quote(word: &str) -> String {
    if !word.is_empty()
        && word.chars().all(|c| c.is_ascii_alphanumeric() || "_-./:@=+,".contains(c))
    {
        return word.to_owned();
    }
    let word = printable(word);
    shlex::try_quote(&word).map_or_else(|_| word.clone(), Into::into)
}

/// The shell command that shows `problem`, bit for bit, to the solvers that `arguments` select.
pub fn solve_command(arguments: &[String], problem: &Problem) -> String {
    let sides = [problem.left, problem.right];
    let with_tracer = sides.iter().any(|q| q.hv != 0.0);
    let primitive: Option<Vec<[f64; 3]>> =
        sides.iter().map(|q| Some([q.h, velocity(q.h, q.hu)?, velocity(q.h, q.hv)?])).collect();
    let conserved = if primitive.is_some() { "" } else { " --conserved" };
    let values = primitive.unwrap_or_else(|| sides.map(|q| q.vector()).to_vec());
    let list = |values: &[f64]| values.iter().copied().map(exact).collect::<Vec<_>>().join(",");
    let [left, right] = [0, 1].map(|side| list(&values[side][..2 + usize::from(with_tracer)]));
    let beds = sides.map(|q| q.bed);
    let bed = if beds == [0.0; 2] { String::new() } else { format!(" --bed {}", list(&beds)) };

    let mut words: Vec<String> = arguments.iter().map(|word| quote(word)).collect();
    if !problem.has_step() && !words.iter().any(|word| word == "exact") {
        words.push("exact".to_owned());
    }
    format!(
        "dambreak solve {} --left {left} --right {right}{conserved}{bed} --gravity {}",
        words.join(" "),
        exact(problem.gravity)
    )
}

/// What a verdict means for the gate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standing {
    Kept,
    Unclaimed,
    Limit,
    Broken,
    NotApplicable,
}

impl Standing {
    pub(crate) const ALL: [Self; 5] =
        [Self::Kept, Self::Unclaimed, Self::Limit, Self::Broken, Self::NotApplicable];

    pub(crate) fn of(verdict: &Verdict) -> Self {
        match (verdict.status, verdict.claimed) {
            (Status::Holds, true) => Self::Kept,
            (Status::Holds, false) => Self::Unclaimed,
            (Status::Fails, false) => Self::Limit,
            (Status::Fails, true) => Self::Broken,
            (Status::NotApplicable, _) => Self::NotApplicable,
        }
    }

    /// Three characters at most, for a cell of the matrix.
    pub(crate) fn mark(self) -> &'static str {
        ["ok", "ok?", "lim", "BAD", "-"][self as usize]
    }

    /// Its class in the style sheet.
    pub(crate) fn class(self) -> &'static str {
        ["ok", "unclaimed", "limit", "broken", "idle"][self as usize]
    }

    pub(crate) fn meaning(self) -> &'static str {
        ["holds", "holds, unclaimed", "known limit", "broken claim", "not applicable"]
            [self as usize]
    }
}

/// The checks of a run, in order.
pub(crate) fn checks(results: &Results) -> Vec<&str> {
    let first = results.solvers.first().map_or("", |solver| &solver.name);
    results.of(first).map(|verdict| verdict.check.as_str()).collect()
}

/// A failure, told in the same four parts in every format.
pub(crate) struct Failure<'a> {
    /// As in `near-vacuum: 4,112 of 10,000 problems`, the witness's family first.
    pub(crate) counts: Vec<String>,
    pub(crate) problem: String,
    pub(crate) witness: &'a Witness,
    pub(crate) command: String,
}

impl<'a> Failure<'a> {
    pub(crate) fn of(solver: &SolverReport, verdict: &'a Verdict) -> Option<Self> {
        let witness = verdict.witness.as_ref()?;
        let mut tallies: Vec<_> = verdict.tallies().collect();
        tallies.sort_by_key(|(source, _)| *source != witness.source);
        let counts = tallies.into_iter().filter_map(|(source, tally)| {
            let (failed, tested) = if verdict.is_broken() {
                (tally.broken, tally.under_claim)
            } else {
                (tally.violations, tally.tested)
            };
            (failed > 0)
                .then(|| format!("{source}: {} of {}", count(failed), plural(tested, "problem")))
        });
        let case = witness
            .case
            .as_ref()
            .map(|name| format!("   (case {})", printable(name)))
            .unwrap_or_default();
        let command = solve_command(&solver.arguments, &witness.problem);
        Some(Self {
            counts: counts.collect(),
            problem: describe(&witness.problem) + &case,
            witness,
            command,
        })
    }

    /// The other families in which it fails, in a few words.
    pub(crate) fn elsewhere(&self) -> Option<String> {
        let names: Vec<&str> =
            self.counts.iter().skip(1).filter_map(|text| text.split(':').next()).collect();
        match names.len() {
            0 => None,
            1..=4 => Some(format!("also in {}", names.join(", "))),
            all => Some(format!("also in {} and {} more", names[..3].join(", "), all - 3)),
        }
    }

    /// Everything but the first count, a line each.
    pub(crate) fn lines(&self) -> Vec<String> {
        let explanation = self.witness.explanation.lines().map(printable);
        [self.problem.clone()]
            .into_iter()
            .chain(explanation)
            .chain(self.elsewhere())
            .chain([format!("see it: {}", self.command)])
            .collect()
    }

    pub(crate) fn headline(&self) -> &str {
        self.counts.first().map_or("", String::as_str)
    }
}

/// Whether this is the y direction of a routine, failing just as its x direction does.
fn repeats_x(results: &Results, verdict: &Verdict) -> bool {
    let same = |x: &Verdict| {
        x.check == verdict.check && x.witness == verdict.witness && x.families == verdict.families
    };
    verdict.solver.strip_suffix("@y").is_some_and(|x| results.of(x).any(same))
}

/// Each verdict with the given standing, with its solver and its failure.
pub(crate) fn failures(
    results: &Results,
    standing: Standing,
) -> impl Iterator<Item = (&Verdict, Failure<'_>)> {
    results.solvers.iter().flat_map(move |solver| {
        let verdicts = results.of(&solver.name).filter(move |verdict| {
            Standing::of(verdict) == standing && !repeats_x(results, verdict)
        });
        verdicts.filter_map(|verdict| Some((verdict, Failure::of(solver, verdict)?)))
    })
}

pub(crate) fn change(change: &Change) -> String {
    let value = |value: Option<Real>| {
        value.map_or_else(|| "not reported".to_owned(), |value| exact(value.0))
    };
    format!(
        "{}: {} was {}, now {}",
        printable(&change.case),
        printable(&change.output),
        value(change.before),
        value(change.after)
    )
}

/// Remarks on a solver that are not verdicts: a likely setting, skipped problems, limits that have gone.
pub(crate) fn notes(results: &Results, solver: &SolverReport) -> Vec<String> {
    let mut notes: Vec<String> = solver.hint.iter().map(|hint| printable(hint)).collect();
    if !solver.skipped.is_empty() {
        let families: Vec<String> = solver.skipped.keys().map(|name| printable(name)).collect();
        let skipped = solver.skipped.values().fold(0, |sum: u64, &count| sum.saturating_add(count));
        notes.push(format!(
            "after repeated crashes or hangs, {} went untested in {}",
            plural(skipped, "problem"),
            families.join(", ")
        ));
    }
    let idle = results
        .of(&solver.name)
        .filter(|verdict| verdict.has_claim && verdict.total.under_claim == 0);
    let idle: Vec<String> = idle.map(|verdict| printable(&verdict.check)).collect();
    if !idle.is_empty() && results.solvers.len() <= 3 {
        notes.push(format!("no problem in this run exercised the claim to {}", idle.join(", ")));
    }
    // A smaller run than the one behind the claims would miss rare failures, and see limits go that have not.
    let thorough = results.setup.samples.is_some_and(|samples| samples >= 1000)
        && results.setup.families.is_empty();
    if thorough && results.shard.is_none() && results.setup.command == "check" {
        for verdict in
            results.of(&solver.name).filter(|verdict| solver.limited.contains(&verdict.check))
        {
            let gained: Vec<String> = verdict
                .holding()
                .into_iter()
                .filter(|(_, claimed)| !claimed)
                .map(|(name, _)| name)
                .collect();
            if !gained.is_empty() {
                let place = if verdict.status == Status::Holds {
                    "every family".to_owned()
                } else {
                    gained.join(", ")
                };
                notes.push(format!(
                    "a limit has gone: {} now holds on {place}; claim it in dambreak.toml",
                    printable(&verdict.check)
                ));
            }
        }
    }
    notes
}

/// The outcome of a run in one sentence.
pub(crate) fn summary(results: &Results) -> String {
    let with = |standing| {
        results.results.iter().filter(|verdict| Standing::of(verdict) == standing).count() as u64
    };
    let moved = results
        .solvers
        .iter()
        .filter(|solver| solver.snapshot.as_ref().is_some_and(|changes| !changes.is_empty()))
        .count() as u64;
    let mut parts = vec![match with(Standing::Broken) {
        0 => "every claim holds".to_owned(),
        broken => plural(broken, "broken claim"),
    }];
    if moved > 0 {
        parts.push(format!("{} moved", plural(moved, "snapshot")));
    } else if results.solvers.iter().any(|solver| solver.snapshot.is_some()) {
        parts.push("no snapshot has moved".to_owned());
    }
    parts.push(plural(with(Standing::Limit), "known limit"));
    let problems =
        results.solvers.iter().fold(0, |sum: u64, solver| sum.saturating_add(solver.problems));
    let shard = results.shard.map(|shard| format!(", shard {shard}")).unwrap_or_default();
    format!(
        "{} ({}, {}, seed {}{shard})",
        parts.join(", "),
        plural(results.solvers.len() as u64, "solver"),
        plural(problems, "problem"),
        results.setup.seed
    )
}

/// A file name, without its extension, that is safe anywhere and differs for different `name`s.
pub fn file_stem(name: &str) -> String {
    let plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-' || c == '_';
    if (1..=60).contains(&name.len()) && name.chars().all(plain) && !name.starts_with('-') {
        return name.to_owned();
    }
    let kept: String =
        name.to_lowercase().chars().map(|c| if plain(c) { c } else { '_' }).collect();
    let kept = kept[kept.len().saturating_sub(50)..].trim_start_matches(['-', '_']);
    // FNV-1a. Stored files are found by this name, so it must never change.
    let hash = name
        .bytes()
        .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{}.{hash:08x}", if kept.is_empty() { "unnamed" } else { kept })
}
