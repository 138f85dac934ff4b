//! What is the same for a loaded library, whatever its interface.

use dambreak_core::{Answer, Problem};
use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
use std::error::Error;
use std::path::Path;
use std::time::Duration;

/// Why the host cannot go on. It is only ever shown.
pub(super) type Fatal = Box<dyn Error>;

/// Answers, and the time that the solver spent on them.
pub(super) type Timed = (Vec<Answer>, Duration);

/// A loaded solver.
pub(super) trait Guest {
    /// Its words in the greeting.
    fn features(&self) -> Vec<&'static str>;

    /// How many numbers follow each problem.
    fn extras(&self) -> usize;

    /// Solves `problems`, each with the numbers that follow it, `repeats` times.
    fn solve(&mut self, problems: &[Problem], extras: &[&[f64]], repeats: u64) -> Timed;
}

/// Solves `problems` in rows of at most `batch` that share a gravity, which is often a global variable.
/// `solve` is given each row, and the places of its problems.
pub(super) fn by_gravity(
    problems: &[Problem],
    batch: usize,
    solve: impl Fn(&[Problem], &[usize]) -> Timed,
) -> Timed {
    let mut order: Vec<usize> = (0..problems.len()).collect();
    order.sort_by_key(|&index| problems[index].gravity.to_bits());
    let groups = order.chunk_by(|&a, &b| problems[a].gravity == problems[b].gravity);
    let (mut answers, mut elapsed) = (vec![Answer::unwritten(); problems.len()], Duration::ZERO);
    for row in groups.flat_map(|group| group.chunks(batch)) {
        let (solved, time) =
            solve(&row.iter().map(|&index| problems[index]).collect::<Vec<_>>(), row);
        row.iter().zip(solved).for_each(|(&index, answer)| answers[index] = answer);
        elapsed += time;
    }
    (answers, elapsed)
}

fn cause(error: &libloading::Error) -> String {
    error.source().map_or_else(|| error.to_string(), ToString::to_string)
}

/// Makes a library that came ready built find its own names before the C library's. It would also get round
/// a preloaded allocator, and so free what another one had allocated.
fn own_names_first() -> std::ffi::c_int {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if std::env::var_os("LD_PRELOAD").is_none_or(|list| list.is_empty()) {
        return libc::RTLD_DEEPBIND;
    }
    0
}

/// Loads a library for the life of the process, resolving every symbol now so that a missing one is
/// an error in the set-up and not a crash.
pub(super) fn open(path: &Path) -> Result<&'static Library, Fatal> {
    // SAFETY: this runs the library's initialisers, which the user asked for by naming it.
    let library = unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL | own_names_first()) };
    let advice = |text: String| match text.split_once("undefined symbol: ") {
        Some((_, name)) => format!(
            "it needs `{name}`: add the file that defines it under `sources` in dambreak.toml"
        ),
        None => format!("cannot load it: {text}"),
    };
    Ok(Box::leak(Box::new(library.map_err(|error| advice(cause(&error)))?)))
}

pub(super) fn address(library: &Library, name: &str) -> Result<*mut std::ffi::c_void, Fatal> {
    // SAFETY: only the address is taken.
    let symbol = unsafe { library.get::<*mut std::ffi::c_void>(name) };
    symbol.map(|symbol| symbol.into_raw()).map_err(|_| format!("it has no symbol `{name}`").into())
}
