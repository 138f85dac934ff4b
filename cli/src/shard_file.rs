//! The JSON file of a shard, which must never be taken for the result of a later run that failed.

use crate::files;
use dambreak_harness::Results;
use dambreak_harness::results::FORMAT_VERSION;
use serde::Deserialize;
use serde::de::IgnoredAny;
use std::path::Path;

const WHAT: &str = "the JSON results of `check` or `fuzz`";

#[derive(Deserialize)]
struct Head {
    shard: Option<IgnoredAny>,
    #[serde(default)]
    unfinished: bool,
}

/// Marks as unfinished each earlier shard that this command line is to replace.
///
/// It reads the bare words, since a mistake in any other argument ends the run before they are parsed.
pub(crate) fn invalidate(words: &[String]) -> Result<(), String> {
    let has = |option: &str| words.iter().any(|word| word.split('=').next() == Some(option));
    if !has("--shard") || has("--help") || has("-h") {
        return Ok(());
    }
    let values = words.windows(2).filter_map(|pair| {
        pair[1].strip_prefix("--format=").or((pair[0] == "--format").then_some(&pair[1]))
    });
    for path in values.filter_map(|value| value.strip_prefix("json=")).map(Path::new) {
        if path.is_file()
            && files::peek_json::<Head>(path, WHAT).is_ok_and(|head| head.shard.is_some())
        {
            files::replace(
                path,
                &format!("{{\"format_version\": {FORMAT_VERSION}, \"unfinished\": true}}\n"),
            )?;
        }
    }
    Ok(())
}

pub(crate) fn read(path: &Path) -> Result<Results, String> {
    files::read_json(path, WHAT).map_err(|error| match files::peek_json(path, WHAT) {
        Ok(Head { unfinished: true, .. }) => {
            format!("{}: the run of this shard did not finish; run it again", path.display())
        }
        _ => error,
    })
}
