//! The list decoders for one kernel, in a crate that builds beside the others. Not part of the API.
#![doc(hidden)]
#![cfg(target_arch = "x86_64")]

use pppc_kernels::list::{Engine, Request};
use pppc_kernels::vector::{Avx2, Kernel};

/// The engine, if `kernel` is this one.
pub fn engine(kernel: Kernel, request: Request<'_>) -> Option<Box<dyn Engine>> {
    (kernel.name() == "avx2").then(|| request.engine::<Avx2>())
}
