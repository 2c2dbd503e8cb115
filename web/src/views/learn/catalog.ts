import type { Lesson } from "./lesson.ts";
import { aStar } from "./lessons/a-star.tsx";
import { chuLiuEdmonds } from "./lessons/chu-liu-edmonds.tsx";
import { eisner } from "./lessons/eisner.tsx";
import { forwardBackward } from "./lessons/forward-backward.tsx";
import { lookahead } from "./lessons/lookahead.tsx";
import { losses } from "./lessons/losses.tsx";
import { nonLocal } from "./lessons/non-local.tsx";
import { perceptron } from "./lessons/perceptron.tsx";
import { semiSupervised } from "./lessons/semi-supervised.tsx";
import { svm } from "./lessons/svm.tsx";
import { viterbi } from "./lessons/viterbi.tsx";
import { vote } from "./lessons/vote.tsx";

export interface Paper {
  subject: string;
  citation: string;
  lessons: readonly Lesson[];
}

export const PAPERS: readonly Paper[] = [
  {
    subject: "Perceptrons",
    citation:
      "From the paper on a perceptron for tagging with non-local features. It builds on Collins (2002) for the structured perceptron and on Krauth and Mézard (1987) for the margin, and takes its non-local features from Finkel et al. (2005) and Krishnan and Manning (2006).",
    lessons: [viterbi, aStar, perceptron, nonLocal],
  },
  {
    subject: "Search order",
    citation:
      "From the paper on combining lookahead with the easy-first strategy. It takes lookahead from Tsuruoka et al. (2011) and easy-first from Goldberg et al. (2010).",
    lessons: [lookahead],
  },
  {
    subject: "Random fields",
    citation:
      "From Tsuboi and Kashima (2005), on the design of discriminative models for labelling structured data. They take the pointwise loss from Kakade et al.",
    lessons: [forwardBackward, losses],
  },
  {
    subject: "Support vectors",
    citation:
      "From Kudo and Matsumoto, on chunking with support vector machines. They take the error bounds from Vapnik, and four of the chunk schemes from Tjong Kim Sang et al.",
    lessons: [svm, vote],
  },
  {
    subject: "Dependency trees",
    citation:
      "From Suzuki, Isozaki and Nagata, on learning dependency parsers by large-scale semi-supervised learning. They decode with the algorithms of Eisner and of Chu, Liu and Edmonds.",
    lessons: [eisner, chuLiuEdmonds, semiSupervised],
  },
];

export const LESSONS = PAPERS.flatMap(({ lessons }) => lessons);
