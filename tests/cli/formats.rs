//! `annotate`, `eval`, `convert` and `check`.
