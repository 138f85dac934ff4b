//! The folder in which compiled solvers are kept, and the digests that name them.

use crate::error::{Error, Result, refuse};
use crate::project::read;
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};

pub(crate) fn digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hash = Sha256::new();
    for part in parts {
        hash.update(part.as_ref().len().to_le_bytes());
        hash.update(part);
    }
    hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(crate) fn digest_files(paths: &[PathBuf]) -> Result<String> {
    Ok(digest(paths.iter().map(|path| read(path)).collect::<Result<Vec<_>, _>>()?))
}

/// Writes `text` whole at `path` in the cache, which another run may be reading.
fn put(text: &str, path: &Path) -> Result<()> {
    let (cache, scratch) = open()?;
    let staged = scratch.path().join("file");
    std::fs::create_dir_all(path.with_file_name(""))
        .and_then(|()| std::fs::write(&staged, text))
        .and_then(|()| std::fs::rename(&staged, path))
        .map_err(unwritable(&cache))
}

/// Keeps generated `text` in the cache, under a name that follows from it.
pub(crate) fn store(text: &str, extension: &str) -> Result<PathBuf> {
    let path = open()?.0.join(format!("glue_{}.{extension}", digest([text])));
    put(text, &path).map(|()| path)
}

/// Keeps `text` where `name` leads from a folder of its own, which is `within` another. Returns the first.
pub(crate) fn store_as(text: &str, within: &Path, name: &Path) -> Result<PathBuf> {
    let top = open()?.0.join(format!("include_{}", digest([text, &name.to_string_lossy()])));
    let folder = top.join(within);
    if name.is_absolute()
        || name.iter().filter(|part| *part == "..").count() > within.iter().count()
    {
        return refuse!("it includes `{}`, which is not there", name.display());
    }
    std::fs::create_dir_all(&folder).map_err(unwritable(&top))?;
    put(text, &folder.join(name)).map(|()| folder)
}

pub(crate) fn unwritable(folder: &Path) -> impl FnOnce(std::io::Error) -> Error {
    Error::file("write to the cache folder", folder)
}

/// The first cache folder that can be written to, and a scratch folder in it.
pub(crate) fn open() -> Result<(PathBuf, tempfile::TempDir)> {
    let variable =
        |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let user = rustix::process::getuid();
    let shared = std::env::temp_dir().join(format!("dambreak-{}", user.as_raw()));
    let usual = [variable("XDG_CACHE_HOME"), variable("HOME").map(|home| home.join(".cache"))]
        .map(|base| Some(base?.join("dambreak")));
    let folders = variable("DAMBREAK_CACHE").map_or_else(
        || usual.into_iter().flatten().chain([shared]).collect(),
        |chosen| vec![chosen],
    );
    let mut cause = String::new();
    for folder in folders {
        let open = || {
            use std::os::unix::fs::{DirBuilderExt, MetadataExt};
            std::fs::DirBuilder::new().recursive(true).mode(0o700).create(&folder)?;
            // Libraries are loaded from here, so nobody else may have made it.
            if folder.metadata()?.uid() != user.as_raw() {
                return Err(std::io::Error::other("it belongs to another user"));
            }
            let folder = std::path::absolute(&folder)?;
            Ok((folder.clone(), tempfile::tempdir_in(folder)?))
        };
        match open() {
            Ok(opened) => return Ok(opened),
            Err(error) => cause = format!("{}: {error}", folder.display()),
        }
    }
    refuse!("cannot use the cache folder {cause}; set DAMBREAK_CACHE to another")
}
