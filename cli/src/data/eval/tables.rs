//! Scores as tables.

use crate::table;
use kakari_core::eval::{Agreement, ClassScore, Comparison, Confusion, Counts, Evaluation, Metric, Mode};
use kakari_core::text::{Field, Text};
use std::io;

const SHOWN_CONFUSIONS: usize = 15;

fn print_scores(
    title: &str,
    heading: &str,
    scores: impl IntoIterator<Item = (String, Counts)>,
) -> io::Result<()> {
    let row = |(name, counts): (String, Counts)| {
        let shares = [counts.precision(), counts.recall(), counts.f1()].map(|share| format!("{share:.2}"));
        let numbers = [counts.gold, counts.predicted, counts.correct].map(|number| number.to_string());
        [name].into_iter().chain(shares).chain(numbers).collect()
    };
    let rows: Vec<_> = scores.into_iter().map(row).collect();
    table::print(title, &[heading, "Precision", "Recall", "F1", "Gold", "Predicted", "Correct"], &rows)
}

/// The summary comes last, where a terminal leaves it in view.
pub(super) fn evaluation(evaluation: &Evaluation, in_full: bool) -> io::Result<()> {
    let main = evaluation
        .tagging
        .iter()
        .position(|layer| layer.spans.is_some())
        .or(evaluation.parsing.is_none().then_some(0));
    let mut summary = Vec::new();
    let cutting = &evaluation.segmentation;
    let cuts = [
        (Metric::Sentences, cutting.sentences),
        (Metric::Tokens, cutting.tokens),
        (Metric::Words, cutting.words),
    ];
    if cuts.iter().any(|(_, counts)| counts.f1() < 100.0)
        || (evaluation.tagging.is_empty() && evaluation.parsing.is_none())
    {
        summary.extend(cuts);
    }
    for (index, layer) in evaluation.tagging.iter().enumerate() {
        summary.push((Metric::Accuracy(layer.field.clone()), layer.accuracy));
        summary.extend(layer.spans.map(|spans| (Metric::Spans(layer.field.clone(), Mode::default()), spans)));
        if !layer.classes.is_empty() && (in_full || main == Some(index)) {
            details(&layer.field.to_string(), &layer.classes, in_full.then_some(&layer.confusions))?;
        }
    }
    let mut complete = None;
    if let Some(trees) = &evaluation.parsing {
        summary.extend([(Metric::Uas, trees.uas), (Metric::Las, trees.las)]);
        summary.extend([(Metric::UasNoPunct, trees.uas_no_punct), (Metric::LasNoPunct, trees.las_no_punct)]);
        complete = Some(("whole trees, unlabelled".into(), trees.complete));
        details("relations", &trees.relations, in_full.then_some(&trees.confusions))?;
    }
    print_scores(
        "Scores",
        "Measure",
        summary.into_iter().map(|(metric, counts)| (metric.to_string(), counts)).chain(complete),
    )
}

fn details(name: &str, classes: &[ClassScore], confusions: Option<&[Confusion]>) -> io::Result<()> {
    print_scores(
        &format!("{name}, by class"),
        "Class",
        classes.iter().map(|score| (score.class.to_string(), score.counts)),
    )?;
    let Some(confusions) = confusions else { return Ok(()) };
    let class = |class: &Option<Text>| class.as_deref().unwrap_or("(none)").to_string();
    let errors = confusions.iter().filter(|cell| cell.gold != cell.predicted).take(SHOWN_CONFUSIONS);
    let rows: Vec<_> =
        errors.map(|cell| vec![class(&cell.gold), class(&cell.predicted), cell.count.to_string()]).collect();
    table::print(&format!("{name}, commonest confusions"), &["Gold", "Predicted", "Count"], &rows)
}

pub(super) fn comparisons(comparisons: &[Comparison]) -> io::Result<()> {
    let row = |it: &Comparison| {
        let scores = [it.first.f1(), it.second.f1()].map(|score| format!("{score:.2}"));
        let gain =
            [format!("{:+.2}", it.difference), format!("{:+.2} to {:+.2}", it.interval.0, it.interval.1)];
        let chances = [it.bootstrap_p, it.wilcoxon_p]
            .map(|p| if p < 1e-4 { format!("{p:.0e}") } else { format!("{p:.4}") });
        [it.metric.to_string()].into_iter().chain(scores).chain(gain).chain(chances).collect()
    };
    let columns = ["Measure", "First", "Second", "Difference", "95% interval", "Bootstrap p", "Wilcoxon p"];
    table::print("Comparison", &columns, &comparisons.iter().map(row).collect::<Vec<_>>())
}

pub(super) fn agreement(field: &Field, agreement: &Agreement) -> io::Result<()> {
    let mut rows = vec![
        vec!["words labelled by both".into(), agreement.words.to_string()],
        vec!["same label, per cent".into(), format!("{:.2}", agreement.observed)],
        vec![
            "Cohen's kappa".into(),
            agreement.kappa.map_or("undefined".into(), |kappa| format!("{kappa:.4}")),
        ],
    ];
    rows.extend(agreement.spans.map(|spans| vec!["span F1".into(), format!("{:.2}", spans.f1())]));
    rows.push(vec!["sentences that differ".into(), agreement.disagreements.len().to_string()]);
    table::print(&format!("Agreement on {field}"), &["Measure", "Value"], &rows)
}
