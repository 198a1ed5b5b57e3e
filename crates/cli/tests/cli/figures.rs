//! Figure options, and `pppc plot`.

use std::collections::HashSet;

use crate::sandbox::{SMALL, Sandbox, assert_says, repository};

#[test]
fn options_change_the_figure_and_no_count() {
    let sandbox = Sandbox::new(&format!("{SMALL}bounds: [capacity, normal-approximation]\n"));
    sandbox.run("run m.yaml");
    assert_says(&sandbox.read("results/small/v001/figure.tex"), &["xmin=0.94, xmax=2.56"]);
    let figure = "figure: {y: [cer, ber], x: esn0_db, x_range: [-3, 0], y_range: [1e-4, 0.3], legend: north-east, size: column}";
    sandbox.write("m.yaml", format!("{SMALL}{figure}"));
    assert_says(&sandbox.run("run m.yaml"), &[": 0 of"]);
    let drawn = sandbox.read("results/small/v002/figure.tex");
    assert_says(
        &drawn,
        &[
            "xmin=-3, xmax=0",
            "ymin=1e-4, ymax=0.3",
            "legend pos=north east",
            "Bit error rate",
            "Codeword error",
        ],
    );
    assert_says(
        &sandbox.read("results/small/v002/figure.svg"),
        &["width=\"249pt\"", "Es/N0", "trained"],
    );

    let plot = "plot small/v001 --out p --x esn0_db --x-range -3 0 --y-range 1e-4 0.3 --y cer ber --legend north-east --size column";
    sandbox.run(&plot.replace("v001", "v002"));
    assert!(sandbox.read("p/figure.tex").ends_with(&drawn));
    sandbox.run("plot small/v001 small/v002 --out p --curves fixed=<b>&_");
    assert_says(&sandbox.read("p/figure.svg"), &["&lt;b&gt;&amp;_"]);
    sandbox.refuse("plot small --out p --curves fixd", &["did you mean `fixed`"]);
    sandbox.refuse("plot small --out results/small/v001", &["result folder"]);
    sandbox.write("mine/figure.tex", "my own");
    sandbox.refuse("plot small --out mine", &["would be overwritten"]);
    for (range, cause) in [
        ("[1, 1]", "empty"),
        ("[0.1, 0.01]", "reversed"),
        ("[0, 1]", "logarithmic"),
        ("[0.1, .inf]", "finite"),
    ] {
        sandbox.write("m.yaml", format!("{SMALL}figure: {{y_range: {range}}}"));
        sandbox.refuse("check m.yaml", &["line 16", "figure.y_range", cause]);
    }
}

#[test]
fn curves_differ_without_colour_and_a_cut_bar_has_no_cap() {
    let sandbox = Sandbox::new("");
    sandbox.copy_in("results/rivals-64/v002", "rivals");
    sandbox.run("plot rivals --out p");
    let figure = sandbox.read("p/figure.tex");
    let looks: Vec<_> = figure
        .lines()
        .filter_map(|line| line.strip_prefix("\\addlegendimage")?.split_once("}, "))
        .map(|line| line.1)
        .collect();
    assert!(looks.len() >= 16 && looks.iter().collect::<HashSet<_>>().len() == looks.len());
    assert!(
        repository("results/rivals-64/v002/figure.tex").exists()
            && !figure.contains("outer north east")
    );

    sandbox.write("t.csv", "ebn0_db,cer,frames,frame_errors\n1,0.1,1000,100\n2,0.002,1000,2\n");
    sandbox.run("plot t.csv --out p --y-range 1e-3 1");
    assert_says(
        &sandbox.read("p/figure.tex"),
        &["mark indices={1,2}", "mark indices={2}, forget plot] coordinates {(2,"],
    );
}
