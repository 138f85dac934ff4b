//! Calls a solver written against `dambreak.h`.

use super::{Guest, address, open};
use dambreak_core::{Answer, MAX_WAVES, Problem, Speeds, Wave, WaveForm};
use std::path::Path;
use std::time::{Duration, Instant};

const ABI: u32 = 1;
const TRACER: u32 = 1;
const BED: u32 = 2;
const SINGLE: u32 = 4;
const SPEEDS: u32 = 8;
const MAX_SPEED: u32 = 16;
const TWO_SIDED: u32 = 32;
const NET_UPDATES: u32 = 64;
const F_WAVES: u32 = 128;

#[repr(C)]
#[derive(Clone, Copy)]
struct Declaration {
    abi: u32,
    features: u32,
    waves: u32,
}

#[repr(C)]
#[derive(Clone, Copy)]
struct Output {
    flux: [f64; 3],
    flux_right: [f64; 3],
    left_going: [f64; 3],
    right_going: [f64; 3],
    speeds: [f64; 2],
    max_speed: f64,
    /// Each is a speed and a jump.
    waves: [[f64; 4]; MAX_WAVES],
}

const UNWRITTEN: Output = Output {
    flux: [f64::NAN; 3],
    flux_right: [f64::NAN; 3],
    left_going: [f64::NAN; 3],
    right_going: [f64::NAN; 3],
    speeds: [f64::NAN; 2],
    max_speed: f64::NAN,
    waves: [[f64::NAN; 4]; MAX_WAVES],
};

/// `dambreak_problem` is nine doubles, in the order of [`Problem::to_array`].
type Solve = unsafe extern "C" fn(*const [f64; 9], *mut Output);

struct Library {
    declared: Declaration,
    solve: Solve,
}

pub(super) fn load(path: &Path) -> Result<Box<dyn Guest>, String> {
    let library = open(path)?;
    let declared = address(library, "dambreak_solver")
        .map_err(|cause| format!("{cause}: add a DAMBREAK_SOLVER line"))?;
    // SAFETY: the header gives both symbols these types, and every version's declaration starts alike.
    let (declared, solve) = unsafe {
        (
            declared.cast::<Declaration>().read(),
            std::mem::transmute::<*mut std::ffi::c_void, Solve>(address(
                library,
                "dambreak_solve",
            )?),
        )
    };
    if declared.abi != ABI {
        return Err(format!(
            "it was built for version {} of dambreak.h, and this dambreak has version {ABI}",
            declared.abi
        ));
    }
    if declared.waves as usize > MAX_WAVES || declared.features >= 2 * F_WAVES {
        return Err(format!(
            "its DAMBREAK_SOLVER line has an unknown feature, or more than {MAX_WAVES} waves"
        ));
    }
    Ok(Box::new(Library { declared, solve }))
}

impl Library {
    fn has(&self, feature: u32) -> bool {
        self.declared.features & feature != 0
    }

    fn answer(&self, problem: &Problem, output: &Output) -> Answer {
        let vector = |[h, hu, hv]: [f64; 3]| [h, hu, if self.has(TRACER) { hv } else { 0.0 }];
        let mut answer = if self.has(NET_UPDATES) {
            Answer::from_net_updates(problem, vector(output.left_going), vector(output.right_going))
        } else {
            Answer::two_sided(
                vector(output.flux),
                vector(if self.has(TWO_SIDED) { output.flux_right } else { output.flux }),
            )
        };
        let pair = self.has(SPEEDS).then_some(Speeds::Pair(output.speeds[0], output.speeds[1]));
        answer.speeds = pair.or(self.has(MAX_SPEED).then_some(Speeds::Max(output.max_speed)));
        let waves = output.waves.map(|[speed, h, hu, hv]| Wave::new(speed, vector([h, hu, hv])));
        let form = if self.has(F_WAVES) { WaveForm::Flux } else { WaveForm::State };
        answer.with_waves(form, &waves[..self.declared.waves as usize])
    }
}

impl Guest for Library {
    fn features(&self) -> Vec<&'static str> {
        let words = [(TRACER, "tracer"), (BED, "bed"), (SINGLE, "single")];
        words.into_iter().filter(|&(feature, _)| self.has(feature)).map(|(_, word)| word).collect()
    }

    fn solve(&mut self, problems: &[Problem], repeats: u64) -> (Vec<Answer>, Duration) {
        let inputs: Vec<[f64; 9]> = problems.iter().map(Problem::to_array).collect();
        let mut outputs = vec![UNWRITTEN; problems.len()];
        let start = Instant::now();
        for _ in 0..repeats {
            for (input, output) in inputs.iter().zip(&mut outputs) {
                // SAFETY: both point to live values laid out as the header declares.
                unsafe { (self.solve)(input, output) };
            }
        }
        let elapsed = start.elapsed();
        (
            problems
                .iter()
                .zip(&outputs)
                .map(|(problem, output)| self.answer(problem, output))
                .collect(),
            elapsed,
        )
    }
}
