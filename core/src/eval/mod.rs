//! Accuracy, span F1, attachment scores, significance and agreement. Nothing here knows of models.
//!
//! Scores are in per cent. Where the two sides cut the same text into different words, they are aligned as UD's
//! scorer does. A word whose gold value is unknown is not counted.
//!
//! ```
//! use kakari_core::eval::{self, Metric, Mode};
//! use kakari_core::formats::{self, ReadOptions};
//! use kakari_core::text::Field;
//!
//! let read = |rows: &str| formats::read(rows.as_bytes(), &ReadOptions::default());
//! let gold = read("Ada\tB-PER\nin\tO\nParis\tB-LOC\n")?.documents;
//! let predicted = read("Ada\tB-PER\nin\tO\nParis\tO\n")?.documents;
//! let spans = eval::score(&gold, &predicted, &Metric::Spans(Field::Label, Mode::Conlleval))?;
//! assert_eq!((spans.precision(), spans.recall()), (100.0, 50.0));
//! # Ok::<(), kakari_core::Error>(())
//! ```

mod agreement;
mod align;
mod counts;
mod metric;
mod report;
mod significance;
#[cfg(test)]
mod tests;

pub use agreement::{Agreement, agreement};
pub use counts::{ClassScore, Confusion, Counts};
pub use metric::{Metric, Mode, score};
pub use report::{Evaluation, Parsing, Segmentation, Tagging, evaluate, parsing, tagging};
pub use significance::{Comparison, compare};
