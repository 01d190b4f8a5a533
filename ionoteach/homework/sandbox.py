"""Run a function in a process of its own: limited in time and memory, and confined on Linux."""

import errno
import gc
import json
import multiprocessing
import os
import site
import sys
import sysconfig
import tempfile
from base64 import b64encode
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from threading import Lock
from typing import Any
from unittest.mock import patch

import psutil

from ionoteach.homework.files import copy_files
from ionoteach.language import get_language, set_language

Send = Callable[..., None]
#: Why a process was stopped: one step took too long, all together did, or it was too large.
TIMEOUT, OVERTIME, MEMORY, DISK, DIED = "timeout", "overtime", "memory", "disk", "died"
# Many times what a lesson needs, so only a runaway loop meets them.
MEMORY_BYTES, FILE_BYTES = 2_000_000_000, 100_000_000
FOLDER_BYTES, FOLDER_FILES = 500_000_000, 5000  # beyond what a confined process is given
TURNS = 20  # a whole process may take this many times the limit for one step
_START_SECONDS = 120  # for the imports, before the first message
_TICK = 0.1  # s between two looks at the process

# The other cores run other notebooks. No module of the current folder may shadow a library.
_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "PYTHONSAFEPATH": "1"}
_STARTING = Lock()

#: Importing these takes longer than most lessons do, so one server does it and then forks.
#: The server is a new interpreter, which has never held a key.
_PRELOADED = """ionoteach.homework.sitting ionoteach.exercises ionoteach.drawing.explore
    ionoteach.layers matplotlib.pyplot matplotlib_inline.backend_inline scipy.integrate
    scipy.interpolate scipy.optimize sympy"""
_SYSTEM_FILES = """/lib /lib64 /usr/lib /usr/lib64 /usr/share/fonts /usr/share/zoneinfo
    /etc/ld.so.cache /etc/localtime /etc/mime.types /dev/urandom"""
#: What computing needs. There is no call here for a socket, a new process or a signal to another.
_SYSTEM_CALLS = """read write readv writev pread64 pwrite64 lseek close close_range dup dup2 dup3
    stat fstat lstat newfstatat statx statfs fstatfs access faccessat faccessat2 readlink readlinkat
    getdents64 getcwd chdir fchdir mkdir mkdirat rmdir unlink unlinkat rename renameat renameat2
    ftruncate fsync fdatasync sendfile umask pipe pipe2 socketpair recvfrom getsockname
    poll ppoll select pselect6 epoll_create1 epoll_ctl epoll_wait epoll_pwait eventfd2
    mmap munmap mremap mprotect madvise brk mbind futex set_robust_list rseq membarrier
    rt_sigaction rt_sigprocmask rt_sigreturn sigaltstack restart_syscall alarm setitimer getitimer
    clock_gettime clock_getres clock_nanosleep nanosleep gettimeofday time times getrusage
    getpid getppid gettid getuid geteuid getgid getegid uname sysinfo getrandom getcpu
    sched_getaffinity sched_yield exit exit_group"""
_CLONE_THREAD = 0x10000


@dataclass(frozen=True)
class Room:
    """Where a process runs. `seconds` of processor time, or of sleep, may pass between messages.

    A `fresh` process is a new interpreter, which has other hashes than a forked one. With no
    `folder`, each run has a new one, which holds copies of the `files`.
    """

    seconds: float
    confined: bool = False
    fresh: bool = False
    folder: Path | None = None
    files: Mapping[str, Path] = field(default_factory=dict)


def run(work: Callable[[Any, Send], None], task: object, room: Room) -> tuple[list[Any], str]:
    """What `work(task, send)` sent, and why it was stopped if it was.

    The messages are JSON, since unpickling would let the process run code in this one.
    """
    context: Any = multiprocessing.get_context("spawn")
    if sys.platform == "linux" and not room.fresh:
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(_PRELOADED.split())
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        (log := Path(scratch, "messages")).touch()
        (folder := room.folder or Path(scratch, "work")).mkdir(exist_ok=True)
        copy_files(room.files, folder)
        arguments = work, task, room, folder, log, get_language()
        process = context.Process(target=_start, args=arguments)
        with _STARTING, patch.dict(os.environ, _ENVIRONMENT):
            process.start()
        try:
            stopped = _watch(process, room, folder, log)
        finally:
            process.kill()
            process.join()
            process.close()
        messages = []
        for line in log.read_bytes().splitlines():
            with suppress(ValueError, RecursionError):  # a killed process leaves half a line
                messages.append(json.loads(line))
    return messages, stopped


def can_confine() -> bool:
    """Whether this system confines a process. Only a trial tells: a container may forbid it."""
    return sys.platform == "linux" and not run(_idle, None, Room(60, confined=True))[1]


def _idle(task: object, send: Send) -> None:
    pass


def _watch(process: Any, room: Room, folder: Path, log: Path) -> str:
    """Wait for the end. Time spent waiting for a core is not counted, so load changes nothing."""
    size, used, slept, step_began = 0, 0.0, 0.0, 0.0
    with suppress(psutil.NoSuchProcess):
        watched = psutil.Process(process.pid)
        while process.join(_TICK) or process.is_alive():
            before, used = used, sum(watched.cpu_times()[:2])
            # Only Linux tells a sleeping process from one that waits for a core.
            asleep = sys.platform != "linux" or watched.status() == psutil.STATUS_SLEEPING
            slept += _TICK * (asleep and used == before)
            if size != (size := log.stat().st_size):
                step_began = used + slept
            if used + slept - step_began > (room.seconds if size else _START_SECONDS):
                return TIMEOUT
            if size and used + slept > TURNS * room.seconds:
                return OVERTIME
            if watched.memory_info().rss > MEMORY_BYTES:
                return MEMORY
            if room.confined and _is_full(folder, room.files):
                return DISK
    process.join()
    return DIED if process.exitcode else ""


