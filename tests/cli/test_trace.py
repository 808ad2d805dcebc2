"""extract --trace, and the projection that --stats makes from it."""

import json

from common import EXAMPLE, CommandTest


class Trace(CommandTest):
    def setUp(self):
        super().setUp()
        self.bugge("synth", "lattice", "--vertices", 5000, "--rewire", 0.1, "-o", "g")

    def events(self, *categories):
        events = json.loads((self.folder / "t").read_text())["traceEvents"]
        return [event for event in events if event.get("cat") in categories]

    def test_jobs_and_serial_stretches_follow_each_other_without_gaps(self):
        self.bugge("extract", "g", "--threads", 3, "--trace", "t", "-o", "m")
        events = self.events("job", "serial")
        self.assertEqual({event["cat"] for event in events}, {"job", "serial"})
        for before, after in zip(events, events[1:]):
            self.assertAlmostEqual(before["ts"] + before["dur"], after["ts"], delta=1e-4)

    def test_the_parts_of_a_job_add_up_to_it(self):
        for threads in 1, 2, 64:
            self.bugge("extract", "g", "--threads", threads, "--trace", "t")
            left = sorted(self.events("part"), key=lambda part: -part["ts"])
            for job in self.events("job"):
                end, parts = job["ts"] + job["dur"], []
                while left and left[-1]["ts"] < end:
                    parts.append(left.pop())
                    self.assertEqual(parts[-1]["name"], job["name"])
                    self.assertGreaterEqual(parts[-1]["ts"], job["ts"])
                    self.assertLessEqual(parts[-1]["ts"] + parts[-1]["dur"], end + 1e-4)
                self.assertEqual(len({part["tid"] for part in parts}), len(parts))
                for key, combine in ("tasks", sum), ("work", sum), ("longest", max):
                    whole = combine(part["args"][key] for part in parts)
                    self.assertAlmostEqual(whole, job["args"][key], delta=0.1)
            self.assertEqual(left, [])

    def test_stats_projects_from_the_jobs(self):
        stats = self.json("extract", "g", "--trace", "t", "--stats", "--json")["stats"]
        serial = sum(e["dur"] for e in self.events("serial") if e["name"] == "extract")
        others = "read", "write", "evidence"
        jobs = [e["args"] for e in self.events("job") if e["name"] not in others]
        alone = serial + sum(job["work"] for job in jobs)
        for threads, speedup in stats["projected_speedup"].items():
            shared = sum(5 + max(job["work"] / int(threads), job["longest"]) for job in jobs)
            self.assertAlmostEqual(speedup, alone / (serial + shared), delta=0.002)

    def test_only_large_files_are_read_and_written_in_jobs(self):
        self.bugge("synth", "tree", "--vertices", 80000, "-o", "large")
        for graph in "g", "large":
            self.bugge("extract", graph, "--kmax", 2, "--trace", "t", "-o", "m")
            names = {job["name"] for job in self.events("job")} & {"read", "write"}
            self.assertEqual(names, {"read", "write"} if graph == "large" else set())

    def test_tracing_leaves_the_model_as_it_is(self):
        self.bugge("extract", "g", "-o", "plain")
        self.bugge("extract", "g", "-o", "m", "--trace", "t")
        self.assertEqual((self.folder / "m").read_bytes(), (self.folder / "plain").read_bytes())

    def test_a_stopped_run_leaves_its_trace(self):
        self.bugge("extract", "g", "--time-limit", 1e-6, "--trace", "t", status=3)
        self.assertIn("extract", {event["name"] for event in self.events("serial")})

    def test_a_trace_on_standard_output_moves_the_summary(self):
        done = self.bugge("extract", "-", "--trace", "-", "--json", input=EXAMPLE)
        self.assertIn("traceEvents", json.loads(done.stdout))
        self.assertEqual(json.loads(done.stderr.splitlines()[-1])["vertices"], 6)

    def test_the_path_is_tried_before_the_input_is(self):
        self.refused(1, "cannot write no/t", "extract", "missing", "--trace", "no/t")
        self.refused(1, "missing", "extract", "missing", "--trace", "t")
        self.refused(2, "also the input", "extract", "g", "--trace", "./g")
        self.refused(2, "also the model", "extract", "g", "--trace", "./m", "-o", "m")
        self.refused(2, "also the model", "extract", "g", "--trace", "-", "-o", "-")
