//! The bit error rate in tables and comparisons, and other people's tables of it.

use crate::sandbox::{Sandbox, assert_is_quiet, assert_says};

/// Without any code, every rate has a closed form.
const UNCODED: &str = "\
name: m
kind: component
code: {type: reed-muller, length: 64, order: 6}
decoder: sc
stop: {frames: 10000}
ebn0_db: [3, 4, 5, 6, 7]
curves:
  - {name: bpsk}
  - {name: faded, channel: rayleigh}
  - {name: qam, modulation: 256qam, decoder: map}
  - {name: both, modulation: 16qam, channel: rayleigh, decoder: map}
";

#[test]
fn an_uncoded_ber_is_the_channels_and_gains_nothing() {
    let sandbox = Sandbox::new(UNCODED);
    sandbox.run("run m.yaml --out o");
    let [low, high, channel] =
        ["ber_low", "ber_high", "channel_ber"].map(|name| sandbox.column("o/points.csv", name));
    assert!(
        (0..20).filter(|&row| (low[row]..high[row]).contains(&channel[row])).count() >= 17,
        "{low:?} {channel:?}"
    );
    assert!((channel[1] - 1.25008e-2).abs() < 1e-7 && (channel[6] - 7.7137e-2).abs() < 1e-5);
    let report = sandbox.read("o/report.md");
    let row = report.lines().skip_while(|line| !line.contains("| net coding gain")).nth(2).unwrap();
    let gain: f64 =
        row.rsplit('|').nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap();
    assert!(row.contains("1e-2") && gain.abs() < 0.05, "{row}");
    assert_says(&report, &["BER interval"]);

    sandbox.run("run m.yaml --seed 2 --out same");
    assert_says(
        &sandbox.run("compare o same --metric ber --out c"),
        &["BER of A", "No significant"],
    );
    assert!(sandbox.read("c/comparison.csv").starts_with("curve,ebn0_db,ber_a"));
    // Nearly all frames fail either way, so only the bits can tell these apart.
    sandbox.expect(1, "compare o same --metric ber --curves both qam");
}

#[test]
fn results_of_the_last_release_open_extend_and_verify() {
    let sandbox = Sandbox::new("");
    sandbox.copy_in("crates/cli/tests/format-1-8d40c1e", "results/second/v001");
    assert_is_quiet(&sandbox.run("verify second --max-time 1h"));
    sandbox.run("replay second --curve a0.30000000000000004 --ebn0-db 3 --out failure");
    assert_is_quiet(&sandbox.run("plot second --y ber --x channel_ber --out p"));
    sandbox.write(
        "m.yaml",
        sandbox
            .read("results/second/v001/manifest.yaml")
            .replace("frame_errors: 30", "frame_errors: 40"),
    );
    sandbox.run("run m.yaml --reuse-verified");
    sandbox.run("verify second/v002 --max-time 1h");
    sandbox.run("run m.yaml --out fresh");
    let [extended, fresh] =
        ["results/second/v002", "fresh"].map(|folder| format!("{folder}/points.csv"));
    assert_eq!(sandbox.column(&extended, "ber"), sandbox.column(&fresh, "ber"));
    assert!(
        sandbox.read(&extended).lines().nth(1).unwrap().contains(",,,")
            && sandbox.column(&fresh, "ber_low")[0] > 0.0
    );
}

#[test]
fn tables_of_other_kinds_are_read_or_refused_with_the_cause() {
    let sandbox = Sandbox::of_case("table-headers");
    assert_says(&sandbox.run("compare own.csv two-words.txt"), &["(100/3400)", "(100/26000)"]);
    assert_says(&sandbox.run("compare ber.csv ber.csv"), &["BER of B", "4.00e-4"]);
    sandbox.refuse("compare own.csv ber.csv", &["holds no"]);
    sandbox.refuse("compare own.csv wide.csv", &["wide.csv", "CER or a BER", "--metric"]);
    let wide = sandbox.run("compare wide.csv wide.csv --metric cer");
    assert_says(&wide, &["3 points", "2.00e-2"]);
    for table in [
        "Results\nEb/N0 [dB];FER a;b (FER)\n\n2,0;0,03;0,02\n3,0;0,004;\n",
        "# EbN0 a b\n2 0.03 0.02\n3 0.004 nan\n",
    ] {
        sandbox.write("wide.csv", table);
        assert_eq!(sandbox.run("compare wide.csv wide.csv --metric cer"), wide);
    }
    sandbox.write("wide.csv", "EbN0 a b\n2 0.03 0.02\n3 0.004\n");
    sandbox.refuse("compare own.csv wide.csv --metric cer", &["line 3", "ambiguous"]);

    for (keys, table) in [
        ("esn0_db: [-1, 0]", "esn0.csv"),
        ("channel: bsc, crossover: [0.05, 0.02]", "crossover.csv"),
    ] {
        let code = "code: {type: rm, length: 8, order: 1}, stop: {frames: 2000}";
        sandbox.write(
            "m.yaml",
            format!(
                "{{name: m, kind: component, {code}, {keys}, curves: [{{name: a, decoder: map}}]}}"
            ),
        );
        sandbox.run("run m.yaml --out o");
        assert_says(
            &sandbox.run(&format!("compare o {table} --significance 1e-99")),
            &["any of 2 points"],
        );
        assert_is_quiet(&sandbox.run(&format!("plot o {table} --out p")));
        assert_says(&sandbox.read("p/figure.tex"), &[",0.004)"]);
    }
}
