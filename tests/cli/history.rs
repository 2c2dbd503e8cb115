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

/// Toy chunks as plain labels, so that no scheme constrains them, with some labels drawn at random.
/// Words are numbered so that windows seldom repeat: how the solvers share a coefficient among equal examples is
/// arbitrary, and would decide the count of support vectors.
fn noisy_rows(count: usize, seed: u64) -> String {
    let rows = toy::chunks(count, seed).replace("B-", "start").replace("I-", "in");
    let labels: Vec<&str> = rows.lines().filter_map(|row| row.split(' ').nth(2)).collect();
    let noisy = |(index, row): (usize, &str)| {
        let Some((cells, label)) = row.rsplit_once(' ') else { return "\n".into() };
        let label = if index * index % 31 < 4 { labels[index * 7 % labels.len()] } else { label };
        format!("{}{cells} {label}\n", index * index % 101 % 9)
    };
    rows.lines().enumerate().map(noisy).collect()
}

/// LIBSVM leaves the bias free. Here it is one more weight, which more support vectors must hold up, and which
/// can tip a near tie. Hence 2% on the labels and 10% on the count. With SVC's bias held at zero the problem is
/// the same, and only the solvers' tolerances remain: 2%.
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
        let report = sandbox.run("inspect m");
        let row = report.lines().find(|row| row.starts_with("| support vectors")).unwrap();
        let count: f64 = row.split('|').nth(2).unwrap().trim().parse().unwrap();
        let [ratio, same_problem] =
            ["support_vectors", "with_no_free_bias"].map(|key| count / theirs[key].as_f64().unwrap());
        println!(
            "degree {degree}: agreement {agreement:.4}, ratios of support vectors {ratio:.4} and {same_problem:.4}"
        );
        assert!(agreement >= 0.98 && (ratio - 1.0).abs() <= 0.1 && (same_problem - 1.0).abs() <= 0.02);
    }
}
