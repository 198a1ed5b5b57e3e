//! Intervals and tests for a bit error rate.
//!
//! Bit errors come in bursts, but frames are independent, so each frame's bit errors are one
//! sample. Their sum is taken as gamma distributed, with the variance of the samples (Fay and
//! Feuer, 1997). The lower end of the interval is computed as if one more frame had been perfect,
//! and the upper end as if one more had failed.

use statrs::distribution::{ContinuousCDF, StudentsT};

use statrs::function::gamma::gamma_lr;

use crate::solved::{Sample, interval_of};
use crate::statistics::{beta_below, solve_increasing};

/// The 97.5 % quantile of the normal distribution.
const Z: f64 = 1.959_964;
/// A gamma distribution of a greater shape is as good as normal.
const NORMAL_SHAPE: f64 = 1e4;

/// How bit errors are spread over frames.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bursts {
    pub(crate) frames: f64,
    pub(crate) failed: f64,
    pub(crate) sum: f64,
    pub(crate) squares: f64,
    pub(crate) largest: f64,
}

/// The distribution of the bit errors in a mean frame.
#[derive(Clone, Copy)]
struct Gamma {
    mean: f64,
    shape: f64,
}

impl Gamma {
    fn quantile(self, probability: f64) -> f64 {
        if self.shape > NORMAL_SHAPE {
            return self.mean * (1.0 + Z.copysign(probability - 0.5) / self.shape.sqrt());
        }
        let most = 10.0 + 10.0 / self.shape;
        self.mean
            * most
            * solve_increasing(
                |part| gamma_lr(self.shape, self.shape * most * part),
                probability,
                60,
            )
    }

    /// The probability that this is below `other`.
    fn is_below(self, other: Self) -> f64 {
        let (own, theirs) = (self.mean / self.shape, other.mean / other.shape);
        beta_below(self.shape, other.shape, theirs / (own + theirs))
    }
}

impl Bursts {
    /// The bursts of frames with these numbers of bit errors.
    pub fn of_frames(bit_errors: impl IntoIterator<Item = u64>) -> Self {
        let none = Self { frames: 0.0, failed: 0.0, sum: 0.0, squares: 0.0, largest: 0.0 };
        bit_errors.into_iter().map(|count| count as f64).fold(none, |all, count| Self {
            frames: all.frames + 1.0,
            failed: all.failed + count.min(1.0),
            sum: all.sum + count,
            squares: all.squares + count * count,
            largest: all.largest.max(count),
        })
    }

    /// A stand-in where only the totals are known: the sizes of the bursts are taken as
    /// exponentially distributed.
    pub fn assumed(frames: f64, failed: f64, bit_errors: f64) -> Self {
        let mean = bit_errors / failed.max(1.0);
        let largest = mean * (1.0 + failed.max(1.0).ln());
        Self { frames, failed, sum: bit_errors, squares: 2.0 * mean * bit_errors, largest }
    }

    /// With one more frame, of so many bit errors.
    fn with_frame(&self, bit_errors: f64) -> Gamma {
        let (count, sum) = (self.frames + 1.0, self.sum + bit_errors);
        let scatter =
            (self.squares + bit_errors * bit_errors - sum * sum / count) * count / self.frames;
        let student = StudentsT::new(0.0, 1.0, self.frames).ok().filter(|_| self.frames < 1e3);
        let widening = student.map_or(1.0, |student| student.inverse_cdf(0.975) / Z);
        Gamma { mean: sum / count, shape: sum * sum / (scatter.max(sum) * widening * widening) }
    }

    /// With few failed frames, the worst that was seen is far from the worst there is.
    fn upper(&self, feared: f64) -> Gamma {
        self.with_frame(feared.max(self.largest * (1.0 + 5.0 / self.failed.max(1.0))))
    }

    /// The standard deviation of the sum of the bit errors, over that sum.
    pub fn relative_deviation(&self) -> f64 {
        (self.squares - self.sum * self.sum / self.frames).max(self.sum).sqrt() / self.sum
    }

    /// The most bit errors in one frame.
    pub fn largest(&self) -> f64 {
        self.largest
    }

    /// The 95 % interval of the bit errors in a mean frame. Absent if there are none, since nothing
    /// is then known about the size of a burst.
    pub fn interval(&self) -> Option<(f64, f64)> {
        self.interval_fearing(0.0)
    }

    /// The same, where the one more frame of the upper end has at least so many bit errors.
    pub fn interval_fearing(&self, bit_errors: f64) -> Option<(f64, f64)> {
        let Self { frames, failed, sum, squares, largest } = *self;
        let sample =
            Sample::Bursts([frames, failed, sum, squares, largest, bit_errors].map(f64::to_bits));
        let solve =
            || (self.with_frame(0.0).quantile(0.025), self.upper(bit_errors).quantile(0.975));
        (sum > 0.0).then(|| interval_of(sample, solve))
    }

    /// The two-sided p-value of the test that two bit error rates are equal. Each comes with the
    /// message bits of its frames.
    pub fn p_value(first: (Self, f64), second: (Self, f64)) -> f64 {
        let rate = |(bursts, bits): &(Self, f64)| bursts.sum / bursts.frames / bits;
        let ((low, low_bits), (high, high_bits)) =
            if rate(&first) < rate(&second) { (first, second) } else { (second, first) };
        if high.sum == 0.0 {
            return 1.0;
        }
        let a_bit = |gamma: Gamma, bits: f64| Gamma { mean: gamma.mean / bits, ..gamma };
        // A side without errors is taken to have bursts like the other's.
        let raised = if low.sum > 0.0 { low.upper(0.0) } else { low.with_frame(high.largest) };
        (2.0 * a_bit(high.with_frame(0.0), high_bits).is_below(a_bit(raised, low_bits))).min(1.0)
    }
}
