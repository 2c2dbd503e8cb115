//! `kakari inspect`: what a model is, and what it has learnt.

use crate::{models, table};
use anyhow::Result;
use kakari_core::model::{Layer, Model, Stage};
use serde_json::json;
use std::io::{self, Write};
use std::path::PathBuf;

/// Show a model's card, settings and strongest features
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kakari inspect en --top 0\n  kakari inspect tagger.kakari --top 50")]
pub(crate) struct Arguments {
    /// A model file, or `en` or `ja`
    model: PathBuf,
    /// How many features to list; 0 shows the card and the settings alone
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,
    /// Print JSON in place of Markdown tables
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<()> {
        let model = models::load(&self.model)?;
        if self.json { self.print_json(&model) } else { self.print_tables(&model) }
    }

    fn tables(&self, stage: &Stage) -> Vec<kakari_core::model::Table> {
        if self.top == 0 { Vec::new() } else { stage.describe(self.top) }
    }

    fn print_tables(&self, model: &Model) -> Result<()> {
        if !model.card.is_empty() {
            writeln!(io::stdout(), "## Card\n")?;
            table::print_facts(&model.card)?;
        }
        for (number, stage) in (1..).zip(&model.stages) {
            writeln!(io::stdout(), "## Stage {number}\n")?;
            let facts = [
                ("gives", stage.layer().to_string()),
                ("reads", names(stage.reads()).join(", ")),
                ("labels", stage.labels().join(" ")),
                ("trained with", settings(stage)),
            ];
            let facts = facts.into_iter().filter(|(_, value)| !value.is_empty());
            table::print_facts(&facts.map(|(key, value)| (key.into(), value)).collect::<Vec<_>>())?;
            for shown in self.tables(stage) {
                table::print(&shown.title, &shown.columns, &shown.rows)?;
            }
        }
        Ok(())
    }

    fn print_json(&self, model: &Model) -> Result<()> {
        let stage = |stage: &Stage| {
            json!({
                "gives": stage.layer().to_string(),
                "reads": names(stage.reads()),
                "labels": stage.labels(),
                "task": stage.info.task,
                "learner": stage.info.learner,
                "options": object(&stage.info.options),
                "tables": self.tables(stage),
            })
        };
        let stages: Vec<_> = model.stages.iter().map(stage).collect();
        Ok(writeln!(io::stdout(), "{:#}", json!({ "card": object(&model.card), "stages": stages }))?)
    }
}

/// A combined model's card repeats a key, such as `licence`, for each of its parts. None may be lost.
fn object(pairs: &[(String, String)]) -> serde_json::Value {
    let values = |key: &str| {
        let own: Vec<_> = pairs.iter().filter(|pair| pair.0 == key).map(|pair| pair.1.as_str()).collect();
        own.join("; ")
    };
    pairs.iter().map(|(key, _)| (key.clone(), values(key))).collect()
}

fn names(layers: Vec<Layer>) -> Vec<String> {
    layers.iter().map(Layer::to_string).collect()
}

fn settings(stage: &Stage) -> String {
    let options = stage.info.options.iter().map(|(name, value)| format!(" --{name} {value}"));
    format!("--task {} --learner {}{}", stage.info.task, stage.info.learner, options.collect::<String>())
}
