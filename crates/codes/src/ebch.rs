//! Extended primitive narrow-sense BCH codes.
//!
//! Position j < N − 1 belongs to the field element α^j, or to α^(N−2−j) where the highest power
//! comes first. The last position is the overall parity.

use crate::error::{CodeError, check_power_of_two};
use crate::field::Field;
use crate::{BchCorrector, BitMatrix};

/// An extended BCH code of length 8 to 1024.
#[derive(Debug, Clone)]
pub struct EbchCode {
    field: Field,
    dimension: usize,
    correctable: usize,
    is_mirrored: bool,
    extra_checks: usize,
}

const MAX_EXTRA_CHECKS: usize = 8;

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
                extra_checks: 0,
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

    /// The same code in the field of another primitive polynomial, which has the coefficient of
    /// x^i in bit i.
    pub fn with_primitive_polynomial(self, polynomial: usize) -> Result<Self, CodeError> {
        let degree = self.length().ilog2();
        if polynomial >> degree != 1 {
            return Err(CodeError::Invalid(format!("must have degree {degree} for this length")));
        }
        let field = Field::of_polynomial(polynomial);
        match field.is_primitive() {
            true => Ok(Self { field, ..self }),
            false => Err(CodeError::Invalid(
                "is not primitive: its root does not generate the field".into(),
            )),
        }
    }

    /// The primitive polynomial, unless it is the usual one for this length.
    pub fn own_primitive_polynomial(&self) -> Option<usize> {
        Some(self.field.polynomial).filter(|&own| own != Field::usual_polynomial(self.length()))
    }

    /// The subcode whose generator is multiplied by x^`count` + 1. It corrects as many errors, and
    /// its further checks show some miscorrections.
    pub fn with_extra_checks(self, count: usize) -> Result<Self, CodeError> {
        let most = MAX_EXTRA_CHECKS.min(self.dimension - 1);
        if count > most {
            return Err(CodeError::Invalid(format!("is {count}, but must be from 0 to {most}")));
        }
        let code = Self { extra_checks: count, ..self };
        match code.parity_check_matrix().rows() + code.dimension() == code.length() {
            true => Ok(code),
            false => {
                Err(CodeError::Invalid(format!("x^{count} + 1 shares a factor with the generator")))
            }
        }
    }

    /// The number of [extra checks](Self::with_extra_checks).
    pub fn extra_checks(&self) -> usize {
        self.extra_checks
    }

    /// A bit for each extra check that holds this position.
    pub fn extra_syndrome_of(&self, position: usize) -> u8 {
        let is_checked = self.extra_checks > 0 && position < self.field.period();
        if is_checked { 1 << (self.exponent(position) % self.extra_checks) } else { 0 }
    }

    /// Whether the highest power comes first.
    #[inline]
    pub fn has_highest_power_first(&self) -> bool {
        self.is_mirrored
    }

    /// The power of α at a position of the inner word, and also the position of a power.
    #[inline]
    pub(crate) fn exponent(&self, position: usize) -> usize {
        if self.is_mirrored { self.field.period() - 1 - position } else { position }
    }

    /// The length N.
    pub fn length(&self) -> usize {
        self.field.period() + 1
    }

    /// The dimension K.
    pub fn dimension(&self) -> usize {
        self.dimension - self.extra_checks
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
        BchCorrector::new(self)
    }

    #[inline]
    pub(crate) fn field(&self) -> &Field {
        &self.field
    }

    pub(crate) fn parity_check_matrix(&self) -> BitMatrix {
        let (length, degree) = (self.length(), self.length().ilog2() as usize);
        let rows = self.correctable * degree;
        let mut checks =
            BitMatrix::from_fn(rows + 1 + self.extra_checks, length, |row, position| {
                if row > rows {
                    return self.extra_syndrome_of(position) >> (row - rows - 1) & 1 == 1;
                }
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
