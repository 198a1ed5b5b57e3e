//! The range and ticks of an axis.

pub(super) struct Scale {
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) is_logarithmic: bool,
    /// Values with their text; a minor tick has none.
    pub(super) ticks: Vec<(f64, Option<Tick>)>,
}

/// The text at a tick, plain and as mathematics in TeX.
pub(super) struct Tick {
    pub(super) plain: String,
    pub(super) tex: String,
}

pub(super) fn extent(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    values
        .filter(|value| value.is_finite())
        .map(|value| (value, value))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

impl Scale {
    /// An axis over these values, unless its `range` is given, with at most `most` ticks.
    pub(super) fn linear(
        values: impl Iterator<Item = f64>,
        range: Option<[f64; 2]>,
        most: f64,
    ) -> Self {
        let [low, high] = range.unwrap_or_else(|| {
            let (least, greatest) = extent(values).unwrap_or((0.0, 1.0));
            let span = if greatest - least > 1e-9 {
                greatest - least
            } else {
                least.abs().clamp(1e-3, 1.0) * 4.0
            };
            [least - 0.04 * span, greatest + 0.04 * span]
        });
        let magnitude = 10.0_f64.powf(((high - low) / most).log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|factor| factor * magnitude);
        let step =
            steps.into_iter().find(|step| (high - low) / step <= most).unwrap_or(10.0 * magnitude);
        let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
        let tick = |index: i64| {
            let text = format!("{:.decimals$}", index as f64 * step);
            (index as f64 * step, Some(Tick { plain: text.replace('-', "−"), tex: text }))
        };
        let ticks = ((low / step - 1e-6).ceil() as i64..=(high / step + 1e-6).floor() as i64)
            .map(tick)
            .collect();
        Self { low, high, is_logarithmic: false, ticks }
    }

    /// An axis of probabilities: in whole decades over these values, unless its `range` is given.
    pub(super) fn logarithmic(values: impl Iterator<Item = f64>, range: Option<[f64; 2]>) -> Self {
        let [low, high] = range.unwrap_or_else(|| {
            let (least, most) = extent(values.map(f64::log10)).unwrap_or((-1.0, 0.0));
            [(least - 0.1).floor(), most.ceil()].map(|exponent| 10.0_f64.powi(exponent as i32))
        });
        let decades = (high / low).log10();
        if decades < 0.5 {
            return Self {
                is_logarithmic: true,
                ..Self::linear([].into_iter(), Some([low, high]), 4.0)
            };
        }
        let superscript = |c: char| {
            c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻')
        };
        let mut ticks = Vec::new();
        for exponent in low.log10().floor() as i32..=high.log10().ceil() as i32 {
            for factor in 1..if decades > 10.0 { 2 } else { 10 } {
                let is_named = match factor {
                    1 => exponent % (decades / 12.0).ceil() as i32 == 0,
                    _ => decades < 0.99 && [2, 3, 5].contains(&factor),
                };
                let lead = |times: &str| {
                    if factor == 1 { String::new() } else { format!("{factor}{times}") }
                };
                let text = is_named.then(|| Tick {
                    plain: format!(
                        "{}10{}",
                        lead("·"),
                        exponent.to_string().chars().map(superscript).collect::<String>()
                    ),
                    tex: format!("{}10^{{{exponent}}}", lead("{\\cdot}")),
                });
                ticks.push((f64::from(factor) * 10.0_f64.powi(exponent), text));
            }
        }
        let mut scale = Self { low, high, is_logarithmic: true, ticks: Vec::new() };
        ticks.retain(|tick| scale.holds(tick.0));
        scale.ticks = ticks;
        scale
    }

    /// Where a value lies, from 0 at the low end to 1 at the high end.
    pub(super) fn fraction(&self, value: f64) -> f64 {
        let scale = |value: f64| if self.is_logarithmic { value.max(1e-300).ln() } else { value };
        (scale(value) - scale(self.low)) / (scale(self.high) - scale(self.low))
    }

    /// The value at such a fraction.
    pub(super) fn value(&self, fraction: f64) -> f64 {
        match self.is_logarithmic {
            true => self.low * (self.high / self.low).powf(fraction),
            false => self.low + (self.high - self.low) * fraction,
        }
    }

    pub(super) fn holds(&self, value: f64) -> bool {
        (-1e-6..=1.0 + 1e-6).contains(&self.fraction(value))
    }
}
