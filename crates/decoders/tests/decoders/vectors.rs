//! Outputs of an independent double-precision decoder. Each `.code.json` holds the length, the
//! frozen bits and the dynamic frozen bits of the code beside it.

use pppc_codes::{Code, PolarCode};
use pppc_decoders::{Implementation, Kernel, ListSettings, decode_list};
use serde_json::{Value, from_str, from_value};

use crate::common::{decode, largest_difference, list_decoder};

/// One word with what the independent decoder made of it.
struct TestVector {
    code: PolarCode,
    list_size: usize,
    llrs: Vec<f64>,
    path_metrics: Vec<f64>,
    ln_unvisited: f64,
    /// The likeliest codeword, in the digits 0 and 1.
    best: String,
    /// The extrinsic LLRs of the two decoders.
    so_scl: Vec<f64>,
    scl: Vec<f64>,
}

impl TestVector {
    fn parse(code: PolarCode, line: &str) -> Self {
        let json: Value = from_str(line).unwrap();
        let field = |key: &str| json[key].clone();
        Self {
            code,
            list_size: from_value(field("list_size")).unwrap(),
            llrs: from_value(field("llr")).unwrap(),
            path_metrics: from_value(field("path_metrics")).unwrap(),
            ln_unvisited: from_value(field("ln_unvisited")).unwrap(),
            best: from_value(field("best")).unwrap(),
            so_scl: from_value(field("so_scl")).unwrap(),
            scl: from_value(field("scl")).unwrap(),
        }
    }
}

pub(crate) fn paper_code(name: &str) -> PolarCode {
    let description: (usize, Vec<usize>, Vec<_>) = from_str(&read(name, "code.json")).unwrap();
    let (length, frozen, dynamic) = description;
    PolarCode::new(length, &frozen, &dynamic).unwrap()
}

pub(crate) fn read(name: &str, extension: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/decoders/vectors");
    std::fs::read_to_string(format!("{folder}/{name}.{extension}")).unwrap()
}

fn test_vectors() -> Vec<TestVector> {
    let mut vectors = Vec::new();
    for name in ["polar-64-51-6", "polar-256-171-12"] {
        let code = paper_code(name);
        vectors
            .extend(read(name, "jsonl").lines().map(|line| TestVector::parse(code.clone(), line)));
    }
    vectors
}

fn floats(doubles: &[f64]) -> Vec<f32> {
    doubles.iter().map(|&value| value as f32).collect()
}

#[track_caller]
fn assert_matches(ours: &[f64], theirs: &[f64]) {
    assert_eq!(ours.len(), theirs.len());
    for (ours, theirs) in ours.iter().zip(theirs) {
        assert!((ours - theirs).abs() < 1e-4, "{ours} is not {theirs}");
    }
}

#[test]
fn the_reference_decoder_finds_the_same_list() {
    for vector in test_vectors() {
        let list = decode_list(&vector.code, vector.list_size, &vector.llrs).unwrap();
        assert_matches(&list.path_metrics, &vector.path_metrics);
        assert_matches(&[list.ln_unvisited], &[vector.ln_unvisited]);
        let best: String = list.codewords[0].iter().map(u8::to_string).collect();
        assert_eq!(best, vector.best);
    }
}

#[test]
fn the_reference_decoder_gives_the_same_soft_outputs() {
    for vector in test_vectors() {
        let list = decode_list(&vector.code, vector.list_size, &vector.llrs).unwrap();
        assert_matches(&list.so_scl_extrinsic(), &vector.so_scl);
        assert_matches(&list.scl_extrinsic(), &vector.scl);
    }
}

#[test]
fn every_kernel_gives_the_same_soft_outputs() {
    for vector in test_vectors() {
        let code = Code::from(vector.code);
        let cases = [
            (ListSettings::so_scl(vector.list_size), floats(&vector.so_scl)),
            (ListSettings::scl(vector.list_size), floats(&vector.scl)),
        ];
        for kernel in Kernel::available() {
            for (settings, expected) in &cases {
                let mut decoder = list_decoder(&code, settings, Implementation::Simd(kernel));
                let output = decode(&mut decoder, &code, &floats(&vector.llrs));
                let difference = largest_difference(&output, expected);
                assert!(difference < 0.02, "{settings:?} on {kernel:?} is off by {difference}");
            }
        }
    }
}
