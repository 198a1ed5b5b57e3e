//! The soft output: for each position, the masses of the codewords that keep and that flip its hard
//! decision, which the [`Formula`] turns into an extrinsic LLR.

use pppc_kernels::LLR_LIMIT;
use pppc_kernels::vector::Vector;

use super::checks::Checks;
use super::chosen::Chosen;
use super::faint::{recover_pivots, recover_ranked};
use super::formula::Formula;
use super::lanes::rows;
use super::patterns::Patterns;
use super::products::Bits;
use super::sum::Sum;
use super::unvisited::unvisited_metric;
use super::words::Words;

pub(super) struct SoftOutput<V> {
    /// 1 + w for each position that is not chosen.
    one_plus_weights: Vec<V>,
    /// The mass of each pattern's codeword.
    masses: Vec<V>,
    of_pivots: Splits<V>,
    of_ranked: Splits<V>,
    /// Scratch space for a faint sum.
    terms: Vec<V>,
}

/// The masses that keep and that flip the hard decisions at some chosen positions, in whole rows.
struct Splits<V> {
    keeping: Vec<V>,
    flipping: Vec<V>,
}

impl<V: Vector> Splits<V> {
    fn new(chosen: &Chosen<V>) -> Self {
        let ones = vec![V::splat(1.0); chosen.magnitudes.len()];
        Self { keeping: ones.clone(), flipping: ones }
    }

    /// `flipping` must hold the metrics of B/w by now. This overwrites `keeping`.
    #[inline(always)]
    fn write_outputs(&mut self, chosen: &Chosen<V>, formula: Formula<V>, outputs: &mut [V]) {
        formula.apply(&mut self.keeping, &self.flipping, &chosen.one_plus_weights);
        for (position, output) in chosen.positions.iter().zip(&self.keeping) {
            position.write(outputs, output);
        }
    }
}

impl<V: Vector> SoftOutput<V> {
    pub(super) fn new(patterns: &Patterns<V>, checks: &Checks<V>) -> Self {
        let zero = V::splat(0.0);
        Self {
            one_plus_weights: vec![zero; patterns.empty],
            masses: vec![zero; patterns.len()],
            of_pivots: Splits::new(&checks.pivots),
            of_ranked: Splits::new(&patterns.ranked),
            terms: Vec::with_capacity(patterns.len()),
        }
    }

    /// Replaces the inputs by their extrinsic LLRs.
    #[inline(always)]
    pub(super) fn write(
        &mut self,
        words: &mut Words<V>,
        checks: &Checks<V>,
        patterns: &Patterns<V>,
        recovers_faint_sums: bool,
    ) {
        words.set_aside(&patterns.ranked);
        let unvisited = unvisited_metric(
            &words.magnitudes,
            &checks.pivots,
            patterns,
            &mut self.one_plus_weights,
        );
        let formula = Formula::new(patterns.best_metric, unvisited);

        let first = patterns.first;
        formula.write_masses(&patterns.metrics[first..], &mut self.masses[first..]);
        let all = self.split_ranked(patterns);
        self.split_pivots(checks, patterns, all.total());

        formula.divide_by_weights(&mut self.of_ranked.flipping, &patterns.ranked.magnitudes);
        formula.divide_by_weights(&mut self.of_pivots.flipping, &checks.pivots.magnitudes);
        if recovers_faint_sums {
            recover_ranked(patterns, &mut self.of_ranked.flipping, &mut self.terms);
            recover_pivots(checks, patterns, &mut self.of_pivots.flipping, &mut self.terms);
        }

        // The outputs take the place of the magnitudes, which keeps the cache from overflowing. A
        // position that is not chosen is flipped by its own pattern alone.
        let outputs = &mut words.magnitudes;
        for (keeping, &mass) in outputs.iter_mut().zip(&self.masses) {
            *keeping = all.without(mass);
        }
        formula.apply(outputs, &patterns.pivot_metrics, &self.one_plus_weights);
        self.of_ranked.write_outputs(&patterns.ranked, formula, outputs);
        self.of_pivots.write_outputs(&checks.pivots, formula, outputs);

        for (llr, output) in words.llrs.iter_mut().zip(outputs) {
            *llr = output.min(V::splat(LLR_LIMIT)).max(V::splat(-LLR_LIMIT)).xor(llr.sign());
        }
    }

    /// Fills `of_ranked`, and returns the mass of all patterns.
    #[inline(always)]
    fn split_ranked(&mut self, patterns: &Patterns<V>) -> Sum<V> {
        let Splits { keeping, flipping } = &mut self.of_ranked;
        let singles = Sum::of_rows(rows(&self.masses[patterns.first..patterns.empty]));
        let unpaired = singles.plus(self.masses[patterns.empty]);
        let mut pairs = &self.masses[patterns.empty + 1..];

        let mut of_pairs = V::splat(0.0);
        for (second, position) in patterns.ranked.positions.iter().enumerate() {
            let with_second;
            (with_second, pairs) = pairs.split_at(second);
            let sum = Sum::of(with_second);
            for (first, &mass) in with_second.iter().enumerate() {
                keeping[first] = keeping[first].add(sum.without(mass));
                flipping[first] = flipping[first].add(mass);
            }

            let alone = position.read(&self.masses);
            keeping[second] = unpaired.without(alone).add(of_pairs);
            flipping[second] = alone.add(sum.total());
            of_pairs = of_pairs.add(sum.total());
        }
        unpaired.plus(of_pairs)
    }

    /// Fills `of_pivots`. It sums what opposes the best codeword: the rest of the total is then at
    /// least that word's mass, so nothing cancels.
    #[inline(always)]
    fn split_pivots(&mut self, checks: &Checks<V>, patterns: &Patterns<V>, total: V) {
        let Splits { keeping, flipping } = &mut self.of_pivots;
        for part in &checks.parts {
            let of_best = patterns.best.read(&part.columns);
            let differing = Bits::new(part, patterns.first, of_best);
            differing.sum_for_checks(&self.masses[patterns.first..], flipping);

            let flipped_by_best = of_best.xor(part.syndrome);
            for check in part.checks.clone() {
                let opposing = flipping[check];
                let agreeing = total.sub(opposing);
                let is_flipped = flipped_by_best.has_bit(part.bit_of(check));
                keeping[check] = V::select(is_flipped, opposing, agreeing);
                flipping[check] = V::select(is_flipped, agreeing, opposing);
            }
        }
    }
}
