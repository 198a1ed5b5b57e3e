//! numpy's `.npz` files: zip archives of named arrays, or of the parts of one sparse matrix of scipy.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::array::check_listed;
use super::npy::{self, Header, MAX_HEADER};
use super::numbers::Numbers;
use super::{Array, Bytes, CheckShape, MAX_BYTES, Parsed, Shape, Variable, chosen, damaged};
use crate::hints::excerpt;

struct Archive {
    zip: ZipArchive<Cursor<Bytes>>,
    /// The bytes that may still be unpacked.
    room: usize,
}

impl Archive {
    /// The header of an array, for which little is unpacked.
    fn header(&mut self, name: &str) -> Parsed<Header> {
        let member = self.zip.by_name(&format!("{name}.npy")).map_err(damaged)?;
        let mut start = Vec::new();
        member.take(MAX_HEADER as u64).read_to_end(&mut start).map_err(damaged)?;
        Header::read(&start)
    }

    fn file(&mut self, name: &str) -> Parsed<Bytes> {
        let member = self.zip.by_name(&format!("{name}.npy")).map_err(damaged)?;
        let size = member.size();
        Bytes::unpacked(member, size, &mut self.room)
    }

    fn numbers(&mut self, name: &str) -> Parsed<Numbers> {
        let file = self.file(name)?;
        Header::read(&file)?.numbers(file)
    }

    /// The matrix that `scipy.sparse.save_npz` has written.
    fn sparse(&mut self, check: CheckShape<'_>) -> Parsed<Array> {
        let sizes = self.numbers("shape")?;
        if sizes.len() != 2 {
            return Err("holds a sparse array that is no matrix".into());
        }
        let shape = Shape::stated(sizes.get(0), sizes.get(1))?;
        check(shape)?;
        let file = self.file("format")?;
        // As Unicode, each letter has three zeros beside it.
        let letters = file[Header::read(&file)?.length..].iter().filter(|&&byte| byte != 0);
        let format: String = letters.take(20).map(|&byte| char::from(byte)).collect();
        if !["csr", "csc", "coo"].contains(&format.as_str()) {
            return Err(format!(
                "holds a sparse matrix in the format `{}`; save `matrix.tocsr()`",
                excerpt(&format)
            ));
        }
        check_listed(self.header("data")?.shape().entries())?;
        let values = self.numbers("data")?;
        if format != "coo" {
            let parts = [self.numbers("indptr")?, self.numbers("indices")?, values];
            return Array::compressed(shape, format == "csc", parts);
        }
        let rows = self.numbers("row")?;
        let columns = self.numbers("col")?;
        if rows.len() != values.len() || columns.len() != values.len() {
            return Err(damaged("a sparse matrix lacks entries"));
        }
        let triple = |entry| [rows.get(entry), columns.get(entry), values.get(entry)];
        Array::sparse(shape, 0.0, (0..values.len()).map(triple))
    }
}

pub(super) fn array(bytes: &Bytes, wanted: Option<&str>, check: CheckShape<'_>) -> Parsed<Array> {
    let zip = ZipArchive::new(Cursor::new(bytes.clone())).map_err(damaged)?;
    let names: Vec<String> =
        zip.file_names().filter_map(|name| Some(name.ok()?.strip_suffix(".npy")?.into())).collect();
    let mut archive = Archive { zip, room: MAX_BYTES };
    if names.is_empty() {
        return Err(
            "is a zip archive without arrays of numpy; unpack it, or save a spreadsheet as CSV"
                .into(),
        );
    }
    if ["format", "shape", "data"].iter().all(|part| names.iter().any(|name| name == part)) {
        if wanted.is_some() {
            return Err(
                "holds one sparse matrix without a name, so `variable` does not apply".into()
            );
        }
        return archive.sparse(check);
    }
    let mut variables = Vec::new();
    for name in &names {
        // A single number, such as a lifting size, often stands beside the matrix.
        let is_secondary = archive.header(name).is_ok_and(|header| header.shape().entries() == 1);
        variables.push(Variable { is_secondary, ..Variable::new(name, name) });
    }
    let name = chosen(variables, wanted)?;
    archive.header(name)?.check(check)?;
    npy::array(archive.file(name)?, check)
}
