//! Codes as people define them, and numbers that could mislead.

use std::time::{Duration, Instant};

use crate::sandbox::{Sandbox, assert_is_quiet, assert_says};

fn encode(sandbox: &Sandbox, code: &str, message: &str) -> String {
    sandbox.write("c.yaml", code);
    sandbox.write("message.txt", message);
    sandbox.run("encode --code c.yaml message.txt").replace([' ', '\n'], "")
}

#[test]
fn a_plain_bch_code_has_its_known_distance() {
    let sandbox = Sandbox::of_case("plain-bch");
    assert_says(&sandbox.run("code info code.yaml"), &["63", "51", "5 (exact)", "1890 (exact)"]);
    sandbox.refuse("code info as-ebch.yaml", &["type: bch"]);
    // The generator polynomial of the (15,7) code is 721 in octal.
    let code = "{type: bch, length: 15, t: 2, bit_order: highest-first}";
    assert_eq!(encode(&sandbox, code, "0000001"), "000000111010001");
    assert_eq!(encode(&sandbox, &code.replace('}', ", shorten: 3}"), "0001"), "000111010001");
}

#[test]
fn a_direct_encoder_multiplies_by_the_users_matrix() {
    let sandbox = Sandbox::of_case("generator-replaced");
    let linear = sandbox.read("code.yaml");
    assert_eq!(encode(&sandbox, &linear, "1000"), "1000110");
    let pac = "{type: pac, length: 8, frozen: [0, 1, 2, 4], polynomial: [1, 1]}";
    for (code, message, word) in [
        (linear.as_str(), "1000", "1101000"),
        ("{type: polar, length: 8, frozen: [0, 1, 2, 4]}", "1000", "11110000"),
        // v3 gives u3 and u4; v5 gives u5 and u6, and leaves v6 at zero.
        (pac, "1000", "01111000"),
        (pac, "0100", "01100110"),
        // The CRC of x^2 + x + 1 makes the message 1 into u5, u6, u7 = 1, 1, 1.
        ("{type: polar, length: 8, frozen: [0, 1, 2, 3, 4], crc: [1, 1, 1]}", "1", "10011001"),
        ("{type: pac, length: 6, information: [3, 5], polynomial: [1, 1]}", "01", "110011"),
    ] {
        assert_eq!(encode(&sandbox, &code.replace('}', ", encoder: direct}"), message), word);
        sandbox.write("llrs.txt", sandbox.run("encode --code c.yaml --llr 4 message.txt"));
        assert_eq!(
            sandbox
                .run("decode --code c.yaml --decoder map --output bits llrs.txt")
                .replace([' ', '\n'], ""),
            message
        );
        assert_says(&sandbox.run("code info c.yaml"), &["encoder:       direct"]);
        // The resolved manifest keeps the encoder.
        sandbox.write("m.yaml", "{name: m, kind: component, code: c.yaml, stop: {frames: 500}, curves: [{name: a, decoder: map, ebn0_db: 0}]}");
        sandbox.run("run m.yaml --out o");
        sandbox.run("verify o --max-time 1h");
    }
}

#[test]
fn the_ber_counts_the_bits_of_a_direct_message() {
    // The only likely error is the word 110, whose message is 11 under the direct encoder.
    let sandbox = Sandbox::new(
        "name: m\nkind: component\nstop: {frames: 20000}\ndecoder: map\nebn0_db: 6\ncurves:
  - {name: a, code: {type: linear, generator: ['1011111111', '0111111111'], encoder: direct}}
  - {name: b, code: {type: linear, generator: ['1100000000', '0111111111'], encoder: direct}}",
    );
    sandbox.run("run m.yaml --out o");
    let [frames, bits] =
        ["frame_errors", "bit_errors"].map(|name| sandbox.column("o/points.csv", name));
    assert!(
        frames[0] > 100.0 && bits[0] > 1.95 * frames[0] && bits[1] < 1.05 * frames[1],
        "{frames:?} {bits:?}"
    );
}

#[test]
fn a_crc_is_read_as_tables_write_it() {
    let sandbox = Sandbox::of_case("crc-names");
    for file in ["hex.yaml", "hex-text.yaml"] {
        sandbox.refuse(&format!("code info {file}"), &["crc: {hex: \"0x621\", bits: 11}"]);
    }
    let word = |crc: &str| {
        encode(&sandbox, &sandbox.read("name.yaml").replace("24C", crc), &"10".repeat(32))
    };
    assert_eq!([word("24C"), word("CRC-24C")], [word("crc24c"), word("crc24c")]);
    for spelling in ["{hex: '0x621', bits: 11}", "{hex: 0xE21, bits: 11}", "'11'"] {
        assert_eq!(word(spelling), word("crc11"));
    }
    sandbox.edit("name.yaml", "24C", "{hex: '0x710', bits: 11}");
    sandbox.refuse("code info name.yaml", &["Koopman", "0x621"]);
}

