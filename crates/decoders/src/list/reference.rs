//! SC, SCL and SO-SCL in double precision, written to be read beside the paper.

use pppc_codes::{BitRole, PolarCode};

use super::SoftOutput;
use crate::{DecoderError, LLR_LIMIT};
use pppc_kernels::check_range;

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

/// Successive cancellation list decoding of one word, with the exact check-node rule and path
/// metric. A list size of 1 is successive cancellation.
pub fn decode_list(
    code: &PolarCode,
    list_size: usize,
    llrs: &[f64],
) -> Result<DecodedList, DecoderError> {
    check_range("list_size", list_size, 1, super::MAX_LIST_SIZE)?;
    if llrs.len() != code.length() {
        return Err(DecoderError::Shape { llrs: llrs.len(), length: code.length() });
    }
    if let Some(position) = llrs.iter().position(|llr| llr.is_nan()) {
        return Err(DecoderError::NotANumber { word: 0, position });
    }
    Ok(decode_word(code, list_size, llrs.iter().copied(), None))
}

/// With `removed`, the first check node of that position passes its partner's LLR through.
pub(super) fn decode_word(
    code: &PolarCode,
    list_size: usize,
    llrs: impl Iterator<Item = f64>,
    removed: Option<usize>,
) -> DecodedList {
    let llrs: Vec<f64> = llrs.map(saturate).collect();
    let mut search = Search {
        roles: code.roles(),
        list_size,
        frozen_left: code.length() - code.dimension(),
        paths: vec![Path { metric: 0.0, decided: Vec::new() }],
        ln_unvisited: f64::NEG_INFINITY,
    };
    let branches = search.decode_node(std::slice::from_ref(&llrs), removed);
    let mut list: Vec<_> = search.paths.iter().map(|path| path.metric).zip(branches).collect();
    list.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (path_metrics, codewords) =
        list.into_iter().map(|(metric, branch)| (metric, branch.bits)).unzip();
    DecodedList { codewords, path_metrics, ln_unvisited: search.ln_unvisited, llrs }
}

struct Path {
    metric: f64,
    /// The bits of u so far.
    decided: Vec<u8>,
}

/// How a path leaves a node of the tree: which path it entered as, and the node's code bits.
struct Branch {
    parent: usize,
    bits: Vec<u8>,
}

struct Search<'a> {
    roles: &'a [BitRole],
    list_size: usize,
    frozen_left: usize,
    paths: Vec<Path>,
    ln_unvisited: f64,
}

impl Search<'_> {
    /// Decodes a subtree, given the LLRs that each path sees at its root.
    /// Formula (3) of docs/method.md.
    fn decode_node(&mut self, llrs: &[Vec<f64>], removed: Option<usize>) -> Vec<Branch> {
        let half = llrs[0].len() / 2;
        if half == 0 {
            return self.decide_bit(llrs);
        }
        let minus = |l: &[f64], j: usize| match removed {
            Some(e) if e == j => l[j + half],
            Some(e) if e == j + half => l[j],
            _ => check_node(l[j], l[j + half]),
        };
        let upper: Vec<Vec<f64>> =
            llrs.iter().map(|l| (0..half).map(|j| minus(l, j)).collect()).collect();
        let left = self.decode_node(&upper, None);

        let plus = |Branch { parent, bits }: &Branch| {
            (0..half)
                .map(|j| symbol(bits[j]) * llrs[*parent][j] + llrs[*parent][j + half])
                .collect()
        };
        let right = self.decode_node(&left.iter().map(plus).collect::<Vec<_>>(), None);

        let join = |right: Branch| {
            let left = &left[right.parent];
            let sums = left.bits.iter().zip(&right.bits).map(|(a, b)| a ^ b);
            Branch { parent: left.parent, bits: sums.chain(right.bits.iter().copied()).collect() }
        };
        right.into_iter().map(join).collect()
    }

    /// The path metric and the unvisited mass, formulas (4) and (5) of docs/method.md.
    fn decide_bit(&mut self, llrs: &[Vec<f64>]) -> Vec<Branch> {
        let role = &self.roles[self.paths[0].decided.len()];
        let mut candidates = Vec::new();
        for (parent, (path, llr)) in self.paths.iter().zip(llrs).enumerate() {
            let mut extend =
                |bit: u8| candidates.push((path.metric - ln_probability(bit, llr[0]), parent, bit));
            match role {
                BitRole::Frozen => extend(0),
                BitRole::Dynamic(terms) => {
                    extend(terms.iter().fold(0, |sum, &term| sum ^ path.decided[term]))
                }
                // The likelier bit goes first, to win a tie that rounding makes.
                BitRole::Information => {
                    [llr[0] < 0.0, llr[0] >= 0.0].map(u8::from).into_iter().for_each(extend)
                }
            }
        }
        self.frozen_left -= usize::from(*role != BitRole::Information);
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));

        // Each frozen bit still to come invalidates half of the leaves below a pruned path.
        for (metric, ..) in candidates.drain(self.list_size.min(candidates.len())..) {
            let ln_mass = -metric - self.frozen_left as f64 * std::f64::consts::LN_2;
            self.ln_unvisited = ln_add(self.ln_unvisited, ln_mass);
        }
        let extended = |&(metric, parent, bit): &(f64, usize, u8)| Path {
            metric,
            decided: [&self.paths[parent].decided[..], &[bit]].concat(),
        };
        self.paths = candidates.iter().map(extended).collect();
        candidates.into_iter().map(|(_, parent, bit)| Branch { parent, bits: vec![bit] }).collect()
    }
}

impl DecodedList {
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
    pub(super) fn extrinsic(&self, output: SoftOutput, position: usize) -> f64 {
        let llr = self.llrs[position];
        let ln_mass = |bit: u8| {
            let sublist = self
                .codewords
                .iter()
                .zip(&self.path_metrics)
                .filter(|(word, _)| word[position] == bit);
            let unvisited = match output {
                SoftOutput::Codebook => self.ln_unvisited + ln_probability(bit, llr),
                SoftOutput::List => f64::NEG_INFINITY,
            };
            sublist.fold(unvisited, |sum, (_, metric)| ln_add(sum, -metric))
        };
        let mut posterior = ln_mass(0) - ln_mass(1);
        if output == SoftOutput::List && posterior.is_infinite() {
            posterior = posterior.signum()
                * (self.path_metrics[self.path_metrics.len() - 1] - self.path_metrics[0]);
        }
        saturate(posterior - llr)
    }
}

fn saturate(llr: f64) -> f64 {
    llr.clamp(f64::from(-LLR_LIMIT), f64::from(LLR_LIMIT))
}

fn symbol(bit: u8) -> f64 {
    1.0 - 2.0 * f64::from(bit)
}

/// 2·atanh(tanh(a/2)·tanh(b/2)), by another route where the product would round to 1.
fn check_node(a: f64, b: f64) -> f64 {
    if a.abs().min(b.abs()) < 1.0 {
        return 2.0 * ((a / 2.0).tanh() * (b / 2.0).tanh()).atanh();
    }
    ln_add(0.0, a + b) - ln_add(a, b)
}

/// ln P(bit | llr).
fn ln_probability(bit: u8, llr: f64) -> f64 {
    -ln_add(0.0, -symbol(bit) * llr)
}

/// ln(e^a + e^b).
fn ln_add(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
}
