//! The problems that come with dambreak.

use crate::Case;
use std::sync::OnceLock;

/// The built-in cases.
pub fn curated() -> &'static [Case] {
    static CASES: OnceLock<Vec<Case>> = OnceLock::new();
    CASES.get_or_init(|| {
        crate::read::from_toml(include_str!("../curated.toml"))
            .expect("the curated cases are valid")
    })
}
