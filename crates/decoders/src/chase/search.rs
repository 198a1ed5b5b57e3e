//! The candidates of Chase's second algorithm, and Pyndiah's soft output from them.
//!
//! The 2^p test words differ from the hard decision in its p least reliable inner positions. Each
//! is decoded algebraically and given its overall parity bit. A candidate is kept as the positions
//! where it differs from the hard decision, and its metric is the sum of |l| over them.

use pppc_codes::EbchCode;

use super::syndromes::Syndromes;
use crate::LLR_LIMIT;
use crate::component::saturate;
use crate::masses::Masses;

#[derive(Debug, Clone, Copy, Default)]
struct Candidate {
    metric: f32,
    /// The test positions that it flips.
    pattern: usize,
}

/// Scratch space. Index N, one past the word, stands for "no position" and costs nothing.
pub(super) struct Search {
    stride: usize,
    magnitudes: Vec<f32>,
    keys: Vec<u32>,
    tests: Vec<usize>,
    /// The bit of a pattern that belongs to each position; zero if it is no test position.
    test_bits: Vec<usize>,
    pattern_metrics: Vec<f32>,
    candidates: Vec<Candidate>,
    /// For each candidate, `stride` flips outside the test positions: corrections, then parity.
    others: Vec<u16>,
    /// The least metric of a candidate that differs from the best at each position.
    competitors: Vec<f32>,
    /// The positions that a shortened code does not send. Empty for any other code.
    is_known: Vec<bool>,
}

impl Search {
    pub(super) fn new(code: &EbchCode, p: usize, mut is_known: Vec<bool>) -> Self {
        let (length, stride) = (code.length(), code.correctable() + 1);
        is_known.resize(if is_known.contains(&true) { length } else { 0 }, false);
        Self {
            stride,
            magnitudes: vec![0.0; length + 1],
            keys: vec![0; length],
            tests: vec![0; p],
            test_bits: vec![0; length + 1],
            pattern_metrics: vec![0.0; 1 << p],
            candidates: vec![Candidate::default(); 1 << p],
            others: vec![0; stride << p],
            competitors: vec![0.0; length + 1],
            is_known,
        }
    }

    pub(super) fn tests(&self) -> &[usize] {
        &self.tests
    }

