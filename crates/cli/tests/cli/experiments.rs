//! Single codes, other channels, bounds, and a message's way through encoder and decoder.

use pppc_experiment::read_code;

use crate::sandbox::{SMALL, Sandbox, assert_is_quiet, assert_says};

const REPETITION: &str = "\
name: single
kind: component
code: {type: rm, length: 8, order: 0}
stop: {frames: 40001}
curves:
  - {name: 'l{list_size}', decoder: scl, sweep: {list_size: [1, 2]}, ebn0_db: [0]}
";

#[test]
fn a_repetition_code_has_its_closed_form_on_each_channel() {
    let binomial =
        |n: i32, k: i32| (0..k).map(|i| f64::from(n - i) / f64::from(i + 1)).product::<f64>();
    let mu = (0.125_f64 / 1.125).sqrt();
    let combined: f64 = (0..8)
        .map(|k| binomial(7 + k, k) * (0.5 + mu / 2.0).powi(k) * (0.5 - mu / 2.0).powi(8))
        .sum();
    let flips = |k: i32| binomial(8, k) * 0.3_f64.powi(k) * 0.7_f64.powi(8 - k);
    let cases = [
        ("ebn0_db: [0]", 0.07865),
        ("esn0_db: [-9.0309]", 0.07865),
        ("modulation: qpsk, esn0_db: [-6.0206]", 0.07865),
        ("channel: rayleigh, ebn0_db: [0]", combined),
        ("channel: bsc, crossover: [0.3]", flips(4) / 2.0 + (5..=8).map(flips).sum::<f64>()),
    ];
    for (keys, expected) in cases {
        let sandbox = Sandbox::new(&REPETITION.replace("ebn0_db: [0]", keys));
        assert_is_quiet(&sandbox.run("run m.yaml --out o"));
        let column = |name| sandbox.column("o/points.csv", name);
        assert!(
            column("cer").iter().all(|cer| (cer / expected - 1.0).abs() < 0.05),
            "{keys}: {:?}",
            column("cer")
        );
        assert_eq!(column("ber"), column("cer"));
        // A tie is no error that every decoder must make.
        assert!(
            column("ml_share").iter().all(|&share| (share > 0.999) != keys.contains("bsc")),
            "{keys}"
        );
        assert_eq!(sandbox.read("o/figure.svg").contains("Es/N0"), keys.contains("esn0"));
        assert_says(&sandbox.run("run o/manifest.yaml --out o"), &["Nothing to do"]);
    }
}

#[test]
fn new_kinds_resume_shard_verify_and_replay() {
    let single = REPETITION
        .replace(
            "{type: rm, length: 8, order: 0}",
            "{type: polar, length: 64, dimension: 24, channel_order: 5g, crc: crc6, shorten: 3}",
        )
        .replace("40001", "3001")
        + "modulation: 64qam\nchannel: rayleigh\n";
    let product = SMALL
        .replace("frame_errors: 40, max_frames: 20000", "frames: 301")
        .replace("dimension: 11", "dimension: 11, shorten: 2");
    let product = product.replace("name: trained", "name: l2").replace("[1.0, 2.5]", "[0]")
        + "modulation: 16qam\n";
    for manifest in [single, product] {
        let sandbox = Sandbox::new(&manifest);
        sandbox.run("run m.yaml --out whole --threads 3");
        while sandbox.run("run m.yaml --out resumed --max-time 0 --threads 1").contains("partial") {
        }
        (1..=2).for_each(|number| {
            _ = sandbox.run(&format!("run m.yaml --shard {number}/2 --out s{number}"))
        });
        sandbox.run("merge s1 s2 --out merged");
        for folder in ["resumed", "merged"] {
            assert_eq!(
                sandbox.read(&format!("{folder}/points.csv")),
                sandbox.read("whole/points.csv")
            );
            sandbox.run(&format!("verify {folder} --sample"));
        }
        assert_says(&sandbox.run("compare whole merged"), &["No significant"]);
        assert_says(&sandbox.run("replay whole --curve l2 --ebn0-db 0 --out r"), &["The end is"]);
    }
}

