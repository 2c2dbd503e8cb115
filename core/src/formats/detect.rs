//! Tells the formats apart.

use super::lines::is_blank;
use super::table::{self, Layout};
use super::{Format, ReadOptions, conllu, crfsuite, jsonl};
use crate::Result;
use crate::error::fail;

/// The format of a file that starts with `sample` and, for a table, its layout.
pub(super) fn format(sample: &str, options: &ReadOptions) -> Result<(Format, Option<Layout>)> {
    let rows = sample.lines().filter(|line| !is_blank(line)).take(500);
    let extension = &*options.extension();
    let is_table = options.separator.is_some() || options.word_column.or(options.label_column).is_some();
    let format = match options.format {
        _ if options.standoff.is_some() => Some(Format::Brat),
        Some(Format::Brat) => fail!(BadOption, "brat needs both the `.txt` and the `.ann` file"),
        Some(format) => Some(format),
        None if is_table => None,
        None if rows.clone().next().is_none() => Some(Format::Text),
        None => jsonl::detect(sample, extension)?
            .or_else(|| conllu::detect(rows.clone()))
            .or_else(|| (extension == "conllu").then_some(Format::Conllu))
            .or_else(|| crfsuite::detect(rows).then_some(Format::Crfsuite)),
    };
    if let Some(format) = format.filter(|format| !format.is_table()) {
        return Ok((format, None));
    }
    let guess = table::detect(sample, options);
    if format.is_none()
        && !guess.likely
        && !is_table
        && !matches!(extension, "csv" | "tsv" | "iob" | "iob2" | "bio")
    {
        return Ok((Format::Text, None));
    }
    let layout = guess.layout?;
    Ok((layout.format(), Some(layout)))
}
