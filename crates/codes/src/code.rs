//! A binary linear code of any family, as product codes and decoders see it.

use std::sync::{Arc, OnceLock};

use crate::MAX_LENGTH;
use crate::ebch::EbchCode;
use crate::encoder::Encoder;
use crate::error::{CodeError, check_bits, check_dimension, check_length, check_power_of_two};
use crate::matrix::BitMatrix;
use crate::orders::PolarForm;
use crate::polar::PolarCode;

/// A binary linear code. Its encoder is systematic, unless it was [given one](Self::with_encoder).
/// Cloning is cheap.
#[derive(Debug, Clone)]
pub struct Code {
    space: Arc<CodeSpace>,
    /// Absent if encoding is systematic.
    encoder: Option<Arc<Encoder>>,
}

/// The set of codewords, whichever message each of them stands for.
#[derive(Debug)]
struct CodeSpace {
    generator: BitMatrix,
    parity_check: BitMatrix,
    information_set: Vec<usize>,
    family: Family,
    polar_form: OnceLock<Option<PolarForm>>,
}

#[derive(Debug)]
enum Family {
    Polar(PolarCode),
    Ebch(EbchCode),
    /// A BCH code, which holds the eBCH code that extends it.
    Bch(Code),
    Shortened(Shortening),
    Matrix,
    BitReversedMatrix,
}

/// How a shortened code lies in the code that it was made from.
#[derive(Debug)]
#[non_exhaustive]
pub struct Shortening {
    /// The longer code.
    pub parent: Code,
    /// The parent's positions that are sent, in ascending order. All others are zero.
    pub sent: Vec<usize>,
}

impl Shortening {
    /// The parent's positions that are zero and are not sent, in ascending order.
    pub fn unsent(&self) -> Vec<usize> {
        (0..self.parent.length()).filter(|position| !self.sent.contains(position)).collect()
    }
}

impl Code {
    /// The code spanned by the rows of a matrix, which need not be independent.
    pub fn from_generator(generator: &BitMatrix) -> Result<Self, CodeError> {
        check_length(generator.columns())?;
        let code = Self::new(generator.clone(), Family::Matrix);
        check_dimension(code.dimension(), code.length())?;
        Ok(code)
    }

    /// The code orthogonal to the rows of a matrix, which need not be independent.
    pub fn from_parity_check(parity_check: &BitMatrix) -> Result<Self, CodeError> {
        check_length(parity_check.columns())?;
        Self::from_generator(&dual(parity_check.clone()))
    }

    /// The words of this length that have even weight.
    pub fn single_parity_check(length: usize) -> Result<Self, CodeError> {
        check_length(length)?;
        Self::from_parity_check(&BitMatrix::from_fn(1, length, |_, _| true))
    }

    /// Whether the code is known only by a matrix, whose columns may stand in any order.
    pub fn is_given_by_matrix(&self) -> bool {
        matches!(self.space.family, Family::Matrix)
    }

    /// The BCH code that is left when an extended one loses its last bit, the overall parity.
    pub fn bch(extended: EbchCode) -> Self {
        let extended = Self::from(extended);
        let inner = Vec::from_iter(0..extended.length() - 1);
        Self::new(extended.generator_matrix().select_columns(&inner), Family::Bch(extended))
    }

    /// The same code, whose positions list decoders take in bit-reversed order. Its length must
    /// be a power of two.
    pub fn in_bit_reversed_order(&self) -> Result<Self, CodeError> {
        check_power_of_two(self.length(), 2, MAX_LENGTH)?;
        let code = Self::new(self.space.generator.clone(), Family::BitReversedMatrix);
        Ok(Self { encoder: self.encoder.clone(), ..code })
    }

    /// The same code, with the codeword message·`matrix`. The rows must be a basis of the code.
    pub fn with_encoder(&self, matrix: BitMatrix) -> Result<Self, CodeError> {
        let encoder = Encoder::new(matrix, self.parity_check_matrix(), self.information_set())?;
        Ok(Self { space: self.space.clone(), encoder: Some(Arc::new(encoder)) })
    }

