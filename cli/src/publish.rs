//! Puts a report into a folder. The previous one stays whole until the new one is complete, and files
//! that dambreak did not write are left as they are.

use crate::files::{self, cannot_write};
use dambreak_reports::html::{FOLDER, GENERATOR, Report};
use rustix::fs::{CWD, RenameFlags, renameat_with};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The list of the files in the report's folder that dambreak wrote.
const MANIFEST: &str = ".dambreak-files";
const INDEX: &str = "index.html";
/// A staging folder is this and six random characters.
const STAGING: &str = ".dambreak-";
/// Where the old report waits in a staging folder, on a file system that cannot swap two folders.
const PREVIOUS: &str = "previous";

/// Refuses a folder that cannot be written to, or in which a report would displace the user's files.
pub(crate) fn require_free(directory: &Path) -> Result<(), String> {
    let (index, folder) = (directory.join(INDEX), directory.join(FOLDER));
    let is_our_page = || {
        fs::read(&index).is_ok_and(|page| {
            String::from_utf8_lossy(&page[..page.len().min(512)]).contains(GENERATOR)
        })
    };
    let taken = match (index.symlink_metadata(), folder.symlink_metadata()) {
        (Ok(page), _) if !page.is_file() || !is_our_page() => Some(&index),
        (_, Ok(found)) if !found.is_dir() || !folder.join(MANIFEST).is_file() => Some(&folder),
        _ => None,
    };
    if let Some(path) = taken {
        return Err(format!(
            "{} is not from a dambreak report: move it, or choose another --out",
            path.display()
        ));
    }
    fs::create_dir_all(directory)
        .and_then(|()| tempfile::tempfile_in(directory))
        .map(drop)
        .map_err(cannot_write(directory))
}

/// Links into `new` everything under `old` that is not in `ours`.
fn carry_over(old: &Path, new: &Path, ours: &BTreeSet<PathBuf>) -> io::Result<()> {
    for entry in old.read_dir()? {
        let entry = entry?;
        let (from, to) = (entry.path(), new.join(entry.file_name()));
        if entry.file_type()?.is_dir() {
            fs::create_dir_all(&to)?;
            carry_over(&from, &to, ours)?;
        } else if to.symlink_metadata().is_ok() && !ours.contains(&from) {
            return Err(io::Error::other(format!(
                "{} is in the way, and is not from a dambreak report",
                from.display()
            )));
        } else if !ours.contains(&from) {
            fs::hard_link(&from, &to).or_else(|_| fs::copy(&from, &to).map(drop))?;
        }
    }
    Ok(())
}

/// Swaps two folders in one step where the file system can, and otherwise by way of `spare`.
fn exchange(new: &Path, old: &Path, spare: &Path) -> io::Result<()> {
    renameat_with(CWD, new, CWD, old, RenameFlags::EXCHANGE).or_else(|_| {
        fs::rename(old, spare)?;
        fs::rename(new, old).or_else(|error| fs::rename(spare, old).and(Err(error)))
    })
}

/// Removes the staging folders that killed runs left in `directory`.
fn clear_staging(directory: &Path) -> io::Result<()> {
    for entry in directory.read_dir()? {
        let (name, entry) = entry.map(|entry| (entry.file_name(), entry))?;
        let suffix = name.to_str().and_then(|name| name.strip_prefix(STAGING));
        if suffix.is_none_or(|suffix| suffix.len() != 6) || !entry.file_type()?.is_dir() {
            continue;
        }
        let is_staged = |inner: fs::DirEntry| {
            let name = inner.file_name().to_string_lossy().into_owned();
            [FOLDER, INDEX, PREVIOUS].contains(&name.as_str()) || name.starts_with(STAGING)
        };
        // Another user's folder may be closed to this one, and is no reason to fail.
        if entry.path().read_dir().is_ok_and(|inner| inner.flatten().all(is_staged)) {
            let (previous, home) = (entry.path().join(PREVIOUS), directory.join(FOLDER));
            if previous.exists() && !home.exists() {
                fs::rename(previous, home)?;
            }
            let _ = fs::remove_dir_all(entry.path());
        }
    }
    Ok(())
}

/// Writes `report` into `directory`, and returns the page to open.
pub(crate) fn publish(report: &Report, directory: &Path) -> Result<PathBuf, String> {
    require_free(directory)?;
    // One report at a time, so that any other staging folder is a dead run's. Not every file system locks.
    let lock = fs::File::open(directory).map_err(cannot_write(directory))?;
    let _ = lock.lock();
    clear_staging(directory).map_err(cannot_write(directory))?;
    let staging = tempfile::Builder::new()
        .prefix(STAGING)
        .tempdir_in(directory)
        .map_err(cannot_write(directory))?;
    let (new, old, index) =
        (staging.path().join(FOLDER), directory.join(FOLDER), directory.join(INDEX));
    let names: Vec<&str> = report.files.keys().map(String::as_str).chain([MANIFEST]).collect();
    for (name, text) in report
        .files
        .iter()
        .map(|(name, text)| (name.as_str(), text))
        .chain([(MANIFEST, &names.join("\n"))])
    {
        files::create(&new.join(name), text)?;
    }
    files::create(&staging.path().join(INDEX), &report.index)?;

    let swap = || {
        if old.exists() {
            let ours = fs::read_to_string(old.join(MANIFEST))?
                .lines()
                .map(|name| old.join(name))
                .collect();
            carry_over(&old, &new, &ours)?;
            exchange(&new, &old, &staging.path().join(PREVIOUS))?;
        } else {
            fs::rename(&new, &old)?;
        }
        fs::rename(staging.path().join(INDEX), &index)
    };
    swap().map_err(cannot_write(directory))?;
    Ok(std::path::absolute(&index).unwrap_or(index))
}
