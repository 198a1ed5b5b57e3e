//! Simple mathematics in a label, from a fixed list of symbols that SVG, PNG and TeX can all show.

const SYMBOLS: &str = "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ pi π \
    rho ρ sigma σ tau τ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω ell ℓ \
    times × cdot · pm ± le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ approx ≈ sim ∼ infty ∞ to → rightarrow → oplus ⊕ otimes ⊗ max max min min log log ln ln";
const PLAIN: &str = "0123456789+-=()aeoxhklmnpstijruv";
const LOW: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ";
const HIGH: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵉᵒˣʰᵏˡᵐⁿᵖˢᵗⁱʲʳᵘᵛ";

/// The mathematics as plain characters, or why it is not allowed. What is allowed is safe between dollars in TeX.
pub fn math_as_text(math: &str) -> Result<String, String> {
    let (mut rest, mut text, mut scripts) = (math.trim(), String::new(), String::new());
    while let Some(first) = rest.chars().next() {
        if first != '_' && first != '^' {
            let symbol = symbol(&mut rest)?;
            scripts.retain(|_| symbol == " ");
            text += &symbol;
            continue;
        }
        if scripts.contains(first) {
            return Err(format!(
                "`{first}` comes twice in a row; put what belongs together in braces"
            ));
        }
        scripts.push(first);
        rest = rest[1..].trim_start();
        let script = group(&mut rest)?;
        let shifted = |c: char| if first == '_' { LOW } else { HIGH }.chars().nth(PLAIN.find(c)?);
        text += &script
            .chars()
            .map(shifted)
            .collect::<Option<String>>()
            .unwrap_or_else(|| if first == '^' { format!("^{script}") } else { script });
    }
    if text.is_empty() { Err("is empty".into()) } else { Ok(text) }
}

/// One symbol, or several in braces.
fn group(rest: &mut &str) -> Result<String, String> {
    let Some(inner) = rest.strip_prefix('{') else { return symbol(rest) };
    let mut text = String::new();
    *rest = inner;
    while !rest.starts_with('}') {
        text += &symbol(rest)?;
    }
    *rest = &rest[1..];
    Ok(text)
}

fn symbol(rest: &mut &str) -> Result<String, String> {
    let first = rest.chars().next().ok_or("ends too early")?;
    *rest = &rest[first.len_utf8()..];
    if first.is_ascii_alphanumeric() || " +-=()[],.;:/<>|!*".contains(first) {
        return Ok(first.into());
    }
    if first != '\\' {
        return Err(format!("cannot hold `{}`", first.escape_debug()));
    }
    let name;
    (name, *rest) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()));
    if name == "mathrm"
        && let Some((word, later)) = rest.strip_prefix('{').and_then(|inner| inner.split_once('}'))
        && word.chars().all(|c| c.is_ascii_alphanumeric())
    {
        *rest = later;
        return Ok(word.into());
    }
    let symbols: Vec<&str> = SYMBOLS.split_whitespace().collect();
    let known = symbols.chunks(2).find(|pair| pair[0] == name).map(|pair| pair[1].to_owned());
    known.ok_or_else(|| {
        format!(
            "`\\{name}` is not among the symbols that a label can show: mathrm, {}",
            Vec::from_iter(symbols.iter().step_by(2).copied()).join(", ")
        )
    })
}

#[test]
fn only_the_listed_symbols_pass() {
    assert_eq!(
        math_as_text(r"L = 8, \alpha_1 \le 10^{-3}, E_\mathrm{b}").unwrap(),
        "L = 8, α₁ ≤ 10⁻³, Eb"
    );
    for math in [
        r"\input{x}",
        "a$",
        "a_",
        "a_{1",
        "a_1_2",
        "50%",
        "a}",
        r"\mathrm{\x}",
        r"\\",
        "a_{{{1}}}",
        "",
    ] {
        assert!(math_as_text(math).is_err(), "{math}");
    }
}
