//! `pppc._native`: the thin shell under the Python package. The package converts and checks
//! arrays, and documents everything; `_native.pyi` lists what is here.

mod call;
mod codes;
mod components;
mod decoders;
mod llr_chunks;
mod receiver;
mod results;
mod rules;
mod scripted;
mod shutdown;
mod stopped;
mod tuning;

use std::ffi::OsString;

use pyo3::prelude::*;

/// The `pppc` command, with the decoders of Python files.
#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    let call = call::Call::for_command_line();
    let registry = scripted::registry(py, &call)?;
    Ok(py.detach(|| pppc::main_with_arguments(registry, arguments)))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let wait = wrap_pyfunction!(shutdown::wait_for_workers, module)?;
    module.py().import("atexit")?.call_method1("register", (wait,))?;
    module.add_function(wrap_pyfunction!(shutdown::forget_workers, module)?)?;

    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<codes::Code>()?;
    module.add_class::<decoders::Decoder>()?;
    module.add_class::<codes::Structure>()?;
    module.add_class::<receiver::Receiver>()?;
    module.add_class::<rules::Surroundings>()?;

    module.add_function(wrap_pyfunction!(decoders::check_rule, module)?)?;
    module.add_function(wrap_pyfunction!(tuning::tune, module)?)?;
    module.add_function(wrap_pyfunction!(results::plot, module)?)?;
    module.add_function(wrap_pyfunction!(results::replay, module)?)?;
    module.add_function(wrap_pyfunction!(results::run, module)?)?;
    module.add_function(wrap_pyfunction!(results::merge, module)?)?;
    module.add_function(wrap_pyfunction!(results::load, module)?)?;
    module.add_function(wrap_pyfunction!(results::compare, module)?)?;
    module.add_function(wrap_pyfunction!(results::history, module)?)?;
    module.add_function(wrap_pyfunction!(results::verify, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)
}
