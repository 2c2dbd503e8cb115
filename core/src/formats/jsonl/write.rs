//! Documents to records.

use super::TOKEN_FIELDS;
use crate::formats::Format;
use crate::formats::lines::push_number;
use crate::formats::raw::CodePoints;
use crate::prelude::*;
use crate::text::{Document, Span, Text, Token};
use core::fmt::Write;

/// Appends a JSON string.
fn push_json(out: &mut String, text: &str) {
    if text.bytes().any(|byte| byte < b' ' || byte == b'"' || byte == b'\\') {
        let _ = write!(out, "{}", serde_json::Value::from(text));
    } else {
        out.extend(["\"", text, "\""]);
    }
}

/// One line of the file.
pub(in crate::formats) struct Record<'a> {
    /// Has its text, and its words have their offsets.
    pub(in crate::formats) document: &'a Document,
    /// `None` if nothing is known of them, as against there being none.
    pub(in crate::formats) spans: Option<&'a [Span]>,
}

impl Record<'_> {
    pub(in crate::formats) fn write(&self, format: Format, out: &mut String) {
        let text = self.document.text.as_deref().unwrap_or_default();
        let points = CodePoints::new(text);
        let key = if format == Format::Prodigy { "spans" } else { "label" };
        // The class of a whole text may have the key that doccano uses for spans.
        let key = if self.document.metadata.iter().any(|(name, _)| name == key) { "entities" } else { key };
        out.push_str("{\"text\":");
        push_json(out, text);
        if let Some(spans) = self.spans {
            out.extend([",\"", key, "\":"]);
            let tokens: Vec<_> = self.document.tokens().collect();
            push_list(out, spans, |out, span| write_span(span, &tokens, &points, format, out));
        }
        for (name, value) in &self.document.metadata {
            out.push(',');
            push_json(out, name);
            out.extend([":", value]);
        }
        if !self.document.sentences.is_empty() {
            out.push_str(",\"tokens\":");
            let tokens =
                self.document.sentences.iter().flat_map(|sentence| sentence.tokens.iter().enumerate());
            push_list(out, tokens.enumerate(), |out, (id, (place, token))| {
                out.push_str("{\"text\":");
                push_json(out, &token.form);
                push_numbers(
                    out,
                    [("start", points.before(token.start)), ("end", points.before(token.end)), ("id", id)],
                );
                if format == Format::Prodigy {
                    let next = text.get(token.end as usize..).unwrap_or_default();
                    out.push_str(if next.starts_with(char::is_whitespace) {
                        ",\"ws\":true"
                    } else {
                        ",\"ws\":false"
                    });
                }
                out.push_str(if place == 0 && id > 0 { ",\"sent_start\":true" } else { "" });
                write_fields(token, out);
                out.push('}');
            });
        }
        out.push_str("}\n");
    }
}

fn push_list<T>(out: &mut String, items: impl IntoIterator<Item = T>, mut push: impl FnMut(&mut String, T)) {
    out.push('[');
    for (index, item) in items.into_iter().enumerate() {
        out.push_str(if index > 0 { "," } else { "" });
        push(out, item);
    }
    out.push(']');
}

fn push_numbers<'a>(out: &mut String, numbers: impl IntoIterator<Item = (&'a str, usize)>) {
    for (key, number) in numbers {
        out.extend([",\"", key, "\":"]);
        push_number(out, number);
    }
}

fn write_span(span: &Span, tokens: &[&Token], points: &CodePoints, format: Format, out: &mut String) {
    let (start, end) = (points.before(span.start), points.before(span.end));
    if format != Format::Prodigy {
        let _ = write!(out, "[{start},{end},");
        push_json(out, &span.label);
        return out.push(']');
    }
    out.push_str("{\"label\":");
    push_json(out, &span.label);
    push_numbers(out, [("start", start), ("end", end)]);
    let first = tokens.partition_point(|token| token.end <= span.start);
    let after = tokens.partition_point(|token| token.start < span.end);
    if first < after {
        push_numbers(out, [("token_start", first), ("token_end", after - 1)]);
    }
    out.push('}');
}

fn write_fields(token: &Token, out: &mut String) {
    let fields = TOKEN_FIELDS.iter().map(|(key, field)| (*key, token.get(field)));
    // The offsets say where the spaces are.
    let misc = if token.misc == "SpaceAfter=No" { "" } else { &token.misc };
    for (key, value) in
        fields.chain([("deps", &*token.deps), ("misc", misc)]).filter(|(_, value)| !value.is_empty())
    {
        out.extend([",\"", key, "\":"]);
        push_json(out, value);
    }
    push_numbers(out, token.head.map(|head| ("head", head as usize)));
    if !token.columns.is_empty() {
        out.push_str(",\"columns\":");
        push_list(out, &token.columns, |out, cell: &Text| push_json(out, cell));
    }
}
