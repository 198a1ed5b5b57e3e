//! What pppc concludes from its counts: limits, margins, latencies, marks and rankings.

use statrs::function::erf::erfc;

use crate::sandbox::{Sandbox, assert_says, repository};

fn q(x: f64) -> f64 {
    0.5 * erfc(x / std::f64::consts::SQRT_2)
}

/// From Eb/N0 times the rate to the error rate of the signs.
type Crossover = fn(f64) -> f64;

/// The Eb/N0 in dB at which the capacity of that BSC is this rate.
fn limit_of_signs(rate: f64, crossover: Crossover) -> f64 {
    let mut low = -5.0;
    let mut high = 30.0;
    for _ in 0..50 {
        let middle = f64::midpoint(low, high);
        let p = crossover(rate * 10.0_f64.powf(middle / 10.0));
        if 1.0 + p * p.log2() + (1.0 - p) * (1.0 - p).log2() < rate {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}

fn capacity_db(sandbox: &Sandbox, folder: &str) -> f64 {
    let bounds = sandbox.read(&format!("{folder}/bounds.csv"));
    let row = bounds.lines().find(|row| row.contains(",hard-decision-capacity,")).unwrap();
    row.split(',').nth(2).unwrap().parse().unwrap()
}

#[test]
fn the_gap_of_a_hard_decoder_under_qam_is_to_the_limit_of_signs() {
    let sandbox = Sandbox::of_case("qam-hard-gap");
    sandbox.run("run m.yaml --out o");
    assert_says(&sandbox.read("o/table.tex"), &["& 1.00"]);
    sandbox.edit("m.yaml", "curves:", "bounds: [capacity]\ncurves:");
    sandbox.edit("m.yaml", "max_frames: 25", "max_frames: 1");
    sandbox.run("run m.yaml --out bounded");
    assert!((capacity_db(&sandbox, "bounded") - 6.763).abs() < 0.001);
}

#[test]
fn the_limit_of_signs_follows_the_textbook_error_rate_of_each_channel() {
    let gray_pam: Crossover = |snr| {
        let distance = (0.8 * snr).sqrt();
        (3.0 * q(distance) + 2.0 * q(3.0 * distance) - q(5.0 * distance)) / 4.0
    };
    let channels: [(&str, Crossover); 4] = [
        ("modulation: qpsk", |snr| q((2.0 * snr).sqrt())),
        ("channel: rayleigh", |snr| 0.5 * (1.0 - (snr / (1.0 + snr)).sqrt())),
        ("modulation: 4pam", gray_pam),
        ("modulation: 16qam", gray_pam),
    ];
    let subjects = [("error-rate, scaling: hard", 121.0 / 256.0), ("component", 11.0 / 16.0)];
    for (channel, crossover) in channels {
        for (kind, rate) in subjects {
            let sandbox = Sandbox::new(&format!(
                "{{name: m, kind: {kind}, code: {{type: ebch, length: 16, t: 1}}, {channel}, bounds: [capacity],
                  stop: {{frames: 50}}, curves: [{{name: a, decoder: bdd, ebn0_db: 2}}]}}"
            ));
            sandbox.run("run m.yaml --out o");
            let ours = capacity_db(&sandbox, "o");
            let truth = limit_of_signs(rate, crossover);
            assert!((ours - truth).abs() < 0.002, "{kind}, {channel}: {ours}, not {truth}");
        }
    }
}

#[test]
fn a_published_curve_without_counts_has_the_margin_of_20_errors() {
    use pppc_experiment::Reference;
    use pppc_report::{RateCurve, RatePoint};

    let path = repository("crates/cli/tests/cases/published-margin/theirs.csv");
    let published = RateCurve::published(&Reference::read(&path, None).unwrap(), "a");
    let rates = [(1.8, 1.0), (1.9, 0.745192), (2.0, 0.111842), (2.1, 0.00049603), (2.12, 9.968e-5)];
    let counted =
        rates.map(|(db, cer)| RatePoint::counted(db, 20, (20.0_f64 / cer).round() as u64));
    let counted = RateCurve::new("a", counted.into());
    for target in [1e-2, 1e-3, 1e-4] {
        let margin = published.crossing(target).unwrap().margin;
        let expected = counted.crossing(target).unwrap().margin;
        assert!(margin > 0.004 && (margin - expected).abs() < 5e-4, "{margin}, not {expected}");
    }

    let sandbox = Sandbox::of_case("published-margin");
    sandbox.write("bits.csv", sandbox.read("theirs.csv").replace("cer", "ber"));
    for table in ["theirs.csv", "bits.csv"] {
        let said = sandbox.run(&format!("compare {table} {table} --out c"));
        assert_says(&said, &["assumed to rest on 20 frame errors"]);
        assert!(!said.contains("± 0.001") && !said.contains("± 0.002"), "{said}");
    }
}

