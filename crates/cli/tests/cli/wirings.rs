//! Streams of any wiring, graphs of any degree, and inner codes.

use crate::sandbox::{Sandbox, assert_says, encodings, repository};

fn stream_of(words: &str) -> Sandbox {
    let sandbox = Sandbox::new(
        "{name: m, kind: error-rate, code: {type: spc, length: 4}, structure: {type: stream, words: w.txt, window: 3},
          curves: [{name: a, decoder: map, scaling: 1, ebn0_db: 3, stop: {frames: 5}}]}",
    );
    sandbox.write("w.txt", words);
    sandbox
}

#[test]
fn a_matrix_of_words_reads_as_people_save_it() {
    let sandbox = stream_of("-4 -2 0 1\nz -1 2 3\n");

    let others = [
        "a,b,c,d\n-4,-2,0,1\n-2147483648,-1,2,3",
        "# mine\n-4.0;-2.0;0.0;1.0\n\nZ;\u{2212}1;2;3\n",
    ];
    for bytes in encodings("-4\t-2\t0\t1\nz\t-1\t2\t3\n").into_iter().chain(others.map(Into::into))
    {
        sandbox.write("w.txt", bytes);
        assert_says(&sandbox.run("check m.yaml --resolved"), &["-4 -2 0 1", "z -1 2 3"]);
    }
    sandbox.run("run m.yaml --out o");
    assert_says(&sandbox.run("verify o --max-time 1h"), &["is the same"]);
}

#[test]
fn a_wrong_wiring_is_refused_with_row_column_and_cause() {
    for (words, says) in [
        ("-4 -2 0 1\n-3 2 2 3", ["row 2, column 3", "twice"]),
        ("-4 -2 0 1\n-3 -1 2 z", ["row 2, column 4", "cannot be encoded"]),
        ("-4 3 0 1\n-3 -1 2 3", ["row 2, column 4", "row 1 has used it"]),
        ("-4 -9 0 1\n-3 -1 2 3", ["row 1, column 2", "3 blocks back"]),
        ("z z 0 1\nz z 2 4", ["row 2, column 4", "bit 3 lies in no word"]),
        ("-4 -2 0 1\n-3 x 2 3", ["line 2", "column 2"]),
        ("-4 -2 0 1\n-3 2 3", ["line 2", "3 entries"]),
        ("-2 0 1", ["w.txt", "length 4"]),
    ] {
        stream_of(words).refuse("check m.yaml", &says);
    }
    assert_says(
        &stream_of("-4 -3 0 1\n-2 -1 2 3").run("check m.yaml"),
        &["two words share 2 bits"],
    );
}

#[test]
fn higher_order_staircases_have_the_error_rates_of_decsim() {
    let sandbox = Sandbox::new(
        "{name: m, kind: error-rate, decoder: bdd, scaling: hard, channel: bsc, stop: {frames: 150}, curves: [
          {name: s64, code: {type: ebch, length: 128, t: 1}, structure: {type: staircase, iterations: 4, blocks: 500}, crossover: [4e-3, 5e-3, 6e-3]},
          {name: s41, code: {type: ebch, length: 128, t: 1, shorten: 5}, crossover: [1.4e-2, 1.5e-2, 1.6e-2],
           structure: {type: staircase, ruler: [0, 1, 3], window: 12, iterations: 4, blocks: 500}}]}",
    );
    sandbox.run("run m.yaml --out o");
    let theirs = pppc_experiment::Reference::read(
        &repository("experiments/reference/higher-order.csv"),
        None,
    )
    .unwrap();
    for (crossover, ber) in sandbox
        .column("o/points.csv", "crossover")
        .into_iter()
        .zip(sandbox.column("o/points.csv", "ber"))
    {
        let ratio = ber / theirs.rates().find(|rate| rate.x == crossover).unwrap().rate;
        assert!((0.5..2.0).contains(&ratio), "{ratio} at {crossover}");
    }
    sandbox.edit("m.yaml", "decoder: bdd", "decoder: anchor");
    sandbox.refuse("check m.yaml", &["exactly two words"]);
}

#[test]
fn an_inner_repetition_code_changes_nothing_at_one_ebn0() {
    let sandbox = Sandbox::new(
        "{name: m, kind: error-rate, code: {type: ebch, length: 16, t: 1}, decoder: map, scaling: 0.8, stop: {frames: 20000}, ebn0_db: 1.5, curves: [
          {name: plain}, {name: repeated, inner: {code: {type: rm, length: 4, order: 0}, decoder: map, depth: 100}}]}",
    );
    sandbox.run("run m.yaml --out o");
    let results = pppc_experiment::Folder::open(&sandbox.path("o")).unwrap().results;
    let [plain, repeated] = [0, 1].map(|index| results.curves[index].points[0].counts().unwrap());
    let left = results.curves[1].inner_ber(repeated).unwrap()
        / sandbox.column("o/points.csv", "channel_ber")[0];
    assert!(
        (left - 1.0).abs() < 0.02 && (repeated.cer() / plain.cer() - 1.0).abs() < 0.12,
        "{left} {plain:?} {repeated:?}"
    );
    assert_says(&sandbox.read("o/report.md"), &["BER after the inner decoder", "over 100 words"]);
}

#[test]
fn info_describes_the_staircase_of_g709() {
    let sandbox = Sandbox::new("{type: bch, length: 1023, t: 3, extra_checks: 2, shorten: 1}");
    let structure = "{type:\tstaircase,block_rows:\t512,window:\t7}";
    let said = sandbox.run(&format!("code info m.yaml --structure {structure} --picture p.svg"));
    assert_says(
        &said,
        &[&format!("{:.6}", 239.0 / 255.0), "6.69 %", "261120 bits", "1827840 bits", "at most 1"],
    );
    assert_eq!(sandbox.read("p.svg").matches("#D53C00").count(), 1022);
}
