//! The wrong bits of a replayed frame, with a panel for each half iteration.

use plotters::prelude::*;
use pppc_analysis::{Replay, ReplayStep};
use pppc_experiment::Error;

use super::canvas::{Outcome, encode_png, font, register_font};

const MOST_PANELS: usize = 24;
const PANELS_IN_A_ROW: usize = 6;
/// In pixels.
const SIDE: i32 = 256;
const GAP: i32 = 16;
const CAPTION: i32 = 26;

/// A PNG. Of a long decoding it shows the first steps, and then evenly spaced ones to the last.
pub(crate) fn wrong_bits(replay: &Replay) -> Result<Vec<u8>, Error> {
    let (count, early) = (replay.steps.len(), MOST_PANELS / 2);
    let index = |panel: usize| match count <= MOST_PANELS || panel < early {
        true => panel,
        false => early + (panel - early) * (count - 1 - early) / (MOST_PANELS - 1 - early),
    };
    let steps: Vec<_> =
        (0..count.min(MOST_PANELS)).map(|panel| &replay.steps[index(panel)]).collect();
    draw(&steps, replay.sent.shape())
        .map_err(|error| Error::Failure(format!("cannot draw the wrong bits: {error}")))
}

fn draw(steps: &[&ReplayStep], (rows, columns): (usize, usize)) -> Outcome<Vec<u8>> {
    register_font()?;
    let width = steps.len().min(PANELS_IN_A_ROW) as i32 * (SIDE + GAP) + GAP;
    let height = steps.len().div_ceil(PANELS_IN_A_ROW) as i32 * (SIDE + GAP + CAPTION) + GAP;
    let mut pixels = vec![0; (width * height * 3) as usize];
    let area =
        BitMapBackend::with_buffer(&mut pixels, (width as u32, height as u32)).into_drawing_area();
    area.fill(&WHITE)?;
    for (panel, step) in steps.iter().enumerate() {
        let left = GAP + (panel % PANELS_IN_A_ROW) as i32 * (SIDE + GAP);
        let top = GAP + CAPTION + (panel / PANELS_IN_A_ROW) as i32 * (SIDE + GAP + CAPTION);
        let name = match (step.attempt, step.half_iteration) {
            (_, 0) => "channel".into(),
            _ if step.is_polishing => "polishing".into(),
            (0, number) => format!("half iteration {number}"),
            (attempt, number) => format!("attempt {}, no. {number}", attempt + 1),
        };
        area.draw_text(
            &format!("{name}: {} wrong", step.wrong.len()),
            &font(19.5).into(),
            (left, top - CAPTION + 2),
        )?;
        area.draw(&Rectangle::new(
            [(left - 1, top - 1), (left + SIDE + 1, top + SIDE + 1)],
            RGBColor(160, 160, 160),
        ))?;
        // A bit takes at least two pixels, so that a lone one shows.
        let span = |index: u16, count: usize| {
            let edge = |index: i32| index * SIDE / count as i32;
            (edge(index.into()), (edge(i32::from(index) + 1)).max(edge(index.into()) + 2))
        };
        for &(row, column) in &step.wrong {
            let ((upper, lower), (first, last)) = (span(row, rows), span(column, columns));
            let corners = [(left + first, top + upper), (left + last, top + lower)];
            area.draw(&Rectangle::new(corners, RGBColor(213, 60, 0).filled()))?;
        }
    }
    area.present()?;
    drop(area);
    encode_png(&pixels, (width as u32, height as u32), 2.0)
}
