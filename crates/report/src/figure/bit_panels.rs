//! Rows of square panels, each a block of bits with some of them marked.

use plotters::coord::Shift;
use plotters::prelude::*;
use pppc_formats::internal::without_controls;

use super::canvas::{Outcome, encode_png, font, register_font};

const IN_A_ROW: usize = 6;
/// In pixels.
const SIDE: i32 = 256;
const GAP: i32 = 16;
const CAPTION: i32 = 26;

pub(super) struct BitPanel {
    pub(super) caption: String,
    /// Rows and columns.
    pub(super) marked: Vec<(usize, usize)>,
}

pub(super) struct BitPanels {
    /// The rows and columns of every panel.
    pub(super) shape: (usize, usize),
    pub(super) panels: Vec<BitPanel>,
}

impl BitPanels {
    pub(super) fn svg(&self) -> Outcome<Vec<u8>> {
        let mut text = String::new();
        self.draw(SVGBackend::with_string(&mut text, self.size()).into_drawing_area())?;
        Ok(text.into_bytes())
    }

    pub(super) fn png(&self) -> Outcome<Vec<u8>> {
        let size = self.size();
        let mut pixels = vec![0; (size.0 * size.1 * 3) as usize];
        self.draw(BitMapBackend::with_buffer(&mut pixels, size).into_drawing_area())?;
        encode_png(&pixels, size, 2.0)
    }

    fn size(&self) -> (u32, u32) {
        let count = self.panels.len();
        (
            (count.min(IN_A_ROW) as i32 * (SIDE + GAP) + GAP) as u32,
            (count.div_ceil(IN_A_ROW) as i32 * (SIDE + GAP + CAPTION) + GAP) as u32,
        )
    }

    fn draw<B: DrawingBackend<ErrorType: 'static>>(
        &self,
        area: DrawingArea<B, Shift>,
    ) -> Outcome<()> {
        register_font()?;
        area.fill(&WHITE)?;
        let (rows, columns) = self.shape;
        // A bit takes at least two pixels, so that a lone one shows.
        let span = |index: usize, count: usize| {
            let edge = |index: usize| (index * SIDE as usize / count) as i32;
            (edge(index), edge(index + 1).max(edge(index) + 2))
        };
        for (index, panel) in self.panels.iter().enumerate() {
            let left = GAP + (index % IN_A_ROW) as i32 * (SIDE + GAP);
            let top = GAP + CAPTION + (index / IN_A_ROW) as i32 * (SIDE + GAP + CAPTION);
            area.draw_text(
                &without_controls(&panel.caption),
                &font(19.5).into(),
                (left, top - CAPTION + 2),
            )?;
            area.draw(&Rectangle::new(
                [(left - 1, top - 1), (left + SIDE + 1, top + SIDE + 1)],
                RGBColor(160, 160, 160),
            ))?;
            for &(row, column) in &panel.marked {
                let ((upper, lower), (first, last)) = (span(row, rows), span(column, columns));
                let corners = [(left + first, top + upper), (left + last, top + lower)];
                area.draw(&Rectangle::new(corners, RGBColor(213, 60, 0).filled()))?;
            }
        }
        Ok(area.present()?)
    }
}
