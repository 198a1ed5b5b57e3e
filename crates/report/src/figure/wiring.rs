//! A few blocks of a structure, with the bits of one word marked.

use std::path::Path;

use pppc_experiment::Error;
use pppc_iterative::Structure;

use super::bit_panels::{BitPanel, BitPanels};

/// The picture as SVG or PNG, whichever `path` is named for. It shows the blocks that the word touches.
pub fn wiring_picture(structure: &Structure, path: &Path) -> Result<Vec<u8>, Error> {
    let facts = structure.facts();
    let mut backs: Vec<usize> = facts.example.iter().map(|bit| bit.0).collect();
    backs.sort_by(|a, b| b.cmp(a));
    backs.dedup();
    let (rows, columns) = (structure.block_bits().1 / facts.width, facts.width);
    let panel = |back: usize| {
        let name = if back == 0 { "block i".into() } else { format!("block i − {back}") };
        let bits = facts.example.iter().filter(|bit| bit.0 == back);
        BitPanel {
            caption: format!("{name}, {rows} × {columns}"),
            marked: bits.map(|&(_, row, column)| (row, column)).collect(),
        }
    };
    let picture =
        BitPanels { shape: (rows, columns), panels: backs.into_iter().map(panel).collect() };
    let drawn = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "svg" => picture.svg(),
        Some(extension) if extension == "png" => picture.png(),
        _ => return Err(Error::in_file(path, "a picture is written as .svg or as .png")),
    };
    drawn.map_err(|error| Error::Failure(format!("cannot draw the wiring: {error}")))
}