#[test]
fn true_llrs_train_to_a_factor_of_one_and_fading_raises_the_threshold() {
    let manifest = "name: t\nkind: scaling\ncode: {type: ebch, length: 16, t: 1}\ndecoder: map\nhalf_iterations: 1\nebn0_db: 4\ncurves:\n  \
                    - {name: a, channel: rayleigh}\n  - {name: b, channel: bsc}\n  - {name: c, modulation: qpsk}\n";
    let sandbox = Sandbox::new(&format!(
        "{manifest}  - {{name: d, modulation: 256qam, channel: rayleigh, ebn0_db: 14}}"
    ));
    sandbox.run("run m.yaml --out factors");
    let factors = sandbox.column("factors/scaling.csv", "alpha");
    assert!(factors.iter().all(|alpha| (alpha - 1.0).abs() < 0.05), "{factors:?}");
    sandbox.write(
        "m.yaml",
        manifest
            .replace("scaling", "threshold")
            .replace("half_iterations: 1", "samples: 2000\nsearch_db: [-2, 8]"),
    );
    sandbox.run("run m.yaml --out thresholds");
    let [rayleigh, bsc, awgn] = sandbox.column("thresholds/thresholds.csv", "threshold_db")[..]
    else {
        panic!()
    };
    assert!(rayleigh > awgn + 1.0 && bsc > awgn + 1.0, "{rayleigh} {bsc} {awgn}");
}

#[test]
fn bounds_are_drawn_with_their_gap() {
    let sandbox = Sandbox::new(&format!(
        "{}bounds: [capacity, normal-approximation]\nfigure: {{x_range: [0.5, 2.6]}}",
        SMALL.replace("16, dimension: 11", "64, dimension: 51")
    ));
    sandbox.edit("m.yaml", "frame_errors: 40, max_frames: 20000", "frames: 100");
    sandbox.run("run m.yaml --out o");
    assert_says(&sandbox.read("o/report.md"), &["gap to capacity", "| 0.872 ", "| 1.31"]);
    assert_says(
        &sandbox.read("o/figure.svg"),
        &["capacity limit, (4096, 2601)", "normal approximation"],
    );
}

#[test]
fn what_makes_no_sense_is_refused_at_its_line() {
    let threshold = "name: t\nkind: threshold\ncode: {type: rm, length: 8, order: 1}\nsearch_db: [0, 1]\ncurves:\n  - {name: a, decoder: sc}\n";
    let cases = [
        (REPETITION, "scaling: 0.5", "product codes"),
        (REPETITION, "fallback: [{}]", "product codes"),
        (REPETITION, "esn0_db: [1]", "keep one"),
        (REPETITION, "channel: ricean", "unknown channel"),
        (REPETITION, "modulation: 8psk", "unknown name"),
        (REPETITION, "modulation: qpsk\nchannel: bsc", "no modulation"),
        (REPETITION, "bounds: [capasity]", "did you mean `capacity`"),
        (REPETITION, "python: m.yaml", "Python package"),
        (&REPETITION.replace(", ebn0_db: [0]", ""), "crossover: [0.1]", "channel: bsc"),
        (
            &REPETITION.replace(", ebn0_db: [0]", ""),
            "crossover: [0.5]\nchannel: bsc",
            "between 0 and 0.5",
        ),
        (threshold, "modulation: 16qam", "density evolution"),
        (threshold, "modulation: qpsk\nchannel: rayleigh", "fade together"),
        (threshold, "bounds: [capacity]", "error-rate"),
    ];
    for (manifest, keys, cause) in cases {
        Sandbox::new(&format!("{manifest}{keys}"))
            .refuse("check m.yaml", &["m.yaml: line 7", cause]);
    }
    for (code, cause) in [
        (
            "{rows: {type: rm, length: 8, order: 0}, columns: {type: rm, length: 8, order: 0}}",
            "one code",
        ),
        ("{type: ebch, length: 16, t: 1, shorten: 11}", "from 0 to 10"),
        (
            "{type: polar, length: 16, dimension: 8, channel_order: 5g, crc: crc11}",
            "exceed the length",
        ),
        ("{type: polar, length: 16, dimension: 8, channel_order: 5g, crc: 0x13}", "ambiguous"),
        ("{type: polar, length: 2048, dimension: 8, channel_order: 5g}", "1024"),
    ] {
        Sandbox::new(&REPETITION.replace("{type: rm, length: 8, order: 0}", code))
            .refuse("check m.yaml", &["line 3", cause]);
    }
}

