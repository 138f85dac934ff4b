//! Draws panels with plotters. Each layer is drawn on its own and wrapped in an SVG group, which
//! carries its dashes and lets a page hide it.

use super::axis::Point;
use super::panel::{Colour, Dash, INK, Layer, Mark, Panel, Pen};
use crate::names::printable;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Plotters works in whole units, so a pixel is several of them.
const UNITS: f64 = 4.0;
const FONT: f64 = 11.0;
/// A generous width for a character, since no font is measured.
pub(super) const CHARACTER: f64 = 6.5;
const KEY_ROW: f64 = 17.0;
const TITLE: f64 = 26.0;

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

fn units(pixels: f64) -> i32 {
    (pixels * UNITS).round() as i32
}

fn at([x, y]: Point) -> (i32, i32) {
    (units(x), units(y))
}

fn rgb(colour: Colour) -> RGBColor {
    let [_, red, green, blue] = colour.to_be_bytes();
    RGBColor(red, green, blue)
}

fn font(size: f64, colour: Colour) -> TextStyle<'static> {
    // The SVG back end divides every size by 1.24.
    ("sans-serif", size * UNITS * 1.24).into_font().color(&rgb(colour))
}

fn write(canvas: &Canvas, text: &str, point: Point, style: TextStyle, anchor: HPos) -> Drawn {
    canvas.draw_text(&printable(text), &style.pos(Pos::new(anchor, VPos::Center)), at(point))
}

fn text_width(text: &str) -> f64 {
    CHARACTER * text.chars().count() as f64
}

/// The elements that `draw` makes, without the attributes that only restate a default.
fn elements(size: Point, draw: impl FnOnce(&Canvas) -> Drawn) -> String {
    let mut svg = String::new();
    let (width, height) = at(size);
    let drawn =
        draw(&SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area());
    drawn.expect("drawing into a string cannot fail");
    let inner =
        svg.split_once('>').map_or("", |(_, rest)| rest).trim_end().trim_end_matches("</svg>");
    [" opacity=\"1\"", " stroke=\"none\"", " font-family=\"sans-serif\"", "\n"]
        .iter()
        .fold(inner.to_owned(), |svg, idle| svg.replace(idle, ""))
}

fn dashes(pen: Pen) -> &'static str {
    match pen.dash {
        Dash::Solid => "",
        Dash::Dashed => " stroke-dasharray=\"24 12\"",
        Dash::Dotted => " stroke-dasharray=\"6 10\"",
    }
}

fn stroke(pen: Pen) -> ShapeStyle {
    rgb(pen.colour).stroke_width(units(pen.width) as u32)
}

/// The pieces of a line that lie in the unit square. A point that is not finite breaks it.
fn clipped(points: &[Point]) -> Vec<Vec<Point>> {
    let (mut pieces, mut open): (Vec<Vec<Point>>, bool) = (Vec::new(), false);
    for &[from, to] in points.array_windows() {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for k in 0..2 {
            let [a, b] = [0.0, 1.0].map(|edge| (edge - from[k]) / (to[k] - from[k]));
            if from[k] != to[k] {
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            } else if !(0.0..=1.0).contains(&from[k]) {
                leave = -1.0;
            }
        }
        let visible = enter <= leave && from.iter().chain(&to).all(|value| value.is_finite());
        let along =
            |share: f64| [0, 1].map(|k| (from[k] + share * (to[k] - from[k])).clamp(0.0, 1.0));
        match pieces.last_mut() {
            Some(piece) if visible && open => piece.push(along(leave)),
            _ if visible => pieces.push(vec![along(enter), along(leave)]),
            _ => {}
        }
        open = visible && leave == 1.0;
    }
    pieces
}

/// Drops the points that lie on a level or upright stretch between their neighbours.
fn thinned(points: Vec<(i32, i32)>) -> Vec<(i32, i32)> {
    let between = |a: i32, b: i32, c: i32| (a..=c).contains(&b) || (c..=a).contains(&b);
    let mut kept: Vec<(i32, i32)> = Vec::new();
    for point in points {
        if let [.., a, b] = kept[..]
            && ((a.1 == b.1 && b.1 == point.1 && between(a.0, b.0, point.0))
                || (a.0 == b.0 && b.0 == point.0 && between(a.1, b.1, point.1)))
        {
            kept.pop();
        }
        kept.push(point);
    }
    kept
}

