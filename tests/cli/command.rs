//! What all the commands share: help, errors and completions.

use crate::support::Sandbox;

#[test]
fn a_bad_flag_is_named() {
    let sandbox = Sandbox::new();
    assert!(sandbox.fail("reproduce --quik").contains("--quik"));
    assert!(sandbox.fail("reproduce --threads 0").contains("--threads"));
    assert!(sandbox.fail("reproduce nothing").contains("`nothing` is not an experiment"));
}

#[test]
fn completions_know_the_flags_and_their_values() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Sandbox::new().run(&format!("completions {shell}"));
        assert!(
            ["corpora", "endings", "one-against-rest"].iter().all(|word| script.contains(word)),
            "{shell}"
        );
    }
}
