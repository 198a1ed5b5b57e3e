//! `pppc code info`.

use pppc_codes::{
    BitRole, Code, Distance, PolarForm, minimum_distance, minimum_distance_of_design,
};
use pppc_experiment::{Error, read_code};
use pppc_formats::internal::{
    CodeOrigin, code_from_node, matrix_file, read_text, read_yaml, warn_if_unprotected,
};
use pppc_iterative::{Bsc, Snr};
use serde_json::json;

use super::files::write_new;
use super::subject::Chosen;
use crate::arguments::{Info, Subject};
use crate::console::{note, print};

/// How the file of a designed code begins.
pub(super) const DESIGNED_FOR: &str = "# Designed by pppc for Eb/N0 = ";

pub(super) fn info(arguments: Info) -> Result<(), Error> {
    let subject = Subject {
        code: arguments.file.clone().or(arguments.code.clone()),
        structure: arguments.structure.clone(),
    };
    if subject.structure.is_some()
        && let Chosen::Structure(keys) = super::subject::open(&subject)?
    {
        return super::structure_info::info(&keys, &arguments);
    }
    let Info { json, ebn0_db, generator, parity_check, force, .. } = arguments;
    let file = subject.code.unwrap_or_default();
    let exports = generator.is_some() || parity_check.is_some();
    if let Some(pair) = read_yaml(&file).ok().filter(|node| node.get("rows").is_some() && !exports)
    {
        let codes =
            [code_from_node(pair.require("rows")?)?, code_from_node(pair.require("columns")?)?];
        let product = ProductInfo::new(&codes, ebn0_db);
        let (mut keys, mut text) = (product.json(), product.text());
        for (side, code) in ["rows", "columns"].into_iter().zip(&codes) {
            let (length, dimension) = (code.length(), code.dimension());
            keys[side] =
                json!({"length": length, "dimension": dimension, "encoder": encoder(code)});
            text += &format!(
                "{:15}({length},{dimension}), with a {} encoder\n",
                format!("{side}:"),
                encoder(code)
            );
        }
        return print(if json { format!("{keys:#}\n") } else { text }).map(drop);
    }
    let code = read_code(&file)?;
    warn_if_unprotected(&code, |cause| Error::in_file(&file, cause));
    let matrices = [
        ("generator", generator, code.encoding_matrix()),
        ("parity_check", parity_check, code.parity_check_matrix()),
    ];
    for (key, path, matrix) in matrices {
        let Some(path) = path else { continue };
        if matrix.rows() == 0 {
            return Err(Error::in_file(&file, "has rate 1, and so no parity check to write"));
        }
        write_new(&path, matrix_file(matrix, &path), force)?;
        note(format!("Wrote the matrix for {{type: linear, {key}: {}}}", path.display()));
    }
    let designed_for =
        |text: String| text.strip_prefix(DESIGNED_FOR)?.split_once(' ')?.0.parse().ok();
    let design_db =
        read_text(&file).ok().and_then(designed_for).filter(|db: &f64| db.abs() <= 30.0);
    let component = ComponentInfo::new(&code, ebn0_db, design_db);
    let design = CodeOrigin::of_file(&file).design();
    let text = if json {
        let mut keys = component.json();
        if let Some(design) = design {
            keys["design"] = json!(design);
        }
        format!("{keys:#}\n")
    } else {
        let design = design.map_or(String::new(), |design| format!("design:        {design}\n"));
        component.text() + &design + &component.roles_text()
    };
    print(text).map(drop)
}

pub(super) struct ComponentInfo<'a> {
    code: &'a Code,
    distance: Distance,
    ebn0_db: f64,
}

fn encoder(code: &Code) -> &'static str {
    if code.is_systematic() { "systematic" } else { "direct" }
}

/// The distance and the multiplicity in words.
fn bounds_text(lower: usize, upper: usize, multiplicity: u128, is_counted: bool) -> String {
    let (distance, multiplicity) = match (lower == upper, is_counted) {
        (true, true) => (format!("{lower} (exact)"), format!("{multiplicity} (exact)")),
        (true, false) => {
            (format!("{lower} (exact)"), format!("at least {multiplicity} (lower bound)"))
        }
        _ => (
            format!("from {lower} to {upper} (bounds)"),
            format!("at least {multiplicity} of weight {upper} (lower bound)"),
        ),
    };
    format!("min_distance:  {distance}\nmultiplicity:  {multiplicity}\n")
}

impl<'a> ComponentInfo<'a> {
    pub(super) fn new(code: &'a Code, ebn0_db: f64, design_db: Option<f64>) -> Self {
        Self { code, distance: minimum_distance_of_design(code, design_db), ebn0_db }
    }

    fn sc_error(&self) -> Option<f64> {
        self.code
            .polar_form()
            .filter(|_| self.code.shortening().is_none())
            .map(|form| form.polar().sc_error_estimate(self.ebn0_db))
    }

    /// The form that list decoders work on, which for a shortened code is its parent's.
    fn form(&self) -> Option<&PolarForm> {
        self.code
            .shortening()
            .and_then(|shortening| shortening.parent.polar_form())
            .or(self.code.polar_form())
    }

