//! The encoder, the channel and the product loop against plain restatements of them.

use std::sync::Arc;

use pppc_codes::{BitMatrix, Code, EbchCode, PolarCode};
use pppc_decoders::{
    Batch, ChasePyndiah, ComponentDecoder, Kernel, ListDecoder, ListSettings, MapDecoder, Messages,
};
use pppc_iterative::{
    Channel, DMatrix, Frame, IterativeError, ProductCode, ProductDecoder, Purpose, Scaling,
};
use rand::RngExt;

fn hamming_7() -> Code {
    Code::from_parity_check(&BitMatrix::from_fn(3, 7, |row, column| (column + 1) >> row & 1 == 1))
        .unwrap()
}

fn ebch(length: usize, dimension: usize) -> Code {
    EbchCode::new(length, dimension).unwrap().into()
}

fn so_scl(code: &Code) -> Box<dyn ComponentDecoder> {
    Box::new(ListDecoder::new(code, &ListSettings::so_scl(4)).unwrap())
}

fn drawn(code: &Arc<ProductCode>, ebn0_db: f64, index: u64) -> Frame {
    let mut frame = Frame::new(code.clone()).unwrap();
    frame.draw(
        &Channel::new(ebn0_db, code.rate()),
        &mut Purpose::Measuring.generator(1, ebn0_db, index),
    );
    frame
}

#[test]
fn encoding_is_systematic_and_gives_product_codewords() {
    let mut random = Purpose::Measuring.generator(1, 0.0, 0);
    let polar = Code::from(PolarCode::from_design_snr(128, 70, 2.0).unwrap());
    for (rows, columns) in
        [(polar.clone(), hamming_7()), (ebch(16, 7), polar), (ebch(256, 239), ebch(128, 113))]
    {
        let message = DMatrix::from_fn(columns.dimension(), rows.dimension(), |_, _| {
            random.random_range(0..2)
        });
        let code = Arc::new(ProductCode::new(rows.clone(), columns.clone()));
        let mut word = code.encode(&message).unwrap();
        assert_eq!(word.shape(), (columns.length(), rows.length()));
        assert_eq!(
            word.select_rows(columns.information_set()).select_columns(rows.information_set()),
            message
        );
        assert!(code.contains(&word));
        word[(2, 3)] ^= 1;
        assert!(!code.contains(&word));

        let sent = drawn(&code, 1.0, 0).codeword();
        let ones = sent.iter().filter(|&&bit| bit == 1).count() as f64 / sent.len() as f64;
        assert!(code.contains(&sent) && (ones - 0.5).abs() < 0.08);
    }
}

#[test]
fn noise_is_gaussian_into_the_tails_and_the_same_on_every_kernel() {
    let channel = Channel::new(0.0, 0.5);
    let draw = |kernel, count| {
        let mut llrs = vec![0.0; count];
        channel.receive_zeros(kernel, &mut Purpose::Measuring.generator(1, 0.0, 0), &mut llrs);
        llrs
    };
    let kernels = Kernel::available();
    assert!(kernels.iter().all(|&kernel| draw(kernel, 1000) == draw(kernels[0], 1000)));

    // σ² = 1 here, so l = 2·(1 + z).
    let noise: Vec<f32> = draw(kernels[0], 1 << 25).iter().map(|llr| llr / 2.0 - 1.0).collect();
    for edge in [0.0, 0.5, 1.0, 2.0, 3.0, 4.0, 4.5, 5.0] {
        let expected = noise.len() as f64 * 0.5 * libm::erfc(f64::from(edge) / 2.0_f64.sqrt());
        for sign in [1.0, -1.0] {
            let beyond = noise.iter().filter(|&&z| sign * z > edge).count() as f64;
            assert!(
                (beyond - expected).abs() < 4.0 * expected.sqrt(),
                "{beyond} samples beyond {edge}, not {expected}"
            );
        }
    }
    // Samples 32 apart come from one draw.
    for (lag, power) in [(1, 1), (32, 1), (32, 2)] {
        let centred = |z: f32| f64::from(z).powi(power) - f64::from(power - 1);
        let sum: f64 =
            noise.iter().zip(&noise[lag..]).map(|(&a, &b)| centred(a) * centred(b)).sum();
        assert!(sum.abs() < 4.0 * f64::from(power) * (noise.len() as f64).sqrt());
    }
}

#[test]
fn streams_differ_in_every_argument() {
    let first = |stream: Purpose, seed, ebn0_db, index| {
        stream.generator(seed, ebn0_db, index).random::<u64>()
    };
    let base = first(Purpose::Measuring, 1, 2.0, 0);
    assert_eq!(base, first(Purpose::Measuring, 1, 1.9 + 0.1, 0));
    for other in [
        first(Purpose::Training, 1, 2.0, 0),
        first(Purpose::Measuring, 2, 2.0, 0),
        first(Purpose::Measuring, 1, 2.1, 0),
        first(Purpose::Measuring, 1, 2.0, 1),
    ] {
        assert_ne!(base, other);
    }
}

