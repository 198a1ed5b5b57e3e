//! A component decoder to start from: min-sum on the code's parity checks.

use pppc_codes::Code;
use pppc_decoders::{Batch, ComponentDecoder, LLR_LIMIT, Messages};

pub struct MinSum {
    iterations: usize,
    /// For each check, its positions and its last message to each.
    checks: Vec<Vec<(usize, f32)>>,
}

impl MinSum {
    pub fn new(code: &Code, iterations: usize) -> Self {
        let matrix = code.parity_check_matrix();
        let check = |row| matrix.support(row).map(|position| (position, 0.0)).collect();
        Self { iterations, checks: (0..matrix.rows()).map(check).collect() }
    }
}

impl ComponentDecoder for MinSum {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        for (llrs, extrinsic) in batch.words().zip(messages.start(batch).chunks_mut(batch.length()))
        {
            extrinsic.fill(0.0);
            self.checks.iter_mut().flatten().for_each(|edge| edge.1 = 0.0);
            for _ in 0..self.iterations {
                self.checks.iter_mut().for_each(|check| update(check, llrs, extrinsic));
            }
        }
    }
}

/// Replaces one check's share of the extrinsic sums.
fn update(check: &mut [(usize, f32)], llrs: &[f32], extrinsic: &mut [f32]) {
    let (mut sign, mut least, mut second) = (1.0, LLR_LIMIT, LLR_LIMIT);
    for (position, message) in check.iter() {
        extrinsic[*position] -= message;
        let input = llrs[*position] + extrinsic[*position];
        (sign, least, second) =
            (sign * input.signum(), least.min(input.abs()), second.min(least.max(input.abs())));
    }
    for (position, message) in check {
        let input = llrs[*position] + extrinsic[*position];
        *message = sign * input.signum() * if input.abs() == least { second } else { least };
        extrinsic[*position] += *message;
    }
}

#[test]
fn it_conforms() -> Result<(), Box<dyn std::error::Error>> {
    let code = Code::from(pppc_codes::EbchCode::new(16, 11)?);
    let report = pppc_decoders::check_conformance(&code, &mut MinSum::new(&code, 3))?;
    assert!(report.faults.is_empty() && report.warnings.is_empty(), "{report:?}");
    Ok(())
}
