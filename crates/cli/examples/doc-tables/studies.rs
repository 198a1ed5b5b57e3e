//! The tables of docs/studies.md.

use pppc_experiment::{CurveResult, Folder, Metric, Results};
use pppc_report::{Decibels, RateCurve};

use crate::{curve, minus, ours, published, repository, results, signed, table};

const TARGETS: [f64; 2] = [1e-2, 1e-3];
/// A curve that ends above its target is timed at its last point.
const BEYOND_ALL_DB: f64 = 100.0;
/// The paper's best curve, at both lengths.
const PAPER: &str = "so-scl-gmi-l8";

/// The gain of each curve of a study over its first.
pub(crate) fn gains(experiment: &str) -> String {
    let results = results(experiment);
    let baseline = &results.curves[0];
    let gains = |name: &str| {
        [1e-1, 1e-2, 1e-3].map(|target| {
            signed(minus(ours(&results, &baseline.name, target), ours(&results, name, target)))
        })
    };
    let rows = results.curves[1..]
        .iter()
        .map(|curve| format!("{} | {}", curve.label, gains(&curve.name).join(" | ")));
    table(&format!("gain in dB over {} | at 1e-1 | at 1e-2 | at 1e-3", baseline.label), rows)
}

fn timing(experiment: &str) -> Results {
    Folder::open(&repository(&format!("results/timing/{experiment}"))).unwrap().results
}

/// The milliseconds of a frame, at the timed point that is nearest to `db`.
fn milliseconds(timed: &CurveResult, db: f64) -> f64 {
    let nearest = timed
        .points
        .iter()
        .min_by(|a, b| (a.ebn0_db - db).abs().total_cmp(&(b.ebn0_db - db).abs()));
    let (_, job) = nearest.unwrap().simulation.as_ref().unwrap();
    1e3 * job.seconds / job.state.frames as f64
}

/// The share of wrong codewords among the errors of the points below CER 1e-2.
fn wrong_codewords(curve: &CurveResult) -> String {
    let deep =
        curve.points.iter().filter_map(|point| point.counts()).filter(|counts| counts.cer() < 1e-2);
    match deep
        .fold((0, 0), |sum, counts| (sum.0 + counts.undetected_errors, sum.1 + counts.frame_errors))
    {
        (_, 0) => "–".into(),
        (wrong, errors) => format!("{wrong} of {errors}"),
    }
}

/// The curves `best` and `polished` of a study against the paper's.
pub(crate) fn headline(experiment: &str) -> String {
    let (results, timing) = (results(experiment), timing(experiment));
    let row = |(name, target): (&str, f64)| {
        let at = ours(&results, name, target);
        let [over_published, over_ours] =
            [published, ours].map(|read| signed(minus(read(&results, PAPER, target), at)));
        let [theirs, own] = [PAPER, name].map(|name| {
            milliseconds(curve(&timing, name), ours(&results, name, target).unwrap().db)
        });
        format!(
            "`{name}` | {target:e} | {} | {over_published} | {over_ours} | {own:.2} | {theirs:.2}",
            at.unwrap()
        )
    };
    let header = "curve | CER | Eb/N0 | gain over the published curve | over our run of it | ms a frame | the paper's decoder, ms";
    let cases = ["best", "polished"].into_iter().flat_map(|name| TARGETS.map(|cer| (name, cer)));
    table(header, cases.map(row))
}

pub(crate) fn points(experiment: &str, name: &str) -> String {
    let results = results(experiment);
    let rows = curve(&results, name).points.iter().map(|point| {
        let counts = point.counts().unwrap();
        let (low, high) = counts.cer_interval();
        let (frames, errors, wrong) =
            (counts.frames, counts.frame_errors, counts.undetected_errors);
        format!("{} | {frames} | {errors} | {wrong} | {low:.1e} to {high:.1e}", point.ebn0_db)
    });
    let header =
        format!("Eb/N0 of `{name}` | frames | errors | wrong codewords among them | CER, 95 %");
    table(&header, rows)
}

/// Where each curve crosses two bit error rates, and its deepest point with errors. The last column
/// is the time if the study is timed, and otherwise the latency.
pub(crate) fn bit_error_rates(experiment: &str) -> String {
    let is_timed = repository(&format!("results/timing/{experiment}")).exists();
    let row = |own: &CurveResult| {
        let rates = RateCurve::measured(own, Metric::Ber);
        let [at_4, at_6] = [1e-4, 1e-6].map(|target| plain(rates.crossing(target)));
        let (db, counts) = own
            .points
            .iter()
            .map(|point| (point.ebn0_db, point.counts().unwrap()))
            .rfind(|(_, counts)| counts.bit_errors > 0)
            .unwrap();
        let (low, high) = own.interval(counts, Metric::Ber).unwrap();
        let setup = own.setup.as_ref().unwrap();
        let last = if is_timed {
            let frame = milliseconds(curve(&timing(experiment), &own.name), db);
            format!("{:.0}", 1e6 * frame / own.message_bits as f64)
        } else {
            own.latency_bits().unwrap().to_string()
        };
        format!(
            "{} | {:.3} | {at_4} | {at_6} | {low:.1e} to {high:.1e} at {db} dB | {last}",
            own.label, setup.rate
        )
    };
    let last = if is_timed { "ns a message bit" } else { "latency in bits" };
    let header = format!("curve | rate | Eb/N0 at BER 1e-4 | at 1e-6 | deepest BER, 95 % | {last}");
    table(&header, results(experiment).curves.iter().map(row))
}

