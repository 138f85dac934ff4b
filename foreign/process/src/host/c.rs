//! Calls a solver written against `dambreak.h`.

use super::guest::{Fatal, Guest, Timed, address, by_gravity, open};
use super::variables::Variables;
use dambreak_core::{Answer, MAX_WAVES, Problem, Speeds, Wave, WaveForm};
use serde::{Deserialize, Serialize};
use std::ffi::c_void;
use std::path::PathBuf;
use std::time::Instant;

const ABI: u32 = 1;
pub const TRACER: u32 = 1;
pub const BED: u32 = 2;
pub const SINGLE: u32 = 4;
pub const SPEEDS: u32 = 8;
pub const MAX_SPEED: u32 = 16;
pub const TWO_SIDED: u32 = 32;
pub const NET_UPDATES: u32 = 64;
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

type SolveMany = unsafe extern "C" fn(usize, *const [f64; 9], *mut Output);

/// The symbol from which the library's variables are reached.
pub const ANCHOR: &str = "dambreak_solver";

/// How to call a library.
#[derive(Clone, Serialize, Deserialize)]
pub struct Call {
    pub library: PathBuf,
    pub batch: usize,
    pub variables: Variables,
}

#[derive(Clone, Copy)]
enum Entry {
    One(Solve),
    Many(SolveMany),
}

struct Library {
    call: Call,
    anchor: *mut c_void,
    declared: Declaration,
    entry: Entry,
    /// `dambreak_normal`, if it has one.
    normal: Option<*mut [f64; 2]>,
}

pub(super) fn load(call: Call) -> Result<Box<dyn Guest>, Fatal> {
    let library = open(&call.library)?;
    let anchor =
        address(library, ANCHOR).map_err(|cause| format!("{cause}: add a DAMBREAK_SOLVER line"))?;
    // SAFETY: the header gives these symbols these types, and every version's declaration starts alike.
    let (declared, entry) = unsafe {
        let entry = match address(library, "dambreak_solve_many") {
            Ok(many) => Entry::Many(std::mem::transmute::<*mut c_void, SolveMany>(many)),
            Err(_) => Entry::One(std::mem::transmute::<*mut c_void, Solve>(address(
                library,
                "dambreak_solve",
            )?)),
        };
        (anchor.cast::<Declaration>().read(), entry)
    };
    if declared.abi != ABI {
        return Err(format!(
            "it was built for version {} of dambreak.h, and this dambreak has version {ABI}",
            declared.abi
        )
        .into());
    }
    if declared.waves as usize > MAX_WAVES || declared.features >= 2 * F_WAVES {
        return Err(format!(
            "its DAMBREAK_SOLVER line has an unknown feature, or more than {MAX_WAVES} waves"
        )
        .into());
    }
    let normal = address(library, "dambreak_normal").ok().map(<*mut c_void>::cast);
    Ok(Box::new(Library { call, anchor, declared, entry, normal }))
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

    fn solve_row(&self, problems: &[Problem], repeats: u64) -> Timed {
        let inputs: Vec<[f64; 9]> = problems.iter().map(Problem::to_array).collect();
        let mut outputs = vec![UNWRITTEN; problems.len()];
        let start = Instant::now();
        for _ in 0..repeats {
            // SAFETY: the pointers are to live values, as many as stated, laid out as the header declares.
            unsafe {
                match self.entry {
                    Entry::One(one) => inputs.iter().zip(&mut outputs).for_each(|(a, b)| one(a, b)),
                    Entry::Many(many) => many(inputs.len(), inputs.as_ptr(), outputs.as_mut_ptr()),
                }
            }
        }
        let elapsed = start.elapsed();
        let pairs = problems.iter().zip(&outputs);
        (pairs.map(|(problem, output)| self.answer(problem, output)).collect(), elapsed)
    }
}

impl Guest for Library {
    fn features(&self) -> Vec<&'static str> {
        let words = [
            (self.has(TRACER), "tracer"),
            (self.has(BED), "bed"),
            (self.has(SINGLE), "single"),
            (self.normal.is_some(), "normal"),
            (self.has(NET_UPDATES), "updates"),
        ];
        words.into_iter().filter_map(|(has, word)| has.then_some(word)).collect()
    }

    fn extras(&self) -> usize {
        if self.normal.is_some() { 2 } else { 0 }
    }

    fn solve(&mut self, problems: &[Problem], extras: &[&[f64]], repeats: u64) -> Timed {
        if matches!(self.entry, Entry::One(_))
            && self.call.variables.slots.is_empty()
            && self.normal.is_none()
        {
            return self.solve_row(problems, repeats);
        }
        let is_one_normal = extras.iter().all(|extra| *extra == extras[0]);
        by_gravity(problems, if is_one_normal { self.call.batch } else { 1 }, |row, places| {
            self.call.variables.set(self.anchor, row[0].gravity);
            if let (Some(normal), &[x, y]) = (self.normal, extras[places[0]]) {
                // SAFETY: the header gives this symbol this type.
                unsafe { normal.write([x, y]) };
            }
            self.solve_row(row, repeats)
        })
    }
}
