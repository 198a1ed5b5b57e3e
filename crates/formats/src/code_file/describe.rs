//! Writes a code as the keys of a code file that refers to no other file.

use std::collections::BTreeMap;

use pppc_codes::{Code, EbchCode, PolarCode};
use serde::Serialize;

use super::keys::{BitOrder, Encoder};
use crate::document::write_yaml;

/// The keys of a code. Job keys hash them, so their names and their order must stay.
#[derive(Serialize)]
struct Description {
    #[serde(flatten)]
    family: FamilyKeys,
    #[serde(skip_serializing_if = "Option::is_none")]
    encoder: Option<Encoder>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shorten: Option<usize>,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
enum FamilyKeys {
    Ebch(BchKeys),
    Bch(BchKeys),
    Spc {
        length: usize,
    },
    Polar {
        length: usize,
        frozen: Vec<usize>,
        dynamic: BTreeMap<usize, Vec<usize>>,
    },
    Linear {
        generator: Vec<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        bit_reversed: Option<bool>,
    },
}

#[derive(Serialize)]
struct BchKeys {
    length: usize,
    dimension: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    extra_checks: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    primitive_polynomial: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bit_order: Option<BitOrder>,
}

/// A code file that describes this code and refers to no other file.
pub fn code_to_yaml(code: &Code) -> String {
    write_yaml(&describe_code(code))
}

/// The keys of [`code_to_yaml`].
pub(super) fn describe_code(code: &Code) -> serde_json::Value {
    serde_json::json!(description(code))
}

fn description(code: &Code) -> Description {
    if let Some(shortening) = code.shortening() {
        let shorten = Some(shortening.parent.length() - code.length());
        return Description { shorten, ..description(&shortening.parent) };
    }
    let encoder = if code.is_systematic() { None } else { Some(Encoder::Direct) };
    Description { family: family_keys(code), encoder, shorten: None }
}

/// The keys of the most specific family that gives this code and its encoder.
fn family_keys(code: &Code) -> FamilyKeys {
    if code.is_systematic() {
        let extension = code.extension();
        if let Some(ebch) = extension.unwrap_or(code).as_ebch() {
            let keys = bch_keys(code, ebch);
            return if extension.is_some() {
                FamilyKeys::Bch(keys)
            } else {
                FamilyKeys::Ebch(keys)
            };
        }
        if is_single_parity_check(code) && code.polar_form().is_none() {
            return FamilyKeys::Spc { length: code.length() };
        }
    }

    if let Some(form) = code.polar_form()
        && form.order().is_sorted()
        && (code.is_systematic() || form.polar().generator_matrix() == *code.encoding_matrix())
    {
        return polar_keys(form.polar());
    }
    linear_keys(code)
}

fn is_single_parity_check(code: &Code) -> bool {
    let checks = code.parity_check_matrix();
    checks.rows() == 1 && checks.support(0).count() == code.length()
}

/// `ebch` is the code itself, or its extension if it is a plain BCH code.
fn bch_keys(code: &Code, ebch: &EbchCode) -> BchKeys {
    let extra_checks = ebch.extra_checks();
    BchKeys {
        length: code.length(),
        dimension: code.dimension() + extra_checks,
        extra_checks: (extra_checks > 0).then_some(extra_checks),
        primitive_polynomial: ebch.own_primitive_polynomial().map(primitive_polynomial_text),
        bit_order: ebch.has_highest_power_first().then_some(BitOrder::HighestFirst),
    }
}

/// The polynomial whose coefficients are these bits. Its term x is written as `x^1`.
fn primitive_polynomial_text(bits: usize) -> String {
    let mut text = String::new();
    for power in (1..usize::BITS).rev() {
        if (bits >> power) & 1 == 1 {
            text += &format!("x^{power} + ");
        }
    }
    text + "1"
}

fn polar_keys(polar: &PolarCode) -> FamilyKeys {
    FamilyKeys::Polar {
        length: polar.length(),
        frozen: polar.frozen_positions(),
        dynamic: polar.dynamic_bits(),
    }
}

fn linear_keys(code: &Code) -> FamilyKeys {
    let matrix = code.encoding_matrix();
    let digits_of_row = |row| matrix.row_bits(row).iter().map(u8::to_string).collect();
    let generator = (0..code.dimension()).map(digits_of_row).collect();

    // The polar form of an eBCH code has an order of its own, which is not bit reversal.
    let bit_reversed =
        code.polar_form().map(|form| !form.order().is_sorted() && code.as_ebch().is_none());
    FamilyKeys::Linear { generator, bit_reversed }
}
