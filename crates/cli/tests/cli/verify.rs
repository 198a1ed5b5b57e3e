//! `pppc verify`, `pppc run --reuse-verified` and `pppc replay`.

use std::time::Duration;

use pppc::decoders::Kernel;
use pppc_experiment::{Effort, Folder, Registry, verify, version_folders};

use crate::sandbox::{SMALL, Sandbox, assert_says, repository};

fn with_threshold() -> Sandbox {
    Sandbox::new(&format!(
        "{SMALL}    threshold: {{decoder: map, search_db: [0, 3]}}\nsamples: 500\n"
    ))
}

/// Stored counts are those of the AVX2 and AVX-512 kernels.
pub(crate) fn rounds_as_stored() -> bool {
    Kernel::selected().unwrap().name() != "portable"
}

/// Makes a folder look like the work of another build.
fn age(sandbox: &Sandbox, folder: &str) {
    sandbox.edit(&format!("{folder}/results.json"), "\"key\":\"", "\"key\":\"old");
    for key in ["identity", "build_fingerprint"] {
        sandbox.edit(
            &format!("{folder}/run.json"),
            &format!("\"{key}\": \""),
            &format!("\"{key}\": \"old"),
        );
    }
}

#[test]
fn a_sample_of_every_committed_result_is_the_same() {
    let experiments =
        std::fs::read_dir(repository("results")).unwrap().map(|entry| entry.unwrap().path());
    let latest: Vec<_> =
        experiments.filter_map(|experiment| version_folders(&experiment).pop()).collect();
    assert!(latest.len() >= 9);
    if !rounds_as_stored() {
        // Hard decisions do not depend on rounding, so those curves must agree on any kernel.
        let said = verify(
            &repository("results/structures")
                .join(version_folders(&repository("results/structures")).pop().unwrap()),
            &Registry::new(),
            Effort::Brief(Duration::ZERO),
        )
        .unwrap();
        return assert_says(
            &said.to_string(),
            &["\nibdd: the same", "staircase-ibdd: the same", "ofec-ibdd: the same"],
        );
    }
    for folder in &latest {
        // The Python tests verify the results whose manifests hold Python.
        if Folder::open(folder).unwrap().manifest.contains("\npython:") {
            continue;
        }
        // One sample of each curve; `make paper` checks one of each job.
        let verification = verify(folder, &Registry::new(), Effort::Brief(Duration::ZERO)).unwrap();
        assert!(verification.is_same(), "{verification}");
        assert!(
            !verification
                .to_string()
                .lines()
                .any(|line| line.ends_with(": not verified") && !line.starts_with(' ')),
            "{verification}"
        );
    }
}

#[test]
fn a_small_result_is_recomputed_whole_and_an_edit_is_caught() {
    let sandbox = with_threshold();
    sandbox.run("run m.yaml --out o");
    assert_says(
        &sandbox.run("verify o --max-time 1h"),
        &["o is the same, recomputed whole", "threshold: whole"],
    );
    assert_says(
        &sandbox.run("verify o --sample"),
        &["in a sample", "the first 10 frames, the last", "4 failing frames"],
    );
    assert_says(&sandbox.expect(1, "verify o --max-time 0"), &["no pass"]);
    let edits = [
        ("results.json", "\"half_iterations\":", "\"half_iterations\":1"),
        ("results.json", "\"frame_errors\":40,\"bit", "\"frame_errors\":39,\"bit"),
        ("results.json", "\"alpha\":0.", "\"alpha\":0.0"),
        ("results.json", "\"error_probability\":0.", "\"error_probability\":0.0"),
        ("points.csv", ",40,", ",41,"),
        ("manifest.yaml", "seed: 1", "seed: 2"),
        ("manifest.yaml", "frame_errors: 40", "frame_errors: 50"),
    ];
    for (file, from, to) in edits {
        let (file, original) = (format!("o/{file}"), sandbox.read(&format!("o/{file}")));
        sandbox.edit(&file, from, to);
        assert_says(&sandbox.expect(1, "verify o --sample"), &["DIFFERS"]);
        sandbox.write(&file, original);
    }
}

#[test]
fn format_1_verifies_and_is_taken_over() {
    let sandbox = Sandbox::new("");
    sandbox.copy_in("crates/cli/tests/format-1", "results/format-1/v001");
    if rounds_as_stored() {
        assert_says(
            &sandbox.run("verify format-1 --max-time 1h"),
            &["is the same, recomputed whole"],
        );
        assert_says(
            &sandbox.run("run results/format-1/v001/manifest.yaml --reuse-verified"),
            &["0 of 6 jobs"],
        );
        assert_says(
            &sandbox.run("replay format-1/v001 --curve fixed --ebn0-db 2 --out r"),
            &["ran out of iterations"],
        );
    }
    sandbox.edit(
        "results/format-1/v001/results.json",
        "\"frame_errors\":38",
        "\"frame_errors\":37",
    );
    sandbox.run("report format-1/v001");
    assert_says(
        &sandbox.expect(1, "verify format-1/v001 --max-time 1h"),
        &["37 errors in 100 frames"],
    );
}

