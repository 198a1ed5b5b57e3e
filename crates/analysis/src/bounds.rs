//! What no code can beat, and what the best code of a finite length is expected to reach.

use pppc_iterative::{ChannelModel, Snr};
use statrs::function::erf::erfc_inv;

use crate::statistics::solve_increasing;

/// Where the limits are sought.
const RANGE_DB: (f64, f64) = (-20.0, 50.0);

/// The Eb/N0 in dB at which the channel's capacity C, with uniform inputs, equals the rate.
/// Absent if the channel does not tell its information density, or no Eb/N0 is enough.
pub fn capacity_limit_db(
    channel: &dyn ChannelModel,
    length: usize,
    dimension: usize,
) -> Option<f64> {
    limit_db(channel, length, dimension, |symbols, mean, _| symbols * mean)
}

/// The same for a receiver that works on the LLR of each bit alone, as pppc's does. Absent where
/// that costs nothing.
pub fn bitwise_limit_db(
    channel: &dyn ChannelModel,
    length: usize,
    dimension: usize,
) -> Option<f64> {
    let symbols = length as f64 / channel.bits_per_symbol() as f64;
    solve_db(length, dimension, |snr| Some(symbols * channel.bitwise_capacity(snr)?))
}

/// The Eb/N0 in dB at which K = n·C − √(n·V)·Q⁻¹(`cer`) + ½·log₂ n, for n symbols (Polyanskiy, Poor
/// and Verdú 2010).
pub fn normal_approximation_db(
    channel: &dyn ChannelModel,
    length: usize,
    dimension: usize,
    cer: f64,
) -> Option<f64> {
    let deviations = std::f64::consts::SQRT_2 * erfc_inv(2.0 * cer);
    limit_db(channel, length, dimension, |symbols, mean, variance| {
        symbols * mean - (symbols * variance).sqrt() * deviations + 0.5 * symbols.log2()
    })
}

/// `message_bits` takes the number of symbols, and the mean and variance of the information density.
fn limit_db(
    channel: &dyn ChannelModel,
    length: usize,
    dimension: usize,
    message_bits: impl Fn(f64, f64, f64) -> f64,
) -> Option<f64> {
    let symbols = length as f64 / channel.bits_per_symbol() as f64;
    solve_db(length, dimension, |snr| {
        channel
            .information_density(snr)
            .map(|(mean, variance)| message_bits(symbols, mean, variance))
    })
}

/// The Eb/N0 in dB at which a frame carries `dimension` bits.
fn solve_db(length: usize, dimension: usize, carried: impl Fn(Snr) -> Option<f64>) -> Option<f64> {
    let db = |part: f64| RANGE_DB.0 + part * (RANGE_DB.1 - RANGE_DB.0);
    let at = |part: f64| {
        carried(Snr::new(db(part), dimension as f64 / length as f64)).unwrap_or(f64::NAN)
    };
    let is_enclosed =
        dimension < length && at(0.0) < dimension as f64 && at(1.0) > dimension as f64;
    is_enclosed.then(|| (db(solve_increasing(at, dimension as f64, 22)) * 1e4).round() / 1e4)
}
