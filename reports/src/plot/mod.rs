//! Plots, described as data and drawn as SVG.

mod axis;
pub(crate) mod case;
pub(crate) mod charts;
pub(crate) mod convergence;
mod draw;
pub(crate) mod maps;
mod matrix;
mod panel;
pub(crate) mod phase;
pub(crate) mod runs;
pub(crate) mod scene;

pub use case::case_figure;
pub use convergence::convergence_figure;
pub(crate) use draw::figure;
pub use matrix::matrix;

pub(crate) use panel::{Dash, Mark, Panel, Pen};
