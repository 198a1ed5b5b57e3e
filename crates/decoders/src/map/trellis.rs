//! The BCJR algorithm on a minimal syndrome trellis.
//!
//! A state holds the running parities of the checks that have begun and not yet ended. All terms
//! are positive, so nothing cancels, as it would in a sum over the dual code.

use pppc_codes::Code;

use super::{Doubles, LANES};
use crate::DecoderError;
use crate::checks::syndrome_columns;
use crate::component::saturate;

const MAX_CHECKS: usize = 20;
const MAX_STATES: usize = 1 << 24;

/// The edges of one position.
struct Section {
    position: usize,
    /// For each state, the next state after a 0 and after a 1. State 0 of every depth is a dead
    /// end of weight zero, which stands for a missing edge.
    next: Vec<[u32; 2]>,
    /// For each next state, the state before a 0 and before a 1.
    previous: Vec<[u32; 2]>,
}

pub(super) struct Trellis {
    input_limit: f32,
    sections: Vec<Section>,
    /// The weights of a 0 and a 1 at each position.
    weights: Vec<[Doubles; 2]>,
    forward: Vec<Vec<Doubles>>,
    backward: [Vec<Doubles>; 2],
}

impl Trellis {
    pub(super) fn new(code: &Code) -> Result<Self, DecoderError> {
        let (length, checks) = (code.length(), code.length() - code.dimension());
        let too_large = || {
            DecoderError::UnsuitableCode(format!(
                "MAP decoding takes at most {MAX_CHECKS} parity checks and {MAX_STATES} trellis states in all, \
                 which this code of length {length} with {checks} checks exceeds"
            ))
        };
        if checks > MAX_CHECKS {
            return Err(too_large());
        }
        // The polar order of an eBCH code has a smaller trellis than the cyclic one.
        let order: Vec<usize> =
            match code.shortening().and_then(|s| Some((s.parent.polar_form()?, &s.sent))) {
                Some((form, sent)) => {
                    form.order().iter().filter_map(|p| sent.binary_search(p).ok()).collect()
                }
                None => code
                    .polar_form()
                    .map_or_else(|| (0..length).collect(), |form| form.order().to_vec()),
            };
        let by_position = syndrome_columns(code);
        let columns: Vec<u32> = order.iter().map(|&position| by_position[position]).collect();
        let sections = sections(&order, &columns, checks).ok_or_else(too_large)?;
        let states = |count| vec![Doubles([0.0; LANES]); count];
        let widest = sections.iter().map(|section| section.previous.len()).max().unwrap_or(0);
        Ok(Self {
            input_limit: 700.0 / (checks + 1) as f32,
            weights: vec![[Doubles([1.0; LANES]); 2]; length],
            forward: sections.iter().map(|section| states(section.next.len())).collect(),
            backward: [states(widest), states(widest)],
            sections,
        })
    }

    pub(super) fn states(&self) -> usize {
        self.forward.iter().map(Vec::len).sum()
    }

    /// Decodes up to [`LANES`] words.
    #[inline(always)]
    pub(super) fn decode(&mut self, llrs: &[f32], extrinsic: &mut [f32]) {
        let length = self.sections.len();
        for (index, llr) in llrs.iter().enumerate() {
            let unlikely = f64::from(-llr.abs().min(self.input_limit)).exp();
            let [zero, one] = &mut self.weights[index % length];
            (zero.0[index / length], one.0[index / length]) =
                if *llr < 0.0 { (unlikely, 1.0) } else { (1.0, unlikely) };
        }
        self.forward[0][1] = Doubles([1.0; LANES]);
        for (depth, section) in self.sections[..length - 1].iter().enumerate() {
            let (before, after) = self.forward.split_at_mut(depth + 1);
            let (before, weights) = (&before[depth], self.weights[section.position]);
            for (state, edges) in after[0].iter_mut().zip(&section.previous) {
                *state = weigh(&weights, &before[edges[0] as usize], &before[edges[1] as usize]);
            }
        }
        self.backward[0][1] = Doubles([1.0; LANES]);
        for (section, forward) in self.sections.iter().zip(&self.forward).rev() {
            let ([after, before], weights) = (&mut self.backward, self.weights[section.position]);
            let mut sums = [[0.0; LANES]; 2];
            for ((state, edges), forward) in before.iter_mut().zip(&section.next).zip(forward) {
                let (zero, one) = (after[edges[0] as usize], after[edges[1] as usize]);
                *state = weigh(&weights, &zero, &one);
                accumulate(&mut sums[0], forward, &zero);
                accumulate(&mut sums[1], forward, &one);
            }
            for (lane, word) in extrinsic.chunks_exact_mut(length).enumerate() {
                word[section.position] = saturate((sums[0][lane].ln() - sums[1][lane].ln()) as f32);
            }
            self.backward.swap(0, 1);
        }
    }
}

#[inline(always)]
fn weigh(weights: &[Doubles; 2], zero: &Doubles, one: &Doubles) -> Doubles {
    let mut sum = *zero;
    for lane in 0..LANES {
        sum.0[lane] = weights[0].0[lane] * zero.0[lane] + weights[1].0[lane] * one.0[lane];
    }
    sum
}

#[inline(always)]
fn accumulate(sums: &mut [f64; LANES], forward: &Doubles, backward: &Doubles) {
    for (lane, sum) in sums.iter_mut().enumerate() {
        *sum += forward.0[lane] * backward.0[lane];
    }
}

/// The partial syndromes that can be reached from zero and can return to it, linked.
fn sections(order: &[usize], columns: &[u32], checks: usize) -> Option<Vec<Section>> {
    // The last depth from which the remaining columns span each syndrome.
    let mut returns_until = vec![0; 1 << checks];
    let mut span = vec![0];
    returns_until[0] = columns.len() + 1;
    for (depth, &column) in columns.iter().enumerate().rev() {
        if returns_until[column as usize] == 0 {
            for index in 0..span.len() {
                span.push(span[index] ^ column);
                returns_until[(span[index] ^ column) as usize] = depth + 1;
            }
        }
    }
    let mut numbers = vec![0; 1 << checks];
    let (mut states, mut sections, mut total) = (vec![0], Vec::new(), 0);
    for (depth, (&position, &column)) in order.iter().zip(columns).enumerate() {
        let mut section =
            Section { position, next: vec![[0; 2]; states.len() + 1], previous: vec![[0; 2]] };
        let mut next_states = Vec::new();
        for (state, &syndrome) in (1..).zip(&states) {
            for (bit, next) in [syndrome, syndrome ^ column].into_iter().enumerate() {
                if returns_until[next as usize] <= depth + 1 {
                    continue;
                }
                let number = &mut numbers[next as usize];
                if *number == 0 {
                    next_states.push(next);
                    section.previous.push([0; 2]);
                    *number = next_states.len() as u32;
                }
                section.next[state as usize][bit] = *number;
                section.previous[*number as usize][bit] = state;
            }
        }
        next_states.iter().for_each(|&syndrome| numbers[syndrome as usize] = 0);
        total += next_states.len();
        (total <= MAX_STATES).then_some(())?;
        states = next_states;
        sections.push(section);
    }
    Some(sections)
}