/// Lays out `key` in rows of `width`. Returns the place of each entry, and the height of all.
fn key_layout(key: &[(Pen, String)], width: f64) -> (Vec<Point>, f64) {
    let (mut x, mut y) = (8.0, 0.5 * KEY_ROW);
    let place = |(pen, text): &(Pen, String)| {
        let length = text_width(text) + if pen.width == 0.0 { 22.0 } else { 34.0 };
        if x > 8.0 && x + length > width {
            (x, y) = (8.0, y + KEY_ROW);
        }
        x += length;
        [x - length, y]
    };
    let places: Vec<Point> = key.iter().map(place).collect();
    let height = places.last().map_or(0.0, |[_, y]| y + KEY_ROW);
    (places, height)
}

fn key(key: &[(Pen, String)], width: f64, top: f64) -> String {
    let (places, height) = key_layout(key, width);
    let entry = |((pen, text), [x, y]): (&(Pen, String), Point)| {
        let y = top + y;
        let drawn = elements([width, top + height], |canvas| {
            let length = if pen.width == 0.0 { 11.0 } else { 22.0 };
            if pen.width == 0.0 {
                canvas.draw(&Rectangle::new(
                    [at([x, y - 5.5]), at([x + length, y + 5.5])],
                    rgb(pen.colour).filled(),
                ))?;
            } else {
                canvas.draw(&PathElement::new([at([x, y]), at([x + length, y])], stroke(*pen)))?;
            }
            write(canvas, text, [x + length + 4.0, y], font(FONT, INK), HPos::Left)
        });
        format!("<g{}>{drawn}</g>", dashes(*pen))
    };
    key.iter().zip(places).map(entry).collect()
}

fn document(size: Point, title: &str, body: &str) -> String {
    let ([width, height], (across, down)) = (size, at(size));
    let title = maud::html!((printable(title))).into_string();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {across} {down}\" role=\"img\" \
         aria-label=\"{title}\" font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>{body}</svg>\n"
    )
}

impl Panel {
    /// The left, top, width and height of the area inside the axes, in pixels.
    pub(crate) fn frame(&self) -> [f64; 4] {
        let labels = self.y.ticks.iter().map(|(_, text)| text_width(text)).fold(20.0, f64::max);
        let left = (labels + if self.y.title.is_empty() { 12.0 } else { 30.0 }).round();
        let overhang =
            self.x.ticks.last().map_or(0.0, |(_, text)| 0.5 * text_width(text)).max(12.0).round();
        [left, TITLE, self.size[0] - left - overhang, self.size[1] - TITLE - 42.0]
    }

    /// The size with the key.
    pub(crate) fn full_size(&self) -> Point {
        [self.size[0], self.size[1] + key_layout(&self.key, self.size[0]).1]
    }

    fn axes(&self, canvas: &Canvas) -> Drawn {
        let [left, top, width, height] = self.frame();
        let mut chart = ChartBuilder::on(canvas)
            .margin_top(units(top))
            .margin_right(units(self.size[0] - left - width))
            .x_label_area_size(units(self.size[1] - top - height))
            .y_label_area_size(units(left))
            .build_cartesian_2d(self.x.clone(), self.y.clone())?;
        let (x_text, y_text) = (|x: &f64| self.x.text_at(*x), |y: &f64| self.y.text_at(*y));
        let mut mesh = chart.configure_mesh();
        mesh.bold_line_style(stroke(Pen::new(0xeeeeee, 1.0)))
            .axis_style(stroke(Pen::new(INK, 0.75)))
            .set_all_tick_mark_size(units(3.5));
        mesh.label_style(font(FONT, INK))
            .x_label_formatter(&x_text)
            .y_label_formatter(&y_text)
            .draw()?;

        let fits = (self.size[0] - 12.0) / text_width(&self.title).max(1.0);
        write(canvas, &self.title, [8.0, 12.0], font(FONT * fits.min(1.15), INK), HPos::Left)?;
        write(
            canvas,
            &self.x.title,
            [left + 0.5 * width, self.size[1] - 11.0],
            font(FONT, INK),
            HPos::Center,
        )?;
        write(
            canvas,
            &self.y.title,
            [11.0, top + 0.5 * height],
            font(FONT, INK).transform(FontTransform::Rotate270),
            HPos::Center,
        )
    }