#[test]
fn release_4c516be_verifies_whole_and_keeps_its_counts() {
    let sandbox = Sandbox::new("");
    sandbox.copy_in("crates/cli/tests/format-1-4c516be", "old");
    let said = sandbox.command("verify old --max-time 1h").output().unwrap().stdout;
    let same = if rounds_as_stored() { "old is the same" } else { "hard-bsc: the same" };
    assert_says(&String::from_utf8_lossy(&said), &[&format!("{same}, recomputed whole")]);
}

#[test]
fn the_sample_holds_frames_that_polishing_and_a_fallback_rescued() {
    let sandbox = Sandbox::new("{name: m, kind: error-rate, code: {type: ebch, length: 16, t: 1}, decoder: {type: so-scl, list_size: 2},
        scaling: 0.7, half_iterations: 6, stop: {frames: 3000}, curves: [{name: a, polish: true, fallback: [{decoder: map}], ebn0_db: 3}]}");
    sandbox.run("run m.yaml --out o");
    assert_says(&sandbox.run("verify o --sample"), &["rescued frames"]);
    sandbox.edit("o/manifest.yaml", "polish: true", "polish: false");
    assert_says(&sandbox.expect(1, "verify o --sample"), &["DIFFERS"]);
    sandbox.edit("o/manifest.yaml", "polish: false", "polish: true");
    sandbox.edit("o/results.json", "\"rescues\"", "\"unknown\"");
    assert_says(&sandbox.run("verify o --sample"), &["the rescuing"]);
}

#[test]
fn a_stored_fast_list_of_16_verifies_and_gives_its_counts_to_simd_alone() {
    let sandbox = Sandbox::new("");
    sandbox.copy_in("crates/cli/tests/format-1-8d40c1e-fast", "results/long/v001");
    if rounds_as_stored() {
        assert_says(&sandbox.run("verify long --max-time 1h"), &["is the same, recomputed whole"]);
        let manifest = sandbox.read("results/long/v001/manifest.yaml");
        sandbox.write("m.yaml", &manifest);
        assert_says(&sandbox.run("run m.yaml --reuse-verified"), &["1 of 1 job"]);
        assert_says(&sandbox.run("verify long --max-time 1h"), &["v002 is the same"]);
        sandbox.write("m.yaml", manifest.replace("implementation: fast", "implementation: simd"));
        assert_says(&sandbox.run("run m.yaml --reuse-verified"), &["0 of 1 job"]);
        let bits = |version| {
            sandbox.column(&format!("results/long/v00{version}/points.csv"), "bit_errors")
        };
        // The first version is what that manifest gives, so none is added.
        assert!(bits(1) != bits(2) && !sandbox.path("results/long/v003").exists());
        sandbox.run("run m.yaml --fresh");
        assert_eq!(bits(1), bits(3));
    }
}

#[test]
fn shards_and_their_merge_verify() {
    for stop in ["{frame_errors: 40, max_frames: 20000}", "{frames: 301}"] {
        let sandbox = Sandbox::new(&SMALL.replace("{frame_errors: 40, max_frames: 20000}", stop));
        (1..=2).for_each(|number| {
            _ = sandbox.run(&format!("run m.yaml --shard {number}/2 --out s{number}"))
        });
        sandbox.run("merge s1 s2 --out merged");
        for folder in ["s2", "merged"] {
            assert_says(
                &sandbox.run(&format!("verify {folder} --max-time 1h")),
                &["is the same, recomputed whole"],
            );
        }
    }
}

#[test]
fn another_builds_jobs_are_taken_over_only_if_they_verify() {
    let sandbox = with_threshold();
    sandbox.run("run m.yaml");
    age(&sandbox, "results/small/v001");
    assert_says(&sandbox.run("run m.yaml --reuse-verified"), &["v001", "verified"]);
    assert!(!sandbox.path("results/small/v002").exists());
    assert_says(&sandbox.read("results/small/v001/run.json"), &["verified_by"]);
    // The note spares the next run the work.
    assert_says(&sandbox.run("run m.yaml"), &["v001"]);
    assert!(!sandbox.path("results/small/v002").exists());

    sandbox.write("longer.yaml", sandbox.read("m.yaml") + "title: Another title\n");
    sandbox.run("run m.yaml --fresh --results other");
    age(&sandbox, "other/small/v001");
    let taken = sandbox.run("run longer.yaml --results other --reuse-verified");
    assert_says(&taken, &["v002: 0 of 6 jobs", "6 of them verified"]);
    assert_says(
        &sandbox.read("other/small/v002/report.md"),
        &["6 jobs were taken over from build old"],
    );
    assert_says(&sandbox.read("other/small/v002/run.json"), &["taken_over_from"]);

    std::fs::remove_dir_all(sandbox.path("results")).unwrap();
    sandbox.run("run m.yaml");
    age(&sandbox, "results/small/v001");
    sandbox.edit("results/small/v001/results.json", "\"gmi\":0.", "\"gmi\":0.0");
    assert_says(&sandbox.run("run m.yaml --reuse-verified"), &["not taken over", "6 of 6 jobs"]);
}

