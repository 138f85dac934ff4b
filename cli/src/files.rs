//! Writing files so that each is whole or absent, whenever the process dies.

use dambreak_cases::read::{check_version, peek};
use dambreak_core::inputs;
use dambreak_external::is_source;
use dambreak_harness::results::FORMAT_VERSION;
use serde::de::DeserializeOwned;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use tempfile::{Builder, TempPath};

const MAX_JSON_BYTES: u64 = 256 << 20;

fn fill(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)?;
    file.sync_data()
}

/// A complete hidden file in `folder`. On Linux it has no name at all until it is complete.
fn staged(folder: &Path, bytes: &[u8]) -> io::Result<TempPath> {
    let mut builder = Builder::new();
    builder.prefix(".dambreak-").suffix(".tmp");
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};
        use std::os::fd::AsRawFd;
        if let Ok(unnamed) =
            open(folder, OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC, Mode::from(0o666))
        {
            let file = File::from(unnamed);
            fill(&file, bytes)?;
            let handle = format!("/proc/self/fd/{}", file.as_raw_fd());
            if let Ok(linked) = builder.make_in(folder, |path| {
                Ok(linkat(CWD, &handle, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
            }) {
                return Ok(linked.into_temp_path());
            }
        }
    }
    let file = builder.permissions(fs::Permissions::from_mode(0o666)).tempfile_in(folder)?;
    fill(file.as_file(), bytes)?;
    Ok(file.into_temp_path())
}

fn put(path: &Path, bytes: &[u8], replace: bool) -> io::Result<()> {
    let existing = path.metadata().ok().filter(|_| replace);
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe, such as /dev/stdout, must not be renamed over.
        return fs::OpenOptions::new().write(true).open(path)?.write_all(bytes);
    }
    let path = if existing.is_some() { path.canonicalize()? } else { std::path::absolute(path)? };
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    let staged = staged(folder, bytes)?;
    if let Some(existing) = existing {
        fs::set_permissions(&staged, existing.permissions())?;
    }
    Ok(if replace { staged.persist(&path) } else { staged.persist_noclobber(&path) }?)
}

pub(crate) fn cannot_write(path: &Path) -> impl Fn(io::Error) -> String {
    move |error| format!("cannot write {}: {error}", path.display())
}

/// No output is source code, in a language that is read or with one of these extensions. Some interpreters,
/// and a user's own program, do not say which files they read.
const OTHER_SOURCE: [&str; 12] =
    ["inc", "mod", "nml", "jl", "r", "pl", "pm", "sh", "lua", "js", "rs", "cu"];

/// Writes a file that the user asked for, in place of any that is there but for an input to this run.
pub(crate) fn replace(path: &Path, text: &str) -> Result<(), String> {
    let name = path.canonicalize().map(|path| path.display().to_string().to_lowercase());
    let is_other =
        |path: &Path| OTHER_SOURCE.iter().any(|end| path.extension() == Some(end.as_ref()));
    let what = if inputs::contains(path) {
        "an input to this run"
    } else if name.is_ok_and(|name| is_source(name.as_ref()) || is_other(name.as_ref())) {
        "source code, and may be an input to this run"
    } else {
        return update(path, text);
    };
    Err(format!("{} is {what}, so it is not overwritten: name another file", path.display()))
}

/// Writes the next version of a file of ours, which this run may have read.
pub(crate) fn update(path: &Path, text: &str) -> Result<(), String> {
    put(path, text.as_bytes(), true).map_err(cannot_write(path))
}

/// Writes a file that must not exist yet.
pub(crate) fn create(path: &Path, text: &str) -> Result<(), String> {
    put(path, text.as_bytes(), false).map_err(cannot_write(path))
}

/// Reads a JSON document that dambreak wrote. `what` names it in an error.
pub(crate) fn read_json<T: DeserializeOwned>(path: &Path, what: &str) -> Result<T, String> {
    inputs::record(path);
    peek_json(path, what)
}

/// The same for a file that is no input, and may yet be replaced.
pub(crate) fn peek_json<T: DeserializeOwned>(path: &Path, what: &str) -> Result<T, String> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        format_version: u32,
    }
    let text = peek(path, MAX_JSON_BYTES).map_err(|error| error.to_string())?.0;
    let invalid = |error: serde_json::Error| format!("{} is not {what}: {error}", path.display());
    let version = serde_json::from_str::<Versioned>(&text).map_err(invalid)?.format_version;
    check_version(version, FORMAT_VERSION)
        .map_err(|message| format!("{}: {message}", path.display()))?;
    serde_json::from_str(&text).map_err(invalid)
}
