//! The window decoders against a naive twin that keeps whole arrays and skips nothing.

use pppc_analysis::{Attempt, Receiver, System};
use pppc_codes::{Code, EbchCode};
use pppc_decoders::{
    Batch, BoundedDistance, ComponentDecoder, Kernel, LLR_LIMIT, ListDecoder, ListSettings,
    Messages,
};
use pppc_iterative::{Channel, Purpose, Scaling, Structure};
use rand::RngExt;

const FACTORS: [f32; 3] = [0.5, 0.75, 1.0];

/// The bit at each position, counted over the whole frame. A known zero has none.
type Word = Vec<Option<usize>>;

fn soft_decoder(code: &Code) -> ListDecoder {
    ListDecoder::new(code, &ListSettings::so_scl(2)).unwrap()
}

struct Naive<'a> {
    code: &'a Code,
    words: Vec<Word>,
    /// The word and the position of each edge of each bit.
    edges: Vec<Vec<(usize, usize)>>,
    llrs: &'a [f32],
    messages: Vec<Vec<f32>>,
    decided: Vec<u8>,
    decoders: (ListDecoder, BoundedDistance),
}

impl<'a> Naive<'a> {
    fn new(code: &'a Code, words: Vec<Word>, llrs: &'a [f32]) -> Self {
        let mut edges = vec![Vec::new(); llrs.len()];
        for (word, bits) in words.iter().enumerate() {
            bits.iter().enumerate().for_each(|(position, bit)| {
                bit.iter().for_each(|&bit| edges[bit].push((word, position)))
            });
        }
        let (messages, decided) = (
            vec![vec![0.0; code.length()]; words.len()],
            llrs.iter().map(|&llr| u8::from(llr < 0.0)).collect(),
        );
        Self {
            code,
            words,
            edges,
            llrs,
            messages,
            decided,
            decoders: (soft_decoder(code), BoundedDistance::new(code).unwrap()),
        }
    }

    fn soft(&mut self, word: usize, half_iteration: usize) {
        let input = |bit: usize| {
            let others = self.edges[bit].iter().filter(|edge| edge.0 != word);
            others.fold(self.llrs[bit], |sum, &(other, position)| {
                sum + self.messages[other][position]
            })
        };
        let (inputs, mut output) = (
            Vec::from_iter(self.words[word].iter().map(|bit| bit.map_or(LLR_LIMIT, input))),
            Messages::new(),
        );
        self.decoders.0.decode(&Batch::new(&inputs, inputs.len()).unwrap(), &mut output);
        for (position, (bit, value)) in self.words[word].iter().zip(output.values()).enumerate() {
            self.messages[word][position] = FACTORS[half_iteration.min(2)] * value;
            bit.iter().for_each(|&bit| {
                self.decided[bit] = (inputs[position] + value).is_sign_negative().into()
            });
        }
    }

    fn bits(&self, word: usize) -> Vec<u8> {
        self.words[word].iter().map(|bit| bit.map_or(0, |bit| self.decided[bit])).collect()
    }

    fn hard(&mut self, word: usize) {
        let mut bits = self.bits(word);
        let signs = Vec::from_iter(bits.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)));
        self.decoders
            .1
            .decide(&Batch::new(&signs, signs.len()).unwrap(), &mut Messages::new(), &mut bits)
            .unwrap();
        if self.words[word].iter().zip(&bits).all(|(place, &bit)| place.is_some() || bit == 0) {
            self.words[word]
                .iter()
                .zip(bits)
                .for_each(|(place, bit)| place.iter().for_each(|&place| self.decided[place] = bit));
        }
    }

    /// After each new block, the words of the blocks at these lags are decoded, and then those of
    /// one hard pass.
    fn stream(&mut self, blocks: usize, lags: &[usize], hard_lag: Option<usize>, is_soft: bool) {
        let (count, mut visits) = (self.words.len() / blocks, vec![0; blocks]);
        for newest in 0..blocks + 100 {
            for (step, lag) in lags.iter().chain(&hard_lag).enumerate() {
                let Some(block) = newest.checked_sub(*lag).filter(|&block| block < blocks) else {
                    continue;
                };
                for word in block * count..(block + 1) * count {
                    if is_soft && step < lags.len() {
                        self.soft(word, visits[block])
                    } else {
                        self.hard(word)
                    }
                }
                visits[block] += 1;
            }
        }
    }
}

fn received(structure: &Structure, blocks: usize, ebn0_db: f64, seed: u64) -> (Vec<u8>, Vec<f32>) {
    let mut random = Purpose::Measuring.generator(seed, ebn0_db, 0);
    let message =
        Vec::from_iter((0..blocks * structure.block_bits().0).map(|_| random.random_range(0..2)));
    let sent = structure.encode(&message).unwrap();
    let mut llrs = vec![0.0; sent.len()];
    Channel::new(ebn0_db, structure.rate()).receive_zeros(
        Kernel::selected().unwrap(),
        &mut random,
        &mut llrs,
    );
    llrs.iter_mut().zip(&sent).for_each(|(llr, &bit)| *llr *= 1.0 - 2.0 * f32::from(bit));
    (sent, llrs)
}

