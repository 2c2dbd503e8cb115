"""Times commands, and prints Markdown tables of the results."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | int | Path]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    log: str = ""


def run(command: Command, output: Path) -> Run:
    """The wall time and peak memory of a command, whose standard output goes to a file."""
    with output.open("wb") as stdout, tempfile.TemporaryFile() as stderr:
        start = time.perf_counter()
        process = subprocess.Popen([str(part) for part in command], stdout=stdout, stderr=stderr)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        stderr.seek(0)
        log = stderr.read().decode()
    if process.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{log}")
    return Run(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), log)


@dataclass(frozen=True)
class Timing:
    runs: list[Run]

    @property
    def seconds(self) -> float:
        return statistics.median(one.seconds for one in self.runs)

    @property
    def megabytes(self) -> float:
        return max(one.megabytes for one in self.runs)

    def __str__(self) -> str:
        times = [one.seconds for one in self.runs]
        spread = f" ({min(times):.2f} to {max(times):.2f})" if len(times) > 1 else ""
        return f"{self.seconds:.2f}{spread}"


def take_turns(count: int, *sides: Callable[[], Run]) -> list[Timing]:
    """Runs the sides by turns, so that a slow spell of the machine falls on all of them."""
    rounds = [[side() for side in sides] for _ in range(count)]
    return [Timing(list(runs)) for runs in zip(*rounds)]


def table(title: str, columns: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    lines = [columns, ["---"] * len(columns), *rows]
    print(f"\n## {title}\n", *(f"| {' | '.join(map(str, line))} |" for line in lines), sep="\n", flush=True)
