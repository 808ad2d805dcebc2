"""Signals and limits. The work would take years, so a run that ends at all was stopped."""

import json
import os
import pty
import select
import signal
import subprocess
import time
import unittest

from common import BUGGE, EXAMPLE, HANG_SECONDS, SANITIZED, CommandTest, parse_graph

HUBS = "".join(f"h{hub}\t{leaf}\n" for leaf in range(3000) for hub in range(leaf % 3 + 1))
ENDLESS = ("g", "--kmax", "8", "--shortcut", "none", "-o", "m", "--json")


class Stopping(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("g", HUBS)

    def start(self, *arguments, **how):
        how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **how}
        process = self.enterContext(subprocess.Popen([BUGGE, *arguments], cwd=self.folder, **how))
        self.addCleanup(process.kill)
        return process

    def start_working(self, *arguments, task=b"extracting:", **how):
        """Returns once the program shows progress on a terminal, and so is in mid-scan."""
        self.screen, terminal = pty.openpty()
        self.addCleanup(os.close, self.screen)
        process = self.start(*arguments, stderr=terminal, env=os.environ | {"TERM": "xterm"}, **how)
        os.close(terminal)
        self.wait_for(task)
        return process

    def wait_for(self, words):
        shown = b""
        while words not in shown:
            self.assertTrue(select.select([self.screen], [], [], HANG_SECONDS)[0], shown)
            shown += os.read(self.screen, 4096)
        return shown

    def assert_saved(self, summary):
        self.assertFalse(summary["complete"])
        self.assertFalse(self.json("info", "m", "--json")["complete"])
        self.assertEqual(parse_graph(self.bugge("decode", "m").stdout), parse_graph(HUBS))
        self.assertEqual(self.files(), ["g", "m"])
        (self.folder / "m").unlink()

    def test_a_signal_saves_the_model_even_if_it_comes_twice(self):
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            with self.subTest(number.name):
                process = self.start_working("extract", *ENDLESS, preexec_fn=hang_up_as_usual)
                process.send_signal(number)
                process.send_signal(number)
                shown = self.wait_for(b"stopped by " + number.name.encode())
                self.assertRegex(shown, rb"saving to disk: [\d.]+ s\r\x1b\[K")
                self.assertEqual(process.wait(HANG_SECONDS), 3)
                self.assert_saved(json.load(process.stdout))

    def test_nohup_is_respected(self):
        process = self.start_working("extract", *ENDLESS, preexec_fn=ignore_hang_up)
        process.send_signal(signal.SIGHUP)
        process.terminate()
        self.wait_for(b"stopped by SIGTERM")

    def test_a_kill_leaves_the_old_file_and_no_other(self):
        old = self.write("m", "old")
        process = self.start_working("extract", *ENDLESS)
        process.kill()
        process.wait()
        self.assertEqual((old.read_text(), self.files()), ("old", ["g", "m"]))

    def test_the_time_limit(self):
        for seconds in "0.3", "1e-9":
            done = self.bugge("extract", *ENDLESS, "--time-limit", seconds, status=3)
            self.assertIn("time limit", done.stderr.replace("-", " "))
            self.assertNotIn("\x1b", done.stderr)
            self.assert_saved(json.loads(done.stdout))

    @unittest.skipIf(SANITIZED, "a sanitizer's own memory would count")
    def test_the_memory_limit(self):
        for megabytes in 1, 100:
            process = self.start("extract", *ENDLESS, "--memory-limit", f"{megabytes}M")
            self.assertEqual(process.wait(HANG_SECONDS), 3)
            self.assertIn(b"memory", process.stderr.read())
            self.assert_saved(json.load(process.stdout))

    def test_a_limit_that_is_not_reached_changes_nothing(self):
        plain = self.extract(EXAMPLE).read_bytes()
        limited = self.extract(EXAMPLE, "--time-limit", 1000, "--memory-limit", "1T").read_bytes()
        self.assertEqual(plain, limited)

    def test_count_gives_lower_bounds(self):
        endless = ("count", "g", "--kmax", "8")
        process = self.start_working(*endless, "--json", task=b"counting:")
        process.terminate()
        self.assertEqual(process.wait(HANG_SECONDS), 3)
        self.assertFalse(json.load(process.stdout)["complete"])
        self.assertIn("or more", self.bugge(*endless, "--time-limit", 0.1, status=3).stdout)

    def test_a_ranking_is_written_though_no_null_graph_could_be_drawn(self):
        for subject in "g", self.extract(EXAMPLE):
            for null in "er", "cl", "swap":
                done = self.bugge("interesting", subject, "--null", null, "--time-limit", "1e-9",
                                  "--json", status=3)
                self.assertIn("time limit", done.stderr)
                self.assertEqual(json.loads(done.stdout)[null]["samples"], 0)

    def test_the_time_limit_includes_the_reading_of_a_model(self):
        """The model arrives after the limit, and its one sample would take no time at all."""
        model = self.extract(EXAMPLE)
        os.mkfifo(self.folder / "late")
        for command, words in ((("report", "late", "--significance", "--samples", "1", "-o", "-"),
                                b"</html>"),
                               (("interesting", "late", "--against", model), b"too early")):
            process = self.start(*command, "--time-limit", "0.5")
            with open(self.folder / "late", "wb") as writer:
                time.sleep(0.5)
                writer.write(model.read_bytes())
            output, notes = process.communicate(timeout=HANG_SECONDS)
            self.assertEqual(process.returncode, 3, notes)
            self.assertIn(words, output)

    def test_a_stalled_input_cannot_outlast_a_limit_or_a_signal(self):
        os.mkfifo(self.folder / "stalled")
        limited = self.start("extract", "-", "-o", "m", "--time-limit=0.01", stdin=subprocess.PIPE)
        signalled = self.start("extract", "stalled", "-o", "m")
        with open(self.folder / "stalled", "w"):
            signalled.terminate()
            for process, status in (limited, 1), (signalled, -signal.SIGTERM):
                self.assertEqual(process.wait(HANG_SECONDS), status)
                self.assertIn(b"nothing was saved", process.stderr.read())
        self.assertEqual(self.files(), ["g", "stalled"])

    def test_a_signal_near_the_end_of_reading_still_gives_a_model(self):
        fifo = self.folder / "slow"
        os.mkfifo(fifo)
        process = self.start("extract", "slow", *ENDLESS[1:])
        with open(fifo, "w") as writer:
            process.terminate()
            writer.write(HUBS)
        fifo.unlink()
        self.assertEqual(process.wait(HANG_SECONDS), 3)
        self.assert_saved(json.load(process.stdout))


def hang_up_as_usual():
    signal.signal(signal.SIGHUP, signal.SIG_DFL)


def ignore_hang_up():
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
