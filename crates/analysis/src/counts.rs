//! What a simulation counts, when it stops, and how its frames are split.

use serde::{Deserialize, Serialize};

use crate::bursts::Bursts;
use crate::statistics::clopper_pearson;

/// The most attempts at a frame after the first.
pub const MAX_FALLBACKS: usize = 8;

pub(crate) fn is_zero<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// What a simulation has counted, which is also the state that it resumes from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counts {
    /// Frames decoded.
    pub frames: u64,
    /// Frames whose decision is not the codeword that was sent.
    pub frame_errors: u64,
    /// Wrong message bits.
    pub bit_errors: u64,
    /// Frame errors whose decision is another codeword.
    pub undetected_errors: u64,
    /// Half iterations in all frames.
    pub half_iterations: u64,
    /// Whether the last frame was an error.
    pub ends_in_error: bool,
    /// Undetected errors whose codeword is likelier than the one sent. A single code counts them,
    /// and so does a product that is polished.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub ml_errors: u64,
    /// Undetected errors whose codeword is exactly as likely as the one sent, counted likewise.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub ml_ties: u64,
    /// Frames in which polishing changed a codeword.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub polished: u64,
    /// The wrong signs that an inner decoder has left in the counted blocks.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub inner_errors: u64,
    /// How many failed frames the next two cover. Older results lack them, and `ml_ties` too.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) detailed_errors: u64,
    /// The sum of the squares of each frame's bit errors, and the most in one frame.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) squared_bit_errors: u64,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) most_bit_errors: u64,
    /// How often a word went to a component decoder, and in how many frames that was counted. Older
    /// results lack both.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) decodings: u64,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) metered_frames: u64,
    /// The frames that each fallback decoded.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) fallback_frames: [u64; MAX_FALLBACKS],
    /// The half iterations of each fallback, which are part of `half_iterations`.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) fallback_half_iterations: [u64; MAX_FALLBACKS],
}

impl Counts {
    /// The codeword error rate. NaN without frames.
    pub fn cer(&self) -> f64 {
        self.frame_errors as f64 / self.frames as f64
    }

    /// The 95 % Clopper-Pearson interval of the codeword error rate.
    pub fn cer_interval(&self) -> (f64, f64) {
        clopper_pearson(self.frame_errors, self.frames)
    }

    /// Whether the sizes of all error bursts, and all ties, are known. Counts that an older release
    /// began lack them.
    pub fn is_detailed(&self) -> bool {
        self.detailed_errors == self.frame_errors
    }

    /// How the bit errors are spread over the frames, if that is known.
    pub fn bursts(&self) -> Option<Bursts> {
        (self.is_detailed() && self.squared_bit_errors < u64::MAX).then_some(Bursts {
            frames: self.frames as f64,
            failed: self.frame_errors as f64,
            sum: self.bit_errors as f64,
            squares: self.squared_bit_errors as f64,
            largest: self.most_bit_errors as f64,
        })
    }

    /// How often a word went to a component decoder, in all frames and attempts, if that is known.
    pub fn decodings(&self) -> Option<u64> {
        (self.metered_frames == self.frames).then_some(self.decodings)
    }

    /// Whether these counts are the `stored` ones, in all that those hold.
    pub fn agrees_with(&self, stored: &Self) -> bool {
        let mut ours = *self;
        if !stored.is_detailed() {
            let Self { ml_ties, detailed_errors, squared_bit_errors, most_bit_errors, .. } =
                *stored;
            ours = Self { ml_ties, detailed_errors, squared_bit_errors, most_bit_errors, ..ours };
        }
        if stored.decodings().is_none() {
            (ours.decodings, ours.metered_frames) = (stored.decodings, stored.metered_frames);
        }
        ours == *stored
    }

