//! The conformance check, and the built-in decoders under it.

use pppc_codes::Code;
use pppc_decoders::{
    Batch, ChaseOutput, ComponentDecoder, ListDecoder, ListSettings, MapDecoder, Messages, Sogrand,
    check_conformance, find_asymmetry,
};

use crate::common::{assert_conforms, chase, ebch};

fn a_whole_and_a_shortened_code() -> [Code; 2] {
    [ebch(32, 26), ebch(32, 21).shortened(6).unwrap()]
}

#[test]
fn map_conforms_at_distance_zero_from_itself() {
    let code = ebch(32, 21);
    let report = check_conformance(&code, &mut MapDecoder::new(&code).unwrap()).unwrap();
    assert!(report.faults.is_empty(), "{report:?}");
    assert_eq!(report.distance_from_map, Some(0.0));
}

#[test]
fn chase_pyndiah_conforms() {
    let code = ebch(32, 21);
    assert_conforms(&code, &mut chase(&code, 4, ChaseOutput::Pyndiah));
}

#[test]
fn the_other_outputs_of_chase_conform() {
    for code in a_whole_and_a_shortened_code() {
        assert_conforms(&code, &mut chase(&code, 4, ChaseOutput::LeastReliable));
        assert_conforms(&code, &mut chase(&code, 4, ChaseOutput::CoveredSpace));
    }
}

#[test]
fn sogrand_conforms() {
    for code in a_whole_and_a_shortened_code() {
        assert_conforms(&code, &mut Sogrand::new(&code, 4, 100_000).unwrap());
    }
}

/// Negates its inputs, and adds an offset that grows with every call.
struct Faulty {
    offset: f32,
}

impl ComponentDecoder for Faulty {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        self.offset += 0.1;
        for (value, llr) in messages.start(batch).iter_mut().zip(batch.llrs()) {
            *value = self.offset - llr;
        }
    }
}

#[test]
fn the_conformance_check_finds_faults() {
    let report = check_conformance(&ebch(16, 11), &mut Faulty { offset: 0.0 }).unwrap();
    let faults = report.faults.join("\n");
    for expected in ["not finite", "two different outputs", "not symmetric", "noiseless"] {
        assert!(faults.contains(expected), "{faults}");
    }
}

/// Adds a term to each output of MAP decoding, which it computes from the input at that position.
struct Adding {
    map: MapDecoder,
    gain_of_map: f32,
    term: fn(f32) -> f32,
}

impl ComponentDecoder for Adding {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        self.map.decode(batch, messages);
        let exact = messages.values().to_vec();
        let outputs = messages.start(batch).iter_mut().zip(exact);
        for ((output, exact), &llr) in outputs.zip(batch.llrs()) {
            *output = self.gain_of_map * exact + (self.term)(llr);
        }
    }
}

fn adding(code: &Code, gain_of_map: f32, term: fn(f32) -> f32) -> Adding {
    Adding { map: MapDecoder::new(code).unwrap(), gain_of_map, term }
}

#[test]
fn a_posteriori_llrs_and_the_input_itself_get_a_warning() {
    let code = ebch(32, 26);
    for gain_of_map in [1.0, 0.0] {
        let mut decoder = adding(&code, gain_of_map, |llr| llr.clamp(-50.0, 50.0));
        let report = check_conformance(&code, &mut decoder).unwrap();
        assert!(report.faults.is_empty(), "{report:?}");
        assert!(report.warnings[0].contains("slope 1.0"), "{report:?}");
        assert!(report.distance_from_map.unwrap() > 3.0 * report.usual_distance_from_map.unwrap());
    }
}

#[test]
fn a_bias_that_shows_only_at_an_erased_position_is_found() {
    let code = ebch(32, 26);
    let mut biased = adding(&code, 1.0, |llr| if llr == 0.0 { 1.0 } else { 0.0 });
    assert!(find_asymmetry(&code, &mut biased).unwrap().unwrap().contains("erased position"));
}

#[test]
fn the_soft_decoders_are_symmetric_at_an_erased_position() {
    let code = ebch(64, 51);
    let decoders: [Box<dyn ComponentDecoder>; 4] = [
        Box::new(MapDecoder::new(&code).unwrap()),
        Box::new(ListDecoder::new(&code, &ListSettings::so_scl(8)).unwrap()),
        Box::new(ListDecoder::new(&code, &ListSettings::scl(4)).unwrap()),
        Box::new(chase(&code, 4, ChaseOutput::Pyndiah)),
    ];
    for mut decoder in decoders {
        assert_eq!(find_asymmetry(&code, decoder.as_mut()).unwrap(), None);
    }
}
