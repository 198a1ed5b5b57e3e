//! The list decoders for one kernel, in a crate that builds beside the others. Not part of the API.
#![doc(hidden)]

use pppc_kernels::list::{Engine, Request};
use pppc_kernels::vector::{Kernel, Portable};

/// The engine, if `kernel` is this one.
pub fn engine(kernel: Kernel, request: Request<'_>) -> Option<Box<dyn Engine>> {
    (kernel.name() == "portable").then(|| request.engine::<Portable>())
}
