//! What to tell a user who wrote a name that pppc does not know.

/// The cause for a key that must be there, with an example if a newcomer often leaves it out.
pub(crate) fn missing(key: &str) -> String {
    let example = match key {
        "kind" => "error-rate",
        "code" => "{type: ebch, length: 64, dimension: 51}",
        "decoder" => "{type: so-scl, list_size: 8}",
        "list_size" => "8",
        "scaling" => "gmi",
        "ebn0_db" => "[2.0, 2.5]",
        _ => return format!("missing key `{key}`"),
    };
    format!("missing key `{key}`; add it, for example as `{key}: {example}`")
}

/// Keys that resemble one of ours but count something else: their names, ours, and the difference.
const OTHER_UNITS: [(&[&str], &str, &str); 9] = [
    (
        &[
            "iterations",
            "iteration",
            "iters",
            "max_iterations",
            "num_iterations",
            "n_iterations",
            "max_iter",
            "num_iter",
            "full_iterations",
        ],
        "half_iterations",
        "counts the passes over rows and over columns apart, so 8 iterations are 16 half iterations",
    ),
    (
        &["snr", "snr_db", "snrdb", "snrs", "sigma", "noise_variance", "n0"],
        "ebn0_db",
        "is per message bit and in dB; for the energy per symbol use `esn0_db`",
    ),
    (&["ebn0", "ebno", "eb_n0", "eb/n0"], "ebn0_db", "is in dB, not a plain ratio"),
    (
        &["esn0", "esno", "esno_db", "esn0db", "es_n0", "es_n0_db", "es/n0", "ecn0_db"],
        "esn0_db",
        "is per symbol and in dB: Eb/N0 = Es/N0 − 10·log10(rate·bits per symbol)",
    ),
    (
        &["design_snr", "design_esn0", "design_esn0_db", "design_sigma", "design_noise"],
        "design_snr_db",
        "is Eb/N0 in dB at the rate K/N: Eb/N0 = Es/N0 − 10·log10(K/N)",
    ),
    (
        &["bit_errors", "min_bit_errors", "max_bit_errors", "frame_error_rate"],
        "frame_errors",
        "is a number of wrong frames, neither of bits nor a rate",
    ),
    (&["max_bits", "bits"], "max_frames", "counts whole frames, not bits"),
    (&["patterns", "test_patterns"], "p", "counts test positions, of which p give 2^p patterns"),
    (
        &["distance", "d", "designed_distance", "min_distance"],
        "t",
        "counts the errors corrected, and the distance is 2·t + 2, or 2·t + 1 for `bch`",
    ),
];

/// "unknown `what` `name`", with the nearest known name or else all of them.
pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let (known, name): (Vec<&str>, _) = (known.into_iter().collect(), excerpt(name));
    let likeness =
        |candidate: &str| strsim::jaro_winkler(&name.to_lowercase(), &candidate.to_lowercase());
    let nearest = |names: &[&'a str]| {
        names.iter().map(|&name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0))
    };
    let ours = nearest(&known);
    let other_unit =
        (OTHER_UNITS.iter().filter(|(_, key, _)| what == "key" && known.contains(key)))
            .filter_map(|&(names, key, difference)| Some((nearest(names)?.0, key, difference)))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .filter(|other| other.0 > 0.9 && ours.is_none_or(|ours| other.0 >= ours.0));
    let advice = match (other_unit, ours) {
        (Some((_, key, difference)), _) => format!("`{key}` {difference}"),
        _ if what == "key" && name.bytes().all(|byte| byte.is_ascii_digit()) => {
            "a comma ends a value here, so write decimal points and no thousands separators".into()
        }
        (_, Some((likeness, nearest))) if likeness > 0.75 => format!("did you mean `{nearest}`?"),
        (_, Some(_)) => format!("the choices are {}", known.join(", ")),
        (_, None) => "there are none here".into(),
    };
    format!("unknown {what} `{name}`; {advice}")
}

/// The start of a user's text, safe to print.
pub fn excerpt(text: &str) -> String {
    let start: String =
        text.chars().take(60).map(|c| if c.is_control() { '?' } else { c }).collect();
    if text.chars().nth(60).is_some() { start + "…" } else { start }
}

/// A count with its noun, in the singular or the plural.
pub fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// Text on one line.
pub fn one_line(text: &str) -> String {
    without_controls(text).trim().into()
}

/// Text with a space for each character that breaks a line, or that XML does not allow.
pub fn without_controls(text: &str) -> String {
    let is_break = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    text.replace(is_break, " ")
}

#[test]
fn a_near_miss_is_named_and_long_text_is_cut() {
    assert_eq!(
        unknown("key", "lenght", ["length", "order"]),
        "unknown key `lenght`; did you mean `length`?"
    );
    assert_eq!(excerpt(&"a\n".repeat(40)), "a?".repeat(30) + "…");
    assert_eq!(
        (counted(1, "frame"), counted(0, "frame"), one_line(" a\nb ")),
        ("1 frame".into(), "0 frames".into(), "a b".into())
    );
}
