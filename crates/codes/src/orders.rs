//! Orders of a code's positions under which it is a good polar code.
//!
//! A basis of the field numbers its elements, and so the positions of an extended BCH code. The
//! basis decides which bits of u are frozen (Trifonov and Miloslavskaya, "Polar subcodes", 2016).

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::polar::checks_on_input;
use crate::reliability::Reliability;
use crate::{BitMatrix, EbchCode, PolarCode};

/// A position in a word of this length, with the order of its binary digits reversed.
pub fn bit_reversed(position: usize, length: usize) -> usize {
    position.reverse_bits() >> (usize::BITS - length.next_power_of_two().ilog2().max(1))
}

/// A code written as a precoded polar code, with the orders of its positions that give that form.
#[derive(Debug, Clone)]
pub struct PolarForm {
    polar: PolarCode,
    order: Vec<usize>,
    is_cyclic: bool,
}

impl PolarForm {
    pub(crate) fn in_natural_order(polar: PolarCode) -> Self {
        Self { order: (0..polar.length()).collect(), polar, is_cyclic: false }
    }

    pub(crate) fn in_bit_reversed_order(checks: &BitMatrix) -> Option<Self> {
        let order: Vec<_> =
            (0..checks.columns()).map(|j| bit_reversed(j, checks.columns())).collect();
        let polar = PolarCode::from_parity_check(&checks.select_columns(&order)).ok()?;
        Some(Self { polar, order, is_cyclic: false })
    }

    pub(crate) fn of_ebch(ebch: &EbchCode) -> Self {
        let (length, dimension) = (ebch.length(), ebch.dimension());
        let channels =
            Reliability::new(length, dimension, Reliability::working_point_db(length, dimension));
        Self::of_ebch_subcode(ebch, dimension, &channels)
    }

    /// Seeks the basis whose best `dimension` information bits fail least often.
    pub(crate) fn of_ebch_subcode(
        ebch: &EbchCode,
        dimension: usize,
        channels: &Reliability,
    ) -> Self {
        let (length, degree) = (ebch.length(), ebch.length().ilog2() as usize);
        let (checks, best_first) = (ebch.parity_check_matrix(), channels.best_first());
        let cost = |basis: &[u16]| {
            let mut is_free = vec![true; length];
            let (_, frozen) = checks_on_input(&checks.select_columns(&order_of(ebch, basis)));
            frozen.into_iter().for_each(|position| is_free[position] = false);
            channels.word_error(best_first.iter().copied().filter(|&i| is_free[i]).take(dimension))
        };
        let mut random = Pcg64Mcg::seed_from_u64(0);
        let mut basis: Vec<u16> = (0..degree).map(|exponent| 1 << exponent).collect();
        let mut best = (cost(&basis), basis.clone());
        let trials = (40_000_000 / (checks.rows() * length)).min(4000);
        for trial in 0..trials {
            // Walk at random at first, and then look around the best basis so far.
            if trial >= trials / 2 {
                basis.clone_from(&best.1);
            }
            for _ in 0..random.random_range(1..2 * degree) {
                let from = random.random_range(0..degree);
                basis[(from + random.random_range(1..degree)) % degree] ^= basis[from];
            }
            let cost = cost(&basis);
            if cost < best.0 {
                best = (cost, basis.clone());
            }
        }
        let order = order_of(ebch, &best.1);
        let polar = PolarCode::from_parity_check(&checks.select_columns(&order))
            .expect("an eBCH code has a polar length and a positive dimension");
        Self { polar, order, is_cyclic: ebch.extra_checks() == 0 }
    }

    /// The precoded polar code.
    pub fn polar(&self) -> &PolarCode {
        &self.polar
    }

    /// Position `j` of the polar code is position `order()[j]` of the original code.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The number of known automorphisms: N − 1 for an eBCH code, otherwise 1.
    pub fn automorphism_count(&self) -> usize {
        if self.is_cyclic { self.order.len() - 1 } else { 1 }
    }

    /// A known automorphism of the original code, as the image of each position. Number s is the
    /// cyclic shift x → α^s·x. Indices wrap around.
    pub fn automorphism(&self, index: usize) -> Vec<usize> {
        let (shift, period) = (index % self.automorphism_count(), self.order.len() - 1);
        (0..period).map(|position| (position + shift) % period).chain([period]).collect()
    }
}

/// The position of each element Σ j_i·`basis[i]`, where j_i are the bits of j.
fn order_of(ebch: &EbchCode, basis: &[u16]) -> Vec<usize> {
    let mut elements = vec![0];
    for &vector in basis {
        elements.extend_from_within(..);
        let half = elements.len() / 2;
        elements[half..].iter_mut().for_each(|element| *element ^= vector);
    }
    let field = ebch.field();
    elements
        .into_iter()
        .map(|x| if x == 0 { field.period() } else { ebch.exponent(field.log(x)) })
        .collect()
}
