"""The package among threads, signals, forks and notebooks."""

import doctest
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

import nbclient
import nbformat
import networkx as nx
import numpy as np
import pytest

import bugge

ROOT = Path(__file__).resolve().parents[2]
HANG_SECONDS = 300
DENSE = np.random.default_rng(1).integers(0, 400, (30_000, 2))
ENDLESS: dict[str, Any] = {"kmax": 8, "shortcut": "none"}


def python(code: str, **environment: str) -> str:
    command = [sys.executable, "-c", code]
    return subprocess.check_output(
        command, env=os.environ | environment, text=True, timeout=HANG_SECONDS
    )


def test_ctrl_c_stops_the_work_and_another_thread_runs_to_send_it() -> None:
    sender = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            sender.start()
            bugge.extract(DENSE, **ENDLESS)
    finally:
        signal.signal(signal.SIGINT, before)


def test_the_gil_is_free_while_the_library_waits(tmp_path: Path) -> None:
    """Reading a pipe ends only if the other thread can write to it."""
    os.mkfifo(tmp_path / "pipe")
    code = f"""if True:
        import bugge, pathlib, threading
        pipe = pathlib.Path({str(tmp_path / "pipe")!r})
        threading.Timer(0.2, pipe.write_text, ["1 2\\n2 3\\n"]).start()
        print(bugge.extract(pipe).edges)"""
    assert python(code) == "2\n"


def test_a_watcher_can_stop_the_work_or_raise() -> None:
    seen: list[bugge.Progress] = []

    def watch(progress: bugge.Progress) -> bool:
        seen.append(progress)
        return len(seen) < 3

    model = bugge.extract(DENSE, progress=watch, **ENDLESS)
    assert not model.complete and [now.task for now in seen] == ["extract"] * 3
    assert set(model.decode().edges()) == set(map(tuple, DENSE.tolist()))
    with pytest.raises(ZeroDivisionError):
        bugge.extract(DENSE, progress=lambda now: now.done / 0, **ENDLESS)


@pytest.mark.parametrize("progress", [True, False, None])
def test_a_limit_warns_and_a_bar_shows_only_when_wanted(
    progress: bool | None, capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr("bugge._progress.QUIET_SECONDS", 0)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    with pytest.warns(bugge.StoppedWarning, match="time limit") as caught:
        assert not bugge.extract(DENSE, progress=progress, time_limit=1, **ENDLESS).complete
    assert caught[0].filename == __file__
    assert ("extract: " in capsys.readouterr().err) == bool(progress)


@pytest.mark.parametrize("name", ["memory.tsv", "time limit.tsv"])
def test_a_file_s_name_does_not_decide_the_exception(name: str, tmp_path: Path) -> None:
    np.savetxt(tmp_path / name, np.tile(DENSE, (10, 1)), "%d")
    with pytest.raises(bugge.Cancelled):
        bugge.read(tmp_path / name, progress=lambda now: False)
    with pytest.raises(FileNotFoundError):
        bugge.read(tmp_path.joinpath(*["x" * 200] * 6))


@pytest.mark.parametrize("limit", [{"time_limit": 1e-9}, {"memory_limit": 1}])
def test_limits_spare_the_reading(limit: Any, tmp_path: Path) -> None:
    np.savetxt(tmp_path / "g.tsv", DENSE, "%d")
    with pytest.warns(bugge.StoppedWarning, match=next(iter(limit)).replace("_", " ")):
        assert bugge.extract(tmp_path / "g.tsv", **limit, **ENDLESS).vertices == 400


def send_model(pipe: Any) -> None:
    pipe.send(bugge.extract(nx.balanced_tree(3, 5), threads=2))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_can_use_threads() -> None:
    bits = bugge.extract(nx.balanced_tree(3, 5), threads=2).bits
    ours, theirs = multiprocessing.Pipe()
    forking = multiprocessing.get_context("fork")
    forking.Process(target=send_model, args=[theirs], daemon=True).start()
    assert ours.poll(HANG_SECONDS) and ours.recv().bits == bits


def test_openmp_does_not_pin_python() -> None:
    code = """if True:
        import os, bugge
        print(len(os.sched_getaffinity(0)))
        bugge.extract([(1, 2)], threads=2)
        print(len(os.sched_getaffinity(0)))"""
    assert python(code, OMP_PROC_BIND="true").split() == [str(len(os.sched_getaffinity(0)))] * 2


def test_the_other_libraries_are_optional() -> None:
    code = """if True:
        import sys
        sys.modules.update(dict.fromkeys(["networkx", "igraph", "pandas", "scipy"]))
        sys.modules.update(dict.fromkeys(["polars", "pyarrow", "rdkit", "sklearn"]))
        import bugge
        model = bugge.extract([("a", "b")])
        print(model.groups()["name"])
        try:
            model.to_networkx()
        except ImportError as error:
            print(error)"""
    assert python(code) == "['a', 'b']\nthis needs 'pip install networkx'\n"


def test_the_notebook_runs_and_draws(tmp_path: Path) -> None:
    read: Any = nbformat.read
    notebook = read(ROOT / "examples/tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=HANG_SECONDS).execute(cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pages = "".join(output.get("data", {}).get("text/html", "") for output in outputs)
    assert "<svg" in pages and "<table" in pages


def test_the_manual_s_examples_run(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    pages = "".join((ROOT / page).read_text() for page in ("README.md", "docs/python.md"))
    assert " bits" in python("".join(re.findall(r"```python\n(.*?)```", pages, re.DOTALL)))


def test_the_docstring_s_example_holds() -> None:
    assert doctest.testmod(bugge) == (0, 3)
