//! The tables of a comparison.

use pppc_experiment::{Error, Metric};

use super::points::{SharedPoint, partner};
use super::side::Side;
use crate::rates::targets;
use crate::table::{Table, or_nothing};
use crate::{RateCurve, RatePoint};

pub(super) fn rates(points: &[SharedPoint], significance: f64, metric: Metric) -> Table {
    let mut table = Table::new(&[
        "curve",
        "Eb/N0",
        &format!("{metric} of A"),
        &format!("{metric} of B"),
        "B / A",
        "corrected p",
        "significant",
    ]);
    for point in points {
        let [first, second] = point.sides;
        let [ratio, p_value] = [
            point.ratio().map(|ratio| format!("{ratio:.3}")),
            point.p_value.map(|p| format!("{p:.2e}")),
        ]
        .map(or_nothing);
        let alarm = match point.p_value {
            None => "not tested",
            Some(_) if point.is_significant(significance) => "yes",
            Some(_) => "no",
        };
        let ebn0_db = match (first.x - second.x).abs() < 1e-6 {
            true => first.x.to_string(),
            false => format!("{} and {}", first.x, second.x),
        };
        table.push([
            point.curve.clone(),
            ebn0_db,
            rate(&first, metric),
            rate(&second, metric),
            ratio,
            p_value,
            alarm.into(),
        ]);
    }
    table
}

/// The curves, points, factors and thresholds that only one side has.
pub(super) fn unpaired(sides: &[Side; 2], pairs: &[[&RateCurve; 2]]) -> Table {
    let mut table = Table::new(&["only in", "curve", "left unpaired"]);
    for (index, side) in sides.iter().enumerate() {
        let (letter, other) = (["A", "B"][index], &sides[1 - index]);
        let mut push = |name: &str, what: String| table.push([letter.into(), name.into(), what]);
        for curve in &side.curves {
            let partners: Vec<_> =
                pairs.iter().filter(|pair| std::ptr::eq(pair[index], curve)).collect();
            let is_alone = |point: &&RatePoint| {
                let is_mutual = |found| partner(found, curve) == Some(*point);
                !partners.iter().any(|pair| partner(point, pair[1 - index]).is_some_and(is_mutual))
            };
            let alone: Vec<_> =
                curve.points.iter().filter(is_alone).map(|point| point.x.to_string()).collect();
            if partners.is_empty() {
                push(&curve.name, "the whole curve".into());
            } else if !alone.is_empty() {
                push(&curve.name, format!("{} dB", alone.join(", ")));
            }
        }
        for (curve, size, _) in side.thresholds() {
            if !other
                .thresholds()
                .iter()
                .any(|theirs| is_same_threshold((curve, size), (theirs.0, theirs.1)))
            {
                push(&threshold_name(curve, size), "its threshold".into());
            }
        }
        // Beside error rates, the factors of an unpaired point go without saying.
        for (point, _) in side.factors().into_iter().filter(|_| side.curves.is_empty()) {
            if !other.factors().iter().any(|(theirs, _)| is_same_training(&point, theirs)) {
                push(point.as_deref().unwrap_or("published"), "its scaling factors".into());
            }
        }
    }
    table
}

/// Published factors belong to no point, and pair with any.
fn is_same_training(a: &Option<String>, b: &Option<String>) -> bool {
    a.is_none() || b.is_none() || a == b
}

/// Thresholds pair by curve, and published ones by list size.
fn is_same_threshold(a: (Option<&str>, Option<u64>), b: (Option<&str>, Option<u64>)) -> bool {
    a.0.zip(b.0).map_or(a.1 == b.1, |(a, b)| a == b)
}

fn threshold_name(curve: Option<&str>, list_size: Option<u64>) -> String {
    curve.map_or_else(|| format!("L = {}", or_nothing(list_size)), Into::into)
}

fn rate(point: &RatePoint, metric: Metric) -> String {
    match point.counts {
        Some((0, frames)) => format!("no errors in {frames}"),
        Some((errors, _)) if metric == Metric::Ber => match point.interval {
            Some((low, high)) => format!("{:.2e} ({low:.2e} to {high:.2e})", point.rate),
            None => format!("{:.2e} ({errors} failed frames)", point.rate),
        },
        Some((errors, frames)) => format!("{:.2e} ({errors}/{frames})", point.rate),
        None => format!("{:.2e} (published)", point.rate),
    }
}

