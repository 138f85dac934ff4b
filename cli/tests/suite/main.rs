//! dambreak as its users meet it: through the command, and through the `Solver` trait.

mod binding;
mod browser;
mod catalogue;
mod clawpack;
mod commands;
mod converge;
mod coverage;
mod faults;
mod findings;
mod first_verdict;
mod foreign;
mod forgiveness;
mod formats;
mod gating;
mod inference;
mod kernels;
mod layout;
mod locations;
mod planted;
mod report;
mod settings;
mod shapes;
mod spellings;
mod support;
mod tampered;
mod unchecked;
