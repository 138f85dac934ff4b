//! What a solver's answers say of it: its settings, and its kind.

pub(crate) mod check;
pub(crate) mod defects;
pub(crate) mod dry_side;
pub(crate) mod fixed_speed;
mod gravity;
pub(crate) mod hints;
pub(crate) mod infer;
pub(crate) mod kind;
pub(crate) mod locate;
pub(crate) mod precision;
pub(crate) mod probe;
pub(crate) mod speed_cap;
pub(crate) mod thin_water;
pub(crate) mod transverse;
