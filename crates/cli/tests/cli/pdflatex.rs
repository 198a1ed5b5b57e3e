//! Every kind of figure and table through pdflatex. `make test-tex` runs these tests.

use std::process::Command;
use std::sync::LazyLock;

use crate::history::FOUR_VERSIONS;
use crate::support::manifests::{SMALL, SWEPT};
use crate::support::messages::{assert_lacks, assert_says};
use crate::support::sandbox::{Sandbox, SharedFolder};

/// A paper with the figure and the table, which fails if the table is wider than `WIDTH`.
const PAPER: &str = concat!(
    r"\documentclass{article}\usepackage{pgfplots}\begin{document}\input{figure}",
    r"\IfFileExists{table.tex}{\setbox0\hbox{\input{table}}",
    r"\ifdim\wd0>WIDTH\errmessage{the table is \the\wd0\space wide}\fi",
    r"\par\noindent\box0}{}\end{document}",
);

const COLUMN_WIDTH: &str = "8.8cm";

/// Compiles the figure in a folder, alone and in a paper beside its table.
fn assert_compiles(sandbox: &Sandbox, folder: &str, width: &str) {
    sandbox.write(&format!("{folder}/paper.tex"), PAPER.replace("WIDTH", width));
    for name in ["figure", "paper"] {
        let mut pdflatex = Command::new("pdflatex");
        pdflatex.args(["-interaction=nonstopmode", "-halt-on-error", &format!("{name}.tex")]);
        let output = pdflatex.current_dir(sandbox.path(folder)).output().unwrap();

        let log = sandbox.bytes(&format!("{folder}/{name}.log"));
        let log = String::from_utf8_lossy(&log);
        assert!(output.status.success(), "{folder}/{name}.tex: {log}");
        assert_lacks(&log, &["Missing character"]);
    }
}

/// Runs a manifest into the folder `o`, and compiles what it draws.
fn assert_run_compiles(manifest: &str) -> Sandbox {
    let sandbox = Sandbox::new(manifest);
    sandbox.run("run m.yaml --out o");
    assert_compiles(&sandbox, "o", COLUMN_WIDTH);
    sandbox
}

/// Results in `all` with a point without errors, a threshold, a published curve and bounds.
static ALL_PARTS: LazyLock<SharedFolder> = LazyLock::new(|| {
    let curves = SMALL.replace("[2.0]", "[2.0, 12]");
    let threshold = "    threshold: {decoder: map, search_db: [0, 4]}\nsamples: 300\n";
    let sandbox = Sandbox::new(&format!(
        "{curves}{threshold}reference: r.csv\nbounds: [capacity, normal-approximation]"
    ));
    sandbox.write("r.csv", "curve,ebn0_db,cer\ntrained,1,0.2\ntrained,2,0.03\n");
    sandbox.share_after("run m.yaml --out all")
});

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn a_figure_with_every_part_compiles() {
    assert_compiles(&ALL_PARTS.copy(), "all", COLUMN_WIDTH);
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn a_partial_result_compiles() {
    let sandbox = ALL_PARTS.copy();
    sandbox.run("run all/manifest.yaml --out partial --max-time 0 --shard 1/2");
    // The warning of a partial result is a paragraph, which a box would set beside the table.
    assert_compiles(&sandbox, "partial", "30cm");
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn a_comparison_compiles() {
    let sandbox = ALL_PARTS.copy();
    sandbox.run("compare all r.csv --out overlay --significance 1e-99");
    assert_compiles(&sandbox, "overlay", COLUMN_WIDTH);
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn a_narrow_axis_compiles_with_enough_digits() {
    let sandbox = assert_run_compiles(&SMALL.replace("[1.0, 2.5]", "[2.01, 2.02]"));
    assert_says(&sandbox.read("o/figure.tex"), &["$2.005$,$2.010$"]);
}

fn small_of_kind(kind: &str) -> String {
    SMALL.replace("error-rate", kind).replace("scaling: pyndiah", "scaling: gmi")
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn scaling_factors_compile() {
    assert_run_compiles(&small_of_kind("scaling"));
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn thresholds_compile() {
    assert_run_compiles(&(small_of_kind("threshold") + "search_db: [0, 4]\nsamples: 300"));
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn a_single_code_over_esn0_compiles() {
    assert_run_compiles(
        "
        name: c
        kind: component
        code: {type: rm, length: 16, order: 2}
        esn0_db: [0, 1]
        curves: [{name: a, decoder: sc}]",
    );
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn two_panels_with_a_mark_compile() {
    let figure =
        "figure: {y: [cer, ber], x: channel_ber, size: column, marks: [{x: 0.1, label: a_b}]}";
    assert_run_compiles(&format!("{SMALL}bounds: [union]\n{figure}"));
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn a_legend_below_the_plot_compiles() {
    assert_run_compiles(&format!("{SMALL}figure: {{legend: below, y_range: [0.05, 0.4]}}"));
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn letters_beyond_ascii_compile() {
    let sandbox = Sandbox::of_case("label-letters");
    let letters = "Ðð Þþ đ Ąę ő ů ș Ï ǎ « » „ € ° ± ² ₀ µ Ω ≠ ⊕ ∞ … ™ ﬁ ` \\\" §";
    sandbox.edit("lab.yaml", "\"label\": \"\"", &format!("\"label\": \"{letters}\""));
    assert_run_compiles(&sandbox.read("lab.yaml"));
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn a_style_and_the_labels_of_axes_compile() {
    let style = "    style: {colour: grey, marker: open-diamond, line: none}\n";
    let figure = "figure: {x_label: {math: E_b, text: ' [dB], 5%'}, y_label: '#_&'}";
    assert_run_compiles(&format!("{SMALL}{style}{figure}"));
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn a_figure_over_a_setting_and_a_wide_table_compile() {
    assert_run_compiles(SWEPT);
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn a_history_with_an_awkward_note_compiles() {
    assert_compiles(&FOUR_VERSIONS.copy(), "h", COLUMN_WIDTH);
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn plots_of_times_factors_and_thresholds_compile() {
    let sandbox = ALL_PARTS.copy();
    sandbox.edit("m.yaml", "[0, 4]", "[-3, 4]");
    sandbox.run("run m.yaml --out all");
    for flags in ["--x seconds --columns seconds", "--y alpha", "--y threshold_db --x samples"] {
        sandbox.run(&format!("plot all {flags} --out p"));
        assert_compiles(&sandbox, "p", COLUMN_WIDTH);
    }
}
