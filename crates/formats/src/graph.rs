//! The graph of a GLDPC code: a line for each word, which lists its bits or marks them with ones.

use crate::Error;
use crate::code_file::NumberLines;
use crate::document::Node;

/// Reads the bits of each word, and the number of the first bit. All bits are listed, so 0 and 1
/// cannot be mistaken.
pub fn read_graph(node: &Node) -> Result<(NumberLines, usize), Error> {
    let mut graph = NumberLines::read(node)?;
    let words = &mut graph.lines;
    // A list holds no bit twice, so longer rows of only 0 and 1 are a matrix.
    if words.iter().all(|word| {
        word.len() > 2 && word.len() == words[0].len() && word.iter().all(|&entry| entry <= 1)
    }) {
        words
            .iter_mut()
            .for_each(|word| *word = (1..=word.len()).filter(|&bit| word[bit - 1] == 1).collect());
    }
    let first = usize::from(!words.iter().any(|word| word.contains(&0)));
    Ok((graph, first))
}
