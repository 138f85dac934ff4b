//! The lines and branches of a solver's source that a run reached.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What a run reached of one solver.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Coverage {
    /// Each of the user's files that it was built from.
    pub files: Vec<FileCoverage>,
    /// Why it could not be measured.
    pub error: Option<String>,
}

/// What a run reached of one file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FileCoverage {
    /// Its path, relative to the folder of the run if it is below that.
    pub file: String,
    /// Its lines.
    pub text: Vec<String>,
    /// Whether each line that has code was reached, by its number from 1.
    pub lines: BTreeMap<u32, bool>,
    /// For each line with branches, whether each went each of its two ways.
    pub branches: BTreeMap<u32, Vec<[bool; 2]>>,
}

impl Coverage {
    /// Adds what `other` reached.
    pub fn absorb(&mut self, other: Self) {
        self.error = self.error.take().or(other.error);
        for new in other.files {
            let Some(file) = self.files.iter_mut().find(|file| file.file == new.file) else {
                self.files.push(new);
                continue;
            };
            for (line, is_reached) in new.lines {
                *file.lines.entry(line).or_default() |= is_reached;
            }
            for (line, branches) in new.branches {
                let known = file.branches.entry(line).or_insert_with(|| branches.clone());
                for (ways, more) in known.iter_mut().zip(branches) {
                    *ways = [ways[0] | more[0], ways[1] | more[1]];
                }
            }
        }
    }
}
