//! Manifests that forgive and explain.

use crate::sandbox::{SMALL, Sandbox, assert_says, encodings};

#[test]
fn mistakes_are_placed_and_explained_before_anything_runs() {
    let ebch = "{type: ebch, length: 16, dimension: 11}";
    let cases = [
        ("half_iterations", "half_iteration", "line 6", "did you mean `half_iterations`"),
        ("list_size: 4", "list_sise: 4", "line 9", "did you mean `list_size`"),
        ("so-scl", "soscl", "line 9", "did you mean `so-scl`"),
        ("scaling: pyndiah", "scaling: pindiah", "line 14", "did you mean `pyndiah`"),
        ("error-rate", "errors", "line 2", "error-rate"),
        ("frame_errors", "frame_error", "line 4", "did you mean `frame_errors`"),
        ("list_size: 4", "list_size: 257", "line 9", "from 1 to 256"),
        ("list_size: 4", "list_size: [2, 4]", "line 9", "sweep"),
        ("name: fixed", "name: Trained", "line 12", "duplicate curve name"),
        ("name: fixed", "name: =1+1", "line 12", "formula"),
        ("name: small", "name: ../outside", "line 1", "results/"),
        ("name: small", "name: /outside", "line 1", "results/"),
        ("[2.0]", "[2.0, .nan]", "line 15", "NaN"),
        ("[2.0]", "[2.0, 2]", "line 15", "twice"),
        ("[2.0]", "{from: 0, to: 9, step: 1e-9}", "line 15", "limit of 1000"),
        ("[2.0]", "{from: 0, to: 9, step: 0}", "line 15", "above 0"),
        ("scaling: pyndiah", "scaling: -1", "line 14", "from 0 to 1000"),
        ("    scaling: pyndiah\n", "", "line 12", "missing key `scaling`"),
        ("max_frames: 20000", "max_frames: 1.5", "line 4", "whole number"),
        ("max_frames: 20000", "max_frames: 0", "line 4", "from 1"),
        ("half_iterations: 8", "kind: scaling", "line 6", "duplicate key"),
        ("    scaling: gmi", "    scaling:\u{a0}gmi", "line 11", "no-break"),
        ("    scaling: gmi", "\tscaling: gmi", "line 10", "tabs"),
        ("half_iterations: 8", "profiles: {quick: {stopp: 1}}", "line 6", "did you mean `stop`"),
        (ebch, "{type: rm, length: 64, order: 2}", "line 13", "24"),
        (ebch, "{type: polar, length: 16, dynamic: {3: [5]}}", "line 3", "not an earlier bit"),
        (ebch, "{type: polar, length: 1073741824, frozen: []}", "line 3", "4096"),
        (ebch, "{type: ebch, length: 16, dimension: 10}", "line 3", "nearest"),
        (ebch, "absent.yaml", "line 3", "absent.yaml"),
    ];
    let sandbox = Sandbox::new("");
    for (from, to, line, cause) in cases {
        sandbox.write("m.yaml", SMALL.replacen(from, to, 1));
        sandbox.refuse("run m.yaml", &["m.yaml", line, cause]);
    }
    sandbox.write("m.yaml", SMALL);
    sandbox.refuse("run m.yaml --profile quick", &["unknown profile"]);
    assert!(!sandbox.path("results").exists());
}