#[test]
fn a_message_comes_back_and_exported_matrices_are_the_code() {
    let codes = [
        ("{type: ebch, length: 64, dimension: 57, shorten: 18}", 39, "chase-pyndiah"),
        (
            "{type: polar, length: 128, dimension: 64, channel_order: 5g, crc: crc11}",
            64,
            "scl --list-size 8",
        ),
        (
            "{type: pac, length: 32, dimension: 12, polynomial: [1, 1, 0, 1], crc: x^4 + x + 1}",
            12,
            "map",
        ),
    ];
    for (description, dimension, decoder) in codes {
        let sandbox = Sandbox::new(description);
        let message = |step: usize| {
            (0..dimension)
                .map(|index| ["0", "1"][index * index / step % 2])
                .collect::<Vec<_>>()
                .join(" ")
                + "\n"
        };
        sandbox.write("messages.txt", message(3) + &message(7).replace(' ', ""));
        sandbox.write(
            "llrs.txt",
            sandbox.run("encode --code m.yaml --llr 4 messages.txt").replacen("-4.0", "0.5", 1),
        );
        let decode = |output: &str| {
            sandbox.run(&format!(
                "decode --code m.yaml llrs.txt --output {output} --decoder {decoder}"
            ))
        };
        assert_eq!(decode("bits"), message(3) + &message(7));
        assert_eq!(decode("codeword"), sandbox.run("encode --code m.yaml messages.txt"));

        assert_says(
            &sandbox.run("code info m.yaml --generator g.txt --parity-check h.alist"),
            &["frozen:        [0, 1, 2", "dynamic:"],
        );
        sandbox.run("code info m.yaml --generator g.alist --parity-check h.txt");
        for matrix in [
            "generator: g.txt",
            "generator: g.alist",
            "parity_check: h.txt",
            "parity_check: h.alist",
        ] {
            sandbox.write("again.yaml", format!("{{type: linear, {matrix}}}"));
            let [again, original] =
                ["again.yaml", "m.yaml"].map(|file| read_code(&sandbox.path(file)).unwrap());
            assert_eq!(again.generator_matrix(), original.generator_matrix());
        }
        sandbox.refuse("code info m.yaml --generator messages.txt", &["--force"]);
        sandbox.refuse("encode --code m.yaml llrs.txt", &["llrs.txt: line 1", "not 0 or 1"]);
    }
}

#[test]
fn a_published_rival_is_drawn_by_its_name() {
    let sandbox = Sandbox::new(&format!(
        "{}reference: {{files: [r.csv], rivals: [ldpc]}}",
        crate::sandbox::SMALL
    ));
    sandbox.write("r.csv", "curve,ebn0_db,cer\nldpc,1,0.1\nldpc,2,0.01\nturbo,1,0.2");
    sandbox.run("run m.yaml --out o");
    assert!(
        sandbox.read("o/figure.svg").contains("ldpc, published")
            && !sandbox.read("o/figure.svg").contains("turbo")
    );
    sandbox.edit("m.yaml", "[ldpc]", "[lpdc]");
    sandbox.refuse("check m.yaml", &["line 16", "lpdc", "ldpc"]);
}
