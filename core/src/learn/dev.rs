//! The one figure by which checkpoints are compared.

use crate::Result;
use crate::eval::{self, Counts, Metric};
use crate::math::parallel;
use crate::model::{Layer, Model, Request};
use crate::prelude::*;
use crate::text::Document;

/// The counts of the model's last stage on `gold`, whose F1 is span F1 for chunks, accuracy for other labels,
/// LAS for trees, and word F1 for segmentation.
pub(super) fn score(model: &Model, gold: &[Document]) -> Result<Counts> {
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
    eval::score(gold, &predicted.into_iter().collect::<Result<Vec<_>>>()?, &metric)
}
