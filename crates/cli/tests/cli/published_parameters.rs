//! Codes and settings from other people's papers, in their conventions.

use crate::sandbox::{Sandbox, assert_is_quiet, assert_says};

#[test]
fn the_mean_of_pyndiahs_scaling_may_cover_the_signs() {
    let sandbox = Sandbox::of_case("chase-beta-mean");
    sandbox.run("run m.yaml --out soft");
    sandbox.edit("m.yaml", "0.6]}", "0.6], mean: all}");
    sandbox.run("run m.yaml --out all");
    sandbox.run("run all/manifest.yaml --out again");
    let errors = |folder: &str| sandbox.column(&format!("{folder}/points.csv"), "frame_errors")[0];
    // A decoder in numpy with the mean of all messages fails no frame either.
    assert_eq!(["soft", "all", "again"].map(errors), [39.0, 0.0, 0.0]);
    assert_says(&sandbox.read("soft/report.md"), &["no bare signs (`mean: soft`)"]);
    assert_says(&sandbox.read("all/report.md"), &["all messages", "(`mean: all`)"]);
}

#[test]
fn the_design_names_its_phi_and_takes_chungs() {
    let sandbox = Sandbox::of_case("ga-which-phi");
    sandbox.edit("m.yaml", "10000", "10");
    let manifest = sandbox.read("m.yaml");
    let (_, fitted) = manifest.split_once("fitted, code: ").unwrap();
    sandbox.write("fitted.yaml", fitted.replace("}}", "}"));
    let is_as_fitted = || {
        let frozen = |name: &str| {
            let info: serde_json::Value =
                serde_json::from_str(&sandbox.run(&format!("code info {name} --json"))).unwrap();
            assert!(info["dynamic"].is_object());
            [info["frozen"].clone(), info["dynamic"].clone()]
        };
        frozen("code.yaml") == frozen("fitted.yaml")
    };
    assert!(!is_as_fitted());
    assert_says(&sandbox.run("code info code.yaml"), &["three pieces", "`phi: chung`"]);
    sandbox.run("run m.yaml --out o");
    assert_says(&sandbox.read("o/report.md"), &["**designed**", "`phi: three-piece`"]);

    // The curve `fitted` has the set that the two pieces give in numpy.
    sandbox.edit("code.yaml", "design_snr_db: 2", "design_snr_db: 2, phi: chung");
    assert!(is_as_fitted());
    assert_says(&sandbox.run("code info code.yaml --json"), &["two pieces"]);
    sandbox.edit("code.yaml", "design_snr_db: 2, ", "");
    sandbox.refuse("code info code.yaml", &["phi", "only to `design_snr_db`"]);
}

#[test]
fn a_5g_code_under_qam_is_told_of_the_standards_interleaver() {
    let sandbox = Sandbox::new(
        "{name: m, kind: error-rate, modulation: 256qam, stop: {frames: 300}, ebn0_db: 8.25,
          structure: {type: ldpc, standard: 5g, length: 4096, dimension: 2048},
          curves: [{name: a, decoder: {type: bp, implementation: fast, iterations: 25}}]}",
    );
    assert_says(&sandbox.run("run m.yaml --out random"), &["warning", "`interleaver: 5g`"]);
    sandbox.edit("m.yaml", "name: a,", "name: a, interleaver: 1,");
    assert_is_quiet(&sandbox.run("run m.yaml --out fixed"));
    assert_eq!(sandbox.read("fixed/points.csv"), sandbox.read("random/points.csv"));
    sandbox.edit("m.yaml", "interleaver: 1", "interleaver: 5g");
    assert_is_quiet(&sandbox.run("run m.yaml --out standard"));
    assert_says(&sandbox.read("standard/report.md"), &["that of 5G"]);
    // The standard's reaches a CER of 0.1 at 8.16 dB, and a random one at 8.53 dB.
    let cer = |folder: &str| sandbox.column(&format!("{folder}/points.csv"), "cer")[0];
    assert!(cer("standard") < 0.1 && cer("random") > 0.25);
    sandbox.edit("m.yaml", "256qam", "64qam");
    sandbox.refuse("check m.yaml", &["interleaver", "no multiple of the 6 bits"]);
}

