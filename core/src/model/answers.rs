//! What a stage can tell beyond its best analysis.

use crate::prelude::*;
use crate::text::Text;
use serde::Serialize;

/// What a stage says of one token.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// The tag or, from a parser, the relation.
    pub label: Text,
    /// From a parser, the head.
    pub head: Option<u32>,
}

/// One entry of an n-best list.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// The model's score; higher is better.
    pub score: f64,
    /// Its probability, where the model has them.
    pub probability: Option<f64>,
    /// An answer for each token of the sentences that were given, in order.
    pub answers: Vec<Answer>,
}

/// A possible answer for one token.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Choice {
    /// The answer.
    pub answer: Answer,
    /// Its marginal probability.
    pub probability: f32,
}

/// One feature's part in a decision.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Evidence {
    /// The feature, as a person would read it: `lower[-1]=the`.
    pub feature: String,
    /// What it added to the answer's score.
    pub weight: f32,
}

/// A titled table of facts about a stage.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Table {
    /// What it shows.
    pub title: String,
    /// The heading of each column.
    pub columns: Vec<String>,
    /// The cells, row by row.
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(title: impl Into<String>, columns: &[&str], rows: Vec<Vec<String>>) -> Self {
        Self { title: title.into(), columns: columns.iter().map(|name| name.to_string()).collect(), rows }
    }
}
