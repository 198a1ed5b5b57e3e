//! Precoded polar codes: c = u·K^⊗n without bit reversal, where each bit of u is a message bit,
//! zero, or the XOR of earlier bits.

use crate::error::{CodeError, check_bits, check_dimension, check_power_of_two};
use crate::matrix::{ones, xor_into};
use crate::{BitMatrix, MAX_LENGTH};

/// Multiplies `bits` by K^⊗n in place. The transform is its own inverse.
///
/// # Panics
/// If the length is not a power of two.
pub fn polar_transform(bits: &mut [u8]) {
    assert!(bits.len().is_power_of_two(), "the length must be a power of two");
    for level in 0..bits.len().ilog2() {
        for block in bits.chunks_exact_mut(2 << level) {
            let (first, second) = block.split_at_mut(1 << level);
            first.iter_mut().zip(second).for_each(|(first, second)| *first ^= *second);
        }
    }
}

/// The weight of row `position` of K^⊗n.
pub(crate) fn row_weight(position: usize) -> usize {
    1 << position.count_ones()
}

/// What one bit of u is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum BitRole {
    /// A message bit.
    Information,
    /// Always zero.
    Frozen,
    /// The XOR of these earlier information bits, of which there is at least one.
    Dynamic(Vec<usize>),
}

/// A polar code with any number of dynamic frozen bits.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PolarCode {
    roles: Vec<BitRole>,
}

impl PolarCode {
    /// The code whose `frozen` bits are zero and whose `dynamic` bits are each the XOR of the
    /// listed earlier bits of u, which may be of any kind.
    pub fn new(
        length: usize,
        frozen: &[usize],
        dynamic: &[(usize, Vec<usize>)],
    ) -> Result<Self, CodeError> {
        check_power_of_two(length, 2, MAX_LENGTH)?;
        let beyond = format!("is beyond the last position, {}", length - 1);
        let mut sources: Vec<Option<&[usize]>> = vec![None; length];
        for &position in frozen {
            let refuse = |cause| Err(CodeError::Frozen(format!("frozen bit {position} {cause}")));
            match sources.get_mut(position) {
                None => return refuse(beyond.as_str()),
                Some(Some(_)) => return refuse("is listed twice"),
                Some(slot) => *slot = Some(&[]),
            }
        }
        for &(position, ref terms) in dynamic {
            let refuse = |cause| Err(CodeError::Dynamic { position, cause });
            match sources.get_mut(position) {
                None => return refuse(beyond),
                Some(Some(_)) => return refuse("is already frozen or dynamic".into()),
                Some(slot) => *slot = Some(terms),
            }
            let mut sorted = terms.clone();
            sorted.sort_unstable();
            if let Some(later) = sorted.last().filter(|&&last| last >= position) {
                return refuse(format!("depends on bit {later}, which is not an earlier bit"));
            }
            if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
                return refuse(format!("lists bit {} twice", pair[0]));
            }
        }
        let code = Self { roles: resolve(&sources) };
        check_dimension(code.dimension(), length)?;
        Ok(code)
    }

    /// Turns any linear code of length 2^n into frozen and dynamic frozen bits.
    pub fn from_parity_check(parity_check: &BitMatrix) -> Result<Self, CodeError> {
        let length = parity_check.columns();
        check_power_of_two(length, 2, MAX_LENGTH)?;
        let (checks, pivots) = checks_on_input(parity_check);
        let constraints: Vec<_> = (pivots.iter().enumerate())
            .map(|(row, &pivot)| {
                (pivot, checks.support(row).filter(|&term| term != pivot).collect())
            })
            .collect();
        Self::new(length, &[], &constraints)
    }

    /// The length N.
    pub fn length(&self) -> usize {
        self.roles.len()
    }

    /// The dimension K.
    pub fn dimension(&self) -> usize {
        self.information_positions().count()
    }

    /// The role of each bit of u.
    pub fn roles(&self) -> &[BitRole] {
        &self.roles
    }

    /// The positions of u that carry the message, in ascending order.
    pub fn information_positions(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.length()).filter(|&position| self.roles[position] == BitRole::Information)
    }

    /// The K × N precoding matrix P, which maps a message to u.
    pub fn precoding_matrix(&self) -> BitMatrix {
        let mut precoding = BitMatrix::zeros(self.dimension(), self.length());
        let mut row_of = vec![0; self.length()];
        for (row, position) in self.information_positions().enumerate() {
            row_of[position] = row;
            precoding.set(row, position, true);
        }
        for (position, role) in self.roles.iter().enumerate() {
            if let BitRole::Dynamic(terms) = role {
                terms.iter().for_each(|&term| precoding.set(row_of[term], position, true));
            }
        }
        precoding
    }

    /// The generator matrix G = P·K^⊗n.
    pub fn generator_matrix(&self) -> BitMatrix {
        transform_rows(&self.precoding_matrix(), polar_transform)
    }

    /// A parity-check matrix with one row for each frozen or dynamic frozen bit.
    pub fn parity_check_matrix(&self) -> BitMatrix {
        let information: Vec<usize> = self.information_positions().collect();
        transform_rows(&self.precoding_matrix().null_space(&information), transposed_transform)
    }

    /// The codeword `message`·G.
    pub fn encode(&self, message: &[u8]) -> Result<Vec<u8>, CodeError> {
        check_bits("the message", message, self.dimension())?;
        let mut word = vec![0; self.length()];
        for (position, &bit) in self.information_positions().zip(message) {
            word[position] = bit;
        }
        for (position, role) in self.roles.iter().enumerate() {
            if let BitRole::Dynamic(terms) = role {
                word[position] = terms.iter().fold(0, |sum, &term| sum ^ word[term]);
            }
        }
        polar_transform(&mut word);
        Ok(word)
    }

    /// The message of a codeword. Fails on any other word.
    pub fn recover(&self, codeword: &[u8]) -> Result<Vec<u8>, CodeError> {
        check_bits("the word", codeword, self.length())?;
        let mut input = codeword.to_vec();
        polar_transform(&mut input);
        let message: Vec<u8> =
            self.information_positions().map(|position| input[position]).collect();
        if self.encode(&message)? != codeword {
            return Err(CodeError::Invalid("the word is not a codeword".into()));
        }
        Ok(message)
    }

    /// Whether `word` is a codeword.
    pub fn contains(&self, word: &[u8]) -> bool {
        self.recover(word).is_ok()
    }
}

