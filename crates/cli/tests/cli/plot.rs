//! `pppc plot`, and the options of a figure, which it shares with manifests.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::command::{SMALL_RUN, SMALL_VERSION, argument};
use crate::compare_tables::OTHER_UNITS;
use crate::support::manifests::{SMALL, SWEPT, small_with_style};
use crate::support::messages::{assert_is_quiet, assert_lacks, assert_says};
use crate::support::sandbox::{Sandbox, SharedFolder, repository};

/// `SMALL` as the first version, and with options for its figure as the second.
static WITH_OPTIONS: LazyLock<SharedFolder> = LazyLock::new(|| {
    let sandbox = Sandbox::new(&format!("{SMALL}bounds: [capacity, normal-approximation]\n"));
    sandbox.run("run m.yaml");
    let figure = "figure: {y: [cer, ber], x: esn0_db, x_range: [-3, 0], y_range: [1e-4, 0.3], \
                  legend: north-east, size: column}";
    sandbox.write("m.yaml", format!("{SMALL}{figure}"));
    sandbox.share_after("run m.yaml")
});

#[test]
fn bounds_do_not_widen_the_axis() {
    let figure = WITH_OPTIONS.copy().read("results/small/v001/figure.tex");
    assert_says(&figure, &["xmin=0.94, xmax=2.56"]);
}

#[test]
fn options_change_no_count() {
    assert_says(&WITH_OPTIONS.output, &[": 0 of"]);
}

#[test]
fn options_change_the_figure() {
    let sandbox = WITH_OPTIONS.copy();
    let tex = sandbox.read("results/small/v002/figure.tex");
    assert_says(&tex, &["xmin=-3, xmax=0", "ymin=1e-4, ymax=0.3", "legend pos=north east"]);
    assert_says(&tex, &["Bit error rate", "Codeword error"]);

    let svg = sandbox.read("results/small/v002/figure.svg");
    assert_says(&svg, &["width=\"249pt\"", "Es/N0", "trained"]);
}

#[test]
fn flags_draw_what_the_options_of_a_manifest_draw() {
    let sandbox = WITH_OPTIONS.copy();
    sandbox.run(
        "plot small/v002 --out p --x esn0_db --x-range -3 0 --y-range 1e-4 0.3 --y cer ber \
         --legend north-east --size column",
    );
    assert!(sandbox.read("p/figure.tex").ends_with(&sandbox.read("results/small/v002/figure.tex")));
}

#[test]
fn the_label_of_a_curve_in_a_flag_stays_text() {
    let sandbox = WITH_OPTIONS.copy();
    sandbox.run("plot small/v001 small/v002 --out p --curves fixed=<b>&_");
    assert_says(&sandbox.read("p/figure.svg"), &["&lt;b&gt;&amp;_"]);
}

#[test]
fn the_label_of_an_axis_in_a_flag_stays_text() {
    let sandbox = SMALL_RUN.copy();
    sandbox.run("plot o --x-label [dB] --y-label #1,2 --out p");
    assert_says(&sandbox.read("p/figure.tex"), &["xlabel={[dB]}", r"ylabel={\#1,2}"]);
}

#[test]
fn a_misspelt_curve_gets_a_suggestion() {
    SMALL_VERSION.copy().refuse("plot small --out p --curves fixd", &["did you mean `fixed`"]);
}

#[test]
fn a_plot_is_not_written_into_a_result_folder() {
    SMALL_VERSION.copy().refuse("plot small --out results/small/v001", &["result folder"]);
}

#[test]
fn a_plot_replaces_no_file_of_the_user() {
    let sandbox = SMALL_VERSION.copy();
    sandbox.write("mine/figure.tex", "my own");
    sandbox.refuse("plot small --out mine", &["would be overwritten"]);
}

/// `SMALL` as the first version, and with a style for one curve as the second.
static WITH_STYLE: LazyLock<SharedFolder> = LazyLock::new(|| {
    let sandbox = SMALL_VERSION.copy();
    let style = "{color: '#102030', marker: Open Square, line: dashed}";
    sandbox.write("m.yaml", small_with_style(style));
    sandbox.share_after("run m.yaml")
});

/// The line of figure.tex that draws the legend's sample for this label.
fn legend_sample<'a>(figure: &'a str, label: &str) -> &'a str {
    let before = figure.split(&format!("\n\\addlegendentry{{{{{label}")).next().unwrap();
    before.lines().last().unwrap()
}

