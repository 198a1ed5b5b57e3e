//! The `pppc` command with one more decoding rule.

use my_decoder::Cautious;
use pppc::codes::Code;
use pppc::decoders::DecoderError;
use pppc::iterative::DecodingRule;
use pppc::{Registry, RuleSettings};

/// The keys of `decoder: {type: cautious, reliable: 5}`.
#[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
struct Settings {
    /// A bit whose |LLR| is above this is not flipped in the first half of the iterations.
    reliable: f32,
}

impl RuleSettings for Settings {
    fn build(&self, code: &Code) -> Result<Box<dyn DecodingRule>, DecoderError> {
        Ok(Box::new(Cautious::new(code, self.reliable)?))
    }
}

fn main() -> std::process::ExitCode {
    pppc::main(Registry::new().with_rule::<Settings>("cautious"))
}
