//! What a command works in: the user's project, and the solvers that are compiled into this program.

use crate::builtin::builtin_solvers;
use crate::checkout::Checkout;
use dambreak_core::Solver;
use dambreak_harness::gate::{Project, Request, Subject};
use std::sync::{Arc, Mutex};

/// A solver that is ready to run.
pub(crate) type Loaded = Subject<'static>;

pub(crate) struct Context {
    pub(crate) project: Project,
    /// What a Rust user's program asks for, unless its arguments say otherwise.
    pub(crate) defaults: Request,
    /// The built-in solvers, and those that a Rust user added.
    pub(crate) listed: Vec<Arc<dyn Solver>>,
    /// The names of those that were added.
    pub(crate) added: Vec<String>,
    /// The built-in transverse solver. It runs only when it is named.
    pub(crate) transverse: Arc<dyn Solver>,
    /// The earlier revisions that solvers have been taken from.
    pub(crate) checkouts: Mutex<Vec<Arc<Checkout>>>,
}

impl Context {
    pub(crate) fn new(project: Project, defaults: Request, added: Vec<Box<dyn Solver>>) -> Self {
        let names = added.iter().map(|solver| solver.name().to_owned()).collect();
        let mut listed = builtin_solvers();
        // A user's solver takes the place of a built-in one of the same name.
        listed.retain(|solver| added.iter().all(|own| own.name() != solver.name()));
        Self {
            project,
            defaults,
            listed: listed.into_iter().chain(added).map(Arc::from).collect(),
            added: names,
            transverse: Arc::new(dambreak_roe::TransverseRoe),
            checkouts: Mutex::default(),
        }
    }
}
