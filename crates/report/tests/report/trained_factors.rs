//! Factors that are trained once, and those that are read from an earlier result.

use std::sync::LazyLock;

use pppc_experiment::{Experiment, Registry};
use pppc_report::{PlotOptions, plot};

use crate::reporting::WHOLE;
use crate::support::files::encodings;
use crate::support::messages::{assert_lacks, assert_says};
use crate::support::sandbox::{Sandbox, SharedFolder};

const TRAINED: &str = "\
name: m
kind: error-rate
code: {type: ebch, length: 16, dimension: 11}
stop: {frames: 400}
half_iterations: 6
training: {frames: 100, max_frames: 100}
scaling: gmi
ebn0_db: [1, 2]
curves:
  - {name: list, decoder: {type: so-scl, list_size: 2}}
  - {name: chase, decoder: {type: chase-pyndiah, p: 2}}
";

/// Each point has trained its own factors, in `o`.
static EACH_POINT: LazyLock<SharedFolder> = LazyLock::new(|| Sandbox::new(TRAINED).share_run());

fn trained_at_two_db() -> String {
    TRAINED.replace("max_frames: 100", "max_frames: 100, ebn0_db: 2")
}

/// [`TRAINED`], where each curve takes its factors at 2 dB from `o`.
fn from_file() -> String {
    let with_file = |manifest: String, name: &str| {
        let scaling = format!("scaling: {{file: o/scaling.csv, curve: {name}, ebn0_db: 2}}");
        manifest.replace(&format!("name: {name},"), &format!("name: {name}, {scaling},"))
    };
    ["list", "chase"].into_iter().fold(TRAINED.into(), with_file)
}

#[test]
fn one_training_and_the_file_of_that_point_give_the_same_counts() {
    let sandbox = EACH_POINT.copy();
    sandbox.write("once.yaml", trained_at_two_db());
    sandbox.write("file.yaml", from_file());
    sandbox.run_into("once.yaml", "once");
    sandbox.run_into("file.yaml", "file");
    sandbox.assert_same("points.csv", "once", "file");

    // The rows are those of 1 dB and 2 dB for each curve.
    let [own, once] = ["o", "once"].map(|folder| sandbox.points(folder, "bit_errors"));
    assert_eq!([own[1], own[3]], [once[1], once[3]]);
    assert_ne!([own[0], own[2]], [once[0], once[2]]);
}

#[test]
fn one_training_is_listed_once_at_its_own_ebn0_and_verifies() {
    let sandbox = Sandbox::new(&trained_at_two_db().replace("[1, 2]", "[1, 1.5]"));
    sandbox.run();
    assert_eq!(sandbox.column("o/scaling.csv", "ebn0_db"), [2.0; 12]);
    assert_eq!(sandbox.assert_verifies(WHOLE).matches("training").count(), 2);
    sandbox.assert_is_up_to_date();
}

#[test]
fn the_points_of_a_walk_share_one_training() {
    let walk = "{step: 0.5, until: {cer: 0.05}}";
    let sandbox = Sandbox::new(&trained_at_two_db().replace("[1, 2]", walk));
    let points = sandbox.run().results.curves.remove(0).points;
    assert!(points.len() > 1);
    assert!(points.iter().all(|point| point.training == points[0].training));
}

#[test]
fn the_stored_manifest_holds_the_factors_and_not_the_path() {
    let sandbox = EACH_POINT.copy();
    sandbox.write("file.yaml", from_file());
    let manifest = sandbox.run_into("file.yaml", "file").manifest;
    assert_lacks(&manifest, &["scaling.csv"]);
    let first_factor = sandbox.column("o/scaling.csv", "alpha")[6];
    assert_says(&manifest, &[&format!("scaling: [{first_factor}, "), "alpha_sign_only"]);
}

/// The resolved manifest of a curve with this `scaling`, beside the file `f.csv`.
fn resolved(file: impl AsRef<[u8]>, scaling: &str) -> Result<String, String> {
    let sandbox = Sandbox::new(&TRAINED.replace("gmi", scaling));
    sandbox.write("f.csv", file);
    match Experiment::load(&sandbox.path("m.yaml"), &Registry::new(), None, None) {
        Ok(experiment) => Ok(experiment.resolved_manifest().into()),
        refused => Err(sandbox.refusal(refused)),
    }
}

#[test]
fn a_file_reads_as_spreadsheets_save_it() {
    let table = "curve;ebn0_db;half_iteration;alpha\na;2,3;2;0,75\na;2,3;1;0,5\n";
    for file in encodings(table) {
        assert_says(&resolved(file, "{file: f.csv}").unwrap(), &["scaling: [0.5, 0.75]"]);
    }
}

#[test]
fn a_wrong_choice_or_a_wrong_file_is_refused_with_its_place_and_cause() {
    let several = "curve,ebn0_db,half_iteration,alpha\na,1,1,0.5\na,2,1,0.6\nb,1,1,0.7\n";
    for (file, keys, cause) in [
        (several, "", "`curve` must name one of a, b"),
        (several, ", curve: c", "trained curve `c`"),
        (several, ", curve: a", "`ebn0_db` must name one of 1, 2"),
        (several, ", curve: b, ebn0_db: 2", "no factors at 2 dB, only at 1 dB"),
        ("curve,ebn0_db,half_iteration,alpha\n", "", "holds no factors"),
        ("ebn0_db,cer\n1,0.1\n", "", "holds no factors"),
        ("half_iteration,alpha\n1,0.5\n3,0.5\n", "", "no factor for half iteration 2"),
        ("half_iteration,alpha\n1,0.5\n1,0.6\n", "", "line 3: repeats half iteration 1"),
        ("half_iteration,alpha\n0,0.5\n", "", "line 2: `half_iteration` is 0"),
        ("half_iteration,alpha\n1,-0.5\n", "", "line 2: `alpha` is `-0.5`"),
    ] {
        let message = resolved(file, &format!("{{file: f.csv{keys}}}")).unwrap_err();
        assert_says(&message, &["m.yaml: line 7", "f.csv", cause]);
    }
}

#[test]
fn a_plot_draws_the_factors_of_a_result_of_error_rates() {
    let sandbox = EACH_POINT.copy();
    let mut options = PlotOptions::default();
    options.figure.y_column = Some("alpha".into());
    options.curves = vec!["list".into()];
    plot(&[sandbox.path("o")], &options, &sandbox.path("p")).unwrap();

    let figure = sandbox.read("p/figure.svg");
    assert_says(&figure, &["Scaling factor", "list, 1 dB", "list, 2 dB"]);
    assert_lacks(&figure, &["chase"]);
}
