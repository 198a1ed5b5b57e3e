//! scripts/slurm-submit.sh, against a stand-in for `sbatch` that only notes what it is given.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

use crate::sandbox::{SMALL, Sandbox, assert_says, repository};

const SBATCH: &str = r#"#!/bin/sh
case "$*" in *--array*) job=array ;; *) job=merge ;; esac
echo "$*" >"$job.flags"
printf '[%s]' "$@" >"$job.words"
cat >"$job.sh"
case "$*" in *--refuse*) exit 1 ;; esac
echo "77;far"
"#;

fn submit(sandbox: &Sandbox, flags: &[&str], merge_flags: &str) -> Output {
    script(sandbox)
        .args(["2", "my $out"])
        .args(flags)
        .env("MERGE_FLAGS", merge_flags)
        .output()
        .unwrap()
}

/// The script with the manifest as its first argument.
fn script(sandbox: &Sandbox) -> Command {
    sandbox.write("bin/sbatch", SBATCH);
    std::fs::set_permissions(sandbox.path("bin/sbatch"), PermissionsExt::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap());
    let mut command = Command::new(repository("scripts/slurm-submit.sh"));
    command.arg("m.yaml").current_dir(sandbox.path(""));
    command.env("PATH", path).env("PPPC", env!("CARGO_BIN_EXE_pppc"));
    command.env("SBATCH_FLAGS", "-A mine --exclusive --qos=low");
    command
}

/// Runs the two shards and the merge that were submitted last.
fn run_jobs(sandbox: &Sandbox) {
    for (script, task) in [("array.sh", "1"), ("array.sh", "2"), ("merge.sh", "")] {
        let mut job = Command::new("bash");
        let output =
            job.arg(sandbox.path(script)).env("SLURM_ARRAY_TASK_ID", task).output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
}

#[test]
fn queued_jobs_run_what_was_submitted() {
    let sandbox = Sandbox::new(&format!("{SMALL}profiles: {{quick: {{stop: {{frames: 10}}}}}}"));
    let output = submit(&sandbox, &["--threads", "2", "--profile", "quick"], "");
    assert!(output.status.success(), "{output:?}");
    assert_says(&sandbox.read("merge.flags"), &["afterany:77", "-A mine --qos=low --clusters far"]);
    assert_says(&sandbox.read("array.sh"), &["SLURM_CPUS_ON_NODE"]);
    sandbox.write("m.yaml", "edited while queued");
    run_jobs(&sandbox);
    assert_says(&sandbox.read("my $out/merged/points.csv"), &["fixed,2.0,10,"]);
}

#[test]
fn bad_flags_queue_nothing_and_a_refused_merge_names_the_array() {
    let sandbox = Sandbox::new(SMALL);
    for flags in [["--treads", "2"], ["--profile", "absent"], ["--out", "elsewhere"]] {
        assert_eq!(submit(&sandbox, &flags, "").status.code(), Some(2));
        assert!(!sandbox.path("array.sh").exists());
    }
    let output = submit(&sandbox, &[], "--refuse");
    assert!(!output.status.success());
    assert_says(&String::from_utf8_lossy(&output.stdout), &["array 77"]);
}

#[test]
fn a_second_submission_never_pushes_a_queued_one_aside() {
    let sandbox = Sandbox::new(SMALL);
    let submit = |arguments: &[&str]| {
        let output = script(&sandbox).args(arguments).output().unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        )
    };
    for (shards, seed, folder) in
        [("2", "1", "m"), ("2", "2", "m-2"), ("3", "1", "m-3"), ("2", "2", "m-2")]
    {
        let (_, said) = submit(&[shards, "", "--seed", seed]);
        assert_says(&said, &[&format!("shards/{folder}/merged")]);
        assert_eq!(said.contains("warning"), folder != "m");
    }
    let (status, said) = submit(&["2", "shards/m", "--seed", "2"]);
    assert_eq!(status, 2);
    assert_says(&said, &["another submission", "delete the folders submitted-*"]);

    // The folder is free only once each merge of its submissions has run.
    std::fs::remove_dir_all(sandbox.path("shards/m")).unwrap();
    submit(&["2", "", "--seed", "1"]);
    let first_merge = sandbox.read("merge.sh");
    submit(&["2", "", "--seed", "1"]);
    run_jobs(&sandbox);
    assert_eq!(submit(&["2", "shards/m", "--seed", "2"]).0, 2);
    sandbox.write("merge.sh", first_merge);
    run_jobs(&sandbox);
    // A submission resumes where its shards are, although an earlier folder is free.
    assert_says(&submit(&["2", "", "--seed", "2"]).1, &["shards/m-2/merged"]);
    assert_says(&submit(&["2", "shards/m", "--seed", "2"]).1, &["previous/", "Submitted merge"]);
    run_jobs(&sandbox);
    assert_says(&sandbox.read("shards/m/merged/previous/v001/manifest.yaml"), &["seed: 1"]);

    let mut delete = Command::new("sh");
    delete
        .args(["-c", "rm -r shards/m-2/submitted-*"])
        .current_dir(sandbox.path(""))
        .status()
        .unwrap();
    assert_eq!(submit(&["2", "shards/m-2", "--seed", "3"]).0, 0);
}

#[test]
fn the_flags_of_sbatch_may_have_quotes_and_line_breaks() {
    let sandbox = Sandbox::new(SMALL);
    let flags = "--comment \"deep $(run)\" --constraint='a|b' \\\n --time 2:00\r\n # --qos x\n  --account *";
    assert!(
        script(&sandbox).arg("2").env("SBATCH_FLAGS", flags).output().unwrap().status.success()
    );
    assert_says(
        &sandbox.read("array.words"),
        &["[--comment][deep $(run)][--constraint=a|b][--time][2:00][--account][*]"],
    );
    assert_says(&sandbox.read("merge.words"), &["[--account][*]"]);
    let refused =
        script(&sandbox).arg("2").env("MERGE_FLAGS", "--comment \"deep").output().unwrap();
    assert_says(&String::from_utf8_lossy(&refused.stderr), &["MERGE_FLAGS has a quote"]);
}
