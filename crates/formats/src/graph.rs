//! The graph of a GLDPC code: a line for each word, which lists its bits or marks them with ones.

use std::path::PathBuf;

use crate::Error;
use crate::document::Node;
use crate::fields::{content, fields, integer_lines, parse_number};
use crate::text::{numbers_as_text, read_bytes};

/// The words of a graph, with where they were written.
pub struct GraphFile {
    /// The bits of each word.
    pub words: Vec<Vec<usize>>,
    /// The number of the first bit. All bits are listed, so 0 and 1 cannot be mistaken.
    pub first: usize,
    node: Node,
    /// The file and the line of each word, unless they stand in the manifest.
    lines: Option<(PathBuf, Vec<usize>)>,
}

impl GraphFile {
    /// Reads a list of lists, or the file that a node names. A title or a header may stand above
    /// the words.
    pub fn read(node: &Node) -> Result<Self, Error> {
        let (mut words, lines): (Vec<Vec<usize>>, _) = match node.file()? {
            None => (node.parse()?, None),
            Some(path) => {
                let text = numbers_as_text(&path, &read_bytes(&path)?)?;
                let is_heading = |line: &&str| {
                    let has_number = |cells: Vec<String>| {
                        cells.iter().filter(|cell| parse_number(cell).is_some()).count() * 2
                            > cells.len()
                    };
                    !fields(line)
                        .map_or_else(|_| !content(line).contains(char::is_alphabetic), has_number)
                };
                let headings = text.lines().take_while(is_heading).count();
                let body: Vec<&str> = text
                    .lines()
                    .enumerate()
                    .map(|(index, line)| if index < headings { "" } else { line })
                    .collect();
                let (lines, words) = integer_lines(&path, &body.join("\n"))?.into_iter().unzip();
                (words, Some((path, lines)))
            }
        };
        // A list holds no bit twice, so longer rows of only 0 and 1 are a matrix.
        if words.iter().all(|word| {
            word.len() > 2 && word.len() == words[0].len() && word.iter().all(|&entry| entry <= 1)
        }) {
            words.iter_mut().for_each(|word| {
                *word = (1..=word.len()).filter(|&bit| word[bit - 1] == 1).collect()
            });
        }
        let first = usize::from(!words.iter().any(|word| word.contains(&0)));
        Ok(Self { words, first, node: node.clone(), lines })
    }

    /// An error at a word, counted from 0, or else at the graph as a whole.
    pub fn error(&self, word: Option<usize>, cause: impl std::fmt::Display) -> Error {
        match (&self.lines, word) {
            (Some((path, lines)), Some(word)) => Error::at_line(path, lines[word], cause),
            (Some((path, _)), None) => Error::in_file(path, cause),
            (None, Some(word)) => self.node.items()[word].error(cause),
            (None, None) => self.node.error(cause),
        }
    }
}
