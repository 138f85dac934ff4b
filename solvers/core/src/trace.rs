//! A second build of a solver that reports what its source does. It explains verdicts, and never gives one.

use serde::{Deserialize, Serialize};

/// What an instrumented build reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instrument {
    /// Which lines and branches were reached.
    Coverage,
    /// Every line, branch and real number, in order.
    Values,
    /// The same, but it stops at an index out of bounds, and its variables start as [unset](is_unset).
    Strict,
}

/// What happens at a site.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    /// A line starts.
    Line,
    /// Two reals are compared.
    Compare,
    /// The code goes one of two ways.
    Branch,
    /// A real is assigned or returned.
    Store,
    /// Arithmetic, named by its sign or its function: `/`, `sqrt`.
    Operation(String),
}

/// A line of the user's source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Line {
    /// The file's position in [`Program::files`].
    pub file: usize,
    /// Counted from 1.
    pub number: u32,
}

/// A place in the code that reports.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Site {
    /// What happens there.
    pub action: Action,
    /// `None` in a system header, whose work counts as its caller's.
    pub line: Option<Line>,
}

/// A file of the user's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceFile {
    /// Relative to the current folder, if it is below that.
    pub path: String,
    /// Its text.
    pub lines: Vec<String>,
}

/// The user's files, and the sites in them.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The files.
    pub files: Vec<SourceFile>,
    /// The sites, by number.
    pub sites: Vec<Site>,
}

impl Program {
    /// The text of `line`, without its indent.
    pub fn text(&self, line: Line) -> &str {
        let index = (line.number as usize).wrapping_sub(1);
        self.files[line.file].lines.get(index).map_or("", |text| text.trim())
    }
}

/// One visit to a site.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    /// The site's number.
    pub site: usize,
    /// What was operated on or compared. A branch has those of the last comparison before it.
    pub operands: [f64; 2],
    /// The result, or for a branch 0 or 1.
    pub value: f64,
}

impl Event {
    /// Equal for visits that did the very same thing.
    pub fn identity(&self) -> [u64; 4] {
        let [a, b] = self.operands.map(f64::to_bits);
        [self.site as u64, a, b, self.value.to_bits()]
    }
}

/// The number of the event that first had this NaN. The instrumented build writes it into the payload,
/// which arithmetic hands on.
pub fn maker(value: f64) -> Option<usize> {
    let bits = value.to_bits();
    (value.is_nan() && bits >> 49 & 3 == 1).then_some((bits >> 29 & 0xF_FFFF) as usize)
}

/// Whether this is what an output starts as, or under [`Instrument::Strict`] a variable.
pub fn is_unset(value: f64) -> bool {
    // GCC fills the variables of C with this byte.
    let is_pattern = value.to_bits() == u64::from_ne_bytes([0xFE; 8])
        || value == f64::from(f32::from_ne_bytes([0xFE; 4]));
    is_pattern || (value.is_nan() && maker(value).is_none())
}

/// Why an instrumented build stopped itself.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It did more on one request than any solver that ends.
    Endless,
    /// A test of an index, which the compiler added under [`Instrument::Strict`], failed. Its runtime may say how.
    BadIndex(Option<String>),
    /// Its last operation raised an exception, as a division by zero may.
    Arithmetic,
    /// An exception came of a complex number, which an earlier root may have made.
    NotReal,
}

/// A small change to one line, such as another name or sign.
#[derive(Clone, Debug)]
pub struct Edit {
    /// Where it is made.
    pub line: Line,
    /// The expression or statement that it gives.
    pub text: String,
    /// From 0 to 1, how common the slip is that it would undo.
    pub likelihood: f64,
}
