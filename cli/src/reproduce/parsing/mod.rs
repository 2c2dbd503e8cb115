//! Experiments with dependency parsers: those of Suzuki, Isozaki and Nagata, and the parser at its defaults.

mod data;
mod defaults;
mod paper;

use super::Experiment;

pub(super) const EXPERIMENTS: &[Experiment] = &[
    Experiment {
        name: "depcrf-table3",
        about: "The dependency CRF, supervised and semi-supervised",
        run: paper::table_3,
    },
    Experiment {
        name: "depcrf-table4",
        about: "How many pairs of words the training data covers",
        run: paper::table_4,
    },
    Experiment {
        name: "depcrf-table6",
        about: "The semi-supervised gain by the size of the treebank",
        run: paper::table_6,
    },
    Experiment {
        name: "depcrf-table8",
        about: "The dependency CRF beside MIRA, siblings and clusters",
        run: paper::table_8,
    },
    Experiment { name: "depcrf-figure2", about: "Repeating the semi-supervised steps", run: paper::figure_2 },
    Experiment {
        name: "depcrf-figure3",
        about: "The semi-supervised gain by the amount of raw text",
        run: paper::figure_3,
    },
    Experiment {
        name: "parsers",
        about: "Each parsing learner at its defaults, on EWT",
        run: defaults::learners,
    },
    Experiment {
        name: "parser-families",
        about: "Projective and non-projective parsers on Czech",
        run: defaults::families,
    },
    Experiment {
        name: "parser-gain",
        about: "What raw text adds to 2,000 trees, and what it costs",
        run: defaults::gain,
    },
];