/// Each bit that is not an information bit, with the bits whose XOR it is.
pub(crate) fn constraints_of(roles: &[BitRole]) -> impl Iterator<Item = (usize, Vec<usize>)> {
    roles.iter().enumerate().filter_map(|(position, role)| match role {
        BitRole::Information => None,
        BitRole::Frozen => Some((position, Vec::new())),
        BitRole::Dynamic(terms) => Some((position, terms.clone())),
    })
}

/// Rewrites every constraint in terms of information bits alone.
fn resolve(sources: &[Option<&[usize]>]) -> Vec<BitRole> {
    let mut expansions = BitMatrix::zeros(sources.len(), sources.len());
    let role_of = |(position, terms): (usize, &Option<&[usize]>)| {
        let Some(terms) = terms else {
            expansions.set(position, position, true);
            return BitRole::Information;
        };
        let mut sum = expansions.row(position).to_vec();
        terms.iter().for_each(|&term| xor_into(&mut sum, expansions.row(term)));
        expansions.row_mut(position).copy_from_slice(&sum);
        let terms: Vec<usize> = ones(&sum).collect();
        if terms.is_empty() { BitRole::Frozen } else { BitRole::Dynamic(terms) }
    };
    sources.iter().enumerate().map(role_of).collect()
}

/// Parity checks on c as checks on u, each with a last position of its own: the frozen bit.
pub(crate) fn checks_on_input(parity_check: &BitMatrix) -> (BitMatrix, Vec<usize>) {
    let mut checks = transform_rows(parity_check, transposed_transform);
    let pivots = checks.reduce((0..checks.columns()).rev());
    (checks, pivots)
}

/// Multiplies by the transpose of K^⊗n, which is K^⊗n with both indices reversed.
fn transposed_transform(bits: &mut [u8]) {
    bits.reverse();
    polar_transform(bits);
    bits.reverse();
}

pub(crate) fn transform_rows(matrix: &BitMatrix, transform: fn(&mut [u8])) -> BitMatrix {
    let mut rows: Vec<Vec<u8>> = (0..matrix.rows()).map(|row| matrix.row_bits(row)).collect();
    rows.iter_mut().for_each(|row| transform(row));
    BitMatrix::from_fn(matrix.rows(), matrix.columns(), |row, column| rows[row][column] == 1)
}
