//! Traces of the real decoders and learners, for the site's lessons to replay, and the preview of templates.
//!
//! Only the site calls this, so it is no part of the crate's public interface.

/// Declares plain data that goes to the page, with its TypeScript type.
/// What also comes from the page derives `Deserialize` itself.
macro_rules! for_page {
    ($($item:item)*) => {$(
        #[derive(Debug, Clone, PartialEq, serde::Serialize, tsify::Tsify)]
        #[serde(rename_all = "camelCase")]
        $item
    )*};
}

mod chain;
mod edmonds;
mod eisner;
mod history;
mod input;
mod losses;
mod non_local;
mod perceptron;
mod sample;
mod scores;
mod semi_supervised;
mod svm;
mod templates;
#[cfg(test)]
mod tests;
mod vote;

pub use chain::{AStarTrace, SumsTrace, ViterbiTrace, a_star, forward_backward, viterbi};
pub use edmonds::{EdmondsTrace, edmonds};
pub use eisner::{EisnerTrace, eisner};
pub use history::{HistoryTrace, history};
pub use input::{TaggedText, read_tagged};
pub use losses::{LossesTrace, losses};
pub use non_local::{NamedDocument, Ranking, RankingInput, non_local, score_names};
pub use perceptron::{PerceptronTrace, perceptron};
pub use sample::{ScoredArcs, ScoredTags, score_arcs, score_tags};
pub use scores::{ChainScores, Grid};
pub use semi_supervised::{SemiInput, SemiTrace, UnlabelledText, read_unlabelled, semi_supervised};
pub use svm::{SvmInput, SvmTrace, svm};
pub use templates::{TemplatePreview, preview_templates};
pub use vote::{Committee, VoteTrace, committee, vote};
