"""Outputs that cannot be written, and readers that go away."""

import os
import pty
import resource
import signal

from common import EXAMPLE, CommandTest


def small_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (64, 64))


class Outputs(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("g", EXAMPLE)

    def closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        return writer

    def test_an_unwritable_path_fails_before_the_input_is_read(self):
        os.mkfifo(self.folder / "never")
        self.refused(1, "cannot write absent/m", "extract", "never", "-o", "absent/m")
        self.refused(1, "Is a directory", "decode", "never", "-o", ".")

    def test_an_input_is_not_overwritten(self):
        (self.folder / "link").symlink_to("g")
        self.refused(2, "also an input", "extract", "g", "-o", "link")
        with open(self.folder / "g") as graph:
            self.refused(2, "also an input", "extract", "-", "-o", "g", stdin=graph)
        self.assertEqual((self.folder / "g").read_text(), EXAMPLE)
        self.extract(EXAMPLE, name="m")
        self.extract(EXAMPLE, name="other")
        self.refused(2, "also an input", "decode", "m", "-o", "./m")
        self.refused(2, "also an input", "interesting", "m", "--against", "other", "-o", "other")

    def test_a_full_disk_or_a_bad_input_keeps_the_old_file(self):
        old = self.write("m", "old")
        self.refused(1, "too large", "extract", "g", "-o", "m", preexec_fn=small_disk)
        self.refused(1, "absent", "extract", "absent", "-o", "m")
        self.assertEqual(old.read_text(), "old")

    def test_a_failed_write_to_standard_output_is_an_error(self):
        self.extract(EXAMPLE, name="m")
        with open("/dev/full", "w") as full:
            for line in "decode m", "export m", "info m", "extract g", "extract g -o -", "info -h":
                with self.subTest(line):
                    self.refused(1, "No space left", *line.split(), stdout=full)

    def test_a_closed_pipe_ends_quietly_after_the_model_is_saved(self):
        for line in "extract g -q -o m", "decode m", "export m":
            for restore in True, False:
                how = {"stdout": self.closed_pipe(), "restore_signals": restore}
                done = self.bugge(*line.split(), status=-signal.SIGPIPE, **how)
                self.assertEqual(done.stderr, "")

    def test_a_closed_standard_error_does_no_harm(self):
        expected = self.extract(EXAMPLE).read_bytes()
        for how in {"preexec_fn": lambda: os.close(2)}, {"stderr": self.closed_pipe()}:
            self.bugge("extract", "g", "-o", "m", **how)
            self.assertEqual((self.folder / "m").read_bytes(), expected)

    def test_a_model_is_not_written_to_a_terminal(self):
        for end in (ends := pty.openpty()):
            self.addCleanup(os.close, end)
        self.refused(2, "terminal", "extract", "g", "-o", "-", stdout=ends[1])
