//! A sum of masses, from which any one can be taken out again at full precision.

use pppc_kernels::vector::Lanes;

use super::lanes::{ROW, sum_of};

/// The largest mass is kept apart, since only its removal could cancel.
#[derive(Clone, Copy)]
pub(super) struct Sum<V> {
    largest: V,
    rest: V,
}

impl<V: Lanes> Sum<V> {
    #[inline(always)]
    pub(super) fn of(masses: &[V]) -> Self {
        let mut largest = V::splat(0.0);
        let mut rest = V::splat(0.0);
        for &mass in masses {
            rest = rest.add(mass.min_int(largest));
            largest = mass.max_int(largest);
        }
        Self { largest, rest }
    }

    /// The same as [`of`](Self::of), by way of four partial sums, which hide the latency.
    #[inline(always)]
    pub(super) fn of_rows(masses: &[[V; ROW]]) -> Self {
        let Sum { largest, rest } = Sum::of(masses);
        Self::of(&largest).plus(sum_of(rest))
    }

    #[inline(always)]
    pub(super) fn total(self) -> V {
        self.largest.add(self.rest)
    }

    #[inline(always)]
    pub(super) fn without(self, mass: V) -> V {
        self.largest.sub(mass).add(self.rest)
    }

    /// The same with a term that will not be taken out.
    #[inline(always)]
    pub(super) fn plus(self, mass: V) -> Self {
        Self { largest: self.largest, rest: self.rest.add(mass) }
    }
}