    /// The (N − `count`, K − `count`) code of the words that are zero at `count` positions, which
    /// are not sent. They are the last positions that are independent; in an eBCH code, those of
    /// the highest powers.
    pub fn shortened(&self, count: usize) -> Result<Self, CodeError> {
        if count == 0 {
            return Ok(self.clone());
        }
        if count >= self.dimension() {
            let max = self.dimension() - 1;
            let cause = format!("is {count}, but must be from 0 to {max} to leave a message bit");
            return Err(CodeError::Invalid(cause));
        }
        if let Some(Shortening { parent, sent }) = self.shortening() {
            return parent.shortened(parent.length() - sent.len() + count);
        }
        check_length(self.length() - count)?;

        // After the reduction, only the first `count` rows have ones at the unsent positions.
        let mut generator = self.space.generator.clone();
        let pivots = generator.reduce(self.shortening_order());
        let unsent = &pivots[..count];
        let sent: Vec<usize> =
            (0..self.length()).filter(|position| !unsent.contains(position)).collect();
        let rows = BitMatrix::from_fn(self.dimension() - count, sent.len(), |row, column| {
            generator.get(count + row, sent[column])
        });

        let encoding_matrix = self.encoder.as_ref().map(|encoder| encoder.shortened(&sent));
        let code = Self::new(rows, Family::Shortened(Shortening { parent: self.clone(), sent }));
        match encoding_matrix {
            Some(matrix) => code.with_encoder(matrix),
            None => Ok(code),
        }
    }

    /// The positions that shortening may take, the first to go first.
    fn shortening_order(&self) -> Vec<usize> {
        match self.extension().unwrap_or(self).as_ebch() {
            Some(ebch) => (0..ebch.length() - 1).rev().map(|power| ebch.exponent(power)).collect(),
            None => (0..self.length()).rev().collect(),
        }
    }

    /// Where the code came from, if it was made by [`shortened`](Self::shortened).
    pub fn shortening(&self) -> Option<&Shortening> {
        match &self.space.family {
            Family::Shortened(shortening) => Some(shortening),
            _ => None,
        }
    }

    /// The code with an overall parity bit added, if this one was made by [`bch`](Self::bch).
    pub fn extension(&self) -> Option<&Self> {
        match &self.space.family {
            Family::Bch(extended) => Some(extended),
            _ => None,
        }
    }

    fn new(mut generator: BitMatrix, family: Family) -> Self {
        let information_set = generator.reduce(0..generator.columns());
        let parity_check = generator.null_space(&information_set);
        let polar_form = OnceLock::new();
        let space = CodeSpace { generator, parity_check, information_set, family, polar_form };
        Self { space: Arc::new(space), encoder: None }
    }

    /// The length N.
    pub fn length(&self) -> usize {
        self.space.generator.columns()
    }

    /// The dimension K.
    pub fn dimension(&self) -> usize {
        self.space.generator.rows()
    }

    /// The generator matrix in reduced row echelon form, which is the same for equal codes.
    pub fn generator_matrix(&self) -> &BitMatrix {
        &self.space.generator
    }

    /// A parity-check matrix of full rank. Row `i` holds the `i`-th position outside the
    /// information set, and otherwise only information positions.
    pub fn parity_check_matrix(&self) -> &BitMatrix {
        &self.space.parity_check
    }

    /// The columns of the [parity-check matrix](Self::parity_check_matrix), packed 32 checks to a
    /// number. The syndrome of a word is the exclusive or of the columns at its ones.
    ///
    /// The first N numbers hold checks 0 to 31 of the N positions, with check 0 in the lowest bit.
    /// The next N hold checks 32 to 63, and so on. A code without checks gives N zeros.
    pub fn syndrome_columns(&self) -> Vec<u32> {
        let checks = self.parity_check_matrix();
        let length = self.length();
        let parts = checks.rows().div_ceil(32).max(1);

        let mut columns = vec![0; parts * length];
        for check in 0..checks.rows() {
            for position in checks.support(check) {
                columns[check / 32 * length + position] |= 1 << (check % 32);
            }
        }
        columns
    }

    /// The positions at which a systematic codeword shows its message, in ascending order.
    pub fn information_set(&self) -> &[usize] {
        &self.space.information_set
    }

