//! A few blocks of a structure, with the bits of one word marked.

use std::path::Path;

use plotters::coord::Shift;
use plotters::prelude::*;
use pppc_experiment::Error;
use pppc_iterative::Structure;

use super::canvas::{Outcome, encode_png, font, register_font};

const IN_A_ROW: usize = 6;
/// In pixels.
const SIDE: i32 = 256;
const GAP: i32 = 16;
const CAPTION: i32 = 26;

/// The picture as SVG or PNG, whichever `path` is named for. It shows the blocks that the word touches.
pub fn wiring_picture(structure: &Structure, path: &Path) -> Result<Vec<u8>, Error> {
    let facts = structure.facts();
    let mut backs: Vec<usize> = facts.example.iter().map(|bit| bit.0).collect();
    backs.sort_by(|a, b| b.cmp(a));
    backs.dedup();
    let size = (
        (backs.len().min(IN_A_ROW) as i32 * (SIDE + GAP) + GAP) as u32,
        (backs.len().div_ceil(IN_A_ROW) as i32 * (SIDE + GAP + CAPTION) + GAP) as u32,
    );
    let blocks = Blocks {
        backs,
        shape: (structure.block_bits().1 / facts.width, facts.width),
        marked: facts.example,
    };
    let drawn = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "svg" => {
            let mut text = String::new();
            let drawn = blocks.draw(SVGBackend::with_string(&mut text, size).into_drawing_area());
            drawn.map(|()| text.into_bytes())
        }
        Some(extension) if extension == "png" => {
            let mut pixels = vec![0; (size.0 * size.1 * 3) as usize];
            let drawn =
                blocks.draw(BitMapBackend::with_buffer(&mut pixels, size).into_drawing_area());
            drawn.and_then(|()| encode_png(&pixels, size, 2.0))
        }
        _ => return Err(Error::in_file(path, "a picture is written as .svg or as .png")),
    };
    drawn.map_err(|error| Error::Failure(format!("cannot draw the wiring: {error}")))
}

struct Blocks {
    backs: Vec<usize>,
    shape: (usize, usize),
    marked: Vec<(usize, usize, usize)>,
}

impl Blocks {
    fn draw<B: DrawingBackend<ErrorType: 'static>>(
        &self,
        area: DrawingArea<B, Shift>,
    ) -> Outcome<()> {
        register_font()?;
        area.fill(&WHITE)?;
        let (rows, columns) = self.shape;
        for (panel, &back) in self.backs.iter().enumerate() {
            let (left, top) = (
                GAP + (panel % IN_A_ROW) as i32 * (SIDE + GAP),
                GAP + CAPTION + (panel / IN_A_ROW) as i32 * (SIDE + GAP + CAPTION),
            );
            let name = if back == 0 { "block i".into() } else { format!("block i − {back}") };
            area.draw_text(
                &format!("{name}, {rows} × {columns}"),
                &font(19.5).into(),
                (left, top - CAPTION + 2),
            )?;
            area.draw(&Rectangle::new(
                [(left - 1, top - 1), (left + SIDE + 1, top + SIDE + 1)],
                RGBColor(160, 160, 160),
            ))?;
            // A bit takes at least two pixels, so that a lone one shows.
            let span = |index: usize, count: usize| {
                [index, index + 1].map(|edge| (edge * SIDE as usize / count) as i32)
            };
            for &(_, row, column) in self.marked.iter().filter(|bit| bit.0 == back) {
                let ([upper, lower], [first, last]) = (span(row, rows), span(column, columns));
                let corners = [
                    (left + first, top + upper),
                    (left + last.max(first + 2), top + lower.max(upper + 2)),
                ];
                area.draw(&Rectangle::new(corners, RGBColor(213, 60, 0).filled()))?;
            }
        }
        Ok(area.present()?)
    }
}
