//! A Python class as a component decoder. `pppc/_components.py` is the other side.

use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray2};
use pppc_decoders::{Batch, ComponentDecoder, DecoderError, Messages};
use pyo3::prelude::*;

use crate::call::Call;
use crate::scripted::STOPPED;
use crate::shutdown::attach_worker;

pub(crate) struct Component {
    object: Py<PyAny>,
    call: Call,
    /// Whether the class defines `decide`.
    decides: bool,
}

impl Component {
    pub(crate) fn boxed(
        (object, call): (Py<PyAny>, Call),
    ) -> Result<Box<dyn ComponentDecoder>, DecoderError> {
        let mut component = Self { object, call, decides: false };
        component.decides = component
            .visit(|object| object.getattr("decides")?.extract())
            .map_err(DecoderError::UnsuitableCode)?;
        Ok(Box::new(component))
    }

    /// Runs Python code on the object. An exception becomes the cause of a failure.
    fn visit<T>(&self, visit: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> Result<T, String> {
        if self.call.is_abandoned() {
            return Err(STOPPED.into());
        }
        let outcome = attach_worker(|py| {
            visit(self.object.bind(py)).map_err(|error| self.call.keep(py, error))
        });
        outcome.unwrap_or_else(|| Err(STOPPED.into()))
    }
}

fn as_array<'py>(py: Python<'py>, batch: &Batch<'_>) -> PyResult<Bound<'py, PyArray2<f32>>> {
    PyArray1::from_slice(py, batch.llrs()).reshape([batch.words().len(), batch.length()])
}

impl ComponentDecoder for Component {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        let outcome = self.visit(|object| {
            let llrs = as_array(object.py(), batch)?;
            let output = object.call_method1("decode", (llrs, batch.half_iteration()))?;
            let (values, marks): (PyReadonlyArray2<f32>, Option<PyReadonlyArray2<bool>>) =
                output.extract()?;
            match marks {
                None => messages.start(batch).copy_from_slice(values.as_slice()?),
                Some(marks) => {
                    let (own, sign_only) = messages.start_with_signs(batch);
                    own.copy_from_slice(values.as_slice()?);
                    sign_only.copy_from_slice(marks.as_slice()?);
                }
            }
            Ok(())
        });
        if let Err(cause) = outcome {
            messages.fail(cause);
        }
    }

    fn decide(
        &mut self,
        batch: &Batch<'_>,
        messages: &mut Messages,
        bits: &mut [u8],
    ) -> Result<(), DecoderError> {
        if !self.decides {
            self.decode(batch, messages);
            messages.check(batch)?;
            messages.write_decisions(batch, bits);
            return Ok(());
        }
        let outcome = self.visit(|object| {
            let output = object.call_method1("decide", (as_array(object.py(), batch)?,))?;
            let decided: PyReadonlyArray2<u8> = output.extract()?;
            bits.copy_from_slice(decided.as_slice()?);
            Ok(())
        });
        outcome.map_err(|cause| DecoderError::Output(format!("failed: {cause}")))
    }
}
