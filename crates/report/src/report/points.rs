//! The sections with rows for each simulated point: its error rates, and its attempts.

use pppc_analysis::{Counts, MAX_FALLBACKS};
use pppc_experiment::{CurveResult, Kind, Metric, PointResult, Results, Setup};

use crate::cost::kernels;
use crate::curve_facts::{channel_ber, counted_points, figure_metrics, polishes};
use crate::rates::{RateCurve, RatePoint};
use crate::table::{NOTHING, Table, fixed, or_nothing, rounded_db, scientific};

pub(super) fn error_rates(results: &Results) -> String {
    error_rates_table(results).section("Error rates", &error_rates_note(results))
}

fn error_rates_table(results: &Results) -> Table {
    let channel_titles = ["Es/N0", "crossover", "channel BER", "BER after the inner decoder"];
    let decoder_titles = [
        "undetected",
        "half iterations",
        "decodings",
        "seconds a frame",
        "polished",
        ml_title(results),
        "ties",
    ];
    let titles: [&[&str]; 6] = [
        &["curve", "Eb/N0"],
        &channel_titles,
        &["frames", "errors"],
        &["CER", "interval", "published"],
        &["BER", "BER interval", "published BER"],
        &decoder_titles,
    ];
    let mut table = Table::new(&titles.concat());

    for curve in &results.curves {
        let published = |metric| {
            let setup = curve.setup.as_ref();
            RateCurve::published_beside(&results.reference, &curve.name, metric, setup)
        };
        let published_cer = published(Metric::Cer);
        let published_ber = published(Metric::Ber);

        for point in &curve.points {
            let Some(counts) = point.counts() else { continue };
            let row = Row { curve, point, counts };

            let mut cells = vec![curve.label.clone(), rounded_db(point.ebn0_db)];
            cells.extend(row.channel_cells());
            cells.extend(row.count_cells());
            cells.extend(row.rate_cells(&published_cer));
            cells.extend(row.rate_cells(&published_ber));
            cells.extend(row.decoder_cells(results.kind));
            table.push(cells);
        }
    }

    table.drop_empty_columns(&channel_titles);
    table.drop_empty_columns(&decoder_titles);
    table.drop_empty_columns(&["published BER"]);
    if figure_metrics(results)[0] == Metric::Ber {
        table.drop_empty_columns(&["published"]);
    }
    table
}

/// Whether any curve is decoded from bit LLRs that tell less than the symbols, as under 16-QAM.
fn has_bitwise_curve(results: &Results) -> bool {
    results.curves.iter().filter_map(|curve| curve.setup.as_ref()).any(Setup::is_bitwise)
}

/// The title of the column on errors whose codeword is likelier than the one sent.
fn ml_title(results: &Results) -> &'static str {
    if has_bitwise_curve(results) {
        "likelier by LLRs"
    } else if results.kind == Kind::Component {
        "ML share"
    } else {
        "ML errors"
    }
}

/// A row of the table of error rates.
struct Row<'a> {
    curve: &'a CurveResult,
    point: &'a PointResult,
    counts: &'a Counts,
}

impl Row<'_> {
    fn channel_cells(&self) -> [String; 4] {
        let Self { curve, point, counts } = *self;
        // A crossover probability is the channel BER already.
        let channel_ber =
            if point.crossover.is_none() { channel_ber(curve, point.ebn0_db) } else { None };
        [
            or_nothing(point.esn0_db),
            or_nothing(point.crossover),
            scientific(channel_ber, 3),
            scientific(curve.inner_ber(counts), 3),
        ]
    }

    fn count_cells(&self) -> [String; 2] {
        let mut frames = self.counts.frames.to_string();
        if !self.point.is_done() {
            frames += " (unfinished)";
        }
        let mut errors = self.counts.frame_errors.to_string();
        if self.curve.has_few_failures(self.counts) {
            errors += " (few)";
        }
        [frames, errors]
    }

    /// Our error rate of the same kind as `published`, its interval, and the published rate.
    fn rate_cells(&self, published: &RateCurve) -> [String; 3] {
        let is_here = |point: &&RatePoint| {
            let tolerance_db = 2e-6 + point.rounding.min(5e-4);
            (point.x - self.point.ebn0_db).abs() < tolerance_db
        };
        let published_rate = published.points.iter().find(is_here).map(|point| point.rate);
        let published_cell = scientific(published_rate, 2);

        let rate = self.curve.rate(self.counts, published.metric);
        match self.curve.interval(self.counts, published.metric) {
            Some((_, high)) if rate == 0.0 => {
                [format!("≤ {high:.2e}"), "upper bound".into(), published_cell]
            }
            Some((low, high)) => {
                [format!("{rate:.2e}"), format!("{low:.2e} to {high:.2e}"), published_cell]
            }
            None => [format!("{rate:.2e}"), NOTHING.into(), published_cell],
        }
    }

    fn decoder_cells(&self, kind: Kind) -> [String; 7] {
        let Self { curve, point, counts } = *self;
        let is_component = kind == Kind::Component;

        let undetected = (!curve.is_stream()).then_some(counts.undetected_errors);
        let has_half_iterations = !is_component && !curve.is_stream();
        let half_iterations =
            has_half_iterations.then(|| counts.half_iterations as f64 / counts.frames as f64);
        let decodings = if is_component { None } else { curve.decodings(counts) };
        let polished = polishes(curve).then_some(counts.polished);

        // A component code gives these as shares of its errors, and any other code as counts.
        let ml_errors = if is_component {
            self.share_of_errors(counts.ml_errors)
        } else {
            polishes(curve).then(|| counts.ml_errors.to_string())
        };
        let ties = if counts.ml_ties == 0 {
            None
        } else if is_component {
            Some(self.share_of_errors(counts.ml_ties).unwrap_or_default())
        } else {
            Some(counts.ml_ties.to_string())
        };

        [
            or_nothing(undetected),
            fixed(half_iterations, 2),
            fixed(decodings, 2),
            scientific(point.time.seconds_per_frame(), 1),
            or_nothing(polished),
            or_nothing(ml_errors),
            or_nothing(ties),
        ]
    }

    fn share_of_errors(&self, count: u64) -> Option<String> {
        let errors = self.counts.frame_errors;
        (errors > 0).then(|| format!("{:.3}", count as f64 / errors as f64))
    }
}

