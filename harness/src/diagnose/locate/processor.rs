//! Keeps a thread, and the processes that it starts, on one processor.
//!
//! Locating is thousands of short requests to a child process. On a virtual machine, waking that on another
//! processor can take ten times as long as the request.

#[cfg(not(target_os = "linux"))]
pub(super) fn on_one<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(target_os = "linux")]
pub(super) fn on_one<T>(work: impl FnOnce() -> T) -> T {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
    use std::sync::{Mutex, PoisonError};

    /// The processor of each thread that is in this function.
    static TAKEN: Mutex<Vec<usize>> = Mutex::new(Vec::new());
    let taken = || TAKEN.lock().unwrap_or_else(PoisonError::into_inner);

    let Ok(allowed) = sched_getaffinity(None) else { return work() };
    let (mut list, mut one) = (taken(), CpuSet::new());
    let mut choices = [sched_getcpu()].into_iter().chain(0..CpuSet::MAX_CPU);
    let free =
        choices.find(|cpu| *cpu < CpuSet::MAX_CPU && allowed.is_set(*cpu) && !list.contains(cpu));
    list.extend(free);
    drop(list);
    let Some(cpu) = free else { return work() };
    one.set(cpu);
    // A refusal costs only time.
    let _ = sched_setaffinity(None, &one);
    let outcome = work();
    let _ = sched_setaffinity(None, &allowed);
    taken().retain(|&other| other != cpu);
    outcome
}
