//! Algebraic decoding of the inner word of a BCH code, from its syndromes.

use crate::EbchCode;
use crate::field::Field;

/// Bounded-distance decoding: in closed form for t ≤ 3 (Peterson), and otherwise by
/// Berlekamp-Massey and a Chien search. It allocates only once.
#[derive(Debug, Clone)]
pub struct BchCorrector {
    code: EbchCode,
    syndromes: Vec<u16>,
    locator: Vec<u16>,
    previous: Vec<u16>,
    spare: Vec<u16>,
    errors: Vec<u16>,
    tables: Tables,
}

/// The roots of locators up to degree three.
#[derive(Debug, Clone)]
struct Tables {
    /// x³ and x⁵ for each x.
    odd_powers: Vec<[u16; 2]>,
    /// For each c, a root of y² + y = c other than 0 and 1, or else zero.
    quadratic: Vec<u16>,
    /// For each c, two of the roots of y³ + y = c if it has three, or else zeros.
    cubic: Vec<[u16; 2]>,
}

impl Tables {
    fn new(field: &Field) -> Self {
        let size = field.period() + 1;
        let (mut quadratic, mut cubic) = (vec![0; size], vec![[0; 2]; size]);
        let mut odd_powers = vec![[0; 2], [1; 2]];
        for y in 2..size as u16 {
            let square = field.multiply(y, y);
            let cube = field.multiply(square, y);
            odd_powers.push([cube, field.multiply(cube, square)]);
            quadratic[usize::from(square ^ y)] = y;
            let roots = &mut cubic[usize::from(cube ^ y)];
            *roots = [roots[1], y];
        }
        Self { odd_powers, quadratic, cubic }
    }

    /// The roots of x² + a·x + b, if there are two.
    #[inline]
    fn of_quadratic(&self, field: &Field, a: u16, b: u16) -> Option<[u16; 3]> {
        (a != 0).then_some(())?;
        let y = self.quadratic[usize::from(field.divide(b, field.multiply(a, a)))];
        let root = field.multiply(a, y);
        (y != 0).then_some([root, root ^ a, 0])
    }

    /// The roots of x³ + a·x + b for nonzero b, if there are three.
    #[inline]
    fn of_cubic(&self, field: &Field, a: u16, b: u16) -> Option<[u16; 3]> {
        let period = field.period();
        if a == 0 {
            let has_three = period.is_multiple_of(3) && field.log(b).is_multiple_of(3);
            return has_three
                .then(|| [0, 1, 2].map(|k| field.power((field.log(b) + k * period) / 3)));
        }
        // x = y·√a.
        let scale = field.low_power((field.log(a) + field.log(a) % 2 * period) / 2);
        let cube = self.odd_powers[usize::from(scale)][0];
        let [first, second] = self.cubic[usize::from(field.divide(b, cube))];
        (first != 0).then_some(())?;
        let (first, second) = (field.multiply(first, scale), field.multiply(second, scale));
        Some([first, second, first ^ second])
    }

    /// The error locations for the syndromes of a code with t ≤ 3. Zero stands for no error.
    #[inline]
    fn locations(&self, field: &Field, syndromes: &[u16]) -> Option<[u16; 3]> {
        let first = syndromes[0];
        let [cube, fifth] = self.odd_powers[usize::from(first)];
        match *syndromes {
            [_, third] if third != cube => {
                (first != 0).then_some(())?;
                self.of_quadratic(field, first, field.divide(third ^ cube, first))
            }
            [_, third, last] if third != cube => {
                let linear = field.divide(last ^ fifth, third ^ cube);
                let [a, b, c] = self.of_cubic(field, linear, third ^ cube)?;
                Some([a ^ first, b ^ first, c ^ first])
            }
            [_, _, last] if last != fifth => None,
            _ => Some([first, 0, 0]),
        }
    }
}

impl BchCorrector {
    pub(crate) fn new(code: &EbchCode) -> Self {
        let polynomial = || vec![0; 2 * code.correctable() + 2];
        Self {
            syndromes: polynomial(),
            locator: polynomial(),
            previous: polynomial(),
            spare: polynomial(),
            errors: Vec::with_capacity(code.correctable().max(3)),
            tables: Tables::new(code.field()),
            code: code.clone(),
        }
    }

