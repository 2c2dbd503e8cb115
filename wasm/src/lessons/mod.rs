//! What the Train and Learn views call.

mod dataset;
mod traces;

// Tsify names the core's alias in the traces' types, but does not declare it.
#[wasm_bindgen::prelude::wasm_bindgen(typescript_custom_section)]
const LABEL: &str = "type Label = number;";
