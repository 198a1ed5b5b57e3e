//! The keys of the built-in component decoders and of `bp`, a file for each family. The rules bring
//! their keys with them, in the crate `iterative`.

mod bdd;
mod bp;
mod chase;
mod implementation;
mod list;
mod map;
mod osd;
mod sogrand;

use pppc_decoders::{ComponentDecoder, DecoderError};

use crate::registry::{BuiltIns, Decoder};

type Built = Result<Box<dyn ComponentDecoder>, DecoderError>;

pub(crate) fn register(built_ins: &mut BuiltIns) {
    built_ins.add_decoder::<list::Sc>("sc", list::decoder);
    built_ins.add_decoder::<list::Scl<false>>("scl", list::decoder);
    built_ins.add_decoder::<list::Scl<true>>("so-scl", list::decoder);
    built_ins.add_decoder::<list::Escl>("escl", list::decoder);
    built_ins.add_decoder::<chase::Chase>("chase-pyndiah", Decoder::of_component);
    built_ins.add_decoder::<map::Map>("map", map::decoder);
    built_ins.add_decoder::<sogrand::Sogrand>("sogrand", Decoder::of_component);
    built_ins.add_decoder::<osd::Osd>("osd", osd::decoder);
    built_ins.add_decoder::<bdd::Bdd>("bdd", bdd::decoder);
    built_ins.add_decoder::<bp::Bp>("bp", bp::decoder);
}
