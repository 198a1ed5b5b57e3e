//! Generalised LDPC codes in which every bit lies in two words: the quasi-cyclic one of Lentmaier
//! et al., or any graph.

use pppc_codes::Code;

use super::Structure;
use crate::IterativeError;
use crate::wiring::{Encoder, Graph, Place, Wiring, check_is_systematic};

/// The encoder comes from Gaussian elimination, which takes seconds at these limits.
const MAX_BITS: usize = 1 << 14;
const MAX_CHECKS: usize = 1 << 13;

impl Structure {
    /// The quasi-cyclic code of N × N bits. The first batch is their rows. Word j of the second
    /// takes the bit in column (i + j) mod N of row i as its position i.
    pub fn gldpc(code: &Code) -> Result<Self, IterativeError> {
        let side = code.length();
        check_size(code, 2 * side)?;
        let rows = (0..side).map(|row| (row * side..(row + 1) * side).collect());
        let diagonals = (0..side).map(|j| (0..side).map(|i| i * side + (i + j) % side).collect());
        Self::from_words(code, &rows.chain(diagonals).collect::<Vec<_>>(), 0)
    }

    /// The code in which each of these `words` lists the bits at its positions. Bits count from
    /// `first`, and each must lie in two words. Errors are [`IterativeError::Word`] where one
    /// word is at fault.
    ///
    /// The words are decoded in two batches if the graph allows it, and otherwise in more.
    pub fn from_words(
        code: &Code,
        words: &[Vec<usize>],
        first: usize,
    ) -> Result<Self, IterativeError> {
        check_is_systematic(code)?;
        check_size(code, words.len())?;
        let neighbours = neighbours(code.length(), words, first)?;
        let colours = two_colours(&neighbours).unwrap_or_else(|| greedy_colours(&neighbours));
        let mut order: Vec<usize> = (0..words.len()).collect();
        order.sort_by_key(|&word| colours[word]);
        let sizes: Vec<_> = order
            .chunk_by(|&a, &b| colours[a] == colours[b])
            .map(|batch| (0, batch.len()))
            .collect();
        let places = order
            .iter()
            .flat_map(|&word| &words[word])
            .map(|bit| Place::new(0, bit - first))
            .collect();
        let wiring = Wiring::new(vec![code.clone()], places, &sizes, 0);
        let (encoder, message) = Encoder::whole(&wiring);
        if message.is_empty() {
            return Err(IterativeError::Invalid(
                "the checks of all words together leave no message bit".into(),
            ));
        }
        let width = if wiring.block_bits.is_multiple_of(code.length()) {
            code.length()
        } else {
            wiring.block_bits
        };
        Ok(Self::of_graph(Graph::new(wiring, encoder, message, width)))
    }
}

fn check_size(code: &Code, words: usize) -> Result<(), IterativeError> {
    let (bits, checks) = (words * code.length() / 2, words * (code.length() - code.dimension()));
    if words > 1 && bits <= MAX_BITS && checks <= MAX_CHECKS {
        return Ok(());
    }
    Err(IterativeError::Invalid(format!(
        "{words} words have {bits} bits and {checks} checks, but a graph needs two words or more, \
         and the limits are {MAX_BITS} bits and {MAX_CHECKS} checks"
    )))
}

/// For each word, those with which it shares a bit.
fn neighbours(
    length: usize,
    words: &[Vec<usize>],
    first: usize,
) -> Result<Vec<Vec<usize>>, IterativeError> {
    let refuse = |word: usize, cause: String| Err(IterativeError::Word { word, cause });
    if let Some(word) = words.iter().position(|word| word.len() != length) {
        return refuse(
            word,
            format!("lists {} bits, but the code has length {length}", words[word].len()),
        );
    }
    let count = (words.len() * length).div_ceil(2);
    let mut homes = vec![Vec::new(); count];
    for (word, bits) in words.iter().enumerate() {
        for bit in bits {
            match bit.checked_sub(first).and_then(|index| homes.get_mut(index)) {
                None => {
                    let (all, last) = (words.len(), first + count - 1);
                    return refuse(
                        word,
                        format!(
                            "bit {bit} is out of range: {all} words have the bits {first} to {last}"
                        ),
                    );
                }
                Some(own) if own.contains(&word) => {
                    return refuse(word, format!("lists bit {bit} twice"));
                }
                Some(own) => own.push(word),
            }
        }
    }
    let short = homes.iter().position(|own| own.len() < 2).map(|index| {
        format!(
            "bit {} is {}",
            first + index,
            if homes[index].is_empty() { "missing" } else { "in only one word" }
        )
    });
    if let Some(index) = homes.iter().position(|own| own.len() > 2) {
        let cause = format!(
            "bit {} is in two earlier words already, while {}",
            first + index,
            short.unwrap_or_default()
        );
        return refuse(homes[index][2], cause);
    }
    if let Some(cause) = short {
        return Err(IterativeError::Invalid(format!("{cause}, but each must lie in two")));
    }
    let others = |(word, bits): (usize, &Vec<usize>)| {
        bits.iter().map(|bit| homes[bit - first].iter().sum::<usize>() - word).collect()
    };
    Ok(words.iter().enumerate().map(others).collect())
}

fn two_colours(neighbours: &[Vec<usize>]) -> Option<Vec<usize>> {
    let mut colours = vec![None; neighbours.len()];
    for start in 0..neighbours.len() {
        let mut open = Vec::from_iter(colours[start].is_none().then_some((start, 0)));
        while let Some((word, colour)) = open.pop() {
            match colours[word].replace(colour) {
                None => open.extend(neighbours[word].iter().map(|&other| (other, 1 - colour))),
                Some(known) if known != colour => return None,
                Some(_) => {}
            }
        }
    }
    colours.into_iter().collect()
}

/// Each word joins the first batch that holds none of its neighbours.
fn greedy_colours(neighbours: &[Vec<usize>]) -> Vec<usize> {
    let mut colours = Vec::new();
    for others in neighbours {
        let is_free =
            |colour: &usize| others.iter().all(|&other| colours.get(other) != Some(colour));
        colours.push((0..others.len()).find(is_free).unwrap_or(others.len()));
    }
    colours
}
