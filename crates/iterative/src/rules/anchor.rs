//! Anchor decoding (Häger and Pfister, arXiv:1711.07805): a word that has been decoded is trusted
//! until too many others contradict it.

use std::sync::Arc;

use super::syndromes::{Locator, Syndromes, chunks_of};
use super::{Decided, Rule, Visit};
use crate::wiring::{Place, Wiring};
use crate::{IterativeError, Scaling, Transmitter};

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Eligible,
    Anchor,
    /// It has failed or is frozen, and waits for one of its bits to flip.
    Waiting,
}

/// A short list for each word of the ring.
struct Lists<T> {
    room: usize,
    lengths: Vec<u16>,
    items: Vec<T>,
}

impl<T: Copy + PartialEq> Lists<T> {
    fn new(words: usize, room: usize, filler: T) -> Self {
        Self { room, lengths: vec![0; words], items: vec![filler; words * room] }
    }

    fn of(&self, word: usize) -> &[T] {
        &self.items[word * self.room..][..self.lengths[word].into()]
    }

    fn push(&mut self, word: usize, item: T) {
        self.items[word * self.room + usize::from(self.lengths[word])] = item;
        self.lengths[word] += 1;
    }

    fn pop(&mut self, word: usize) -> Option<T> {
        let last = *self.of(word).last()?;
        self.lengths[word] -= 1;
        Some(last)
    }

    fn remove(&mut self, word: usize, item: T) {
        if let Some(index) = self.of(word).iter().position(|&other| other == item)
            && let Some(last) = self.pop(word)
        {
            self.items[word * self.room + index] = last;
        }
    }
}

/// A word as its block and its number there.
type Word = (usize, usize);

/// Its lists go by the numbers that words have in the ring of the syndromes.
pub(crate) struct AnchorRule {
    wiring: Arc<Wiring>,
    syndromes: Syndromes,
    locators: Vec<Option<Locator>>,
    most_conflicts: usize,
    status: Vec<Status>,
    /// A bit for each word that is eligible.
    eligible: Vec<u64>,
    conflicts: Lists<usize>,
    flips: Lists<Place>,
    /// The flips that the word in hand asks for, each with the word that crosses it.
    wanted: Vec<(Place, Option<Word>)>,
}

impl AnchorRule {
    pub(crate) fn new(
        wiring: Arc<Wiring>,
        held_blocks: usize,
        most_conflicts: usize,
    ) -> Result<Self, IterativeError> {
        let locators = wiring
            .codes
            .iter()
            .map(|code| Locator::new(code).map(Some))
            .collect::<Result<Vec<_>, _>>()?;
        let correctable = locators
            .iter()
            .flatten()
            .map(|locator| locator.decoder.correctable())
            .max()
            .unwrap_or(0);
        // Backtracking reaches one word further back than decoding does.
        let syndromes =
            Syndromes::new(wiring.clone(), held_blocks + wiring.reach, &locators, false);
        let words = 64 * syndromes.changed.len();
        Ok(Self {
            wiring,
            syndromes,
            locators,
            most_conflicts,
            status: vec![Status::Eligible; words],
            eligible: vec![0; words / 64],
            conflicts: Lists::new(words, correctable.max(most_conflicts), 0),
            flips: Lists::new(words, correctable, Place::ZERO),
            wanted: Vec::new(),
        })
    }

    #[inline(always)]
    fn index(&self, (block, word): Word) -> usize {
        self.syndromes.first_word(block) + word
    }

    #[inline(always)]
    fn set(&mut self, index: usize, status: Status) {
        self.status[index] = status;
        self.eligible[index / 64] = self.eligible[index / 64] & !(1 << (index % 64))
            | u64::from(status == Status::Eligible) << (index % 64);
    }

    #[inline(always)]
    fn flip(&mut self, block: usize, place: Place, crossing: Option<Word>) {
        self.syndromes.flip(std::iter::once((block - place.back(), place.bit())));
        if let Some(other) = crossing
            .map(|other| self.index(other))
            .filter(|&other| self.status[other] == Status::Waiting)
        {
            self.set(other, Status::Eligible);
            while let Some(anchor) = self.conflicts.pop(other) {
                self.conflicts.remove(anchor, other);
            }
        }
    }