    /// All that adds up over frames, with the two that do not, in the order of a stored row. New
    /// counts go at its end.
    pub(crate) fn row<'a>(
        &'a mut self,
        ends_in_error: &'a mut u64,
    ) -> impl Iterator<Item = &'a mut u64> {
        let Self {
            frames,
            half_iterations,
            frame_errors,
            bit_errors,
            undetected_errors,
            ml_errors,
            ..
        } = self;
        let first = [
            frames,
            half_iterations,
            frame_errors,
            bit_errors,
            undetected_errors,
            ends_in_error,
            ml_errors,
        ];
        let fallbacks = self
            .fallback_frames
            .iter_mut()
            .zip(&mut self.fallback_half_iterations)
            .flat_map(<[_; 2]>::from);
        let Self {
            detailed_errors,
            squared_bit_errors,
            most_bit_errors,
            polished,
            ml_ties,
            decodings,
            metered_frames,
            inner_errors,
            ..
        } = self;
        first.into_iter().chain(fallbacks).chain([
            detailed_errors,
            squared_bit_errors,
            most_bit_errors,
            polished,
            ml_ties,
            decodings,
            metered_frames,
            inner_errors,
        ])
    }

    /// The share of the errors that a maximum-likelihood decoder would make too, if there are any.
    pub fn ml_share(&self) -> Option<f64> {
        (self.frame_errors > 0).then(|| self.ml_errors as f64 / self.frame_errors as f64)
    }

    /// Adds the counts of later frames.
    pub fn append(&mut self, later: &Self) {
        let (mut later, most) = (*later, self.most_bit_errors.max(later.most_bit_errors));
        self.row(&mut 0)
            .zip(later.row(&mut 0))
            .for_each(|(sum, term)| *sum = sum.saturating_add(*term));
        (self.ends_in_error, self.most_bit_errors) = (later.ends_in_error, most);
    }

    /// The frames that an attempt decoded, and its half iterations. Number 0 is the first attempt.
    pub fn attempt(&self, number: usize) -> (u64, u64) {
        let later =
            self.fallback_half_iterations.iter().fold(0_u64, |sum, &part| sum.saturating_add(part));
        match number {
            0 => (self.frames, self.half_iterations.saturating_sub(later)),
            1..=MAX_FALLBACKS => {
                (self.fallback_frames[number - 1], self.fallback_half_iterations[number - 1])
            }
            _ => (0, 0),
        }
    }

    pub(crate) fn add(&mut self, frame: &FrameOutcome) {
        self.frames += 1;
        self.metered_frames += 1;
        self.decodings += frame.decodings;
        self.inner_errors += frame.inner_errors;
        self.polished += u64::from(frame.is_polished);
        if frame.is_error {
            let bit_errors = u64::from(frame.bit_errors);
            self.frame_errors += 1;
            self.bit_errors += bit_errors;
            self.undetected_errors += u64::from(frame.is_codeword);
            self.ml_errors += u64::from(frame.is_likelier);
            self.ml_ties += u64::from(frame.is_tie);
            self.detailed_errors += 1;
            self.squared_bit_errors =
                self.squared_bit_errors.saturating_add(bit_errors * bit_errors);
            self.most_bit_errors = self.most_bit_errors.max(bit_errors);
        }
        self.ends_in_error = frame.is_error;
        self.half_iterations += u64::from(frame.half_iterations[0]);
        for (index, &count) in
            frame.half_iterations[1..].iter().take_while(|&&count| count > 0).enumerate()
        {
            self.half_iterations += u64::from(count);
            self.fallback_frames[index] += 1;
            self.fallback_half_iterations[index] += u64::from(count);
        }
    }
}

/// How one frame ended.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct FrameOutcome {
    pub(crate) is_error: bool,
    pub(crate) is_codeword: bool,
    pub(crate) is_likelier: bool,
    pub(crate) is_tie: bool,
    pub(crate) is_polished: bool,
    pub(crate) bit_errors: u32,
    pub(crate) decodings: u64,
    pub(crate) inner_errors: u64,
    /// Those of each attempt; zero for one that did not run.
    pub(crate) half_iterations: [u32; 1 + MAX_FALLBACKS],
}

/// When a point has enough frames. The rule is applied after each frame, in order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StopRule {
    /// Stop at this many frame errors, if given.
    pub frame_errors: Option<u64>,
    /// Stop at this many frames.
    pub max_frames: u64,
}

impl StopRule {
    /// The rule that stops at whichever limit comes first.
    pub fn new(frame_errors: Option<u64>, max_frames: u64) -> Self {
        Self { frame_errors, max_frames }
    }

    /// Whether these counts are enough.
    pub fn is_met(&self, counts: &Counts) -> bool {
        counts.frames >= self.max_frames
            || self.frame_errors.is_some_and(|target| counts.frame_errors >= target)
    }

    /// Whether a run under this rule passes through these counts, and so can go on from them.
    pub fn passes_through(&self, counts: &Counts) -> bool {
        let errors_before_last_frame = counts.frame_errors - u64::from(counts.ends_in_error);
        counts.frames <= self.max_frames
            && self.frame_errors.is_none_or(|target| errors_before_last_frame < target)
    }

    /// A shard's part of this rule: its own frames, and its share of the errors, rounded up.
    pub fn for_shard(&self, shard: Shard) -> Self {
        Self {
            frame_errors: self.frame_errors.map(|target| target.div_ceil(shard.count)),
            max_frames: self.max_frames.saturating_sub(shard.number - 1).div_ceil(shard.count),
        }
    }
}

/// Part `number` of `count`, counted from 1: every `count`-th frame from frame `number` − 1 on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    number: u64,
    count: u64,
}

impl Shard {
    /// All frames.
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// The shard, if `number` is from 1 to `count`.
    pub fn new(number: u64, count: u64) -> Option<Self> {
        (1..=count).contains(&number).then_some(Self { number, count })
    }

    /// Which shard this is, counted from 1.
    pub fn number(self) -> u64 {
        self.number
    }

    /// How many shards there are.
    pub fn count(self) -> u64 {
        self.count
    }

    /// The index among all frames of this shard's frame with this index.
    pub fn frame(self, index: u64) -> u64 {
        index * self.count + self.number - 1
    }
}
