//! `report.md` and `table.tex`.

mod estimates;
mod fits;
mod ranking;
mod rates;
mod setups;

use pppc_analysis::Shard;
use pppc_experiment::{Error, Folder, Kind, Metric, Results, Status};

use self::fits::{factors, thresholds, training};
use self::rates::{attempts, bounds, crossings, floors, likelier_title, points};
use crate::csv::File;
use crate::figure::{Figure, figure_of};
use crate::significance::ASSUMED_ERRORS;
use crate::summary::table_tex;
use crate::table::markdown;
use crate::tex::Maths;

/// The figures, the main table and the report.
pub(crate) fn documents(folder: &Folder) -> Result<Vec<File>, Error> {
    let figure = figure_with_banner(folder)?;
    let texts = texts_beside(folder, &figure);
    Ok(figure.files()?.into_iter().chain(texts).collect())
}

/// The main table and the report, without the work of drawing the figure.
pub(crate) fn texts(folder: &Folder) -> Result<[File; 2], Error> {
    Ok(texts_beside(folder, &figure_with_banner(folder)?))
}

/// The banner warns of a result that is partial, or only a shard.
fn figure_with_banner(folder: &Folder) -> Result<Figure, Error> {
    let Folder { info, results, .. } = folder;
    let shard = results.shard;
    let warnings = [
        (info.status != Status::Complete).then(|| "PARTIAL: the run has not finished".to_owned()),
        (shard != Shard::WHOLE)
            .then(|| format!("Shard {} of {} only", shard.number(), shard.count())),
    ];
    let mut figure = figure_of(folder)?;
    figure.banner =
        warnings.into_iter().flatten().reduce(|first, second| format!("{first}. {second}"));
    Ok(figure)
}

fn texts_beside(folder: &Folder, figure: &Figure) -> [File; 2] {
    let Folder { info, results, .. } = folder;
    let warning = figure.banner.as_ref();
    let blank = if warning.is_none() { figure.why_blank() } else { None };
    if let Some(cause) = blank {
        log::warn!("{cause}");
    }
    let remarks = [blank.map(String::from), figure.bounds_outside()];
    let remarks: String =
        remarks.iter().flatten().map(|remark| format!("\n{}.\n", markdown(remark))).collect();

    let (points, factors, thresholds) = (points(results), factors(results), thresholds(results));
    let (maths, partial) = (
        Maths::of(&results.curves),
        warning.map_or(String::new(), |warning| format!("\\textbf{{{warning}}}\\par\n")),
    );
    let main_table = match results.kind {
        Kind::Scaling => factors.to_tex(&maths, ""),
        Kind::Threshold => thresholds.to_tex(&maths, "Thresholds are Eb/N0 in dB."),
        _ => {
            let options = results.table.clone().or_at(results.figure.at);
            table_tex(&results.curves, &options, results.figure.y.first().copied())
        }
    };

    let sections = [
        format!("# {}\n\n", markdown(&results.title)),
        warning.map_or(String::new(), |warning| format!("**{warning}.**\n\n")),
        results.note.as_ref().map_or(String::new(), |note| format!("{}\n\n", markdown(note))),
        "![Figure](figure.png)\n".into(),
        remarks,
        results.early_ends().map_or(String::new(), |ends| format!("\n{}\n", markdown(&ends))),
        setups::cautions(results),
        setups::codes(results).section("Codes", "Length and dimension are those of a frame, or of one block of a stream."),
        crossings(results, Metric::Cer).section(
            "Eb/N0 at target error rates, and the gap to published data",
            &format!(
                "All values are in dB. They are interpolated between points, and never extrapolated. Each ± is a 95 % margin, which \
                 covers the noise of the counts and the error of interpolation. A negative gap means that our curve needs \
                 less Eb/N0 than the published one.{}",
                assumption(results, Metric::Cer)
            ),
        ),
        crossings(results, Metric::Ber).section(
            "Eb/N0 at target bit error rates, and the net coding gain",
            &format!(
                "The net coding gain is the Eb/N0 in dB that uncoded transmission needs for that BER, minus the Eb/N0 of our \
                 curve. It is given only for targets that a curve has reached. The channel BER is the error rate \
                 of the signs before decoding.{}",
                assumption(results, Metric::Ber)
            ),
        ),
        ranking::section(results),
        bounds(results).section(
            "Distance to the limits",
            "All values are Eb/N0 in dB. The capacity is that of the constellation, with uniform inputs. Under 16-QAM \
             and above, a receiver that works on the LLRs of single bits, as pppc's does, has a higher limit. The \
             normal approximation estimates the best code of this length and rate, and is no bound. A curve of hard decisions \
             is set against the limits of a receiver that sees only signs, unless a note above says otherwise.",
),
        points.section("Error rates", &points_note(results)),
        floors(results).section(
            "Estimate of the error floor",
            &floors_note(results),
        ),
        estimates::stalls(results),
estimates::extrapolations(results),
setups::streams(results).section(
            "Streams",
            "A frame is one run that starts from zeros. The table gives its parts in blocks. The run-in at its start and the \
             tail at its end are decoded, but not counted. A decoder that loses its way may not recover, so the BER in the waterfall depends on the length \
             of a run. The latency is the number of code bits that arrive before a block's decisions are final, with those that fill \
             the interleaver of an inner code.",
        ),
        setups::interleavers(results).section(
            "Interleavers",
            "The interleaver is part of the system, and can change the error rate. Where the seed chooses it, another \
             seed is another system; the key `interleaver` fixes it.",
        ),
        attempts(results).section(
            "Attempts",
            "Attempt 1 decodes every frame. Each later attempt is a fallback, which decodes only the frames that the \
             earlier ones did not settle. The last column is what an attempt adds to the mean frame.",
        ),
        match results.kind {
            Kind::Scaling => factors.section("Scaling factors", "A factor is held if too few frames reached its half iteration to fit it. It then repeats an earlier one."),
            _ => training(results).section("Training", "`scaling.csv` lists every factor. A factor is held if too few frames reached its half iteration to fit it. It then repeats an earlier one."),
        },
        thresholds.section("Thresholds", &fits::thresholds_note(results)),
        format!(
            "\n## Provenance\n\npppc {}, build {}, {} kernel on {}; profile: {}. `manifest.yaml` repeats this run.{}\n",
            info.pppc_version,
            info.build_fingerprint,
            info.kernel,
            markdown(&info.cpu),
            markdown(info.profile.as_deref().unwrap_or("none")),
            takeovers(results),
        ),
    ];
    [("table.tex", (partial + &main_table).into()), ("report.md", sections.concat().into())]
}