    fn layer(&self, layer: &Layer, canvas: &Canvas) -> Drawn {
        let [left, top, width, height] = self.frame();
        let share = |[x, y]: Point| [self.x.share(x), self.y.share(y)];
        let pixel = |[x, y]: Point| {
            [left + width * x.clamp(0.0, 1.0), top + height * (1.0 - y.clamp(0.0, 1.0))]
        };
        let inside =
            |point: Point| share(point).iter().all(|share| (-1e-9..=1.0 + 1e-9).contains(share));
        let (pen, fill) = (layer.pen, rgb(layer.pen.colour).filled());
        for mark in &layer.marks {
            match mark {
                Mark::Line(points) => {
                    for piece in clipped(&points.iter().copied().map(share).collect::<Vec<_>>()) {
                        canvas.draw(&PathElement::new(
                            thinned(piece.into_iter().map(pixel).map(at).collect()),
                            stroke(pen),
                        ))?;
                    }
                }
                Mark::Area(points) => canvas.draw(&Polygon::new(
                    points.iter().copied().map(share).map(pixel).map(at).collect::<Vec<_>>(),
                    fill,
                ))?,
                Mark::Cell(from, to) => canvas
                    .draw(&Rectangle::new([*from, *to].map(share).map(pixel).map(at), fill))?,
                Mark::Dot(point, radius) if inside(*point) => {
                    let centre = at(pixel(share(*point)));
                    canvas.draw(&Circle::new(centre, units(*radius), fill))?;
                    if pen.dash != Dash::Solid {
                        canvas.draw(&Circle::new(centre, units(0.5 * radius), WHITE.filled()))?;
                    }
                }
                Mark::Text(point, [right, down], text) if inside(*point) => {
                    let [x, y] = pixel(share(*point));
                    write(canvas, text, [x + right, y + down], font(FONT, pen.colour), HPos::Left)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn body(&self) -> String {
        let mut body = elements(self.size, |canvas| self.axes(canvas));
        for layer in self.layers.iter().filter(|layer| !layer.marks.is_empty()) {
            let class =
                layer.solver.map(|index| format!(" data-solver=\"{index}\"")).unwrap_or_default();
            // Cells that touch would otherwise show hairlines between them.
            let crisp = if matches!(layer.marks[0], Mark::Cell(..)) {
                " shape-rendering=\"crispEdges\""
            } else {
                ""
            };
            body += &format!(
                "<g{class}{crisp}{}>{}</g>",
                dashes(layer.pen),
                elements(self.size, |canvas| self.layer(layer, canvas))
            );
        }
        body + &key(&self.key, self.size[0], self.size[1])
    }

    pub(crate) fn svg(&self) -> String {
        document(self.full_size(), &self.title, &self.body())
    }
}

/// `panels` in a grid under the lines of `heading`, with one `shared` key at the foot.
pub(crate) fn figure(
    heading: &[String],
    panels: &[Panel],
    columns: usize,
    shared: &[(Pen, String)],
) -> String {
    let cell = panels.iter().map(|panel| panel.size[0]).fold(0.0, f64::max);
    let longest = heading.iter().map(|line| text_width(line) + 16.0).fold(0.0, f64::max);
    let (width, mut top) =
        (longest.max(cell * columns.min(panels.len()) as f64), 8.0 + 18.0 * heading.len() as f64);
    let mut body = elements([width, top], |canvas| {
        let line = |(row, text): (i32, &String)| {
            write(
                canvas,
                text,
                [8.0, 14.0 + 18.0 * f64::from(row)],
                font(FONT + 1.0, INK),
                HPos::Left,
            )
        };
        (0..).zip(heading).try_for_each(line)
    });
    for row in panels.chunks(columns) {
        for (column, panel) in row.iter().enumerate() {
            body += &format!(
                "<g transform=\"translate({} {})\">{}</g>",
                units(cell * column as f64),
                units(top),
                panel.body()
            );
        }
        top += row.iter().map(|panel| panel.full_size()[1]).fold(0.0, f64::max);
    }
    body += &key(shared, width, top);
    document(
        [width, top + key_layout(shared, width).1],
        heading.first().map_or("", String::as_str),
        &body,
    )
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lettering {
    Left,
    Centred,
    Upward,
}

/// Boxes and text with no axes, placed in pixels, over a key.
pub(super) fn sheet(
    title: &str,
    size: Point,
    boxes: &[([Point; 2], Colour)],
    texts: &[(Point, Lettering, String)],
    entries: &[(Pen, String)],
) -> String {
    let width = size[0].max(200.0);
    let body = elements(size, |canvas| {
        boxes.iter().try_for_each(|(corners, colour)| {
            canvas.draw(&Rectangle::new(corners.map(at), rgb(*colour).filled()))
        })?;
        texts.iter().try_for_each(|(point, lettering, text)| {
            let turn = if *lettering == Lettering::Upward {
                FontTransform::Rotate270
            } else {
                FontTransform::None
            };
            write(
                canvas,
                text,
                *point,
                font(FONT, INK).transform(turn),
                if *lettering == Lettering::Centred { HPos::Center } else { HPos::Left },
            )
        })
    });
    document(
        [width, size[1] + key_layout(entries, width).1],
        title,
        &(body + &key(entries, width, size[1])),
    )
}
