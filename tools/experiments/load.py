"""Whether other work kept a run from the CPUs that it wanted."""

import os
import resource
import time
from dataclasses import dataclass
from pathlib import Path

CPU_TIMES = Path("/proc/stat")
# Of a line such as "cpu3 ...": user, nice, system, irq, softirq, and steal, which is the time that
# a virtual machine's host gave to others.
BUSY_COLUMNS = (1, 2, 3, 6, 7, 8)
TICK_SECONDS = 1 / os.sysconf("SC_CLK_TCK")  # the unit of those columns, and so their error
TOLERATED_SHARE = 0.1


@dataclass(frozen=True)
class Usage:
    """Of the CPUs that this process may use. A reading, or the difference between two."""

    cpus: int
    seconds: float  # by the clock
    busy: float  # CPU seconds, of every process
    own: float  # CPU seconds, of this process and its children

    def since(self, earlier: "Usage") -> "Usage":
        return Usage(self.cpus, self.seconds - earlier.seconds, self.busy - earlier.busy,
                     self.own - earlier.own)

    def share_lost(self, threads: int) -> float:
        """The share of a run's CPUs that went to other work. That work is assumed to have filled
        the CPUs that the run left free first, so this is a lower bound."""
        wanted = min(threads, self.cpus)
        free = (self.cpus - wanted) * self.seconds
        lost = self.busy - self.own - free - wanted * TICK_SECONDS
        return min(lost / (wanted * self.seconds), 1.0) if wanted and lost > 0 else 0.0


def read(cpu_times: Path) -> Usage:
    allowed = {f"cpu{number}" for number in os.sched_getaffinity(0)}
    rows = [row for row in map(str.split, cpu_times.read_text().splitlines())
            if row and row[0] in allowed]
    ticks = sum(int(row[column]) for row in rows for column in BUSY_COLUMNS)
    own = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return Usage(len(rows), time.monotonic(), ticks * TICK_SECONDS,
                 sum(each.ru_utime + each.ru_stime for each in own))
