"""Asks the field's own tools about files that Kakari wrote, and prints their answer as JSON.

Usage: referees.py conlleval FILE | udeval GOLD PREDICTED | udvalidate FILE | statistics GOLD FIRST SECOND
"""

import json
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

Answer = dict[str, object]


def conlleval(path: str) -> Answer:
    from conlleval import evaluate

    def triple(score: dict[str, dict[str, int]]) -> list[int]:
        return [score["stats"][key] for key in ("gold", "pred", "correct")]

    scores = evaluate(Path(path).read_text(encoding="utf-8").splitlines())
    return {
        "spans": triple(scores["overall"]["chunks"]),
        "accuracy": triple(scores["overall"]["tags"]),
        "classes": {name: triple(score) for name, score in scores["slots"]["chunks"].items()},
    }


def udeval(gold: str, predicted: str) -> Answer:
    from udtools.udeval import evaluate, load_conllu_file

    scores = evaluate(load_conllu_file(gold), load_conllu_file(predicted))
    return {name: [score.gold_total, score.system_total, score.correct] for name, score in scores.items()}


def udvalidate(path: str) -> Answer:
    # Level 2 is the format and the trees; the levels above it judge the linguistics.
    command = [Path(sys.executable).with_name("udvalidate"), "--lang", "ud", "--level", "2", path]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    return {"passed": result.returncode == 0, "output": result.stdout + result.stderr}


def statistics(*paths: str) -> Answer:
    from scipy.stats import wilcoxon
    from sklearn.metrics import cohen_kappa_score

    def labels(path: str) -> list[list[str]]:
        sentences = Path(path).read_text(encoding="utf-8").strip().split("\n\n")
        return [[row.split()[-1] for row in sentence.splitlines()] for sentence in sentences]

    def accuracy(gold: list[str], predicted: list[str]) -> float:
        return sum(left == right for left, right in zip(gold, predicted, strict=True)) / len(gold)

    gold, first, second = map(labels, paths)
    gains = [round(accuracy(g, b) - accuracy(g, a), 10) for g, a, b in zip(gold, first, second, strict=True)]
    words = [[label for sentence in side for label in sentence] for side in (first, second)]
    return {"wilcoxon_p": wilcoxon(gains, method="asymptotic").pvalue, "kappa": cohen_kappa_score(*words)}


if __name__ == "__main__":
    referees: list[Callable[..., Answer]] = [conlleval, udeval, udvalidate, statistics]
    referee = next(referee for referee in referees if referee.__name__ == sys.argv[1])
    print(json.dumps(referee(*sys.argv[2:])))
