//! The facts that `pppc code info` and `pppc code design` print about a code or a product.

use std::fmt::Display;

use pppc_codes::{Code, Distance, minimum_distance, minimum_distance_of_design};
use pppc_iterative::{Bsc, Snr};
use serde_json::{Map, Value, json};

/// How the file of a designed code begins.
pub(super) const DESIGNED_FOR: &str = "# Designed by pppc for Eb/N0 = ";

/// A line of the text output, with its value in the second column.
pub(super) fn labelled(label: &str, value: impl Display) -> String {
    let label = format!("{label}:");
    format!("{label:15}{value}\n")
}

pub(super) fn encoder_name(code: &Code) -> &'static str {
    if code.is_systematic() { "systematic" } else { "direct" }
}

/// What is proved about the minimum distance and the number of lightest words.
struct DistanceBounds {
    lower: usize,
    upper: usize,
    /// The number of codewords of weight `upper`, or a lower bound on it.
    multiplicity: u128,
    multiplicity_is_exact: bool,
}

impl DistanceBounds {
    fn of(distance: &Distance) -> Self {
        let &Distance { lower, upper, multiplicity, multiplicity_is_exact, .. } = distance;
        Self { lower, upper, multiplicity, multiplicity_is_exact }
    }

    /// The lightest words of a product are the products of its components' lightest words.
    fn of_product(rows: &Distance, columns: &Distance) -> Self {
        Self {
            lower: rows.lower * columns.lower,
            upper: rows.upper * columns.upper,
            multiplicity: rows.multiplicity.saturating_mul(columns.multiplicity),
            multiplicity_is_exact: rows.multiplicity_is_exact && columns.multiplicity_is_exact,
        }
    }

    fn is_exact(&self) -> bool {
        self.lower == self.upper
    }

    /// The multiplicity for the JSON output, where it is that of the weight `min_distance`.
    fn json_multiplicity(&self) -> Option<u64> {
        // Words of a greater weight say nothing about those of weight `lower`.
        if !self.is_exact() {
            return None;
        }
        u64::try_from(self.multiplicity).ok()
    }

    fn text(&self) -> String {
        let Self { lower, upper, multiplicity, .. } = self;
        let distance = if self.is_exact() {
            format!("{lower} (exact)")
        } else {
            format!("from {lower} to {upper} (bounds)")
        };
        let multiplicity = if !self.is_exact() {
            format!("at least {multiplicity} of weight {upper} (lower bound)")
        } else if self.multiplicity_is_exact {
            format!("{multiplicity} (exact)")
        } else {
            format!("at least {multiplicity} (lower bound)")
        };
        labelled("min_distance", distance) + &labelled("multiplicity", multiplicity)
    }
}

/// The facts of one code.
pub(super) struct ComponentFacts<'a> {
    code: &'a Code,
    distance: DistanceBounds,
    /// How the distance was found, in words.
    method: &'static str,
    /// Where the error rate of SC decoding is estimated.
    ebn0_db: f64,
}

impl<'a> ComponentFacts<'a> {
    /// `design_db` is the Eb/N0 that `pppc code design` made the code for, if it did.
    pub(super) fn new(code: &'a Code, ebn0_db: f64, design_db: Option<f64>) -> Self {
        let distance = minimum_distance_of_design(code, design_db);
        Self { code, distance: DistanceBounds::of(&distance), method: distance.method, ebn0_db }
    }

    fn sc_error(&self) -> Option<f64> {
        if self.code.shortening().is_some() {
            return None;
        }
        Some(self.code.polar_form()?.polar().sc_error_estimate(self.ebn0_db))
    }

    /// The shortened positions, the frozen and dynamic frozen bits of u, and the order of the
    /// positions in the polar form, as far as the code has them.
    fn roles(&self) -> Map<String, Value> {
        let mut roles = Map::new();
        if let Some(shortening) = self.code.shortening() {
            roles.insert("shortened".into(), shortening.unsent().into());
        }
        let Some(form) = self.code.polar_form_of_parent() else { return roles };
        roles.insert("frozen".into(), form.polar().frozen_positions().into());
        roles.insert("dynamic".into(), json!(form.polar().dynamic_bits()));

        if !form.order().is_sorted() {
            roles.insert("polar_order".into(), json!(form.order()));
        }
        roles
    }

