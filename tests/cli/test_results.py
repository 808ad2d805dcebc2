"""The tools behind `make reproduce` and `make scaling`, on small graphs."""

import csv
import json
import os
import subprocess
import sys
import unittest

from common import BUGGE, HANG_SECONDS, ROOT, SANITIZED, CommandTest

sys.path.append(str(ROOT / "tools"))
from experiments import load  # noqa: E402

REAL = {"out.maayan-Stelzl": 1706, "out.dblp-cite": 12591, "out.moreno_blogs_blogs": 1224}


def cpu_times(ticks):
    """As in /proc/stat, when each CPU has been busy for that long."""
    return "".join(f"cpu{n} {ticks} 0 0 5 0 0 0 0 0 0\n" for n in os.sched_getaffinity(0))


class LoadTest(CommandTest):
    def test_only_work_that_the_free_cpus_could_not_hold_is_lost(self):
        for cpus, threads, busy, own, lost in (
            (2, 2, 3.9, 3.9, 0),  # idle
            (2, 1, 4.0, 2.0, 0),  # another program has the free CPU
            (2, 2, 4.0, 2.0, 0.5),  # and now that one is wanted
            (2, 64, 4.0, 2.0, 0.5),  # more threads cannot want more CPUs than there are
            (2, 1, 4.0, 1.0, 0.5),  # three other programs
            (64, 8, 80.0, 16.0, 0),
            (64, 64, 128.0, 96.0, 0.25),
            (0, 2, 0.0, 2.0, 0),  # no CPU is listed
        ):
            self.assertAlmostEqual(load.Usage(cpus, 2.0, busy, own).share_lost(threads), lost,
                                   delta=0.01)

    def test_a_tick_of_the_clock_is_not_other_work(self):
        self.assertEqual(load.Usage(2, 0.01, 0.03, 0.015).share_lost(2), 0)

    def test_stolen_time_counts_but_idle_time_and_forbidden_cpus_do_not(self):
        allowed = os.sched_getaffinity(0)
        lines = ["cpu  9999 0 0 0 0 0 0 0 0 0", f"cpu{min(allowed)} 1 2 4 8 16 32 64 128 256 512",
                 f"cpu{max(allowed) + 1} 9999 0 0 0 0 0 0 0 0 0", "ctxt 9999"]
        usage = load.read(self.write("cpus", "\n".join(lines)))
        self.assertEqual(usage.cpus, 1)
        self.assertAlmostEqual(usage.busy / load.TICK_SECONDS, 1 + 2 + 4 + 32 + 64 + 128)


