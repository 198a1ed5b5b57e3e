//! From the top level, a profile, curves and sweeps to one map of settings for each curve.

use pppc_formats::internal::{Node, Value, same_name};

use super::file::{CurveHeader, Settings};
use crate::Error;

const MAX_CURVES: usize = 256;

/// A curve with all that applies to it.
pub(super) struct Layered {
    pub(super) name: String,
    pub(super) label: String,
    pub(super) node: Node,
}

pub(super) fn curves(top: &Node, profile: Option<&Node>) -> Result<Vec<Layered>, Error> {
    let declared = top.require("curves")?;
    let chosen = profile.and_then(|profile| profile.get("curves"));
    let list = chosen.unwrap_or(declared);
    if !matches!(&list.value, Value::List(items) if !items.is_empty()) {
        return Err(list.error("expected a list of at least one curve"));
    }
    let mut curves: Vec<Layered> = Vec::new();
    for own in list.items() {
        let name = own.parse_both::<CurveHeader, Settings>()?.0.name;
        let has_name = |curve: &&Node| {
            curve.get("name").is_some_and(|other| {
                other.parse().is_ok_and(|other: String| same_name(&other, &name))
            })
        };
        let layers = match chosen {
            Some(_) => [Some(top), declared.items().iter().find(has_name), profile, Some(own)],
            None => [Some(top), Some(own), profile, None],
        };
        let node = layers.into_iter().flatten().fold(own.with_entries([]), overlay);
        for curve in sweep(&name, &node)? {
            if curve.name.trim().is_empty()
                || curve.name.starts_with(['=', '+', '-', '@'])
                || curve.name.contains(char::is_control)
            {
                let cause = "a curve's name must not be empty, hold a line break, or begin with =, +, - or @ like a spreadsheet formula";
                return Err(own.error_at("name", cause));
            }
            if curves.iter().any(|other| same_name(&other.name, &curve.name)) {
                return Err(own.error_at("name", format!("duplicate curve name `{}`", curve.name)));
            }
            if curves.len() == MAX_CURVES {
                return Err(
                    own.error(format!("there are more curves than the limit of {MAX_CURVES}"))
                );
            }
            curves.push(curve);
        }
    }
    Ok(curves)
}

/// `stop` and `training` merge key by key; any other setting is replaced whole.
fn overlay(mut below: Node, above: &Node) -> Node {
    for (key, value) in
        above.entries().iter().filter(|(_, value)| !matches!(value.value, Value::Null))
    {
        let merged = match below.get(key) {
            Some(old) if same_name(key, "training") => overlay(old.clone(), value),
            // `frames` and the two limits are alternatives, so the upper layer's choice holds.
            Some(old) if same_name(key, "stop") => {
                let is_fixed = value.get("frames").is_some();
                let old = match old.get("frames") {
                    Some(frames) if !is_fixed && value.get("frame_errors").is_none() => {
                        old.with("frames", value.get("max_frames").unwrap_or(frames).clone())
                    }
                    Some(frames) if !is_fixed => {
                        old.with_entries([("max_frames".into(), frames.clone())])
                    }
                    _ => old.filtered(|_| !is_fixed),
                };
                if old.get("frames").is_some() { old } else { overlay(old, value) }
            }
            _ => value.clone(),
        };
        below = below.with(key, merged);
    }
    below
}

fn sweep(name: &str, node: &Node) -> Result<Vec<Layered>, Error> {
    let label = node.get("label").map_or(Ok(name.into()), Node::parse)?;
    let mut curves = vec![Layered { name: name.into(), label, node: node.clone() }];
    for (key, values) in node.get("sweep").map_or(&[][..], Node::entries) {
        if values.items().is_empty() || curves.len() * values.items().len() > MAX_CURVES {
            return Err(values
                .error(format!("a sweep must give from 1 curve to the limit of {MAX_CURVES}")));
        }
        if same_name(key, "scaling") {
            values.warn_of_decimal_commas();
        }
        let placeholder = format!("{{{key}}}");
        let mut swept = Vec::new();
        for (curve, value) in
            curves.iter().flat_map(|curve| values.items().iter().map(move |value| (curve, value)))
        {
            let text: String = value.normalised().parse()?;
            let fill = |template: &str, suffix: String| match template.contains(&placeholder) {
                true => template.replace(&placeholder, &text),
                false => format!("{template}{suffix}"),
            };
            let node = match same_name(key, "scaling") {
                true => curve.node.with(key, value.clone()),
                false => curve
                    .node
                    .with("decoder", with_setting(curve.node.require("decoder")?, key, value)),
            };
            let name = fill(&curve.name, format!("-{key}-{text}"));
            let label = if node.get("label").is_some() {
                fill(&curve.label, format!(", {key} = {text}"))
            } else {
                name.clone()
            };
            swept.push(Layered { name, label, node });
        }
        curves = swept;
    }
    Ok(curves)
}

fn with_setting(decoder: &Node, key: &str, value: &Node) -> Node {
    match &decoder.value {
        Value::Text(_) => decoder.with("type", decoder.clone()).with(key, value.clone()),
        _ if decoder.get("rows").is_some() => decoder.with_entries(
            decoder
                .entries()
                .iter()
                .map(|(direction, each)| (direction.clone(), with_setting(each, key, value))),
        ),
        _ => decoder.with(key, value.clone()),
    }
}
