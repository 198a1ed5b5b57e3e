//! Tells what a profile changes, so that no edit of a manifest is lost in silence.

use pppc_formats::internal::{Node, same_name};

use super::layers::{curve_named, name_of};

/// The settings that say how much work is spent on a curve, and not what the curve is.
const EFFORT: [&str; 5] = ["stop", "until", "training", "samples", "implementation"];

fn is_effort(key: &str) -> bool {
    EFFORT.iter().any(|known| same_name(known, key))
}

fn quoted(names: &[impl AsRef<str>]) -> String {
    let quoted: Vec<String> = names.iter().map(|name| format!("`{}`", name.as_ref())).collect();
    quoted.join(", ")
}

/// A sentence that names the settings of effort that a profile has.
pub(super) fn effort_in_words(name: &str, profile: &Node) -> Option<String> {
    let curves = profile.get("curves").map_or(&[][..], Node::items);
    let is_set = |key: &&str| {
        profile.get(key).is_some() || curves.iter().any(|curve| curve.get(key).is_some())
    };
    let keys: Vec<&str> = EFFORT.into_iter().filter(is_set).collect();
    (!keys.is_empty()).then(|| format!("The profile `{name}` sets the effort: {}.", quoted(&keys)))
}

/// Warns of each other setting that a profile replaces, and of each curve that it drops.
pub(super) fn warn_of_changes(top: &Node, declared: &Node, profile: &Node) {
    let mut dropped = Vec::new();
    let mut replaced: Vec<(&str, &Node, Vec<String>)> = Vec::new();
    for curve in declared.items() {
        let name = name_of(curve).unwrap_or_default();
        let in_profile = profile.get("curves").map(|curves| curve_named(curves, &name));
        if let Some(None) = in_profile {
            dropped.push(name);
            continue;
        }
        for (key, value) in settings_of(profile, in_profile.flatten()) {
            let own = curve.get(key).or(top.get(key));
            // A sweep comes after the profile, and so keeps its values.
            let is_swept = curve.get("sweep").is_some_and(|sweep| sweep.get(key).is_some());
            if is_effort(key) || is_swept || own.is_some_and(|own| is_equal(own, value)) {
                continue;
            }
            match replaced.iter_mut().find(|(_, known, _)| known.is_same(value)) {
                Some((_, _, names)) => names.push(name.clone()),
                None => replaced.push((key, value, vec![name.clone()])),
            }
        }
    }
    for (key, value, names) in replaced {
        value.warn(format!("the profile replaces `{key}` of {}", quoted(&names)));
    }
    if !dropped.is_empty()
        && let Some(curves) = profile.get("curves")
    {
        curves.warn(format!("the profile drops {}", quoted(&dropped)));
    }
}

/// What a profile sets for a curve: in its own entry for that curve, and for all curves.
fn settings_of<'a>(profile: &'a Node, entry: Option<&'a Node>) -> Vec<(&'a str, &'a Node)> {
    let mut settings: Vec<(&str, &Node)> = Vec::new();
    for layer in entry.into_iter().chain([profile]) {
        for (key, _) in layer.entries() {
            let is_setting = !["name", "note", "curves"].iter().any(|other| same_name(other, key));
            let is_new = !settings.iter().any(|(known, _)| same_name(known, key));
            if is_setting
                && is_new
                && let Some(value) = layer.get(key)
            {
                settings.push((key, value));
            }
        }
    }
    settings
}

fn is_equal(first: &Node, second: &Node) -> bool {
    match (first.parse::<serde_json::Value>(), second.parse::<serde_json::Value>()) {
        (Ok(first), Ok(second)) => first == second,
        _ => false,
    }
}
