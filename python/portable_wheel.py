"""portable_wheel.py FOLDER: builds a wheel that carries its libraries, with their licences.

auditwheel copies the libraries in. They stay shared and separate, so a user can replace them, as
the LGPL requires for bliss and GMP. Their notices come from the Debian packages that they are from.
"""

import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMON_LICENCES = Path("/usr/share/common-licenses")
PREFACE = """\
bugge itself is under the MIT licence. The folder bugge.libs holds the shared libraries below, each
under its own terms, which are in the folder of its name beside this file. Only their names, search
paths and symbol tables were changed. You may replace any of them with a compatible build.

`apt-get source PACKAGE=VERSION` on {system} gives the source of each:

"""


def run(*command: object) -> str:
    # auditwheel looks for patchelf on the path.
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    words = list(map(str, command))
    done = subprocess.run(words, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}{' '.join(words)} failed")
    return done.stdout


def only(folder: Path, pattern: str) -> Path:
    (found,) = folder.glob(pattern)
    return found


def add_notice(library: Path, notices: Path) -> str:
    """Copies the terms of a carried library, and returns a line that names its source."""
    original = re.sub(r"-[0-9a-f]{8}(?=\.so)", "", library.name)
    package = run("dpkg-query", "--search", f"*/{original}").partition(": ")[0]
    fields = "${Package} ${source:Package}=${source:Version}"
    name, source = run("dpkg-query", "--show", "--showformat", fields, package).split()
    folder = notices / name
    folder.mkdir(parents=True, exist_ok=True)
    terms = Path(shutil.copy(f"/usr/share/doc/{name}/copyright", folder)).read_text("utf-8")
    for cited in re.findall(rf"{COMMON_LICENCES}/([\w.-]*\w)", terms):
        shutil.copy(COMMON_LICENCES / cited, folder)
    return f"{library.name}: {name}, from {source}\n"


def main(destination: Path) -> None:
    if not shutil.which("dpkg-query"):
        sys.exit("The wheel takes its libraries' licences from Debian's packages; build it there.")
    with tempfile.TemporaryDirectory() as name:
        scratch, python = Path(name), (sys.executable, "-m")
        run(*python, "pip", "wheel", "--no-build-isolation", "--no-deps", "-w", scratch, ROOT)
        run(*python, "auditwheel", "repair", "--strip", "-w", scratch / "a", only(scratch, "*.whl"))
        run(*python, "wheel", "unpack", "-d", scratch / "b", only(scratch, "a/*.whl"))
        tree = only(scratch, "b/*")
        notices = only(tree, "*.dist-info") / "licenses"
        lines = [add_notice(library, notices) for library in sorted(tree.glob("bugge.libs/*"))]
        preface = PREFACE.format(system=platform.freedesktop_os_release()["PRETTY_NAME"])
        (notices / "NOTICE").write_text(preface + "".join(lines))
        destination.mkdir(parents=True, exist_ok=True)
        run(*python, "wheel", "pack", "-d", destination, tree)
    print(*destination.glob("*.whl"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