#[test]
fn a_polar_code_of_any_length_is_designed_for_it() {
    let sandbox = Sandbox::of_case("shorten-polar-profile");
    assert_says(&sandbox.run("run m.yaml --out old"), &["`length: 160, dimension: 16`"]);
    sandbox.edit("m.yaml", "256, dimension: 112", "160, dimension: 16");
    sandbox.edit("m.yaml", ", shorten: 96", "");
    assert_says(&sandbox.run("run m.yaml --out new"), &["rate 40/160", "design_rate: message"]);
    let [old, new] =
        ["old", "new"].map(|folder| sandbox.column(&format!("{folder}/points.csv"), "cer")[0]);
    assert!((0.37..0.43).contains(&old) && new < 0.02, "{old} {new}");
    sandbox.edit("m.yaml", "design_snr_db: 4.5", "channel_order: 5g");
    assert_is_quiet(&sandbox.run("run m.yaml --out ordered"));
    assert!(sandbox.column("ordered/points.csv", "cer")[0] < 0.1);
}

#[test]
fn a_bit_reversed_matrix_is_noticed_and_undone() {
    let sandbox = Sandbox::of_case("matrix-bit-reversed");
    let said = sandbox.run("run m.yaml --out o");
    assert!(
        said.matches("bit_reversed: true").count() == 1 && said.contains("curves[1]"),
        "{said}"
    );
    assert_eq!(sandbox.column("o/points.csv", "frame_errors"), [111.0, 241.0]);
    let (code, message) = (
        "{type: linear, generator: reversed.txt, bit_reversed: false}",
        "1".repeat(sandbox.read("reversed.txt").lines().count()),
    );
    assert_eq!(
        encode(&sandbox, code, &message),
        encode(&sandbox, &code.replace("false", "true"), &message)
    );
    sandbox.edit("m.yaml", "reversed.txt", "reversed.txt, bit_reversed: true");
    assert_is_quiet(&sandbox.run("run m.yaml --out o"));
    assert!(sandbox.column("o/points.csv", "frame_errors")[1] < 150.0);
    sandbox.run("verify o --max-time 1h");
}

#[test]
fn matrices_read_from_any_container() {
    let sandbox = Sandbox::of_case("matrix-containers");
    let expected = sandbox.run("code info alist.yaml");
    assert_says(&expected, &["3 (exact)", "7 (exact)"]);
    for file in [
        "bool.csv",
        "h.npy",
        "fortran.npy",
        "bool.npy",
        "h.mat",
        "logical.mat",
        "two.mat, variable: H",
    ] {
        sandbox.write("c.yaml", format!("{{type: linear, parity_check: {file}}}"));
        assert_eq!(sandbox.run("code info c.yaml"), expected, "{file}");
    }
    sandbox.write("new.mat", [&b"MATLAB 7.3"[..], &[32; 106], &[0; 8], b"\0\x02IM"].concat());
    std::fs::copy(sandbox.path("h.npy"), sandbox.path("huge.npy")).unwrap();
    std::fs::File::options()
        .write(true)
        .open(sandbox.path("huge.npy"))
        .unwrap()
        .set_len(1 << 30)
        .unwrap();
    for (file, cause) in
        [("two.mat", "variable: NAME"), ("new.mat", "'-v7'"), ("huge.npy", "129 MiB")]
    {
        sandbox.write("c.yaml", format!("{{type: linear, parity_check: {file}}}"));
        sandbox.refuse("code info c.yaml", &[file, cause]);
    }
}

#[test]
fn truncated_and_altered_containers_never_panic() {
    let sandbox = Sandbox::of_case("matrix-containers");
    sandbox.write("c.yaml", "{type: linear, parity_check: altered}");
    let mut state = 1_u64;
    let mut random = |below: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % below
    };
    for file in ["h.npy", "fortran.npy", "h.mat", "logical.mat"] {
        let whole = std::fs::read(sandbox.path(file)).unwrap();
        for length in 0..whole.len() {
            sandbox.write("altered", &whole[..length]);
            // A cut between two variables leaves a whole file.
            assert!(
                pppc_experiment::read_code(&sandbox.path("c.yaml")).is_err()
                    || file == "logical.mat"
            );
        }
        for _ in 0..1500 {
            let mut bytes = whole.clone();
            (0..=random(3)).for_each(|_| {
                bytes[random(whole.len())] = [0, 255, b'9', random(256) as u8][random(4)]
            });
            sandbox.write("altered", bytes);
            if let Err(error) = pppc_experiment::read_code(&sandbox.path("c.yaml")) {
                assert!(
                    error.to_string().contains("altered") || error.to_string().contains("c.yaml"),
                    "{error}"
                );
            }
        }
    }
}

