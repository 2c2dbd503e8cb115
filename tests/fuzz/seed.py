"""Fills tests/fuzz/corpus with a first input of each kind, made from the project's own files."""

import gzip
import zlib
from pathlib import Path

HERE = Path(__file__).resolve().parent
MODEL_HEADER_BYTES = 20
DETECT, BRAT = b"\x0f", b"\x09"

READ = [
    "B-NP\tw[0]=10\\:30\tlength:0.5\nO\tw[0]=;\n\n",
    "-DOCSTART- -X- O\n\nAda NNP I-PER\nran VBD O\n",
    'Title\nSentence #,Word,Tag\nSentence: 1,\'=1,O\n,"a,""b",B-X\nSentence: 2,c,O\n',
    "# sent_id = 1\n1\tAda\tB-PER\n2\tran\tO\n3\tfar\tO\n",
    "1\tGo\tgo\tV\tVB\t_\t0\tROOT\n",
    '{"text":"Ada ran","tokens":[{"text":"Ada","start":0,"end":3,"head":0}],"spans":[{"start":0,"end":3,"label":"X"}]}',
    '{"tokens":["Ada","ran"],"ner_tags":["B-PER","O"],"answer":"accept"}',
    "Dr. Ada can't pay $1,000.50 (see https://example.org).\n\n京都へ。 :-)",
]
TEMPLATES = [
    b"\x00# CRF++\nU00:%x[-1,0]\nU01:%x[0,0]/%x[1,1]\nB\nB01:%x[0,1]\n",
    b"\x020010\tAda\t3\n011\tran\t2\n",
    b"\x03Ada\nNew York\n",
]


def save(target: str, inputs: list[bytes]) -> None:
    folder = HERE / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    for number, content in enumerate(inputs):
        (folder / f"seed-{number}").write_bytes(content)


def contents(pattern: str) -> list[bytes]:
    return [path.read_bytes() for path in sorted(HERE.parent.parent.glob(pattern))]


files = contents("tests/inputs/*.*") + [text.encode() for text in READ]
pair = "Ada\r\nPark ran\x1eT1\tPER 0 3;5 9\tAda Park\nR1\tIs Arg1:T1 Arg2:T1\n".encode()
save("read", [DETECT + file for file in [*files, gzip.compress(files[-1])]] + [BRAT + pair])

tokens = [b"\x00" + file for file in contents("core/src/features/tokens/presets/*")]
arcs = [b"\x01" + file for file in contents("core/src/features/arcs/*.templates")]
save("template", TEMPLATES + tokens + arcs)

save("model", [zlib.decompress(file[MODEL_HEADER_BYTES:], wbits=-15) for file in contents("tests/stored/*.kakari")])
