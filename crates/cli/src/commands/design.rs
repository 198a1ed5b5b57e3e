//! `pppc code design`.

use pppc_analysis::{PairGoal, design_pair};
use pppc_codes::{Code, CodeError};
use pppc_experiment::{Error, code_to_yaml};
use pppc_formats::internal::{describe_code, write_yaml};
use serde_json::json;

use super::files::{check_is_free, write_new};
use super::info::{ComponentInfo, DESIGNED_FOR, ProductInfo};
use crate::arguments::Design;
use crate::console::{note, print};

pub(super) fn design(arguments: Design) -> Result<(), Error> {
    if arguments.product {
        return design_product(arguments);
    }
    let Design { length, dimension, distance, out, force, ebn0_db, seed, .. } = arguments;
    let design = pppc_codes::design(length, dimension, distance, ebn0_db, seed).map_err(
        |error| match error {
            CodeError::NotFound(cause) => Error::Failure(cause),
            _ => Error::Input(error.to_string()),
        },
    )?;
    let code = Code::from(design.code);
    let proof = format!("The distance is at least {distance}: {}.", design.proof);
    write_new(
        &out,
        format!("{DESIGNED_FOR}{} dB.\n# {proof}\n{}", design.ebn0_db, code_to_yaml(&code)),
        force,
    )?;
    let info = ComponentInfo::new(&code, design.ebn0_db, Some(design.ebn0_db)).text();
    print(format!("Wrote {}. {proof}\n{info}", out.display())).map(drop)
}

fn design_product(arguments: Design) -> Result<(), Error> {
    let Design { length, dimension, distance, out, force, seed, list_size, polish, .. } = arguments;
    if !length.is_power_of_two() || !(16..=1024).contains(&length) {
        return Err(Error::Input(format!(
            "--length is {length}, but a side must be a power of two from 16 to 1024"
        )));
    }
    let area = length * length;
    if !(1..area).contains(&dimension) || !(1..=area + 1 - dimension).contains(&distance) {
        return Err(Error::Input(format!(
            "a product of {area} bits needs a dimension below that, and a distance from 1 to the Singleton bound"
        )));
    }
    let list_size = list_size.map_or(8, usize::from);
    let heading = format!(
        "# pppc code design --product --length {length} --dimension {dimension} --distance {distance} --list-size {list_size} --seed {seed}{}\n",
        if polish { " --polish" } else { "" }
    );
    // The search takes minutes, so a file that is in the way is named first.
    check_is_free(&out, force, |old| old.starts_with(heading.as_bytes()))?;
    let pair = design_pair(
        &PairGoal { length, dimension, distance, list_size, seed, polishes: polish },
        note,
    );
    let pair = pair.map_err(|error| Error::Failure(error.to_string()))?.ok_or_else(|| {
        Error::Failure("found no such pair, which does not prove that none exists; try a lower dimension or distance".into())
    })?;
    let (ebn0_db, counts) = pair.simulated.unwrap_or_default();
    let decoder = |code: &Code| {
        format!(
            "{{type: so-scl, list_size: {list_size}{}}}",
            if code.as_ebch().is_some() { ", automorphisms: best" } else { "" }
        )
    };
    let decoders = format!(
        "decoder: {{rows: {}, columns: {}}}{}",
        decoder(&pair.rows),
        decoder(&pair.columns),
        if polish { " and polish: true" } else { "" }
    );
    let codes = write_yaml(
        &json!({"rows": describe_code(&pair.rows), "columns": describe_code(&pair.columns)}),
    );
    write_new(&out, format!("{heading}# {pair}, chosen for\n# {decoders}\n{codes}"), force)?;
    let product = ProductInfo::new(&[pair.rows.clone(), pair.columns.clone()], ebn0_db)
        .with_proof(pair.distances.iter().product());
    print(format!(
        "Wrote {}: {pair}, for\n{decoders}\n{}threshold:     {:.2} dB\nsimulated:     {} errors in {} frames at {ebn0_db} dB, {} undetected\n",
        out.display(),
        product.text(),
        pair.threshold_db.unwrap_or(f64::NAN),
        counts.frame_errors,
        counts.frames,
        counts.undetected_errors,
    ))
    .map(drop)
}
