//! A loaded model, and all that can be asked of it.

use crate::error::{Result, Thrown, from_js, to_js};
use crate::input;
use crate::layer::{self, SpanFields};
use crate::packed::{Packed, Parcel, Symbols, pack_spans};
use kakari_core::ErrorCode;
use kakari_core::model::{self, Layer, Model, Request, Stage};
use kakari_core::text::{Document, Sentence, Text};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// One step of a model.
#[derive(Serialize, Tsify)]
pub struct StageInfo {
    /// The layer that it predicts.
    layer: String,
    /// The layers that it looks at.
    reads: Vec<String>,
    /// `tag`, `parse`, `segment` or `lemma`.
    task: String,
    learner: String,
    /// The name and value of each option that it was trained with.
    options: Vec<(String, String)>,
    /// The tags or relations that it can give.
    labels: Vec<String>,
}

/// A model's account of itself.
#[derive(Serialize, Tsify)]
pub struct ModelInfo {
    card: Vec<(String, String)>,
    stages: Vec<StageInfo>,
}

/// A titled table of facts about a stage.
#[derive(Serialize, Tsify)]
pub struct Table {
    title: String,
    columns: Vec<String>,
    rows: Vec<Vec<String>>,
}

/// What a model says of one word.
#[derive(Serialize, Tsify)]
pub struct Answer {
    /// The tag or, in a tree, the relation.
    label: String,
    /// In a tree, the head, counted from 1; 0 is the root.
    #[serde(skip_serializing_if = "Option::is_none")]
    head: Option<u32>,
    /// From `probabilities`, its marginal probability.
    #[serde(skip_serializing_if = "Option::is_none")]
    probability: Option<f32>,
}

impl Answer {
    fn new(answer: model::Answer, probability: Option<f32>) -> Self {
        Self { label: answer.label.into(), head: answer.head, probability }
    }
}

/// For each word, its possible answers.
#[derive(Serialize, Tsify)]
pub struct Marginals(Vec<Vec<Answer>>);

/// One entry of an n-best list.
#[derive(Serialize, Tsify)]
pub struct Alternative {
    /// The model's score; higher is better.
    score: f64,
    /// Present if the model gives probabilities.
    #[serde(skip_serializing_if = "Option::is_none")]
    probability: Option<f64>,
    /// An answer for each word.
    answers: Vec<Answer>,
}

/// One feature's part in a decision.
#[derive(Serialize, Tsify)]
pub struct Evidence {
    /// Such as `lower[-1]=the`.
    feature: String,
    /// What it added to the score.
    weight: f32,
}

/// One pinned value: a `label` in a layer, or a `head`.
#[derive(Deserialize)]
struct Pin {
    sentence: usize,
    token: usize,
    layer: String,
    label: Option<Text>,
    head: Option<u32>,
}

fn read_pins(pins: JsValue) -> Result<Vec<Pin>> {
    from_js(pins, ErrorCode::BadOption, "the pins")
}

impl Pin {
    fn apply(self, sentences: &mut [Sentence]) -> Result<()> {
        let tokens = sentences.get_mut(self.sentence).map_or(&mut [][..], |sentence| &mut sentence.tokens);
        let length = tokens.len();
        let token = tokens.get_mut(self.token).filter(|_| self.head.unwrap_or(0) as usize <= length);
        let Some(token) = token else {
            let (token, sentence) = (self.token, self.sentence);
            let message =
                format!("the pin on token {token} points outside sentence {sentence} ({length} words)");
            return Err(Thrown::new(ErrorCode::BadOption, message));
        };
        match (layer::parse(&self.layer)?, self.label) {
            (Layer::Field(field), Some(label)) => token.set(&field, label),
            (Layer::Tree, Some(label)) => token.deprel = label,
            (Layer::Tree, None) => token.head = self.head,
            _ => {
                return Err(Thrown::new(
                    ErrorCode::BadOption,
                    format!("`{}` cannot be pinned so", self.layer),
                ));
            }
        }
        Ok(())
    }
}

#[wasm_bindgen]
pub struct ModelHandle {
    model: Model,
    span_fields: SpanFields,
    symbols: Symbols,
    /// The result of the latest `analyze_text`.
    parcel: Parcel,
}

impl ModelHandle {
    pub(crate) fn of(model: Model) -> Self {
        let (span_fields, symbols) = (SpanFields::of_stages(&model.stages), Symbols::of(&model.stages));
        Self { model, span_fields, symbols, parcel: Parcel::default() }
    }

    pub(crate) fn model(&self) -> &Model {
        &self.model
    }

    /// The last stage that predicts a layer.
    fn stage(&self, name: &str) -> Result<&Stage> {
        let layer = layer::parse(name)?;
        self.model.stages.iter().rfind(|stage| stage.layer() == layer).ok_or_else(|| {
            let names: Vec<_> = self.model.stages.iter().map(|stage| layer::name(&stage.layer())).collect();
            let message = format!("this model has no layer `{name}`; it has {}", names.join(", "));
            Thrown::new(ErrorCode::Unsupported, message)
        })
    }

    /// `layers` are names with commas between them.
    fn request(&self, layers: Option<String>, lines: bool) -> Result<Request> {
        let find = |name| if name == "words" { Ok(Layer::Words) } else { self.stage(name).map(Stage::layer) };
        let mut request = Request::default();
        request.lines = lines;
        request.layers = layers.as_deref().map(|names| names.split(',').map(find).collect()).transpose()?;
        Ok(request)
    }

