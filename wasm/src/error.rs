//! Errors and values on their way across the boundary.

use kakari_core::{Diagnostic, Error, ErrorCode};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "../error.js")]
extern "C" {
    type KakariError;
    #[wasm_bindgen(constructor)]
    fn new(code: &str, message: &str, place: JsValue) -> KakariError;
}

/// An error of the core, which JavaScript catches as a `KakariError`.
pub struct Thrown(Error);

pub(crate) type Result<T> = std::result::Result<T, Thrown>;

impl Thrown {
    pub(crate) fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self(Error::new(code, message))
    }
}

impl From<Error> for Thrown {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<Thrown> for JsValue {
    fn from(Thrown(error): Thrown) -> Self {
        let place = to_js(&Warning::from(&error.diagnostic));
        KakariError::new(error.code.name(), &error.to_string(), place.into()).into()
    }
}

/// Something that did not stop the work, but that the user should know.
#[derive(Serialize, Tsify)]
pub struct Warning {
    /// The cause, after the file and the line where those are known.
    message: String,
    #[tsify(optional)]
    file: Option<String>,
    /// Counted from 1.
    #[tsify(optional)]
    line: Option<u32>,
}

impl From<&Diagnostic> for Warning {
    fn from(diagnostic: &Diagnostic) -> Self {
        Self { message: diagnostic.to_string(), file: diagnostic.file.clone(), line: diagnostic.line }
    }
}

#[cfg(feature = "site")]
pub(crate) fn warnings(diagnostics: &[Diagnostic]) -> Vec<Ts<Warning>> {
    diagnostics.iter().map(|diagnostic| to_js(&Warning::from(diagnostic))).collect()
}

/// A plain JavaScript object, with its type. `None` becomes `undefined`.
pub(crate) fn to_js<T: Tsify + Serialize>(value: &T) -> Ts<T>
where
    T::JsType: Clone,
{
    let object = serde_wasm_bindgen::to_value(value).expect("plain data can always be converted");
    Ts::new_unchecked(object)
}

/// Reads an argument. `what` names it in the message if it has the wrong shape.
pub(crate) fn from_js<T: DeserializeOwned>(
    value: impl Into<JsValue>,
    code: ErrorCode,
    what: &str,
) -> Result<T> {
    serde_wasm_bindgen::from_value(value.into()).map_err(|cause| {
        let cause = cause.to_string();
        Thrown::new(code, format!("cannot read {what}: {}", cause.trim_start_matches("Error: ")))
    })
}
