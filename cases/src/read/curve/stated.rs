//! What a case file says of a file of points.

use serde::Deserialize;

/// The quantity that a curve is of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::read) enum Curved {
    Bed,
    Surface,
    Discharge,
}

impl Curved {
    pub(in crate::read) fn key(self) -> &'static str {
        ["bed", "surface", "discharge"][self as usize]
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a column's heading, or its number from 1")]
pub(super) enum Column {
    Number(usize),
    Heading(String),
}

/// A file of points, and what a case file says of it.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::read) struct File {
    pub(super) file: String,
    pub(super) x: Option<Column>,
    pub(super) column: Option<Column>,
    pub(super) spacing: Option<f64>,
    pub(super) unit: Option<String>,
    pub(super) x_unit: Option<String>,
    pub(super) depth_below: Option<f64>,
}
