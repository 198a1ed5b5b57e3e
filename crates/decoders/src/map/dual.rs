//! The sum over the dual code, after Hartmann and Rudolph (1976).
//!
//! With ρ = tanh(l/2), each dual word has the product of ρ over its ones. Let A sum these over the
//! words with a zero at j, and B over those with a one, without ρ_j. Then the extrinsic LLR is
//! ln((A + B)/(A − B)). One of the two cancels for a reliable bit, which the caller is told.

use pppc_codes::Code;

use super::{Doubles, LANES};

/// Positions whose products are tabulated together. The tables should fit the first cache.
const GROUP: usize = 4;
const PATTERNS: usize = 1 << GROUP;
/// The sums of the first checks are worked on together. A position's bits in them are its class.
const INNER_CHECKS: usize = 3;
const CLASSES: usize = 1 << INNER_CHECKS;
/// The least magnitude of ρ, which is divided by. It moves no output by more than 1e-8.
const LEAST_RHO: f64 = 1e-9;

/// Positions of one class, so that an inner check flips all of them or none.
struct Group {
    class: usize,
    positions: Vec<usize>,
    /// For each pattern of ones, the product of ρ, and the sum of the terms with that pattern.
    products: [Doubles; PATTERNS],
    sums: [Doubles; PATTERNS],
}

pub(super) struct Dual {
    groups: Vec<Group>,
    /// For each outer check, and for the dual word in hand, the pattern in each group.
    outer: Vec<Vec<u32>>,
    word: Vec<u32>,
    rho: Vec<Doubles>,
}

impl Dual {
    /// The time of a word, in states of a trellis.
    pub(super) fn cost(code: &Code) -> usize {
        let words = (1 << (code.length() - code.dimension())) / CLASSES;
        (words + PATTERNS) * (code.length() / GROUP + CLASSES)
    }

    pub(super) fn new(code: &Code) -> Self {
        let (matrix, ones) = (code.parity_check_matrix(), [Doubles([1.0; LANES]); PATTERNS]);
        // With fewer checks than inner ones every term repeats, which changes no ratio.
        let class_of = |position| {
            (0..matrix.rows().min(INNER_CHECKS))
                .map(|row| usize::from(matrix.get(row, position)) << row)
                .sum::<usize>()
        };
        let mut groups = Vec::new();
        for class in 0..CLASSES {
            let members: Vec<_> =
                (0..code.length()).filter(|&position| class_of(position) == class).collect();
            let group = |positions: &[usize]| Group {
                class,
                positions: positions.into(),
                products: ones,
                sums: ones,
            };
            groups.extend(members.chunks(GROUP).map(group));
        }
        let pattern = |row, group: &Group| {
            group
                .positions
                .iter()
                .rev()
                .fold(0, |bits, &position| bits << 1 | u32::from(matrix.get(row, position)))
        };
        let check = |row| groups.iter().map(|group| pattern(row, group)).collect();
        let outer = (INNER_CHECKS..matrix.rows()).map(check).collect();
        Self { outer, word: vec![0; groups.len()], rho: vec![ones[0]; code.length()], groups }
    }

    /// Decodes up to [`LANES`] words, and tells for each whether rounding has spared its outputs.
    #[inline(always)]
    pub(super) fn decode(&mut self, llrs: &[f32], extrinsic: &mut [f32]) -> [bool; LANES] {
        let length = self.rho.len();
        for (lane, word) in llrs.chunks_exact(length).enumerate() {
            for (rho, &llr) in self.rho.iter_mut().zip(word) {
                let odds = f64::from(-llr.abs().min(50.0)).exp();
                rho.0[lane] = ((1.0 - odds) / (1.0 + odds)).max(LEAST_RHO).copysign(llr.into());
            }
        }
        for Group { positions, products, sums, .. } in &mut self.groups {
            *sums = [Doubles([0.0; LANES]); PATTERNS];
            for pattern in 1..PATTERNS {
                products[pattern] = products[pattern & (pattern - 1)];
                if let Some(&position) = positions.get(pattern.trailing_zeros() as usize) {
                    products[pattern] = times(products[pattern], &self.rho[position]);
                }
            }
        }
        self.sum_terms();

        // No term exceeds 1. The bound counts the roundings in it and on its way into a sum.
        let words = f64::from(1 << self.outer.len());
        let error =
            CLASSES as f64 * words * f64::EPSILON * (length as f64 + words / PATTERNS as f64);
        let mut is_sure = [true; LANES];
        for group in &self.groups {
            for (place, &position) in group.positions.iter().enumerate() {
                let mut by_bit = [Doubles([0.0; LANES]); 2];
                for (pattern, sum) in group.sums.iter().enumerate() {
                    by_bit[pattern >> place & 1] = plus(by_bit[pattern >> place & 1], sum);
                }
                for (lane, word) in extrinsic.chunks_exact_mut(length).enumerate() {
                    let (a, b) =
                        (by_bit[0].0[lane], by_bit[1].0[lane] / self.rho[position].0[lane]);
                    is_sure[lane] &= a - b.abs() > 100.0 * error;
                    word[position] = (((a + b) / (a - b)) as f32).ln();
                }
            }
        }
        is_sure
    }

    /// Goes through the sums of the outer checks in Gray order.
    #[inline(always)]
    fn sum_terms(&mut self) {
        let is_flipped = |inner: usize, class: usize| (inner & class).count_ones() as usize % 2;
        self.word.fill(0);
        for number in 1_usize..=1 << self.outer.len() {
            // For each class, as it stands and flipped: first its product, then its sum of terms.
            let mut factors = [[Doubles([1.0; LANES]); 2]; CLASSES];
            for (group, &pattern) in self.groups.iter().zip(&self.word) {
                let [plain, flipped] = &mut factors[group.class % CLASSES];
                *plain = times(*plain, &group.products[pattern as usize % PATTERNS]);
                *flipped = times(*flipped, &group.products[!pattern as usize % PATTERNS]);
            }
            let mut sums = [[Doubles([-0.0; LANES]); 2]; CLASSES];
            macro_rules! for_eight {
                ($name:ident => $body:expr) => {
                    for_eight!($name => $body, 0 1 2 3 4 5 6 7)
                };
                ($name:ident => $body:expr, $($value:literal)*) => {{$({
                    let $name: usize = $value;
                    $body;
                })*}};
            }
            // Unrolled by hand, so that all of it stays in registers.
            for_eight!(inner => {
                let mut term = Doubles([1.0; LANES]);
                for_eight!(class => term = times(term, &factors[class][is_flipped(inner, class)]));
                for_eight!(class => {
                    let sum = &mut sums[class][is_flipped(inner, class)];
                    *sum = plus(*sum, &term);
                });
            });
            for (group, &pattern) in self.groups.iter_mut().zip(&self.word) {
                for (pattern, terms) in
                    [pattern, !pattern].into_iter().zip(&sums[group.class % CLASSES])
                {
                    let sum = &mut group.sums[pattern as usize % PATTERNS];
                    *sum = plus(*sum, terms);
                }
            }
            if let Some(check) = self.outer.get(number.trailing_zeros() as usize) {
                self.word.iter_mut().zip(check).for_each(|(pattern, ones)| *pattern ^= ones);
            }
        }
    }
}

#[inline(always)]
fn times(mut a: Doubles, b: &Doubles) -> Doubles {
    for lane in 0..LANES {
        a.0[lane] *= b.0[lane];
    }
    a
}

#[inline(always)]
fn plus(mut a: Doubles, b: &Doubles) -> Doubles {
    for lane in 0..LANES {
        a.0[lane] += b.0[lane];
    }
    a
}
