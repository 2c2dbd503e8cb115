//! The stages that only a pipeline from raw text needs.

use super::stage::Loader;

pub(super) const LOADERS: &[Loader] = &[];

/// Runs the stages in order.
pub(super) fn run(
    stages: &[super::Stage],
    document: &mut crate::text::Document,
    request: &super::Request,
) -> crate::Result<alloc::vec::Vec<crate::Diagnostic>> {
    let mut warnings = alloc::vec::Vec::new();
    for stage in stages {
        warnings.extend(stage.annotate(document, request)?);
    }
    Ok(warnings)
}
