//! Runs a model's stages in order, leaving out those that nobody asked for.

use crate::error::fail;
use crate::model::{Layer, Request, Stage};
use crate::prelude::*;
use crate::text::{Document, Field, tokenize};
use crate::{Diagnostic, Result};

pub(crate) fn run(stages: &[Stage], document: &mut Document, request: &Request) -> Result<Vec<Diagnostic>> {
    let stages = needed(stages, request.layers.as_deref())?;
    let mut warnings = Vec::new();
    if let Some(text) = document.text.as_ref().filter(|_| document.sentences.is_empty()) {
        if u32::try_from(text.len()).is_err() {
            fail!(Limit, "the text is past the limit of {} bytes for one document; split it", u32::MAX);
        }
        check_words_suffice(&stages).map_err(|error| error.in_file(&document.file))?;
        match stages.iter().find(|stage| stage.layer() == Layer::Words) {
            Some(segmenter) => warnings = segmenter.annotate(document, request)?,
            None => document.sentences = tokenize(text, request.lines),
        }
    }
    for stage in stages.iter().filter(|stage| stage.layer() != Layer::Words) {
        warnings.extend(stage.annotate(document, request)?);
    }
    Ok(warnings)
}

/// The segmenter, the stages that give the wanted layers, and those that they read from.
fn needed<'a>(stages: &'a [Stage], wanted: Option<&[Layer]>) -> Result<Vec<&'a Stage>> {
    let Some(wanted) = wanted else { return Ok(stages.iter().collect()) };
    let is_given = |layer: &Layer| is_words(layer) || stages.iter().any(|stage| stage.layer() == *layer);
    if let Some(layer) = wanted.iter().find(|layer| !is_given(layer)) {
        let given: Vec<_> = stages.iter().map(|stage| stage.layer().to_string()).collect();
        fail!(Unsupported, "this model does not give {layer}; it gives {}", given.join(", "));
    }
    let (mut wanted, mut needed) = (wanted.to_vec(), Vec::new());
    for stage in stages.iter().rev() {
        let layer = stage.layer();
        if layer == Layer::Words || wanted.contains(&layer) {
            wanted.extend(stage.reads());
            needed.push(stage);
        }
    }
    needed.reverse();
    Ok(needed)
}

fn is_words(layer: &Layer) -> bool {
    matches!(layer, Layer::Words | Layer::Field(Field::Form))
}

/// Raw text gives words alone. A stage that went on without its other inputs would be wrong in silence.
fn check_words_suffice(stages: &[&Stage]) -> Result<()> {
    for (index, stage) in stages.iter().enumerate() {
        let is_given =
            |layer: &Layer| is_words(layer) || stages[..index].iter().any(|it| it.layer() == *layer);
        if let Some(layer) = stage.reads().iter().find(|layer| !is_given(layer)) {
            fail!(
                BadData,
                "the model reads {layer} to give {}, and raw text has only words: give it a file that has \
                 {layer}, or put a stage that gives {layer} before it with `kakari combine`",
                stage.layer()
            );
        }
    }
    Ok(())
}

impl core::fmt::Display for Layer {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self {
            Self::Words => f.write_str("words"),
            Self::Field(field) => field.fmt(f),
            Self::Tree => f.write_str("trees"),
        }
    }
}
