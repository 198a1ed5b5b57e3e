//! The errors in the last blocks, and the syndromes that they give their words.
//!
//! Nothing here is done for a bit that is right, so the cost is proportional to the errors.

use std::sync::Arc;

use pppc_codes::{Code, MAX_LENGTH};
use pppc_decoders::{BoundedDistance, DecoderError};

use crate::wiring::{Wiring, syndrome_columns};

/// Syndromes up to this value are looked up in a table, where t ≤ 2.
const MAX_TABLE: usize = 1 << 18;
const NONE: u16 = u16::MAX;

/// Bounded-distance decoding of one code, from syndromes.
pub(super) struct Locator {
    pub(super) decoder: BoundedDistance,
    /// The errors for each syndrome, if they are few enough.
    table: Vec<[u16; 2]>,
    parts: Vec<u32>,
}

impl Locator {
    pub(super) fn new(code: &Code) -> Result<Self, DecoderError> {
        let decoder = BoundedDistance::new(code)?;
        let (columns, most) = (decoder.syndrome_columns(), decoder.correctable());
        let size =
            (columns.iter().fold(0, |all, &column| all | column as usize) + 1).next_power_of_two();
        let mut table = Vec::new();
        if most <= 2 && columns.len() == code.length() && size <= MAX_TABLE {
            table.resize(size, [NONE; 2]);
            for (first, &column) in (0..).zip(columns).filter(|_| most > 0) {
                table[column as usize] = [first, NONE];
                (0..first).filter(|_| most > 1).for_each(|second| {
                    table[(column ^ columns[usize::from(second)]) as usize] = [first, second]
                });
            }
        }
        Ok(Self {
            table,
            parts: vec![0; (columns.len() / code.length()).next_multiple_of(2)],
            decoder,
        })
    }

    /// The positions of the errors behind a syndrome other than zero; none if decoding fails.
    #[inline(always)]
    pub(super) fn locate(&mut self, syndrome: &[u64]) -> &[u16] {
        if !self.table.is_empty() {
            let errors = &self.table[syndrome[0] as usize];
            return &errors[..usize::from(errors[0] != NONE) + usize::from(errors[1] != NONE)];
        }
        self.parts
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(syndrome)
            .for_each(|(halves, &part)| *halves = [part as u32, (part >> 32) as u32]);
        self.decoder.locate(&self.parts).unwrap_or_default()
    }
}

/// Words are numbered through a ring of blocks; see [`first_word`](Self::first_word).
pub(super) struct Syndromes {
    pub(super) wiring: Arc<Wiring>,
    /// A power of two.
    slots: usize,
    /// The room of a block in the ring of words, a multiple of 64, and in that of bits, over 64.
    pub(super) slot_words: usize,
    slot_chunks: usize,
    /// The numbers in a syndrome, and so many for each [column](crate::wiring::Socket::column).
    width: usize,
    columns: Vec<u64>,
    values: Vec<u64>,
    /// A bit for each word whose syndrome has changed.
    pub(super) changed: Vec<u64>,
    /// The errors in each word, if they are counted.
    pub(super) weights: Vec<u16>,
    /// A bit for each wrong bit, and their number in each block.
    wrong: Vec<u64>,
    wrong_counts: Vec<i32>,
    errors: Vec<u32>,
}

