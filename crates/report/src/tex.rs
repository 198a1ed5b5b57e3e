//! Users' text as TeX that plain pdflatex sets as it reads, with no package.

use unicode_normalization::UnicodeNormalization;

const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho \
                     varsigma sigma tau upsilon varphi chi psi omega";
const GREEK_CAPITALS: &str =
    "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P - Sigma T Upsilon Phi X Psi Omega";

/// Characters with their commands in text, in mathematics, and in the T1 encoding.
const TEXT: &str = "ß ss ı i ȷ j ł l Ł L ø o Ø O æ ae Æ AE œ oe Œ OE … dots § S ¶ P † dag ‡ ddag £ pounds \
                    © copyright ® textregistered ™ texttrademark € texteuro ¡ textexclamdown ¿ textquestiondown \
                    \\ textbackslash ~ textasciitilde ^ textasciicircum – textendash — textemdash";
const MATHS: &str = "≤ leq ≥ geq ≠ neq ≈ approx ≃ simeq ∼ sim ≡ equiv ∝ propto ≪ ll ≫ gg ± pm ∓ mp × times ÷ div \
                     · cdot ⋅ cdot • bullet ∘ circ ∗ ast ⊕ oplus ⊗ otimes → rightarrow ← leftarrow ↔ leftrightarrow \
                     ↑ uparrow ↓ downarrow ⇒ Rightarrow ⇐ Leftarrow ⇔ Leftrightarrow ∞ infty √ surd ∑ sum ∏ prod \
                     ∂ partial ∇ nabla ∈ in ∉ notin ⊂ subset ⊆ subseteq ∪ cup ∩ cap ∅ emptyset ℓ ell ¬ neg ⊥ perp \
                     ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil ⟨ langle ⟩ rangle µ mu ϵ epsilon ϕ phi ϑ vartheta ∆ Delta";
const T1: &str = "ð dh Ð DH þ th Þ TH đ dj Đ DJ ŋ ng Ŋ NG « guillemotleft » guillemotright „ quotedblbase ‚ quotesinglbase";
const ACCENTS: &str = "\u{300} ` \u{301} ' \u{302} ^ \u{303} ~ \u{304} = \u{306} u \u{307} . \u{308} \" \u{30a} r \
                       \u{30b} H \u{30c} v \u{323} d \u{326} textcommabelow \u{327} c \u{328} k";

fn look_up(table: &'static str, c: char) -> Option<&'static str> {
    let words: Vec<&str> = table.split(' ').collect();
    words.chunks(2).find(|pair| pair[0].starts_with(c)).map(|pair| pair[1])
}

/// A character that TeX lacks is shown by its number, with a warning.
pub(crate) fn tex(text: &str) -> String {
    let (characters, mut lacking) = (text.nfc().collect::<Vec<char>>(), String::new());
    let mut escaped = String::new();
    for (index, &c) in characters.iter().enumerate() {
        escaped += &character(c).unwrap_or_else(|| {
            lacking.push(c);
            format!("(U+{:04X})", u32::from(c))
        });
        // TeX would join these into a dash or a double quote.
        if "-'’‘".contains(c)
            && characters.get(index + 1).is_some_and(|next| "-'’‘–—".contains(*next))
        {
            escaped += "{}";
        }
    }
    if !lacking.is_empty() {
        log::warn!(
            "plain pdflatex cannot set `{lacking}`, so the TeX files show the numbers of those characters"
        );
    }
    escaped
}

/// The labels that have opted into mathematics, as they are shown and as they were written.
#[derive(Default)]
pub(crate) struct Maths(Vec<(String, String, String)>);

impl Maths {
    pub(crate) fn of<'a>(
        curves: impl IntoIterator<Item = &'a pppc_experiment::CurveResult>,
    ) -> Self {
        // It is checked again, since a stored result may have been edited.
        let checked = |curve: &pppc_experiment::CurveResult| {
            let math = curve.math.clone()?;
            Some((curve.label.clone(), pppc_formats::internal::math_as_text(&math).ok()?, math))
        };
        Self(curves.into_iter().filter_map(checked).collect())
    }

    /// Like [`tex`], for a label that may begin with one of these.
    pub(crate) fn tex(&self, label: &str) -> String {
        let with_math = self
            .0
            .iter()
            .filter(|(whole, ..)| label.starts_with(whole) || whole.starts_with(label));
        let mut with_math = with_math.filter_map(|(_, shown, math)| {
            Some(format!("${math}${}", tex(label.strip_prefix(shown)?)))
        });
        with_math.next().unwrap_or_else(|| tex(label))
    }
}

fn character(c: char) -> Option<String> {
    let greek = |names: &str, first: char| {
        let name = names.split_whitespace().nth((c as usize).checked_sub(first as usize)?)?;
        Some(if name.len() == 1 { format!("$\\mathrm{{{name}}}$") } else { format!("$\\{name}$") })
    };
    Some(match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '<' | '>' | '|' => format!("${c}$"),
        '"' => "\\texttt{\\char34}".into(),
        '`' => "\\`{}".into(),
        '‘' => "{`}".into(),
        '’' => "'".into(),
        '“' => "{``}".into(),
        '”' => "{''}".into(),
        '−' => "$-$".into(),
        '°' => "$^\\circ$".into(),
        '′' => "$'$".into(),
        '‐' | '‑' => "-".into(),
        _ if c.is_whitespace() => " ".into(),
        'α'..='ω' => greek(GREEK, 'α')?,
        'Α'..='Ω' => greek(GREEK_CAPITALS, 'Α')?,
        '²' | '³' | '¹' | '⁰'..='ⁿ' | '₀'..='ₜ' => {
            let plain: String = c.nfkc().map(character).collect::<Option<_>>()?;
            format!("\\text{}script{{{plain}}}", if c >= '₀' { "sub" } else { "super" })
        }
        _ => (look_up(TEXT, c).map(|name| format!("\\{name}{{}}")))
            .or_else(|| look_up(MATHS, c).map(|name| format!("$\\{name}$")))
            .or_else(|| look_up(T1, c).map(|name| in_t1(&format!("\\{name}"))))
            .or_else(|| c.is_ascii_graphic().then(|| c.into()))
            .or_else(|| composed(c))?,
    })
}

fn in_t1(text: &str) -> String {
    format!("{{\\fontencoding{{T1}}\\selectfont{text}}}")
}

/// A Latin letter under its accents, or the plain characters that a ligature stands for.
fn composed(c: char) -> Option<String> {
    let parts: Vec<char> = c.nfkd().collect();
    if parts.len() > 1 && parts.iter().all(char::is_ascii_alphanumeric) {
        return Some(parts.into_iter().collect());
    }
    let (letter, accents) =
        parts.split_first().filter(|(letter, _)| letter.is_ascii_alphabetic())?;
    accents.iter().try_fold(letter.to_string(), |inner, &accent| {
        let accented = format!("\\{}{{{inner}}}", look_up(ACCENTS, accent)?);
        Some(if accent == '\u{328}' { in_t1(&accented) } else { accented })
    })
}

#[test]
fn european_names_and_usual_symbols_stay_text() {
    assert_eq!(tex("Arıkan, Łukasz Dvor\u{30c}ák"), r"Ar\i{}kan, \L{}ukasz Dvo\v{r}\'{a}k");
    assert_eq!(
        tex("Δ ≈ 64² a--b’s 极"),
        r"$\Delta$ $\approx$ 64\textsuperscript{2} a-{}-b's (U+6781)"
    );
}
