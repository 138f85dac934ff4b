//! C and C++.

pub(crate) mod glue;
