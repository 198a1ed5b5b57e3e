//! The wrong bits of a replayed frame, with a panel for each half iteration.

use pppc_analysis::{Replay, ReplayStep};
use pppc_experiment::Error;

use super::bit_panels::{BitPanel, BitPanels};

const MOST_PANELS: usize = 24;

/// A PNG. Of a long decoding it shows the first steps, and then evenly spaced ones to the last.
pub(crate) fn wrong_bits(replay: &Replay) -> Result<Vec<u8>, Error> {
    let (count, early) = (replay.steps.len(), MOST_PANELS / 2);
    let index = |panel: usize| match count <= MOST_PANELS || panel < early {
        true => panel,
        false => early + (panel - early) * (count - 1 - early) / (MOST_PANELS - 1 - early),
    };
    let panels =
        (0..count.min(MOST_PANELS)).map(|panel| panel_of(&replay.steps[index(panel)])).collect();
    BitPanels { shape: replay.sent.shape(), panels }
        .png()
        .map_err(|error| Error::Failure(format!("cannot draw the wrong bits: {error}")))
}

fn panel_of(step: &ReplayStep) -> BitPanel {
    let name = match (step.attempt, step.half_iteration) {
        (_, 0) => "channel".into(),
        _ if step.is_polishing => "polishing".into(),
        (0, number) => format!("half iteration {number}"),
        (attempt, number) => format!("attempt {}, no. {number}", attempt + 1),
    };
    BitPanel {
        caption: format!("{name}: {} wrong", step.wrong.len()),
        marked: step.wrong.iter().map(|&(row, column)| (row.into(), column.into())).collect(),
    }
}