/// What the margins assume of the published points, if any of them lacks its counts.
fn assumption(results: &Results, metric: Metric) -> String {
    let mut published = results.reference.rates();
    if published.any(|rate| rate.metric == metric && rate.counts.is_none()) {
        format!(
            " A published point without counts is assumed to rest on {ASSUMED_ERRORS} frame errors."
        )
    } else {
        String::new()
    }
}

fn floors_note(results: &Results) -> String {
    let mut note = String::from(
        "This is the union term of the lightest codewords that are known. It estimates where a maximum-likelihood \
         decoder's floor lies. It is neither simulated nor a strict bound.",
    );
    let with_union = results.points().filter(|(_, point)| point.union_cer.is_some());
    if with_union
        .flat_map(|(curve, _)| &curve.setup)
        .any(|setup| setup.channel.as_deref() == Some("bsc"))
    {
        note += " On the BSC several codewords can tie on one error pattern, and the term counts that pattern for each of them. \
                 It can therefore be several times too high: 4 times for eBCH(16,11).";
    }
    note
}

fn points_note(results: &Results) -> String {
    let mut note = String::from(
        "The CER is the share of wrong frames, also called FER, with its 95 % Clopper-Pearson interval. The BER counts message bits, and \
         its 95 % interval allows for their errors coming in bursts. An undetected error is a wrong codeword.",
    );
    let counts = || results.points().filter_map(|(_, point)| point.counts());
    if counts().any(|counts| !counts.is_detailed()) {
        note += " A point has no BER interval if its stored counts lack the sizes of its bursts.";
    }
    if results.curves.iter().any(|curve| curve.is_stream()) {
        note += " A run of a stream can derail, so its upper end allows for one more failed run as large as the largest of this point \
                 or the one before. Until a curve has shown a run that derails, it allows for one that corrects nothing. `(few)` marks \
                 a point with under 30 failed runs, which are too few to tell: its BER may be far too low.";
    }
    if results.kind == Kind::ErrorRate && counts().any(|counts| counts.decodings().is_some()) {
        note += " `decodings` is how often a word went to the component decoder, on average and over all attempts. A word that was skipped does not count.";
    }
    let polishes = results.curves.iter().any(crate::csv::polishes);
    if polishes {
        note += " `polished` counts the frames that polishing changed.";
    }
    note += match likelier_title(results) {
        _ if results.kind != Kind::Component && !polishes => "",
        "likelier by LLRs" => {
            " `likelier by LLRs` is for the errors whose codeword fits the bits' LLRs better than the one sent. Under 16-QAM \
             and above, a maximum-likelihood decoder works on the symbols, and avoids some of them."
        }
        _ => {
            " ML errors are codewords that are likelier than the one sent, which a maximum-likelihood decoder would get wrong too."
        }
    };
    if counts().any(|counts| counts.ml_ties > 0) {
        note += " Ties are counted apart: they are exactly as likely as the word sent, and an ML decoder loses at least half of the frames that have one.";
    }
    note
}

fn takeovers(results: &Results) -> String {
    let mut builds = results.taken_over();
    builds.sort();
    let sentence = |jobs: &[String]| {
        format!(
            " {} jobs were taken over from build {}, after a sample of each curve was computed again and matched. A job is one point, training or threshold.",
            jobs.len(),
            markdown(&jobs[0])
        )
    };
    builds.chunk_by(|a, b| a == b).map(sentence).collect()
}