/// Checks that in this folder the curve `trained` has the style, and the other has not.
#[track_caller]
fn assert_is_styled(sandbox: &Sandbox, folder: &str) {
    let figure = sandbox.read(&format!("{folder}/figure.tex"));
    assert_says(
        legend_sample(&figure, "trained"),
        &["red,16;green,32;blue,48", "dash pattern=on 3.5pt", "mark=square*", "fill=white"],
    );
    assert_lacks(legend_sample(&figure, "fixed"), &["dash"]);
    assert_says(&sandbox.read(&format!("{folder}/figure.svg")), &["#102030"]);
}

#[test]
fn a_style_changes_no_count() {
    assert_says(&WITH_STYLE.output, &["v002: 0 of"]);
}

#[test]
fn a_style_changes_its_own_curve() {
    assert_is_styled(&WITH_STYLE.copy(), "results/small/v002");
}

#[test]
fn the_saved_manifest_keeps_a_style() {
    let sandbox = WITH_STYLE.copy();
    sandbox.run("run results/small/v002/manifest.yaml --out again");
    assert_is_styled(&sandbox, "again");
}

#[test]
fn a_plot_keeps_a_style() {
    let sandbox = WITH_STYLE.copy();
    sandbox.run("plot small --out plot");
    assert_is_styled(&sandbox, "plot");
}

/// Checks that a figure has at least this number of curves, and that no two look alike without
/// colour.
#[track_caller]
fn assert_curves_differ_without_colour(figure: &str, least_curves: usize) {
    let mut looks = Vec::new();
    for line in figure.lines() {
        if let Some(options) = line.strip_prefix(r"\addlegendimage")
            && let Some((_colour, look)) = options.split_once("}, ")
        {
            looks.push(look);
        }
    }
    assert!(looks.len() >= least_curves, "{looks:?}");
    assert_eq!(looks.iter().collect::<HashSet<_>>().len(), looks.len(), "{looks:?}");
}

static RIVALS_PLOT: LazyLock<SharedFolder> = LazyLock::new(|| {
    assert!(repository("results/rivals-64/v003/figure.tex").exists());
    let sandbox = Sandbox::empty();
    sandbox.copy_in("results/rivals-64/v003", "rivals");
    sandbox.share_after("plot rivals --out p")
});

#[test]
fn simulated_curves_differ_without_colour() {
    assert_curves_differ_without_colour(&RIVALS_PLOT.copy().read("p/figure.tex"), 19);
}

#[test]
fn published_curves_differ_without_colour() {
    let sandbox = Sandbox::of_case("published-styles");
    sandbox.run("plot t.csv --out p");
    assert_curves_differ_without_colour(&sandbox.read("p/figure.tex"), 13);
}

#[test]
fn a_long_legend_does_not_stand_beside_the_plot() {
    assert_lacks(&RIVALS_PLOT.copy().read("p/figure.tex"), &["outer north east"]);
}

#[test]
fn an_error_bar_that_is_cut_has_no_cap() {
    let sandbox = Sandbox::empty();
    sandbox.write("t.csv", "ebn0_db,cer,frames,frame_errors\n1,0.1,1000,100\n2,0.002,1000,2\n");
    sandbox.run("plot t.csv --out p --y-range 1e-3 1");
    assert_says(
        &sandbox.read("p/figure.tex"),
        &["mark indices={1,2}", "mark indices={2}, forget plot] coordinates {(2,"],
    );
}

#[test]
fn a_genie_is_marked_unless_its_label_ends_by_calling_it_a_bound() {
    let sandbox = Sandbox::of_case("genie-label");
    sandbox.run("run m.yaml --out o");
    sandbox.run("plot o --curves a=bound-free b=lower-bound --out p");
    assert_says(&sandbox.read("p/figure.tex"), &["{bound-free (bound)}", "{lower-bound}"]);
}

static TWO_VERSIONS: LazyLock<SharedFolder> = LazyLock::new(|| {
    let sandbox = Sandbox::of_case("plot-labels");
    sandbox.run("run k26.yaml");
    sandbox.share_after("run k21.yaml")
});