    /// Whether a codeword shows its message on the information set.
    pub fn is_systematic(&self) -> bool {
        self.encoder.is_none()
    }

    /// The matrix that [`encode`](Self::encode) multiplies a message by.
    pub fn encoding_matrix(&self) -> &BitMatrix {
        self.encoder.as_ref().map_or(&self.space.generator, |encoder| &encoder.matrix)
    }

    /// The codeword of a message.
    pub fn encode(&self, message: &[u8]) -> Result<Vec<u8>, CodeError> {
        check_bits("the message", message, self.dimension())?;
        Ok(self.encoding_matrix().combine_rows(message))
    }

    /// The message of the codeword that agrees with `word` on the information set.
    ///
    /// # Panics
    /// If the word is shorter than the code.
    pub fn message_of(&self, word: &[u8]) -> Vec<u8> {
        let information_bits: Vec<u8> =
            self.information_set().iter().map(|&position| word[position]).collect();
        match &self.encoder {
            Some(encoder) => encoder.inverse.combine_rows(&information_bits),
            None => information_bits,
        }
    }

    /// Whether `word` is a codeword.
    pub fn contains(&self, word: &[u8]) -> bool {
        word.len() == self.length()
            && BitMatrix::from_rows(&[word])
                .is_ok_and(|word| self.space.parity_check.annihilates(word.row(0)))
    }

    /// Whether `permutation` is a permutation of the positions that maps the code to itself.
    pub fn has_automorphism(&self, permutation: &[usize]) -> bool {
        let mut sorted = permutation.to_vec();
        sorted.sort_unstable();
        if !sorted.into_iter().eq(0..self.length()) {
            return false;
        }

        // A code and its dual have the same automorphisms, so move the smaller matrix.
        let mut moved = &self.space.generator;
        let mut fixed = &self.space.parity_check;
        if moved.rows() > fixed.rows() {
            std::mem::swap(&mut moved, &mut fixed);
        }
        let moved = moved.select_columns(permutation);
        (0..moved.rows()).all(|row| fixed.annihilates(moved.row(row)))
    }

    /// The algebraic description, if the code was built as an extended BCH code.
    pub fn as_ebch(&self) -> Option<&EbchCode> {
        match &self.space.family {
            Family::Ebch(ebch) => Some(ebch),
            _ => None,
        }
    }

    /// The code as a precoded polar code, if its length is a power of two. Extended BCH codes
    /// are reordered to suit successive cancellation; all others keep their order, unless it is
    /// [bit-reversed](Self::in_bit_reversed_order).
    pub fn polar_form(&self) -> Option<&PolarForm> {
        self.space.polar_form.get_or_init(|| self.find_polar_form()).as_ref()
    }

    /// The polar form that list decoders work on, which for a shortened code is its parent's.
    pub fn polar_form_of_parent(&self) -> Option<&PolarForm> {
        let of_parent = self.shortening().and_then(|shortening| shortening.parent.polar_form());
        of_parent.or_else(|| self.polar_form())
    }

    fn find_polar_form(&self) -> Option<PolarForm> {
        match &self.space.family {
            Family::Polar(polar) => Some(PolarForm::in_natural_order(polar.clone())),
            Family::Ebch(ebch) => Some(PolarForm::of_ebch(ebch)),
            Family::BitReversedMatrix => PolarForm::in_bit_reversed_order(&self.space.parity_check),
            Family::Matrix | Family::Shortened(_) | Family::Bch(_) => {
                let polar = PolarCode::from_parity_check(&self.space.parity_check).ok()?;
                Some(PolarForm::in_natural_order(polar))
            }
        }
    }
}

impl From<PolarCode> for Code {
    fn from(polar: PolarCode) -> Self {
        Self::new(polar.generator_matrix(), Family::Polar(polar))
    }
}

impl From<EbchCode> for Code {
    fn from(ebch: EbchCode) -> Self {
        Self::new(dual(ebch.parity_check_matrix()), Family::Ebch(ebch))
    }
}

/// A basis of the words that are orthogonal to the rows of a matrix.
fn dual(mut matrix: BitMatrix) -> BitMatrix {
    let pivots = matrix.reduce(0..matrix.columns());
    matrix.null_space(&pivots)
}
