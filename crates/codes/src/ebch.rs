//! Extended primitive narrow-sense BCH codes and their algebraic decoder.
//!
//! Position j < N − 1 belongs to the field element α^j, or to α^(N−2−j) where the highest power
//! comes first. The last position is the overall parity.

use crate::BitMatrix;
use crate::error::{CodeError, check_power_of_two};
use crate::field::Field;

/// An extended BCH code of length 8 to 1024.
#[derive(Debug, Clone)]
pub struct EbchCode {
    field: Field,
    dimension: usize,
    correctable: usize,
    is_mirrored: bool,
}

impl EbchCode {
    /// The code of this length and dimension. The error lists the dimensions that exist.
    pub fn new(length: usize, dimension: usize) -> Result<Self, CodeError> {
        check_power_of_two(length, 8, 1024)?;
        let mut dimensions = dimensions(length);
        // Several designed distances can give one code; the largest corrects the most.
        if let Some(index) = dimensions.iter().rposition(|&known| known == dimension) {
            return Ok(Self {
                field: Field::new(length),
                dimension,
                correctable: index + 1,
                is_mirrored: false,
            });
        }
        dimensions.dedup();
        dimensions.sort_by_key(|known| known.abs_diff(dimension));
        dimensions.truncate(4);
        dimensions.sort_unstable();
        let cause = format!(
            "no eBCH code of length {length} has dimension {dimension}; the nearest are {dimensions:?}"
        );
        Err(CodeError::Dimension(cause))
    }

    /// The largest code of this length that corrects `errors` errors.
    pub fn correcting(length: usize, errors: usize) -> Result<Self, CodeError> {
        check_power_of_two(length, 8, 1024)?;
        match dimensions(length).get(errors.wrapping_sub(1)) {
            Some(&dimension) => Self::new(length, dimension),
            None => Err(CodeError::Dimension(format!(
                "t is {errors}, but must be from 1 to {}",
                length / 2 - 1
            ))),
        }
    }

    /// The same code with the highest power first, as MATLAB and galois write BCH words. The
    /// overall parity stays last.
    pub fn with_highest_power_first(self) -> Self {
        Self { is_mirrored: true, ..self }
    }

    /// Whether the highest power comes first.
    pub fn has_highest_power_first(&self) -> bool {
        self.is_mirrored
    }

    /// The power of α at a position of the inner word, and also the position of a power.
    pub(crate) fn exponent(&self, position: usize) -> usize {
        if self.is_mirrored { self.field.period() - 1 - position } else { position }
    }

    /// The length N.
    pub fn length(&self) -> usize {
        self.field.period() + 1
    }

    /// The dimension K.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of errors t that algebraic decoding corrects. The distance is at least 2t + 2.
    pub fn correctable(&self) -> usize {
        self.correctable
    }

    /// What an error at `position` of the inner word adds to the syndromes S1, S3, … S(2t−1).
    /// Each is a number below N.
    pub fn syndromes_of(&self, position: usize) -> impl Iterator<Item = u16> + '_ {
        (0..self.correctable)
            .map(move |index| self.field.power(self.exponent(position) * (2 * index + 1)))
    }

    /// An algebraic decoder of the inner BCH word.
    pub fn corrector(&self) -> BchCorrector {
        let polynomial = || vec![0; 2 * self.correctable + 2];
        BchCorrector {
            code: self.clone(),
            syndromes: polynomial(),
            locator: polynomial(),
            previous: polynomial(),
            spare: polynomial(),
            errors: Vec::with_capacity(self.correctable),
            quadratic_roots: self.field.roots_of(|y| self.field.multiply(y, y) ^ y),
            cubic_roots: self
                .field
                .roots_of(|y| self.field.multiply(self.field.multiply(y, y), y) ^ y),
        }
    }

    pub(crate) fn field(&self) -> &Field {
        &self.field
    }

    pub(crate) fn parity_check_matrix(&self) -> BitMatrix {
        let (length, degree) = (self.length(), self.length().ilog2() as usize);
        let rows = self.correctable * degree;
        let mut checks = BitMatrix::from_fn(rows + 1, length, |row, position| {
            let power = || self.exponent(position) * (2 * (row / degree) + 1);
            row == rows
                || position < length - 1 && self.field.power(power()) >> (row % degree) & 1 == 1
        });
        checks.reduce(0..length);
        checks
    }
}

/// The dimension for each t from 1 up: every new cyclotomic coset costs its size.
fn dimensions(length: usize) -> Vec<usize> {
    let period = length - 1;
    let mut is_root = vec![false; period];
    let mut dimension = period;
    let add_coset = |mut exponent: usize| {
        while !std::mem::replace(&mut is_root[exponent], true) {
            dimension -= 1;
            exponent = 2 * exponent % period;
        }
        dimension
    };
    (1..period).step_by(2).map(add_coset).collect()
}

