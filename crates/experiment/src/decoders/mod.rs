//! The manifest settings of the built-in decoders, a file for each family.

mod bdd;
mod chase;
mod list;
mod map;
mod sogrand;

use pppc_decoders::{ComponentDecoder, DecoderError};

use crate::Registry;

type Built = Result<Box<dyn ComponentDecoder>, DecoderError>;

pub(crate) fn register(registry: Registry) -> Registry {
    registry
        .with::<list::Sc>("sc")
        .with::<list::Scl<false>>("scl")
        .with::<list::Scl<true>>("so-scl")
        .with::<list::Escl>("escl")
        .with::<chase::Chase>("chase-pyndiah")
        .with::<map::Map>("map")
        .with::<sogrand::Sogrand>("sogrand")
        .with::<bdd::Bdd>("bdd")
}
