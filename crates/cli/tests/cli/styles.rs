//! The styles of curves, the labels of axes and legends, and figures with nothing in them.

use crate::sandbox::{SMALL, Sandbox, assert_says};

fn styled(style: &str) -> String {
    SMALL.replace("    scaling: gmi\n", &format!("    scaling: gmi\n    style: {style}\n"))
}

/// The line of figure.tex that draws the legend's sample for this label.
fn sample<'a>(figure: &'a str, label: &str) -> &'a str {
    let before = figure.split(&format!("\n\\addlegendentry{{{{{label}")).next().unwrap();
    before.lines().last().unwrap()
}

#[test]
fn a_style_changes_the_figure_and_no_count() {
    let sandbox = Sandbox::new(SMALL);
    sandbox.run("run m.yaml");
    sandbox.write("m.yaml", styled("{color: '#102030', marker: Open Square, line: dashed}"));
    assert_says(&sandbox.run("run m.yaml"), &["v002: 0 of"]);
    sandbox.run("run results/small/v002/manifest.yaml --out again");
    sandbox.run("plot small --out plot");
    for folder in ["results/small/v002", "again", "plot"] {
        let figure = sandbox.read(&format!("{folder}/figure.tex"));
        assert_says(
            sample(&figure, "trained"),
            &["red,16;green,32;blue,48", "dash pattern=on 3.5pt", "mark=square*", "fill=white"],
        );
        assert!(!sample(&figure, "fixed").contains("dash"));
        assert_says(&sandbox.read(&format!("{folder}/figure.svg")), &["#102030"]);
    }
}

#[test]
fn a_bad_style_or_label_is_refused_with_its_cause() {
    for (manifest, cause) in [
        (styled("{colour: bleu}"), "did you mean `blue`"),
        (styled("{colour: '#12345'}"), "#rrggbb"),
        (styled("\n      colour: #102030"), "in quotes"),
        (styled("{marker: star}"), "did you mean `square`"),
        (styled("{marker: none, line: none}"), "cannot be seen"),
        (format!("{SMALL}figure: {{y: [cer, ber], y_label: CER}}"), "one label for each panel"),
        (format!("{SMALL}figure: {{x_label: {{math: \\input x}}}}"), "math"),
        (format!("{SMALL}figure: {{x_label: {}}}", "x".repeat(81)), "limit of 80"),
    ] {
        Sandbox::new(&manifest).refuse("check m.yaml", &["m.yaml", "line", cause]);
    }
}

#[test]
fn the_labels_of_axes_are_text_unless_they_opt_into_mathematics() {
    let figure =
        "figure: {y: [cer, ber], x_label: {math: E_b, text: ' [dB] & <5%'}, y_label: [CER, $BER]}";
    let sandbox = Sandbox::new(&format!("{SMALL}{figure}"));
    sandbox.run("run m.yaml --out o");
    sandbox.run("run o/manifest.yaml --out again");
    assert_eq!(sandbox.read("again/figure.tex"), sandbox.read("o/figure.tex"));
    assert_says(
        &sandbox.read("o/figure.tex"),
        &[r"xlabel={$E_b$ [dB] \& $<$5\%}", "ylabel={CER}", r"ylabel={\$BER}"],
    );
    assert_says(&sandbox.read("o/figure.svg"), &["[dB] &amp; &lt;5%", "$BER"]);
    sandbox.run("plot o --x-label [dB] --y-label #1,2 --out p");
    assert_says(&sandbox.read("p/figure.tex"), &["xlabel={[dB]}", r"ylabel={\#1,2}"]);
}

#[test]
fn a_figure_over_a_setting_shows_no_placeholder() {
    let sandbox = Sandbox::of_case("sweep-legend-template");
    sandbox.run("run m.yaml --out named");
    assert_says(
        &sandbox.read("named/figure.tex"),
        &["xlabel={Half iterations}", "{h2 to h8, 2 dB}"],
    );
    sandbox.edit("m.yaml", "decoder:", "label: 'SO-SCL, {half_iterations} halves', decoder:");
    sandbox.run("run m.yaml --out labelled");
    assert_says(&sandbox.read("labelled/figure.tex"), &["{SO-SCL, 2 dB}"]);
    sandbox.edit("m.yaml", "sweep: {", "sweep: {list_size: [1, 2], ");
    sandbox.run("run m.yaml --out two");
    assert_says(
        &sandbox.read("two/figure.tex"),
        &[r"{SO-SCL, list\_size = 1, 2 dB}", "= 2, 2 dB}"],
    );
}

#[test]
fn an_empty_figure_says_so() {
    let sandbox = Sandbox::new("");
    sandbox.copy_in("crates/cli/tests/format-1", "old");
    sandbox
        .refuse("plot old --x decodings --y ebn0_db --at cer=1e-3 --out p", &["nothing to draw"]);
    sandbox.refuse("plot old --x decodings --out p", &["nothing to draw"]);
    assert!(!sandbox.path("p").exists());
    assert_says(&sandbox.run("plot old --x-range 20 30 --out p"), &["outside `x_range`"]);

    sandbox
        .write("m.yaml", format!("{SMALL}figure: {{x: decodings, y: ebn0_db, at: {{cer: 1e-9}}}}"));
    assert_says(&sandbox.run("run m.yaml --out o"), &["The figure is empty"]);
    assert_says(&sandbox.read("o/report.md"), &["The figure is empty"]);
}
