"""The forward, greedy, pairwise SVM tagger on scikit-learn's SVC: `svc.py TRAIN TEST DEGREE`, answering in JSON."""

import json
import sys
from pathlib import Path

from sklearn.feature_extraction import DictVectorizer
from sklearn.svm import SVC


def read(name):
    return [[row.split() for row in block.splitlines()] for block in Path(name).read_text().strip().split("\n\n")]


def features(rows, labels, position):
    found = {}
    for offset in range(-2, 3):
        inside = 0 <= position + offset < len(rows)
        found[f"word{offset}"], found[f"tag{offset}"] = rows[position + offset][:2] if inside else ("<edge>",) * 2
    for back in (1, 2):
        found[f"label{back}"] = labels[position - back] if position >= back else "<edge>"
    return found


train, test, degree = read(sys.argv[1]), read(sys.argv[2]), int(sys.argv[3])
examples = [features(rows, [row[-1] for row in rows], at) for rows in train for at in range(len(rows))]
vectorizer = DictVectorizer(sparse=False)
machine = SVC(kernel="poly", degree=degree, gamma=1, coef0=1, C=1, break_ties=True)
machine.fit(vectorizer.fit_transform(examples), [row[-1] for rows in train for row in rows])

predicted = [[] for _ in test]
for position in range(max(map(len, test))):
    unfinished = [(rows, labels) for rows, labels in zip(test, predicted) if position < len(rows)]
    answers = machine.predict(vectorizer.transform([features(rows, labels, position) for rows, labels in unfinished]))
    for (_, labels), answer in zip(unfinished, answers):
        labels.append(str(answer))
print(json.dumps({"labels": sum(predicted, []), "support_vectors": int((machine.dual_coef_ != 0).sum())}))
