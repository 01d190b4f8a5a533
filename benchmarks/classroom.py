"""A class runs lesson 5 on a real JupyterHub: `python -m benchmarks.classroom --accounts`."""

import argparse
import asyncio
import itertools
import os
import random
import sys
import time
from collections.abc import Awaitable

import numpy as np
import psutil

from benchmarks import privacy
from benchmarks.hub import Hub, running_hub
from benchmarks.student import Student

LESSON = "05-exact"
STEPS = 30
PAUSE = 1.0  # mean seconds between one student's steps
BIG_CLASS = 100


async def timed(action: Awaitable[None]) -> float:
    """Seconds that `action` takes."""
    start = time.perf_counter()
    await action
    return time.perf_counter() - start


async def play(student: Student, steps: int, pause: float, seed: int) -> list[float]:
    """Move two sliders in turn to random places. Gives the seconds until each picture came."""
    generator, waits = random.Random(seed), []
    # The explorer's n and fv. An exercise's slider changes nothing until it is answered.
    sliders = list(student.sliders.items())[:2]
    for slider, state in itertools.islice(itertools.cycle(sliders), steps):
        await asyncio.sleep(generator.uniform(0, 2 * pause))
        count = round((state["max"] - state["min"]) / state["step"])
        places = [round(state["min"] + i * state["step"], 9) for i in range(count + 1)]
        value = generator.choice([place for place in places if place != state["value"]])
        waits.append(await timed(student.move(slider, value)))
    return waits


def megabytes(hub: Hub) -> float:
    """The memory of the hub and all that it started. Shared pages count once (PSS)."""
    return sum(process.memory_full_info().pss for process in _family(hub)) / 1e6


def cpu_seconds(hub: Hub) -> float:
    """The processor time of the hub and all that it started."""
    return sum(sum(process.cpu_times()[:2]) for process in _family(hub))


def _family(hub: Hub) -> list[psutil.Process]:
    return [hub.process, *hub.process.children(recursive=True)]


async def breaches(hub: Hub, students: list[Student], on_disk: bool) -> list[str]:
    """Each student tries every student's work. Their own must open, which shows that tries work."""
    found = []
    await asyncio.gather(*map(privacy.save_work, students))
    for student, owner in itertools.product(students, repeat=2):
        allowed = await privacy.allowed_by_hub(student, owner)
        if on_disk:
            disk = await privacy.allowed_on_disk(student, hub.homes / owner.name)
            allowed += [f"{action} on disk" for action in disk]
        if len(allowed) != ((7 if on_disk else 4) if student is owner else 0):
            found.append(f"With the work of {owner.name}, {student.name} can: {allowed}")
    found += [f"{s.name} lost work" for s in students if not await privacy.work_is_intact(s)]
    return found


async def measure(hub: Hub, accounts: bool) -> list[str]:
    """Print the figures, and return the breaches of privacy."""
    students = [Student(hub.address, name, hub.password) for name in hub.names]
    empty = megabytes(hub)
    _report(
        "server ready, all at once",
        await asyncio.gather(*(timed(s.start_server()) for s in students)),
    )
    _report(
        "lesson run, all at once",
        await asyncio.gather(*(timed(s.run_lesson(LESSON)) for s in students)),
    )

    alone = await play(students[0], STEPS, pause=0, seed=0)
    before = cpu_seconds(hub)
    plays = [play(student, STEPS, PAUSE, seed) for seed, student in enumerate(students, start=1)]
    together = [wait for waits in await asyncio.gather(*plays) for wait in waits]
    cost = (cpu_seconds(hub) - before) / len(together)
    each = (megabytes(hub) - empty) / len(students)
    _report("slider, one student", alone)
    _report(f"slider, all, a step each {PAUSE:g} s", together)
    print(f"The class waits {np.median(together) / np.median(alone):.1f} times as long as one.")
    print(f"A step costs {1000 * cost:.0f} ms of one core.")
    print(f"Memory: {empty:.0f} MB for the hub, and {each:.0f} MB for each student.")
    print(
        f"{BIG_CLASS} students, by proportion: {(empty + BIG_CLASS * each) / 1000:.1f} GB, "
        f"and {BIG_CLASS * cost / PAUSE:.1f} cores kept busy."
    )
    return await breaches(hub, students, on_disk=accounts)


def _report(name: str, seconds: list[float]) -> None:
    median, high, most = np.percentile(seconds, [50, 95, 100])
    print(f"{name:32} median {median:7.3f} s, 95% {high:7.3f} s, longest {most:7.3f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=30, metavar="N", help="default: 30")
    parser.add_argument(
        "--accounts",
        action="store_true",
        help="as root, make a Unix account for each student, and remove it afterwards",
    )
    arguments = parser.parse_args()
    if arguments.students < 2:
        parser.error("a class needs two or more students")
    print(f"{arguments.students} students on {os.cpu_count()} cores")
    try:
        with running_hub(arguments.students, arguments.accounts) as hub:
            found = asyncio.run(measure(hub, arguments.accounts))
    except ValueError as error:
        sys.exit(str(error))
    if found:
        sys.exit("\n".join(found))
    disk = "or on disk" if arguments.accounts else "(without --accounts the disk is not tried)"
    print(f"No student could see or overwrite another's work, through the hub {disk}.")


if __name__ == "__main__":
    main()
