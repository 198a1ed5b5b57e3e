//! The soft output: formula (6) of docs/method.md, divided through by the input's own odds.
//!
//! Let A be the mass of the codewords that keep the hard decision at a position, and B that of
//! those which flip it. The output for the hard decision is ln of
//! (A·(1 + w) + Q) / (B·(1 + w)/w + Q).

use pppc_kernels::LLR_LIMIT;
use pppc_kernels::vector::{Lanes, Vector};

use super::checks::Checks;
use super::lanes::{NEVER, ROW, ln_plus, metric_of, rows, weight};
use super::patterns::Patterns;
use super::unvisited::{one_plus_weight, unvisited_metric};
use super::words::{Chosen, Words};

/// No mass is less than exp(−80), so that none is subnormal.
const LARGEST_METRIC: f32 = 80.0;
/// A smaller sum may consist of nothing but such masses, and counts as zero.
const LEAST_SUM: f32 = 1e-30;

pub(super) struct SoftOutput<V> {
    /// 1 + w for each position that is not chosen.
    one_plus_weights: Vec<V>,
    /// The mass of each pattern's codeword.
    masses: Vec<V>,
    /// For each pivot, the mass of the codewords that differ there from the best.
    opposing: Vec<V>,
    /// For each ranked position, how the pairs divide.
    of_pairs: Vec<Split<V>>,
}

/// The masses A and B of a position.
#[derive(Clone, Copy)]
struct Split<V> {
    keeping: V,
    flipping: V,
}

/// A sum of masses, from which one can be taken out again without cancellation.
#[derive(Clone, Copy)]
struct Sum<V> {
    largest: V,
    rest: V,
}

impl<V: Vector> Sum<V> {
    #[inline(always)]
    fn of(masses: &[V]) -> Self {
        let mut sum = Self { largest: V::splat(0.0), rest: V::splat(0.0) };
        for &mass in masses {
            sum.push(mass);
        }
        sum
    }

    #[inline(always)]
    fn push(&mut self, mass: V) {
        self.rest = self.rest.add(mass.min_int(self.largest));
        self.largest = mass.max_int(self.largest);
    }

    #[inline(always)]
    fn total(self) -> V {
        self.largest.add(self.rest)
    }

    #[inline(always)]
    fn without(self, mass: V) -> V {
        self.largest.sub(mass).add(self.rest)
    }

    /// The same with a term that will not be taken out.
    #[inline(always)]
    fn plus(self, mass: V) -> Self {
        Self { largest: self.largest, rest: self.rest.add(mass) }
    }
}

/// The unit of all masses, which is the best codeword or Q, whichever is larger.
#[derive(Clone, Copy)]
struct Scale<V> {
    unit: V,
    unvisited_metric: V,
    unvisited_mass: V,
}

impl<V: Vector> Scale<V> {
    #[inline(always)]
    fn new(best_metric: V, unvisited_metric: V) -> Self {
        let unit = best_metric.min(unvisited_metric);
        let unvisited_mass = weight(unvisited_metric.sub(unit), LARGEST_METRIC);
        Self { unit, unvisited_metric, unvisited_mass }
    }

    /// The output for the hard decision. B/w comes as a metric, since it can have any size.
    #[inline(always)]
    fn output(self, keeping: V, flipping_metric: V, one_plus_weight: V) -> V {
        let numerator = keeping.mul_add(one_plus_weight, self.unvisited_mass);

        // The denominator is counted in units of the larger of B/w and Q.
        let gap = flipping_metric.sub(self.unvisited_metric);
        let smaller = weight(gap.abs(), LARGEST_METRIC);
        let denominator = V::select(
            gap.has_bit(0),
            one_plus_weight.add(smaller),
            one_plus_weight.mul_add(smaller, V::splat(1.0)),
        );
        let unit = flipping_metric.min(self.unvisited_metric);
        ln_plus(numerator.div(denominator), unit.sub(self.unit))
    }

    #[inline(always)]
    fn write_chosen(self, chosen: Chosen<V>, split: Split<V>, outputs: &mut [V]) {
        let metric = metric_of(split.flipping, self.unit.sub(chosen.magnitude));
        let is_zero = split.flipping.less_int(V::splat(LEAST_SUM));
        let metric = V::select(is_zero, V::splat(NEVER), metric);
        let output = self.output(split.keeping, metric, one_plus_weight(chosen.magnitude));
        chosen.position.write(outputs, output);
    }
}

