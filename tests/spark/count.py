"""Counts unlabelled text on Spark, one `kakari count` for each partition, and merges the counts.

usage: python count.py MODEL TEXT OUT [PARTITIONS]

TEXT holds a paragraph a line, and MODEL has taggers before its parser. `kakari` must be on the PATH.
"""

import base64
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from pyspark import SparkContext


def count(model: Path, text: Path, out: Path, partitions: int) -> None:
    # `pipe` trades in lines. Paragraphs go in with an empty line after each, and the counts come out as one line.
    counter = f"kakari count --threads 1 --input text --model {shlex.quote(str(model.resolve()))} --out -"
    script = f"set -o pipefail; {counter} | base64 | tr -d '\\n'"
    with SparkContext("local[*]", "kakari count") as spark, tempfile.TemporaryDirectory() as folder:
        paragraphs = spark.textFile(str(text), partitions).map(lambda line: line + "\n ")
        # Unless it is given one, the piped command has an empty environment.
        lines = paragraphs.pipe(shlex.join(["bash", "-c", script]), {"PATH": os.environ["PATH"]}, checkCode=True)
        shards = []
        for number, line in enumerate(lines.toLocalIterator(prefetchPartitions=True)):
            shards.append(Path(folder, f"{number}.counts"))
            shards[-1].write_bytes(base64.b64decode(line))
        subprocess.run(["kakari", "merge", "--model", model, "--out", out, *shards], check=True)


if __name__ == "__main__":
    model, text, out, *rest = sys.argv[1:]
    count(Path(model), Path(text), Path(out), int(rest[0]) if rest else 8)
