use crate::support::{Sandbox, toy};
use flate2::{Compression, write::GzEncoder};
use kakari_core::model::Model;
use std::io::Write;
use std::process::Command;

const TRAIN: &str = "train --task parse --train train.conllu --iterations 2";

/// A model `first`, three shards of which one is compressed, and their whole as `all.conllu`.
fn sandbox() -> Sandbox {
    let (sandbox, shards) = (Sandbox::new(), [2, 3, 4].map(|seed| toy::treebank(40, seed)));
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(shards[2].as_bytes()).unwrap();
    sandbox.write("train.conllu", toy::treebank(30, 1)).write("all.conllu", shards.concat());
    sandbox.write("a", &shards[0]).write("b", &shards[1]).write("c", packed.finish().unwrap());
    sandbox.run(&format!("{TRAIN} --out first"));
    sandbox
}

#[test]
fn shards_counted_under_gnu_parallel_merge_in_any_order_to_the_counts_of_the_whole() {
    let sandbox = sandbox();
    let mut parallel = Command::new("parallel");
    parallel
        .current_dir(sandbox.path(""))
        .env("PARALLEL_HOME", sandbox.path(""))
        .arg(env!("CARGO_BIN_EXE_kakari"));
    match parallel.args("count --threads 1 --model first --out {}.counts {} ::: a b c".split(' ')).output() {
        Ok(output) => assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr)),
        Err(_) => {
            writeln!(
                std::io::stderr(),
                "skipped GNU parallel, which is not installed; counting one shard at a time"
            )
            .ok();
            for shard in ["a", "b", "c"] {
                sandbox.run(&format!("count --model first --out {shard}.counts {shard}"));
            }
        }
    }
    sandbox.pipe(
        "count --model first --out whole.counts",
        &String::from_utf8(sandbox.read("all.conllu")).unwrap(),
    );
    sandbox.run("merge --out abc.counts a.counts b.counts c.counts");
    sandbox.run("merge --out ca.counts c.counts a.counts");
    sandbox.run("merge --model first --out bca.counts b.counts ca.counts");
    assert!(sandbox.read("abc.counts") == sandbox.read("whole.counts"));
    assert!(sandbox.read("bca.counts") == sandbox.read("whole.counts"));

    sandbox.run(&format!("{TRAIN} --counts abc.counts --out by-shards"));
    sandbox.run(&format!("{TRAIN} --unlabelled all.conllu --out at-once"));
    let weights = |name| Model::from_bytes(&sandbox.read(name)).unwrap().stages[0].describe(200);
    assert!(weights("by-shards") == weights("at-once") && weights("at-once") != weights("first"));
}

#[test]
fn a_shard_that_is_cut_off_or_from_another_model_is_refused_by_name() {
    let sandbox = sandbox();
    sandbox.run(&format!("{TRAIN} --seed 2 --out second"));
    sandbox.run("count --model first --out a.counts a");
    sandbox.run("count --model second --out alien.counts b");
    let (counts, packed) = (sandbox.read("a.counts"), sandbox.read("c"));
    sandbox.write("cut.counts", &counts[..counts.len() - 1]).write("cut.gz", &packed[..packed.len() - 30]);
    sandbox.write("raw.txt", toy::text(5, 1)).write("out", "kept");
    for (arguments, name, cause) in [
        ("merge a.counts cut.counts", "cut.counts", "cut off"),
        ("merge cut.counts a.counts", "cut.counts", "cut off"),
        ("merge a.counts alien.counts", "alien.counts", "another model"),
        ("merge --model first alien.counts", "alien.counts", "another model"),
        ("merge a.counts ./a.counts", "a.counts", "twice"),
        ("count --model first cut.gz", "cut.gz", "cut off"),
        ("count --model first raw.txt", "raw.txt", "reads lemma"),
        (&format!("{TRAIN} --features paper --counts a.counts"), "a.counts", "other templates"),
    ] {
        let message = sandbox.fail(&format!("{arguments} --out out"));
        assert!(message.contains(name) && message.contains(cause), "{message}");
    }
    assert_eq!(sandbox.read("out"), b"kept");
}
