//! Design of precoded polar codes with a given distance and a low SC error probability.
//!
//! Three constructions compete, and each proves its own distance: heavy rows alone, a subcode of
//! an extended BCH code, and lighter rows whose lightest words are excluded by dynamic frozen bits.

use crate::error::{CodeError, check_dimension, check_power_of_two};
use crate::flat_search::FlatSearch;
use crate::polar::{constraints_of, row_weight};
use crate::reliability::Reliability;
use crate::{BitRole, EbchCode, PolarCode, PolarForm};

/// A designed code.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Design {
    /// The code.
    pub code: PolarCode,
    /// The Eb/N0 in dB, at the rate K/N, for which the code was chosen.
    pub ebn0_db: f64,
    /// Why the distance is at least the one asked for.
    pub proof: &'static str,
}

/// Seeks the code of at least this distance with the lowest estimated SC error probability at
/// `ebn0_db`; without one, where the best plain polar code fails one word in ten.
///
/// The search is heuristic, and depends only on its arguments.
pub fn design(
    length: usize,
    dimension: usize,
    distance: usize,
    ebn0_db: Option<f64>,
    seed: u64,
) -> Result<Design, CodeError> {
    check_power_of_two(length, 2, 1024)?;
    check_dimension(dimension, length)?;
    if !(1..=length).contains(&distance) {
        return Err(CodeError::Invalid(format!(
            "the distance is {distance}, but must be from 1 to {length}"
        )));
    }
    let parameters = format!("({length},{dimension},{distance})");
    if violates_bounds(length, dimension, distance) {
        let cause = format!(
            "no {parameters} code exists: it would break the Singleton or the sphere-packing bound"
        );
        return Err(CodeError::NotFound(cause));
    }
    let ebn0_db = ebn0_db.unwrap_or_else(|| Reliability::working_point_db(length, dimension));
    PolarCode::from_design_snr(length, dimension, ebn0_db)?;
    let goal = Goal {
        length,
        dimension,
        distance,
        channels: Reliability::new(length, dimension, ebn0_db),
    };
    let candidates = [
        (goal.heavy_rows(), "every information row weighs at least that much"),
        (goal.ebch_subcode(), "it is a subcode of an extended BCH code of that designed distance"),
        (
            goal.excluded_flats(seed),
            "every lightest word of the enclosing Reed-Muller code breaks a constraint, \
             and that code has no other word below 1.5 times their weight",
        ),
    ];
    let cost = |design: &Design| goal.channels.word_error(design.code.information_positions());
    (candidates.into_iter())
        .filter_map(|(code, proof)| Some(Design { code: code?, ebn0_db, proof }))
        .min_by(|a, b| cost(a).total_cmp(&cost(b)))
        .ok_or_else(|| {
            CodeError::NotFound(format!(
                "found no {parameters} code, which does not prove that none exists; try a lower dimension or distance"
            ))
        })
}

fn violates_bounds(length: usize, dimension: usize, distance: usize) -> bool {
    // An even distance is an odd one with a parity bit added.
    let inner = length - (1 - distance % 2);
    let (mut binomial, mut sphere) = (1.0_f64, 1.0_f64);
    for radius in 1..=(distance - 1) / 2 {
        binomial *= (inner + 1 - radius) as f64 / radius as f64;
        sphere += binomial;
    }
    distance > length - dimension + 1 || sphere.log2() > (inner - dimension) as f64 + 1e-9
}

struct Goal {
    length: usize,
    dimension: usize,
    distance: usize,
    channels: Reliability,
}

impl Goal {
    /// Keeps the most reliable of the information bits in `roles`, and freezes the others.
    fn trim(&self, roles: &[BitRole]) -> Option<PolarCode> {
        let free =
            self.channels.best_first().into_iter().filter(|&i| roles[i] == BitRole::Information);
        let mut constraints: Vec<_> =
            free.skip(self.dimension).map(|position| (position, vec![])).collect();
        constraints.extend(constraints_of(roles));
        PolarCode::new(self.length, &[], &constraints)
            .ok()
            .filter(|code| code.dimension() == self.dimension)
    }

    fn heavy_roles(&self) -> Vec<BitRole> {
        let role =
            |i| if row_weight(i) >= self.distance { BitRole::Information } else { BitRole::Frozen };
        (0..self.length).map(role).collect()
    }

    fn heavy_rows(&self) -> Option<PolarCode> {
        self.trim(&self.heavy_roles())
    }

    fn ebch_subcode(&self) -> Option<PolarCode> {
        let ebch = EbchCode::correcting(self.length, (self.distance - 1) / 2).ok()?;
        (ebch.dimension() >= self.dimension).then_some(())?;
        self.trim(PolarForm::of_ebch_subcode(&ebch, self.dimension, &self.channels).polar().roles())
    }

    /// Frees light rows, the most reliable first, as long as constraints can be found for them.
    fn excluded_flats(&self, seed: u64) -> Option<PolarCode> {
        let light = self.distance.next_power_of_two() / 2;
        (light >= 4 && self.distance <= light / 2 * 3).then_some(())?;
        let mut search = FlatSearch::new(self.length, light, seed);
        let mut roles = self.heavy_roles();
        let mut freed = 0;
        for position in self.channels.best_first() {
            if freed == self.dimension {
                break;
            }
            if row_weight(position) > light
                || row_weight(position) == light && search.try_to_free(position)
            {
                freed += 1;
            }
        }
        search.write_roles(&mut roles);
        self.trim(&roles)
    }
}
