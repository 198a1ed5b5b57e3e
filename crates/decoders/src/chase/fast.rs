//! The covered-space output for `implementation: fast`. It is that of [`Masses`](crate::masses),
//! with exponentials and logarithms that vectorise and give the same bits on every CPU.

use super::covered::Uncovered;
use super::search::{Search, lacks};

/// Odds end at e^−600 and masses at e^−700, within the range of `f64`.
const LARGEST_INPUT: f32 = 600.0;
const LARGEST_GAP: f32 = 700.0;
/// A best candidate with a larger metric may have overturned an input that those limits cut.
const LARGEST_METRIC: f32 = 300.0;

pub(super) struct FastOutput {
    /// e^−|l|: the odds that a hard decision is wrong.
    odds: Vec<f64>,
    /// Of each candidate, relative to the best. Zero if it repeats an earlier one.
    masses: Vec<f64>,
    /// The same by where its test positions differ from the best one's.
    by_pattern: Vec<f64>,
    best: Vec<u16>,
    /// For each position, the mass of the candidates that differ from the best there.
    opposing: Vec<f64>,
    ratios: Vec<u32>,
}

impl FastOutput {
    pub(super) fn new(length: usize, p: usize) -> Self {
        Self {
            odds: vec![0.0; length],
            masses: vec![0.0; 1 << p],
            by_pattern: vec![0.0; 1 << p],
            best: Vec::new(),
            opposing: vec![0.0; length + 1],
            ratios: vec![0; length],
        }
    }

    /// Writes the extrinsic LLRs, unless the word is beyond its range. `density` is the share of all
    /// words that are codewords.
    #[inline(always)]
    pub(super) fn write(
        &mut self,
        word: &[f32],
        (search, found): (&Search, usize),
        (uncovered, density): (&mut Uncovered, f64),
        values: &mut [f32],
    ) -> bool {
        let Some(index) = search.best(found) else { return false };
        let Some((best, best_others)) =
            search.candidates(found).nth(index).filter(|(best, _)| best.metric <= LARGEST_METRIC)
        else {
            return false;
        };
        for (odds, llr) in self.odds.iter_mut().zip(word) {
            *odds = exp_of_negative(llr.abs(), LARGEST_INPUT);
        }
        self.best.clear();
        self.best.extend(search.flips(index));
        let unseen = density * uncovered.mass::<4>(&self.odds, &self.best, search.tests());
        let unseen = (unseen / exp_of_negative(best.metric, LARGEST_GAP)).min(1e260);

        let (masses, opposing, mut total) =
            (&mut self.masses[..found], &mut self.opposing[..], 0.0);
        for (mass, (candidate, _)) in masses.iter_mut().zip(search.candidates(found)) {
            *mass = exp_of_negative(candidate.metric - best.metric, LARGEST_GAP);
        }
        self.by_pattern.fill(0.0);
        opposing.fill(0.0);
        for (mass, (candidate, others)) in masses.iter_mut().zip(search.candidates(found)) {
            let known = &mut self.by_pattern[candidate.pattern ^ best.pattern];
            *mass = only_if(*known == 0.0, *mass);
            *known += *mass;
            total += *mass;
            others.iter().for_each(|&other| opposing[usize::from(other)] += *mass);
        }
        let weighed = || masses.iter().zip(search.candidates(found));
        for (bit, &test) in search.tests().iter().enumerate().rev() {
            let (agreeing, differing) = self.by_pattern[..2 << bit].split_at_mut(1 << bit);
            agreeing.iter_mut().zip(&*differing).for_each(|(sum, mass)| *sum += mass);
            opposing[test] = differing.iter().sum();
        }
        for &flip in best_others.iter().filter(|&&flip| usize::from(flip) < word.len()) {
            opposing[usize::from(flip)] =
                weighed().map(|(&mass, (_, others))| only_if(lacks(others, flip), mass)).sum();
        }

        // Apart, the loops over doubles and over floats each fill their registers.
        for ((ratio, &odds), &opposing) in self.ratios.iter_mut().zip(&self.odds).zip(&*opposing) {
            *ratio = likelihood_ratio(odds, [total - opposing, opposing, unseen]);
        }
        for flip in self.best.iter().map(|&flip| usize::from(flip)) {
            self.ratios[flip] =
                likelihood_ratio(self.odds[flip], [opposing[flip], total - opposing[flip], unseen]);
        }
        for ((value, &llr), &ratio) in values.iter_mut().zip(word).zip(&self.ratios) {
            *value = ln(ratio) * 1.0_f32.copysign(llr);
        }
        true
    }
}

/// The upper half of the double that is the extrinsic odds for the hard decision, from the masses
/// that keep it, that flip it, and that were not seen.
#[inline(always)]
fn likelihood_ratio(odds: f64, [keeping, flipping, unseen]: [f64; 3]) -> u32 {
    let ratio = (keeping * (1.0 + odds) + unseen) / (flipping * (1.0 + 1.0 / odds) + unseen);
    (ratio.to_bits() >> 32) as u32
}

#[inline(always)]
fn only_if(condition: bool, mass: f64) -> f64 {
    f64::from_bits(mass.to_bits() & u64::from(condition).wrapping_neg())
}

/// e^−min(x, limit), good to 1e-4. Single precision gives the upper half of the double.
#[inline(always)]
fn exp_of_negative(x: f32, limit: f32) -> f64 {
    // Adding this rounds to an integer, and turns the bias of a float's exponent into a double's.
    const ROUNDER: f32 = (3 << 22) as f32 + (1023.0 - 127.0);
    let power = if x < limit { x } else { limit } * std::f32::consts::LOG2_E;
    let biased = ROUNDER - power;
    let rest = (ROUNDER - biased - power) * std::f32::consts::LN_2;
    let mantissa = 1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0 + rest * (1.0 / 24.0))));
    f64::from_bits(u64::from((biased.to_bits() << 20).wrapping_add(mantissa.to_bits() >> 3)) << 32)
}

/// The logarithm of the double with this upper half, good to 1e-4. Zero and infinity give ±709.
#[inline(always)]
fn ln(upper: u32) -> f32 {
    let fraction = f32::from_bits(upper << 3 & 0x007f_ffff | 1.0_f32.to_bits()) - 1.0;
    let [a, b, c, d, e] = pppc_kernels::vector::LOG2_FIT;
    let series = a + fraction * (b + fraction * (c + fraction * (d + fraction * e)));
    (((upper >> 20) as i32 - 1023) as f32 + fraction * series) * std::f32::consts::LN_2
}
