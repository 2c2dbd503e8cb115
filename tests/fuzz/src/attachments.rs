//! The files that training options name: templates (Kakari's, CRF++'s and the parser's), clusters, gazetteers and
//! shards of counts. The first byte chooses which.

use kakari_core::formats::{self, ReadOptions};
use kakari_core::learn::{ArcCounts, Job, Task, Training};
use kakari_core::model::{Model, Request};

const COLUMNS: &str = "Ada\tNNP\tB-PER\nran\tVBD\tO\n";
const TREE: &str = "1\tAda\tAda\tPROPN\tNNP\t_\t2\tnsubj\t_\t_\n2\tran\trun\tVERB\tVBD\t_\t0\troot\t_\t_\n";

pub fn attachments(data: &[u8]) {
    let Some((&choice, file)) = data.split_first() else { return };
    match choice % 5 {
        0 => train(Task::Tag, COLUMNS, "features", file),
        1 => train(Task::Parse, TREE, "features", file),
        2 => train(Task::Tag, COLUMNS, "clusters", file),
        3 => train(Task::Tag, COLUMNS, "gazetteer", file),
        _ => merge_counts(file),
    }
}

fn train(task: Task, corpus: &str, option: &str, file: &[u8]) {
    let mut documents = formats::read(corpus.as_bytes(), &ReadOptions::default()).unwrap().documents;
    let job = Job::new(task, documents.clone())
        .learner("perceptron")
        .option("iterations", 1)
        .attach(option, "file", file);
    if let Ok(model) = Training::start(job).and_then(|mut training| training.finish()) {
        let model = Model::from_bytes(&model.to_bytes()).expect("a model that was trained can be loaded");
        model
            .annotate(&mut documents[0], &Request::default())
            .expect("a model can annotate its training data");
    }
}

/// A shard's body gets a valid header here, so that the checksum does not turn every change away.
fn merge_counts(body: &[u8]) {
    let _ = ArcCounts::from_bytes(body);
    let checksum = xxhash_rust::xxh3::xxh3_64(body).to_le_bytes();
    let shard = [b"\x89KAKARI counts\n\x01", &checksum[..], body].concat();
    let Ok(mut counts) = ArcCounts::from_bytes(&shard) else { return };
    let words = counts.words();
    counts.merge(&shard).expect("a shard fits the counts that were read from it");
    assert_eq!(counts.words(), words.saturating_mul(2));
}
