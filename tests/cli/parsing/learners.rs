use super::{accuracy, erase_trees, job, read, train};
use crate::support::{Sandbox, shared, toy};
use kakari_core::eval::{Metric, score};
use kakari_core::learn::{Job, Task, Training};
use kakari_core::model::{Layer, Model, Request};
use kakari_core::text::{Document, Field};

const CROSSING: &str = "\
1\tOwls\t_\tNOUN\t_\t_\t2\tnsubj\t_\t_
2\tcame\t_\tVERB\t_\t_\t0\troot\t_\t_
3\twho\t_\tPRON\t_\t_\t4\tnsubj\t_\t_
4\thoot\t_\tVERB\t_\t_\t1\tacl\t_\t_

";

fn with_text(job: Job) -> Job {
    job.attach("unlabelled", "raw.txt", toy::text(80, 3).into_bytes())
}

fn setting<'a>(model: &'a Model, name: &str) -> &'a str {
    &model.stages[0].info.options.iter().find(|option| option.0 == name).unwrap().1
}

/// The toy grammar is too easy to show a biased gradient.
#[test]
fn no_kind_of_log_ratio_harms_a_real_parser() {
    let Some(path) = shared("corpora/ud-cs-cltt/train.conllu") else { return };
    let file = std::fs::read_to_string(path).unwrap();
    let sentences = read(&file).into_iter().flat_map(|document| document.sentences);
    let mut labelled: Vec<_> = sentences.filter(|sentence| sentence.tokens.len() < 40).collect();
    let gold = [Document::new(labelled.split_off(150))];
    let job = Job::new(Task::Parse, vec![Document::new(labelled)]).option("features", "paper");
    let uas = |job: Job| {
        let mut predicted = gold.clone();
        erase_trees(&mut predicted[0]);
        train(job.option("trees", "non-projective"))
            .annotate(&mut predicted[0], &Request::default())
            .unwrap();
        score(&gold, &predicted, &Metric::Uas).unwrap().f1()
    };
    let supervised = uas(job.clone());
    for kind in ["ratio", "centred", "theta"] {
        let semi =
            uas(job.clone().attach("unlabelled", "more.conllu", file.as_bytes()).option("generative", kind));
        assert!(semi > supervised - 1.5, "{kind}: {semi:.2} against {supervised:.2}");
    }
}

#[test]
fn every_learner_and_setting_learns_the_toy_grammar() {
    let clusters = b"00\tthe\n01\tdog\n10\tbird\n";
    for (number, job) in [
        job("crf", ""),
        job("crf", "optimizer=lbfgs iterations=15 features=paper"),
        job("crf", "trees=non-projective decoder=mbr"),
        job("crf", "features=compact min-weight=0.02 slots=2 fields=upos"),
        job("crf", "fields=none"),
        job("crf", "jackknife=2").attach("clusters", "paths", &clusters[..]),
        with_text(job("crf", "rounds=2")),
        with_text(job("crf", "generative=theta features=paper")),
        job("perceptron", ""),
        job("perceptron", "trees=non-projective"),
        job("mira", ""),
        job("mira", "order=2"),
    ]
    .into_iter()
    .enumerate()
    {
        let score = accuracy(&train(job));
        assert!(score > 94.0, "job {number}: {score}");
    }
}

#[test]
fn partly_annotated_trees_teach_the_whole_grammar() {
    for learner in ["crf", "perceptron", "mira"] {
        let mut job = job(learner, "");
        let tokens = job.train.iter_mut().flat_map(|it| &mut it.sentences).flat_map(|it| &mut it.tokens);
        tokens.step_by(2).for_each(|token| (token.head, token.deprel) = (None, "".into()));
        assert!(accuracy(&train(job)) > 94.0, "{learner}");
    }
}

#[test]
fn the_model_depends_on_neither_the_budget_nor_the_threads() {
    for job in [
        with_text(job("crf", "jackknife=2 iterations=2")),
        job("crf", "optimizer=lbfgs iterations=3"),
        job("mira", ""),
    ] {
        let bytes = |threads: usize, budget: usize| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let (mut training, mut fraction) = (Training::start(job.clone()).unwrap(), 0.0);
                // A page may ask for the model at any time.
                training.model().unwrap();
                while fraction < 1.0 {
                    let progress = training.step(budget).unwrap();
                    assert!(progress.fraction >= fraction && progress.done == (progress.fraction == 1.0));
                    fraction = progress.fraction;
                }
                training.model().unwrap().to_bytes()
            })
        };
        assert!(bytes(1, usize::MAX) == bytes(3, 7));
    }
}

#[test]
fn the_treebank_chooses_the_family_and_crossing_trees_are_counted() {
    let treebank = toy::treebank(20, 1) + &CROSSING.repeat(8);
    let crossing = || Job::new(Task::Parse, read(&treebank));
    assert_eq!(setting(&train(job("crf", "")), "trees"), "projective");
    let model = train(crossing());
    assert_eq!(setting(&model, "trees"), "non-projective");
    let mut document = read(CROSSING).remove(0);
    model.annotate(&mut document, &Request::default()).unwrap();
    assert_eq!(document.sentences[0].tokens[3].head, Some(1));

    let mut training = Training::start(crossing().option("trees", "projective")).unwrap();
    training.finish().unwrap();
    assert!(training.take_warnings()[0].message.starts_with("8 of 28 training trees have crossing arcs"));
}

#[test]
fn a_parser_reads_only_what_it_was_given_and_warns_when_that_is_missing() {
    let reads = |options| train(job("perceptron", options)).stages[0].reads();
    assert_eq!(reads(""), [Field::Form, Field::Lemma, Field::Upos].map(Layer::Field));
    assert_eq!(reads("fields=upos"), [Field::Form, Field::Upos].map(Layer::Field));
    let mut document = read(CROSSING).remove(0);
    let warnings = train(job("perceptron", "")).annotate(&mut document, &Request::default()).unwrap();
    assert!(warnings[0].message.starts_with("the parser reads lemma, which the input lacks"));
}

#[test]
fn bad_options_and_data_are_named() {
    let sandbox = Sandbox::new();
    sandbox
        .write("good.conllu", toy::treebank(5, 1))
        .write("cycle.conllu", CROSSING.replace("\t0\t", "\t4\t"));
    sandbox
        .write("chunks.txt", toy::chunks(5, 1))
        .write("templates", "span\nh.colour\n")
        .write("empty.txt", "");
    for (arguments, cause) in [
        ("cycle.conllu", "cycle.conllu, line 1: the heads form a cycle"),
        ("chunks.txt", "chunks.txt: no word of the training data has a head"),
        ("good.conllu --fields xpos", "names xpos, which the training data lacks"),
        ("good.conllu --fields pos", "not `pos`"),
        ("good.conllu --features templates", "templates, line 2: `h.colour` is not an atom"),
        ("good.conllu --order 2 --trees non-projective", "--order 2 applies only"),
        ("good.conllu --order 02 --trees non-projective", "--order 2 applies only"),
        ("good.conllu --jackknife 9", "no more than there are sentences"),
        ("good.conllu --eta 3", "--eta applies only"),
        ("good.conllu --unlabelled empty.txt", "holds no sentence"),
        ("good.conllu --counts templates", "templates: this is not a file of counts"),
    ] {
        let message = sandbox.fail(&format!("train --task parse --out m --train {arguments}"));
        assert!(message.contains(cause), "{message}");
    }
}