fn plain(value: Option<Decibels>) -> String {
    value.map_or("–".into(), |value| value.to_string())
}

pub(crate) fn rivals() -> String {
    let (results, timing) = (results("rivals-64"), timing("rivals-64"));

    let row = |rival: &CurveResult| {
        let [at_2, at_3] = TARGETS.map(|target| RateCurve::simulated(rival).crossing(target));
        let baseline = ours(&results, &format!("{}-pyndiah", &rival.name[..2]), 1e-2);
        let gain = if rival.name.ends_with("-pyndiah") {
            "0".into()
        } else {
            signed(minus(baseline, at_2))
        };
        let time =
            milliseconds(curve(&timing, &rival.name), at_2.map_or(BEYOND_ALL_DB, |at| at.db));
        format!(
            "{} | {} | {} | {gain} | {time:.2} | {}",
            rival.label,
            plain(at_2),
            plain(at_3),
            wrong_codewords(rival)
        )
    };
    let ldpc =
        TARGETS.map(|target| plain(published(&results, &results.reference.rivals[0], target)));
    let mut others = vec![format!("5G LDPC (4096,3249), published | {} | | |", ldpc.join(" | "))];
    for baseline in results.curves.iter().filter(|curve| curve.name.ends_with("-pyndiah")) {
        let points = &baseline.bounds.as_ref().unwrap().normal_approximation;
        let [at_2, at_3] =
            TARGETS.map(|target| points.iter().find(|point| point.1 == target).unwrap().0);
        others.push(format!(
            "normal approximation, (4096,{}) | {at_2:.3} | {at_3:.3} | | |",
            baseline.message_bits
        ));
    }
    let header = "component, decoder | Eb/N0 at 1e-2 | at 1e-3 | gain over Chase-Pyndiah at 1e-2 | ms a frame there | wrong codewords below 1e-2";
    table(header, results.curves.iter().map(row).chain(others))
}

pub(crate) fn loss_of_fast() -> String {
    let results = results("fast");
    let row = |pair: &[CurveResult]| {
        let loss = |target| {
            signed(minus(
                ours(&results, &pair[1].name, target),
                ours(&results, &pair[0].name, target),
            ))
        };
        format!("{} | {}", pair[0].label.trim_end_matches(", exact"), TARGETS.map(loss).join(" | "))
    };
    table(
        "component length, decoder | loss in dB at 1e-2 | at 1e-3",
        results.curves.chunks(2).map(row),
    )
}

/// Where each curve crosses two bit error rates, and its decodings at the first point below the first.
pub(crate) fn work(experiment: &str) -> String {
    let row = |own: &CurveResult| {
        let [at_4, at_6] = [1e-4, 1e-6]
            .map(|target| plain(RateCurve::measured(own, Metric::Ber).crossing(target)));
        let counts = own
            .points
            .iter()
            .filter_map(|point| point.counts())
            .find(|counts| own.rate(counts, Metric::Ber) < 1e-4);
        format!("{} | {at_4} | {at_6} | {:.1}", own.label, own.decodings(counts.unwrap()).unwrap())
    };
    table(
        "curve | Eb/N0 at BER 1e-4 | at 1e-6 | decodings of a word, just below 1e-4",
        results(experiment).curves.iter().map(row),
    )
}

/// Where each curve crosses a CER of 1e-3, and its time there.
pub(crate) fn times(experiment: &str) -> String {
    let timing = timing(experiment);
    let row = |own: &CurveResult| {
        let at = RateCurve::simulated(own).crossing(1e-3);
        let frame = milliseconds(curve(&timing, &own.name), at.map_or(BEYOND_ALL_DB, |at| at.db));
        format!(
            "{} | {} | {frame:.2} | {:.0}",
            own.label,
            plain(at),
            1e6 * frame / own.message_bits as f64
        )
    };
    table(
        "curve | Eb/N0 at CER 1e-3 | ms a frame | ns a message bit",
        results(experiment).curves.iter().map(row),
    )
}

/// The deepest point with errors, the genie's threshold, and the row of `extrapolated.csv`.
pub(crate) fn extrapolations(experiment: &str) -> String {
    let results = results(experiment);
    let csv = pppc_report::tables(&results)
        .unwrap()
        .into_iter()
        .find(|file| file.0 == "extrapolated.csv")
        .unwrap()
        .1;
    let row = |(own, line): (&CurveResult, &str)| {
        let cells: Vec<Option<f64>> = line.split(',').map(|cell| cell.parse().ok()).collect();
        let threshold =
            own.threshold.as_ref().and_then(|threshold| threshold.search.state.crossover());
        let [from, channel, floor, threshold] = [cells[5], cells[3], cells[6], threshold]
            .map(|rate| rate.map_or("–".into(), |rate| format!("{rate:.2e}")));
        let gain = cells[4]
            .zip(cells[7])
            .map_or("none".into(), |(gain, margin)| format!("{gain:.2} ± {margin:.2}"));
        format!("{} | {from} | {channel} | {gain} | {floor} | {threshold}", own.label)
    };
    let header = "curve | deepest BER used | extrapolated channel BER | extrapolated net coding gain, dB | estimated floor | genie's threshold";
    table(
        header,
        results.curves.iter().zip(String::from_utf8(csv).unwrap().lines().skip(1)).map(row),
    )
}