#[test]
fn the_base_graph_of_5g_can_be_chosen() {
    let sandbox = Sandbox::new("");
    let encode = |dimension: usize, more: &str| {
        // The bits after the first 3824 are zeros, as fillers are.
        let message: String =
            (0..dimension).map(|bit| if bit < 3824 && bit % 7 < 3 { '1' } else { '0' }).collect();
        sandbox.write("in.txt", message);
        let keys = format!(
            "{{type: ldpc, standard: 5g, length: {}, dimension: {dimension}{more}}}",
            3840 + dimension
        );
        format!("encode --structure {} in.txt", keys.replace(' ', "\t"))
    };
    let parities = |dimension, more| {
        let word = sandbox.run(&encode(dimension, more));
        word[word.len() - 2 * 4608..].to_owned()
    };
    assert_eq!(parities(3840, ", base_graph: 2"), parities(3824, ""));
    assert_eq!(parities(3840, ", base_graph: 1"), parities(3840, ""));
    assert_ne!(parities(3840, ""), parities(3824, ""));
    sandbox.refuse(&encode(3841, ", base_graph: 2"), &["at most 3840"]);
    sandbox.refuse(&encode(3840, ", base_graph: 3"), &["base_graph", "1 or 2"]);
}

#[test]
fn a_swapped_mask_is_noticed_under_a_convolution_or_a_crc() {
    let sandbox = Sandbox::of_case("pac-mask-swapped");
    let said = sandbox.run("run m.yaml");
    assert_says(&said, &["swapped", "under `information`"]);
    assert!(!said.contains("matrix"), "{said}");
    sandbox.edit("code.yaml", "frozen", "information");
    assert_is_quiet(&sandbox.run("run m.yaml"));
    sandbox.write("code.yaml", "{type: polar, length: 64, frozen: mask.txt, crc: crc6}");
    assert_says(&sandbox.run("code info code.yaml"), &["swapped", "under `information`"]);
}

#[test]
fn the_specification_of_a_polar_subcode_is_read() {
    let sandbox = Sandbox::of_case("polar-subcode-spec");
    for name in ["code.spec", "code.yaml"] {
        // All words were enumerated in numpy.
        let facts = ["dimension:     16", "min_distance:  8 (exact)", "multiplicity:  396 (exact)"];
        assert_says(&sandbox.run(&format!("code info {name}")), &facts);
    }
    sandbox.write(
        "m.yaml",
        "{name: m, kind: component, code: code.spec, curves: [{name: a, decoder: sc, ebn0_db: 1}]}",
    );
    sandbox.run("check m.yaml");
    let whole = sandbox.read("code.spec");
    for (from, to, says) in [
        ("8 32 0 0", "8 30 2 0", ["line 1", "shortened or punctured"]),
        ("1 17\n", "", ["line 1", "15 constraints"]),
        ("5 11 13", "4 11 13", ["line 16", "a count"]),
        ("5 16 8 32 0 0\n", "32 16 8 5 0 0\nA A A A A\n", ["named kernels", "generator"]),
    ] {
        sandbox.write("code.spec", whole.replacen(from, to, 1));
        sandbox.refuse("code info code.spec", &says);
    }
}

#[test]
fn every_way_on_from_a_crc_without_the_term_1_works() {
    let sandbox = Sandbox::of_case("crc-advice-loop");
    let said = sandbox.run("encode --code written.yaml messages.txt");
    // By long division in numpy.
    assert!(said.starts_with(&sandbox.read("codewords.txt")), "{said}");
    assert_says(&said, &["7 bits followed by 1 zero"]);

    let original = sandbox.read("hex.yaml");
    let with_crc = |crc: &str| {
        sandbox.write("code.yaml", original.replace("crc: {hex: \"0xA6\", bits: 8}", crc))
    };
    for (crc, ways) in [
        (
            "crc: {hex: \"0xA6\", bits: 8}",
            &[
                "x^8 + x^6 + x^3 + x^2 + 1",
                "x^8 + x^6 + x^5 + x^2 + 1",
                "x^8 + x^7 + x^5 + x^2 + x",
            ][..],
        ),
        ("crc: [1, 1, 0, 1, 0]", &["x^4 + x^3 + x"]),
    ] {
        with_crc(crc);
        let refusal = sandbox.expect(2, "code info code.yaml");
        let advised: Vec<&str> =
            refusal.split('`').filter_map(|part| part.strip_prefix("crc: ")).collect();
        assert_eq!(advised, ways);
        for way in advised {
            with_crc(&format!("crc: {way}"));
            sandbox.run("code info code.yaml");
        }
    }
}
