//! Users' text in TeX, and every kind of figure and table through pdflatex.

use std::process::Command;

use crate::sandbox::{SMALL, Sandbox, assert_says};

#[test]
fn letters_are_set_or_named() {
    let sandbox = Sandbox::of_case("label-letters");
    assert_says(
        &sandbox.run("run lab.yaml --out o"),
        &["pdflatex cannot set `极化码", "cannot draw `极化码", "at 80 characters"],
    );
    assert_says(
        &sandbox.read("o/figure.tex"),
        &[r"Ar\i{}kan", r"\L{}ukasz", r"$\Delta$", r"' $\approx$"],
    );
    assert_says(&sandbox.read("o/figure.svg"), &["…"]);
}

#[test]
#[ignore = "needs pdflatex with pgfplots; `make test-tex` runs it"]
fn every_kind_of_figure_and_table_compiles() {
    let sandbox = Sandbox::of_case("label-letters");
    let letters = "Ðð Þþ đ Ąę ő ů ș Ï ǎ « » „ € ° ± ² ₀ µ Ω ≠ ⊕ ∞ … ™ ﬁ ` \\\" §";
    sandbox.edit("lab.yaml", "\"label\": \"\"", &format!("\"label\": \"{letters}\""));
    let threshold = "    threshold: {decoder: map, search_db: [0, 4]}\nsamples: 300\n";
    let with_all = format!(
        "{}{threshold}reference: r.csv\nbounds: [capacity, normal-approximation]",
        SMALL.replace("[2.0]", "[2.0, 12]")
    );
    sandbox.write("r.csv", "curve,ebn0_db,cer\ntrained,1,0.2\ntrained,2,0.03\n");
    let of_kind =
        |kind: &str| SMALL.replace("error-rate", kind).replace("scaling: pyndiah", "scaling: gmi");
    let manifests = [
        ("all", with_all),
        ("narrow", SMALL.replace("[1.0, 2.5]", "[2.01, 2.02]")),
        ("scaling", of_kind("scaling")),
        ("threshold", of_kind("threshold") + "search_db: [0, 4]\nsamples: 300"),
        ("component", "name: c\nkind: component\ncode: {type: rm, length: 16, order: 2}\nesn0_db: [0, 1]\ncurves: [{name: a, decoder: sc}]".into()),
        ("panels", format!("{SMALL}bounds: [union]\nfigure: {{y: [cer, ber], x: channel_ber, size: column, marks: [{{x: 0.1, label: a_b}}]}}")),
        ("below", format!("{SMALL}figure: {{legend: below, y_range: [0.05, 0.4]}}")),
        ("labels", sandbox.read("lab.yaml")),
        ("styled", format!("{SMALL}    style: {{colour: grey, marker: open-diamond, line: none}}\nfigure: {{x_label: {{math: E_b, text: ' [dB], 5%'}}, y_label: '#_&'}}")),
        ("swept", crate::papers::SWEPT.into()),
    ];
    for (name, manifest) in &manifests {
        sandbox.write("m.yaml", manifest);
        sandbox.run(&format!("run m.yaml --out {name}"));
    }
    sandbox.run("run all/manifest.yaml --out partial --max-time 0 --shard 1/2");
    sandbox.run("compare all r.csv --out overlay --significance 1e-99");
    assert_says(&sandbox.read("narrow/figure.tex"), &["$2.005$,$2.010$"]);
    for folder in manifests.iter().map(|manifest| manifest.0).chain(["partial", "overlay"]) {
        let paper = r"\documentclass{article}\usepackage{pgfplots}\begin{document}\input{figure}\IfFileExists{table.tex}{\setbox0\hbox{\input{table}}\ifdim\wd0>8.8cm\errmessage{the table is \the\wd0\space wide}\fi\par\noindent\box0}{}\end{document}";
        // The warning of a partial result is a paragraph, which a box would set beside the table.
        let paper = paper.replace("8.8cm", if folder == "partial" { "30cm" } else { "8.8cm" });
        sandbox.write(&format!("{folder}/paper.tex"), &paper);
        for file in ["figure.tex", "paper.tex"] {
            let mut pdflatex = Command::new("pdflatex");
            pdflatex.args(["-interaction=nonstopmode", "-halt-on-error", file]);
            let output = pdflatex.current_dir(sandbox.path(folder)).output().unwrap();
            let log = sandbox.path(folder).join(file).with_extension("log");
            let log = String::from_utf8_lossy(&std::fs::read(log).unwrap()).into_owned();
            assert!(
                output.status.success() && !log.contains("Missing character"),
                "{folder}/{file}: {log}"
            );
        }
    }
}
