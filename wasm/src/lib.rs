//! Kakari's binding to JavaScript. The package's public API is the TypeScript in `js/`, which wraps this.

// wasm-bindgen exports only what is `pub`, and no Rust code links to this crate.
#![allow(unreachable_pub)]

mod error;
mod eval;
mod files;
mod input;
mod layer;
mod model;
mod offsets;
mod packed;
mod train;

#[cfg(feature = "site")]
mod annotate;
#[cfg(feature = "site")]
mod lessons;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}
