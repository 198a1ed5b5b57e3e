//! The files that show a replayed frame.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::Path;

use polars_core::prelude::{Column, DataFrame};
use pppc_analysis::{Ending, Replay, ReplayStep};
use pppc_experiment::Error;

use crate::csv::{self, frame};
use crate::figure::wrong_bits;
use crate::files::write_over_own;
use crate::table::{Table, markdown};

const EXCERPT: &str = ". `llrs.txt` and `sent.txt` hold only the counted blocks, one below the other. The run-in and \
    the tail are missing, so decoding that file gives another result";

/// Writes `replay.md`, `half-iterations.csv`, `wrong-bits.png`, `llrs.txt` and `sent.txt` into a
/// folder, replacing only those of an earlier replay. `place` says what the frame belongs to.
/// Returns the Markdown.
pub fn write_replay(replay: &Replay, place: &str, folder: &Path) -> Result<String, Error> {
    let lines = |step: &ReplayStep, line: fn(&(u16, u16)) -> u16| {
        step.wrong.iter().map(line).collect::<BTreeSet<_>>().len()
    };
    let numbers = |step: &ReplayStep| {
        [
            step.attempt + 1,
            step.half_iteration,
            step.wrong.len(),
            lines(step, |bit| bit.0),
            lines(step, |bit| bit.1),
        ]
    };
    let rows: Vec<[usize; 5]> = replay.steps.iter().map(numbers).collect();
    let mut table =
        Table::new(&["attempt", "half iteration", "wrong bits", "wrong rows", "wrong columns"]);
    for (row, step) in rows.iter().zip(&replay.steps) {
        let mut cells = row.map(|number| number.to_string());
        if step.is_polishing {
            cells[1] = "polishing".into();
        }
        table.push(cells);
    }
    let steps = frame! {
        (row, step) in rows.iter().zip(&replay.steps);
        "attempt" => row[0] as u64,
        "half_iteration" => row[1] as u64,
        "wrong_bits" => row[2] as u64,
        "wrong_rows" => row[3] as u64,
        "wrong_columns" => row[4] as u64,
        "polishing" => step.is_polishing,
    };
    let is_polished = replay.steps.iter().any(|step| step.is_polishing);
    let steps =
        steps.and_then(|steps| if is_polished { Ok(steps) } else { steps.drop("polishing") });
    let text = format!(
        "# Replay of frame {}\n\n{}.\n{}\n{}\n",
        replay.frame,
        markdown(place) + if replay.is_excerpt { EXCERPT } else { "" },
        table.section(
            "Hard decisions",
            "Half iteration 0 is the channel's decision.  In a product, rows are decoded first."
        ),
        verdict(replay),
    );
    let columns = replay.sent.ncols();
    let files = vec![
        ("replay.md", format!("{text}\n![Wrong bits](wrong-bits.png)\n").into()),
        csv::file("half-iterations.csv", steps)?,
        ("wrong-bits.png", wrong_bits(replay)?),
        ("llrs.txt", matrix(replay.llrs.transpose().as_slice(), columns)),
        ("sent.txt", matrix(replay.sent.transpose().as_slice(), columns)),
    ];
    write_over_own(
        folder,
        "replay",
        files,
        &[("replay.md", "# Replay of frame "), ("half-iterations.csv", "attempt,")],
    )?;
    Ok(text)
}

fn matrix(values: &[impl Display], columns: usize) -> Vec<u8> {
    let line = |row: &[_]| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ") + "\n";
    values.chunks(columns).map(line).collect::<String>().into()
}

fn verdict(replay: &Replay) -> String {
    let wrong = replay
        .decision
        .iter()
        .zip(replay.sent.iter())
        .filter(|(decided, sent)| decided != sent)
        .count();
    let nats = replay.advantage().abs();
    match replay.ending() {
        Ending::Stall => format!(
            "The end is **no codeword**: the decoder ran out of iterations, with {wrong} bits wrong."
        ),
        Ending::WrongCodeword if nats == 0.0 => format!(
            "The end is a **tie**: a wrong codeword at distance {wrong}, exactly as likely as the one sent."
        ),
        Ending::MaximumLikelihoodError if replay.is_bitwise => format!(
            "The end is a **wrong codeword** at distance {wrong}, {nats:.1} nats likelier than the one sent by the bits' LLRs. \
             A decoder that works on the symbols may still avoid it."
        ),
        Ending::WrongCodeword => {
            format!(
                "The end is a **wrong codeword** at distance {wrong}, {nats:.1} nats less likely than the one sent."
            )
        }
        Ending::MaximumLikelihoodError => format!(
            "The end is a **maximum-likelihood error**: a codeword at distance {wrong}, {nats:.1} nats likelier than the one sent."
        ),
        _ => "The frame is decoded **correctly**.".into(),
    }
}
