//! The built-in models, and a pipeline trained from a treebank, from raw text.

use crate::support::{Sandbox, shared, toy};
use kakari_core::eval::{Metric, score};
use kakari_core::formats::{ReadOptions, read};
use kakari_core::text::{Document, Field, chunks};

fn documents(conllu: &[u8]) -> Vec<Document> {
    read(conllu, &ReadOptions::default()).unwrap().documents
}

fn analyse(sandbox: &Sandbox, model: &str, text: &str) -> Vec<Document> {
    documents(
        sandbox.pipe(&format!("annotate --model {model} --input text --output conllu"), text).as_bytes(),
    )
}

/// Each word as `form/value`, for each sentence.
fn values(documents: &[Document], field: Field) -> Vec<String> {
    let words = |sentence: &kakari_core::text::Sentence| {
        sentence
            .tokens
            .iter()
            .map(|it| format!("{}/{}", it.form, it.get(&field)))
            .collect::<Vec<_>>()
            .join(" ")
    };
    documents[0].sentences.iter().map(words).collect()
}

/// Each chunk of a key in MISC, as `CLASS:words`.
fn spans(documents: &[Document], key: &str, space: &str) -> Vec<String> {
    let mut spans = Vec::new();
    for sentence in &documents[0].sentences {
        for chunk in chunks(sentence.values(&Field::Misc(key.into()))) {
            let words: Vec<_> =
                sentence.tokens[chunk.start..chunk.end].iter().map(|it| it.form.as_str()).collect();
            spans.push(format!("{}:{}", chunk.class, words.join(space)));
        }
    }
    spans
}

#[test]
fn english_gives_every_layer() {
    let text =
        "Dr. Helen Marsh didn’t sell the old ships. “Siemens has opened two plants in Poland,” she said.";
    let analysis = analyse(&Sandbox::new(), "en", text);
    assert_eq!(
        values(&analysis, Field::Upos)[0],
        "Dr./PROPN Helen/PROPN Marsh/PROPN did/AUX n’t/PART sell/VERB the/DET old/ADJ ships/NOUN ./PUNCT"
    );
    assert!(
        values(&analysis, Field::Lemma)[0].contains("did/do n’t/not sell/sell the/the old/old ships/ship")
    );
    assert!(values(&analysis, Field::Deprel)[0].ends_with("sell/root the/det old/amod ships/obj ./punct"));
    assert_eq!(analysis[0].sentences[0].multiwords[0].token.form, "didn’t");
    assert_eq!(spans(&analysis, "NE", " "), ["PER:Helen Marsh", "ORG:Siemens", "LOC:Poland"]);
    assert_eq!(
        spans(&analysis, "Chunk", " ")[..3],
        ["NP:Dr. Helen Marsh", "VP:did n’t sell", "NP:the old ships"]
    );
}

#[test]
fn a_mark_between_digits_is_cut_on_both_sides_or_on_neither() {
    let numbers = ["0.25", "3.5", "12.75", "1,200", "10:30", "2.0.1"];
    for (model, frame) in [("en", "It rose by N percent. "), ("ja", "金利はN%だった。")] {
        let text = numbers.map(|number| frame.replace('N', number)).concat();
        let analysis = analyse(&Sandbox::new(), model, &text);
        let forms: Vec<_> = analysis[0].tokens().map(|token| token.form.as_str()).collect();
        let is_lopsided = |form: &&str| form.len() > 1 && form.trim_matches(['.', ',', ':']) != *form;
        assert!(!forms.iter().any(is_lopsided), "{forms:?}");
        assert!(model == "ja" || numbers.iter().all(|number| forms.contains(number)), "{forms:?}");
    }
}

#[test]
fn japanese_gives_every_layer() {
    let analysis = analyse(&Sandbox::new(), "ja", "田中さんは京都で古い本を買った。猫が走る。");
    assert_eq!(
        values(&analysis, Field::Upos)[0],
        "田中/PROPN さん/NOUN は/ADP 京都/PROPN で/ADP 古い/ADJ 本/NOUN を/ADP 買っ/VERB た/AUX 。/PUNCT"
    );
    assert_eq!(values(&analysis, Field::Deprel)[1], "猫/nsubj が/case 走る/root 。/punct");
    let entities = spans(&analysis, "NE", "");
    assert!(
        ["PERSON:田中", "GPE:京都"].iter().all(|it| entities.iter().any(|found| found == it)),
        "{entities:?}"
    );
}

#[test]
fn shipped_models_are_small_and_carry_their_licence() {
    for language in ["en", "ja"] {
        assert!(
            Sandbox::new().run(&format!("inspect {language} --top 0")).contains("- licence: CC BY-SA 4.0")
        );
        let file = crate::support::repository(&format!("models/{language}/{language}.kakari"));
        assert!(file.metadata().unwrap().len() < 6_000_000);
    }
}

/// Scores raw text against its treebank, each figure against its floor.
fn check_floors(sandbox: &Sandbox, model: &str, gold: Vec<Document>, floors: [f64; 4]) {
    let mut restored = gold.clone();
    restored.iter_mut().for_each(Document::restore_text);
    let text: Vec<_> = restored.into_iter().filter_map(|document| document.text).collect();
    let predicted = analyse(sandbox, model, &text.join("\n\n"));
    for (metric, floor) in
        [Metric::Words, Metric::Accuracy(Field::Upos), Metric::Uas, Metric::Las].iter().zip(floors)
    {
        let f1 = score(&gold, &predicted, metric).unwrap().f1();
        assert!(f1 >= floor, "{model}: {metric:?} is {f1:.2}, under {floor}");
    }
}

#[test]
fn shipped_models_hold_their_floors() {
    for (model, corpus, floors) in
        [("en", "ud-en-ewt", [98.9, 94.0, 82.0, 78.5]), ("ja", "ud-ja-gsd", [96.6, 93.0, 83.0, 81.0])]
    {
        let Some(path) = shared(&format!("corpora/{corpus}/test.conllu")) else { return };
        check_floors(&Sandbox::new(), model, documents(&std::fs::read(path).unwrap()), floors);
    }
}

#[test]
fn one_command_trains_a_pipeline_at_any_thread_count() {
    let sandbox = Sandbox::new();
    sandbox.write("train.conllu", toy::treebank(80, 1)).write("dev.conllu", toy::treebank(10, 2));
    let train = "train --task pipeline --train train.conllu --dev dev.conllu --folds 2 --iterations 5 \
                 --settings upos.learner=perceptron";
    sandbox.run(&format!("{train} --threads 1 --out one"));
    sandbox.run(&format!("{train} --threads 3 --out three"));
    assert!(sandbox.read("one") == sandbox.read("three"));
    check_floors(&sandbox, "one", documents(toy::treebank(30, 3).as_bytes()), [100.0, 98.0, 95.0, 95.0]);
    assert!(sandbox.pipe("annotate --model one --input text", &toy::text(30, 3)).contains("NE=B-PER"));
}
