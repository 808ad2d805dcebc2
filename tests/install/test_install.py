"""Installs from a tarball and from a clone, removes the sources, and uses what was installed."""

import ctypes
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MAKE = ["make", f"-j{len(os.sched_getaffinity(0))}"]
# A user's shell has none of the settings that the calling make passes down.
PLAIN = {name: os.environ[name] for name in ("PATH", "HOME", "TMPDIR") if name in os.environ}


def run(*command, cwd=None, **environment):
    done = subprocess.run(
        list(map(str, command)), cwd=cwd, env=PLAIN | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, f"{command}:\n{done.stdout}{done.stderr}"
    return done.stdout


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def symbols(*arguments):
    lines = run("nm", "--defined-only", "--extern-only", *arguments).splitlines()
    rows = [line.split() for line in lines]
    return {row[2].split("@")[0] for row in rows if len(row) == 3 and row[1] != "A"}


class Installed:
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.prefix = cls.folder / "a prefix"
        cls.lib = cls.prefix / "lib"
        cls.program = cls.prefix / "bin/bugge"
        source = cls.get_sources()
        run(*MAKE, "install", f"PREFIX={cls.prefix}", cwd=source)
        stage = cls.folder / "stage"
        run(*MAKE, "install", "PREFIX=/usr", f"DESTDIR={stage}", cwd=source)
        cls.staged = files_under(stage / "usr")
        cls.staged_pc = (stage / "usr/lib/pkgconfig/bugge.pc").read_text()
        run(*MAKE, "uninstall", "PREFIX=/usr", f"DESTDIR={stage}", cwd=source)
        cls.left = files_under(stage)
        shutil.copy(source / "examples/rules.c", cls.folder)
        shutil.rmtree(source)

    def test_the_program_does_its_job(self):
        for command in (
            "synth tree --vertices 300 -o in.tsv",
            "extract in.tsv -o tree.bugge",
            "decode tree.bugge -o out.tsv",
            "report tree.bugge -o tree.html",
        ):
            run(self.program, *command.split(), cwd=self.folder)
        given, decoded = ((self.folder / name).read_text() for name in ("in.tsv", "out.tsv"))
        self.assertEqual(sorted(given.splitlines()), sorted(decoded.splitlines()))
        self.assertIn("<svg", (self.folder / "tree.html").read_text())

    def test_staging_and_uninstalling(self):
        self.assertEqual(self.staged, files_under(self.prefix))
        self.assertEqual(len(self.staged), 9)
        self.assertIn("libdir=/usr/lib\n", self.staged_pc)
        self.assertEqual(self.left, set())


@unittest.skipUnless((ROOT / ".git").exists(), "these sources are not a clone")
class FromClone(Installed, unittest.TestCase):
    @classmethod
    def get_sources(cls):
        run("git", "clone", "--quiet", ROOT, cls.folder / "clone")
        return cls.folder / "clone"


class FromTarball(Installed, unittest.TestCase):
    @classmethod
    def get_sources(cls):
        run("make", "dist", f"BUILD={cls.folder / 'dist'}", cwd=ROOT)
        (tarball,) = (cls.folder / "dist").iterdir()
        run("tar", "-xf", tarball, cwd=cls.folder)
        cls.version = tarball.name.removeprefix("bugge-").removesuffix(".tar.gz")
        source = cls.folder / f"bugge-{cls.version}"
        cls.packed = files_under(source)
        return source

    def pkg_config(self, *query):
        found = run("pkg-config", *query, "bugge", PKG_CONFIG_PATH=str(self.lib / "pkgconfig"))
        return shlex.split(found)

    def check_example(self, libraries, **environment):
        flags = ["-std=c11", "-Wall", "-Wextra", "-Werror", *self.pkg_config("--cflags")]
        run("cc", *flags, "rules.c", *libraries, "-o", "rules", cwd=self.folder)
        whole = run(self.folder / "rules", **environment)
        self.assertRegex(whole, r"^complete: .*\nrule 0, frequency \d+: ")
        self.assertRegex(run(self.folder / "rules", 2000000, 0, **environment), "^cancelled: ")

    @unittest.skipUnless((ROOT / ".git").exists(), "these sources are not a clone")
    def test_the_tarball_lacks_nothing(self):
        self.assertEqual(set(run("git", "ls-files", cwd=ROOT).splitlines()) - self.packed, set())

    def test_the_example_with_the_shared_library(self):
        self.check_example(self.pkg_config("--libs"), LD_LIBRARY_PATH=str(self.lib))
        self.assertIn("[libbugge.so.0]", run("readelf", "-d", self.folder / "rules"))

    def test_the_example_with_the_static_library(self):
        libraries = self.pkg_config("--static", "--libs")
        self.check_example([word.replace("-lbugge", "-l:libbugge.a") for word in libraries])

    def test_cplusplus_can_link_the_static_library(self):
        code = """#include <bugge.h>
            #include <stdexcept>
            int main() {
                try { throw std::runtime_error(bugge_version()); }
                catch (const std::exception &error) { puts(error.what()); }
            }"""
        (self.folder / "user.cc").write_text(code)
        flags = self.pkg_config("--cflags", "--static", "--libs")
        flags = [word.replace("-lbugge", "-l:libbugge.a") for word in flags]
        run("c++", "user.cc", *flags, "-o", "user", cwd=self.folder)
        self.assertEqual(run(self.folder / "user").strip(), self.version)

    def test_the_libraries_offer_exactly_the_headers_names(self):
        header = (self.prefix / "include/bugge.h").read_text()
        declared = set(re.findall(r"\b(bugge_\w+)\(", header))
        self.assertEqual(symbols("--dynamic", self.lib / "libbugge.so"), declared)
        self.assertEqual(symbols(self.lib / "libbugge.a"), declared)

    def test_only_the_program_links_jemalloc(self):
        self.assertIn("jemalloc", run("ldd", self.program))
        self.assertNotIn("jemalloc", run("ldd", self.lib / "libbugge.so"))

    def test_ctypes_can_extract(self):
        library = ctypes.CDLL(str(self.lib / "libbugge.so.0"))
        library.bugge_model_describe.restype = ctypes.POINTER(ctypes.c_uint32)
        graph, model = ctypes.c_void_p(), ctypes.c_void_p()
        path = bytes(ROOT / "datasets/example.txt")
        self.assertEqual(library.bugge_graph_read(path, None, ctypes.byref(graph), None), 0)
        self.assertEqual(library.bugge_extract(graph, None, ctypes.byref(model), None), 0)
        self.assertEqual(library.bugge_model_describe(model)[0], 6)
        library.bugge_model_free(model)
        library.bugge_graph_free(graph)

    def test_versions_agree(self):
        self.assertEqual(run(self.program, "--version"), f"bugge {self.version}\n")
        self.assertEqual(self.pkg_config("--modversion"), [self.version])

    def test_the_manual_is_sound_and_has_every_flag(self):
        page = self.prefix / "share/man/man1/bugge.1"
        done = subprocess.run(
            ["groff", "-man", "-ww", "-Tascii", "-P-cbou", page], capture_output=True, text=True
        )
        self.assertEqual(done.stderr, "")
        for command in self.complete("")[2:]:
            self.assertIn(f"bugge {command} ", done.stdout)
            for flag in self.complete(command, "--"):
                self.assertIn(flag, done.stdout)

    def complete(self, *words):
        script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _bugge
            printf '%s\\n' "${COMPREPLY[@]}" """
        completion = self.prefix / "share/bash-completion/completions/bugge"
        return run("bash", "-c", script, completion, self.program, *words).split()

    def test_completion(self):
        self.assertEqual(self.complete("ex"), ["extract", "export"])
        self.assertEqual(self.complete("extract", "--km"), ["--kmin", "--kmax"])
        objectives = self.complete("extract", "g", "--objective", "")
        self.assertEqual(objectives, ["pcr", "bits", "evidence"])
        self.assertEqual(self.complete("extract", "g", "--stop", "=", "b"), ["best"])
        self.assertEqual(self.complete("null", ""), ["er", "cl", "swap"])
        self.assertEqual(self.complete("extract", ""), [])
