//! Which curve of side A is compared with which of side B.

use pppc_experiment::Error;

use super::points::CurvePair;
use super::side::Side;
use crate::settings::pair_names;

pub(super) struct Pairing<'a> {
    /// The name in A and the name in B of each pair, as the sides spell them.
    pub(super) names: Vec<[&'a str; 2]>,
    /// Whether the user has chosen the pairs, and so has no interest in other curves.
    is_chosen: bool,
}

impl<'a> Pairing<'a> {
    /// The pairs that the user has `chosen`, or else the default ones.
    pub(super) fn new(
        a: &'a Side,
        b: &'a Side,
        chosen: &[(String, String)],
    ) -> Result<Self, Error> {
        let mut names = Vec::new();
        for (name_a, name_b) in chosen {
            names.push([a.require_curve(name_a)?, b.require_curve(name_b)?]);
        }
        if let ([], [only_a], [only_b]) = (chosen, &a.curves[..], &b.curves[..]) {
            // Curves without error rates do not count against the only one that has some.
            names.push([&only_a.name, &only_b.name]);
        } else if chosen.is_empty() {
            names = pair_names(&a.curve_names(), &b.curve_names());
        }
        Ok(Self { names, is_chosen: !chosen.is_empty() })
    }

    /// The pairs in which both curves have error rates.
    pub(super) fn rates(&self, a: &'a Side, b: &'a Side) -> Vec<CurvePair<'a>> {
        let with_rates = |&[name_a, name_b]: &[&str; 2]| {
            Some(CurvePair { a: a.curve(name_a)?, b: b.curve(name_b)? })
        };
        self.names.iter().filter_map(with_rates).collect()
    }

    pub(super) fn pairs(&self, name_a: &str, name_b: &str) -> bool {
        self.names.contains(&[name_a, name_b])
    }

    /// Whether the comparison is about a curve of the side with this index, 0 for A and 1 for B.
    pub(super) fn is_about(&self, side: usize, name: &str) -> bool {
        !self.is_chosen || self.names.iter().any(|pair| pair[side] == name)
    }

    /// What a table calls a pair.
    pub(super) fn title([name_a, name_b]: [&str; 2]) -> String {
        if name_a == name_b { name_a.into() } else { format!("{name_a} and {name_b}") }
    }
}
