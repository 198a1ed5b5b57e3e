//! Precoded polar codes: c = u·K^⊗n without bit reversal, where each bit of u is a message bit,
//! zero, or the XOR of earlier bits.

use std::collections::BTreeMap;

use crate::MAX_LENGTH;
use crate::error::{CodeError, check_bits, check_dimension, check_power_of_two};
use crate::matrix::{BitMatrix, ones, xor_into};

/// Multiplies `bits` by K^⊗n in place. The transform is its own inverse.
///
/// # Panics
/// If the length is not a power of two.
pub fn polar_transform(bits: &mut [u8]) {
    assert!(bits.len().is_power_of_two(), "the length must be a power of two");
    for level in 0..bits.len().ilog2() {
        for block in bits.chunks_exact_mut(2 << level) {
            let (first, second) = block.split_at_mut(1 << level);
            for (first, second) in first.iter_mut().zip(second) {
                *first ^= *second;
            }
        }
    }
}

/// The weight of row `position` of K^⊗n.
pub(crate) fn row_weight(position: usize) -> usize {
    1 << position.count_ones()
}

/// The positions of the ones in row `position` of K^⊗n, in ascending order.
pub(crate) fn row_support(position: usize) -> Vec<usize> {
    (0..=position).filter(|column| column & !position == 0).collect()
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

        // For each bit of u, the bits whose XOR it is. An information bit has no constraint.
        let mut constraints: Vec<Option<&[usize]>> = vec![None; length];
        for &position in frozen {
            let refuse = |cause| Err(CodeError::Frozen(format!("frozen bit {position} {cause}")));
            match constraints.get_mut(position) {
                None => return refuse(beyond.as_str()),
                Some(Some(_)) => return refuse("is listed twice"),
                Some(constraint) => *constraint = Some(&[]),
            }
        }
        for &(position, ref terms) in dynamic {
            let refuse = |cause| Err(CodeError::Dynamic { position, cause });
            match constraints.get_mut(position) {
                None => return refuse(beyond),
                Some(Some(_)) => return refuse("is already frozen or dynamic".into()),
                Some(constraint) => *constraint = Some(terms),
            }
            check_terms(position, terms)?;
        }

        let code = Self { roles: roles_of(&constraints) };
        check_dimension(code.dimension(), length)?;
        Ok(code)
    }

    /// Turns any linear code of length 2^n into frozen and dynamic frozen bits.
    pub fn from_parity_check(parity_check: &BitMatrix) -> Result<Self, CodeError> {
        let length = parity_check.columns();
        check_power_of_two(length, 2, MAX_LENGTH)?;
        let (checks, pivots) = checks_on_input(parity_check);
        let mut constraints = Vec::new();
        for (row, &pivot) in pivots.iter().enumerate() {
            let terms = checks.support(row).filter(|&term| term != pivot).collect();
            constraints.push((pivot, terms));
        }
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

    /// The positions of u that are frozen to zero, in ascending order.
    pub fn frozen_positions(&self) -> Vec<usize> {
        (0..self.length()).filter(|&position| self.roles[position] == BitRole::Frozen).collect()
    }

    /// For each dynamic frozen bit of u, the information bits that it is the sum of.
    pub fn dynamic_bits(&self) -> BTreeMap<usize, Vec<usize>> {
        let mut bits = BTreeMap::new();
        for (position, role) in self.roles.iter().enumerate() {
            if let BitRole::Dynamic(terms) = role {
                bits.insert(position, terms.clone());
            }
        }
        bits
    }

    /// The weight of the lightest row of K^⊗n that carries a message bit. No codeword is lighter.
    pub(crate) fn min_row_weight(&self) -> usize {
        self.information_positions().map(row_weight).min().unwrap_or(1)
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
                for &term in terms {
                    precoding.set(row_of[term], position, true);
                }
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

/// Checks that a dynamic frozen bit depends only on earlier bits, and on each only once.
fn check_terms(position: usize, terms: &[usize]) -> Result<(), CodeError> {
    let refuse = |cause| Err(CodeError::Dynamic { position, cause });
    let mut sorted = terms.to_vec();
    sorted.sort_unstable();
    if let Some(&last) = sorted.last()
        && last >= position
    {
        return refuse(format!("depends on bit {last}, which is not an earlier bit"));
    }
    if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        return refuse(format!("lists bit {} twice", pair[0]));
    }
    Ok(())
}

/// Rewrites every constraint in terms of information bits alone.
fn roles_of(constraints: &[Option<&[usize]>]) -> Vec<BitRole> {
    // Row i holds the information bits whose XOR is u_i.
    let mut expansions = BitMatrix::zeros(constraints.len(), constraints.len());
    let mut roles = Vec::with_capacity(constraints.len());
    for (position, constraint) in constraints.iter().enumerate() {
        let Some(terms) = *constraint else {
            expansions.set(position, position, true);
            roles.push(BitRole::Information);
            continue;
        };

        let mut sum = expansions.row(position).to_vec();
        for &term in terms {
            xor_into(&mut sum, expansions.row(term));
        }
        expansions.row_mut(position).copy_from_slice(&sum);

        let terms: Vec<usize> = ones(&sum).collect();
        roles.push(if terms.is_empty() { BitRole::Frozen } else { BitRole::Dynamic(terms) });
    }
    roles
}

/// Turns parity checks on c into checks on u, no two of which end at the same position. Returns
/// them with those last positions, which are the frozen bits.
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

/// Applies a transform to each row of a matrix.
pub(crate) fn transform_rows(matrix: &BitMatrix, transform: fn(&mut [u8])) -> BitMatrix {
    let mut rows: Vec<Vec<u8>> = (0..matrix.rows()).map(|row| matrix.row_bits(row)).collect();
    for row in &mut rows {
        transform(row);
    }
    BitMatrix::from_fn(matrix.rows(), matrix.columns(), |row, column| rows[row][column] == 1)
}
