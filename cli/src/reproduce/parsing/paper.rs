//! The paper's tables and figures, with its 30 templates and its measure: English UAS leaves out punctuation.

use super::data::{Language, job, raw_text, row, sample};
use crate::reproduce::Lab;
use anyhow::Result;
use kakari_core::eval::{self, Metric};
use kakari_core::formats::{self, ReadOptions};
use kakari_core::learn::{Clustering, Job};
use kakari_core::model::Model;
use kakari_core::text::{Document, Sentence};
use std::collections::{HashMap, HashSet};

/// Each language, with the position of its figures among the published ones.
fn languages(lab: &Lab) -> impl Iterator<Item = Result<(usize, Language)>> {
    [Language::english, Language::czech]
        .into_iter()
        .enumerate()
        .map(|(number, read)| Ok((number, read(lab)?)))
}

fn metric(language: &Language) -> Metric {
    if language.name == "English" { Metric::UasNoPunct } else { Metric::Uas }
}

/// Trains with the paper's templates, and returns the model with its dev and test scores.
fn run(lab: &Lab, language: &Language, title: &str, job: Job) -> Result<(Model, [f64; 2])> {
    let trees = if language.name == "English" || job.options.iter().any(|it| it.0 == "order") {
        "projective"
    } else {
        "non-projective"
    };
    let model = lab.train(
        &format!("{}: {title}", language.name),
        job.option("features", "paper").option("trees", trees),
    )?;
    let scores = language.scores(lab, &model, &metric(language))?;
    Ok((model, scores))
}

pub(super) fn table_3(lab: &Lab) -> Result<()> {
    const PUBLISHED: [[[f64; 2]; 3]; 2] =
        [[[91.21, 90.97], [91.81, 91.43], [91.66, 91.29]], [[84.43, 84.40], [85.00, 84.93], [84.64, 84.60]]];
    let mut rows = Vec::new();
    for language in languages(lab) {
        let (number, language) = language?;
        let semi = language.with_unlabelled(language.job());
        let jobs = [
            ("supervised", language.job()),
            ("semi-supervised", semi.clone()),
            ("θ only", semi.option("generative", "theta")),
        ];
        let mut supervised = None;
        for ((title, job), published) in jobs.into_iter().zip(PUBLISHED[number]) {
            let (model, scores) = run(lab, &language, title, job)?;
            let predicted = lab.annotate(&model, &language.test)?;
            let mut row = row(&[language.name, title], scores.into_iter().chain(published));
            match supervised.as_deref() {
                Some(first) => row.push(format!(
                    "{:.4}",
                    eval::compare(&language.test, first, &predicted, &metric(&language))?.wilcoxon_p
                )),
                None => supervised = Some(predicted),
            }
            rows.push(row);
        }
    }
    lab.table(
        "Table 3: UAS",
        &["Language", "Model", "Dev", "Test", "Paper's dev", "Paper's test", "Wilcoxon p"],
        &rows,
    )
}

pub(super) fn table_4(lab: &Lab) -> Result<()> {
    const PUBLISHED: [[[f64; 2]; 3]; 2] =
        [[[56.0, 53.8], [85.6, 85.5], [86.1, 86.0]], [[31.2, 31.7], [64.0, 65.1], [64.4, 65.5]]];
    let mut rows = Vec::new();
    for language in languages(lab) {
        let (number, language) = language?;
        let mut pairs = Pairs::default();
        let wanted = [&language.dev, &language.test].map(|documents| pairs.of(sentences(documents)));
        let unlabelled = formats::read(&language.unlabelled, &ReadOptions::default())?.documents;
        let labelled = pairs.among(&wanted, language.train.iter());
        let unlabelled = pairs.among(&wanted, sentences(&unlabelled));
        let sources = [
            ("labelled", labelled.clone()),
            ("unlabelled", unlabelled.clone()),
            ("both", &labelled | &unlabelled),
        ];
        for ((title, found), published) in sources.into_iter().zip(PUBLISHED[number]) {
            let shares = wanted
                .iter()
                .map(|wanted| 100.0 * wanted.intersection(&found).count() as f64 / wanted.len() as f64);
            rows.push(row(&[language.name, title], shares.chain(published)));
        }
    }
    let columns = ["Language", "Training data", "Dev", "Test", "Paper's dev", "Paper's test"];
    lab.table(
        "Table 4: per cent of the pairs of words in one sentence that training has seen",
        &columns,
        &rows,
    )
}

fn sentences(documents: &[Document]) -> impl Iterator<Item = &Sentence> {
    documents.iter().flat_map(|document| &document.sentences)
}

type PairSet = HashSet<(u32, u32)>;

/// Numbers the words of the dev and test sets.
#[derive(Default)]
struct Pairs<'a>(HashMap<&'a str, u32>);

impl<'a> Pairs<'a> {
    fn of(&mut self, sentences: impl Iterator<Item = &'a Sentence>) -> PairSet {
        let mut found = PairSet::new();
        for sentence in sentences {
            for token in &sentence.tokens {
                let next = self.0.len() as u32;
                self.0.entry(&token.form).or_insert(next);
            }
            found.extend(self.within(sentence));
        }
        found
    }

