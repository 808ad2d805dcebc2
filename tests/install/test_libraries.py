"""What `make setup` asks for, and builds whose libraries have no .pc file."""

import os
import shutil
import tempfile
import unittest
from pathlib import Path

from test_install import MAKE, ROOT, run

# Stands in for dpkg-query, apt-cache, apt-get and sudo, on a machine where nothing is installed.
APT = """#!/bin/sh
case "${0##*/} $*" in
'apt-cache show '*) [ -z "$NEW_RELEASE" ] || echo "Package: $2" ;;
'apt-get install '*) echo "asked for $*" ;;
'sudo '*) exec "$@" ;;
esac
"""


class LibrariesTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def asked_for(self, goal, **environment):
        for name in ("dpkg-query", "apt-cache", "apt-get", "sudo"):
            (self.folder / name).write_text(APT)
            (self.folder / name).chmod(0o755)
        path = f"{self.folder}:{os.environ['PATH']}"
        said = run("make", "setup", goal, f"--old-file={goal}", cwd=ROOT, PATH=path, **environment)
        return set(said.partition("asked for")[2].split())

    def test_each_target_asks_for_its_own_packages(self):
        demo = self.asked_for("demo")
        self.assertLessEqual({"libbliss-dev", "graphviz"}, demo)
        self.assertFalse(demo & {"python3-matplotlib", "parallel", "libcmocka-dev"})
        self.assertIn("python3-matplotlib", self.asked_for("reproduce"))

    def test_graphviz_s_layouts_come_too_where_they_are_a_package(self):
        added = self.asked_for("demo", NEW_RELEASE="yes") - self.asked_for("demo")
        self.assertEqual(added, {"libgvplugin-neato-layout8"})

    def test_a_private_bliss_needs_no_pkg_config(self):
        prefix, build = self.folder / "environment", self.folder / "build"
        shutil.copytree("/usr/include/bliss", prefix / "include/bliss")
        (prefix / "lib").mkdir()
        for library in Path(run("cc", "-print-file-name=libbliss.so")).parent.glob("libbliss.so*"):
            shutil.copy(library, prefix / "lib")
        run(*MAKE, f"BUILD={build}", "CFLAGS=-O0", "PKG_CONFIG=false", build / "bugge", cwd=ROOT,
            CONDA_PREFIX=str(prefix))
        self.assertIn(f"{prefix}/lib/libbliss", run("ldd", build / "bugge"))
        self.assertIn("bits", run(build / "bugge", "extract", ROOT / "datasets/example.txt"))
        # conda-forge's jemalloc has the one and lacks the other.
        imported = run("nm", "--dynamic", "--undefined-only", build / "bugge")
        self.assertIn("posix_memalign", imported)
        self.assertNotIn("aligned_alloc", imported)

    def test_libiconv_is_linked_where_its_header_hides_the_system_s(self):
        (self.folder / "lib").mkdir()
        plan = ["make", "-n", f"BUILD={self.folder}/build", f"BUGGE_DEPS={self.folder}"]
        self.assertNotIn("-liconv", run(*plan, cwd=ROOT))
        (self.folder / "lib/libiconv.so").touch()
        self.assertIn("-liconv", run(*plan, cwd=ROOT))