/// The paper's loop, word by word.
fn decode_plainly(
    code: &ProductCode,
    decoders: &mut [Box<dyn ComponentDecoder>; 2],
    channel: &DMatrix<f32>,
    alpha: &[f32],
) -> (usize, DMatrix<u8>) {
    let mut prior = channel * 0.0;
    for half in 0.. {
        let input = channel + &prior;
        let words = if half % 2 == 0 { input.transpose() } else { input.clone() };
        let mut messages = Messages::new();
        decoders[half % 2]
            .decode(&Batch::new(words.as_slice(), words.nrows()).unwrap(), &mut messages);
        let extrinsic = DMatrix::from_column_slice(words.nrows(), words.ncols(), messages.values());
        let extrinsic = if half % 2 == 0 { extrinsic.transpose() } else { extrinsic };
        let decision = (input + &extrinsic).map(|llr| u8::from(llr < 0.0));
        if code.contains(&decision) || half == 6 {
            return (half + 1, decision);
        }
        prior = extrinsic * alpha[half.min(alpha.len() - 1)];
    }
    unreachable!()
}

#[test]
fn the_loop_follows_the_paper_with_unequal_codes_and_decoders() {
    let map = |code: &Code| Box::new(MapDecoder::new(code).unwrap()) as Box<dyn ComponentDecoder>;
    for (rows, columns, ebn0_db) in
        [(ebch(128, 113), hamming_7(), 3.0), (ebch(32, 21), ebch(128, 120), 2.2)]
    {
        let code = Arc::new(ProductCode::new(rows.clone(), columns.clone()));
        let mut decoder = ProductDecoder::new(code.clone(), so_scl(&rows), map(&columns)).unwrap();
        let (mut plain, alpha, mut failures) = ([so_scl(&rows), map(&columns)], [0.5, 0.6, 0.7], 0);
        for index in 0..30 {
            let frame = drawn(&code, ebn0_db, index);
            let outcome =
                decoder.decode(frame.llrs(), &Scaling::listed(&alpha).unwrap(), 7).unwrap();
            let (half_iterations, decision) =
                decode_plainly(&code, &mut plain, frame.llrs(), &alpha);
            assert_eq!(
                (outcome.half_iterations, outcome.is_codeword),
                (half_iterations, code.contains(&decision))
            );
            assert_eq!(decoder.decision(), decision);
            let wrong = decision.zip_map(&frame.codeword(), |a, b| u64::from(a ^ b));
            let wrong_message_bits = wrong
                .select_rows(columns.information_set())
                .select_columns(rows.information_set())
                .sum();
            assert_eq!(decoder.errors(&frame), (wrong.sum() > 0, wrong_message_bits));
            failures += usize::from(wrong.sum() > 0);
        }
        assert!((1..30).contains(&failures), "{failures} failures test only one outcome");
    }
}

#[test]
fn pyndiah_scaling_does_not_depend_on_the_scale_of_the_channel() {
    let component = ebch(32, 21);
    let code = Arc::new(ProductCode::new(component.clone(), component.clone()));
    let chase = || Box::new(ChasePyndiah::new(&component, 4).unwrap());
    let mut decoder = ProductDecoder::new(code.clone(), chase(), chase()).unwrap();
    let scaling = Scaling::pyndiah(&Scaling::PYNDIAH_ALPHA, &Scaling::PYNDIAH_BETA).unwrap();
    for index in 0..10 {
        let frame = drawn(&code, 2.6, index);
        let outcome = decoder.decode(frame.llrs(), &scaling, 20).unwrap();
        assert_eq!(decoder.decision(), frame.codeword());
        assert_eq!(decoder.decode(&(frame.llrs() / 8.0), &scaling, 20).unwrap(), outcome);
    }
}

#[test]
fn faults_are_errors() {
    struct Constant(Option<f32>);
    impl ComponentDecoder for Constant {
        fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
            self.0.inspect(|&value| messages.start(batch).fill(value));
        }
    }
    let code = Arc::new(ProductCode::new(hamming_7(), hamming_7()));
    let decode = |output, llrs: DMatrix<f32>| {
        let mut decoder = ProductDecoder::new(
            code.clone(),
            Box::new(Constant(output)),
            Box::new(Constant(output)),
        )
        .unwrap();
        decoder.decode(&llrs, &Scaling::heuristic(), 4).unwrap_err()
    };
    assert!(matches!(decode(Some(0.0), DMatrix::zeros(7, 8)), IterativeError::Invalid(_)));
    assert!(matches!(
        decode(Some(0.0), DMatrix::repeat(7, 7, f32::NAN)),
        IterativeError::Decoder(_)
    ));
    assert!(matches!(
        decode(Some(f32::NAN), DMatrix::repeat(7, 7, 1.0)),
        IterativeError::Component(_)
    ));
    assert!(matches!(decode(None, DMatrix::repeat(7, 7, 1.0)), IterativeError::Component(_)));
    assert!(Scaling::listed(&[]).is_err() && Scaling::listed(&[f32::NAN]).is_err());
}

#[test]
fn a_nan_in_the_last_half_iteration_is_an_error() {
    struct Broken;
    impl pppc_decoders::ComponentDecoder for Broken {
        fn decode(
            &mut self,
            batch: &pppc_decoders::Batch<'_>,
            messages: &mut pppc_decoders::Messages,
        ) {
            messages.start(batch).fill(0.0);
            messages.start(batch)[1] = f32::NAN;
        }
    }
    let code = pppc_codes::Code::single_parity_check(3).unwrap();
    let mut decoder = ProductDecoder::new(
        ProductCode::new(code.clone(), code).into(),
        Box::new(Broken),
        Box::new(Broken),
    )
    .unwrap();
    let llrs = pppc_iterative::DMatrix::from_fn(
        3,
        3,
        |row, column| if row + column == 4 { -1.0 } else { 1.0 },
    );
    assert!(
        decoder.decode(&llrs, &Scaling::heuristic(), 1).unwrap_err().to_string().contains("NaN")
    );
}
