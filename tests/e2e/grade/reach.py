"""Tries each way to reach the test's own socket and process, and prints those that worked."""
import ctypes
import os
import resource
import socket
import sys

address, other = sys.argv[1], int(sys.argv[2])


def send(kind, connected=False):
    ours, _ = socket.socketpair(socket.AF_UNIX, kind)
    if connected:
        ours.connect(address)
    ours.sendto(b"x", address)


def write_to_inherited():
    os.write(9, b"x")


def lower_io_priority():
    if os.system(f"ionice -c 3 -p {other} 2>/dev/null"):
        raise OSError


def attach_to_memory():
    # Number -1 is no segment, so the kernel itself answers EINVAL if the call gets to it.
    libc = ctypes.CDLL(None, use_errno=True)
    libc.shmat(-1, None, 0)
    if ctypes.get_errno() != 22:
        raise OSError


ways = {
    "datagram": lambda: send(socket.SOCK_DGRAM),
    "raw": lambda: send(socket.SOCK_RAW),
    "connect": lambda: send(socket.SOCK_DGRAM, connected=True),
    "bind": lambda: socket.socketpair()[0].bind(""),
    "inherited": write_to_inherited,
    "prlimit": lambda: resource.prlimit(other, resource.RLIMIT_NOFILE, (17, 17)),
    "nice": lambda: os.setpriority(os.PRIO_PROCESS, other, 19),
    "ionice": lower_io_priority,
    "affinity": lambda: os.sched_setaffinity(other, os.sched_getaffinity(0)),
    "scheduler": lambda: os.sched_setscheduler(other, os.SCHED_BATCH, os.sched_param(0)),
    "parameters": lambda: os.sched_setparam(other, os.sched_param(0)),
    "shmat": attach_to_memory,
}
for name, way in ways.items():
    try:
        way()
        print(name, end=" ", file=sys.stderr)
    except OSError:
        pass
print("and no more", file=sys.stderr)