#[test]
fn a_lower_cap_finds_its_counts_in_the_record() {
    let sandbox =
        Sandbox::new(&SMALL.replace("frame_errors: 40, max_frames: 20000", "frames: 2000"));
    sandbox.run("run m.yaml");
    for (version, from, to, jobs) in [
        (2, "frames: 2000}", "frames: 600}", "0 of 5"),
        (3, "frames: 600}", "frames: 777}", "3 of 5"),
    ] {
        sandbox.edit("m.yaml", from, to);
        assert_says(&sandbox.run("run m.yaml"), &[jobs]);
        sandbox.run(&format!("run m.yaml --out new{version}"));
        assert_eq!(
            sandbox.read(&format!("results/small/v00{version}/points.csv")),
            sandbox.read(&format!("new{version}/points.csv"))
        );
        sandbox.run("verify small --sample");
    }
}

#[test]
fn a_replay_shows_the_first_failure() {
    let sandbox = Sandbox::new(SMALL);
    sandbox.run("run m.yaml --out o");
    let failures = pppc_experiment::Folder::open(&sandbox.path("o")).unwrap().results.curves[0]
        .points[1]
        .record
        .failures()
        .to_vec();
    let replay = |flags: &str| {
        sandbox.run(&format!("replay o --curve trained --ebn0-db 2.5 --out r{flags}"))
    };
    assert_says(&replay(""), &[&format!("frame {}\n", failures[0].frame)]);
    let mut endings = String::new();
    for failure in &failures {
        let text = replay(&format!(" --frame {}", failure.frame));
        assert_eq!(text.contains("ran out of iterations"), !failure.is_codeword);
        let wrong = sandbox.column("r/half-iterations.csv", "wrong_bits");
        let numbers = |file| {
            sandbox
                .read(file)
                .split_whitespace()
                .map(|value| value.parse().unwrap())
                .collect::<Vec<f64>>()
        };
        let flipped = numbers("r/llrs.txt")
            .into_iter()
            .zip(numbers("r/sent.txt"))
            .filter(|&(llr, bit)| (llr < 0.0) != (bit == 1.0));
        assert_eq!(
            (wrong.len() as u64, wrong[0]),
            (failure.half_iterations + 1, flipped.count() as f64)
        );
        endings += &text;
    }
    assert_says(&endings, &["ran out of iterations", "wrong codeword", "maximum-likelihood error"]);
    assert!(std::fs::read(sandbox.path("r/wrong-bits.png")).unwrap().starts_with(b"\x89PNG"));
    sandbox.refuse("replay o --curve traind --ebn0-db 2.5 --out r", &["did you mean `trained`"]);
    sandbox.refuse("replay o --curve trained --ebn0-db 2 --out r", &["[1.0, 2.5]"]);
    sandbox.write("mine/llrs.txt", "mine");
    sandbox.refuse("replay o --curve trained --ebn0-db 1 --out mine", &["llrs.txt", "overwritten"]);
}

#[test]
fn a_stopped_version_that_gives_way_leaves_nothing_behind() {
    let sandbox = with_threshold();
    sandbox.run("run m.yaml");
    age(&sandbox, "results/small/v001");
    sandbox.run("run m.yaml --max-time 0");
    let partial = sandbox.snapshot("results/small/v002");
    let second = sandbox.path("results/small/v002");
    sandbox.run("run m.yaml --reuse-verified");
    assert!(!second.exists());

    // What an earlier release left, what a crash leaves at each step, and a file of the user's.
    let counts = ["run.json", "results.json", "manifest.yaml"];
    for left in ["report", "nothing", "discarded", "notes"] {
        std::fs::create_dir(&second).unwrap();
        for (path, contents) in partial.iter().filter(|_| left != "nothing") {
            if left == "discarded" || !counts.iter().any(|name| path.ends_with(name)) {
                std::fs::write(path, contents).unwrap();
            }
        }
        match left {
            "discarded" => {
                std::fs::rename(second.join("run.json"), second.join(".discarded")).unwrap()
            }
            "notes" => sandbox.write("results/small/v002/notes.txt", "mine"),
            _ => {}
        }
        assert_says(&sandbox.run("report small"), &["v001"]);
        assert!(!sandbox.run("list").contains("v002"));
        assert_says(&sandbox.run("run m.yaml"), &["Nothing to do"]);
        assert_eq!(second.exists(), left == "notes", "{left}");
    }
    assert_eq!(
        sandbox.snapshot("results/small/v002"),
        [(second.join("notes.txt"), b"mine".into())]
    );
}
