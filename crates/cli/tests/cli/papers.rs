//! Figures of a parameter, chosen curves, labels with mathematics, and the table.

use crate::sandbox::{Sandbox, assert_says};

pub(crate) const SWEPT: &str = r"{name: m, kind: error-rate, code: {type: ebch, length: 16, t: 1}, scaling: 0.7, stop: {frames: 1500}, ebn0_db: [1, 1.5, 2, 2.5, 3],
    figure: {x: list_size, y: ebn0_db, at: {ber: 1e-2}},
    table: {columns: [rate, overhead, latency, decodings, ebn0_db, net_coding_gain_db, gap_db]},
    curves: [{name: a, label: {math: 'L = {list_size}, \alpha_1', text: ' with a label that is far too long for one column of a table'},
              decoder: so-scl, sweep: {list_size: [1, 2, 8]}}]}";

#[test]
fn a_figure_of_a_setting_and_the_table_show_the_crossings_of_the_report() {
    let sandbox = Sandbox::new(SWEPT);
    sandbox.run("run m.yaml --out o");
    let results = pppc_experiment::Folder::open(&sandbox.path("o")).unwrap().results;
    let (figure, table) = (sandbox.read("o/figure.tex"), sandbox.read("o/table.tex"));
    for (curve, size) in results.curves.iter().zip([1, 2, 8]) {
        let db = pppc_report::RateCurve::measured(curve, pppc_experiment::Metric::Ber)
            .crossing(1e-2)
            .unwrap()
            .db;
        assert_says(&figure, &[&format!("({size},{}", &db.to_string()[..5])]);
        assert_says(
            &table,
            &[
                &format!(r"$L = {size}, \alpha_1$"),
                &format!("& {db:.2} &"),
                "& 0.473 & 111.6 & 256 &",
            ],
        );
    }
    sandbox.run("run o/manifest.yaml --out again");
    assert_eq!(sandbox.read("again/figure.tex"), figure);
    sandbox
        .run("plot o --x decodings --y net_coding_gain_db --at ber=1e-2 --columns latency --out p");
    assert_says(
        &(sandbox.read("p/figure.tex") + &sandbox.read("p/table.tex")),
        &["Decodings of a word", "Net coding gain", "& 256 "],
    );
    for (from, to, says) in [
        ("x: list_size", "x: list_sise", "list_sise"),
        (r"\alpha", r"\input", r"`\input`"),
        (", at: {ber: 1e-2}", "", "needs a target"),
    ] {
        Sandbox::new(&SWEPT.replace(from, to)).refuse("check m.yaml", &[says]);
    }
}

#[test]
fn plot_picks_and_labels_one_curve_of_one_source() {
    let sandbox = Sandbox::of_case("plot-labels");
    for line in ["run k26.yaml", "run k21.yaml", r"plot m/v001:c=old m:c={math:	'\beta_2'} --out p"]
    {
        sandbox.run(line);
    }
    let figure = sandbox.read("p/figure.tex");
    assert_eq!(
        [r"entry{{old}}", r"entry{{$\beta_2$}}"].map(|entry| figure.matches(entry).count()),
        [1, 1]
    );
    assert_says(&sandbox.read("p/figure.svg"), &["β₂"]);
    sandbox.refuse("plot m:d --out p", &["`d`"]);
}

#[test]
fn published_curves_differ_without_colour() {
    let sandbox = Sandbox::of_case("published-styles");
    sandbox.run("plot t.csv --out p");
    let figure = sandbox.read("p/figure.tex");
    let styles: Vec<&str> = figure
        .lines()
        .filter_map(|line| line.strip_prefix(r"\addlegendimage")?.split_once("}, "))
        .map(|parts| parts.1)
        .collect();
    assert!(
        styles.len() > 12
            && (1..styles.len()).all(|index| !styles[..index].contains(&styles[index]))
    );
}
