//! The scaling factor that maximises the generalised mutual information,
//! GMI(α) = 1 − mean log2(1 + exp(−x·(α·w + l))), x being the symbol sent.
//!
//! Samples are counted in a fine two-dimensional histogram. Memory is then fixed, sums are exact
//! in any order, and the optimiser's cost does not grow with the number of frames.

mod classes;

use argmin::core::{CostFunction, Error, Executor, State};
use argmin::solver::brent::BrentRoot;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub(crate) use self::classes::ClassSamples;

/// Messages are rounded like floats, to 5 bits of mantissa, from 2^−12 to 2^12.
const MANTISSA_SHIFT: u32 = 23 - 5;
const SMALLEST: f32 = 1.0 / 4096.0;
const MAGNITUDES: usize = 24 << 5;
/// Channel LLRs are rounded to 1/16 of their deviation, within 8 deviations of their mean.
const CHANNEL_BINS: usize = 256;
const CHANNEL_STEPS: f32 = 16.0;
const ROWS: usize = 2 * MAGNITUDES;
/// Beyond this no factor is believed: the samples show too few wrong messages to bound it.
const LARGEST_FACTOR: f64 = 64.0;

/// Pairs of a message and a channel LLR, each multiplied by the symbol that was sent.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(from = "Sparse", into = "Sparse")]
pub struct GmiSamples {
    mean_llr: f32,
    samples: u64,
    /// The counts for each rounded message, once there are any.
    rows: Vec<Option<Box<Row>>>,
}

type Row = [u64; CHANNEL_BINS];

#[derive(Serialize, Deserialize)]
struct Sparse {
    mean_llr: f32,
    bins: Vec<(usize, u64)>,
}

/// The outcome of a fit.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct GmiFit {
    /// The best factor, rounded to four decimals. Absent if the GMI has no maximum, as when there
    /// are no samples or no message is wrong.
    pub alpha: Option<f32>,
    /// The number of samples.
    pub samples: u64,
}

impl GmiSamples {
    /// No samples yet, of a channel with this [mean LLR](pppc_iterative::Channel::mean_llr).
    pub fn new(mean_llr: f32) -> Self {
        Self { mean_llr, samples: 0, rows: vec![None; ROWS] }
    }

    /// Adds pairs of x·w and x·l.
    pub fn extend(&mut self, samples: impl IntoIterator<Item = (f32, f32)>) {
        let binning = self.binning();
        samples.into_iter().for_each(|(message, llr)| self.count(binning.bin(message, llr)));
    }

    #[inline(always)]
    fn count(&mut self, bin: u32) {
        self.add(bin as usize / CHANNEL_BINS, |row| row[bin as usize % CHANNEL_BINS] += 1, 1);
    }

    #[inline(always)]
    fn add(&mut self, row: usize, add: impl FnOnce(&mut Row), samples: u64) {
        add(self.rows[row].get_or_insert_with(|| Box::new([0; CHANNEL_BINS])));
        self.samples += samples;
    }

    /// Moves the samples of `other` here.
    fn absorb(&mut self, other: &mut Self) {
        for (index, row) in other.rows.iter_mut().enumerate().filter(|_| other.samples > 0) {
            if let Some(row) = row {
                self.add(
                    index,
                    |own| {
                        own.iter_mut()
                            .zip(&mut **row)
                            .for_each(|(own, count)| *own += std::mem::take(count))
                    },
                    0,
                );
            }
        }
        self.samples += std::mem::take(&mut other.samples);
    }

    /// Maximises the GMI over α ≥ 0. It is concave, so the root of its slope is sought.
    pub fn fit(&self) -> GmiFit {
        let slope = Slope(self.points());
        let is_rising = |alpha: f64| slope.at(alpha) >= 0.0;
        let upper = (0..=LARGEST_FACTOR.log2() as i32)
            .map(|doublings| 2.0_f64.powi(doublings))
            .find(|&alpha| !is_rising(alpha));
        let alpha = match upper {
            Some(_) if !is_rising(0.0) => Some(0.0),
            Some(upper) => Executor::new(slope, BrentRoot::new(0.0, upper, 1e-6))
                .configure(|state| state.max_iters(100))
                .run()
                .ok()
                .and_then(|result| result.state().get_param().copied()),
            None => None,
        };
        GmiFit {
            alpha: alpha.map(|alpha| ((alpha * 1e4).round() / 1e4) as f32),
            samples: self.samples,
        }
    }