fn error_rates_note(results: &Results) -> String {
    let all_counts: Vec<&Counts> = counted_points(results).map(|(_, _, counts)| counts).collect();
    let has_decodings = all_counts.iter().any(|counts| counts.decodings().is_some());
    let any_polishes = results.curves.iter().any(polishes);

    let mut note = String::from(
        "The CER is the share of wrong frames, also called FER, with its 95 % Clopper-Pearson \
         interval. The BER counts message bits, and its 95 % interval allows for their errors \
         coming in bursts. An undetected error is a wrong codeword.",
    );
    if all_counts.iter().any(|counts| !counts.is_detailed()) {
        note += " A point has no BER interval if its stored counts lack the sizes of its bursts.";
    }
    if results.curves.iter().any(CurveResult::is_stream) {
        note += " A run of a stream can derail, so its upper end allows for one more failed run as \
                 large as the largest of this point or the one before. Until a curve has shown a \
                 run that derails, it allows for one that corrects nothing. `(few)` marks a point \
                 with under 30 failed runs, which are too few to tell: its BER may be far too low.";
    }
    if results.kind == Kind::ErrorRate && has_decodings {
        note += " `decodings` is how often a word went to the component decoder, on average and \
                 over all attempts. A word that was skipped does not count.";
    }
    let kernels = kernels(results.curves.iter());
    if !kernels.is_empty() {
        note += &format!(
            " `seconds a frame` is the time of one core, without training, as it was measured \
             during the run ({kernels}). It depends on the machine."
        );
    }
    if any_polishes {
        note += " `polished` counts the frames that polishing changed.";
    }
    if results.kind == Kind::Component || any_polishes {
        note += ml_note(results);
    }
    if all_counts.iter().any(|counts| counts.ml_ties > 0) {
        note += " Ties are counted apart: they are exactly as likely as the word sent, and an ML \
                 decoder loses at least half of the frames that have one.";
    }
    note
}

/// Explains the column that [`ml_title`] names.
fn ml_note(results: &Results) -> &'static str {
    if has_bitwise_curve(results) {
        " `likelier by LLRs` is for the errors whose codeword fits the bits' LLRs better than the \
         one sent. Under 16-QAM and above, a maximum-likelihood decoder works on the symbols, and \
         avoids some of them."
    } else {
        " ML errors are codewords that are likelier than the one sent, which a maximum-likelihood \
         decoder would get wrong too."
    }
}

pub(super) fn attempts(results: &Results) -> String {
    let mut table =
        Table::new(&["curve", "Eb/N0", "attempt", "frames", "share", "half iterations a frame"]);
    for (curve, point, counts) in counted_points(results) {
        if curve.fallbacks == 0 {
            continue;
        }
        let per_frame = |total: u64| total as f64 / counts.frames as f64;
        let row = |attempt: String, frames: u64, half_iterations: u64| {
            [
                curve.label.clone(),
                rounded_db(point.ebn0_db),
                attempt,
                frames.to_string(),
                format!("{:.2} %", 100.0 * per_frame(frames)),
                format!("{:.3}", per_frame(half_iterations)),
            ]
        };

        for attempt in 0..=curve.fallbacks.min(MAX_FALLBACKS) {
            let (frames, half_iterations) = counts.attempt(attempt);
            table.push(row((attempt + 1).to_string(), frames, half_iterations));
        }
        table.push(row("all".into(), counts.frames, counts.half_iterations));
    }

    let note = "Attempt 1 decodes every frame. Each later attempt is a fallback, which decodes \
        only the frames that the earlier ones did not settle. The last column is what an attempt \
        adds to the mean frame.";
    table.section("Attempts", note)
}
