//! Arithmetic on probabilities that are held as their logarithms.

/// ln(e^a + e^b).
#[inline]
pub(crate) fn ln_add(a: f64, b: f64) -> f64 {
    let low = a.min(b);
    let high = a.max(b);
    if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
}

/// ln P(bit | llr).
pub(crate) fn ln_probability(bit: u8, llr: f64) -> f64 {
    -ln_add(0.0, -symbol(bit) * llr)
}

/// The BPSK symbol of a bit.
pub(crate) fn symbol(bit: u8) -> f64 {
    1.0 - 2.0 * f64::from(bit)
}