    /// The GMI in bits at a factor, formula (7) of docs/method.md; zero without samples.
    pub fn gmi(&self, alpha: f32) -> f64 {
        let loss = self.points().sum(|message, llr| {
            let output = f64::from(alpha) * message + llr;
            (-output).max(0.0) + (-output.abs()).exp().ln_1p()
        });
        if self.samples == 0 {
            0.0
        } else {
            1.0 - loss / self.samples as f64 / std::f64::consts::LN_2
        }
    }

    /// The samples whose message has the wrong sign.
    fn wrong(&self) -> u64 {
        self.rows.iter().skip(3).step_by(2).flatten().flat_map(|row| row.iter()).sum()
    }

    fn binning(&self) -> Binning {
        Binning {
            mean_llr: self.mean_llr,
            steps_per_llr: CHANNEL_STEPS / (2.0 * self.mean_llr).sqrt(),
        }
    }

    fn occupied(&self) -> impl Iterator<Item = (usize, u64)> + '_ {
        let rows = self
            .rows
            .iter()
            .enumerate()
            .filter_map(|(index, row)| Some((index * CHANNEL_BINS.., row.as_ref()?)));
        rows.flat_map(|(bins, row)| bins.zip(row.iter().copied())).filter(|&(_, count)| count > 0)
    }

    fn points(&self) -> Points {
        let (binning, mut points) = (self.binning(), Vec::new());
        self.occupied().for_each(|(bin, count)| points.push((binning.centre(bin), count as f64)));
        Points(points)
    }
}

#[derive(Clone, Copy)]
struct Binning {
    mean_llr: f32,
    steps_per_llr: f32,
}

impl Binning {
    /// Free of branches and float-to-integer casts, so that it vectorises.
    #[inline(always)]
    fn bin(self, message: f32, llr: f32) -> u32 {
        const ROUNDER: f32 = (1 << 23) as f32;
        let rounded = message.abs().to_bits().saturating_sub(SMALLEST.to_bits())
            + (1 << (MANTISSA_SHIFT - 1));
        let row =
            2 * (rounded >> MANTISSA_SHIFT).min(MAGNITUDES as u32 - 1) + u32::from(message < 0.0);
        let column = ((llr - self.mean_llr) * self.steps_per_llr + CHANNEL_BINS as f32 / 2.0)
            .clamp(0.0, CHANNEL_BINS as f32 - 1.0);
        row * CHANNEL_BINS as u32 + (column + ROUNDER).to_bits() % CHANNEL_BINS as u32
    }

    /// The message and the channel LLR that a bin stands for.
    fn centre(self, bin: usize) -> (f32, f32) {
        let (row, column) = (bin / CHANNEL_BINS, bin % CHANNEL_BINS);
        let magnitude = if row < 2 {
            0.0
        } else {
            f32::from_bits(SMALLEST.to_bits() + ((row as u32 / 2) << MANTISSA_SHIFT))
        };
        let llr = self.mean_llr + (column as f32 - CHANNEL_BINS as f32 / 2.0) / self.steps_per_llr;
        (if row % 2 == 1 { -magnitude } else { magnitude }, llr)
    }
}

/// The centre and the count of each occupied bin.
struct Points(Vec<((f32, f32), f64)>);

impl Points {
    /// The sum of `term(message, llr)` over all samples: in parallel, but in a fixed order.
    fn sum(&self, term: impl Fn(f64, f64) -> f64 + Sync) -> f64 {
        let weighted =
            |&((message, llr), count): &((f32, f32), f64)| count * term(message.into(), llr.into());
        self.0
            .par_chunks(2048)
            .map(|chunk| chunk.iter().map(weighted).sum())
            .collect::<Vec<f64>>()
            .iter()
            .sum()
    }
}

/// The derivative of the GMI, up to a positive constant.
struct Slope(Points);

impl Slope {
    fn at(&self, alpha: f64) -> f64 {
        self.0.sum(|message, llr| message / (1.0 + (alpha * message + llr).exp()))
    }
}

impl CostFunction for Slope {
    type Param = f64;
    type Output = f64;

    fn cost(&self, alpha: &f64) -> Result<f64, Error> {
        Ok(self.at(*alpha))
    }
}

impl From<GmiSamples> for Sparse {
    fn from(samples: GmiSamples) -> Self {
        Self { mean_llr: samples.mean_llr, bins: samples.occupied().collect() }
    }
}

impl From<Sparse> for GmiSamples {
    fn from(sparse: Sparse) -> Self {
        let mut samples = Self::new(sparse.mean_llr);
        for (bin, count) in sparse.bins.into_iter().filter(|&(bin, _)| bin < ROWS * CHANNEL_BINS) {
            samples.add(bin / CHANNEL_BINS, |row| row[bin % CHANNEL_BINS] += count, count);
        }
        samples
    }
}
