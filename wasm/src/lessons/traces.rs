//! The core's traces, each under its own name.

use crate::error::{Result, from_js, to_js};
use kakari_core::ErrorCode;
use kakari_core::lessons::{self, *};
use serde::de::DeserializeOwned;
use tsify::Ts;
use wasm_bindgen::prelude::*;

fn given<T: DeserializeOwned>(value: impl Into<JsValue>) -> Result<T> {
    from_js(value, ErrorCode::BadInput, "the lesson's input")
}

#[wasm_bindgen(js_name = scoreTags)]
pub fn score_tags(sample: &str, text: &str, labels: Vec<String>) -> Result<Ts<ScoredTags>> {
    Ok(to_js(&lessons::score_tags(sample, text, &labels)?))
}

#[wasm_bindgen(js_name = scoreArcs)]
pub fn score_arcs(sample: &str, text: &str) -> Result<Ts<ScoredArcs>> {
    Ok(to_js(&lessons::score_arcs(sample, text)?))
}

#[wasm_bindgen(js_name = scoreNames)]
pub fn score_names(sample: &str, text: &str) -> Result<Ts<NamedDocument>> {
    Ok(to_js(&lessons::score_names(sample, text)?))
}

#[wasm_bindgen(js_name = readTagged)]
pub fn read_tagged(text: &str) -> Result<Ts<TaggedText>> {
    Ok(to_js(&lessons::read_tagged(text)?))
}

#[wasm_bindgen(js_name = readUnlabelled)]
pub fn read_unlabelled(text: &str) -> Result<Ts<UnlabelledText>> {
    Ok(to_js(&lessons::read_unlabelled(text)?))
}

#[wasm_bindgen]
pub fn viterbi(scores: Ts<ChainScores>) -> Result<Ts<ViterbiTrace>> {
    Ok(to_js(&lessons::viterbi(&given(scores)?)?))
}

#[wasm_bindgen(js_name = aStar)]
pub fn a_star(scores: Ts<ChainScores>, n: usize) -> Result<Ts<AStarTrace>> {
    Ok(to_js(&lessons::a_star(&given(scores)?, n)?))
}

#[wasm_bindgen(js_name = forwardBackward)]
pub fn forward_backward(scores: Ts<ChainScores>) -> Result<Ts<SumsTrace>> {
    Ok(to_js(&lessons::forward_backward(&given(scores)?)?))
}

#[wasm_bindgen]
pub fn perceptron(text: &str, weights: Ts<ChainScores>, margin: Option<f64>) -> Result<Ts<PerceptronTrace>> {
    Ok(to_js(&lessons::perceptron(text, given(weights)?, margin)?))
}

#[wasm_bindgen(js_name = nonLocal)]
pub fn non_local(input: Ts<RankingInput>) -> Result<Ts<Ranking>> {
    Ok(to_js(&lessons::non_local(&given(input)?)?))
}

#[wasm_bindgen]
pub fn history(scores: Ts<ChainScores>, depth: usize) -> Result<Ts<HistoryTrace>> {
    Ok(to_js(&lessons::history(&given(scores)?, depth)?))
}

#[wasm_bindgen]
pub fn losses(
    text: &str,
    #[wasm_bindgen(unchecked_param_type = "number[][]")] nodes: JsValue,
    variance: f32,
) -> Result<Ts<LossesTrace>> {
    Ok(to_js(&lessons::losses(text, given(nodes)?, variance)?))
}

#[wasm_bindgen]
pub fn svm(input: Ts<SvmInput>) -> Result<Ts<SvmTrace>> {
    Ok(to_js(&lessons::svm(&given(input)?)?))
}

#[wasm_bindgen]
pub fn committee(sample: &str, text: &str) -> Result<Ts<Committee>> {
    Ok(to_js(&lessons::committee(sample, text)?))
}

#[wasm_bindgen]
pub fn vote(
    #[wasm_bindgen(unchecked_param_type = "[string[], number][]")] answers: JsValue,
    scheme: &str,
) -> Result<Ts<VoteTrace>> {
    Ok(to_js(&lessons::vote(&given::<Vec<_>>(answers)?, scheme)?))
}

#[wasm_bindgen]
pub fn eisner(#[wasm_bindgen(unchecked_param_type = "number[][]")] arcs: JsValue) -> Result<Ts<EisnerTrace>> {
    Ok(to_js(&lessons::eisner(&given(arcs)?)?))
}

#[wasm_bindgen]
pub fn edmonds(
    #[wasm_bindgen(unchecked_param_type = "number[][]")] arcs: JsValue,
) -> Result<Ts<EdmondsTrace>> {
    Ok(to_js(&lessons::edmonds(&given(arcs)?)?))
}

#[wasm_bindgen(js_name = semiSupervised)]
pub fn semi_supervised(sample: &str, input: Ts<SemiInput>) -> Result<Ts<SemiTrace>> {
    Ok(to_js(&lessons::semi_supervised(sample, &given(input)?)?))
}
