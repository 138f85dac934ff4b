//! Writes a file again with every version of its pieces in it, so that one build can try them all.
//!
//! `dambreak_version(piece)` gives the version to run, or 0 for the piece as it stands, and
//! `dambreak_went(piece, truth)` notes the way that a test goes.

use std::collections::BTreeMap;

/// What a line of the new file holds, so that a compiler's error can be laid to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Holds {
    Piece(usize),
    /// A piece, and the number of its version.
    Version(usize, usize),
}

#[derive(Default)]
pub(crate) struct Written {
    pub(crate) text: String,
    /// For each line that holds one, by its number.
    pub(crate) holders: BTreeMap<usize, Holds>,
    /// The lines that are ended, and the bytes of the user's file that are dealt with.
    lines: usize,
    copied: usize,
}

impl Written {
    pub(crate) fn push(&mut self, holds: impl Into<Option<Holds>>, text: &str) {
        let holds = holds.into();
        for (number, line) in text.split('\n').enumerate() {
            self.lines += usize::from(number > 0);
            self.holders.extend(
                holds.filter(|_| !line.trim().is_empty()).map(|holds| (self.lines + 1, holds)),
            );
        }
        self.text += text;
    }

    /// Copies `source` up to the start of `skipped`, and passes over that.
    pub(crate) fn copy(&mut self, source: &str, skipped: std::ops::Range<usize>) {
        self.push(None, &source[self.copied..skipped.start.max(self.copied)]);
        self.copied = skipped.end.max(self.copied);
    }
}
