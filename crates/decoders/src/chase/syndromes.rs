//! Algebraic decoding of the test words of a Chase decoder, from their syndromes.

use pppc_codes::{BchCorrector, EbchCode};

use crate::cosets::Cosets;

/// Syndromes of up to this many bits are decoded by table.
const TABLE_BITS: usize = 20;
const FAILURE: u16 = u16::MAX;

/// Tracks the syndrome of a word as its bits flip.
pub(super) trait Syndromes: Send {
    /// Starts from the hard decision on the inner word.
    fn reset(&mut self, inner_llrs: &[f32]);
    fn flip(&mut self, position: usize);
    /// Whether there are at most `correctable` errors, and if so their positions. Any position past
    /// the word is padding. Half of the test words fail, so a branch on that would be slow.
    fn errors(&mut self, correctable: usize) -> (bool, &[u16]);
}

pub(super) struct Table {
    of_position: Vec<u32>,
    /// t positions for each syndrome.
    patterns: Vec<u16>,
    correctable: usize,
    syndrome: u32,
}

impl Table {
    pub(super) fn new(code: &EbchCode) -> Option<Self> {
        let (length, correctable) = (code.length(), code.correctable());
        let bits = length.ilog2() as usize * correctable;
        (bits <= TABLE_BITS).then_some(())?;
        let pack = |position| {
            code.syndromes_of(position).fold(0, |sum, part| sum * length as u32 + u32::from(part))
        };
        let of_position = (0..length - 1).map(pack).collect();
        let mut table = Self {
            of_position,
            patterns: vec![FAILURE; correctable << bits],
            correctable,
            syndrome: 0,
        };
        table.enter(&mut vec![length as u16; correctable], 0, 0);
        Some(table)
    }

    /// Enters a pattern of `weight` ascending positions, and all that extend it.
    fn enter(&mut self, pattern: &mut [u16], weight: usize, syndrome: u32) {
        self.patterns[syndrome as usize * self.correctable..][..self.correctable]
            .copy_from_slice(pattern);
        let Some(&padding) = pattern.get(weight) else { return };
        let first = if weight == 0 { 0 } else { usize::from(pattern[weight - 1]) + 1 };
        for position in first..self.of_position.len() {
            pattern[weight] = position as u16;
            self.enter(pattern, weight + 1, syndrome ^ self.of_position[position]);
        }
        pattern[weight] = padding;
    }
}

impl Syndromes for Table {
    #[inline(always)]
    fn reset(&mut self, inner_llrs: &[f32]) {
        let terms = inner_llrs.iter().zip(&self.of_position);
        self.syndrome =
            terms.fold(0, |sum, (llr, term)| sum ^ (term & (llr.to_bits() as i32 >> 31) as u32));
    }

    #[inline(always)]
    fn flip(&mut self, position: usize) {
        self.syndrome ^= self.of_position[position];
    }

    #[inline(always)]
    fn errors(&mut self, correctable: usize) -> (bool, &[u16]) {
        let pattern = &self.patterns[self.syndrome as usize * correctable..][..correctable];
        (pattern[0] != FAILURE, pattern)
    }
}

pub(super) struct Algebraic {
    /// t syndromes for each position.
    of_position: Vec<u16>,
    syndromes: Vec<u16>,
    corrector: BchCorrector,
}

impl Algebraic {
    pub(super) fn new(code: &EbchCode) -> Self {
        let of_position =
            (0..code.length() - 1).flat_map(|position| code.syndromes_of(position)).collect();
        Self { of_position, syndromes: vec![0; code.correctable()], corrector: code.corrector() }
    }
}

impl Syndromes for Algebraic {
    fn reset(&mut self, inner_llrs: &[f32]) {
        self.syndromes.fill(0);
        (0..inner_llrs.len())
            .filter(|&j| inner_llrs[j].is_sign_negative())
            .for_each(|j| self.flip(j));
    }

    fn flip(&mut self, position: usize) {
        let terms = &self.of_position[position * self.syndromes.len()..];
        self.syndromes.iter_mut().zip(terms).for_each(|(sum, term)| *sum ^= term);
    }

    fn errors(&mut self, _: usize) -> (bool, &[u16]) {
        self.corrector.locate(&self.syndromes).map_or((false, &[]), |errors| (true, errors))
    }
}

/// For a code that is not BCH: its table, and the syndrome in hand.
pub(super) struct Linear(pub(super) Cosets, pub(super) u32);

impl Syndromes for Linear {
    fn reset(&mut self, inner_llrs: &[f32]) {
        let ones = inner_llrs.iter().zip(&self.0.columns).filter(|(llr, _)| llr.is_sign_negative());
        self.1 = ones.fold(0, |sum, (_, column)| sum ^ column);
    }

    fn flip(&mut self, position: usize) {
        self.1 ^= self.0.columns[position];
    }

    fn errors(&mut self, _: usize) -> (bool, &[u16]) {
        self.0.locate(self.1).map_or((false, &[]), |errors| (true, errors))
    }
}
