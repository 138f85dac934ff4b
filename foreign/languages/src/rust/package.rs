//! The libraries and programs of a workspace, as cargo reports them.

use crate::error::{Error, Result, refusal};
use crate::request::Request;
use cargo_metadata::{DependencyKind, Metadata, Package, TargetKind};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub(super) const MANIFEST: &str = "Cargo.toml";

/// In the order in which they are searched.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Library,
    #[default]
    Program,
    /// A test or an example, which has the package's dev-dependencies too.
    Development,
}

#[derive(Clone, Default)]
pub(super) struct Target {
    pub(super) name: String,
    pub(super) kind: Kind,
    /// Its first file.
    pub(super) root: PathBuf,
    /// `None` for a file that is in no package.
    pub(super) manifest: Option<PathBuf>,
    /// The folder that is copied.
    pub(super) workspace: PathBuf,
    /// The features that are on, and those that it cannot be built without.
    pub(super) features: BTreeSet<String>,
    pub(super) required_features: Vec<String>,
    /// The first file of each library of the workspace that it can use.
    pub(super) libraries: Vec<PathBuf>,
    /// The name under which it knows dambreak, if it does.
    pub(super) api: Option<String>,
}

impl Target {
    pub(super) fn lone(file: &Path) -> Self {
        let workspace = file.parent().unwrap_or(file).to_owned();
        Self { root: file.to_owned(), workspace, ..Self::default() }
    }
}

/// cargo, in `folder`, from which it finds the user's configuration and toolchain.
pub(super) fn cargo(folder: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(folder).env("CARGO_TERM_COLOR", "never");
    command
}

pub(super) fn output(command: &mut Command) -> Result<Output> {
    command
        .output()
        .map_err(|error| refusal!("cannot run `cargo`: {error}; install it, or set CARGO"))
}

/// The features of `package` that are on under the user's `flags`.
fn features(package: &Package, flags: &[String]) -> BTreeSet<String> {
    let has = |flag: &str| flags.iter().any(|given| given == flag);
    let words = flags.iter().flat_map(|flag| flag.split([',', ' ', '=']));
    let mut next: Vec<&str> =
        words.chain((!has("--no-default-features")).then_some("default")).collect();
    next.extend(package.features.keys().map(String::as_str).filter(|_| has("--all-features")));
    let mut on = BTreeSet::new();
    while let Some(name) = next.pop() {
        if let Some(more) = package.features.get(name).filter(|_| on.insert(name.to_owned())) {
            next.extend(more.iter().map(String::as_str));
        }
    }
    on
}

fn kind(target: &cargo_metadata::Target) -> Option<Kind> {
    match target.kind.first()? {
        TargetKind::Bin => Some(Kind::Program),
        TargetKind::Test | TargetKind::Example => Some(Kind::Development),
        TargetKind::Bench | TargetKind::CustomBuild | TargetKind::ProcMacro => None,
        _ => Some(Kind::Library),
    }
}

fn real(path: impl AsRef<Path>) -> PathBuf {
    path.as_ref().canonicalize().unwrap_or(path.as_ref().to_owned())
}

/// Those of the workspace that holds `manifest`, libraries first.
pub(super) fn targets(manifest: &Path, request: &Request) -> Result<Vec<Target>> {
    let mut command = cargo(manifest.parent().unwrap_or(manifest));
    let output = output(command.args(["metadata", "--no-deps", "--format-version=1"]))?;
    let metadata: Metadata = serde_json::from_slice(&output.stdout)
        .map_err(|_| Error::compile("cargo", &output.stderr))?;
    let mut all = Vec::new();
    for package in &metadata.packages {
        let is_used = |other: &&Package| {
            let is_it = |one: &cargo_metadata::Dependency| {
                one.path.as_deref() == other.manifest_path.parent()
            };
            other.id == package.id || package.dependencies.iter().any(is_it)
        };
        let libraries = metadata.packages.iter().filter(is_used).flat_map(|other| &other.targets);
        let libraries = libraries.filter(|target| kind(target) == Some(Kind::Library));
        let libraries: Vec<PathBuf> = libraries.map(|target| real(&target.src_path)).collect();
        let own = package.dependencies.iter().filter(|one| one.kind != DependencyKind::Build);
        let api = own.filter(|one| ["dambreak", "dambreak-core"].contains(&&*one.name));
        let api = api.min_by_key(|one| one.kind != DependencyKind::Normal);
        for target in &package.targets {
            let (Some(kind), root) = (kind(target), real(&target.src_path)) else { continue };
            all.push(Target {
                name: target.name.clone(),
                kind,
                libraries: libraries.iter().filter(|&other| *other != root).cloned().collect(),
                root,
                manifest: Some(real(&package.manifest_path)),
                workspace: real(&metadata.workspace_root),
                features: features(package, &request.settings.flags),
                required_features: target.required_features.clone(),
                api: api.map(|one| one.rename.as_ref().unwrap_or(&one.name).replace('-', "_")),
            });
        }
    }
    all.sort_by_key(|target| target.kind);
    Ok(all)
}
