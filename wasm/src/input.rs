//! Documents on their way from JavaScript. `js/document.ts` describes them for users.

use crate::error::{Result, Thrown, from_js};
use crate::offsets::Offsets;
use kakari_core::ErrorCode;
use kakari_core::text::{Document, EmptyNode, Multiword, Sentence, Span, Text, Token};
use serde::Deserialize;
use wasm_bindgen::JsValue;

#[derive(Deserialize)]
struct TokenInput {
    form: Text,
    start: Option<u32>,
    end: Option<u32>,
    lemma: Option<Text>,
    upos: Option<Text>,
    xpos: Option<Text>,
    feats: Option<Text>,
    head: Option<u32>,
    deprel: Option<Text>,
    deps: Option<Text>,
    misc: Option<Text>,
    label: Option<Text>,
    columns: Option<Vec<Text>>,
    attributes: Option<Vec<(Text, f32)>>,
    // A multiword token has these two, and an empty node the third.
    first: Option<u32>,
    last: Option<u32>,
    after: Option<u32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SentenceInput {
    tokens: Vec<TokenInput>,
    comments: Option<Vec<String>>,
    multiwords: Option<Vec<TokenInput>>,
    empty_nodes: Option<Vec<TokenInput>>,
}

#[derive(Deserialize)]
struct SpanInput {
    label: Text,
    start: u32,
    end: u32,
}

#[derive(Deserialize)]
struct DocumentInput {
    text: Option<String>,
    sentences: Option<Vec<SentenceInput>>,
    spans: Option<Vec<SpanInput>>,
    marker: Option<Vec<Text>>,
    metadata: Option<Vec<(String, String)>>,
}

/// Reads a `DocumentInput`.
pub(crate) fn document(value: JsValue) -> Result<Document> {
    let input: DocumentInput = from_js(value, ErrorCode::BadInput, "the document")?;
    let (sentences, spans) = (input.sentences.unwrap_or_default(), input.spans.unwrap_or_default());
    // A text is of use only if every word says where in it it stands.
    let mut tokens = sentences.iter().flat_map(|sentence| &sentence.tokens);
    let placed = tokens.all(|token| token.start.zip(token.end).is_some_and(|(start, end)| start <= end));
    let mut document = Document::default();
    document.text = input.text.filter(|_| placed);
    if document.text.is_none() && !spans.is_empty() {
        let message = "a document with spans needs its `text`, and `start` and `end` on every token";
        return Err(Thrown::new(ErrorCode::BadInput, message));
    }
    let offsets = Offsets::new(document.text.as_deref().unwrap_or_default());
    document.sentences = sentences.into_iter().map(|input| input.convert(&offsets)).collect::<Result<_>>()?;
    for SpanInput { label, start, end } in spans {
        if start > end || end > offsets.to_utf16(u32::MAX) {
            let message = format!("the span {label} at {start} to {end} is not inside the text");
            return Err(Thrown::new(ErrorCode::BadInput, message));
        }
        document.spans.push(Span::new(label, offsets.to_utf8(start), offsets.to_utf8(end)));
    }
    document.marker = input.marker.unwrap_or_default();
    document.metadata = input.metadata.unwrap_or_default();
    Ok(document)
}

/// Reads a `SentenceInput`, without its offsets.
pub(crate) fn sentence(value: JsValue) -> Result<Sentence> {
    from_js::<SentenceInput>(value, ErrorCode::BadInput, "the sentence")?.convert(&Offsets::new(""))
}

impl SentenceInput {
    fn convert(self, offsets: &Offsets) -> Result<Sentence> {
        let length = self.tokens.len() as u32;
        let outside = |what: &str, token: &TokenInput| {
            let message = format!("{what} `{}` is outside its sentence of {length} words", token.form);
            Err(Thrown::new(ErrorCode::BadInput, message))
        };
        if let Some(token) = self.tokens.iter().find(|token| token.head.is_some_and(|head| head > length)) {
            return outside("the head of", token);
        }
        let mut sentence =
            Sentence::new(self.tokens.into_iter().map(|token| token.convert(offsets)).collect());
        sentence.comments = self.comments.unwrap_or_default();
        for token in self.multiwords.unwrap_or_default() {
            let (first, last) = (token.first.unwrap_or(0), token.last.unwrap_or(0));
            if first == 0 || first > last || last > length {
                return outside("the multiword token", &token);
            }
            sentence.multiwords.push(Multiword::new(first, last, token.convert(offsets)));
        }
        for token in self.empty_nodes.unwrap_or_default() {
            let mut node = EmptyNode::default();
            match token.after {
                Some(after) if after <= length => node.after = after,
                _ => return outside("the empty node", &token),
            }
            node.token = token.convert(offsets);
            sentence.empty_nodes.push(node);
        }
        Ok(sentence)
    }
}

impl TokenInput {
    fn convert(self, offsets: &Offsets) -> Token {
        let mut token = Token::new(self.form);
        token.start = offsets.to_utf8(self.start.unwrap_or(0));
        token.end = offsets.to_utf8(self.end.unwrap_or(0));
        token.lemma = self.lemma.unwrap_or_default();
        token.upos = self.upos.unwrap_or_default();
        token.xpos = self.xpos.unwrap_or_default();
        token.feats = self.feats.unwrap_or_default();
        token.head = self.head;
        token.deprel = self.deprel.unwrap_or_default();
        token.deps = self.deps.unwrap_or_default();
        token.misc = self.misc.unwrap_or_default();
        token.label = self.label.unwrap_or_default();
        token.columns = self.columns.into_iter().flatten().collect();
        token.attributes = self.attributes.unwrap_or_default();
        token
    }
}
