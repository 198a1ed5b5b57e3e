//! Curves that find their own points.

use crate::sandbox::{Sandbox, assert_says};

const WALK: &str = "\
name: m
kind: error-rate
code: {type: ebch, length: 32, dimension: 26}
stop: {frame_errors: 20, max_frames: 20000}
training: {frames: 60, max_frames: 120}
curves:
  - {name: a, decoder: {type: so-scl, list_size: 2}, scaling: gmi, ebn0_db: {step: 0.25, until: {ber: 1e-3}}}
";

#[test]
fn a_walk_has_the_counts_of_its_listed_points() {
    let sandbox = Sandbox::new(WALK);
    sandbox.run("run m.yaml --max-time 0");
    sandbox.run("run m.yaml");
    let column = |name| sandbox.column("results/m/v001/points.csv", name);
    let (points, bers) = (column("ebn0_db"), column("ber"));
    assert!(
        column("cer")[0] > 0.25
            && points.windows(2).all(|pair| pair[1] - pair[0] == 0.25)
            && points[0] % 0.25 == 0.0
    );
    assert_eq!(bers.iter().position(|&ber| ber < 1e-3), Some(bers.len() - 1));
    assert_says(&sandbox.read("results/m/v001/figure.tex"), &["Bit error rate"]);
    assert_says(&sandbox.run("run m.yaml"), &["Nothing to do"]);
    sandbox.run("verify m --max-time 1h");
    sandbox.refuse("run m.yaml --shard 1/2", &["line 7", &format!("ebn0_db: [{:?}, ", points[0])]);

    sandbox.write(
        "listed.yaml",
        WALK.replace("{step: 0.25, until: {ber: 1e-3}}", &format!("{points:?}")),
    );
    assert_says(&sandbox.run("run listed.yaml"), &[": 0 of"]);
    sandbox.run("run listed.yaml --out listed");
    assert_eq!(sandbox.read("listed/points.csv"), sandbox.read("results/m/v001/points.csv"));

    sandbox.edit("m.yaml", "ber: 1e-3", "cer: 1e-9");
    sandbox.edit("m.yaml", "20000", "2000");
    assert_says(
        &sandbox.run("run m.yaml"),
        &["is not shown to reach CER 1e-9", "used up its frames"],
    );
}

#[test]
fn a_curve_that_never_falls_ends_with_a_message() {
    use pppc::decoders::{Batch, ComponentDecoder, DecoderError, Messages};
    use pppc_experiment::{Destination, Experiment, Run, RunOptions, Start, WalkEnding};

    #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
    struct Contrary {}
    impl ComponentDecoder for Contrary {
        fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
            messages
                .start(batch)
                .iter_mut()
                .zip(batch.llrs())
                .for_each(|(value, llr)| *value = -2.0 * llr.clamp(-1e6, 1e6));
        }
    }
    impl pppc::DecoderSettings for Contrary {
        fn build(&self, _: &pppc::codes::Code) -> Result<Box<dyn ComponentDecoder>, DecoderError> {
            Ok(Box::new(Contrary {}))
        }
    }
    let sandbox = Sandbox::new(
        &WALK.replace("{type: so-scl, list_size: 2}, scaling: gmi", "contrary, scaling: 0"),
    );
    let registry = pppc::Registry::new().with::<Contrary>("contrary");
    let experiment = Experiment::load(&sandbox.path("m.yaml"), &registry, None, None).unwrap();
    let Ok(Start::Ready(mut run)) =
        Run::start(experiment, &Destination::Folder(sandbox.path("o")), &RunOptions::default())
    else {
        panic!()
    };
    run.compute(|_| std::ops::ControlFlow::Continue(())).unwrap();
    let results = run.finish(pppc_report::write_report).unwrap().results;
    assert_eq!(results.curves[0].walk.as_ref().unwrap().ending, Some(WalkEnding::NeverFalls));
    assert_says(&sandbox.read("o/report.md"), &["never falls"]);
}
