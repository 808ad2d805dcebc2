"""Rerun the commands that a page shows, and put their real output under them.

An example is a block fenced as `console`. Its commands start with `$ ` and run in order, in a
folder where `datasets` is the real graphs. Notes on standard error are left out. A command that
ends in `> /dev/null` shows nothing.
"""

import argparse
import os
import re
import subprocess
import tempfile
from pathlib import Path

from experiments.program import Failure, note, run_tool

BLOCK = re.compile(r"(?<=^```console\n).*?(?=^```$)", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*\n)", re.MULTILINE)


def output_of(command: str, folder: Path, bugge: Path) -> str:
    environment = {**os.environ, "PATH": f"{bugge.absolute().parent}:{os.environ['PATH']}"}
    shell = ["bash", "-o", "pipefail", "-c", command]
    done = subprocess.run(shell, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        raise Failure(f"`{command.strip()}` ended with status {done.returncode}: {cause}")
    return done.stdout


def rerun(page: str, folder: Path, bugge: Path) -> str:
    def block(found: re.Match[str]) -> str:
        commands = COMMAND.findall(found[0])
        return "".join(f"$ {command}{output_of(command, folder, bugge)}" for command in commands)

    return BLOCK.sub(block, page)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("datasets", type=Path, help="the folder with the real graphs")
    parser.add_argument("pages", type=Path, nargs="+")
    parser.add_argument("--bugge", type=Path, default=Path("build/bugge"))
    options = parser.parse_args()
    for page in options.pages:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "datasets").symlink_to(options.datasets.absolute())
            page.write_text(rerun(page.read_text(), Path(folder), options.bugge))
        note(f"wrote {page}; check its sentences against the new output")


if __name__ == "__main__":
    run_tool("rerun_examples", main)
