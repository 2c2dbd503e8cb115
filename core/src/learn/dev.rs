//! The one figure by which checkpoints are compared.

use crate::Result;
use crate::eval::{self, Metric};
use crate::math::parallel;
use crate::model::{Layer, Model, Request};
use crate::prelude::*;
use crate::text::Document;

/// The score of the model's last stage on `gold`, in per cent: span F1 for chunks, accuracy for other labels,
/// LAS for trees, and word F1 for segmentation.
pub(super) fn score(model: &Model, gold: &[Document]) -> Result<f64> {
    let metric = match model.stages.last().map(|stage| stage.layer()) {
        Some(Layer::Field(field)) => Metric::for_field(gold, field),
        Some(Layer::Tree) => Metric::for_trees(gold),
        Some(Layer::Words) | None => Metric::Words,
    };
    let predicted = parallel::map(gold, |gold| {
        let mut document = gold.clone();
        if metric == Metric::Words {
            document.restore_text();
            document.sentences.clear();
        }
        model.annotate(&mut document, &Request::default()).map(|_| document)
    });
    Ok(eval::score(gold, &predicted.into_iter().collect::<Result<Vec<_>>>()?, &metric)?.f1())
}
