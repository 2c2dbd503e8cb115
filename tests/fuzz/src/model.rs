//! The model loader, and whatever a loaded model can be asked. The input is a model's unpacked body, which gets a
//! valid header here so that the checksum does not turn every change away.

use kakari_core::formats::{self, ReadOptions};
use kakari_core::model::{Model, Request};
use kakari_core::text::Document;

const TREE: &str = "\
1\tAda\tAda\tPROPN\tNNP\t_\t2\tnsubj\t_\tNE=B-PER
2\tpainted\tpaint\tVERB\t_\t_\t0\troot\t_\t_
3\t京都\t_\tPROPN\t_\t_\t_\t_\t_\t_
";

pub fn load(body: &[u8]) {
    let _ = Model::from_bytes(body);
    let packed = miniz_oxide::deflate::compress_to_vec(body, 0);
    let checksum = xxhash_rust::xxh3::xxh3_64(&packed).to_le_bytes();
    let Ok(model) = Model::from_bytes(&[b"\x89KAKARI\n\x01\0\0\0", &checksum[..], &packed].concat()) else {
        return;
    };
    let mut request = Request::default();
    let _ = model.annotate(&mut Document::from_text("Ada can't paint. 京都へ"), &request);
    let mut document = formats::read(TREE.as_bytes(), &ReadOptions::default()).unwrap().documents.remove(0);
    document.tokens_mut().for_each(|token| token.columns.push(token.upos.clone()));
    request.keep = body.len() % 2 == 0;
    let _ = model.annotate(&mut document, &request);
    for stage in &model.stages {
        let sentence = &document.sentences[0];
        let _ = (stage.labels(), stage.reads(), stage.describe(2), stage.explain(sentence, 1));
        let _ = (stage.nbest(&document.sentences, 3, false), stage.probabilities(sentence, false));
    }
}
