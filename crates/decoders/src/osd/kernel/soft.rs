//! The soft output: formula (6) of docs/method.md, divided through by the input's own odds.
//!
//! Let A be the mass of the codewords that keep the hard decision at a position, and B that of
//! those which flip it. The output for the hard decision is ln of
//! (A·(1 + w) + Q) / (B·(1 + w)/w + Q).

use pppc_kernels::LLR_LIMIT;
use pppc_kernels::vector::{Floats, Lanes, Vector};

use super::checks::Checks;
use super::lanes::{ROW, rows, rows_mut};
use super::patterns::Patterns;
use super::products::Bits;
use super::unvisited::unvisited_metric;
use super::weights::{NEGLIGIBLE, NEVER, metric_of, one_plus_weight, weight};
use super::words::{Chosen, Words};

/// Masses lie between 1 and exp of this. A sum of them still fits single precision.
const RANGE: f32 = 75.0;
/// A smaller sum may consist of nothing but masses that were raised to 1, and counts as zero.
const LEAST_SUM: f32 = 65_536.0;

pub(super) struct SoftOutput<V> {
    /// 1 + w for each position that is not chosen.
    one_plus_weights: Vec<V>,
    /// The mass of each pattern's codeword.
    masses: Vec<V>,
    of_pivots: Splits<V>,
    of_ranked: Splits<V>,
}

/// The masses A and B of some chosen positions, in whole rows.
struct Splits<V> {
    keeping: Vec<V>,
    flipping: Vec<V>,
    one_plus_weights: Vec<V>,
}

impl<V: Vector> Splits<V> {
    fn new(chosen: &Chosen<V>) -> Self {
        let ones = vec![V::splat(1.0); chosen.magnitudes.len()];
        Self { keeping: ones.clone(), flipping: ones.clone(), one_plus_weights: ones }
    }

    #[inline(always)]
    fn write_outputs(&mut self, chosen: &Chosen<V>, scale: Scale<V>, outputs: &mut [V]) {
        let terms =
            rows_mut(&mut self.flipping).iter_mut().zip(rows_mut(&mut self.one_plus_weights));
        for ((flipping, factors), &magnitudes) in terms.zip(rows(&chosen.magnitudes)) {
            let metrics = metric_of(*flipping, [scale.unit; ROW].sub(magnitudes));
            let is_zero = flipping.less_int(Lanes::splat(LEAST_SUM));
            *flipping = Lanes::select(is_zero, Lanes::splat(NEVER), metrics);
            *factors = one_plus_weight(magnitudes);
        }

        scale.write_outputs(&mut self.keeping, &self.flipping, &self.one_plus_weights);
        for (position, value) in chosen.positions.iter().zip(&self.keeping) {
            position.write(outputs, value);
        }
    }
}

/// A sum of masses, from which one can be taken out again without cancellation.
#[derive(Clone, Copy)]
struct Sum<V> {
    largest: V,
    rest: V,
}

impl<V: Lanes> Sum<V> {
    #[inline(always)]
    fn of(masses: &[V]) -> Self {
        let mut largest = V::splat(0.0);
        let mut rest = V::splat(0.0);
        for &mass in masses {
            rest = rest.add(mass.min_int(largest));
            largest = mass.max_int(largest);
        }
        Self { largest, rest }
    }

    /// The same as [`of`](Self::of), with a sum for each place in a row on the way.
    #[inline(always)]
    fn of_rows(masses: &[[V; ROW]]) -> Self {
        let Sum { largest, rest: [a, b, c, d] } = Sum::of(masses);
        Self::of(&largest).plus(a.add(b).add(c.add(d)))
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

/// The unit of all masses. It lies [`RANGE`] below the best codeword or Q, whichever is larger.
#[derive(Clone, Copy)]
struct Scale<V> {
    unit: V,
    unvisited_metric: V,
    unvisited_mass: V,
}

impl<V: Vector> Scale<V> {
    #[inline(always)]
    fn new(best_metric: V, unvisited_metric: V) -> Self {
        let unit = best_metric.min(unvisited_metric).add(V::splat(RANGE));
        let unvisited_mass = weight(unvisited_metric.sub(unit), 0.0);
        Self { unit, unvisited_metric, unvisited_mass }
    }

    /// Replaces A by the output for the hard decision. B/w comes as a metric, since it can have any
    /// size. Two short passes keep the processor busier than one long one.
    #[inline(always)]
    fn write_outputs(self, keeping: &mut [V], flipping: &[V], one_plus_weights: &[V]) {
        let unvisited = [self.unvisited_metric; ROW];
        let terms = rows(flipping).iter().zip(rows(one_plus_weights));
        for (value, (flipping, &factor)) in rows_mut(keeping).iter_mut().zip(terms) {
            // The denominator is counted in units of the larger of B/w and Q.
            let gap = flipping.sub(unvisited);
            let smaller = weight(gap.abs(), NEGLIGIBLE);
            let denominator = Lanes::select(
                gap.has_bit(0),
                factor.add(smaller),
                factor.mul_add(smaller, Lanes::splat(1.0)),
            );
            let numerator = value.mul_add(factor, [self.unvisited_mass; ROW]);
            *value = denominator.div(numerator);
        }

        for (value, flipping) in rows_mut(keeping).iter_mut().zip(rows(flipping)) {
            *value = metric_of(*value, flipping.min(unvisited).sub([self.unit; ROW]));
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
        let metrics = rows(&patterns.metrics[first..]);
        for (masses, metrics) in rows_mut(&mut self.masses[first..]).iter_mut().zip(metrics) {
            *masses = weight(metrics.sub([scale.unit; ROW]), 0.0);
        }
        let all = self.split_ranked(patterns);
        self.split_pivots(checks, patterns, all.total());

        // The outputs for the hard decisions take the place of the magnitudes.
        let outputs = &mut words.magnitudes;
        for (keeping, &mass) in outputs.iter_mut().zip(&self.masses) {
            *keeping = all.without(mass);
        }
        scale.write_outputs(outputs, &patterns.pivot_metrics, &self.one_plus_weights);
        self.of_ranked.write_outputs(&patterns.ranked, scale, outputs);
        self.of_pivots.write_outputs(&checks.pivots, scale, outputs);

        for (llr, output) in words.llrs.iter_mut().zip(outputs) {
            *llr = output.min(V::splat(LLR_LIMIT)).max(V::splat(-LLR_LIMIT)).xor(llr.sign());
        }
    }

    /// Fills `of_ranked`, and returns the mass of all patterns, less any one single flip.
    #[inline(always)]
    fn split_ranked(&mut self, patterns: &Patterns<V>) -> Sum<V> {
        let Splits { keeping, flipping, .. } = &mut self.of_ranked;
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

    /// The total less what opposes the best codeword is at least its own mass, so nothing cancels.
    #[inline(always)]
    fn split_pivots(&mut self, checks: &Checks<V>, patterns: &Patterns<V>, total: V) {
        let Splits { keeping, flipping, .. } = &mut self.of_pivots;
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
