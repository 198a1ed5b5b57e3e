//! The numbers in a resolved curve, by the short names that people give them.

use pppc_formats::internal::same_name;
use serde_json::Value;

/// A longer list is a matrix or a set of positions, and no setting.
const LONGEST_LIST: usize = 24;

/// Adds the JSON pointer of each number in a value, but for those under the `skipped` keys.
pub(crate) fn places_of_numbers(
    value: &Value,
    place: String,
    skipped: &[&str],
    places: &mut Vec<String>,
) {
    match value {
        Value::Number(_) => places.push(place),
        Value::Array(items) if items.len() <= LONGEST_LIST => {
            items.iter().enumerate().for_each(|(index, item)| {
                places_of_numbers(item, format!("{place}/{index}"), skipped, places)
            });
        }
        Value::Object(entries) => {
            let wanted = entries.iter().filter(|(key, _)| !skipped.contains(&key.as_str()));
            wanted.for_each(|(key, item)| {
                places_of_numbers(item, format!("{place}/{key}"), skipped, places)
            });
        }
        _ => {}
    }
}

/// The places that a name such as `reliable` or `rows.list_size` means: of those that end in it, the nearest.
pub(crate) fn places_named<'a>(name: &str, places: &'a [String]) -> Vec<&'a String> {
    let wanted: Vec<&str> = name.split('.').collect();
    let depth = |place: &String| {
        let parts: Vec<&str> = place.split('/').collect();
        // The name of a list means all its entries.
        let ends = [
            parts.len(),
            parts.len() - usize::from(parts[parts.len() - 1].parse::<usize>().is_ok()),
        ];
        ends.into_iter().find(|&end| {
            end >= wanted.len()
                && parts[end - wanted.len()..end].iter().zip(&wanted).all(|(a, b)| same_name(a, b))
        })
    };
    let nearest = places.iter().filter_map(depth).min();
    places.iter().filter(|place| nearest.is_some() && depth(place) == nearest).collect()
}

/// The value of a setting in each curve of a resolved manifest, where it is one number.
pub(crate) fn values_of_key(manifest: &Value, key: &str) -> Vec<Option<f64>> {
    let of_curve = |curve: &Value| {
        // A sweep writes its value into the name, also where resolving turns the key into another.
        let swept = curve["name"]
            .as_str()
            .and_then(|name| name.split_once(&format!("-{key}-")))
            .and_then(|(_, rest)| {
                (1..=rest.len())
                    .rev()
                    .filter(|&end| end == rest.len() || rest.as_bytes()[end] == b'-')
                    .find_map(|end| rest[..end].parse().ok())
            });
        let set_in = |keys: &Value| {
            let mut places = Vec::new();
            places_of_numbers(
                keys,
                String::new(),
                &["curves", "figure", "table", "reference", "threshold"],
                &mut places,
            );
            let values: Vec<f64> = places_named(key, &places)
                .into_iter()
                .filter_map(|place| keys.pointer(place)?.as_f64())
                .collect();
            values
                .first()
                .copied()
                .map(|first| values.iter().all(|&value| value == first).then_some(first))
        };
        swept
            .filter(|value: &f64| value.is_finite())
            .or_else(|| set_in(curve).or_else(|| set_in(manifest))?)
    };
    manifest["curves"].as_array().into_iter().flatten().map(of_curve).collect()
}

#[test]
fn a_name_means_the_nearest_settings_that_end_in_it() {
    let places = [
        "/decoder/rows/p",
        "/decoder/columns/p",
        "/fallback/0/decoder/p",
        "/decoder/weights/0",
        "/decoder/weights/1",
    ]
    .map(String::from);
    assert_eq!(places_named("p", &places), [&places[0], &places[1]]);
    assert_eq!(places_named("0.decoder.p", &places), [&places[2]]);
    assert_eq!(places_named("Weights", &places).len(), 2);
    assert!(places_named("q", &places).is_empty());
}
