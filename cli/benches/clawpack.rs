//! The speed targets, as ratios to Clawpack measured in this one run. `CLAWPACK` names its unpacked source.

use dambreak::Solver;
use dambreak_core::lanes::Level;
use dambreak_external::{Code, Settings, load};
use dambreak_harness::studies::timing::{BATCH, Mode, Schedule};
use dambreak_harness::{Plan, check};
use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};

/// The best of five runs of every check on `solver`: the seconds, and the problems.
fn harness(
    solver: &dyn Solver,
    samples: u64,
    threads: usize,
) -> Result<(f64, f64), Box<dyn Error>> {
    let (pool, mut plan) =
        (rayon::ThreadPoolBuilder::new().num_threads(threads).build()?, Plan::default());
    plan.samples = samples;
    let mut best = (f64::INFINITY, 0.0);
    for _ in 0..5 {
        let start = Instant::now();
        let results = pool.install(|| check(&[solver], &plan, &|_| {}))?;
        best = (best.0.min(start.elapsed().as_secs_f64()), results.solvers[0].problems as f64);
    }
    Ok(best)
}

/// The most memory that this process has held, in kilobytes.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok())
}

fn main() -> Result<(), Box<dyn Error>> {
    let Some(source) = std::env::var_os("CLAWPACK") else {
        println!("skipped: set CLAWPACK to the unpacked source of Clawpack 5.14.0");
        return Ok(());
    };
    let mut settings = Settings::default();
    settings.host = vec![env!("CARGO_BIN_EXE_dambreak").into(), "__host".into()];
    (settings.flags, settings.batch) =
        (vec!["-O3".to_owned(), "-march=native".to_owned()], Some(BATCH));
    let peer = |name: &str| {
        load(
            name,
            &Code::File(Path::new(&source).join(format!("riemann/src/rp1_shallow_{name}.f90"))),
            &settings,
        )
    };
    let (their_hlle, their_roe) = (peer("hlle")?.remove(0), peer("roe_with_efix")?.remove(0));
    let ours: [&dyn Solver; 3] =
        [&dambreak_hll::Hlle, &dambreak_roe::RoeHartenHyman, &dambreak_exact::Exact];

    let ((usual, problems), usual_memory) = (harness(ours[0], 10_000, 1)?, peak_memory());
    let ((tenfold, _), tenfold_memory) = (harness(ours[0], 100_000, 1)?, peak_memory());
    let (two_threads, _) = harness(ours[0], 100_000, 2)?;
    let (for_exact, _) = harness(ours[2], 10_000, 1)?;

    println!("\n| | measured | ratio | target | |\n|---|---|---|---|---|");
    let row = |what: &str, measured: String, ratio: f64, least: f64, most: f64| {
        let target =
            if least > 0.0 { format!("at least {least}") } else { format!("at most {most}") };
        println!(
            "| {what} | {measured} | {ratio:.2} | {target} | {} |",
            if (least..=most).contains(&ratio) { "met" } else { "MISSED" }
        );
    };
    let ns = |time: f64| format!("{time:.3} ns");
    let (solvers, mut roe) = ([ours[0], ours[1], ours[2], &their_hlle, &their_roe], f64::NAN);
    let levels = Level::available()
        .iter()
        .filter(|level| ["avx2", Level::best().name()].contains(&level.name()));
    for &level in levels {
        let mut schedule = Schedule::new(Duration::from_secs(2));
        (schedule.modes, schedule.level) = (vec![Mode::Batch, Mode::BatchWaves], level);
        let times: Vec<f64> = schedule
            .run(&solvers, &|_| {})?
            .iter()
            .map(|timing| timing.nanoseconds.ok_or("an answer was wrong"))
            .collect::<Result<_, _>>()?;
        // Clawpack does the same work in both modes, and is given its better time.
        let (level, hlle) = (level.name(), times[6].min(times[7]));
        roe = times[8].min(times[9]);
        for (k, (name, peer)) in [("hlle", hlle), ("roe-harten-hyman", roe)].into_iter().enumerate()
        {
            for (time, what, least) in
                [(times[2 * k], "flux and speeds", 4.0), (times[2 * k + 1], "with waves", 2.5)]
            {
                let what = format!("{level}: `{name}`, {what}: speed over Clawpack's {peer:.1} ns");
                row(&what, ns(time), peer / time, least, f64::INFINITY);
            }
        }
        let what = format!("{level}: `exact`, with waves: time over Clawpack's Roe");
        row(&what, ns(times[5]), times[5] / roe, 0.0, 1.5);
    }
    for (name, seconds) in [("hlle", usual), ("exact", for_exact)] {
        let each = 1e9 * seconds / problems;
        row(
            &format!("every check on `{name}`, for each problem: time over Clawpack's Roe"),
            ns(each),
            each / roe,
            0.0,
            15.0,
        );
    }
    row(
        "two threads: speed over one",
        format!("{two_threads:.3} s"),
        tenfold / two_threads,
        1.7,
        f64::INFINITY,
    );
    row("ten times the samples: time", format!("{tenfold:.3} s"), tenfold / usual, 0.0, 11.0);
    if let Some((usual, tenfold)) = usual_memory.zip(tenfold_memory) {
        row(
            "ten times the samples: peak memory",
            format!("{:.1} MB", tenfold / 1e3),
            tenfold / usual,
            0.0,
            1.1,
        );
    }
    Ok(())
}