    pub(super) fn roles_text(&self) -> String {
        self.roles().iter().map(|(key, value)| labelled(key, yaml_flow(value))).collect()
    }

    pub(super) fn json(&self) -> Value {
        let message_positions = self.code.is_systematic().then(|| self.code.information_set());
        let mut keys = json!({
            "length": self.code.length(),
            "dimension": self.code.dimension(),
            "min_distance": self.distance.lower,
            "min_distance_exact": self.distance.is_exact(),
            "min_distance_upper_bound": self.distance.upper,
            "multiplicity": self.distance.json_multiplicity(),
            "multiplicity_exact": self.distance.multiplicity_is_exact,
            "method": self.method,
            "sc_error_estimate": self.sc_error(),
            "sc_error_ebn0_db": self.ebn0_db,
            "encoder": encoder_name(self.code),
            "message_positions": message_positions,
        });
        for (key, value) in self.roles() {
            keys[key] = value;
        }
        keys
    }

    pub(super) fn text(&self) -> String {
        let sc_error = match self.sc_error() {
            Some(estimate) => format!(
                "{estimate:.3e} at Eb/N0 = {} dB (estimate, by the Gaussian approximation)",
                self.ebn0_db
            ),
            None => "none: the code is shortened, or its length is no power of two".into(),
        };
        let lines = [
            labelled("length", self.code.length()),
            labelled("dimension", self.code.dimension()),
            self.distance.text(),
            labelled("method", self.method),
            labelled("sc_error", sc_error),
            labelled("encoder", encoder_name(self.code)),
        ];
        lines.concat()
    }
}

/// Lists and maps of numbers on one line, as a code file has them.
fn yaml_flow(value: &Value) -> String {
    value.to_string().replace('"', "").replace(',', ", ").replace(':', ": ")
}

/// The facts of the product of two codes.
pub(super) struct ProductFacts {
    length: usize,
    dimension: usize,
    distance: DistanceBounds,
    /// Where the error floor is estimated.
    ebn0_db: f64,
}

impl ProductFacts {
    pub(super) fn new(rows: &Code, columns: &Code, ebn0_db: f64) -> Self {
        let row_distance = minimum_distance(rows);
        let column_distance = minimum_distance(columns);
        Self {
            length: rows.length() * columns.length(),
            dimension: rows.dimension() * columns.dimension(),
            distance: DistanceBounds::of_product(&row_distance, &column_distance),
            ebn0_db,
        }
    }

    /// The same, for a product that is proved to have at least this distance.
    pub(super) fn with_proved_distance(mut self, distance: usize) -> Self {
        self.distance.lower = self.distance.lower.max(distance);
        self
    }

    /// A·Q(√(2·d·R·Eb/N0)), for A words of weight d.
    fn union_estimate(&self) -> f64 {
        // The Q term is the crossover probability of BPSK at a rate of d·R.
        let d_times_rate = (self.distance.upper * self.dimension) as f64 / self.length as f64;
        let pairwise_error = Bsc::crossover(Snr::new(self.ebn0_db, d_times_rate));
        self.distance.multiplicity as f64 * pairwise_error
    }

    pub(super) fn json(&self) -> Value {
        json!({
            "length": self.length,
            "dimension": self.dimension,
            "min_distance": self.distance.lower,
            "min_distance_exact": self.distance.is_exact(),
            "min_distance_upper_bound": self.distance.upper,
            "multiplicity": self.distance.json_multiplicity(),
            "multiplicity_exact": self.distance.multiplicity_is_exact,
            "union_estimate": self.union_estimate(),
            "union_estimate_ebn0_db": self.ebn0_db,
        })
    }

    pub(super) fn text(&self) -> String {
        let floor = format!(
            "{:.1e} at Eb/N0 = {} dB (union estimate from those words, for maximum-likelihood \
             decoding; iterative decoding may level off far higher)",
            self.union_estimate(),
            self.ebn0_db,
        );
        let lines = [
            labelled("length", self.length),
            labelled("dimension", self.dimension),
            self.distance.text(),
            labelled("floor", floor),
        ];
        lines.concat()
    }
}