    /// The at most t positions of the inner word whose errors give these t syndromes, if any do.
    ///
    /// # Panics
    /// If `odd_syndromes` is not a sum of values of [`EbchCode::syndromes_of`].
    #[inline]
    pub fn locate(&mut self, odd_syndromes: &[u16]) -> Option<&[u16]> {
        self.errors.clear();
        if odd_syndromes.len() > 3 {
            self.search(odd_syndromes)?;
        } else {
            let field = self.code.field();
            let [a, b, c] = self.tables.locations(field, odd_syndromes)?;
            let power =
                |location: u16| if location == 0 { u16::MAX } else { field.log(location) as u16 };
            let (count, [a, b, c]) = (
                u8::from(a != 0) + u8::from(b != 0) + u8::from(c != 0),
                [power(a), power(b), power(c)],
            );
            let (least, most) = (a.min(b).min(c), a.max(b).max(c));
            self.errors.extend([least, a ^ b ^ c ^ least ^ most, most]);
            self.errors.truncate(count.into());
        }
        if self.code.has_highest_power_first() {
            self.errors
                .iter_mut()
                .for_each(|error| *error = self.code.exponent((*error).into()) as u16);
        }
        Some(&self.errors)
    }

    /// Puts the powers of the error locations into `errors`, in ascending order.
    fn search(&mut self, odd_syndromes: &[u16]) -> Option<()> {
        // The reversed locator has its roots at the error locations themselves. Each one that is
        // found is divided out, until a table has the rest.
        let (mut degree, mut searched) = (self.find_locator(odd_syndromes)?, 0);
        let (field, locator) = (self.code.field(), &mut self.locator);
        let times = |a, b| field.multiply(a, b);
        while degree > 3 {
            let is_root = |&power: &usize| {
                let location = field.power(power);
                locator[..=degree]
                    .iter()
                    .fold(0, |value, &coefficient| times(value, location) ^ coefficient)
                    == 0
            };
            searched = (searched..field.period()).find(is_root)?;
            (1..degree).for_each(|index| {
                locator[index] ^= times(locator[index - 1], field.power(searched))
            });
            self.errors.push(searched as u16);
            degree -= 1;
        }
        let roots = match locator[1..=degree] {
            [a, b, c] if times(a, b) == c => return None,
            [a, b, c] => {
                self.tables.of_cubic(field, times(a, a) ^ b, times(a, b) ^ c)?.map(|root| root ^ a)
            }
            [a, b] => self.tables.of_quadratic(field, a, b)?,
            _ => [locator[1], 0, 0],
        };
        (!roots[..degree].contains(&0)).then_some(())?;
        self.errors.extend(roots[..degree].iter().map(|&root| field.log(root) as u16));
        self.errors.sort_unstable();
        self.errors.array_windows().all(|[first, second]| first != second).then_some(())
    }

    /// Finds the error locator and returns its degree, unless that exceeds t.
    fn find_locator(&mut self, odd_syndromes: &[u16]) -> Option<usize> {
        let Self { code, syndromes, locator, previous, spare, .. } = self;
        let (field, t) = (code.field(), code.correctable());
        for index in 1..=2 * t {
            let half = syndromes[index / 2];
            syndromes[index] =
                if index % 2 == 1 { odd_syndromes[index / 2] } else { field.multiply(half, half) };
        }
        for polynomial in [&mut *locator, &mut *previous] {
            polynomial.fill(0);
            polynomial[0] = 1;
        }
        let (mut degree, mut shift, mut previous_discrepancy) = (0, 1, 1);
        // In a binary code every second discrepancy is zero.
        for step in (1..2 * t).step_by(2) {
            let discrepancy = (0..=degree)
                .fold(0, |sum, i| sum ^ field.multiply(locator[i], syndromes[step - i]));
            if discrepancy != 0 {
                spare.copy_from_slice(locator);
                let scale = field.divide(discrepancy, previous_discrepancy);
                for (coefficient, &term) in locator[shift..].iter_mut().zip(previous.iter()) {
                    *coefficient ^= field.multiply(scale, term);
                }
                if 2 * degree < step {
                    std::mem::swap(previous, spare);
                    (degree, shift, previous_discrepancy) = (step - degree, 0, discrepancy);
                }
            }
            shift += 2;
        }
        (degree <= t).then_some(degree)
    }
}
