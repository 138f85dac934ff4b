//! What these solvers all claim.

use dambreak_core::Claims;

/// What holds for any solver that samples a middle state of non-negative depth.
pub(crate) fn shared() -> Claims {
    Claims::built_in().everywhere(&["positivity", "contact-exactness", "tracer-upwinding"])
}
