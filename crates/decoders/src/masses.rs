//! Soft output from a list of codewords and the mass of those that a search has not seen.
//!
//! P(c_j = b | l) ∝ Σ P(c | l) over the list with c_j = b, plus that unseen mass times P(b | l_j).
//! All masses here are relative to the probability of the hard decision.

use crate::component::saturate;

/// Codewords, each as the positions at which it differs from the hard decision.
#[derive(Default)]
pub(crate) struct Masses {
    /// e^−|l|: the odds that a hard decision is wrong.
    pub(crate) odds: Vec<f64>,
    flips: Vec<u16>,
    listed: Vec<Listed>,
    in_best: Vec<bool>,
    opposing: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Listed {
    /// The sum of |l| over its flips.
    metric: f32,
    /// Where those lie in `flips`.
    start: usize,
    end: usize,
}

fn likeliest(listed: &[Listed]) -> Option<Listed> {
    listed.iter().copied().min_by(|a, b| a.metric.total_cmp(&b.metric))
}

impl Masses {
    /// Begins a word.
    pub(crate) fn start(&mut self, word: &[f32]) {
        self.odds.clear();
        self.odds.extend(word.iter().map(|&llr| f64::from(-saturate(llr).abs()).exp()));
        self.flips.clear();
        self.listed.clear();
    }

    pub(crate) fn len(&self) -> usize {
        self.listed.len()
    }

    pub(crate) fn push(&mut self, word: &[f32], flips: impl Iterator<Item = u16>) {
        let start = self.flips.len();
        self.flips.extend(flips);
        let metric =
            self.flips[start..].iter().map(|&flip| saturate(word[usize::from(flip)]).abs()).sum();
        self.listed.push(Listed { metric, start, end: self.flips.len() });
    }

    /// The flips of the likeliest codeword.
    pub(crate) fn best(&self) -> Option<&[u16]> {
        likeliest(&self.listed).map(|best| &self.flips[best.start..best.end])
    }

    /// Writes the likeliest codeword, or without one the hard decision.
    pub(crate) fn write_best(&self, word: &[f32], bits: &mut [u8]) {
        bits.iter_mut().zip(word).for_each(|(bit, llr)| *bit = llr.is_sign_negative().into());
        self.best().unwrap_or_default().iter().for_each(|&flip| bits[usize::from(flip)] ^= 1);
    }

    /// Writes the extrinsic LLRs, which are zero if the list is empty.
    pub(crate) fn write_extrinsic(&mut self, word: &[f32], unseen: f64, extrinsic: &mut [f32]) {
        let Some(Listed { metric: least, start, end }) = likeliest(&self.listed) else {
            return extrinsic.fill(0.0);
        };
        let best = &self.flips[start..end];
        self.in_best.clear();
        self.in_best.resize(word.len(), false);
        best.iter().for_each(|&flip| self.in_best[usize::from(flip)] = true);
        self.opposing.clear();
        self.opposing.resize(word.len(), 0.0);
        // Summing what opposes the best word leaves at least its own mass, so nothing cancels.
        let mut total = 0.0;
        for &Listed { metric, start, end } in &self.listed {
            let (mass, flips) = (f64::from(least - metric).exp(), &self.flips[start..end]);
            total += mass;
            let only_here = flips.iter().filter(|&&flip| !self.in_best[usize::from(flip)]);
            for &position in only_here.chain(best.iter().filter(|flip| !flips.contains(flip))) {
                self.opposing[usize::from(position)] += mass;
            }
        }
        let unseen = (unseen.ln() + f64::from(least)).min(600.0).exp();
        for (position, (value, &llr)) in extrinsic.iter_mut().zip(word).enumerate() {
            let (odds, opposing, is_flipped) =
                (self.odds[position], self.opposing[position], self.in_best[position]);
            let (with, against) = if is_flipped { (odds, 1.0) } else { (1.0, odds) };
            let agreeing = (total - opposing) * (1.0 + odds) + unseen * with;
            let posterior = (agreeing / (opposing * (1.0 + odds) + unseen * against)).ln() as f32;
            let towards_zero =
                if llr.is_sign_negative() == is_flipped { posterior } else { -posterior };
            *value = saturate(towards_zero - saturate(llr));
        }
    }
}
