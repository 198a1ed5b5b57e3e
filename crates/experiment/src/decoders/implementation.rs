//! The key `implementation` of the decoders that have vector kernels and a twin.

use pppc_decoders::{self as decoders, DecoderError, Kernel};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// `simd`, the default, is exact in single precision, `f64` in double, and `fast` may approximate.
#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Implementation {
    Simd,
    F64,
    Fast,
}

/// What the key chooses on this machine.
pub(super) fn chosen(
    key: Option<Implementation>,
) -> Result<decoders::Implementation, DecoderError> {
    Ok(match key {
        None => decoders::Implementation::Fastest,
        Some(Implementation::Simd) => decoders::Implementation::Simd(Kernel::selected()?),
        Some(Implementation::Fast) => decoders::Implementation::Fast(Kernel::selected()?),
        Some(Implementation::F64) => decoders::Implementation::Reference,
    })
}
