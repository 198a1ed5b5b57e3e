//! The graph of a GLDPC code: a line for each word, which lists its bits or marks them with ones.

use crate::Error;
use crate::arrays::{self, Shape};
use crate::document::Node;
use crate::rows::{MAX_ONES, NumberLines, Places};
use crate::text::read_bytes;

/// Reads the bits of each word, and the number of the first bit. All bits are listed, so 0 and 1
/// cannot be mistaken.
pub fn read_graph(node: &Node) -> Result<(NumberLines, usize), Error> {
    if let Some(graph) = array_of_ones(node)? {
        return Ok((graph, 1));
    }
    let mut graph = NumberLines::read(node)?;
    let words = &mut graph.lines;
    // A list holds no bit twice, so longer rows of only 0 and 1 are a matrix.
    if words.iter().all(|word| {
        word.len() > 2 && word.len() == words[0].len() && word.iter().all(|&entry| entry <= 1)
    }) {
        for word in words.iter_mut() {
            *word = (1..=word.len()).filter(|&bit| word[bit - 1] == 1).collect();
        }
    }
    let first = usize::from(!words.iter().any(|word| word.contains(&0)));
    graph.warn_of_counts();
    Ok((graph, first))
}

/// The bits of each word, from 1, if the node names an array of only 0 and 1. Its zeros would take
/// far more room as rows of numbers.
fn array_of_ones(node: &Node) -> Result<Option<NumberLines>, Error> {
    let Some(path) = node.file()? else { return Ok(None) };
    let check = |shape: Shape| {
        if shape.rows > MAX_ONES { Err(shape.beyond(format!("{MAX_ONES} rows"))) } else { Ok(()) }
    };
    let Some(array) = arrays::read(&path, &read_bytes(&path)?, None, &check)? else {
        return Ok(None);
    };
    if array.shape.columns <= 2 || array.for_each_one(|_, _| Ok(())).is_err() {
        return Ok(None);
    }
    let rows = array.rows_of_ones(MAX_ONES).map_err(|cause| Error::in_file(&path, cause))?;
    let from_one = |row: Vec<u32>| row.into_iter().map(|column| column as usize + 1).collect();
    Ok(Some(NumberLines {
        lines: rows.into_iter().map(from_one).collect(),
        places: Places::Array(path),
    }))
}