impl Syndromes {
    /// Room for so many blocks. A code with a locator gets syndromes in the form that it takes.
    pub(super) fn new(
        wiring: Arc<Wiring>,
        blocks: usize,
        locators: &[Option<Locator>],
        counts_errors: bool,
    ) -> Self {
        let of_code = |(code, locator): (&Code, &Option<Locator>)| {
            let parts = locator.as_ref().map_or_else(
                || syndrome_columns(code),
                |locator| locator.decoder.syndrome_columns().into(),
            );
            (code.length(), parts)
        };
        let parts: Vec<_> = wiring.codes.iter().zip(locators).map(of_code).collect();
        let width = parts
            .iter()
            .map(|(length, parts)| (parts.len() / length).div_ceil(2))
            .fold(1, usize::max);
        let mut columns = vec![0; parts.len() * MAX_LENGTH * width];
        for (code, (length, parts)) in parts.iter().enumerate() {
            for (half, position, &part) in
                parts.iter().enumerate().map(|(at, part)| (at / length, at % length, part))
            {
                columns[(code * MAX_LENGTH + position) * width + half / 2] |=
                    u64::from(part) << (half % 2 * 32);
            }
        }
        let (slots, slot_words, slot_chunks) = (
            blocks.next_power_of_two(),
            wiring.words().next_multiple_of(64),
            wiring.block_bits.div_ceil(64),
        );
        Self {
            wiring,
            slots,
            slot_words,
            slot_chunks,
            width,
            columns,
            values: vec![0; slots * slot_words * width],
            changed: vec![0; slots * slot_words / 64],
            weights: vec![0; if counts_errors { slots * slot_words } else { 0 }],
            wrong: vec![0; slots * slot_chunks],
            wrong_counts: vec![0; slots],
            errors: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn first_word(&self, block: usize) -> usize {
        (block & (self.slots - 1)) * self.slot_words
    }

    /// The blocks whose words the bits of this one are the first to reach.
    pub(super) fn newly_reached(&self, block: usize) -> std::ops::RangeInclusive<usize> {
        (if block == 0 { 0 } else { block + self.wiring.reach })..=block + self.wiring.reach
    }

    /// Takes the errors of the next block.
    pub(super) fn enter(&mut self, block: usize, errors: &[u32]) {
        for later in self.newly_reached(block) {
            let first = self.first_word(later);
            self.values[first * self.width..][..self.slot_words * self.width].fill(0);
            self.changed[first / 64..][..self.slot_words / 64].fill(0);
            self.weights
                .iter_mut()
                .skip(first)
                .take(self.slot_words)
                .for_each(|weight| *weight = 0);
        }
        let slot = block & (self.slots - 1);
        if std::mem::take(&mut self.wrong_counts[slot]) != 0 {
            self.wrong[slot * self.slot_chunks..][..self.slot_chunks].fill(0);
        }
        self.flip(errors.iter().map(|&bit| (block, bit as usize)));
    }

    /// Flips bits, each given with its block.
    #[inline(always)]
    pub(super) fn flip(&mut self, bits: impl Iterator<Item = (usize, usize)> + Clone) {
        let is_plain = self.width == 1 && self.weights.is_empty() && self.wiring.zero_start == 0;
        match self.wiring.degree {
            Some(2) if is_plain => self.flip_as::<true, 2>(bits),
            _ if is_plain => self.flip_as::<true, 0>(bits),
            _ => self.flip_as::<false, 0>(bits),
        }
    }

    /// The constants spare the commonest wirings some branches. A `DEGREE` of 0 stands for any.
    #[inline(always)]
    fn flip_as<const IS_PLAIN: bool, const DEGREE: usize>(
        &mut self,
        bits: impl Iterator<Item = (usize, usize)>,
    ) {
        let Self { slot_words, slot_chunks, width, .. } = *self;
        let (wiring, mask, columns) = (&*self.wiring, self.slots - 1, &self.columns[..]);
        let (values, changed, wrong, counts) = (
            &mut self.values[..],
            &mut self.changed[..],
            &mut self.wrong[..],
            &mut self.wrong_counts[..=mask],
        );
        for (block, bit) in bits {
            let chunk = &mut wrong[(block & mask) * slot_chunks + bit / 64];
            *chunk ^= 1 << (bit % 64);
            let change = 2 * (*chunk >> (bit % 64) & 1) as i32 - 1;
            counts[block & mask] += change;
            for socket in
                if DEGREE == 0 { wiring.sockets(bit) } else { wiring.so_many_sockets(bit, DEGREE) }
            {
                let (later, column) =
                    (block + usize::from(socket.ahead), usize::from(socket.column));
                let word = (later & mask) * slot_words + socket.word as usize;
                if IS_PLAIN {
                    values[word] ^= columns[column];
                } else if later == block || later >= wiring.zero_start {
                    values[word * width..][..width]
                        .iter_mut()
                        .zip(&columns[column * width..])
                        .for_each(|(sum, term)| *sum ^= term);
                    self.weights
                        .get_mut(word)
                        .into_iter()
                        .for_each(|weight| *weight = weight.wrapping_add_signed(change as i16));
                } else {
                    continue;
                }
                changed[word / 64] |= 1 << (word % 64);
            }
        }
    }

    /// The syndrome of a word, unless it is zero.
    #[inline(always)]
    pub(super) fn of_word(&self, word: usize) -> Option<&[u64]> {
        let syndrome = &self.values[word * self.width..][..self.width];
        (syndrome[0] != 0 || syndrome[1..].iter().any(|&part| part != 0)).then_some(syndrome)
    }

    pub(super) fn is_wrong(&self, block: usize, bit: usize) -> bool {
        self.wrong[(block & (self.slots - 1)) * self.slot_chunks + bit / 64] >> (bit % 64) & 1 == 1
    }

    /// Whether all words of the first block are codewords.
    pub(super) fn are_zero(&self) -> bool {
        self.wrong_counts[0] == 0
            || self.values[..self.slot_words * self.width].iter().all(|&part| part == 0)
    }

    /// The wrong bits of a block.
    pub(super) fn errors(&mut self, block: usize) -> &[u32] {
        let slot = block & (self.slots - 1);
        let chunks = &self.wrong[slot * self.slot_chunks..]
            [..if self.wrong_counts[slot] == 0 { 0 } else { self.slot_chunks }];
        self.errors.clear();
        for (index, mut chunk) in (0..).zip(chunks.iter().copied()).filter(|(_, chunk)| *chunk != 0)
        {
            while chunk != 0 {
                self.errors.push(64 * index + chunk.trailing_zeros());
                chunk &= chunk - 1;
            }
        }
        &self.errors
    }
}

/// The chunks of 64 that hold these words, each with a bit for those of them that it holds.
#[inline(always)]
pub(super) fn chunks_of(words: std::ops::Range<usize>) -> impl Iterator<Item = (usize, u64)> {
    (words.start / 64..words.end.div_ceil(64)).map(move |chunk| {
        let (before, after) =
            (words.start.saturating_sub(64 * chunk), (64 * chunk + 64).saturating_sub(words.end));
        (chunk, u64::MAX << before & u64::MAX >> after)
    })
}
