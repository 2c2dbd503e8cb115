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
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(Sandbox::new().run(&format!("completions {shell}")).contains("corpora"), "{shell}");
    }
}
