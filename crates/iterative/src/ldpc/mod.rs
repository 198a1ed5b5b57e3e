//! LDPC codes, the usual rival. Their checks are too small to be component words, so they have a
//! frame decoder of their own. They share the transmitter and the counter with all other structures.

mod arithmetic;
mod decoder;
mod encoder;
mod frames;
mod standards;

pub use self::decoder::{BeliefPropagation, CheckRule, LaneDecoder, Precision};
use self::encoder::Encoder;
pub use self::frames::ManyFrames;
pub(crate) use self::frames::OneFrame;
pub use self::standards::BaseGraph;
use crate::structure::{Kind, check_count};
use crate::{IterativeError, Structure};

const MAX_COLUMNS: usize = 1 << 18;
const MAX_ONES: usize = 1 << 22;

/// A list of numbers for each of some items, all in one array.
pub(crate) struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    fn new(lists: &[Vec<u32>]) -> Self {
        let ends = lists.iter().scan(0, |end, list| {
            *end += list.len() as u32;
            Some(*end)
        });
        Self { starts: [0].into_iter().chain(ends).collect(), items: lists.concat() }
    }

    #[inline(always)]
    pub(crate) fn of(&self, index: usize) -> &[u32] {
        &self.items[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    #[inline(always)]
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.starts.windows(2).map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }
}

/// Bits are the columns of its parity-check matrix, of which some may not be sent.
pub(crate) struct LdpcCode {
    /// The bits of each check, and the checks of each bit.
    pub(crate) checks: Lists,
    pub(crate) bits: Lists,
    pub(crate) sent: Vec<u32>,
    pub(crate) message: Vec<u32>,
    encoder: Encoder,
}

impl Structure {
    /// The LDPC code of a parity-check matrix with so many `columns`, up to 2¹⁸. Each of the `checks`
    /// lists the columns of its ones, from 0, and they need not be independent. `punctured` columns are
    /// not sent. The message stands in the first columns wherever the matrix allows it.
    ///
    /// Errors are [`IterativeError::Word`] where one check is at fault.
    pub fn ldpc(
        checks: &[Vec<u32>],
        columns: usize,
        punctured: &[usize],
    ) -> Result<Self, IterativeError> {
        let refuse = |cause: String| Err(IterativeError::Invalid(cause));
        Self::check_ldpc_length(columns)?;
        if checks.iter().map(Vec::len).sum::<usize>().max(checks.len()) > MAX_ONES {
            return refuse(format!("the matrix has more ones than the limit of {MAX_ONES}"));
        }
        let mut of_bits = vec![Vec::new(); columns];
        for (word, check) in checks.iter().enumerate() {
            for &bit in check {
                let cause = match of_bits.get_mut(bit as usize) {
                    None => format!(
                        "column {bit} is out of range: the matrix has the columns 0 to {}",
                        columns - 1
                    ),
                    Some(homes) if homes.last() == Some(&(word as u32)) => {
                        format!("column {bit}, counted from 0, is repeated")
                    }
                    Some(homes) => {
                        homes.push(word as u32);
                        continue;
                    }
                };
                return Err(IterativeError::Word { word, cause });
            }
        }
        if let Some(empty) = of_bits.iter().position(Vec::is_empty) {
            return refuse(format!(
                "column {empty}, counted from 0, is empty, so no check protects its bit"
            ));
        }
        let mut is_sent = vec![true; columns];
        if let Some(bit) =
            punctured.iter().find(|&&bit| !is_sent.get_mut(bit).is_some_and(std::mem::take))
        {
            return refuse(format!(
                "`punctured` has {bit} twice or out of range: the matrix has the columns 0 to {}",
                columns - 1
            ));
        }
        let (checks, bits) = (Lists::new(checks), Lists::new(&of_bits));
        let (encoder, message) = Encoder::new(&checks, &bits)?;
        let sent: Vec<u32> = (0..columns as u32).filter(|&bit| is_sent[bit as usize]).collect();
        match message.len() {
            0 => refuse("the checks leave no message bit; is the matrix transposed?".into()),
            count if count > sent.len() => {
                refuse(format!("only {} bits are sent for {count} message bits", sent.len()))
            }
            _ => Ok(Self(Kind::Ldpc(LdpcCode { checks, bits, sent, message, encoder }.into()))),
        }
    }

    /// Fails unless a parity-check matrix may have so many columns.
    #[doc(hidden)]
    pub fn check_ldpc_length(columns: usize) -> Result<(), IterativeError> {
        check_count("columns", columns, 2, MAX_COLUMNS)
    }

    /// Whether it is an LDPC code, which has no component words.
    pub fn is_ldpc(&self) -> bool {
        self.as_ldpc().is_some()
    }

    pub(crate) fn as_ldpc(&self) -> Option<&std::sync::Arc<LdpcCode>> {
        if let Kind::Ldpc(code) = &self.0 { Some(code) } else { None }
    }
}

/// The values at these columns.
pub(crate) fn select<T: Copy>(values: &[T], columns: &[u32]) -> impl Iterator<Item = T> {
    columns.iter().map(|&column| values[column as usize])
}

fn parity(bits: &[u8], check: &[u32]) -> u8 {
    select(bits, check).fold(0, |sum, bit| sum ^ bit)
}

impl LdpcCode {
    pub(crate) fn columns(&self) -> usize {
        self.bits.iter().len()
    }

    /// Writes all bits of a message's codeword, the unsent ones too.
    pub(crate) fn encode(&self, message: impl Iterator<Item = u8>, bits: &mut Vec<u8>) {
        bits.clear();
        bits.resize(self.columns(), 0);
        self.message.iter().zip(message).for_each(|(&column, bit)| bits[column as usize] = bit);
        self.encoder.encode(&self.checks, bits);
    }

    /// All bits from the sent ones, with those that single checks do not settle marked as unknown.
    pub(crate) fn completed(&self, sent: &[u8]) -> (Vec<u8>, Vec<bool>) {
        let (mut bits, mut peeling) =
            (vec![0; self.columns()], encoder::Peeling::new(&self.checks, &self.bits));
        for (&column, &bit) in self.sent.iter().zip(sent) {
            bits[column as usize] = bit;
            peeling.settle(column);
        }
        while let Some((check, column)) = peeling.next_with(1) {
            bits[column as usize] ^= parity(&bits, self.checks.of(check as usize));
            peeling.settle(column);
        }
        (bits, peeling.is_unknown)
    }

    /// The punctured message bits that belief propagation leaves unknown even without noise.
    pub(crate) fn unrecoverable_bits(&self) -> usize {
        let (_, is_unknown) = self.completed(&vec![0; self.sent.len()]);
        select(&is_unknown, &self.message).filter(|&is_unknown| is_unknown).count()
    }

    /// Whether these sent bits meet every check whose bits they settle.
    pub(crate) fn contains(&self, sent: &[u8]) -> bool {
        let (bits, is_unknown) = self.completed(sent);
        self.checks.iter().all(|check| {
            parity(&bits, check) == 0 || select(&is_unknown, check).any(|is_unknown| is_unknown)
        })
    }
}
