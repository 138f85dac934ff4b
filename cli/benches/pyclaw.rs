//! A run on 200 by 200 cells against the same in PyClaw, on one core. `.ci/pyclaw` builds that.

use dambreak_harness::studies::converge::{Flow, Scheme, Solvers, study_with};
use std::error::Error;
use std::process::Command;
use std::time::Instant;

const CASE: &str = "circular-dam-break";
const ROUNDS: usize = 9;

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let flow = Flow::benchmarks().into_iter().find(|flow| flow.name() == CASE).ok_or(CASE)?;
    let mut method = flow.usual_method();
    (method.scheme, method.second_order) = (Scheme::Waves, true);
    (method.cells, method.time_step) = (vec![200], Some(0.005));
    let mut solvers = Solvers::new(&dambreak_roe::RoeHartenHyman);
    solvers.transverse = Some([&dambreak_roe::TransverseRoe; 2]);
    let one_core = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/scripts/run_pyclaw.py");

    let (mut rounds, scratch) = (Vec::new(), tempfile::tempdir()?);
    for _ in 0..ROUNDS {
        let mut python = Command::new("python3");
        let output =
            python.args([script, CASE, "200", "0.005", "mc"]).current_dir(&scratch).output()?;
        let text = String::from_utf8(output.stdout)?;
        let Some(seconds) = text.lines().next().and_then(|line| line.strip_prefix("# ")) else {
            println!("skipped: PyClaw did not run\n{}", String::from_utf8_lossy(&output.stderr));
            return Ok(());
        };
        let start = Instant::now();
        let study = one_core.install(|| study_with(solvers, &flow, &method, &|_| {}))?;
        rounds.push([start.elapsed().as_secs_f64(), seconds.parse()?]);
        for (cell, line) in study.runs[0].profile.iter().zip(text.lines().skip(1)) {
            if (cell[0] - line.split(' ').next().unwrap_or_default().parse::<f64>()?).abs() > 1e-11
            {
                return Err("the two runs differ".into());
            }
        }
    }
    rounds.sort_by(|a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
    for (name, [ours, theirs]) in [("least", rounds[0]), ("median", rounds[ROUNDS / 2])] {
        println!(
            "{name}: {ours:.3} s against PyClaw's {theirs:.3} s, {:.2} times as fast",
            theirs / ours
        );
    }
    Ok(())
}
