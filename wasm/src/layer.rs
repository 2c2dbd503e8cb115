//! Layers by the names that JavaScript gives them.

use crate::error::{Result, Thrown};
use kakari_core::ErrorCode;
use kakari_core::model::{Layer, Stage};
use kakari_core::text::{Field, Sentence, conllu_field};

fn misc(key: &str) -> Field {
    Field::Misc(key.into())
}

pub(crate) fn parse(name: &str) -> Result<Layer> {
    Ok(match name {
        "words" => Layer::Words,
        "tree" | "head" | "deprel" => Layer::Tree,
        "entities" => Layer::Field(misc("NE")),
        "chunks" => Layer::Field(misc("Chunk")),
        _ => Layer::Field(name.parse().map_err(|_| {
            let names = "words, lemma, upos, xpos, feats, tree, entities, chunks, label and misc:KEY";
            Thrown::new(ErrorCode::BadOption, format!("`{name}` is not a layer; the layers are {names}"))
        })?),
    })
}

pub(crate) fn name(layer: &Layer) -> String {
    match layer {
        Layer::Field(Field::Misc(key)) if key == "NE" => "entities".into(),
        Layer::Field(Field::Misc(key)) if key == "Chunk" => "chunks".into(),
        Layer::Field(field) => field.to_string(),
        Layer::Tree => "tree".into(),
        _ => "words".into(),
    }
}

/// Makes a layer of a sentence unknown.
pub(crate) fn clear(sentence: &mut Sentence, layer: &Layer) {
    for token in &mut sentence.tokens {
        match layer {
            Layer::Field(field) => token.set(field, Default::default()),
            Layer::Tree => (token.head, token.deprel) = Default::default(),
            _ => {}
        }
    }
}

/// The fields that a sentence's `entities` and `chunks` are read from.
pub(crate) struct SpanFields(pub(crate) [Field; 2]);

impl SpanFields {
    /// MISC, unless the label column holds such labels.
    fn with_label_column<'a>(labels: impl Iterator<Item = &'a str> + Clone) -> Self {
        let mut fields = [misc("NE"), misc("Chunk")];
        if labels.clone().any(|label| !label.is_empty()) {
            let home = conllu_field(labels);
            fields.iter_mut().filter(|field| **field == home).for_each(|field| *field = Field::Label);
        }
        Self(fields)
    }

    #[cfg(feature = "site")]
    pub(crate) fn of_documents(documents: &[kakari_core::text::Document]) -> Self {
        use kakari_core::text::{Document, scheme_of};
        let spelt = if scheme_of(documents, &Field::Label).is_some() { documents } else { &[] };
        Self::with_label_column(spelt.iter().flat_map(Document::tokens).map(|token| token.label.as_str()))
    }

    pub(crate) fn of_stages(stages: &[Stage]) -> Self {
        let column = stages.iter().rfind(|stage| stage.layer() == Layer::Field(Field::Label));
        let labels = column.map(Stage::labels).unwrap_or_default();
        Self::with_label_column(labels.iter().map(|label| label.as_str()))
    }
}
