//! The files that training options name: templates (Kakari's, CRF++'s and the parser's), clusters and gazetteers.
//! The first byte chooses which.
#![no_main]

use kakari_core::formats::{self, ReadOptions};
use kakari_core::learn::{Job, Task, Training};
use kakari_core::model::{Model, Request};

const COLUMNS: &str = "Ada\tNNP\tB-PER\nran\tVBD\tO\n";
const TREE: &str = "1\tAda\tAda\tPROPN\tNNP\t_\t2\tnsubj\t_\t_\n2\tran\trun\tVERB\tVBD\t_\t0\troot\t_\t_\n";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, file)) = data.split_first() else { return };
    let (task, corpus, option) = match choice % 4 {
        0 => (Task::Tag, COLUMNS, "features"),
        1 => (Task::Parse, TREE, "features"),
        2 => (Task::Tag, COLUMNS, "clusters"),
        _ => (Task::Tag, COLUMNS, "gazetteer"),
    };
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
});
