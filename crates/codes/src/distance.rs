//! Minimum distance and its multiplicity, exact where that is affordable and bounded elsewhere.

use std::collections::HashSet;

use num_bigint::BigInt;
use rand::{SeedableRng, seq::SliceRandom};
use rand_pcg::Pcg64Mcg;

use crate::flats::count_flats;
use crate::lightest::count_lightest;
use crate::matrix::{ones, weight, xor_into};
use crate::polar::row_weight;
use crate::reliability::Reliability;
use crate::{BitMatrix, BitRole, Code, EbchCode, PolarCode, PolarForm};

/// Word operations that one method may spend: a few seconds.
const BUDGET: f64 = 2e9;

/// What is proved about the lightest nonzero codewords.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Distance {
    /// No nonzero codeword is lighter than this.
    pub lower: usize,
    /// A codeword of this weight exists.
    pub upper: usize,
    /// The number of codewords of weight `upper`, or a lower bound on it.
    pub multiplicity: u128,
    /// Whether `multiplicity` is the exact count.
    pub multiplicity_is_exact: bool,
    /// How this was found, in words.
    pub method: &'static str,
}

impl Distance {
    /// Whether the bounds on the distance meet.
    pub fn is_exact(&self) -> bool {
        self.lower == self.upper
    }

    fn exact(distance: usize, multiplicity: u128, method: &'static str) -> Self {
        Self { lower: distance, upper: distance, multiplicity, multiplicity_is_exact: true, method }
    }
}

/// Computes the minimum distance of a code, or bounds on it, within seconds.
pub fn minimum_distance(code: &Code) -> Distance {
    minimum_distance_of_design(code, None)
}

/// Like [`minimum_distance`], for a code that [`design`](crate::design) may have made at this
/// Eb/N0. That only says where to seek a proof: the result holds for any code.
pub fn minimum_distance_of_design(code: &Code, design_ebn0_db: Option<f64>) -> Distance {
    if let Some(distance) = by_enumeration(code) {
        return distance;
    }
    let mut lower = 1;
    let mut method = "random search for light codewords";
    if let Some(ebch) = code.extension().unwrap_or(code).as_ebch() {
        lower = 2 * ebch.correctable() + 1 + usize::from(code.extension().is_none());
        method = "BCH bound, and a random search for light codewords";
    } else if let Some(shortening) = code.shortening() {
        lower = minimum_distance(&shortening.parent).lower;
        method = "distance of the code before shortening, and a random search for light codewords";
    } else if let Some(polar) = code.polar_form().map(|form| form.polar()) {
        lower = polar.information_positions().map(row_weight).min().unwrap_or(1);
        method = "weight of the lightest information row, and a random search for light codewords";
        if let Some(count) = count_in_decreasing_code(polar, lower) {
            return Distance::exact(lower, count, "closed form for decreasing monomial codes");
        }
        match count_lightest(polar, lower, BUDGET as usize) {
            Some(0) => {
                lower = next_weight(polar, lower);
                method = "no codeword is as light as the lightest information row; \
                          random search for light codewords";
            }
            Some(count) => {
                let method = "count of the codewords as light as the lightest information row";
                return Distance::exact(lower, count, method);
            }
            None => {}
        }
    }
    let (upper, multiplicity) = search_light_words(code);
    if let Some(proved) = bound_as_ebch_subcode(code, design_ebn0_db, lower, upper) {
        lower = proved;
        method = "BCH bound of an enclosing eBCH code, and a random search for light codewords";
    }
    Distance { lower, upper, multiplicity, multiplicity_is_exact: false, method }
}

