//! The text of a file as tokens and definitions, and the small edits that might mend a slip in it.

mod definitions;
mod names;
mod pieces;
mod plan;
mod slips;
#[cfg(test)]
pub(crate) mod testing;
mod tokens;
mod writing;

pub(crate) use {definitions::*, pieces::*, plan::*, tokens::*, writing::*};
