//! Component codes and structures. `pppc/_codes.py` is the other side.

use std::collections::BTreeMap;
use std::path::PathBuf;

use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pppc_codes::{BitMatrix, Shortening, minimum_distance};
use pppc_experiment::internal::Document;
use pppc_experiment::{Error, Registry, code_to_yaml};
use pppc_formats::internal::GivenCode;
use pyo3::prelude::*;

use crate::call::{Call, document, input_error};

type Bits<'py> = Bound<'py, PyArray1<u8>>;

#[pyclass(frozen)]
pub(crate) struct Code(pub(crate) pppc_codes::Code);

/// The entries of a matrix, row after row.
fn flat<'py>(py: Python<'py>, matrix: &BitMatrix) -> Bits<'py> {
    PyArray1::from_iter(py, (0..matrix.rows()).flat_map(|row| matrix.row_bits(row)))
}

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python<'_>, json: &str, path: Option<PathBuf>) -> PyResult<Self> {
        Call::new().run(py, || {
            let given = match path {
                Some(path) => GivenCode::open(&path)?,
                None => GivenCode::read(&document("the code", json)?)?,
            };
            given.warn_if_unprotected(|cause| Error::Input(cause.into()));
            Ok(Self(given.code))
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

    fn shortened(&self) -> Vec<usize> {
        self.0.shortening().map(Shortening::unsent).unwrap_or_default()
    }

    fn frozen(&self) -> Option<Vec<usize>> {
        Some(self.0.polar_form_of_parent()?.polar().frozen_positions())
    }

    fn dynamic(&self) -> Option<BTreeMap<usize, Vec<usize>>> {
        Some(self.0.polar_form_of_parent()?.polar().dynamic_bits())
    }

    fn polar_order(&self) -> Option<Vec<usize>> {
        Some(self.0.polar_form_of_parent()?.order().into())
    }

    fn precoding_matrix<'py>(&self, py: Python<'py>) -> Option<Bits<'py>> {
        Some(flat(py, &self.0.polar_form_of_parent()?.polar().precoding_matrix()))
    }

    /// A lower and an upper bound of the minimum distance.
    fn distance_bounds(&self, py: Python<'_>) -> (usize, usize) {
        let distance = py.detach(|| minimum_distance(&self.0));
        (distance.lower, distance.upper)
    }

    fn message_of<'py>(
        &self,
        py: Python<'py>,
        words: PyReadonlyArray2<'py, u8>,
    ) -> PyResult<Bits<'py>> {
        let words = words.as_slice()?.chunks_exact(self.0.length());
        Ok(PyArray1::from_iter(py, words.flat_map(|word| self.0.message_of(word))))
    }

    fn to_json(&self) -> String {
        serde_json::json!(GivenCode::from(self.0.clone())).to_string()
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
                .map_err(input_error)
        })?;
        Ok(PyArray1::from_vec(py, words.concat()))
    }
}

#[pyclass(frozen)]
pub(crate) struct Structure {
    structure: pppc_iterative::Structure,
    /// The keys `structure` and `code` as JSON, with the files that they name inlined.
    keys: String,
}

#[pymethods]
impl Structure {
    #[new]
    fn new(py: Python<'_>, json: &str) -> PyResult<Self> {
        Call::new().run(py, || {
            let node = document("the structure", json)?;
            let (structure, keys) = Document::new(node, &Registry::new()).structure()?;
            Ok(Self { structure, keys: keys.to_string() })
        })
    }

    fn to_json(&self) -> &str {
        &self.keys
    }

    /// The message bits and code bits of a block, and whether it is a stream.
    fn shape(&self) -> (usize, usize, bool) {
        let (message_bits, code_bits) = self.structure.block_bits();
        let is_stream = self.structure.stream(0).is_some();
        (message_bits, code_bits, is_stream)
    }

    /// The matrix of a stream's words, row after row, and the length of a row.
    fn words<'py>(&self, py: Python<'py>) -> Option<(Bound<'py, PyArray1<i32>>, usize)> {
        let words = self.structure.words()?;
        let length = self.structure.components()[0].length();
        Some((PyArray1::from_vec(py, words), length))
    }

    /// Encodes one frame. With `undoes`, it returns the message of an encoded frame instead.
    fn encode<'py>(
        &self,
        py: Python<'py>,
        bits: PyReadonlyArray1<'py, u8>,
        undoes: bool,
    ) -> PyResult<Bits<'py>> {
        let bits = bits.as_slice()?;
        let converted = Call::new().run(py, || {
            let converted =
                if undoes { self.structure.message_of(bits) } else { self.structure.encode(bits) };
            converted.map_err(input_error)
        })?;
        Ok(PyArray1::from_vec(py, converted))
    }
}
