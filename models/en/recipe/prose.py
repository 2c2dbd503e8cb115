"""Samples of edited prose, which EWT lacks: `prose.py SENTENCES.conllu WORDS OUT.conllu`.

Takes the sentences that bring new names, as those are the ones worth the teacher's time.
"""

import random
import sys
from collections import Counter
from pathlib import Path

import conllu

TIMES_A_NAME = 5


def main(source: Path, budget: int, out: Path) -> None:
    sentences = [block for block in conllu.blocks(source) if 5 <= len(conllu.words(block)) <= 45]
    random.Random(1).shuffle(sentences)
    lower = Counter(form for block in sentences for form in conllu.forms(block) if form.islower())
    seen: Counter[str] = Counter()
    chosen = []
    for block in sentences:
        forms = conllu.forms(block)
        names = {form for form in forms if form.istitle() and form.isalpha() and lower[form.lower()] < 20}
        if budget > 0 and any(seen[name] < TIMES_A_NAME for name in names):
            seen.update(names)
            budget -= len(forms)
            chosen.append(block)
    conllu.write(out, chosen)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]))
