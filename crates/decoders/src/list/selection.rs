//! Chooses for each word the polar order in which list decoding is likely to do best.
//!
//! An order scores Σ_j t_j·t_(j+N/2), where t is near 1 for an unreliable bit and near 0 for a
//! reliable one. The best order so pairs unreliable bits with each other at the first stage.
//! Every order numbers the same field, and differs only in the distance between partners, so one
//! autocorrelation, by two Walsh-Hadamard transforms, scores them all.

use crate::Batch;
use pppc_kernels::vector::{Kernel, Vector, WithVector, exp2_of_negative, transpose};

pub(super) struct Selector {
    kernel: Kernel,
    /// The position in the first order of each position of the code.
    places: Vec<usize>,
    /// For each order, the distance between its partners, counted in the first order.
    distances: Vec<usize>,
    scratch: Vec<f32>,
}

impl Selector {
    pub(super) fn new(orders: &[Vec<u16>], kernel: Kernel) -> Self {
        let length = orders[0].len();
        let mut places = vec![0; length];
        orders[0]
            .iter()
            .enumerate()
            .for_each(|(place, &position)| places[usize::from(position)] = place);
        let place = |position: u16| places[usize::from(position)];
        let distances =
            orders.iter().map(|order| place(order[0]) ^ place(order[length / 2])).collect();
        Self { kernel, distances, places, scratch: vec![0.0; 2 * 16 * length] }
    }

    /// Appends the number of the best order for each word.
    pub(super) fn choose(&mut self, batch: &Batch<'_>, choices: &mut Vec<usize>) {
        struct Choose<'a>(&'a mut Selector, &'a [f32], &'a mut Vec<usize>);
        impl WithVector for Choose<'_> {
            type Output = ();
            fn call<V: Vector>(self) {
                let Self(selector, llrs, choices) = self;
                let length = selector.places.len();
                for llrs in llrs.chunks(V::LANES * length) {
                    let best = V::enable(
                        #[inline(always)]
                        || selector.choose_in_lanes::<V>(llrs),
                    );
                    let numbers = &V::as_floats(std::slice::from_ref(&best))[..llrs.len() / length];
                    choices.extend(numbers.iter().map(|number| number.to_bits() as usize));
                }
            }
        }
        self.kernel.dispatch(Choose(self, batch.llrs(), choices));
    }

    #[inline(always)]
    fn choose_in_lanes<V: Vector>(&mut self, llrs: &[f32]) -> V {
        let length = self.places.len();
        let (by_position, values) =
            self.scratch[..2 * length * V::LANES].split_at_mut(length * V::LANES);
        transpose(
            (llrs, length),
            (by_position, V::LANES),
            (llrs.len() / length, length),
            #[inline(always)]
            |llr: V| {
                // Close to sech(0.7·l), which in simulation chooses a little better than exp(−|l|/2).
                let decay = exp2_of_negative(llr.abs());
                decay.mul(V::splat(2.0).sub(decay))
            },
        );
        for (unreliability, place) in by_position.chunks_exact(V::LANES).zip(&self.places) {
            V::load(unreliability).store(&mut values[place * V::LANES..]);
        }
        hadamard::<V>(values);
        values.iter_mut().for_each(|value| *value *= *value);
        hadamard::<V>(values);

        let (mut best_score, mut best) = (V::splat(f32::MIN), V::splat_int(0));
        for (number, distance) in self.distances.iter().enumerate() {
            let score = V::load(&values[distance * V::LANES..]);
            best = V::select(best_score.sub(score).has_bit(0), V::splat_int(number as u32), best);
            best_score = best_score.max(score);
        }
        best
    }
}

/// The Walsh-Hadamard transform of each lane.
#[inline(always)]
fn hadamard<V: Vector>(values: &mut [f32]) {
    for level in 0..(values.len() / V::LANES).ilog2() {
        for block in values.chunks_exact_mut(2 * (V::LANES << level)) {
            let (first, second) = block.split_at_mut(V::LANES << level);
            for (first, second) in
                first.chunks_exact_mut(V::LANES).zip(second.chunks_exact_mut(V::LANES))
            {
                let (a, b) = (V::load(first), V::load(second));
                a.add(b).store(first);
                a.sub(b).store(second);
            }
        }
    }
}
