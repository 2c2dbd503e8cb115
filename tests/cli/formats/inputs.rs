//! The files of `tests/inputs` give the results that its README lists.

use super::{assert_says, json};
use crate::support::{Sandbox, repository};

fn with_inputs() -> (Sandbox, Vec<String>) {
    let (sandbox, mut names) = (Sandbox::new(), Vec::new());
    for entry in repository("tests/inputs")
        .read_dir()
        .unwrap()
        .map(Result::unwrap)
        .filter(|entry| entry.path().is_file())
    {
        names.push(entry.file_name().into_string().unwrap());
        sandbox.write(&names[names.len() - 1], std::fs::read(entry.path()).unwrap());
    }
    (sandbox, names)
}

#[test]
fn each_variant_gives_the_clean_file() {
    let (sandbox, names) = with_inputs();
    for (kind, variants) in [("columns.", 6), ("japanese.", 3)] {
        let clean = String::from_utf8(sandbox.read(&format!("{kind}clean.txt"))).unwrap();
        let names: Vec<_> = names.iter().filter(|name| name.starts_with(kind)).collect();
        assert_eq!(names.len(), variants);
        for name in names {
            assert_eq!(sandbox.run(&format!("convert --to columns {name}")), clean, "{name}");
            assert_eq!(json(&sandbox.run(&format!("eval --json {kind}clean.txt {name}")))["f1"], 100.0);
        }
    }
}

#[test]
fn awkward_conllu_comes_back_and_trains() {
    let (sandbox, _) = with_inputs();
    assert_eq!(sandbox.run("convert --to conllu awkward.conllu").as_bytes(), sandbox.read("awkward.conllu"));
    sandbox.run("train --task tag --train awkward.conllu --iterations 5 --out tagger");
    let (before, after) = (
        String::from_utf8(sandbox.read("awkward.conllu")).unwrap(),
        sandbox.run("annotate -m tagger --keep awkward.conllu"),
    );
    let changed: Vec<_> = before.lines().zip(after.lines()).filter(|(old, new)| old != new).collect();
    assert_eq!(changed.len(), 2);
    for (old, new) in changed {
        let columns = old.split('\t').zip(new.split('\t')).enumerate();
        assert!(columns.filter(|(_, (old, new))| old != new).map(|(index, _)| index).eq([3]), "{new}");
    }
}

#[test]
fn spans_after_an_emoji_survive_brat_and_become_labels() {
    let (sandbox, _) = with_inputs();
    sandbox.run("convert --to brat --out pair emoji-offsets.jsonl");
    assert_eq!(sandbox.read("pair.ann"), "T1\tPER 4 12\tAda Park\nT2\tLOC 21 30\tSão Paulo\n".as_bytes());
    for name in ["emoji-offsets.jsonl", "pair.ann", "pair.txt"] {
        let rows = sandbox.run(&format!("convert --to columns --scheme iobes {name}"));
        assert_says(&rows, &["Ada\tB-PER\nPark\tE-PER\nflew\tO\n", "São\tB-LOC\nPaulo\tE-LOC\n"]);
    }
}

#[test]
fn broken_files_are_named_with_their_line_and_cause() {
    let (sandbox, _) = with_inputs();
    let ragged = ["broken.ragged.txt, line 3", "2 columns where 3 were expected"];
    let cycle = ["broken.cycle.conllu, line 1", "cycle"];
    assert_says(&sandbox.fail("train --task tag --train broken.ragged.txt --out model"), &ragged);
    assert_says(&sandbox.fail("train --task parse --train broken.cycle.conllu --out model"), &cycle);
    let checked = sandbox.command("check broken.ragged.txt broken.cycle.conllu").assert().code(1);
    assert_says(&String::from_utf8_lossy(&checked.get_output().stdout), &[ragged, cycle].concat());
}

#[test]
fn check_shows_what_was_detected() {
    let report =
        with_inputs().0.run("check columns.spreadsheet.csv").split_whitespace().collect::<Vec<_>>().join(" ");
    let facts = [
        "format | csv",
        "separator | semicolon",
        "header | Word, Tag",
        "sentences | 2",
        "words | 14",
        "iob2",
        "PER | 1",
    ];
    assert_says(&report, &facts);
}

#[test]
fn a_scheme_is_changed_and_nothing_else() {
    let (sandbox, original) =
        (Sandbox::new(), "-DOCSTART- -X- O\n\nAda NNP I-PER\nBo NNP B-PER\nran VBD O\nit PRP _\n\n");
    let changed = sandbox.pipe("convert --scheme ioe2", original);
    assert_eq!(changed, original.replace("I-PER", "E-PER").replace("B-PER", "E-PER"));
    assert_eq!(sandbox.pipe("convert --to columns --scheme iob1", &changed), original.replace(' ', "\t"));
    let lossy = sandbox.command("convert --scheme io").write_stdin(original).assert().success();
    assert_says(&String::from_utf8_lossy(&lossy.get_output().stderr), &["io cannot spell them: 1"]);
    assert_says(
        &sandbox.write("tags.txt", "Ada\tNNP\nran\tVBD\n").fail("convert --scheme iob2 tags.txt"),
        &["needs chunk labels"],
    );
}
