//! Builds a library or a program as one that speaks the protocol, with glue in place of its `main`.

use super::copy::{self, Content};
use super::modules::{Crate, Module, is_for_tests, needed_features};
use super::package::{self, Kind, MANIFEST};
use crate::cache::{self, digest, unwritable};
use crate::error::{Error, Result, refusal};
use crate::language::Runnable;
use crate::project;
use crate::request::Request;
use crate::toolchain::prerequisites;
use cargo_metadata::Message;
use cargo_metadata::diagnostic::DiagnosticLevel;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use syn::spanned::Spanned;
use syn::{Attribute, Item, Visibility};
use toml::{Table, Value};

/// The glue is in a file of its own, so that the user's files stay the same from one trial to the next.
const GLUE: &str = "\ninclude!(env!(\"DAMBREAK_GLUE\"));\n";
const HOST: &str = "\n#[path = \"dambreak_host.rs\"]\nmod dambreak_host;\n";
const MAIN: &str = "fn main() {\n    dambreak_host::Glue::serve()\n}\n";
/// It is hidden since a library may deny what is public and has no documentation.
const PUBLIC: &str = "#[doc(hidden)] pub ";
/// A routine is built several times as its call is found, and each of its panics is a result.
const QUICK: [&str; 3] = ["lto=false", "codegen-units=16", "panic='unwind'"];
/// The attributes of a struct that take no notice of which fields are public.
const INERT: [&str; 9] =
    ["derive", "doc", "repr", "allow", "cfg", "cfg_attr", "serde", "must_use", "non_exhaustive"];

/// In a file, the bytes to replace and their new text.
pub(super) type Change = (PathBuf, Range<usize>, String);

/// What the program does.
pub(super) enum Work<'a> {
    /// It runs this glue, which goes in this module.
    Glue(&'a str, &'a Module),
    /// It runs its own `main`, with these changes.
    Main(Vec<Change>),
}

pub(super) struct Program<'a> {
    pub(super) all: &'a Crate,
    pub(super) work: Work<'a>,
    /// Those of the code that is called, and of all that it lies in.
    pub(super) attributes: Vec<Attribute>,
    /// Whether it serves a `Solver`, and so needs dambreak.
    pub(super) uses_api: bool,
    pub(super) request: &'a Request,
}

/// Makes the fields of a struct public, so that glue in any module can fill them.
fn opened(module: &Module, item: &Item) -> Vec<Change> {
    let Item::Struct(record) = item else { return Vec::new() };
    let is_plain =
        record.attrs.iter().all(|one| INERT.iter().any(|name| one.path().is_ident(name)));
    let open = |field: &syn::Field| {
        let start = field.ident.as_ref().map_or(field.ty.span(), Spanned::span).byte_range().start;
        match &field.vis {
            Visibility::Public(_) => None,
            Visibility::Inherited => Some((module.file.clone(), start..start, PUBLIC.to_owned())),
            limited => Some((module.file.clone(), limited.span().byte_range(), PUBLIC.to_owned())),
        }
    };
    record.fields.iter().filter(|_| is_plain).filter_map(open).collect()
}

fn table_in<'a>(table: &'a mut Table, key: &str) -> &'a mut Table {
    let value = table.entry(key).or_insert(Table::new().into());
    if !value.is_table() {
        *value = Table::new().into();
    }
    value.as_table_mut().expect("it has just been made a table")
}

