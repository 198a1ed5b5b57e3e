//! Independent errors, drawn as the gaps between them.

use std::sync::LazyLock;

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

/// For each value of the top eight bits of a mantissa, 1/m and ln m at the middle m of its range.
static LOGARITHMS: LazyLock<[(f64, f64); 256]> = LazyLock::new(|| {
    std::array::from_fn(|index| 1.0 + (index as f64 + 0.5) / 256.0)
        .map(|middle| (1.0 / middle, libm::log(middle)))
});
/// The table with three terms of the series is this close to the logarithm.
const LOG_ERROR: f64 = 1e-11;

#[derive(Clone, Copy)]
pub(super) struct Gaps {
    /// 1 / ln(1 − p). A gap is the whole part of this times the logarithm of a uniform number.
    scale: f64,
}

impl Gaps {
    pub(super) fn new(crossover: f64) -> Self {
        Self { scale: 1.0 / libm::log1p(-crossover) }
    }

    /// Gives what `libm::log` would, but calls it only where the table leaves a doubt.
    #[inline(always)]
    fn gap(self, logarithms: &[(f64, f64); 256], uniform: f64) -> i64 {
        let bits = uniform.to_bits();
        let (inverse, logarithm) = logarithms[(bits >> 44) as usize % 256];
        let rest = f64::from_bits(bits & ((1 << 52) - 1) | 1.0_f64.to_bits()) * inverse - 1.0;
        let series = rest + rest * rest * (rest * (1.0 / 3.0) - 0.5);
        let gap =
            (((bits >> 52) as i32 - 1023) as f64 * std::f64::consts::LN_2 + logarithm + series)
                * self.scale;
        let whole = gap as i64;
        let is_sure = (gap - whole as f64 - 0.5).abs() < 0.5 + LOG_ERROR * self.scale;
        if is_sure { whole } else { (libm::log(uniform) * self.scale) as i64 }
    }

    pub(super) fn draw(self, length: usize, random: &mut Pcg64Mcg, errors: &mut Vec<u32>) {
        let (logarithms, mut generator, mut next) = (&*LOGARITHMS, random.clone(), 0);
        errors.clear();
        while let gap = self.gap(logarithms, 1.0 - generator.random::<f64>())
            && gap < length as i64 - next
        {
            errors.push((next + gap) as u32);
            next += gap + 1;
        }
        *random = generator;
    }
}

#[test]
fn the_table_gives_the_gaps_of_the_exact_logarithm() {
    let mut random = Pcg64Mcg::new(1);
    for gaps in [0.4, 5e-3, 1e-7, 1e-300].map(Gaps::new) {
        for uniform in
            (0..200_000).map(|_| 1.0 - random.random::<f64>()).chain([1.0, f64::EPSILON / 2.0])
        {
            assert_eq!(gaps.gap(&LOGARITHMS, uniform), (libm::log(uniform) * gaps.scale) as i64);
        }
    }
}
