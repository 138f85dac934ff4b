//! What `dambreak check` does in this repository, as a test: the claims, then the snapshots.
//!
//! Mutation testing runs this alone, so it builds without the rest of the command line and stops at
//! the first stage that fails.

#[path = "../src/builtin.rs"]
#[allow(dead_code, unreachable_pub)]
mod builtin;

use dambreak_harness::results::Snapshot;
use dambreak_harness::{Plan, check};

#[test]
fn every_built_in_solver_passes_the_gate() {
    let solvers = builtin::builtin_solvers();
    for samples in [0, 400] {
        let mut plan = Plan::default();
        plan.samples = samples;
        for solver in &solvers {
            let results = check(&[&**solver], &plan, &|_| {}).unwrap();
            let broken = results.results.iter().find(|verdict| verdict.is_broken());
            assert!(broken.is_none(), "a claim is broken: {broken:#?}");
        }
    }
    for solver in &solvers {
        let path =
            format!("{}/../dambreak-snapshots/{}.toml", env!("CARGO_MANIFEST_DIR"), solver.name());
        let snapshot = Snapshot::from_toml(&std::fs::read_to_string(path).unwrap()).unwrap();
        assert_eq!(
            snapshot.changes(&**solver).unwrap(),
            [],
            "a snapshot has moved: {}",
            solver.name()
        );
    }
}