impl Program<'_> {
    /// The user's files that the copy has otherwise. Every line keeps its number.
    fn changed(&self) -> BTreeMap<PathBuf, String> {
        let (all, root) = (self.all, &self.all.modules[0]);
        let at_end = |module: &Module, text: &str| {
            (module.file.clone(), module.end..module.end, text.to_owned())
        };
        let mut changes = vec![at_end(root, HOST)];
        match &self.work {
            Work::Main(own) => changes.extend(own.iter().cloned()),
            Work::Glue(_, module) => {
                // Within a file, the line must not end.
                let glue = if module.inline_depth > 0 { GLUE.trim() } else { GLUE };
                changes.extend([at_end(module, glue), at_end(root, MAIN)]);
                // Another library is held to its own lints, and so is changed only where this file names it.
                let named = format!("{} {:?}", all.texts[&module.file], self.request.settings.call);
                let is_needed = |(module, item): &(&Module, &Item)| {
                    !module.is_outside
                        || matches!(item, Item::Struct(one) if named.contains(&one.ident.to_string()))
                };
                changes.extend(
                    all.items().filter(is_needed).flat_map(|(module, item)| opened(module, item)),
                );
                for main in root
                    .items
                    .iter()
                    .filter(|item| matches!(item, Item::Fn(one) if one.sig.ident == "main"))
                {
                    let bytes = main.span().byte_range();
                    let lines =
                        "\n".repeat(all.texts[&root.file][bytes.clone()].matches('\n').count());
                    changes.push((root.file.clone(), bytes, lines));
                }
            }
        }
        changes.sort_by_key(|(_, bytes, _)| bytes.start);
        let mut texts = BTreeMap::new();
        for (file, bytes, text) in changes.into_iter().rev() {
            texts
                .entry(file)
                .or_insert_with_key(|file| all.texts[file].clone())
                .replace_range(bytes, &text);
        }
        let mut host = include_str!("support/host.rs").to_owned();
        if let Some(api) = all.target.api.as_ref().filter(|_| self.uses_api) {
            host += &format!("\nextern crate {api} as api;\n{}", include_str!("support/solver.rs"));
        }
        texts.insert(root.file.with_file_name("dambreak_host.rs"), host);
        texts
    }

    /// Gives the package's manifest the program called `name`.
    fn add_to(&self, manifest: &mut Table, folder: &Path, name: &str) {
        let target = &self.all.target;
        let path = target.root.strip_prefix(folder).unwrap_or(&target.root).display().to_string();
        let program =
            Table::from_iter([("name".into(), name.into()), ("path".into(), path.into())]);
        if let Value::Array(all) = manifest.entry("bin").or_insert(Value::Array(Vec::new())) {
            all.push(program.into());
        }
        // Its library would be built first, and has the glue in it now.
        if target.kind == Kind::Library {
            let library = table_in(manifest, "lib");
            library.retain(|key, _| key == "name");
            library.insert("path".into(), "dambreak_empty.rs".into());
        }
        let for_tests = table_in(manifest, "dev-dependencies").clone();
        let dependencies = table_in(manifest, "dependencies");
        if target.kind == Kind::Development || is_for_tests(&self.attributes) {
            for (name, dependency) in for_tests {
                dependencies.entry(name).or_insert(dependency);
            }
        }
        if self.uses_api {
            dependencies.entry("serde_json").or_insert("1".into());
        }
    }

    /// All that the copy holds. A file in no package is taken to be of this `edition`.
    fn contents(
        &self,
        name: &str,
        edition: &str,
        cache: &Path,
    ) -> Result<BTreeMap<PathBuf, Content>> {
        let (target, mut texts) = (&self.all.target, self.changed());
        let workspace = &target.workspace;
        let own = target.manifest.clone().unwrap_or(workspace.join(MANIFEST));
        let mut files = match target.manifest {
            Some(_) => copy::needed(workspace),
            None => self.all.included().chain([own.clone()]).collect(),
        };
        files.retain(|file| !file.starts_with(cache) || workspace.starts_with(cache));
        for path in files.iter().filter(|path| path.ends_with(MANIFEST)) {
            let (folder, is_top) =
                (path.parent().unwrap_or(path), path.parent() == Some(workspace));
            let mut table = match target.manifest.as_ref().map(|_| copy::manifest(path)) {
                None => toml::toml! { [package] name = "lone" edition = edition },
                Some(Err(_)) if *path != own => continue,
                Some(read) => read?,
            };
            let is_moved = copy::anchor(&mut table, folder, workspace);
            if *path == own {
                self.add_to(&mut table, folder, name);
                texts.insert(folder.join("dambreak_empty.rs"), String::new());
            }
            // The cache may lie within some other workspace.
            if is_top {
                table_in(&mut table, "workspace");
            }
            texts.extend(
                (is_moved || is_top || *path == own).then(|| (path.clone(), table.to_string())),
            );
        }
        // A module is known by its real path, and may be in the workspace through a link.
        let mut linked = Vec::new();
        let mut all = Vec::from_iter(files.into_iter().map(|file| {
            let real = file.canonicalize().unwrap_or_default();
            let text = texts.get(&real).filter(|_| real != file).cloned();
            linked.extend(text.is_some().then_some(real));
            (file.clone(), text.map_or(Content::Of(file), Content::Text))
        }));
        texts.retain(|path, _| path.starts_with(workspace) || !linked.contains(path));
        all.extend(texts.into_iter().map(|(path, text)| (path, Content::Text(text))));
        let inside = |(path, content): (PathBuf, Content)| match path.strip_prefix(workspace) {
            Ok(name) => Ok((name.to_owned(), content)),
            Err(_) => Err(refusal!(
                "{} is outside {}, which is all that is copied to build it",
                path.display(),
                workspace.display()
            )),
        };
        all.into_iter().map(inside).collect()
    }

    /// Has cargo build the program `name` in `home`, and returns it.
    fn compile(&self, home: &Path, name: &str, glue: &Path) -> Result<PathBuf> {
        let (target, flags) = (&self.all.target, &self.request.settings.flags);
        let own = target.manifest.clone().unwrap_or(target.workspace.join(MANIFEST));
        let manifest = home.join("copy").join(own.strip_prefix(&target.workspace).unwrap_or(&own));
        let features =
            [needed_features(&self.attributes), target.required_features.clone()].concat();
        let mut command = package::cargo(own.parent().unwrap_or(&own));
        command.args(["rustc", "--release", "--quiet", "--message-format=json", "--bin", name]);
        command.arg("--manifest-path").arg(manifest).args(["--features", &features.join(",")]);
        command.envs(
            ["CARGO_TARGET_DIR", "CARGO_BUILD_BUILD_DIR"].map(|name| (name, home.join("target"))),
        );
        let settings = QUICK.iter().filter(|_| !self.uses_api);
        command.args(settings.map(|setting| format!("--config=profile.release.{setting}")));
        command.args(flags).args(flags.iter().all(|flag| flag != "--").then_some("--"));
        command
            .arg("--cap-lints=allow")
            .args(is_for_tests(&self.attributes).then_some("--cfg=test"));
        let output = package::output(command.env("DAMBREAK_GLUE", glue))?;

        let (mut program, mut errors) = (None, String::new());
        for message in Message::parse_stream(&output.stdout[..]).flatten() {
            match message {
                Message::CompilerArtifact(built) if built.target.name == name => {
                    program = built.executable
                }
                Message::CompilerMessage(said) if said.message.level == DiagnosticLevel::Error => {
                    errors.extend(said.message.rendered)
                }
                _ => {}
            }
        }
        let said = if errors.is_empty() { &output.stderr } else { errors.as_bytes() };
        program
            .filter(|_| output.status.success())
            .map(Into::into)
            .ok_or_else(|| Error::compile("cargo", said))
    }

    /// The user's files that `program` was built from. Those of the copy are given as the user has them.
    fn sources(&self, program: &Path, copy: &Path) -> Result<Vec<PathBuf>> {
        let target = &self.all.target;
        let listed = prerequisites(
            &std::fs::read_to_string(program.with_extension("d")).unwrap_or_default(),
        );
        let (inside, mut outside): (Vec<_>, Vec<_>) =
            listed.into_iter().partition(|file| file.starts_with(copy));
        outside.retain(|file| copy.parent().is_none_or(|home| !file.starts_with(home)));
        project::require_unchanged(&outside, &self.request.settings)?;
        let inside = inside
            .iter()
            .filter_map(|file| Some(target.workspace.join(file.strip_prefix(copy).ok()?)));
        let lock = target.manifest.as_ref().map(|_| target.workspace.join("Cargo.lock"));
        Ok(inside
            .chain(outside)
            .chain(target.manifest.clone())
            .chain(lock)
            .filter(|file| file.is_file())
            .collect())
    }

    pub(super) fn build(&self, summary: &'static str) -> Result<Runnable> {
        let (target, settings, cache) =
            (&self.all.target, &self.request.settings, cache::open()?.0);
        // Every revision of a project has the one home, and so shares its dependencies.
        let project = target.manifest.as_ref().map_or(&target.root, |_| &target.workspace);
        let today = settings
            .revision
            .as_ref()
            .and_then(|at| Some(at.today.join(project.strip_prefix(&at.then).ok()?)));
        let today: PathBuf = today.as_ref().unwrap_or(project).components().collect();
        let home = cache.join(format!("cargo_{}", digest([today.as_os_str().as_encoded_bytes()])));
        let locked = || {
            std::fs::create_dir_all(&home)?;
            let lock = std::fs::File::create(home.join("lock"))?;
            lock.lock().map(|()| lock)
        };
        let _lock = locked().map_err(unwritable(&cache))?;

        let text = if let Work::Glue(glue, _) = self.work { glue } else { "" };
        // Its first line names the user's file, which is elsewhere for each revision.
        let text = text.split_once('\n').map_or(text, |(_, rest)| rest);
        let name = format!("glue_{}", digest([text]));
        let (glue, copy) = (home.join(format!("{name}.rs")), home.join("copy"));
        if std::fs::read_to_string(&glue).ok().as_deref() != Some(text) {
            std::fs::write(&glue, text).map_err(unwritable(&cache))?;
        }
        let attempt = |edition: &str| {
            copy::update(
                &copy,
                &self.contents(&name, edition, &cache.canonicalize().unwrap_or_default())?,
            )?;
            self.compile(&home, &name, &glue)
        };
        let newer = || target.manifest.is_none().then(|| attempt("2024").ok()).flatten();
        let built = attempt("2021").or_else(|error| newer().ok_or(error))?;

        let sources = self.sources(&built, &copy)?;
        self.all
            .own_modules()
            .try_for_each(|module| project::record_quoted(&module.file, settings))?;
        // The next build may replace cargo's own file while this one is still in use.
        let program = home.join(cache::digest_files(std::slice::from_ref(&built))?);
        if !program.exists() {
            std::fs::hard_link(&built, &program).map_err(unwritable(&cache))?;
        }
        let digest = Some(cache::digest_files(&sources)?);
        Ok(Runnable::new(self.request.launch(vec![program.into()]), summary, digest))
    }
}