#[test]
fn one_curve_of_one_source_is_picked_and_labelled() {
    let sandbox = TWO_VERSIONS.copy();
    let label = argument(r"{math: '\beta_2'}");
    sandbox.run(&format!("plot m/v001:c=old m:c={label} --out p"));

    let figure = sandbox.read("p/figure.tex");
    for entry in [r"entry{{old}}", r"entry{{$\beta_2$}}"] {
        assert_eq!(figure.matches(entry).count(), 1, "{entry}");
    }
    assert_says(&sandbox.read("p/figure.svg"), &["β₂"]);
}

#[test]
fn a_curve_that_its_source_lacks_is_refused() {
    TWO_VERSIONS.copy().refuse("plot m:d --out p", &["`d`"]);
}

#[test]
fn flags_choose_the_quantities_of_the_axes_and_of_the_table() {
    let sandbox = Sandbox::new(SWEPT);
    sandbox.run("run m.yaml --out o");
    let plot =
        "plot o --x decodings --y net_coding_gain_db --at ber=1e-2 --columns latency --out p";
    sandbox.run(plot);
    assert_says(&sandbox.read("p/figure.tex"), &["Decodings of a word", "Net coding gain"]);
    assert_says(&sandbox.read("p/table.tex"), &["& 256 "]);
}

/// A result in `old` that lacks the count of decodings.
fn without_decodings() -> Sandbox {
    let sandbox = Sandbox::empty();
    sandbox.copy_in("crates/cli/tests/format-1", "old");
    sandbox
}

#[test]
fn a_plot_with_nothing_to_draw_is_refused() {
    let sandbox = without_decodings();
    for line in [
        "plot old --x decodings --y ebn0_db --at cer=1e-3 --out p",
        "plot old --x decodings --out p",
    ] {
        sandbox.refuse(line, &["nothing to draw"]);
    }
    assert!(!sandbox.exists("p"));
}

#[test]
fn a_range_that_holds_no_point_gets_a_warning() {
    let output = without_decodings().run("plot old --x-range 20 30 --out p");
    assert_says(&output, &["outside `x_range`"]);
}

#[test]
fn a_table_over_esn0_or_the_crossover_is_drawn_beside_a_result() {
    for (run, table) in OTHER_UNITS.iter() {
        let sandbox = run.copy();
        assert_is_quiet(&sandbox.run(&format!("plot o {table} --out p")));
        assert_says(&sandbox.read("p/figure.tex"), &[",0.004)"]);
    }
}

#[test]
fn a_log_of_several_runs_is_drawn_without_a_warning() {
    assert_is_quiet(&Sandbox::of_case("table-sionna-runs").run("plot log.txt --out figure"));
}

#[test]
fn a_row_above_the_header_is_not_dropped_in_silence() {
    let sandbox = Sandbox::empty();
    sandbox.write("t.csv", "0,0.5\nebn0,fer\n1,0.2\n");
    assert_says(&sandbox.run("plot t.csv --out p"), &["line 1", "left out"]);
}

#[cfg(unix)]
#[test]
fn control_characters_reach_no_figure_or_report() {
    let sandbox = Sandbox::of_case("svg-control-characters");
    sandbox.write("a\u{7}b.csv", "ebn0,fer\n1,0.2\n");
    sandbox.write("names.csv", "curve,ebn0,fer\nc\u{1}\u{ffff}d,1,0.2\n");
    let manifest = r#"
        name: m
        kind: component
        code: {type: spc, length: 4}
        stop: {frames: 50}
        curves: [{name: a, decoder: map, ebn0_db: 1}]
        reference: {cer: [{curve: "e\ef", ebn0_db: 1, cer: 0.1}], rivals: ["e\ef"]}"#;
    sandbox.write("m.yaml", manifest);
    sandbox.run("run m.yaml --out r");
    sandbox.run("plot theirs.csv a\u{7}b.csv names.csv r --out p --x-label x\u{2}y");

    let is_forbidden = |c: char| (c.is_control() && c != '\n') || c == '\u{ffff}';
    for name in ["r/figure.svg", "r/report.md", "r/figure.tex", "p/figure.svg", "p/figure.tex"] {
        assert!(!sandbox.read(name).contains(is_forbidden), "{name}");
    }
    assert_says(&sandbox.read("p/figure.svg"), &["a b", "c  d", "x y"]);
}
