//! The text of a file as tokens, and the small edits that might mend a slip in it.

mod names;
pub(crate) mod pieces;
pub(crate) mod plan;
mod slips;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod tokens;
pub(crate) mod writing;
