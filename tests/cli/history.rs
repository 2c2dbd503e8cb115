//! Lookahead, easy-first, the SVM and the vote, from the command.

use crate::support::{Sandbox, repository, toy};
use serde_json::Value;
use std::io::Write;

fn f1(sandbox: &Sandbox, model: &str) -> f64 {
    sandbox.write("predicted.txt", sandbox.run(&format!("annotate --model {model} test.txt")));
    let scores: Value = serde_json::from_str(&sandbox.run("eval test.txt predicted.txt --json")).unwrap();
    scores["f1"].as_f64().unwrap()
}

#[test]
fn each_learner_chunks_unseen_sentences_with_the_same_model_at_any_thread_count() {
    let sandbox = Sandbox::new();
    sandbox.write("train.txt", toy::chunks(40, 1)).write("test.txt", toy::chunks(20, 2));
    for learner in
        ["lookahead", "easy-first", "svm", "vote", "vote --members crf,svm,lookahead --voting chunks"]
    {
        for threads in [1, 3] {
            sandbox.run(&format!("train --task tag --train train.txt --out {threads}.model --threads {threads} --learner {learner}"));
        }
        assert!(sandbox.read("1.model") == sandbox.read("3.model"), "{learner}");
        assert!(f1(&sandbox, "1.model") > 97.0, "{learner}");
    }
}

#[test]
fn parts_of_speech_train_with_svm_and_the_vote_over_schemes_says_why_not() {
    let sandbox = Sandbox::new();
    sandbox.write("train.conllu", toy::treebank(60, 1)).write("test.conllu", toy::treebank(20, 2));
    let train = "train --task tag --train train.conllu --target upos --out m --learner";
    sandbox.run(&format!("{train} svm"));
    assert_eq!(sandbox.run("annotate --model m test.conllu"), toy::treebank(20, 2));
    let report = sandbox.run("inspect m");
    assert!(
        ["support vectors", "margin", "VC bound", "leave-one-out bound"]
            .iter()
            .all(|name| report.contains(name))
    );
    assert!(sandbox.fail(&format!("{train} vote")).contains("needs labels such as B-NP"));
}

/// Toy chunks as plain labels, so that no scheme constrains them, with one word in eight given another's label.
fn noisy_rows(count: usize, seed: u64) -> String {
    let rows = toy::chunks(count, seed).replace("B-", "start").replace("I-", "in");
    let labels: Vec<&str> = rows.lines().filter_map(|row| row.split(' ').nth(2)).collect();
    let noisy = |(index, row): (usize, &str)| match row.rsplit_once(' ') {
        Some((cells, _)) if index * index % 31 < 4 => {
            format!("{cells} {}\n", labels[index * 7 % labels.len()])
        }
        _ => format!("{row}\n"),
    };
    rows.lines().enumerate().map(noisy).collect()
}

/// The two solve nearly the same problem: LIBSVM leaves the bias free, and here it is one more weight, so it is
/// regularised. That moves a few examples on or off the margin, and a few near ties, whose effect the history
/// carries on to the next words. Hence 3% on the labels and on the count of support vectors.
#[test]
fn the_svm_is_close_to_scikit_learns() {
    let Some(python) = std::env::var_os("KAKARI_PYTHON") else {
        writeln!(std::io::stderr(), "skipped the comparison with SVC: `cargo xtask test` sets KAKARI_PYTHON")
            .ok();
        return;
    };
    let sandbox = Sandbox::new();
    sandbox.write("train.txt", noisy_rows(80, 1)).write("test.txt", noisy_rows(60, 2));
    sandbox.write("window.txt", "word[-2..2]\ncol1[-2..2]");
    for degree in ["2", "3"] {
        let mut command = std::process::Command::new(&python);
        command
            .arg(repository("tests/svc.py"))
            .args(["train.txt", "test.txt", degree])
            .current_dir(sandbox.path(""));
        let output = command.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let theirs: Value = serde_json::from_slice(&output.stdout).unwrap();

        let options =
            format!("--features window.txt --direction forward --cost 1 --tolerance 0.001 --degree {degree}");
        sandbox.run(&format!("train --task tag --learner svm --train train.txt --out m {options}"));
        let answers = sandbox.run("annotate --model m test.txt");
        let ours: Vec<&str> = answers.lines().filter_map(|row| row.split_whitespace().last()).collect();
        let labels = theirs["labels"].as_array().unwrap();
        let agreement = ours.iter().zip(labels).filter(|(ours, theirs)| *theirs == **ours).count() as f64
            / labels.len() as f64;
        let model = kakari_core::model::Model::from_bytes(&sandbox.read("m")).unwrap();
        let ratio = model.stages[0].bounds().unwrap().support_vectors as f64
            / theirs["support_vectors"].as_f64().unwrap();
        println!("degree {degree}: agreement {agreement:.4}, ratio of support vectors {ratio:.4}");
        assert!(agreement >= 0.97 && (ratio - 1.0).abs() <= 0.03);
    }
}