#[test]
fn files_beyond_the_limits_are_refused() {
    let sandbox = Sandbox::new(&"[".repeat(100_000));
    sandbox.refuse("check m.yaml", &["nested deeper"]);
    sandbox.write("m.yaml", "#".repeat(33 << 20));
    sandbox.refuse("check m.yaml", &["32 MiB"]);
    let level = |n: usize| format!("x-{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(10));
    sandbox.write("m.yaml", format!("x-0: &a0 [1]\n{}", (1..12).map(level).collect::<String>()));
    sandbox.refuse("check m.yaml", &["limit"]);
}

#[test]
fn manifests_read_the_same_however_they_are_saved() {
    let sandbox = Sandbox::new(SMALL);
    let expected = sandbox.run("check m.yaml --resolved");
    let spellings = [
        SMALL.replace("20000", "2e4").replace("400", "4_00"),
        SMALL
            .replace("so-scl", "SO_SCL")
            .replace("gmi", "GMI")
            .replace("kind: error-rate", "Kind: Error-Rate")
            .replace("ebch", "eBCH"),
        format!(
            "x-a: &a {{scaling: 0.1, ebn0_db: 2}}\nx-b: &b {{<<: *a}}\n{}",
            SMALL.replace("ebn0_db: [2.0]", "<<: [*b]")
        ),
        expected.clone(),
    ];
    for contents in encodings(SMALL).into_iter().chain(spellings.map(Into::into)) {
        sandbox.write("m.yaml", contents);
        assert_eq!(sandbox.run("check m.yaml --resolved"), expected);
    }
}

#[test]
fn a_profile_overrides_a_curve_which_overrides_the_top() {
    let profiles = "\
    stop: {frame_errors: 7}
profiles:
  short: {stop: {max_frames: 9}}
  fixed: {stop: {frames: 5}}
  one: {curves: [{name: fixed, ebn0_db: 3}]}
";
    let sandbox = Sandbox::new(&format!("{SMALL}    {profiles}"));
    let resolved = |profile: &str| sandbox.run(&format!("check m.yaml --resolved{profile}"));
    assert_says(
        &resolved(""),
        &["{frame_errors: 40, max_frames: 20000}", "{frame_errors: 7, max_frames: 20000}"],
    );
    assert_says(
        &resolved(" --profile short"),
        &["{frame_errors: 40, max_frames: 9}", "{frame_errors: 7, max_frames: 9}"],
    );
    assert_says(&resolved(" --profile fixed"), &["\nstop: {frames: 5}"]);
    assert_says(&resolved(" --profile one"), &["chase-pyndiah", "ebn0_db: [3.0]"]);
    assert!(!resolved(" --profile one").contains("name: trained"));
}

#[test]
fn a_sweep_makes_a_curve_for_each_combination() {
    let sweep = "name: l{list_size}\n    sweep: {list_size: [1, 3], automorphisms: [none, best]}";
    let sandbox = Sandbox::new(&SMALL.replace("name: trained", sweep));
    assert_says(&sandbox.run("check m.yaml"), &["5 curves"]);
    assert_says(
        &sandbox.run("check m.yaml --resolved"),
        &["name: l3-automorphisms-best", "list_size: 3, automorphisms: best"],
    );
}

#[test]
fn labels_stay_text() {
    let label = r#"name: 'a,"b"'
    label: '<b>&x</b> | \input{y} 5% $z_1$ α'"#;
    let sandbox = Sandbox::new(&SMALL.replace("name: fixed", label));
    sandbox.run("run m.yaml --out o");
    assert_says(&sandbox.read("o/figure.svg"), &["&lt;b&gt;&amp;x&lt;/b&gt;"]);
    assert_says(&sandbox.read("o/report.md"), &[r"&lt;b&gt;&amp;x&lt;/b&gt; \| \\input{y}"]);
    assert_says(&sandbox.read("o/points.csv"), &[r#""a,""b""",2.0"#]);
    for file in ["o/figure.tex", "o/table.tex"] {
        assert_says(&sandbox.read(file), &[r"\textbackslash{}input\{y\} 5\% \$z\_1\$ $\alpha$"]);
    }
    assert_says(&sandbox.run("run o/manifest.yaml --out o"), &["Nothing to do"]);
}

#[test]
fn no_errors_give_a_bound_and_an_empty_range_no_threshold() {
    let threshold = "[15]\n    threshold: {decoder: map, search_db: [9, 10]}\nsamples: 200";
    let sandbox = Sandbox::new(&SMALL.replace("20000", "1000").replace("[2.0]", threshold));
    sandbox.run("run m.yaml --out o");
    assert_says(&sandbox.read("o/points.csv"), &["fixed,15.0,1000,0,0.0,0.0,0.00368"]);
    assert_says(&sandbox.read("o/figure.svg"), &["upper bound"]);
    assert_says(&sandbox.read("o/thresholds.csv"), &["fixed,,,9.0"]);
    assert_says(&sandbox.read("o/report.md"), &["≤ 3.68e-3", "no threshold in the range"]);
}