def _is_full(folder: Path, given: Mapping[str, Path]) -> bool:
    sizes = []
    for parent, folders, files in os.walk(folder):
        for path in (Path(parent, name) for name in folders + files):
            with suppress(OSError):  # the process may have removed it since
                sizes += [path.lstat().st_size] * (path.relative_to(folder).as_posix() not in given)
    return len(sizes) > FOLDER_FILES or sum(sizes) > FOLDER_BYTES


def _start(work: Any, task: object, room: Room, folder: Path, log: Path, language: str) -> None:
    """In the new process: enter the room, and do the work."""
    gc.freeze()  # a collection would copy all the memory that is shared with the server
    set_language(language)
    os.chdir(folder)
    sys.dont_write_bytecode = True
    for stream in range(3):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    if room.confined:
        os.closerange(3, os.sysconf("SC_OPEN_MAX"))
    messages = log.open("w", encoding="utf-8")
    os.environ["IPYTHONDIR"] = str(log.parent)
    if room.confined:
        _confine(room)

    def send(*message: object) -> None:
        line = json.dumps(message, default=lambda content: b64encode(content).decode())
        print(line, file=messages, flush=True)

    work(task, send)
    os._exit(0)  # a thread that the notebook left must not keep the process alive


def _confine(room: Room) -> None:
    """From now on, read only Python and the folder, and write only in the folder."""
    import resource

    from landlock import FSAccess, Ruleset

    tempfile.tempdir = folder = str(Path.cwd())
    os.environ.clear()
    os.environ.update(_ENVIRONMENT, HOME=folder, TMPDIR=folder, IPYTHONDIR=folder)
    resource.setrlimit(resource.RLIMIT_FSIZE, (FILE_BYTES, FILE_BYTES))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # This ends an endless loop if `mark` itself is killed.
    resource.setrlimit(resource.RLIMIT_CPU, (round(2 * TURNS * room.seconds),) * 2)
    calls = _system_call_filter()
    # Not all of sys.path: in a clone that holds the lecturer's own course folder.
    python = [sysconfig.get_path("stdlib"), f"{sys.base_prefix}/lib", *site.getsitepackages()]
    python += [site.getusersitepackages(), str(Path(__file__).parents[1])]
    files = Ruleset()
    for path in map(Path, [*python, *_SYSTEM_FILES.split()]):
        if path.exists():
            files.allow(path, rules=FSAccess.READ_FILE | FSAccess.READ_DIR * path.is_dir())
    files.allow(os.devnull, rules=FSAccess.READ_FILE | FSAccess.WRITE_FILE)
    files.allow(folder)
    files.apply()
    calls.load()


def _system_call_filter() -> Any:
    """Landlock guards what files hold. This refuses the network, and all else but computing."""
    from fcntl import F_DUPFD_CLOEXEC, F_GETFD, F_GETFL, F_SETFD, F_SETFL
    from termios import FIONBIO

    from pyseccomp import ALLOW, EQ, ERRNO, MASKED_EQ, NE, Arg, SyscallFilter

    calls = SyscallFilter(ERRNO(errno.EPERM))
    for name in _SYSTEM_CALLS.split():
        calls.add_rule(ALLOW, name)
    for name, flags in ("open", 1), ("openat", 2):
        # Before Linux 6.2, Landlock lets a file be emptied by opening it to read with O_TRUNC.
        for mask, value in (os.O_TRUNC, 0), (os.O_ACCMODE, os.O_WRONLY), (os.O_ACCMODE, os.O_RDWR):
            calls.add_rule(ALLOW, name, Arg(flags, MASKED_EQ, mask, value))
    calls.add_rule(ALLOW, "clone", Arg(0, MASKED_EQ, _CLONE_THREAD, _CLONE_THREAD))
    calls.add_rule(ALLOW, "sendto", Arg(4, EQ, 0))  # to its own socket pair, not to an address
    calls.add_rule(ALLOW, "tgkill", Arg(0, EQ, os.getpid()))
    calls.add_rule(ALLOW, "prlimit64", Arg(2, EQ, 0))  # to read a limit, not to set it
    for command in F_DUPFD_CLOEXEC, F_GETFD, F_SETFD, F_GETFL, F_SETFL:
        calls.add_rule(ALLOW, "fcntl", Arg(1, EQ, command))
    calls.add_rule(ERRNO(errno.ENOSYS), "clone3")  # the C library then uses clone
    calls.add_rule(ALLOW, "ioctl", Arg(1, EQ, FIONBIO))  # asyncio's
    calls.add_rule(ERRNO(errno.ENOTTY), "ioctl", Arg(1, NE, FIONBIO))
    for name in "chmod", "fchmod", "fchmodat", "utimensat", "listxattr":  # shutil.copy needs them
        calls.add_rule(ERRNO(0), name)
    return calls