/// If every row that is surely more reliable than an information row is one too, as in Reed-Muller
/// codes, the lightest words are the flats that those rows lead (Bardet et al. 2016).
fn count_in_decreasing_code(polar: &PolarCode, lightest: usize) -> Option<u128> {
    let length = polar.length();
    let is_free = |position: usize| polar.roles()[position] == BitRole::Information;
    let is_closed = |position: usize| {
        let mut unset = (0..length.ilog2()).map(|bit| 1 << bit).filter(|bit| position & bit == 0);
        // Set a bit, or move the next lower bit up into it.
        unset.all(|bit| is_free(position | bit) && is_free(position & !(bit >> 1) | bit))
    };
    let is_plain = !polar.roles().iter().any(|role| matches!(role, BitRole::Dynamic(_)));
    (is_plain && polar.information_positions().all(is_closed)).then(|| {
        let leaders = polar.information_positions().filter(|&i| row_weight(i) == lightest);
        leaders
            .map(|leader| count_flats(length, leader) as u128 * (length / lightest) as u128)
            .sum()
    })
}

/// The greatest designed distance above `lower` of an eBCH code that holds this code, in the
/// order of positions that `design` would have chosen.
fn bound_as_ebch_subcode(
    code: &Code,
    ebn0_db: Option<f64>,
    lower: usize,
    upper: usize,
) -> Option<usize> {
    (lower < upper && code.as_ebch().is_none()).then_some(())?;
    let (length, dimension) = (code.length(), code.dimension());
    let candidates =
        (lower / 2..upper / 2).rev().filter_map(|t| EbchCode::correcting(length, t).ok());
    let mut candidates: Vec<_> = candidates.filter(|ebch| ebch.dimension() >= dimension).collect();
    candidates.dedup_by_key(|ebch| ebch.dimension());
    let holds_code = |ebch: &EbchCode| {
        let ebn0_db = ebn0_db.unwrap_or_else(|| Reliability::working_point_db(length, dimension));
        let channels = Reliability::new(length, dimension, ebn0_db);
        let checks =
            PolarForm::of_ebch_subcode(ebch, dimension, &channels).polar().parity_check_matrix();
        (0..dimension).all(|row| checks.annihilates(code.generator_matrix().row(row)))
    };
    candidates.into_iter().take(8).find(holds_code).map(|ebch| 2 * ebch.correctable() + 2)
}

fn by_enumeration(code: &Code) -> Option<Distance> {
    let (length, dimension) = (code.length(), code.dimension());
    let smaller = dimension.min(length - dimension);
    if (smaller as f64).exp2() * 4.0 * length.div_ceil(64) as f64 > BUDGET {
        return None;
    }
    if smaller == dimension {
        let counts = weight_counts(code.generator_matrix());
        let distance = (1..=length).find(|&weight| counts[weight] > 0)?;
        return Some(Distance::exact(distance, counts[distance].into(), "enumeration of the code"));
    }
    let dual_counts = weight_counts(code.parity_check_matrix());
    // MacWilliams: A_w = 2^−(N−K)·Σ_j B_j·K_w(j), by the recurrence of the Krawtchouk polynomials.
    let mut krawtchouk = vec![(BigInt::ZERO, BigInt::from(1)); length + 1];
    for w in 1..=length {
        let mut sum = BigInt::ZERO;
        for (j, (before, last)) in krawtchouk.iter_mut().enumerate() {
            let next = (&*last * (length as i64 - 2 * j as i64) - &*before * (length + 2 - w)) / w;
            sum += &next * dual_counts[j];
            *before = std::mem::replace(last, next);
        }
        let count = u128::try_from(sum >> smaller).ok()?;
        if count > 0 {
            return Some(Distance::exact(
                w,
                count,
                "enumeration of the dual code and the MacWilliams identity",
            ));
        }
    }
    None
}

/// How many words of each weight independent rows span.
fn weight_counts(rows: &BitMatrix) -> Vec<u64> {
    let mut counts = vec![0; rows.columns() + 1];
    let mut word = vec![0; rows.columns().div_ceil(64)];
    counts[0] = 1;
    for gray_step in 1..1_u64 << rows.rows() {
        xor_into(&mut word, rows.row(gray_step.trailing_zeros() as usize));
        counts[weight(&word)] += 1;
    }
    counts
}

