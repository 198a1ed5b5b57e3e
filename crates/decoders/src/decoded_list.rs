//! A list of codewords in double precision, and the soft output that it gives.

use pppc_kernels::LLR_LIMIT;
use pppc_kernels::list::SoftOutput;

use crate::logarithms::{ln_add, ln_probability};

/// The outcome of list decoding one word.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DecodedList {
    /// The codewords, the most likely first.
    pub codewords: Vec<Vec<u8>>,
    /// −ln P(c | l) for each codeword.
    pub path_metrics: Vec<f64>,
    /// The logarithm of the codebook probability Q* less the mass of the list.
    pub ln_unvisited: f64,
    llrs: Vec<f64>,
}

impl DecodedList {
    /// Sorts pairs of a metric and a codeword. Those of equal metric keep their order.
    pub(crate) fn new(llrs: Vec<f64>, mut list: Vec<(f64, Vec<u8>)>, ln_unvisited: f64) -> Self {
        list.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let (path_metrics, codewords) = list.into_iter().unzip();
        Self { codewords, path_metrics, ln_unvisited, llrs }
    }

    /// The extrinsic LLRs of SO-SCL: the unvisited mass joins each side in proportion to
    /// P(c_j | l_j).
    pub fn so_scl_extrinsic(&self) -> Vec<f64> {
        (0..self.llrs.len())
            .map(|position| self.extrinsic(SoftOutput::Codebook, position))
            .collect()
    }

    /// The extrinsic LLRs from the list alone. Where all codewords agree, the a-posteriori LLR is
    /// the spread of the path metrics.
    pub fn scl_extrinsic(&self) -> Vec<f64> {
        (0..self.llrs.len()).map(|position| self.extrinsic(SoftOutput::List, position)).collect()
    }

    /// The soft output, formula (6) of docs/method.md.
    pub(crate) fn extrinsic(&self, output: SoftOutput, position: usize) -> f64 {
        let llr = self.llrs[position];
        let ln_mass = |bit: u8| {
            let mut ln_mass = match output {
                SoftOutput::Codebook => self.ln_unvisited + ln_probability(bit, llr),
                SoftOutput::List => f64::NEG_INFINITY,
            };
            for (codeword, metric) in self.codewords.iter().zip(&self.path_metrics) {
                if codeword[position] == bit {
                    ln_mass = ln_add(ln_mass, -metric);
                }
            }
            ln_mass
        };

        let mut posterior = ln_mass(0) - ln_mass(1);
        if output == SoftOutput::List && posterior.is_infinite() {
            let spread = self.path_metrics[self.path_metrics.len() - 1] - self.path_metrics[0];
            posterior = posterior.signum() * spread;
        }
        saturate(posterior - llr)
    }
}

pub(crate) fn saturate(llr: f64) -> f64 {
    llr.clamp(f64::from(-LLR_LIMIT), f64::from(LLR_LIMIT))
}
