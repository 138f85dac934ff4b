//! dambreak as its users meet it: through the command, and through the `Solver` trait.

mod browser;
mod clawpack;
mod commands;
mod converge;
mod faults;
mod findings;
mod foreign;
mod forgiveness;
mod formats;
mod gating;
mod kernels;
mod layout;
mod planted;
mod report;
mod support;
mod tampered;
mod unchecked;
