//! Component codes and structures.

use std::path::PathBuf;

use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pppc_codes::BitMatrix;
use pppc_experiment::{Error, code_to_yaml, read_code};
use pppc_formats::internal::{code_from_node, describe_code, warn_if_unprotected};
use pyo3::prelude::*;

use crate::call::{Call, document};

type Bits<'py> = Bound<'py, PyArray1<u8>>;

#[pyclass(frozen)]
pub(crate) struct Code(pub(crate) pppc_codes::Code);

fn flat<'py>(py: Python<'py>, matrix: &BitMatrix) -> Bits<'py> {
    PyArray1::from_iter(py, (0..matrix.rows()).flat_map(|row| matrix.row_bits(row)))
}

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python<'_>, json: &str, path: Option<PathBuf>) -> PyResult<Self> {
        Call::new().run(py, || {
            let code = path.map_or_else(
                || code_from_node(&document("the code", json)?),
                |path| read_code(&path),
            )?;
            warn_if_unprotected(&code, |cause| Error::Input(cause.into()));
            Ok(Self(code))
        })
    }

    fn information_set(&self) -> Vec<usize> {
        self.0.information_set().into()
    }

    fn length(&self) -> usize {
        self.0.length()
    }

    fn generator_matrix<'py>(&self, py: Python<'py>) -> Bits<'py> {
        flat(py, self.0.encoding_matrix())
    }

    fn parity_check_matrix<'py>(&self, py: Python<'py>) -> Bits<'py> {
        flat(py, self.0.parity_check_matrix())
    }

    fn message_of<'py>(
        &self,
        py: Python<'py>,
        words: PyReadonlyArray2<'py, u8>,
    ) -> PyResult<Bits<'py>> {
        Ok(PyArray1::from_iter(
            py,
            words
                .as_slice()?
                .chunks_exact(self.0.length())
                .flat_map(|word| self.0.message_of(word)),
        ))
    }

    fn to_json(&self) -> String {
        describe_code(&self.0).to_string()
    }

    fn to_yaml(&self) -> String {
        code_to_yaml(&self.0)
    }

    fn encode<'py>(
        &self,
        py: Python<'py>,
        messages: PyReadonlyArray2<'py, u8>,
    ) -> PyResult<Bits<'py>> {
        let messages = messages.as_slice()?.chunks(self.0.dimension());
        let words = Call::new().run(py, || {
            messages
                .map(|message| self.0.encode(message))
                .collect::<Result<Vec<_>, _>>()
                .map_err(|error| Error::Input(error.to_string()))
        })?;
        Ok(PyArray1::from_vec(py, words.concat()))
    }
}

/// A structure, with the keys `structure` and `code` that give it without any other file.
#[pyclass(frozen)]
pub(crate) struct Structure(pppc_iterative::Structure, String);

#[pymethods]
impl Structure {
    #[new]
    fn new(py: Python<'_>, json: &str) -> PyResult<Self> {
        let (structure, keys) = Call::new()
            .run(py, || pppc_experiment::internal::structure(&document("the structure", json)?))?;
        Ok(Self(structure, keys.to_string()))
    }

    fn to_json(&self) -> &str {
        &self.1
    }

    /// The message bits and code bits of a block, and whether it is a stream.
    fn shape(&self) -> (usize, usize, bool) {
        (self.0.block_bits().0, self.0.block_bits().1, self.0.stream(0).is_some())
    }

    /// The matrix of a stream's words, row after row, and the length of a row.
    fn words<'py>(&self, py: Python<'py>) -> Option<(Bound<'py, PyArray1<i32>>, usize)> {
        Some((PyArray1::from_vec(py, self.0.words()?), self.0.components()[0].length()))
    }

    /// Encodes one frame, or with `undoes` takes its message.
    fn encode<'py>(
        &self,
        py: Python<'py>,
        bits: PyReadonlyArray1<'py, u8>,
        undoes: bool,
    ) -> PyResult<Bits<'py>> {
        let (bits, convert) = (
            bits.as_slice()?,
            if undoes {
                pppc_iterative::Structure::message_of
            } else {
                pppc_iterative::Structure::encode
            },
        );
        let converted = Call::new()
            .run(py, || convert(&self.0, bits).map_err(|error| Error::Input(error.to_string())))?;
        Ok(PyArray1::from_vec(py, converted))
    }
}
