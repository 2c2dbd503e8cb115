//! Ready-made sets of templates. In their text `TAG` is the first input field, and a line with `INPUT` or
//! `NAME` stands once for each input field or gazetteer. Lines that need what is absent are left out.

use super::Lexicons;
use crate::Result;
use crate::error::fail;
use crate::prelude::*;
use crate::text::Field;

pub(crate) const PRESETS: &[&str] = &["chunk", "phrase", "ner", "pos", "window", "spelling", "attributes"];

/// The templates of a preset, as text. `inputs` are the fields that it may read besides the word.
pub(crate) fn preset(name: &str, inputs: &[Field], lexicons: &Lexicons) -> Result<String> {
    let text = match name {
        "chunk" => include_str!("chunk.txt"),
        "phrase" => include_str!("phrase.txt"),
        "ner" => include_str!("ner.txt"),
        "pos" => include_str!("pos.txt"),
        "window" => include_str!("window.txt"),
        "spelling" => include_str!("spelling.txt"),
        "attributes" => "attributes",
        _ => fail!(BadOption, "`{name}` is not a set of features; those are {}", PRESETS.join(", ")),
    };
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines().filter(|line| !line.contains("cluster") || !lexicons.clusters.is_empty()) {
        let for_field = |placeholder| move |field: &Field| line.replace(placeholder, &field.to_string());
        if line.contains("TAG") {
            lines.extend(inputs.first().map(for_field("TAG")));
        } else if line.contains("INPUT") {
            lines.extend(inputs.iter().map(for_field("INPUT")));
        } else if line.contains("NAME") {
            lines.extend(lexicons.gazetteers.iter().map(|gazetteer| line.replace("NAME", &gazetteer.name)));
        } else {
            lines.push(line.into());
        }
    }
    Ok(lines.join("\n") + "\n")
}
