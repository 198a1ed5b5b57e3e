//! The settings of stored curves in words, and how those of two results differ.

mod difference;
mod python;
mod words;

use pppc_experiment::{CurveResult, Error, Folder};
use pppc_formats::internal::same_name;
use serde_json::{Map, Value};

pub(crate) use self::difference::{Difference, merged};
pub(crate) use self::python::Edit;
pub(crate) use self::words::setting_in_words;

pub(crate) type Keys = Map<String, Value>;

/// The keys that only say how a curve is shown.
const OF_PRESENTATION: [&str; 4] = ["name", "label", "style", "group"];

/// What the curves of a result folder were run with.
pub(crate) struct Settings<'a> {
    pub(crate) curves: Vec<CurveSettings<'a>>,
    python: python::Sources,
}

pub(crate) struct CurveSettings<'a> {
    pub(crate) result: &'a CurveResult,
    /// Its keys in the resolved manifest, with the defaults that are left out there.
    pub(crate) keys: Keys,
}

impl<'a> Settings<'a> {
    pub(crate) fn of(folder: &'a Folder) -> Result<Self, Error> {
        let stored = folder.stored_settings()?;
        let mut curves = Vec::new();
        for (result, mut keys) in folder.results.curves.iter().zip(stored.curves) {
            keys.retain(|key, _| !OF_PRESENTATION.contains(&key.as_str()));
            curves.push(CurveSettings { result, keys });
        }
        Ok(Self { curves, python: stored.python })
    }

    pub(crate) fn curve(&self, name: &str) -> Option<&CurveSettings<'a>> {
        self.curves.iter().find(|curve| curve.result.name == name)
    }

    /// The Python files that `newer` has in another form.
    pub(crate) fn edits_in(&self, newer: &Self) -> Vec<Edit> {
        python::edits(&self.python, &newer.python)
    }
}

impl CurveSettings<'_> {
    /// The hash of the user's code behind its decoders and its channel.
    pub(crate) fn outside_code(&self) -> Option<&str> {
        self.result.setup.as_ref()?.outside_code.as_deref()
    }

    /// The two hashes, if both curves name the same decoders and channel of a user's own, and the
    /// code behind those differs.
    pub(crate) fn other_source_in(&self, other: &Self) -> Option<Difference> {
        let [own, others] = [self.outside_code()?, other.outside_code()?].map(|hash| hash.get(..8));
        let hashes = Difference::of_texts("hash of its own source", own, others)?;
        let names_another = |difference: &Difference| {
            ["decoder", "channel", ".type"].iter().any(|end| difference.key.ends_with(end))
        };
        if self.differences_to(other).iter().any(names_another) { None } else { Some(hashes) }
    }

    pub(crate) fn differences_to(&self, other: &Self) -> Vec<Difference> {
        difference::between(&self.keys, &other.keys)
    }
}

/// The names of the curves of two results that stand for each other. Curves pair by name, or as the
/// only one of each side.
pub(crate) fn pair_names<'a>(a: &[&'a str], b: &[&'a str]) -> Vec<[&'a str; 2]> {
    if let ([only_a], [only_b]) = (a, b) {
        return vec![[only_a, only_b]];
    }
    let mut pairs = Vec::new();
    for &name in a {
        if let Some(&namesake) = b.iter().find(|other| same_name(other, name)) {
            pairs.push([name, namesake]);
        }
    }
    pairs
}