    fn among<'b>(&self, wanted: &[PairSet], sentences: impl Iterator<Item = &'b Sentence>) -> PairSet {
        sentences
            .flat_map(|sentence| self.within(sentence))
            .filter(|pair| wanted.iter().any(|set| set.contains(pair)))
            .collect()
    }

    fn within(&self, sentence: &Sentence) -> Vec<(u32, u32)> {
        let words: Vec<u32> =
            sentence.tokens.iter().filter_map(|token| self.0.get(token.form.as_str()).copied()).collect();
        (0..words.len())
            .flat_map(|last| (0..last).map(move |first| (first, last)))
            .map(|(a, b)| (words[a].min(words[b]), words[a].max(words[b])))
            .collect()
    }
}

pub(super) fn table_6(lab: &Lab) -> Result<()> {
    // The share of our training sentences, and the paper's number of sentences with its gain on test.
    const SIZES: [[(f64, &str, f64); 4]; 2] = [
        [(0.1332, "1671", 1.29), (0.1594, "2000", 1.00), (0.6378, "8000", 0.70), (0.7124, "8936", 0.82)],
        [(0.125, "2000", 0.76), (0.25, "3526", 0.65), (0.5, "8000", 0.65), (1.0, "14891", 0.69)],
    ];
    let mut rows = Vec::new();
    for language in languages(lab) {
        let (number, language) = language?;
        for (seed, (share, theirs, gain)) in (1..).zip(SIZES[number]) {
            let size = (share * language.train.len() as f64).round() as usize;
            let job = job(sample(&language.train, size, seed));
            let (_, before) = run(lab, &language, &format!("{size} sentences"), job.clone())?;
            let (_, after) = run(
                lab,
                &language,
                &format!("{size} sentences, semi-supervised"),
                language.with_unlabelled(job),
            )?;
            let figures = [before[0], after[0], before[1], after[1], after[1] - before[1], gain];
            rows.push([row(&[language.name, &size.to_string()], figures), vec![theirs.into()]].concat());
        }
    }
    let columns = [
        "Language",
        "Sentences",
        "Dev",
        "Dev, semi",
        "Test",
        "Test, semi",
        "Gain",
        "Paper's gain",
        "Paper's sentences",
    ];
    lab.table("Table 6: UAS by the size of the treebank", &columns, &rows)
}

pub(super) fn table_8(lab: &Lab) -> Result<()> {
    const PUBLISHED: [[f64; 6]; 2] =
        [[90.9, 90.97, 91.5, 91.43, 92.23, 92.70], [84.4, 84.40, 85.2, 84.93, 86.07, 87.14]];
    let mut rows = Vec::new();
    for language in languages(lab) {
        let (number, language) = language?;
        let mut clustering = Clustering::default();
        let unlabelled = formats::read(&language.unlabelled, &ReadOptions::default())?.documents;
        unlabelled.into_iter().for_each(|document| clustering.add(&document));
        let paths = clustering.finish()?;
        let clustered = language.job().attach("clusters", "clusters", paths.into_bytes());
        let jobs = [
            ("MIRA", language.job().learner("mira")),
            ("CRF", language.job()),
            ("MIRA with siblings", language.job().learner("mira").option("order", 2)),
            ("semi-supervised CRF", language.with_unlabelled(language.job())),
            ("perceptron with clusters", clustered.clone().learner("perceptron")),
            ("semi-supervised CRF with clusters", language.with_unlabelled(clustered)),
        ];
        for ((title, job), published) in jobs.into_iter().zip(PUBLISHED[number]) {
            rows.push(row(
                &[language.name, title],
                run(lab, &language, title, job)?.1.into_iter().chain([published]),
            ));
        }
    }
    lab.table("Table 8: UAS beside the rivals", &["Language", "Model", "Dev", "Test", "Paper's test"], &rows)
}

pub(super) fn figure_2(lab: &Lab) -> Result<()> {
    let mut rows = Vec::new();
    for language in languages(lab) {
        let (_, language) = language?;
        for rounds in 0..=3 {
            let job = if rounds == 0 {
                language.job()
            } else {
                language.with_unlabelled(language.job()).option("rounds", rounds)
            };
            rows.push(row(
                &[language.name, &rounds.to_string()],
                run(lab, &language, &format!("{rounds} rounds"), job)?.1,
            ));
        }
    }
    lab.table("Figure 2: UAS by the rounds of steps 2 and 3", &["Language", "Rounds", "Dev", "Test"], &rows)
}

pub(super) fn figure_3(lab: &Lab) -> Result<()> {
    let english = Language::treebank(lab, "English", "ud-en-ewt")?;
    let mut rows = vec![row(&["0"], run(lab, &english, "no raw text", english.job())?.1)];
    for every in [64, 16, 4, 1] {
        let text = raw_text(lab, every)?;
        let words = text.split_whitespace().count().to_string();
        let job = english.job().attach("unlabelled", "raw.txt", text.into_bytes());
        rows.push(row(&[&words], run(lab, &english, &format!("{words} words of raw text"), job)?.1));
    }
    lab.table("Figure 3: English UAS by the amount of raw text", &["Words", "Dev", "Test"], &rows)
}
