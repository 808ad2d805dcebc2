"""Running bugge, and putting results in place only once they are all made."""

import argparse
import csv
import importlib.util
import json
import os
import platform
import shlex
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterator, Mapping, Sequence


class Failure(Exception):
    """Ends the tool with a one-line message."""


def execute(command: Sequence[object], data: bytes = b"") -> bytes:
    words = [str(word) for word in command]
    done = subprocess.run(words, input=data, capture_output=True)
    if done.returncode != 0:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise Failure(f"`{shlex.join(words)}` ended with status {done.returncode}: {cause}")
    return done.stdout


@dataclass(frozen=True)
class Bugge:
    path: Path

    def run(self, *arguments: object, under: Sequence[object] = ()) -> bytes:
        return execute([*under, self.path.absolute(), *arguments, "--quiet"])

    def json(self, *arguments: object, under: Sequence[object] = ()) -> Any:
        return json.loads(self.run(*arguments, "--json", under=under))


def require(commands: Mapping[str, str]) -> None:
    """Fails before any work if matplotlib or one of the commands, by package, is missing."""
    missing = [package for package, command in commands.items() if not shutil.which(command)]
    if not importlib.util.find_spec("matplotlib"):
        missing.append("python3-matplotlib")
    if missing:
        raise Failure(f"missing packages: {', '.join(missing)}; `make setup-dev` installs them")


def processor() -> str:
    with open("/proc/cpuinfo", encoding="utf-8") as file:
        names = [line.partition(":")[2].strip() for line in file if line.startswith("model name")]
    return names[0] if names else platform.machine()


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def parser(description: str) -> argparse.ArgumentParser:
    """With the arguments that both tools take."""
    result = argparse.ArgumentParser(description=description)
    result.add_argument("--bugge", type=Path, default=Path("build/bugge"), help="the program")
    result.add_argument("--results", type=Path, default=Path("results"), help="the output folder")
    result.add_argument("--datasets", type=Path, required=True, help="the real graphs' folder")
    return result


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def write_csv(path: Path, rows: Sequence[Mapping[str, object]]) -> None:
    """The first row names the columns. A cell that another row lacks stays empty."""
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        for row in rows:
            writer.writerow({k: round(v, 6) if isinstance(v, float) else v for k, v in row.items()})


@contextmanager
def staged(results: Path) -> Iterator[tuple[Path, Path]]:
    """A folder whose files move into `results` if the block succeeds, and one for scratch."""
    results.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=results, prefix=".new-") as stage:
        with tempfile.TemporaryDirectory() as scratch:
            yield Path(stage), Path(scratch)
        for file in sorted(Path(stage).iterdir()):
            os.replace(file, results / file.name)
            note(f"wrote {results / file.name}")


def run_tool(name: str, main: Callable[[], None]) -> None:
    try:
        main()
    except (Failure, OSError) as failure:
        sys.exit(f"{name}: {failure}")
    except KeyboardInterrupt:
        sys.exit(f"{name}: interrupted")
