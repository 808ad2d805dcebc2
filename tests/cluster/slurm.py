"""A one-node Slurm on loopback, with a key, ports and state of its own."""

import getpass
import ipaddress
import os
import socket
import subprocess
import tempfile
import time
import unittest
from contextlib import ExitStack, contextmanager
from pathlib import Path

from common import HANG_SECONDS

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}({address})
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
NodeName={host} NodeAddr={address} CPUs=4
PartitionName=all Nodes=ALL Default=YES
"""


def wait_for(what, condition):
    deadline = time.monotonic() + HANG_SECONDS
    while not condition():
        assert time.monotonic() < deadline, f"waited in vain for {what()}"
        time.sleep(0.2)


def free_ports(address):
    with socket.create_server((address, 0)) as one, socket.create_server((address, 0)) as other:
        return one.getsockname()[1], other.getsockname()[1]


@contextmanager
def running(command, environment, log):
    with subprocess.Popen(command, env=environment, stdout=log, stderr=log) as daemon:
        try:
            yield
        finally:
            daemon.terminate()


@contextmanager
def cluster():
    """Gives the environment in which Slurm's commands reach it."""
    host = socket.gethostname().partition(".")[0]
    hosts = (line.partition("#")[0].split() for line in Path("/etc/hosts").read_text().splitlines())
    address = next((row[0] for row in hosts if host in row[1:] and "." in row[0]), None)
    if not address or not ipaddress.ip_address(address).is_loopback:
        raise unittest.SkipTest("Slurm listens at the host's name, which is not on loopback")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder.chmod(0o755)  # munged insists that every user can reach its socket
        log = stack.enter_context(open(folder / "log", "a"))
        user, ports = getpass.getuser(), free_ports(address)
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(host=host, address=address, ports=ports, user=user, folder=folder)
        )
        (folder / "spool").mkdir()
        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(os.urandom(128))
        environment = {"SLURM_CONF": f"{folder}/slurm.conf", "PATH": f"{os.defpath}:/usr/sbin"}

        def start(*command):
            stack.enter_context(running(command, environment, log))

        def is_idle():
            asked = subprocess.run(["sinfo", "-ho", "%t"], env=environment, capture_output=True)
            return asked.stdout == b"idle\n"

        files = (f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed"))
        start("munged", "--foreground", f"--socket={folder}/munge.socket", *files)
        wait_for((folder / "log").read_text, (folder / "munge.socket").exists)
        start("slurmctld", "-D")
        start("slurmd", "-D")
        wait_for((folder / "log").read_text, is_idle)
        yield environment