fn decoded(
    structure: &Structure,
    llrs: &[f32],
    is_soft: bool,
    half_iterations: usize,
    hard_passes: usize,
) -> Vec<u8> {
    let system = System::of_structure(structure.clone(), move |code, _| {
        Ok(if is_soft {
            Box::new(soft_decoder(code))
        } else {
            Box::new(BoundedDistance::new(code)?)
        })
    });
    let scaling = if is_soft { Scaling::listed(&FACTORS).unwrap() } else { Scaling::hard() };
    let attempt = Attempt::new(&system, scaling, half_iterations).with_hard_passes(hard_passes);
    Receiver::new(&[attempt]).unwrap().decode(llrs).unwrap().bits
}

/// `words` gives those of a block. Soft and hard decisions are tried at Eb/N0 where both leave errors.
fn check_stream(
    structure: &Structure,
    words: impl Fn(usize) -> Vec<Word>,
    (lags, reach): (&[usize], usize),
    blocks: usize,
    [soft_db, hard_db]: [f64; 2],
) {
    for (is_soft, hard_passes, ebn0_db) in
        [(true, 0, soft_db), (true, 1, soft_db), (false, 0, hard_db)]
    {
        let (sent, llrs) = received(structure, blocks, ebn0_db, 1);
        let mut naive =
            Naive::new(structure.components()[0], (0..blocks).flat_map(&words).collect(), &llrs);
        let before = naive.decided.clone();
        naive.stream(
            blocks,
            lags,
            (hard_passes > 0).then(|| lags.iter().max().unwrap() + reach),
            is_soft,
        );
        assert!(naive.decided != sent && naive.decided != before);
        assert!(
            naive.decided == decoded(structure, &llrs, is_soft, 1, hard_passes),
            "soft: {is_soft}, hard passes: {hard_passes}"
        );
    }
}

#[test]
fn a_staircase_decodes_like_its_twin() {
    let code = Code::from(EbchCode::new(32, 21).unwrap());
    let words = |block: usize| {
        let word = |row: usize| {
            let earlier = (0..16).map(|index| Some(256 * block.checked_sub(1)? + 16 * index + row));
            earlier.chain((0..16).map(|column| Some(256 * block + 16 * row + column))).collect()
        };
        (0..16).map(word).collect()
    };
    check_stream(
        &Structure::staircase(&code, 4, 2, None).unwrap(),
        words,
        (&[0, 1, 2, 0, 1, 2], 1),
        40,
        [1.5, 4.0],
    );
}

#[test]
fn ofec_decodes_like_its_twin() {
    // The standard's formulas, with R the row of squares and C their column.
    let bit = |big_r: usize, big_c: usize, r: usize, c: usize| {
        4096 * (big_r / 2) + 256 * (big_r % 2) + 512 * big_c + 16 * r + c
    };
    let word = |big_r: usize, r: usize| -> Word {
        let front = (0..128).map(|k| {
            (big_r >= 20).then(|| bit((big_r ^ 1) - 20 + 2 * (k / 16), k / 16, (k % 16) ^ r, r))
        });
        front.chain((0..128).map(|k| Some(bit(big_r, k / 16, r, (k % 16) ^ r)))).collect()
    };
    let words =
        |block: usize| (0..32).map(|number| word(2 * block + number / 16, number % 16)).collect();
    check_stream(
        &Structure::ofec(&Structure::ofec_code(), 2, None).unwrap(),
        words,
        (&[0, 11], 10),
        36,
        [3.8, 5.0],
    );
}

#[test]
fn a_graph_that_is_not_bipartite_decodes_like_its_twin() {
    // In the complete graph on 17 words, each word is a batch.
    let code = Code::from(EbchCode::new(16, 11).unwrap());
    let edge = |a: usize, b: usize| a.max(b) * (a.max(b) - 1) / 2 + a.min(b);
    let lists: Vec<Vec<usize>> =
        (0..17).map(|a| (0..17).filter(|&b| b != a).map(|b| edge(a, b)).collect()).collect();
    let structure = Structure::from_words(&code, &lists, 0).unwrap();
    let mut failures = 0;
    for (seed, is_soft) in (0..100).map(|seed| (seed, seed % 2 == 0)) {
        let (sent, llrs) = received(&structure, 1, if is_soft { 2.0 } else { 4.5 }, seed);
        let mut naive = Naive::new(
            &code,
            lists.iter().map(|word| word.iter().copied().map(Some).collect()).collect(),
            &llrs,
        );
        for half_iteration in 0..40 {
            if is_soft {
                naive.soft(half_iteration % 17, half_iteration)
            } else {
                naive.hard(half_iteration % 17)
            }
            if (0..17).all(|word| naive.code.contains(&naive.bits(word))) {
                break;
            }
        }
        assert!(naive.decided == decoded(&structure, &llrs, is_soft, 40, 0), "seed {seed}");
        failures += usize::from(naive.decided != sent);
    }
    assert!((5..95).contains(&failures), "{failures}");
}
