//! Which curves one line joins in a figure over a setting, and what that line is called.

use pppc_experiment::CurveResult;

/// A curve with its value of the setting on the horizontal axis.
#[derive(Clone, Copy)]
pub(crate) struct SweptCurve<'a> {
    pub(crate) curve: &'a CurveResult,
    /// Absent if the setting is not one number for this curve, or if the axis is a cost.
    pub(crate) value: Option<f64>,
}

impl<'a> SweptCurve<'a> {
    /// Gives each curve the value at its index.
    pub(crate) fn zip(curves: &'a [CurveResult], values: Vec<Option<f64>>) -> Vec<Self> {
        curves.iter().zip(values).map(|(curve, value)| Self { curve, value }).collect()
    }
}

/// The curves that one line joins.
pub(super) struct Family<'a> {
    pub(super) label: String,
    /// There is at least one.
    pub(super) members: Vec<SweptCurve<'a>>,
}

impl<'a> Family<'a> {
    /// The line takes the style of this curve.
    pub(super) fn first_curve(&self) -> &'a CurveResult {
        self.members[0].curve
    }
}

/// The families of a figure over the setting `key`.
pub(super) fn families<'a>(curves: &[SweptCurve<'a>], key: &str) -> Vec<Family<'a>> {
    let member_lists = sort_into_families(curves);
    let names: Vec<Option<String>> =
        member_lists.iter().map(|members| family_name(members, key)).collect();
    let is_unique = |name: &str| names.iter().flatten().filter(|other| *other == name).count() == 1;

    let mut families = Vec::new();
    for (members, name) in member_lists.into_iter().zip(&names) {
        let first = members[0].curve;
        let last = members[members.len() - 1].curve;
        let label = match name {
            _ if members.len() == 1 => first.label.clone(),
            Some(name) if is_unique(name) => name.clone(),
            _ => format!("{} to {}", first.label, last.label),
        };
        families.push(Family { label: first.marked(&label), members });
    }
    families
}

/// A family holds curves of one group. A group may have several curves for one value, as in a sweep
/// of two keys. The first curves of all values then form a family, the second ones another, and so
/// on.
fn sort_into_families<'a>(curves: &[SweptCurve<'a>]) -> Vec<Vec<SweptCurve<'a>>> {
    let mut families: Vec<Vec<SweptCurve>> = Vec::new();
    for &curve in curves {
        match families.iter_mut().find(|members| can_join(curve, members)) {
            Some(members) => members.push(curve),
            None => families.push(vec![curve]),
        }
    }
    families
}

fn can_join(candidate: SweptCurve, members: &[SweptCurve]) -> bool {
    if members[0].curve.group != candidate.curve.group {
        return false;
    }
    match candidate.value {
        Some(value) => members.iter().all(|member| member.value != Some(value)),
        None => candidate.curve.group.is_some(),
    }
}

/// A name for a family, which holds no value of the setting and no placeholder of a sweep.
fn family_name(members: &[SweptCurve], key: &str) -> Option<String> {
    let first = members[0];
    if let Some(label) = label_without_setting(first, key) {
        return Some(label);
    }
    match &first.curve.group {
        Some(group) if !has_placeholder(group) => Some(group.clone()),
        _ => shared_label_parts(members),
    }
}

/// The label of a curve without the part that a sweep of `key` has added, if it has such a part.
fn label_without_setting(swept: SweptCurve, key: &str) -> Option<String> {
    let label = &swept.curve.label;
    let value = swept.value.unwrap_or(0.0);
    // A whole number may have been written as `2.0` or as `2`.
    for spelling in [format!("{value:?}"), value.to_string()] {
        for part in [format!(", {key} = {spelling}"), format!("-{key}-{spelling}")] {
            if label.contains(&part) {
                return Some(label.replacen(&part, "", 1));
            }
        }
    }
    None
}

/// Whether the name of a group holds a placeholder of its sweep, such as `{list_size}`.
fn has_placeholder(group: &str) -> bool {
    group.contains('{')
}

/// The parts between commas that all labels of a family have.
fn shared_label_parts(members: &[SweptCurve]) -> Option<String> {
    let is_shared = |part: &&str| {
        members.iter().all(|member| member.curve.label.split(", ").any(|other| other == *part))
    };
    let shared: Vec<&str> = members[0].curve.label.split(", ").filter(is_shared).collect();
    if shared.is_empty() { None } else { Some(shared.join(", ")) }
}