impl<V: Vector> SoftOutput<V> {
    pub(super) fn new(patterns: &Patterns<V>, checks: usize) -> Self {
        let zero = V::splat(0.0);
        Self {
            one_plus_weights: vec![zero; patterns.empty],
            masses: vec![zero; patterns.len()],
            opposing: vec![zero; checks],
            of_pairs: vec![Split { keeping: zero, flipping: zero }; patterns.ranked.len()],
        }
    }

    /// Replaces the inputs by their extrinsic LLRs.
    #[inline(always)]
    pub(super) fn write(
        &mut self,
        words: &mut Words<V>,
        checks: &Checks<V>,
        patterns: &Patterns<V>,
    ) {
        let unvisited =
            unvisited_metric(words, &checks.pivots, patterns, &mut self.one_plus_weights);
        let scale = Scale::new(patterns.best_metric, unvisited);

        let first = patterns.first;
        for (mass, metric) in self.masses[first..].iter_mut().zip(&patterns.metrics[first..]) {
            *mass = weight(metric.sub(scale.unit), LARGEST_METRIC);
        }
        let unpaired = Sum::of(&self.masses[first..=patterns.empty]);
        let of_pairs = self.split_pairs(patterns);
        let all = unpaired.plus(of_pairs);
        self.sum_opposing(checks, patterns);

        // The outputs for the hard decisions take the place of the magnitudes.
        let outputs = &mut words.magnitudes[..words.length];
        let terms = self.masses.iter().zip(&patterns.pivot_metrics).zip(&self.one_plus_weights);
        for (output, ((&mass, &of_pivots), &one_plus_weight)) in outputs.iter_mut().zip(terms) {
            *output = scale.output(all.without(mass), of_pivots, one_plus_weight);
        }
        for (&chosen, of_pairs) in patterns.ranked.iter().zip(&self.of_pairs) {
            let alone = chosen.position.read(&self.masses);
            let keeping = unpaired.without(alone).add(of_pairs.keeping);
            let flipping = alone.add(of_pairs.flipping);
            scale.write_chosen(chosen, Split { keeping, flipping }, outputs);
        }
        for part in &checks.parts {
            let flipped_by_best = patterns.best.read(&part.columns).xor(part.syndrome);
            for check in part.checks.clone() {
                let opposing = self.opposing[check];
                let agreeing = all.total().sub(opposing);
                let is_flipped = flipped_by_best.has_bit(part.bit_of(check));
                let keeping = V::select(is_flipped, opposing, agreeing);
                let flipping = V::select(is_flipped, agreeing, opposing);
                scale.write_chosen(checks.pivots[check], Split { keeping, flipping }, outputs);
            }
        }

        for (llr, output) in words.llrs.iter_mut().zip(outputs) {
            *llr = output.min(V::splat(LLR_LIMIT)).max(V::splat(-LLR_LIMIT)).xor(llr.sign());
        }
    }

    /// Fills `of_pairs`, and returns the mass of all pairs.
    #[inline(always)]
    fn split_pairs(&mut self, patterns: &Patterns<V>) -> V {
        let mut total = V::splat(0.0);
        let mut masses = &self.masses[patterns.empty + 1..];
        for second in 0..self.of_pairs.len() {
            let with_second;
            (with_second, masses) = masses.split_at(second);
            let sum = Sum::of(with_second);
            for (of_first, &mass) in self.of_pairs.iter_mut().zip(with_second) {
                of_first.keeping = of_first.keeping.add(sum.without(mass));
                of_first.flipping = of_first.flipping.add(mass);
            }
            self.of_pairs[second] = Split { keeping: total, flipping: sum.total() };
            total = total.add(sum.total());
        }
        total
    }

    /// The total less what opposes the best codeword is at least its own mass, so nothing cancels.
    #[inline(always)]
    fn sum_opposing(&mut self, checks: &Checks<V>, patterns: &Patterns<V>) {
        let zeros = [V::splat(0.0); ROW];
        self.opposing.fill(V::splat(0.0));
        for part in &checks.parts {
            let of_best = [patterns.best.read(&part.columns); ROW];
            let sums = &mut self.opposing[part.checks.clone()];
            let columns = rows(&part.columns[patterns.first..]);
            for (columns, &masses) in columns.iter().zip(rows(&self.masses[patterns.first..])) {
                let mut differing = columns.xor(of_best).shift_left(part.bit_of(part.checks.start));
                for sum in sums.iter_mut() {
                    let [a, b, c, d] = Lanes::select(differing.has_bit(0), masses, zeros);
                    *sum = sum.add(a.add(b).add(c.add(d)));
                    differing = differing.shift_left(1);
                }
            }
        }
    }
}
