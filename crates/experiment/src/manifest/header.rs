//! Reads and checks the keys that belong to a whole manifest, and to none of its curves.

use pppc_formats::internal::{Node, ReferenceSection, same_name, unknown};
use pppc_formats::{Axis, Error, Reference};

use super::file::Header;
use super::places::values_of_key;
use crate::presentation::{FigureOptions, TableOptions};
use crate::results::Results;

const MAX_NAME_BYTES: usize = 100;
const MAX_PROFILES: usize = 32;

impl Header {
    /// The name must be fit to name a folder.
    pub(super) fn check_name(&self, top: &Node) -> Result<(), Error> {
        let is_allowed = |c: char| c.is_alphanumeric() || "-_.+=, ()".contains(c);
        if self.name.starts_with(char::is_alphanumeric)
            && self.name.chars().all(is_allowed)
            && self.name.len() <= MAX_NAME_BYTES
        {
            return Ok(());
        }

        let name = top.require("name")?;
        Err(name.error(format!(
            "`{}` cannot name a folder inside results/; use up to {MAX_NAME_BYTES} letters, \
             digits, `-`, `_` and `.`, beginning with a letter or digit",
            name.excerpt()
        )))
    }

    /// The name and the keys of each profile.
    pub(super) fn profile_entries(&self) -> &[(String, Node)] {
        match &self.profiles {
            Some(profiles) => profiles.entries(),
            None => &[],
        }
    }

    /// Checks the number of profiles, and that the `wanted` one is among them.
    pub(super) fn check_profiles(&self, top: &Node, wanted: Option<&str>) -> Result<(), Error> {
        let profiles = self.profile_entries();
        if profiles.len() > MAX_PROFILES {
            let cause = format!("there are more than the limit of {MAX_PROFILES}");
            return Err(top.error_at("profiles", cause));
        }

        let names = || profiles.iter().map(|(name, _)| name.as_str());
        if let Some(wanted) = wanted
            && !names().any(|name| same_name(name, wanted))
        {
            return Err(top.error_at("profiles", unknown("profile", wanted, names())));
        }
        Ok(())
    }

    pub(super) fn read_reference(&self) -> Result<Reference, Error> {
        match &self.reference {
            Some(node) => ReferenceSection::read(node, &self.name),
            None => Ok(Reference::default()),
        }
    }

    pub(super) fn read_figure(&self) -> Result<FigureOptions, Error> {
        match &self.figure {
            Some(node) => FigureOptions::read(node, self.kind.has_error_rates()),
            None => Ok(FigureOptions::default()),
        }
    }

    pub(super) fn read_table(&self) -> Result<TableOptions, Error> {
        match &self.table {
            Some(node) if self.kind.has_error_rates() => TableOptions::read(node),
            Some(node) => Err(node.error("applies only to a table of error rates")),
            None => Ok(TableOptions::default()),
        }
    }
}

/// Checks that the curves can be placed on the horizontal axis of the figure.
pub(super) fn check_x_axis(
    top: &Node,
    outline: &Results,
    resolved_manifest: &serde_json::Value,
) -> Result<(), Error> {
    let figure = &outline.figure;
    let refuse = |cause: String| Err(top.require("figure")?.error_at("x", cause));

    if let Some(key) = &figure.x_parameter
        && !FigureOptions::X_NAMES.iter().any(|name| same_name(name, key))
        && values_of_key(resolved_manifest, key).iter().all(Option::is_none)
    {
        let cause = unknown("axis", key, FigureOptions::X_NAMES);
        return refuse(format!(
            "{cause}; no curve has one number for a setting of that name either"
        ));
    }

    if figure.x == Some(Axis::ChannelBer) {
        for curve in &outline.curves {
            if curve.setup.as_ref().is_some_and(|setup| setup.channel.is_none()) {
                let name = &curve.name;
                return refuse(format!(
                    "there is no formula for the BER of the channel of `{name}`"
                ));
            }
        }
    }
    Ok(())
}

/// Warns if none of the published points would be drawn.
pub(super) fn warn_of_undrawn_reference(top: &Node, outline: &Results) {
    let Some(node) = top.get("reference") else { return };
    let curve_names: Vec<&str> = outline.curves.iter().map(|curve| curve.name.as_str()).collect();
    ReferenceSection::warn_if_undrawn(node, &outline.reference, &curve_names);
}
