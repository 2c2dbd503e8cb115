//! Missing files, full disks and closed pipes.

use super::{assert_says, with_chunker};
use crate::support::{Sandbox, toy};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

fn spawn(sandbox: &Sandbox, arguments: &str, output: impl Into<Stdio>) -> std::process::Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kakari"));
    command.current_dir(sandbox.path("")).args(arguments.split(' '));
    command.stdin(Stdio::piped()).stdout(output).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_missing_or_empty_file_is_named_by_every_command() {
    let sandbox = with_chunker();
    sandbox.write("empty.txt", "").write("blank.txt", "\u{feff}\n \n");
    for command in [
        "annotate -m chunker",
        "eval test.txt",
        "convert --to conllu",
        "train --task tag --out model --train",
    ] {
        assert_says(&sandbox.fail(&format!("{command} absent.txt")), &["cannot read absent.txt"]);
        assert_says(&sandbox.fail(&format!("{command} .")), &["folder"]);
        for name in ["empty.txt", "blank.txt"] {
            assert_says(&sandbox.fail(&format!("{command} {name}")), &[name, "empty"]);
        }
    }
}

#[test]
fn a_failed_run_leaves_the_old_file_and_no_other() {
    let sandbox = Sandbox::new();
    sandbox.write("out.txt", "precious").write("ragged.txt", "a\tX\tO\nb\tX\tO\nc\tO\n");
    sandbox.fail("convert --to conllu --out out.txt ragged.txt");
    sandbox.fail("train --task tag --train ragged.txt --out out.txt");
    assert_eq!(sandbox.read("out.txt"), b"precious");
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 2);
}

/// A limit on the size of files fails a write half way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_old_file_and_no_other() {
    let sandbox = Sandbox::new();
    sandbox.write("out.conllu", "precious").write("long.txt", toy::chunks(200, 1));
    let script = "trap '' XFSZ; ulimit -f 2; exec \"$0\" convert --to conllu --out out.conllu long.txt";
    let result = Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_kakari")])
        .current_dir(sandbox.path(""))
        .output()
        .unwrap();
    assert_says(&String::from_utf8_lossy(&result.stderr), &["cannot write out.conllu"]);
    assert_eq!((result.status.code(), sandbox.read("out.conllu")), (Some(1), b"precious".into()));
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 2);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_under_standard_output_is_an_error() {
    let sandbox = with_chunker();
    for command in [
        "annotate -m chunker test.txt",
        "convert --to csv test.txt",
        "eval test.txt test.txt",
        "check test.txt",
    ] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let result = spawn(&sandbox, command, full).wait_with_output().unwrap();
        assert_eq!(result.status.code(), Some(1), "{command}");
        assert_says(&String::from_utf8_lossy(&result.stderr), &["No space left"]);
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = with_chunker();
    sandbox.write("long.txt", toy::chunks(3000, 1));
    for command in ["annotate -m chunker long.txt", "convert --to conllu long.txt"] {
        let mut child = spawn(&sandbox, command, Stdio::piped());
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
        let result = child.wait_with_output().unwrap();
        assert!(result.status.success() && result.stderr.is_empty(), "{result:?}");
    }
}

#[test]
fn a_line_is_answered_before_the_next_one_comes() {
    let sandbox = super::with_names();
    let mut child = spawn(&sandbox, "annotate -m names --input lines --output jsonl", Stdio::piped());
    let (mut questions, answers) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || answers.lines().try_for_each(|line| sender.send(line.unwrap())));
    for line in ["Ada painted Chen", "Zoë followed Emil", "Dora visited Ada"] {
        questions.write_all(format!("{line}\n").as_bytes()).unwrap();
        assert_says(&receiver.recv_timeout(std::time::Duration::from_secs(120)).unwrap(), &[line]);
    }
    drop(questions);
    assert!(child.wait().unwrap().success());
}
