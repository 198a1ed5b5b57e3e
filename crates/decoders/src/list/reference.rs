//! SC, SCL and SO-SCL in double precision, written to be read beside the paper.

use pppc_codes::{BitRole, PolarCode};
use pppc_kernels::list::MAX_LIST_SIZE;
use pppc_kernels::{DecoderError, check_range};

use crate::decoded_list::{DecodedList, saturate};
use crate::logarithms::{ln_add, ln_probability, symbol};

/// Successive cancellation list decoding of one word, with the exact check-node rule and path
/// metric. A list size of 1 is successive cancellation.
pub fn decode_list(
    code: &PolarCode,
    list_size: usize,
    llrs: &[f64],
) -> Result<DecodedList, DecoderError> {
    check_range("list_size", list_size, 1, MAX_LIST_SIZE)?;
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

    let metrics = search.paths.iter().map(|path| path.metric);
    let list = metrics.zip(branches.into_iter().map(|branch| branch.bits)).collect();
    DecodedList::new(llrs, list, search.ln_unvisited)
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

/// A path with one more bit of u, which may or may not stay in the list.
struct Extension {
    metric: f64,
    parent: usize,
    bit: u8,
}

struct Search<'a> {
    roles: &'a [BitRole],
    list_size: usize,
    /// The frozen and dynamic frozen bits that are still to be decided.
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

        // The left child sees the check nodes.
        let minus = |l: &[f64], j: usize| match removed {
            Some(e) if e == j => l[j + half],
            Some(e) if e == j + half => l[j],
            _ => check_node(l[j], l[j + half]),
        };
        let left_llrs: Vec<Vec<f64>> =
            llrs.iter().map(|l| (0..half).map(|j| minus(l, j)).collect()).collect();
        let left = self.decode_node(&left_llrs, None);

        // The right child sees the sums, given the bits of the left one.
        let plus = |branch: &Branch| {
            let l = &llrs[branch.parent];
            (0..half).map(|j| symbol(branch.bits[j]) * l[j] + l[j + half]).collect()
        };
        let right_llrs: Vec<Vec<f64>> = left.iter().map(plus).collect();
        let right = self.decode_node(&right_llrs, None);

        // The node's code bits are the sum of both children's, and then those of the right one.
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
        let mut extensions = Vec::new();
        for (parent, (path, llrs)) in self.paths.iter().zip(llrs).enumerate() {
            let llr = llrs[0];
            let mut extend = |bit: u8| {
                let metric = path.metric - ln_probability(bit, llr);
                extensions.push(Extension { metric, parent, bit });
            };
            match role {
                BitRole::Frozen => extend(0),
                BitRole::Dynamic(terms) => {
                    extend(terms.iter().fold(0, |sum, &term| sum ^ path.decided[term]))
                }
                // The likelier bit goes first, to win a tie that rounding makes.
                BitRole::Information => {
                    let likelier = u8::from(llr < 0.0);
                    extend(likelier);
                    extend(1 - likelier);
                }
            }
        }
        if *role != BitRole::Information {
            self.frozen_left -= 1;
        }

        // Each frozen bit still to come invalidates half of the leaves below a pruned path.
        extensions.sort_by(|a, b| a.metric.total_cmp(&b.metric));
        let survivors = self.list_size.min(extensions.len());
        for pruned in extensions.drain(survivors..) {
            let ln_mass = -pruned.metric - self.frozen_left as f64 * std::f64::consts::LN_2;
            self.ln_unvisited = ln_add(self.ln_unvisited, ln_mass);
        }

        let path = |&Extension { metric, parent, bit }: &Extension| Path {
            metric,
            decided: [&self.paths[parent].decided[..], &[bit]].concat(),
        };
        self.paths = extensions.iter().map(path).collect();
        let branch = |Extension { parent, bit, .. }| Branch { parent, bits: vec![bit] };
        extensions.into_iter().map(branch).collect()
    }
}

/// 2·atanh(tanh(a/2)·tanh(b/2)), by another route where the product would round to 1.
fn check_node(a: f64, b: f64) -> f64 {
    if a.abs().min(b.abs()) < 1.0 {
        return 2.0 * ((a / 2.0).tanh() * (b / 2.0).tanh()).atanh();
    }
    ln_add(0.0, a + b) - ln_add(a, b)
}
