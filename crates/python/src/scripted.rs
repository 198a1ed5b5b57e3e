//! Python classes as component decoders and as rules. `pppc/_definitions.py` is the other side.

use std::sync::Arc;

use pppc_decoders::DecoderError;
use pppc_experiment::internal::{Decoder, Script, ScriptedDecoder};
use pppc_experiment::{Error, Registry};
use pppc_formats::internal::{Node, same_name, unknown};
use pyo3::prelude::*;

use crate::call::Call;
use crate::codes::Code;
use crate::components::Component;
use crate::rules::Rule;
use crate::shutdown::attach_worker;

const DEFINITIONS: &str = "pppc._definitions";
const STOPPED: &str = "the run has stopped";

impl Call {
    /// The built-in decoders, those defined in this interpreter, and those of any script.
    pub(crate) fn registry(&self, py: Python<'_>) -> PyResult<Registry> {
        let call = self.clone();
        let interpreter = move |script: &mut Script| {
            Python::attach(|py| {
                let arguments = (
                    script.name.clone(),
                    script.source.clone(),
                    script.path.clone(),
                    script.modules.clone(),
                );
                let defined = py.import(DEFINITIONS).and_then(|module| {
                    let (definitions, modules, warnings): (Bound<'_, PyAny>, _, Vec<String>) =
                        module.call_method1("run_script", arguments)?.extract()?;
                    warnings.iter().for_each(
                        |warning| log::warn!(target: "pppc", "{}: {warning}", script.name),
                    );
                    script.modules = modules;
                    call.wrap(&definitions)
                });
                defined.map_err(|error| {
                    Error::Input(format!("{}: {}", script.name, call.keep(py, error)))
                })
            })
        };
        let defined = self.wrap(&py.import(DEFINITIONS)?.call_method0("defined")?)?;
        Ok(defined
            .into_iter()
            .fold(Registry::new().with_interpreter(Arc::new(interpreter)), Registry::with_scripted))
    }

    fn wrap(&self, definitions: &Bound<'_, PyAny>) -> PyResult<Vec<Box<dyn ScriptedDecoder>>> {
        let wrap = |definition: PyResult<Bound<'_, PyAny>>| {
            let definition = definition?;
            let (name, identity, blind_spot, schema): (String, String, Option<String>, String) =
                definition.call_method0("describe")?.extract()?;
            let is_rule = definition.getattr("is_rule")?.extract()?;
            let (schema, object) =
                (serde_json::from_str(&schema).unwrap_or_default(), Arc::new(definition.unbind()));
            Ok(Box::new(Definition {
                name,
                is_rule,
                identity,
                blind_spot,
                schema,
                object,
                call: self.clone(),
            }) as _)
        };
        definitions.try_iter()?.map(wrap).collect()
    }
}

struct Definition {
    name: String,
    is_rule: bool,
    identity: String,
    blind_spot: Option<String>,
    schema: serde_json::Value,
    object: Arc<Py<PyAny>>,
    call: Call,
}

impl Definition {
    /// The values that a node gives, each under the name of its keyword argument.
    fn given(&self, node: &Node) -> Result<serde_json::Map<String, serde_json::Value>, Error> {
        let known = || {
            self.schema["properties"]
                .as_object()
                .into_iter()
                .flatten()
                .map(|(name, _)| name.as_str())
        };
        let entry = |(key, value): &(String, Node)| {
            let any = (self.schema["additionalProperties"] == true).then_some(key.as_str());
            let name = known().find(|name| same_name(name, key)).or(any);
            Ok((
                name.ok_or_else(|| value.error(unknown("key", key, known())))?.into(),
                value.parse()?,
            ))
        };
        node.entries().iter().map(entry).collect()
    }
}

impl ScriptedDecoder for Definition {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn identity(&self) -> String {
        self.identity.clone()
    }

    fn blind_spot(&self) -> Option<String> {
        self.blind_spot.clone()
    }

    fn schema(&self) -> serde_json::Value {
        self.schema.clone()
    }

    fn configure(&self, keys: &Node) -> Result<(serde_json::Value, Decoder), Error> {
        let given = serde_json::Value::from(self.given(keys)?).to_string();
        let (settings, fault): (String, Option<(String, String)>) = Python::attach(|py| {
            let checked = self
                .object
                .call_method1(py, "check", (given,))
                .and_then(|checked| checked.extract(py));
            checked.map_err(|error| keys.error(self.call.keep(py, error)))
        })?;
        if let Some((key, cause)) = fault {
            return Err(keys.error_at(&key, cause));
        }
        let description = serde_json::from_str(&settings).map_err(|error| keys.error(error))?;
        let (object, call) = (self.object.clone(), self.call.clone());
        let build = move |code: &pppc_codes::Code| {
            let build = |py: Python<'_>| {
                let built = object.call_method1(py, "build", (Code(code.clone()), &settings));
                built.map(|built| (built, call.clone())).map_err(|error| call.keep(py, error))
            };
            attach_worker(build)
                .unwrap_or_else(|| Err(STOPPED.into()))
                .map_err(DecoderError::UnsuitableCode)
        };
        let decoder = match self.is_rule {
            true => Decoder::Rule(Arc::new(move |code| Rule::boxed(build(code)?))),
            false => Decoder::Component {
                build: Arc::new(move |code| Component::boxed(build(code)?)),
                needs_true_llrs: false,
            },
        };
        Ok((description, decoder))
    }
}

/// Runs Python code on a user's decoder or rule. An exception becomes the cause of a failure.
pub(crate) fn in_python<T>(
    object: &Py<PyAny>,
    call: &Call,
    work: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>,
) -> Result<T, String> {
    if call.is_abandoned() {
        return Err(STOPPED.into());
    }
    let outcome = attach_worker(|py| work(object.bind(py)).map_err(|error| call.keep(py, error)));
    outcome.unwrap_or_else(|| Err(STOPPED.into()))
}