    /// The frozen and dynamic frozen bits of u, and the positions that they are about.
    fn roles(&self) -> serde_json::Map<String, serde_json::Value> {
        let mut roles = serde_json::Map::new();
        if let Some(shortening) = self.code.shortening() {
            let unsent = (0..shortening.parent.length())
                .filter(|position| !shortening.sent.contains(position));
            roles.insert("shortened".into(), unsent.collect());
        }
        let Some(form) = self.form() else { return roles };
        let bits = || form.polar().roles().iter().enumerate();
        let terms = |(position, role): (usize, &BitRole)| match role {
            BitRole::Dynamic(terms) => Some((position.to_string(), json!(terms))),
            _ => None,
        };
        roles.insert(
            "frozen".into(),
            bits().filter(|(_, role)| **role == BitRole::Frozen).map(|bit| bit.0).collect(),
        );
        roles.insert("dynamic".into(), bits().filter_map(terms).collect());
        if !form.order().is_sorted() {
            roles.insert("polar_order".into(), json!(form.order()));
        }
        roles
    }

    fn roles_text(&self) -> String {
        let flow = |value: &serde_json::Value| {
            value.to_string().replace('"', "").replace(',', ", ").replace(':', ": ")
        };
        self.roles()
            .iter()
            .map(|(key, value)| format!("{:15}{}\n", format!("{key}:"), flow(value)))
            .collect()
    }

    fn json(&self) -> serde_json::Value {
        let distance = &self.distance;
        let mut info = json!({
            "length": self.code.length(),
            "dimension": self.code.dimension(),
            "min_distance": distance.lower,
            "min_distance_exact": distance.is_exact(),
            "min_distance_upper_bound": distance.upper,
            // Words of a greater weight say nothing about those of weight `min_distance`.
            "multiplicity": u64::try_from(distance.multiplicity).ok().filter(|_| distance.is_exact()),
            "multiplicity_exact": distance.multiplicity_is_exact,
            "method": distance.method,
            "sc_error_estimate": self.sc_error(),
            "sc_error_ebn0_db": self.ebn0_db,
            "encoder": encoder(self.code),
            "message_positions": self.code.is_systematic().then(|| self.code.information_set()),
        });
        self.roles().into_iter().for_each(|(key, value)| info[key] = value);
        info
    }

    pub(super) fn text(&self) -> String {
        let Distance { lower, upper, multiplicity, multiplicity_is_exact, method, .. } =
            self.distance;
        let estimate = self.sc_error().map_or(
            "none: the code is shortened, or its length is no power of two".into(),
            |estimate| {
                format!(
                    "{estimate:.3e} at Eb/N0 = {} dB (estimate, by the Gaussian approximation)",
                    self.ebn0_db
                )
            },
        );
        format!(
            "length:        {}\ndimension:     {}\n{}method:        {method}\nsc_error:      {estimate}\nencoder:       {}\n",
            self.code.length(),
            self.code.dimension(),
            bounds_text(lower, upper, multiplicity, multiplicity_is_exact),
            encoder(self.code),
        )
    }
}

/// The lightest words of a product are the products of its components' lightest words.
pub(super) struct ProductInfo {
    length: usize,
    dimension: usize,
    lower: usize,
    upper: usize,
    multiplicity: u128,
    is_counted: bool,
    ebn0_db: f64,
}

impl ProductInfo {
    pub(super) fn new(codes: &[Code; 2], ebn0_db: f64) -> Self {
        let [rows, columns] = codes.each_ref().map(minimum_distance);
        Self {
            length: codes.iter().map(Code::length).product(),
            dimension: codes.iter().map(Code::dimension).product(),
            lower: rows.lower * columns.lower,
            upper: rows.upper * columns.upper,
            multiplicity: rows.multiplicity.saturating_mul(columns.multiplicity),
            is_counted: rows.multiplicity_is_exact && columns.multiplicity_is_exact,
            ebn0_db,
        }
    }

    /// The same, for a product that is proved to have at least this distance.
    pub(super) fn with_proof(self, distance: usize) -> Self {
        Self { lower: self.lower.max(distance), ..self }
    }

    /// A·Q(√(2·d·R·Eb/N0)).
    fn union_estimate(&self) -> f64 {
        let snr = Snr::new(self.ebn0_db, (self.upper * self.dimension) as f64 / self.length as f64);
        self.multiplicity as f64 * Bsc::crossover(snr)
    }

    fn json(&self) -> serde_json::Value {
        json!({
            "length": self.length,
            "dimension": self.dimension,
            "min_distance": self.lower,
            "min_distance_exact": self.lower == self.upper,
            "min_distance_upper_bound": self.upper,
            "multiplicity": u64::try_from(self.multiplicity).ok().filter(|_| self.lower == self.upper),
            "multiplicity_exact": self.is_counted,
            "union_estimate": self.union_estimate(),
            "union_estimate_ebn0_db": self.ebn0_db,
        })
    }

    pub(super) fn text(&self) -> String {
        format!(
            "length:        {}\ndimension:     {}\n{}floor:         {:.1e} at Eb/N0 = {} dB (union estimate from those words, \
             for maximum-likelihood decoding; iterative decoding may level off far higher)\n",
            self.length,
            self.dimension,
            bounds_text(self.lower, self.upper, self.multiplicity, self.is_counted),
            self.union_estimate(),
            self.ebn0_db,
        )
    }
}