#[test]
fn a_product_encodes_and_decodes_row_after_row() {
    let sandbox = Sandbox::of_case("product-words");
    let message = "101010101010101010101010101010101";
    let word = encode(&sandbox, &sandbox.read("pair.yaml"), message);
    let rows = "{type: ebch, length: 16, dimension: 11}";
    assert_eq!((word.len(), &word[16..32]), (64, &encode(&sandbox, rows, &message[11..22])[..]));
    let llrs = word
        .chars()
        .enumerate()
        .map(|(at, bit)| if (bit == '1') != (at == 20) { "-3 " } else { "3 " });
    sandbox.write("llrs.txt", llrs.collect::<String>());
    let decode = "decode --code pair.yaml --decoder so-scl --list-size 4 --output bits llrs.txt";
    sandbox.refuse(decode, &["--scaling"]);
    assert_eq!(sandbox.run(&format!("{decode} --scaling 0.7")).replace([' ', '\n'], ""), message);
    assert_says(&sandbox.run("code info pair.yaml"), &["64", "33", "8 (exact)", "(16,11)"]);
}

#[test]
fn ties_and_bit_llrs_are_not_taken_for_maximum_likelihood() {
    let sandbox = Sandbox::of_case("ml-share");
    sandbox.run("run bsc.yaml --out bsc");
    let [errors, likelier, ties] = ["frame_errors", "ml_errors", "ml_ties"]
        .map(|name| sandbox.column("bsc/points.csv", name)[0]);
    assert!(errors == likelier + ties && (errors / 1e5 - 0.1497).abs() < 0.004);
    assert_says(&sandbox.read("bsc/report.md"), &["| ties", "at least half"]);
    sandbox.edit("qam.yaml", "stop:", "bounds: [capacity]\nstop:");
    sandbox.run("run qam.yaml --out qam");
    let report = sandbox.read("qam/report.md");
    assert!(
        report.contains("likelier by LLRs")
            && !report.contains("ML share")
            && report.contains("limit on bit LLRs")
    );
    let limits = sandbox.column("qam/bounds.csv", "ebn0_db");
    assert!((0.4..0.8).contains(&(limits[1] - limits[0])), "{limits:?}");
}

#[test]
fn the_interleaver_is_named_and_can_be_fixed() {
    let sandbox = Sandbox::of_case("qam-interleaver-seed");
    let cer = |seed: u64, out: &str| {
        sandbox.run(&format!("run m.yaml --seed {seed} --out {out}"));
        sandbox.column(&format!("{out}/points.csv"), "cer")[0]
    };
    let by_seed = [cer(1, "a"), cer(2, "b")];
    assert!((by_seed[0] - 0.0856).abs() < 1e-4 && (by_seed[1] - 0.1034).abs() < 1e-4);
    assert_says(&sandbox.read("b/report.md"), &["number 2, chosen by the seed"]);
    assert_says(&sandbox.expect(1, "compare a b"), &["interleaver in use"]);
    let manifest = sandbox.read("m.yaml");
    for kind in ["2", "each-frame", "none"] {
        sandbox.write("m.yaml", format!("{manifest}interleaver: {kind}\n"));
        let [first, second] = [cer(1, "a"), cer(2, "b")];
        assert!(
            (first - second).abs() < 0.005 && (second == by_seed[1]) == (kind == "2"),
            "{kind}: {first} {second}"
        );
    }
}

#[test]
fn a_decoder_that_takes_hours_blocks_nothing() {
    let sandbox = Sandbox::of_case("sogrand-hang");
    // The limit only keeps a hang from stalling the tests.
    for line in ["check m.yaml", "run m.yaml --max-time 0.2"] {
        let (mut child, start) = (sandbox.command(line).spawn().unwrap(), Instant::now());
        while child.try_wait().unwrap().is_none() && start.elapsed() < Duration::from_secs(1800) {
            std::thread::sleep(Duration::from_millis(20));
        }
        _ = child.kill();
        assert!(child.wait().unwrap().success(), "{line}");
    }
}
