//! After its first frames, a simulation's inner loop allocates nothing.

use std::sync::Arc;

use pppc_codes::{Code, EbchCode};
use pppc_decoders::{Automorphisms, ChasePyndiah, ComponentDecoder, ListDecoder, ListSettings};
use pppc_iterative::{Channel, Frame, ProductCode, ProductDecoder, Purpose, Scaling};

#[test]
fn frames_allocate_nothing() {
    let component = Code::from(EbchCode::new(64, 51).unwrap());
    let code = Arc::new(ProductCode::new(component.clone(), component.clone()));
    let rows = ListDecoder::new(
        &component,
        &ListSettings::so_scl(8).with_automorphisms(Automorphisms::Best, None),
    );
    let columns: Box<dyn ComponentDecoder> = Box::new(ChasePyndiah::new(&component, 5).unwrap());
    let mut decoder = ProductDecoder::new(code.clone(), Box::new(rows.unwrap()), columns).unwrap();
    let (mut frame, scaling) = (Frame::new(code.clone()).unwrap(), Scaling::heuristic());
    let mut simulate = |index| {
        frame.draw(
            &Channel::new(2.0, code.rate()),
            &mut Purpose::Measuring.generator(1, 2.0, index),
        );
        decoder.decode(frame.llrs(), &scaling, 20).unwrap();
        decoder.errors(&frame);
    };
    simulate(0);
    assert_eq!(allocation_counter::measure(|| (1..20).for_each(&mut simulate)).count_total, 0);
}
