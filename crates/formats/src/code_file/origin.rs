//! What a code's own keys tell that the code no longer does.

use std::path::Path;

use super::keys::{Family, Phi};
use super::read_code_yaml;
use crate::document::Node;

/// How a code was given.
#[derive(Clone, Copy, Default)]
pub struct CodeOrigin {
    /// Whether it is a polar or PAC code, whose information bits the user has chosen.
    pub has_information_bits: bool,
    /// The function φ that `design_snr_db` went by.
    phi: Option<Phi>,
}

impl CodeOrigin {
    /// That of a code which has been read from this node.
    pub fn of(node: &Node) -> Self {
        if let Ok(Some(path)) = node.file() {
            return Self::of_file(&path);
        }
        let family = node.get("type").and_then(|name| name.parse().ok());
        let phi = node.get("phi").and_then(|name| name.parse().ok()).unwrap_or_default();
        Self {
            has_information_bits: matches!(family, Some(Family::Polar | Family::Pac)),
            phi: node.get("design_snr_db").map(|_| phi),
        }
    }

    /// That of a code which has been read from this file.
    pub fn of_file(path: &Path) -> Self {
        read_code_yaml(path).map_or_else(|_| Self::default(), |node| Self::of(&node))
    }

    /// The convention by which its information bits were chosen, if there are several.
    pub fn design(&self) -> Option<&'static str> {
        Some(match self.phi? {
            Phi::ThreePiece => {
                "the Gaussian approximation with a φ of three pieces (`phi: three-piece`; the other is `phi: chung`)"
            }
            Phi::Chung => "the Gaussian approximation with Chung's φ of two pieces (`phi: chung`)",
        })
    }
}
