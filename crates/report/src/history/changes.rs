//! What a version has changed since the one before, in a few words.

use pppc_experiment::Folder;

use crate::settings::{CurveSettings, Difference, Edit, Settings, merged, pair_names};
use crate::table::NOTHING;

/// A value is cut to this many characters.
const MAX_VALUE_LENGTH: usize = 32;
/// Further changes are only counted.
const MAX_LISTED: usize = 6;

/// How a version differs from the one before.
#[derive(Default)]
pub(super) struct Changes {
    /// Those of the whole version, in words.
    pub(super) text: String,
    /// The curves that the version before had too.
    pub(super) kept: Vec<KeptCurve>,
}

pub(super) struct KeptCurve {
    pub(super) name: String,
    pub(super) earlier_name: String,
    /// What has changed for it, in words. It is empty if nothing has.
    pub(super) text: String,
}

impl Changes {
    pub(super) fn between(
        (old_folder, old): (&Folder, &Settings),
        (new_folder, new): (&Folder, &Settings),
    ) -> Self {
        let [old_names, new_names] = [old, new].map(|settings| {
            settings.curves.iter().map(|curve| curve.result.name.as_str()).collect::<Vec<_>>()
        });
        let pairs = pair_names(&old_names, &new_names);
        let edits: Vec<Difference> = old.edits_in(new).iter().map(Edit::first_change).collect();

        let mut kept = Vec::new();
        let mut of_pairs = Vec::new();
        for &[earlier_name, name] in &pairs {
            let Some(before) = old.curve(earlier_name) else { continue };
            let Some(now) = new.curve(name) else { continue };
            let differences = differences(before, now, &edits);
            let text = listed(differences.iter().map(in_words).collect());
            kept.push(KeptCurve { name: name.into(), earlier_name: earlier_name.into(), text });
            of_pairs.push((name.to_owned(), differences));
        }

        let mut changes: Vec<String> = merged(&of_pairs).iter().map(in_words).collect();
        // No hash sees every edit, so one that seems to reach no curve is named too.
        for edit in &edits {
            if !of_pairs.iter().any(|(_, differences)| differences.contains(edit)) {
                changes.push(in_words(edit));
            }
        }
        for name in new_names.iter().filter(|&name| pairs.iter().all(|[_, new]| new != name)) {
            changes.push(format!("adds {name}"));
        }
        for name in old_names.iter().filter(|&name| pairs.iter().all(|[old, _]| old != name)) {
            changes.push(format!("drops {name}"));
        }
        if changes.is_empty() && old_folder.manifest != new_folder.manifest {
            changes.push("only names, labels or how it is shown".into());
        }
        if old_folder.info.build_fingerprint != new_folder.info.build_fingerprint {
            changes.push("another build".into());
        }
        if changes.is_empty() {
            changes.push("nothing; it was computed again".into());
        }
        Self { text: listed(changes), kept }
    }

    pub(super) fn of_curve(&self, name: &str) -> Option<&KeptCurve> {
        self.kept.iter().find(|curve| curve.name == name)
    }
}

/// The settings that differ, and the `edits` of the Python files if they reach this curve.
fn differences(old: &CurveSettings, new: &CurveSettings, edits: &[Difference]) -> Vec<Difference> {
    let mut differences = old.differences_to(new);
    if let Some(hashes) = old.other_source_in(new) {
        differences.extend(if edits.is_empty() { vec![hashes] } else { edits.to_vec() });
    }
    differences
}

fn in_words(difference: &Difference) -> String {
    let [old, new] = difference.excerpts(MAX_VALUE_LENGTH);
    let key = &difference.key;
    if difference.b == NOTHING {
        format!("{key} is dropped")
    } else if difference.a != NOTHING {
        format!("{key} {old} → {new}")
    } else if new == difference.b {
        format!("{key} is now {new}")
    } else {
        format!("{key} is added")
    }
}

fn listed(mut changes: Vec<String>) -> String {
    if changes.len() > MAX_LISTED {
        let others = changes.split_off(MAX_LISTED - 1);
        changes.push(format!("and {} more", others.len()));
    }
    changes.join("; ")
}
