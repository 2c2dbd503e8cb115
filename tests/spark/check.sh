#!/usr/bin/env bash
# Checks that Spark's counts equal those of one process. It needs Java, `pip install pyspark` and `kakari` on the
# PATH, which is too much to ask of `cargo xtask test`.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
for number in $(seq 300); do printf 'Ada painted %s doors. Her %s friends liked them!\n\n' "$number" "$((number % 7))"; done > text.txt
python3 "$here/count.py" "$here/../../models/en/en.kakari" text.txt spark.counts 3
kakari count --model "$here/../../models/en/en.kakari" --input text --out alone.counts text.txt
cmp spark.counts alone.counts
echo "Spark's counts equal those of one process"