/// Bounded-distance decoding by Berlekamp-Massey, with tables for up to three roots and a Chien
/// search for any more. It allocates only once.
#[derive(Debug, Clone)]
pub struct BchCorrector {
    code: EbchCode,
    syndromes: Vec<u16>,
    locator: Vec<u16>,
    previous: Vec<u16>,
    spare: Vec<u16>,
    errors: Vec<u16>,
    /// For each c, a nonzero root of y² + y = c and of y³ + y = c, or else zero.
    quadratic_roots: Vec<u16>,
    cubic_roots: Vec<u16>,
}

impl BchCorrector {
    /// The at most t positions of the inner word whose errors give these t syndromes, if any do.
    ///
    /// # Panics
    /// If `odd_syndromes` is not a sum of values of [`EbchCode::syndromes_of`].
    pub fn locate(&mut self, odd_syndromes: &[u16]) -> Option<&[u16]> {
        self.errors.clear();
        if odd_syndromes.iter().all(|&syndrome| syndrome == 0) {
            return Some(&self.errors);
        }
        // The reversed locator has its roots at the error locations themselves. Each one that is
        // found is divided out.
        let (wanted, mut searched) = (self.find_locator(odd_syndromes)?, 0);
        for degree in (1..=wanted).rev() {
            let root = self.root(degree, &mut searched).filter(|&root| root != 0)?;
            let field = &self.code.field;
            for index in 1..degree {
                self.locator[index] ^= field.multiply(self.locator[index - 1], root);
            }
            self.errors.push(field.log(root) as u16);
        }
        self.errors.sort_unstable();
        let are_distinct = self.errors.array_windows().all(|[first, second]| first != second);
        self.errors
            .iter_mut()
            .for_each(|error| *error = self.code.exponent((*error).into()) as u16);
        are_distinct.then_some(&self.errors)
    }

    /// A root of the reversed locator of this degree. A search goes on from the power `searched`.
    fn root(&self, degree: usize, searched: &mut usize) -> Option<u16> {
        let (field, locator) = (&self.code.field, &self.locator[..=degree]);
        let (times, over) = (|a, b| field.multiply(a, b), |a, b| field.divide(a, b));
        let look_up = |roots: &[u16], c: u16| Some(roots[usize::from(c)]).filter(|&root| root != 0);
        match *locator {
            [_, a] => return Some(a),
            [_, 0, _] => return None,
            // x = a·y.
            [_, a, b] => {
                return Some(times(a, look_up(&self.quadratic_roots, over(b, times(a, a)))?));
            }
            // x = a + y·√(a² + b).
            [_, a, b, c] if times(a, a) != b => {
                let scale = field.square_root(times(a, a) ^ b);
                let constant = over(times(a, b) ^ c, times(scale, times(scale, scale)));
                return Some(a ^ times(scale, look_up(&self.cubic_roots, constant)?));
            }
            _ => {}
        }
        let is_root = |&power: &usize| {
            let location = field.power(power);
            locator.iter().fold(0, |value, &coefficient| times(value, location) ^ coefficient) == 0
        };
        *searched = (*searched..field.period()).find(is_root)?;
        Some(field.power(*searched))
    }

    /// Finds the error locator and returns its degree, unless that exceeds t.
    fn find_locator(&mut self, odd_syndromes: &[u16]) -> Option<usize> {
        let Self { code, syndromes, locator, previous, spare, .. } = self;
        let (field, t) = (&code.field, code.correctable);
        // Peterson's solution, which is quicker for the commonest codes.
        if let [first, third] = *odd_syndromes
            && first != 0
        {
            let last = field.divide(third, first) ^ field.multiply(first, first);
            locator[..3].copy_from_slice(&[1, first, last]);
            return Some(if last == 0 { 1 } else { 2 });
        }
        for index in 1..=2 * t {
            let half = syndromes[index / 2];
            syndromes[index] =
                if index % 2 == 1 { odd_syndromes[index / 2] } else { field.multiply(half, half) };
        }
        for polynomial in [&mut *locator, &mut *previous] {
            polynomial.fill(0);
            polynomial[0] = 1;
        }
        let (mut degree, mut shift, mut previous_discrepancy) = (0, 1, 1);
        // In a binary code every second discrepancy is zero.
        for step in (1..2 * t).step_by(2) {
            let discrepancy = (0..=degree)
                .fold(0, |sum, i| sum ^ field.multiply(locator[i], syndromes[step - i]));
            if discrepancy != 0 {
                spare.copy_from_slice(locator);
                let scale = field.divide(discrepancy, previous_discrepancy);
                for (coefficient, &term) in locator[shift..].iter_mut().zip(previous.iter()) {
                    *coefficient ^= field.multiply(scale, term);
                }
                if 2 * degree < step {
                    std::mem::swap(previous, spare);
                    (degree, shift, previous_discrepancy) = (step - degree, 0, discrepancy);
                }
            }
            shift += 2;
        }
        (degree <= t).then_some(degree)
    }
}
