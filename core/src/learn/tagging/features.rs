//! Chooses a tagger's templates.

use super::gold::Target;
use crate::Result;
use crate::error::fail;
use crate::features::tokens::{Lexicons, Templates, preset};
use crate::learn::learner::Setup;
use crate::learn::lexicons::{lexicons, text_of};
use crate::learn::options::AUTO;
use crate::prelude::*;
use crate::text::{Document, Field, Token, is_filled};

fn tokens(documents: &[Document]) -> impl Iterator<Item = &Token> {
    documents.iter().flat_map(Document::tokens)
}

/// Settles `--features` and `--inputs`.
pub(crate) fn choose_templates(setup: &mut Setup, target: &Target) -> Result<(Templates, Lexicons)> {
    let Setup { train, options, .. } = setup;
    let lexicons = lexicons(options)?;
    if let Some(file) = options.files("features").next() {
        options.only_with("inputs", false, "a ready-made set of --features")?;
        return Ok((Templates::parse(&text_of(file)?).map_err(|error| error.in_file(&file.name))?, lexicons));
    }
    options.settle(
        "features",
        match target.scheme {
            _ if tokens(train).any(|token| !token.attributes.is_empty()) => "attributes",
            None => "pos",
            Some(_) if target.is_dense => "phrase",
            Some(_) => "ner",
        },
    );
    let wants_tags = matches!(options.text("features"), "chunk" | "phrase" | "window");
    let inputs: Vec<Field> = match options.text("inputs") {
        "none" | "" => Vec::new(),
        AUTO => {
            let columns =
                tokens(train).map(|token| token.columns.len()).max().unwrap_or(0).min(u16::MAX.into());
            let fields = (1..=columns as u16).map(Field::Column).chain(wants_tags.then_some(Field::Upos));
            fields.filter(|field| *field != target.field && is_filled(train, field)).collect()
        }
        names => names.split(',').map(|name| name.trim().parse()).collect::<Result<_>>()?,
    };
    let names: Vec<String> = inputs.iter().map(Field::to_string).collect();
    options.settle("inputs", if names.is_empty() { "none".into() } else { names.join(",") });
    Ok((Templates::parse(&preset(options.text("features"), &inputs, &lexicons)?)?, lexicons))
}

pub(super) fn check_fields(templates: &Templates, train: &[Document], target: &Field) -> Result<()> {
    for field in templates.fields() {
        if field == *target {
            fail!(BadOption, "the templates read `{field}`, which is what the model is to predict");
        }
        if !is_filled(train, &field) {
            fail!(BadOption, "the templates read `{field}`, which the training data does not have");
        }
    }
    if templates.ready_made && tokens(train).all(|token| token.attributes.is_empty()) {
        fail!(
            BadOption,
            "`attributes` needs data in CRFsuite's format, and the training data has no attributes"
        );
    }
    Ok(())
}
