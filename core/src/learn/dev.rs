//! The one figure by which checkpoints are compared.

use crate::Result;
use crate::model::{Layer, Model, Request};
use crate::text::{Document, Token};

/// The score of the model's last stage on `gold`, in per cent.
pub(super) fn score(model: &Model, gold: &[Document]) -> Result<f64> {
    let layer = model.stages.last().map(|stage| stage.layer());
    let (mut right, mut total) = (0u32, 0u32);
    for gold in gold {
        let mut predicted = gold.clone();
        model.annotate(&mut predicted, &Request::default())?;
        for (gold, predicted) in tokens(gold).zip(tokens(&predicted)) {
            total += 1;
            right += u32::from(match &layer {
                Some(Layer::Field(field)) => gold.get(field) == predicted.get(field),
                _ => gold.head == predicted.head && gold.deprel == predicted.deprel,
            });
        }
    }
    Ok(100.0 * f64::from(right) / f64::from(total.max(1)))
}

fn tokens(document: &Document) -> impl Iterator<Item = &Token> {
    document.sentences.iter().flat_map(|sentence| &sentence.tokens)
}
