//! Builds the WebAssembly module and its JavaScript glue.

use crate::setup;
use crate::shell::{Run, path};
use anyhow::Result;
use std::fs;
use std::path::{Path, PathBuf};

const TARGET: &str = "wasm32-unknown-unknown";

/// How hard the compiler works.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Profile {
    /// Incremental, for development.
    Quick,
    /// As it ships.
    Release,
}

/// Builds the full module, which the site uses, and the package fetches to read, write, score or train.
pub(crate) fn build_for_site(profile: Profile) -> Result<()> {
    build(profile, "site", &path("wasm/js/generated"))
}

/// Builds the small module, which only loads and applies models, and returns its folder.
pub(crate) fn build_analyzer(profile: Profile) -> Result<PathBuf> {
    let out = path("target/cross/analyzer");
    build(profile, "", &out)?;
    Ok(out)
}

fn build(profile: Profile, features: &str, out: &Path) -> Result<()> {
    let name = if profile == Profile::Quick { "wasm-quick" } else { "wasm" };
    setup::cross_cargo("build", TARGET, "std,panic_abort")?
        .args(["--package", "kakari-wasm", "--profile", name, "--features", features])
        .env("RUSTFLAGS", "-C target-feature=+simd128")
        .run()?;
    let compiled = path("target/cross").join(TARGET).join(name).join("kakari_wasm.wasm");
    let (module, stamp) = (out.join("kakari_bg.wasm"), path(format!("target/cross/bound-{features}")));
    let version = format!("{name} {:?}", fs::metadata(&compiled)?.modified()?);
    if module.exists() && fs::read_to_string(&stamp).is_ok_and(|bound| bound == version) {
        return Ok(());
    }
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(compiled)
        .out_name("kakari")
        .web(true)?
        .typescript(true)
        .remove_name_section(profile == Profile::Release)
        .remove_producers_section(true)
        .generate(out)?;
    Ok(fs::write(stamp, version)?)
}

/// Checks the core on a target that has no standard library at all.
pub(crate) fn prove_no_std() -> Result<()> {
    setup::cross_cargo("check", "thumbv7em-none-eabihf", "core,alloc")?
        .args(["--package", "kakari-core", "--no-default-features"])
        .run()
}