    /// The positions at which a candidate differs from the hard decision.
    fn flips(&self, candidate: usize) -> impl Iterator<Item = u16> + '_ {
        let pattern = self.candidates[candidate].pattern;
        let tests = self.tests.iter().enumerate().filter(move |(bit, _)| pattern >> bit & 1 == 1);
        let others = self.others[candidate * self.stride..][..self.stride].iter().copied();
        tests
            .map(|(_, &test)| test as u16)
            .chain(others.filter(|&other| usize::from(other) < self.keys.len()))
    }

    /// Drops the candidates that are not in the shortened code, and returns how many stay.
    #[inline(always)]
    pub(super) fn keep_shortened(&mut self, found: usize) -> usize {
        if self.is_known.is_empty() {
            return found;
        }
        let mut kept = 0;
        for candidate in 0..found {
            let may_flip_known = self.candidates[candidate].metric >= LLR_LIMIT;
            if !(may_flip_known
                && self.flips(candidate).any(|flip| self.is_known[usize::from(flip)]))
            {
                self.candidates[kept] = self.candidates[candidate];
                self.others.copy_within(
                    candidate * self.stride..(candidate + 1) * self.stride,
                    kept * self.stride,
                );
                kept += 1;
            }
        }
        kept
    }

    /// Lists each candidate once. Two that agree at the test positions differ in at most 2·t + 1
    /// places, and so are the same.
    pub(super) fn list_distinct(&self, word: &[f32], found: usize, list: &mut Masses) {
        list.start(word);
        for index in 0..found {
            let pattern = self.candidates[index].pattern;
            if !self.candidates[..index].iter().any(|earlier| earlier.pattern == pattern) {
                list.push(word, self.flips(index));
            }
        }
    }

    /// Writes the best candidate, or without one the hard decision.
    #[inline(always)]
    pub(super) fn write_best(&self, word: &[f32], found: usize, bits: &mut [u8]) {
        bits.iter_mut().zip(word).for_each(|(bit, llr)| *bit = llr.is_sign_negative().into());
        if let Some(best) = (0..found).min_by_key(|&index| self.candidates[index].metric.to_bits())
        {
            self.flips(best).for_each(|flip| bits[usize::from(flip)] ^= 1);
        }
    }

    /// The sum of the p smallest |l| less the decision's metric.
    #[inline(always)]
    pub(super) fn margin(&self, found: usize) -> f32 {
        let best = self.candidates[..found]
            .iter()
            .map(|candidate| candidate.metric)
            .fold(f32::INFINITY, lesser);
        self.pattern_metrics[self.pattern_metrics.len() - 1] - best
    }

    #[inline(always)]
    pub(super) fn choose_tests(&mut self, word: &[f32]) {
        for ((magnitude, key), llr) in self.magnitudes.iter_mut().zip(&mut self.keys).zip(word) {
            *magnitude = llr.abs().min(LLR_LIMIT);
            *key = magnitude.to_bits();
        }
        self.keys[word.len() - 1] = u32::MAX;
        self.tests.iter().for_each(|&position| self.test_bits[position] = 0);
        for (bit, test) in self.tests.iter_mut().enumerate() {
            // Two passes without branches vectorise; one that tracks the index does not.
            let least = self.keys.iter().fold(u32::MAX, |least, &key| least.min(key));
            let first = |first: u32, (&key, index): (&u32, u32)| {
                first.min(if key == least { index } else { u32::MAX })
            };
            *test = self.keys.iter().zip(0..word.len() as u32).fold(u32::MAX, first) as usize;
            self.keys[*test] = u32::MAX;
            self.test_bits[*test] = 1 << bit;
            let (known, new) = self.pattern_metrics.split_at_mut(1 << bit);
            new.iter_mut()
                .zip(known)
                .for_each(|(new, known)| *new = *known + self.magnitudes[*test]);
        }
    }

    /// Decodes the test words in Gray order, and returns how many gave a candidate.
    #[inline(always)]
    pub(super) fn find_candidates(
        &mut self,
        word: &[f32],
        syndromes: &mut impl Syndromes,
    ) -> usize {
        let (nowhere, parity_position) = (word.len(), word.len() - 1);
        let hard_parity = word.iter().fold(0, |sum, llr| sum ^ llr.to_bits()) >> 31;
        syndromes.reset(&word[..parity_position]);
        let mut found = 0;
        for step in 0..self.candidates.len() {
            if step > 0 {
                syndromes.flip(self.tests[step.trailing_zeros() as usize]);
            }
            let Some(errors) = syndromes.errors() else { continue };
            let (mut pattern, mut metric, mut parity) =
                (step ^ step >> 1, 0.0, hard_parity ^ step as u32);
            let others = &mut self.others[found * self.stride..][..self.stride];
            others[errors.len()..].iter_mut().skip(1).for_each(|other| *other = nowhere as u16);
            for (other, &error) in others[1..].iter_mut().zip(errors) {
                let test_bit = self.test_bits[usize::from(error)];
                pattern ^= test_bit;
                parity ^= u32::from(usize::from(error) != nowhere);
                *other = if test_bit == 0 { error } else { nowhere as u16 };
                metric += self.magnitudes[usize::from(*other)];
            }
            others[0] = (nowhere - (parity & 1) as usize) as u16;
            metric += self.magnitudes[usize::from(others[0])] + self.pattern_metrics[pattern];
            self.candidates[found] = Candidate { metric, pattern };
            found += 1;
        }
        found
    }

    #[inline(always)]
    pub(super) fn write_messages(
        &mut self,
        word: &[f32],
        found: usize,
        values: &mut [f32],
        sign_only: &mut [bool],
    ) {
        let candidates =
            || self.candidates[..found].iter().zip(self.others.chunks_exact(self.stride));
        let Some((best, best_others)) =
            candidates().min_by_key(|(candidate, _)| candidate.metric.to_bits())
        else {
            values.fill(0.0);
            return sign_only.fill(true);
        };
        let least_where = |differs: &dyn Fn(&Candidate, &[u16]) -> bool| {
            let metric = |(candidate, others): (&Candidate, _)| {
                if differs(candidate, others) { candidate.metric } else { f32::INFINITY }
            };
            candidates().map(metric).fold(f32::INFINITY, lesser)
        };
        self.competitors.fill(f32::INFINITY);
        for (candidate, others) in candidates() {
            for &other in others {
                let competitor = &mut self.competitors[usize::from(other)];
                *competitor = lesser(*competitor, candidate.metric);
            }
        }
        values.copy_from_slice(word);
        for (bit, &test) in self.tests.iter().enumerate() {
            self.competitors[test] =
                least_where(&|candidate, _| (candidate.pattern ^ best.pattern) >> bit & 1 == 1);
            values[test] = if best.pattern >> bit & 1 == 1 { -word[test] } else { word[test] };
        }
        for &flip in best_others.iter().filter(|&&other| usize::from(other) < word.len()) {
            self.competitors[usize::from(flip)] = least_where(&|_, others| !others.contains(&flip));
            values[usize::from(flip)] = -word[usize::from(flip)];
        }
        for (((value, sign_only), &llr), &competitor) in
            values.iter_mut().zip(sign_only).zip(word).zip(&self.competitors)
        {
            let decision = 1.0_f32.copysign(*value);
            *sign_only = competitor == f32::INFINITY;
            *value = if *sign_only {
                decision
            } else {
                saturate(decision * (competitor - best.metric) - saturate(llr))
            };
        }
    }
}

/// The minimum of metrics, which are never negative or NaN, in one integer instruction.
#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    f32::from_bits(a.to_bits().min(b.to_bits()))
}