@unittest.skipIf(SANITIZED, "the tools are Python")
class ToolTest(CommandTest):
    def tool(self, name, *arguments, status=0, intercept=""):
        """`intercept` is a branch of a shell `case` on the program's arguments."""
        wrapper = self.write("bugge", f"""#!/bin/sh
            case "$*" in
            {intercept}
            synth*) exec '{BUGGE}' "$@" --vertices 90 ;;
            esac
            exec '{BUGGE}' "$@"
        """)
        wrapper.chmod(0o755)
        command = [sys.executable, "-B", ROOT / "tools" / f"{name}.py", "--bugge", "bugge"]
        if name == "scaling":
            # The tests may share the machine, so the tool is shown one of their own making.
            command += ["--cpu-times", self.write("cpus", cpu_times(0))]
        done = subprocess.run([*command, "--datasets", ".", *map(str, arguments)], cwd=self.folder,
                              capture_output=True, text=True, timeout=HANG_SECONDS)
        self.assertEqual(done.returncode, status, done.stderr)
        self.printed = done.stdout
        return done.stderr

    def results(self):
        return {path.name: path.read_bytes() for path in (self.folder / "results").iterdir()}

    def rows(self, name):
        return list(csv.DictReader(self.results()[name].decode().splitlines()))

    def leave_old_results(self):
        (self.folder / "results").mkdir()
        for name in ("runs.csv", "scaling.csv", "real-rules.csv"):
            self.write(f"results/{name}", "old")
        return self.results()

    def test_reproduce_covers_every_run(self):
        for name, vertices in REAL.items():
            self.bugge("synth", "tree", "--vertices", vertices, "-o", name)
        self.tool("reproduce", "--seeds", 1, "--samples", 1)
        pictures = [data for name, data in self.results().items() if name.endswith(".png")]
        self.assertEqual([data[:4] for data in pictures], [b"\x89PNG"] * 4)
        rows = self.rows("comparison.csv")
        self.assertEqual((len(rows), len(self.rows("runs.csv"))), (66, 132))
        self.assertEqual(sum(float(row["paper_seconds"]) for row in rows) // 86400, 25)
        bits = self.json("extract", "out.dblp-cite", "--kmax", 4, "--shortcut", 0, "--json")["bits"]
        (dblp,) = (row for row in rows if row["graph"] == "DBLP")
        self.assertAlmostEqual(float(dblp["pcr_size"]), bits["final"] / bits["original"], 5)

    def test_reproduce_without_the_real_graphs(self):
        self.leave_old_results()
        self.assertIn("lacks out.", self.tool("reproduce", "--need-datasets", status=1))
        notes = self.tool("reproduce", "--seeds", 1)
        self.assertIn("`make datasets`", notes)
        self.assertIn("earlier run", notes)
        self.assertEqual(len(self.rows("comparison.csv")), 63)

    def test_a_failed_run_leaves_the_old_results(self):
        old = self.leave_old_results()
        failure = "extract*'--kmax 3'*) echo broken >&2; exit 1 ;;"
        self.assertIn("status 1: broken", self.tool("reproduce", status=1, intercept=failure))
        self.assertIn("absent.txt", self.tool("scaling", "--graph", "absent.txt", status=1))
        for name in REAL:
            self.write(name, "a b\n")
        self.assertIn("has 2 vertices", self.tool("reproduce", status=1))
        self.assertEqual(self.results(), old)

    def test_scaling_marks_its_projection(self):
        self.assertIn("generated", self.tool("scaling", "--threads", 13, "--repeats", 1))
        self.assertEqual(self.results()["scaling.png"][:4], b"\x89PNG")
        rows = self.rows("scaling.csv")
        self.assertEqual(
            [(int(row["threads"]), row["kind"]) for row in rows],
            [(count, "measured") for count in (1, 2, 3, 4, 5, 6, 7, 8, 12, 13)]
            + [(count, "projected") for count in (16, 32, 64)],
        )
        speedup = float(rows[0]["seconds"]) / float(rows[3]["seconds"])
        self.assertAlmostEqual(float(rows[3]["efficiency"]), speedup / 4, 5)
        self.assertGreater(float(rows[0]["peak_mib"]), 1)
        self.assertEqual(rows[-1]["seconds"], "")

    def test_scaling_takes_each_row_from_one_run_of_each_graph(self):
        for name in "a", "b c":
            self.bugge("synth", "lattice", "--vertices", 700 * len(name), "-o", name)
        self.tool("scaling", "--graphs", "a 'b c'", "--threads", 2, "--repeats", 3)
        rows = [row for row in self.rows("scaling.csv") if row["kind"] == "measured"]
        self.assertEqual([row["graph"] for row in rows], ["a", "a", "b c", "b c"])
        for one, two in rows[:2], rows[2:]:
            for row in one, two:
                phases = sum(float(row[key]) for key in row if key.startswith("phase_"))
                self.assertAlmostEqual(phases, float(row["seconds"]), delta=2e-5)
            share = float(two["seconds"]) / float(one["seconds"])
            self.assertAlmostEqual(float(two["speedup"]), 1 / share, 5)

    def test_scaling_checks_its_projection_on_known_traces(self):
        """A run of 1.0 s has 0.2 s of serial time, a job that halves and one that cannot."""
        def job(name, seconds, longest):
            times = {"work": 1e6 * seconds, "longest": 1e6 * longest}
            return {"cat": "job", "name": name, "dur": 1e6 * seconds, "args": times}

        jobs = [job("read", 9, 9), job("scan", 0.6, 0.001), job("merge", 0.2, 0.15)]
        self.write("known", json.dumps({"traceEvents": jobs}))
        self.write("shared", json.dumps({"traceEvents": [job("scan", 0.4, 0.1)]}))
        for name, seconds in ("slow", 1.0), ("quick", 0.5):
            stats = {"phases": [{"name": "all", "seconds": seconds}]}
            summary = {"vertices": 2, "edges": 1, "seconds": {"extract": seconds}, "stats": stats}
            self.write(name, json.dumps(summary))
        answer = (': > "$9"; if [ "$4" = 2 ]; then cp shared "$7"; cat quick; '
                  'else cp known "$7"; cat slow; fi; exit ;;')
        self.tool("scaling", "--graph", "g", "--options", "", "--threads", 2, "--repeats", 1,
                  intercept=f"extract*) {answer}")
        self.assertIn("2 threads took 0.500 s", self.printed)
        self.assertIn("0.650 s (+30%) from the traces of --threads 1\n", self.printed)
        self.assertIn("0.300 s (-40%) from the traces of --threads 2\n", self.printed)
        self.assertIn("speed-up  2.00, efficiency 100%, serial fraction  0.0%", self.printed)
        widest = 0.2 + 0.6 / 64 + 0.15 + 2 * 5e-6
        self.assertAlmostEqual(float(self.rows("scaling.csv")[-1]["speedup"]), 1 / widest, 5)

    def replay(self, seconds_on_two, busy_on=None):
        """A run takes a second on any other count. Every CPU is busy during that on `busy_on`."""
        self.write("trace", json.dumps({"traceEvents": []}))
        self.write("busy", cpu_times(10**9))
        for threads, seconds in (1, 1.0), (2, seconds_on_two), (64, 1.0):
            stats = {"phases": [{"name": "all", "seconds": seconds}]}
            summary = {"vertices": 2, "edges": 1, "seconds": {"extract": seconds}, "stats": stats}
            self.write(f"on-{threads}", json.dumps(summary))
        answer = (f'if [ "$4" = {busy_on} ]; then cp busy cpus; fi; '
                  ': > "$9"; cp trace "$7"; cat "on-$4"; exit ;;')
        self.tool("scaling", "--graph", "g", "--options", "", "--threads", 2, "--repeats", 1,
                  intercept=f"extract*) {answer}")
        return self.rows("scaling.csv")

    def test_scaling_says_that_the_machine_was_busy_in_place_of_a_figure(self):
        """These times would give a serial fraction of 226%."""
        for busy_on, left_out in (2, [2]), (64, [8, 16, 32, 64]), (1, [1, 2, 8, 16, 32, 64]):
            rows = self.replay(1.63, busy_on)
            blank = [row for row in rows if not row["speedup"]]
            self.assertEqual([int(row["threads"]) for row in blank], left_out)
            self.assertFalse(any(row["efficiency"] or row["serial_fraction"] for row in blank))
            self.assertEqual(self.printed.count("the machine was busy"), len(left_out))
            self.assertEqual("check:" in self.printed, 2 not in left_out)
            self.assertNotIn("226", self.printed)

    def test_scaling_gives_a_serial_fraction_only_for_a_gain(self):
        self.assertAlmostEqual(float(self.replay(0.6)[1]["serial_fraction"]), 0.2)
        self.assertEqual(self.replay(1.63)[1]["serial_fraction"], "")
        self.assertIn("speed-up  0.61, efficiency  31%, slower than one thread", self.printed)
        self.assertNotIn("busy", self.printed)

    def test_scaling_fails_if_threads_change_the_model(self):
        fault = f"""*'--threads 2 --stats'*) exec '{BUGGE}' "$@" --kmax 2 ;;"""
        notes = self.tool("scaling", "--threads", 2, status=1, intercept=fault)
        self.assertIn("the model changed with --threads 2", notes)
