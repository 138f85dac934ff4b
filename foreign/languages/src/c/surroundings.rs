//! Supplies what a file's own build would: headers from other folders, the standard ones, and CUDA's words.

use super::compiler::{Dialect, is_device, is_header};
use crate::error::{Result, refuse};
use crate::language::quoted;
use crate::request::Request;
use crate::search::Search;
use crate::toolchain::{Purpose, Recipe, is_system};
use crate::{cache, project};
use dambreak_process::host::HEADER;
use std::path::{Component, Path, PathBuf};

/// In C++, `math.h` and `stdlib.h` give `abs` its forms for reals, without which it would truncate.
const STANDARD: &str = "#include <assert.h>\n#include <float.h>\n#include <math.h>\n#include <stdbool.h>
#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n#ifdef __cplusplus
#include <algorithm>\n#include <array>\n#include <iostream>\n#include <limits>\n#include <string>
#include <tuple>\n#include <vector>\n#endif\n";
const DEVICE_HEADERS: [&str; 4] =
    ["cuda.h", "cuda_runtime.h", "cuda_runtime_api.h", "device_launch_parameters.h"];
/// How many folders up an `#include` may start.
const LEVELS: &str = "1/2/3/4/5/6";

/// A request with more flags, and what the verdict says of them.
#[derive(Clone)]
pub(super) struct Supplied {
    pub(super) dialect: &'static Dialect,
    pub(super) request: Request,
    pub(super) notes: Vec<String>,
}

/// Whether `file` is what `#include` may mean by `name`.
fn is_named(file: &Path, name: &Path, in_any_case: bool) -> bool {
    let lower = |path: &Path| match in_any_case {
        true => PathBuf::from(path.to_string_lossy().to_lowercase()),
        false => path.to_owned(),
    };
    let is_plain = |part: &Component| matches!(part, Component::Normal(_));
    lower(file).ends_with(PathBuf::from_iter(lower(name).components().filter(is_plain)))
}

impl Supplied {
    fn including(&mut self, text: &str) -> Result<()> {
        let header = cache::store(text, "h")?.display().to_string();
        self.request.settings.flags.extend(["-include".to_owned(), header]);
        Ok(())
    }

    /// Has the compiler find `text` under `name`, where it finds nothing else. A folder of the user's would
    /// supply other names too, unasked.
    fn offering(&mut self, name: &Path, text: &str) -> Result<()> {
        let folder = cache::store_as(text, Path::new(LEVELS), name)?.display().to_string();
        self.request.settings.flags.extend(["-idirafter".to_owned(), folder]);
        Ok(())
    }

    /// The files that it reads, and the names of those that are not found.
    fn headers(&self) -> Result<(Vec<PathBuf>, Vec<PathBuf>)> {
        let request = self.request.clone();
        // A `.h` file may be in either language.
        let compiler = if is_header(&request.path) { &Dialect::Cpp } else { self.dialect };
        let sources = [std::slice::from_ref(&request.path), &request.sources].concat();
        Recipe {
            compiler,
            sources,
            provided: vec![("dambreak.h", HEADER)],
            purpose: Purpose::Run,
            request,
        }
        .headers()
    }

    /// With every header that `request` lacks.
    pub(super) fn new(dialect: &'static Dialect, request: &Request) -> Result<Self> {
        let mut all = Self { dialect, request: request.clone(), notes: Vec::new() };
        let (mut search, mut offered) = (Search::new(request), Vec::new());
        let read = loop {
            let (read, missing) = all.headers()?;
            // Which others are included may depend on this one.
            let Some(name) = missing.into_iter().next().filter(|name| !offered.contains(name))
            else {
                break read;
            };
            let shown = name.display().to_string();
            let remedy = |file: &Path| {
                let folder = file.ancestors().nth(name.iter().count()).unwrap_or(file);
                format!(
                    "flags = [{}]",
                    quoted(&format!("-I{}", Path::new(".").join(folder).display()))
                )
            };
            let mut find = |in_any_case| {
                search.only(&shown, |file| is_named(file, &name, in_any_case), remedy)
            };
            let text = if DEVICE_HEADERS.contains(&&*shown) {
                String::new()
            } else if let Some(file) =
                find(false)?.map_or_else(|| find(true), |file| Ok(Some(file)))?
            {
                format!("#include \"{}\"\n", file.display())
            } else {
                return refuse!(
                    "it includes `{shown}`, which is neither installed nor in its project: give that header's folder in its table in dambreak.toml, as in flags = [\"-Ipath/to/include\"]"
                );
            };
            all.offering(&name, &text)?;
            offered.push(name);
        };
        all.notes.extend(search.note());
        let has_device_code = |file: &PathBuf| {
            is_device(file) || project::text(file).is_ok_and(|text| text.contains("__device__"))
        };
        if read.iter().filter(|file| !is_system(file)).any(has_device_code)
            && (is_header(&request.path) || *dialect == Dialect::Cpp)
        {
            all.dialect = &Dialect::Cpp;
            all.including(include_str!("support/device.h"))?;
            all.notes.push(
                "compiled for the host, where `__CUDACC__` is not defined and rounding may differ"
                    .to_owned(),
            );
        }
        Ok(all)
    }

    /// The same for a header that leaves the standard ones to the file that includes it.
    pub(super) fn with_standard_headers(&self) -> Result<Self> {
        let mut all = self.clone();
        all.including(STANDARD)?;
        all.notes.push("the usual standard headers were included before it".to_owned());
        Ok(all)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_matches_whole_folders_in_any_case() {
        let names = ["consts.h", "../Inc/CONSTS.h", "./consts.h", "nc/consts.h", "onsts.h"];
        let matches =
            names.map(|name| is_named(Path::new("/p/inc/Consts.h"), Path::new(name), true));
        assert_eq!(matches, [true, true, true, false, false]);
    }
}
