//! What a language must do to be read. Each has a folder, and a line in the list in `load.rs`.

mod signature;
mod spelling;
mod template;

pub(crate) use {signature::*, spelling::*, template::*};

use crate::cache;
use crate::error::Result;
use crate::request::{Beneath, Request};
use crate::search::Search;
use crate::settings::{Binding, Settings};
use crate::syntax::{Editing, Heading, Plan};
use dambreak_core::trace::{Instrument, Program};
use dambreak_core::{Claims, Support};
use dambreak_process::Launch;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) trait Language: Sync {
    fn name(&self) -> &'static str;

    fn recognises(&self, path: &Path) -> bool;

    /// The routines that the `text` of the file at `path` defines, as far as that shows with no compiler.
    fn headings(&self, path: &Path, text: &str) -> Vec<Heading>;

    /// Runs code that has an interface of dambreak's as it is, and hands any other to `bind` as a [`Subject`].
    fn load(&self, request: &Request) -> Result<Loaded>;

    /// The solver in a library that came ready built, if it has an interface of this language's.
    fn load_library(&self, _: &Request) -> Result<Option<Loaded>> {
        Ok(None)
    }

    /// A library of `sources`, if no other language's compiler can build them.
    fn build_library(&self, _sources: &[PathBuf], _: &Request) -> Result<Option<Beneath>> {
        Ok(None)
    }

    /// Variables for its runtime. Every process gets them, since a program may be in any language.
    fn environment(&self) -> &'static [(&'static str, &'static str)] {
        &[]
    }
}

/// A user's file, once its language has described it.
pub(crate) trait Subject {
    fn contents(&self) -> &Contents;

    fn spelling(&self) -> &dyn Spelling;

    /// The source of a solver that makes the call in `template`, and names the user's file by `path`.
    fn glue(&self, template: &Template, path: &str) -> Result<String>;

    fn build(&self, glue: &str) -> Result<Runnable>;

    /// Where results are not declared: the type of what the last statement of `template` gives, and
    /// whether it works on arrays of edges only.
    fn find_result(&self, _: &Template) -> Option<Result<(Option<Type>, bool)>> {
        None
    }

    /// Builds the glue for `template`.
    fn runnable(&self, template: &Template) -> Result<Runnable> {
        let path = self.contents().request.path.to_string_lossy();
        let mut runnable = self.build(&self.glue(template, &path)?)?;
        // The glue holds this machine's paths, so the template stands for it.
        let call = format!("{} {:?}", template.call, template.setup);
        runnable.digest = runnable.digest.map(|code| cache::digest([code, call]));
        Ok(runnable)
    }

    fn settings(&self) -> &Settings {
        &self.contents().request.settings
    }
}

#[derive(Default)]
pub(crate) struct Contents {
    pub(crate) request: Request,
    /// Those of its headers and other sources too, each file's in their order.
    pub(crate) routines: Vec<Routine>,
    /// The global ones that can be set.
    pub(crate) variables: Vec<Variable>,
    /// Other files that its routines call into, where those are not described.
    pub(crate) helpers: Vec<PathBuf>,
    /// Whether a routine written for one edge may take arrays of edges as well.
    pub(crate) takes_arrays: bool,
    /// A line to tell a user whose routine is not found which ones cannot be seen.
    pub(crate) unseen: &'static str,
}

impl Contents {
    pub(crate) fn of(request: &Request) -> Self {
        Self { request: request.clone(), ..Self::default() }
    }

    pub(crate) fn own_routines(&self) -> impl Iterator<Item = &Routine> {
        let own = self.request.path.file_name();
        self.routines.iter().filter(move |routine| routine.file.file_name() == own)
    }
}

/// A solver in one direction, ready to be started.
#[derive(Clone, Default)]
pub struct Runnable {
    pub launch: Launch,
    pub summary: &'static str,
    /// Of the user's code.
    pub digest: Option<String>,
    pub notes: Vec<String>,
    pub found: Found,
    pub binding: Option<Binding>,
    pub is_slow: bool,
    /// What its own code says that it takes and claims, if it says.
    pub support: Option<Support>,
    pub claims: Option<Claims>,
    pub(crate) source: Option<Arc<dyn Source>>,
}

impl Runnable {
    pub(crate) fn new(launch: Launch, summary: &'static str, digest: Option<String>) -> Self {
        Self { launch, summary, digest, ..Self::default() }
    }
}

/// What a build took from the user's project, or left out, without being told.
#[derive(Clone, Default)]
pub struct Found {
    pub notes: Vec<String>,
    /// What the settings of the same names would have to state.
    pub sources: Vec<PathBuf>,
    pub flags: Vec<String>,
}

impl Found {
    pub(crate) fn of(
        search: &Search,
        is_source: impl Fn(&Path) -> bool,
        left_out: Option<String>,
    ) -> Self {
        let sources = search.found().iter().filter(|path| is_source(path)).cloned().collect();
        Self {
            notes: search.note().into_iter().chain(left_out).collect(),
            sources,
            flags: Vec::new(),
        }
    }
}

pub struct Loaded {
    /// Along x, and perhaps along y. None if a program does not have the solver that was asked for.
    pub directions: Vec<Runnable>,
    pub glue: Option<String>,
}

impl Loaded {
    pub(crate) fn having(mut self, more: Found) -> Self {
        for Runnable { notes, found, .. } in &mut self.directions {
            notes.extend(more.notes.clone());
            found.notes.extend(more.notes.clone());
            found.sources.extend(more.sources.clone());
            found.flags.extend(more.flags.clone());
        }
        self
    }
}

impl From<Runnable> for Loaded {
    fn from(runnable: Runnable) -> Self {
        Self { directions: vec![runnable], glue: None }
    }
}

/// Builds a solver again to locate a fault in it. What the new build needs as it runs may go in `folder`.
pub(crate) trait Source: Send + Sync + RefUnwindSafe {
    /// Turns `launch` to a build with reports in it. Gives a way to list the places that report.
    fn trace(&self, launch: &mut Launch, how: Instrument, folder: &Path) -> Result<(Costs, Sites)>;

    /// What its runtime has `printed` of an index that is out of bounds, if it has.
    fn bad_index(&self, _printed: &str) -> Option<String> {
        None
    }

    /// How the file at `path` is edited, if it can be.
    fn editing(&self, path: &Path) -> Option<Box<dyn Editing>>;

    /// What was compiled for the file at `path`, if a part of it was left out.
    fn compiled_text(&self, _path: &Path) -> Option<&str> {
        None
    }

    /// Turns `launch` to a build with every edit of `plan`, and leaves out of that the edits that do not build.
    fn edit(&self, launch: &mut Launch, plan: &mut Plan, folder: &Path) -> Result<Costs>;
}

pub(crate) type Sites = Box<dyn Fn() -> Program + Send + Sync>;

/// The microseconds that a request, an event and a restart take, roughly.
pub(crate) struct Costs {
    pub(crate) request: f64,
    pub(crate) event: f64,
    pub(crate) restart: f64,
}