    fn backtrack(&mut self, anchor @ (block, word): Word) {
        let index = self.index(anchor);
        while let Some(frozen) = self.conflicts.pop(index) {
            self.conflicts.remove(frozen, index);
            if self.conflicts.of(frozen).is_empty() {
                self.set(frozen, Status::Eligible);
            }
        }
        while let Some(place) = self.flips.pop(index) {
            let crossing = self.wiring.crossing_word(block, word, place);
            if crossing.is_none_or(|other| self.status[self.index(other)] != Status::Anchor) {
                self.flip(block, place, crossing);
            }
        }
        self.set(index, Status::Waiting);
    }

    /// Decodes an eligible word, and tells whether its syndrome had to be looked up.
    #[inline(always)]
    fn decode(&mut self, own @ (block, word): Word, batch: usize) -> bool {
        let (index, wiring) = (self.index(own), &*self.wiring);
        let batch = &wiring.batches[batch];
        let Some((syndrome, locator)) =
            self.syndromes.of_word(index).zip(self.locators[batch.code].as_mut())
        else {
            self.set(index, Status::Anchor);
            return false;
        };
        let (places, mut wanted) =
            (&wiring.places[batch.first_edge(word)..], std::mem::take(&mut self.wanted));
        wanted.clear();
        for place in locator.locate(syndrome).iter().map(|&error| places[usize::from(error)]) {
            wanted.push((place, wiring.crossing_word(block, word, place)));
        }
        if wiring.has_known(block) && wanted.iter().any(|&(place, _)| wiring.is_known(block, place))
        {
            wanted.clear();
        }
        let mut meets_anchor = false;
        for other in wanted.iter().filter_map(|flip| flip.1) {
            let other = self.index(other);
            if self.status[other] == Status::Anchor {
                meets_anchor = true;
                if self.conflicts.of(other).len() < self.most_conflicts
                    && !self.conflicts.of(index).contains(&other)
                {
                    self.conflicts.push(other, index);
                    self.conflicts.push(index, other);
                }
            }
        }
        if wanted.is_empty() || meets_anchor && !self.conflicts.of(index).is_empty() {
            self.set(index, Status::Waiting);
        } else {
            for &(place, crossing) in &wanted {
                self.flip(block, place, crossing);
                self.flips.push(index, place);
            }
            self.set(index, Status::Anchor);
            // Any anchor that it has met had all the conflicts that it may have.
            for other in wanted.iter().filter_map(|flip| flip.1).filter(|_| meets_anchor) {
                if self.status[self.index(other)] == Status::Anchor {
                    self.backtrack(other);
                }
            }
        }
        self.wanted = wanted;
        true
    }
}

impl Rule for AnchorRule {
    fn arrive(
        &mut self,
        block: usize,
        transmitter: &mut Transmitter,
        _: &Scaling,
    ) -> Result<(), IterativeError> {
        for later in self.syndromes.newly_reached(block) {
            let words = self.index((later, 0))..self.index((later, self.wiring.words()));
            self.status[words.clone()].fill(Status::Eligible);
            self.conflicts.lengths[words.clone()].fill(0);
            self.flips.lengths[words.clone()].fill(0);
            chunks_of(words).for_each(|(chunk, mask)| self.eligible[chunk] = mask);
        }
        self.syndromes.enter(block, transmitter.errors());
        Ok(())
    }

    fn visit(
        &mut self,
        Visit { block, batch, .. }: Visit,
        _: &Scaling,
        _: &Transmitter,
    ) -> Result<usize, IterativeError> {
        let (first, words, mut decodings) =
            (self.index((block, 0)), self.wiring.batches[batch].words.clone(), 0);
        for (chunk, mut ahead) in chunks_of(first + words.start..first + words.end) {
            // Backtracking can make a later word of this batch eligible.
            while let eligible @ 1.. = self.eligible[chunk] & ahead {
                ahead &= u64::MAX << 1 << eligible.trailing_zeros();
                decodings += usize::from(self.decode(
                    (block, 64 * chunk + eligible.trailing_zeros() as usize - first),
                    batch,
                ));
            }
        }
        Ok(decodings)
    }

    fn is_codeword(&mut self, _: usize) -> bool {
        self.syndromes.are_zero()
    }

    fn is_stuck(&self) -> bool {
        self.eligible.iter().all(|&chunk| chunk == 0)
    }

    fn decided(&mut self, block: usize) -> Result<Decided<'_>, IterativeError> {
        Ok(Decided::Errors(self.syndromes.errors(block)))
    }
}
