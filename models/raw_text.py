"""Prints the raw text of a CoNLL-U file, with a blank line between paragraphs: `raw_text.py FILE`."""

import sys
from pathlib import Path

text = ""
for line in Path(sys.argv[1]).read_text("utf-8").splitlines():
    if line.startswith(("# newpar", "# newdoc")):
        text = text.rstrip() + "\n\n"
    elif line.startswith("# text = "):
        text += line.removeprefix("# text = ") + ("" if line.endswith("。") else " ")
print(text.strip())