    /// The stage of a layer, and a sentence in which that layer holds only what is to be kept.
    fn constrained(
        &self,
        sentence: JsValue,
        name: &str,
        keep: bool,
        pins: JsValue,
    ) -> Result<(&Stage, Sentence)> {
        let (stage, mut sentence) = (self.stage(name)?, input::sentence(sentence)?);
        if !keep {
            layer::clear(&mut sentence, &stage.layer());
        }
        for pin in read_pins(pins)? {
            Pin { sentence: 0, ..pin }.apply(std::slice::from_mut(&mut sentence))?;
        }
        // Words alone will do: the stages before this one fill in what it reads.
        let predicted = |layer: &Layer| self.model.stages.iter().any(|other| other.layer() == *layer);
        let missing = |layer: &Layer| match layer {
            Layer::Field(field) => sentence.values(field).any(str::is_empty),
            _ => false,
        };
        let needed: Vec<_> = (stage.reads().into_iter())
            .filter(|layer| *layer != stage.layer() && predicted(layer) && missing(layer))
            .collect();
        if !needed.is_empty() {
            let (mut document, mut request) = (Document::new(vec![sentence]), Request::default());
            (request.keep, request.layers) = (true, Some(needed));
            self.model.annotate(&mut document, &request)?;
            sentence = document.sentences.pop().unwrap_or_default();
        }
        Ok((stage, sentence))
    }
}

#[wasm_bindgen]
impl ModelHandle {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8]) -> Result<Self> {
        Ok(Self::of(Model::from_bytes(bytes)?))
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.model.to_bytes()
    }

    pub fn info(&self) -> Ts<ModelInfo> {
        let describe = |stage: &Stage| StageInfo {
            layer: layer::name(&stage.layer()),
            reads: stage.reads().iter().map(layer::name).collect(),
            task: stage.info.task.clone(),
            learner: stage.info.learner.clone(),
            options: stage.info.options.clone(),
            labels: stage.labels().into_iter().map(String::from).collect(),
        };
        let Model { card, stages, .. } = self.model();
        to_js(&ModelInfo { card: card.clone(), stages: stages.iter().map(describe).collect() })
    }

    pub fn inspect(&self, layer: &str, top: usize) -> Result<Vec<Ts<Table>>> {
        let convert = |model::Table { title, columns, rows, .. }| to_js(&Table { title, columns, rows });
        Ok(self.stage(layer)?.describe(top).into_iter().map(convert).collect())
    }

    /// The quick path, for raw text with no pins. Gives the address of the result's numbers in `memory`.
    #[wasm_bindgen(js_name = analyzeText)]
    pub fn analyze_text(&mut self, text: String, layers: Option<String>, lines: bool) -> Result<*const u32> {
        let mut document = Document::from_text(text);
        let warnings = self.model.annotate(&mut document, &self.request(layers, lines)?)?;
        self.parcel.fill(document, &warnings, &self.span_fields, &self.symbols);
        Ok(self.parcel.numbers.as_ptr())
    }

    /// The strings of that result.
    #[wasm_bindgen(js_name = takeStrings)]
    pub fn take_strings(&mut self) -> String {
        std::mem::take(&mut self.parcel.strings)
    }

    pub fn symbols(&self) -> Vec<String> {
        self.symbols.names.iter().map(String::from).collect()
    }

    #[wasm_bindgen(unchecked_return_type = "WebAssembly.Memory")]
    pub fn memory(&self) -> JsValue {
        wasm_bindgen::memory()
    }

    pub fn analyze(
        &self,
        document: JsValue,
        layers: Option<String>,
        lines: bool,
        keep: bool,
        pins: JsValue,
    ) -> Result<Packed> {
        let (mut document, pins) = (input::document(document)?, read_pins(pins)?);
        let (mut request, mut warnings) = (self.request(layers, lines)?, Vec::new());
        request.keep = keep || !pins.is_empty();
        if !pins.is_empty() && document.sentences.is_empty() {
            warnings = self.model.annotate(&mut document, &self.request(Some("words".into()), lines)?)?;
        }
        if !pins.is_empty() && !keep {
            for stage in &self.model.stages {
                document.sentences.iter_mut().for_each(|sentence| layer::clear(sentence, &stage.layer()));
            }
        }
        pins.into_iter().try_for_each(|pin| pin.apply(&mut document.sentences))?;
        warnings.extend(self.model.annotate(&mut document, &request)?);
        Ok(pack_spans(&mut [document], &warnings, &self.span_fields))
    }

    pub fn nbest(
        &self,
        sentence: JsValue,
        layer: &str,
        n: usize,
        keep: bool,
        pins: JsValue,
    ) -> Result<Vec<Ts<Alternative>>> {
        let (stage, sentence) = self.constrained(sentence, layer, keep, pins)?;
        let convert = |model::Alternative { score, probability, answers, .. }| {
            let answers = answers.into_iter().map(|answer| Answer::new(answer, None)).collect();
            to_js(&Alternative { score, probability, answers })
        };
        Ok(stage.nbest(&[sentence], n, true)?.into_iter().map(convert).collect())
    }

    pub fn probabilities(
        &self,
        sentence: JsValue,
        layer: &str,
        keep: bool,
        pins: JsValue,
    ) -> Result<Ts<Marginals>> {
        let (stage, sentence) = self.constrained(sentence, layer, keep, pins)?;
        let convert = |choice: model::Choice| Answer::new(choice.answer, Some(choice.probability));
        let words = stage.probabilities(&sentence, true)?.into_iter();
        Ok(to_js(&Marginals(words.map(|choices| choices.into_iter().map(convert).collect()).collect())))
    }

    pub fn explain(&self, sentence: JsValue, layer: &str, token: usize) -> Result<Vec<Ts<Evidence>>> {
        let convert = |model::Evidence { feature, weight, .. }| to_js(&Evidence { feature, weight });
        Ok(self.stage(layer)?.explain(&input::sentence(sentence)?, token)?.into_iter().map(convert).collect())
    }
}