pub(super) fn differences(sides: &[Side; 2]) -> Result<Table, Error> {
    let mut table = Table::new(&["setting", "A", "B"]);
    let [Some(first), Some(second)] = sides.each_ref().map(|side| side.folder.as_ref()) else {
        return Ok(table);
    };
    let facts = [Side::facts(first)?, Side::facts(second)?];
    let find = |side: usize, key: &str| {
        facts[side].iter().find(|fact| fact.0 == key).map(|fact| fact.1.as_str())
    };
    // A curve inherits what stands at the top level.
    let value = |side: usize, key: &str| {
        find(side, key).or_else(|| {
            key.rsplit_once(": ").and_then(|(curve, inherited)| {
                find(side, &format!("{curve}: name")).and(find(side, inherited))
            })
        })
    };
    let shorten = |text: &str| {
        if text.len() > 120 {
            text.chars().take(120).chain(['…']).collect()
        } else {
            text.to_owned()
        }
    };
    for (key, _) in facts[0].iter().chain(facts[1].iter().filter(|fact| find(0, &fact.0).is_none()))
    {
        if value(0, key) != value(1, key) {
            table.push([
                key.clone(),
                or_nothing(value(0, key).map(shorten)),
                or_nothing(value(1, key).map(shorten)),
            ]);
        }
    }
    Ok(table)
}

/// A paragraph for each pair of simulated curves whose codes differ in rate.
pub(super) fn unequal_rates(sides: &[Side; 2], pairs: &[[&RateCurve; 2]]) -> String {
    let rate = |side: &Side, name: &str| {
        Some(
            side.folder
                .as_ref()?
                .results
                .curves
                .iter()
                .find(|curve| curve.name == name)?
                .setup
                .as_ref()?
                .rate,
        )
    };
    let sentence = |[first, second]: &[&RateCurve; 2]| {
        let (a, b) = (rate(&sides[0], &first.name)?, rate(&sides[1], &second.name)?);
        ((a - b).abs() > 1e-9).then(|| {
            format!(
                "\n**The rates differ** for {}: {a:.4} in A and {b:.4} in B. A code of lower rate \
             can need less Eb/N0 without being the better design.\n",
                crate::table::markdown(&first.name)
            )
        })
    };
    pairs.iter().filter_map(sentence).collect()
}

pub(super) fn gains(pairs: &[[&RateCurve; 2]], metric: Metric) -> Table {
    let mut table = Table::new(&["curve", &metric.to_string(), "Eb/N0 of A", "Eb/N0 of B", "gain"]);
    for ([first, second], target) in pairs
        .iter()
        .flat_map(|pair| targets(metric, &[]).into_iter().map(move |target| (pair, target)))
    {
        if let (Some(a), Some(b)) = (first.crossing(target), second.crossing(target)) {
            table.push([
                first.name.clone(),
                format!("{target:e}"),
                a.to_string(),
                b.to_string(),
                format!("{:+}", a - b),
            ]);
        }
    }
    table
}

pub(super) fn factors(sides: &[Side; 2]) -> Table {
    let mut table = Table::new(&[
        "point",
        "first α of A",
        "first α of B",
        "largest change",
        "at half iteration",
    ]);
    for (first_point, first) in sides[0].factors() {
        for (point, second) in sides[1]
            .factors()
            .into_iter()
            .filter(|(point, _)| is_same_training(&first_point, point))
        {
            let change = |&(number, alpha): &(u64, f64)| {
                Some((second.iter().find(|other| other.0 == number)?.1 - alpha, number))
            };
            if let Some((change, number)) =
                first.iter().filter_map(change).max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))
            {
                let (point, number) =
                    (point.or(first_point.clone()), (change != 0.0).then_some(number));
                table.push([
                    or_nothing(point),
                    format!("{:.3}", first[0].1),
                    format!("{:.3}", second[0].1),
                    format!("{change:+.3}"),
                    or_nothing(number),
                ]);
            }
        }
    }
    table
}

pub(super) fn thresholds(sides: &[Side; 2]) -> Table {
    let mut table = Table::new(&["curve", "A", "B", "change"]);
    for (first_curve, first_size, first) in sides[0].thresholds() {
        for (curve, size, second) in sides[1].thresholds() {
            if is_same_threshold((first_curve, first_size), (curve, size)) {
                let name = threshold_name(first_curve.or(curve), size);
                let [a, b] = [first, second].map(|db| or_nothing(db.map(|db| format!("{db:.2}"))));
                table.push([
                    name,
                    a,
                    b,
                    or_nothing(first.zip(second).map(|(a, b)| format!("{:+.2}", b - a))),
                ]);
            }
        }
    }
    table
}
