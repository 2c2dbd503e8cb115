use super::{erase_trees, job, read, train};
use crate::support::toy;
use kakari_core::ErrorCode;
use kakari_core::model::{Model, Request};
use kakari_core::text::{Document, Sentence};
use std::sync::LazyLock;

static MODELS: LazyLock<[Model; 3]> =
    LazyLock::new(|| ["", "trees=non-projective", "prune=0"].map(|options| train(job("crf", options))));

fn bare_sentences(count: usize) -> Vec<Sentence> {
    let mut document = read(&toy::treebank(count, 5)).remove(0);
    erase_trees(&mut document);
    document.sentences
}

/// The parse under the pins that the sentence holds, and the warnings.
fn parse(model: &Model, sentence: &Sentence) -> kakari_core::Result<(Sentence, usize)> {
    let (mut document, mut request) = (Document::new(vec![sentence.clone()]), Request::default());
    request.keep = true;
    let warnings = model.annotate(&mut document, &request)?;
    let parsed = document.sentences.remove(0);
    parsed.check_tree().unwrap();
    assert!(parsed.tokens.iter().all(|token| token.head.is_some() && !token.deprel.is_empty()));
    for (pin, token) in sentence.tokens.iter().zip(&parsed.tokens) {
        assert!(pin.head.is_none_or(|head| token.head == Some(head)));
        assert!(pin.deprel.is_empty() || pin.deprel == token.deprel);
        assert_eq!(token.head == Some(0), token.deprel == "root");
    }
    Ok((parsed, warnings.len()))
}

#[test]
fn any_two_pins_that_fit_a_tree_are_kept_even_if_they_cross() {
    let sentence = bare_sentences(9).into_iter().find(|sentence| sentence.tokens.len() > 7).unwrap();
    let heads = 0..=sentence.tokens.len() as u32;
    for (model, first) in MODELS.iter().flat_map(|model| heads.clone().map(move |head| (model, head))) {
        for second in heads.clone() {
            let mut pinned = sentence.clone();
            (pinned.tokens[1].head, pinned.tokens[4].head) = (Some(first), Some(second));
            match parse(model, &pinned) {
                Ok(_) => pinned.check_tree().unwrap(),
                Err(error) => assert!(error.code == ErrorCode::Unsatisfiable && pinned.check_tree().is_err()),
            }
        }
    }
}

#[test]
fn a_pinned_relation_is_kept_and_decides_whether_the_word_is_the_root() {
    for (word, relation) in (0..4).flat_map(|word| ["root", "amod"].map(|relation| (word, relation))) {
        let mut sentence = bare_sentences(1).remove(0);
        sentence.tokens[word].deprel = relation.into();
        parse(&MODELS[0], &sentence).unwrap();
    }
}

#[test]
fn the_n_best_and_the_probabilities_agree_with_each_other_and_with_the_parse() {
    let short = |sentence: &Sentence| sentence.tokens.len() <= 5;
    for (model, mut sentence) in MODELS.iter().zip(bare_sentences(60).into_iter().filter(short)) {
        sentence.tokens[0].head = Some(3);
        let (stage, parsed) = (&model.stages[0], parse(model, &sentence).unwrap().0);
        let trees = stage.nbest(std::slice::from_ref(&sentence), 1000, true).unwrap();
        assert!(trees.len() > 5 && trees.is_sorted_by(|a, b| a.score >= b.score));
        assert!(
            trees[0].answers.iter().zip(&parsed.tokens).all(|(a, b)| a.head == b.head && a.label == b.deprel)
        );
        for (word, choices) in stage.probabilities(&sentence, true).unwrap().iter().enumerate() {
            assert!((choices.iter().map(|choice| choice.probability).sum::<f32>() - 1.0).abs() < 1e-3);
            let head = choices[0].answer.head;
            let by_trees: f64 =
                trees.iter().filter(|it| it.answers[word].head == head).flat_map(|it| it.probability).sum();
            let by_choices: f32 =
                choices.iter().filter(|it| it.answer.head == head).map(|it| it.probability).sum();
            assert!((by_trees - f64::from(by_choices)).abs() < 1e-3);
        }
    }
}

#[test]
fn the_n_best_of_two_sentences_are_the_best_pairs() {
    let (stage, sentences) = (&MODELS[2].stages[0], bare_sentences(2));
    let scores = |sentences: &[Sentence]| {
        stage.nbest(sentences, 12, false).unwrap().iter().map(|it| it.score).collect::<Vec<_>>()
    };
    let mut pairs: Vec<_> = scores(&sentences[..1])
        .iter()
        .flat_map(|a| scores(&sentences[1..]).into_iter().map(move |b| a + b))
        .collect();
    pairs.sort_by(|a, b| b.total_cmp(a));
    assert_eq!(scores(&sentences), pairs[..12]);
}

#[test]
fn the_evidence_for_each_arc_adds_up_to_a_first_order_score() {
    let (stage, parsed) = (&MODELS[1].stages[0], parse(&MODELS[1], &bare_sentences(1)[0]).unwrap().0);
    let evidence = (0..parsed.tokens.len()).flat_map(|word| stage.explain(&parsed, word).unwrap());
    let total: f32 = evidence.filter(|it| it.feature.starts_with(['h', 'm'])).map(|it| it.weight).sum();
    assert!((f64::from(total) - stage.nbest(&[parsed], 1, false).unwrap()[0].score).abs() < 1e-2);
    assert!(stage.describe(5)[2].rows.len() == 5);
}

#[test]
fn a_perceptron_gives_no_probabilities() {
    let stage = train(job("perceptron", "")).stages.remove(0);
    assert_eq!(stage.probabilities(&bare_sentences(1)[0], false).unwrap_err().code, ErrorCode::Unsupported);
    assert_eq!(stage.nbest(&bare_sentences(1), 2, false).unwrap()[1].probability, None);
}

#[test]
fn five_thousand_words_are_parsed_in_pieces_with_a_warning_and_their_pins() {
    let tokens = bare_sentences(900).into_iter().flat_map(|sentence| sentence.tokens).take(5000);
    let mut sentence = Sentence::new(tokens.collect());
    for (word, head) in [(1, 4000), (2, 4001), (3, 4002), (4000, 2), (4999, 0), (300, 1), (2000, 2001)] {
        sentence.tokens[word - 1].head = Some(head);
    }
    for model in &MODELS[..2] {
        assert_eq!(parse(model, &sentence).unwrap().1, 1);
    }
    let choices = MODELS[0].stages[0].probabilities(&sentence, true).unwrap();
    assert!(choices.len() == 5000 && choices[0].iter().all(|choice| choice.answer.head == Some(4000)));
}

#[test]
fn a_sentence_of_no_words_or_one_is_no_trouble() {
    let one = Sentence::new(bare_sentences(1)[0].tokens[..1].to_vec());
    for (model, sentence) in
        MODELS.iter().flat_map(|model| [(model, Sentence::default()), (model, one.clone())])
    {
        parse(model, &sentence).unwrap();
        assert_eq!(model.stages[0].probabilities(&sentence, false).unwrap().len(), sentence.tokens.len());
        assert_eq!(model.stages[0].nbest(&[sentence], 3, false).unwrap().len(), 1);
    }
}
