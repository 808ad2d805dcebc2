"""Has the Makefile build the library and the command, and puts them in the wheel."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# An outer make's jobs and variables are not this build's.
INHERITED = ("MAKEFLAGS", "MAKELEVEL", "MFLAGS")


class MakeHook(BuildHookInterface):  # type: ignore[type-arg]
    def make(self, *arguments: str, quietly: bool = False) -> "subprocess.CompletedProcess[str]":
        environment = {name: os.environ[name] for name in os.environ.keys() - INHERITED}
        return subprocess.run(
            ["make", f"-j{len(os.sched_getaffinity(0))}", f"BUILD={self.folder}", *arguments],
            cwd=self.root,
            env=self.defaults | environment,
            capture_output=quietly,
            text=True,
        )

    def find_libraries(self) -> list[str]:
        """Returns the variables to build with. The command can do without jemalloc."""
        if not shutil.which("make"):
            raise SystemExit("Missing packages (Debian's names): make.")
        for variables in ([], ["JEMALLOC="]):
            check = self.make(*variables, f"{self.folder}/packages.found", quietly=True)
            if check.returncode == 0:
                return variables
        raise SystemExit(check.stderr.partition("\n")[0])

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        editable = version == "editable"
        self.scratch = tempfile.TemporaryDirectory()
        self.folder = Path(os.environ.get("BUGGE_BUILD", self.scratch.name)).resolve()
        self.defaults = {"CFLAGS": "-O3"}
        if editable:
            # The package will look in the clone's own build, which `make` then keeps up to date.
            self.folder, self.defaults = Path("build"), {}
        program = self.folder / "bugge"
        library = self.folder / f"libbugge.so.{self.metadata.version}"
        if self.make(*self.find_libraries(), str(program), str(library)).returncode:
            raise SystemExit("libbugge did not build; the compiler's messages are above.")
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform}"
        build_data["shared_scripts"][str(Path(self.root, program))] = "bugge"
        if not editable:
            build_data["force_include"][str(library)] = "bugge/libbugge.so"
            build_data["force_include"]["include/bugge.h"] = "bugge/bugge.h"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
