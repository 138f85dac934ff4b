//! A plot as data: pens, marks and layers on a pair of axes.

use super::axis::{Axis, Point};

pub(crate) type Colour = u32;

pub(crate) const INK: Colour = 0x222222;
pub(crate) const GREY: Colour = 0x8a8a8a;
pub(crate) const PALE: Colour = 0xdddddd;
pub(crate) const ALARM: Colour = 0xb2182b;

/// Paul Tol's muted palette, which stays distinct under the common kinds of colour blindness.
const PALETTE: [Colour; 9] =
    [0x999933, 0xcc6677, 0x332288, 0xddcc77, 0x882255, 0x88ccee, 0x117733, 0xaa4499, 0x44aa99];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dash {
    Solid,
    Dashed,
    Dotted,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Pen {
    pub(crate) colour: Colour,
    pub(crate) width: f64,
    pub(crate) dash: Dash,
}

impl Pen {
    pub(crate) const fn new(colour: Colour, width: f64) -> Self {
        Self { colour, width, dash: Dash::Solid }
    }

    pub(crate) const fn with(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }

    /// The pen of solver `index`. No safe palette has eighteen colours, so each later round of the
    /// palette has its own dashes, and open marks.
    pub(crate) fn of_solver(index: usize) -> Self {
        let dash = [Dash::Solid, Dash::Dashed, Dash::Dotted][index / PALETTE.len() % 3];
        Self::new(PALETTE[index % PALETTE.len()], 1.75).with(dash)
    }
}

#[derive(Clone)]
pub(crate) enum Mark {
    Line(Vec<Point>),
    Area(Vec<Point>),
    /// Between two corners.
    Cell(Point, Point),
    /// With its radius in pixels.
    Dot(Point, f64),
    /// Starting at the point, moved by a number of pixels.
    Text(Point, Point, String),
}

/// Marks in one style.
#[derive(Clone)]
pub(crate) struct Layer {
    pub(crate) pen: Pen,
    pub(crate) marks: Vec<Mark>,
    /// The solver that it belongs to, by which a page shows or hides it.
    pub(crate) solver: Option<usize>,
}

/// One pair of axes and what is drawn in it.
#[derive(Clone)]
pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    /// In pixels, without the key.
    pub(crate) size: Point,
    pub(crate) layers: Vec<Layer>,
    /// A line's pen or, with a width of 0, an area's colour; and what it stands for.
    pub(crate) key: Vec<(Pen, String)>,
}

impl Panel {
    pub(crate) fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            x,
            y,
            size: [360.0, 270.0],
            layers: Vec::new(),
            key: Vec::new(),
        }
    }

    pub(crate) fn add(&mut self, pen: Pen, marks: impl IntoIterator<Item = Mark>) {
        self.layers.push(Layer { pen, marks: marks.into_iter().collect(), solver: None });
    }

    pub(crate) fn add_solver(&mut self, index: usize, marks: impl IntoIterator<Item = Mark>) {
        self.layers.push(Layer {
            pen: Pen::of_solver(index),
            marks: marks.into_iter().collect(),
            solver: Some(index),
        });
    }

    /// Writes `text` in the top left corner.
    pub(crate) fn note(&mut self, colour: Colour, text: impl Into<String>) {
        self.add(
            Pen::new(colour, 1.0),
            [Mark::Text([self.x.range[0], self.y.range[1]], [6.0, 11.0], text.into())],
        );
    }
}

/// `count + 1` evenly spaced values across `range`.
pub(crate) fn across([from, to]: Point, count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |k| from + (to - from) * k as f64 / count as f64)
}

/// A name, short enough for a plot.
pub(crate) fn label(name: &str) -> String {
    crate::names::shortened(name, 22)
}
