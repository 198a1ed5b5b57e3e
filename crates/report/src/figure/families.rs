//! Which curves one line joins in a figure over a setting, and what that line is called.

use pppc_experiment::CurveResult;

/// A curve with its value of the setting on the axis.
pub(crate) type Valued<'a> = (&'a CurveResult, Option<f64>);

/// The curves that one line joins, with its label. They are those of a group, and where a group has several
/// for one value, as in a sweep of two keys, the first of each value, then the second, and so on.
pub(super) fn families<'a>(curves: &[Valued<'a>], key: &str) -> Vec<(String, Vec<Valued<'a>>)> {
    let mut families: Vec<Vec<Valued>> = Vec::new();
    for &(curve, value) in curves {
        let takes = |family: &&mut Vec<Valued>| {
            family[0].0.group == curve.group
                && if value.is_some() {
                    family.iter().all(|member| member.1 != value)
                } else {
                    curve.group.is_some()
                }
        };
        match families.iter_mut().find(takes) {
            Some(family) => family.push((curve, value)),
            None => families.push(vec![(curve, value)]),
        }
    }
    let names: Vec<Option<String>> = families.iter().map(|family| name(family, key)).collect();
    let mut labelled = Vec::new();
    for (family, name) in families.into_iter().zip(&names) {
        let first = family[0].0;
        let last = family[family.len() - 1].0;
        let is_unique = names.iter().filter(|other| *other == name).count() == 1;
        let label = match name {
            _ if family.len() == 1 => first.label.clone(),
            Some(name) if is_unique => name.clone(),
            _ => format!("{} to {}", first.label, last.label),
        };
        labelled.push((first.marked(&label), family));
    }
    labelled
}

/// A name for a family that holds no value of the setting, and no placeholder of a sweep.
fn name(family: &[Valued<'_>], key: &str) -> Option<String> {
    let (first, value) = family[0];
    let value = value.unwrap_or(0.0);
    for text in [format!("{value:?}"), value.to_string()] {
        for suffix in [format!(", {key} = {text}"), format!("-{key}-{text}")] {
            if first.label.contains(&suffix) {
                return Some(first.label.replacen(&suffix, "", 1));
            }
        }
    }
    let group = first.group.clone().filter(|group| !group.contains('{'));
    group.or_else(|| shared_parts(family))
}

/// The parts between commas that all labels of a family have.
fn shared_parts(family: &[Valued<'_>]) -> Option<String> {
    let is_shared = |part: &&str| {
        family.iter().all(|(curve, _)| curve.label.split(", ").any(|other| other == *part))
    };
    let shared: Vec<&str> = family[0].0.label.split(", ").filter(is_shared).collect();
    (!shared.is_empty()).then(|| shared.join(", "))
}
