"""The time that a traced extraction would take on other numbers of cores."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

OUTSIDE_EXTRACTION = "read", "write", "evidence"
BARRIER_SECONDS = 5e-6


@dataclass(frozen=True)
class Job:
    work: float
    longest: float


@dataclass(frozen=True)
class Trace:
    """In seconds."""

    serial: float
    jobs: list[Job]

    def project(self, threads: int) -> float:
        return self.serial + sum(BARRIER_SECONDS + max(job.work / threads, job.longest)
                                 for job in self.jobs)


def read(path: Path, seconds: float) -> Trace:
    """Whatever part of the extraction's `seconds` is in no job is serial."""
    events = [event for event in json.loads(path.read_bytes())["traceEvents"]
              if event.get("cat") == "job" and event["name"] not in OUTSIDE_EXTRACTION]
    jobs = [Job(event["args"]["work"] / 1e6, event["args"]["longest"] / 1e6) for event in events]
    return Trace(seconds - sum(event["dur"] for event in events) / 1e6, jobs)


def least(traces: Sequence[Trace]) -> Trace:
    """Each figure at its least over the repeats, since one interrupted task would otherwise count
    as its job's longest. Only repeats with as many jobs as the first can be matched with it."""
    alike = [trace.jobs for trace in traces if len(trace.jobs) == len(traces[0].jobs)]
    jobs = [Job(min(job.work for job in same), min(job.longest for job in same))
            for same in zip(*alike)]
    return Trace(min(trace.serial for trace in traces), jobs)


def serial_fraction(speedup: float, threads: int) -> float:
    """Karp and Flatt's: the serial share at which Amdahl's law gives this speed-up."""
    return (1 / speedup - 1 / threads) / (1 - 1 / threads)