#[test]
fn the_latency_is_one_number_with_the_inner_interleaver() {
    let sandbox = Sandbox::of_case("inner-latency");
    sandbox.run("run m.yaml --out o");
    assert_says(&sandbox.read("o/table.tex"), &["20096"]);
    let report = sandbox.read("o/report.md");
    assert!(report.contains(" 20096 ") && !report.contains(" 4096 "), "{report}");
}

#[test]
fn a_genie_is_marked_whatever_its_label() {
    let sandbox = Sandbox::of_case("genie-label");
    sandbox.run("run m.yaml --out o");
    assert_says(
        &sandbox.read("o/figure.tex"),
        &["ideal iBDD (bound)", "iterative bounded-distance decoding (bound)"],
    );
    sandbox.run("plot o --curves a=bound-free b=lower-bound --out p");
    assert_says(&sandbox.read("p/figure.tex"), &["{bound-free (bound)}", "{lower-bound}"]);

    sandbox.write("m.yaml", "{name: m, kind: threshold, code: {type: ebch, length: 32, t: 2}, curves: [{name: g, decoder: {type: bdd, genie: true}}]}");
    sandbox.run("run m.yaml --out t");
    assert_says(&sandbox.read("t/figure.tex"), &["g (bound)"]);
}

#[test]
fn map_alone_is_said_to_decide_bit_by_bit() {
    let sandbox = Sandbox::of_case("map-component-bitwise");
    sandbox.run("run m.yaml --out o");
    let report = sandbox.read("o/report.md");
    assert_says(&report, &["**map**: ", "bit by bit"]);
    assert!(!report.contains("**scl**"));
}

#[test]
fn a_sweep_of_thresholds_is_ranked_by_them() {
    let sandbox = Sandbox::of_case("threshold-sweep-unranked");
    sandbox.run("run m.yaml --out o");
    let report = sandbox.read("o/report.md");
    let rows: Vec<Vec<&str>> = report
        .lines()
        .map(|line| line.split('|').map(str::trim).collect::<Vec<_>>())
        .filter(|cells| cells.get(2) == Some(&"threshold") && cells[3].len() == 1)
        .collect();
    let thresholds = sandbox.column("o/thresholds.csv", "threshold_db");
    assert_eq!(rows[0][3..7], ["1", "e4", &format!("{:.2} dB", thresholds[1]), "the best"]);
    assert_eq!(rows[1][3..6], ["2", "e1", &format!("{:.2} dB", thresholds[0])]);

    sandbox.edit("m.yaml", "[0, 3]", "[0, 1]");
    sandbox.run("run m.yaml --out narrow");
    assert_says(&sandbox.read("narrow/report.md"), &["above 1.00 dB"]);
    sandbox.edit("m.yaml", "kind: threshold", "kind: scaling\nebn0_db: 2\ntraining: {frames: 40}");
    sandbox.run("run m.yaml --out factors");
    assert!(!sandbox.read("factors/report.md").contains("Ranking"));
}

#[test]
fn the_sign_of_a_zero_tells_decode_nothing() {
    let sandbox = Sandbox::of_case("negative-zero-leak");
    sandbox.write("plain.txt", sandbox.read("product-erased.txt").replace('-', ""));
    let product = "--structure product --output bits --decoder";
    for flags in [
        format!("{product} bdd --scaling hard"),
        format!("{product} anchor"),
        format!("{product} drsd"),
        format!("{product} chase-pyndiah --scaling pyndiah"),
    ] {
        let decode =
            |file| sandbox.command(&format!("decode --code c.yaml {flags} {file}")).output();
        let erased = decode("product-erased.txt").unwrap().stdout;
        assert!(erased.len() > 121 && erased == decode("plain.txt").unwrap().stdout, "{flags}");
        assert_ne!(String::from_utf8(erased).unwrap().replace(' ', ""), sandbox.read("msg121.txt"));
    }
}
