//! Arrays with one word in each lane.

use pppc_kernels::vector::{Lanes, Vector};

/// Loops take this many entries of an array at a time, so that independent work is at hand.
pub(super) const ROW: usize = 4;

/// An array of at least `count` entries, filled up to whole rows.
pub(super) fn padded<V: Copy>(value: V, count: usize) -> Vec<V> {
    vec![value; count.next_multiple_of(ROW)]
}

#[inline(always)]
pub(super) fn rows<V>(entries: &[V]) -> &[[V; ROW]] {
    entries.as_chunks().0
}

#[inline(always)]
pub(super) fn rows_mut<V>(entries: &mut [V]) -> &mut [[V; ROW]] {
    entries.as_chunks_mut().0
}

/// The least entry at each place of a row. None may be negative.
#[inline(always)]
pub(super) fn least_row<V: Lanes>(entries: &[V]) -> [V; ROW] {
    let mut least = Lanes::splat_int(i32::MAX as u32);
    for row in rows(entries) {
        least = row.min_int(least);
    }
    least
}

#[inline(always)]
pub(super) fn least_of<V: Lanes>([a, b, c, d]: [V; ROW]) -> V {
    a.min_int(b).min_int(c.min_int(d))
}

#[inline(always)]
pub(super) fn sum_of<V: Lanes>([a, b, c, d]: [V; ROW]) -> V {
    a.add(b).add(c.add(d))
}

/// The bits of one lane.
#[inline(always)]
pub(super) fn lane_bits<V: Vector>(vector: &V, lane: usize) -> u32 {
    V::as_floats(std::slice::from_ref(vector))[lane].to_bits()
}

/// An index into an array for each lane. It is stored as index·`LANES` + lane, which is the place
/// of that lane's value among all floats of the array.
#[derive(Clone, Copy)]
pub(super) struct Index<V>(V);

impl<V: Vector> Index<V> {
    #[inline(always)]
    pub(super) fn new(entries: V) -> Self {
        let lanes: [f32; 16] = std::array::from_fn(|lane| f32::from_bits(lane as u32));
        Self(entries.shift_left(V::LANES.ilog2()).or(V::load(&lanes)))
    }

    #[inline(always)]
    pub(super) fn of_lane(&self, lane: usize) -> usize {
        self.place(lane) / V::LANES
    }

    #[inline(always)]
    fn place(&self, lane: usize) -> usize {
        lane_bits(&self.0, lane) as usize
    }

    #[inline(always)]
    pub(super) fn read(&self, entries: &[V]) -> V {
        let entries = V::as_floats(entries);
        let mut values = [V::splat(0.0)];
        for (lane, value) in V::as_floats_mut(&mut values).iter_mut().enumerate() {
            *value = entries[self.place(lane)];
        }
        values[0]
    }

    #[inline(always)]
    pub(super) fn write(&self, entries: &mut [V], values: &V) {
        let entries = V::as_floats_mut(entries);
        for (lane, &value) in V::as_floats(std::slice::from_ref(values)).iter().enumerate() {
            entries[self.place(lane)] = value;
        }
    }
}
