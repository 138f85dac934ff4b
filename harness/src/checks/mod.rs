//! The properties that a solver is checked for, their tolerances, and what is forgiven.

pub(crate) mod causes;
pub(crate) mod conservation;
pub(crate) mod distance;
pub(crate) mod entropy;
pub(crate) mod exactness;
pub(crate) mod finite;
pub(crate) mod forgiveness;
pub(crate) mod id;
pub(crate) mod invariance;
pub(crate) mod list;
pub(crate) mod margins;
pub(crate) mod own;
pub(crate) mod positivity;
pub(crate) mod residuals;
pub(crate) mod rotation;
pub(crate) mod set;
pub(crate) mod small_jumps;
pub(crate) mod speeds;
pub(crate) mod support;
pub(crate) mod tolerance;
pub(crate) mod transverse;
pub(crate) mod trial;
pub(crate) mod variant;
pub(crate) mod wetting;