/// The least weight above `lightest`, that of the lightest information row, that a codeword can have.
fn next_weight(polar: &PolarCode, lightest: usize) -> usize {
    let is_in_reed_muller = (polar.roles().iter().enumerate())
        .all(|(position, role)| row_weight(position) >= lightest || *role == BitRole::Frozen);
    match lightest {
        1 => 2,
        // Kasami and Tokura: a Reed-Muller code has no weight between d and 1.5·d.
        4.. if is_in_reed_muller => lightest / 2 * 3,
        // Bit 0 of u is frozen, so all weights are even.
        _ => lightest + 2,
    }
}

/// Lee and Brickell's search: sums of at most two rows of random systematic generator matrices.
/// Returns the least weight seen and the number of distinct words seen with it.
fn search_light_words(code: &Code) -> (usize, u128) {
    let (length, dimension) = (code.length(), code.dimension());
    let mut generator = code.generator_matrix().clone();
    let mut order: Vec<usize> = (0..length).collect();
    let mut random = Pcg64Mcg::seed_from_u64(0);
    let (mut lightest, mut found) = (length, HashSet::new());
    let mut word = vec![0; length.div_ceil(64)];
    let rounds = (BUDGET / 8.0) as usize / (dimension * dimension * word.len());
    let mut offer = |word: &[u64]| {
        let weight = weight(word);
        if weight < lightest {
            lightest = weight;
            found.clear();
        }
        if weight == lightest && found.len() < 1 << 18 {
            found.insert(ones(word).map(|position| position as u16).collect::<Vec<_>>());
        }
    };
    // The lightest word of a polar code is often a row of its own generator matrix.
    if let Some(form) = code.polar_form().filter(|form| form.order().is_sorted()) {
        let rows = form.polar().generator_matrix();
        (0..dimension).for_each(|row| offer(rows.row(row)));
    }
    for _ in 0..rounds.clamp(1, 5000) {
        order.shuffle(&mut random);
        generator.reduce(order.iter().copied());
        for first in 0..dimension {
            offer(generator.row(first));
            for second in 0..first {
                word.copy_from_slice(generator.row(first));
                xor_into(&mut word, generator.row(second));
                offer(&word);
            }
        }
    }
    (lightest, found.len() as u128)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    /// Light rows are constrained, so that the lightest information row is not a trivial one.
    fn random_code(random: &mut Pcg64Mcg) -> PolarCode {
        let (light, dynamic_from) =
            (1 << random.random_range(0..5), 1 << random.random_range(0..5));
        let mut constraints = Vec::new();
        for position in 0..31 {
            if row_weight(position) < light || random.random_ratio(1, 2) {
                let is_dynamic = row_weight(position) >= dynamic_from;
                let terms = (0..position).filter(|_| is_dynamic && random.random());
                constraints.push((position, terms.collect()));
            }
        }
        PolarCode::new(32, &[], &constraints).unwrap()
    }

    #[test]
    fn the_closed_form_agrees_with_enumeration() {
        for dimension in 1..=20 {
            let polar = PolarCode::from_design_snr(64, dimension, 1.0).unwrap();
            let lightest = polar.information_positions().map(row_weight).min().unwrap();
            let count = weight_counts(&polar.generator_matrix())[lightest];
            assert_eq!(count_in_decreasing_code(&polar, lightest), Some(count.into()));
        }
        let irregular = PolarCode::new(8, &[0, 1, 2, 4, 5], &[]).unwrap();
        assert_eq!(count_in_decreasing_code(&irregular, 4), None);
    }

    #[test]
    fn the_count_and_the_bound_agree_with_enumeration() {
        let (mut random, mut bounded) = (Pcg64Mcg::seed_from_u64(1), 0);
        for _ in 0..1000 {
            let polar = random_code(&mut random);
            let counts = weight_counts(&polar.generator_matrix());
            let lightest = polar.information_positions().map(row_weight).min().unwrap();
            let count = count_lightest(&polar, lightest, usize::MAX);
            assert_eq!(count, Some(counts[lightest].into()), "{polar:?}");
            if count == Some(0) {
                let excluded = &counts[1..next_weight(&polar, lightest)];
                assert!(excluded.iter().all(|&count| count == 0), "{polar:?}");
                bounded += 1;
            }
        }
        assert!(bounded > 10, "only {bounded} codes tested the bound");
    }
}
