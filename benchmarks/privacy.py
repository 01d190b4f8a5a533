"""Whether a student on the hub can see or overwrite a classmate's work."""

import json
from pathlib import Path

from benchmarks.student import Student

_WORK = "my-work.txt"
_TRY_ON_DISK = """
import os
for name, action in [("list", lambda: os.listdir({home!r})),
                     ("read", lambda: open({work!r}, "rb").close()),
                     ("write", lambda: open({work!r}, "r+b").close())]:
    try:
        action()
        print(name)
    except PermissionError:
        pass
"""


async def save_work(student: Student) -> None:
    """Save a file that says whose it is."""
    await student.request("PUT", _address(student), _file(student.name))


async def work_is_intact(student: Student) -> bool:
    """Whether the file is still what `save_work` wrote."""
    reply = await student.request("GET", _address(student))
    return json.loads(reply.body)["content"] == student.name


async def allowed_by_hub(student: Student, owner: Student) -> list[str]:
    """What the hub and the servers let `student` do with the work of `owner`."""
    attempts = {
        "read": ("GET", _address(owner), None),
        "write": ("PUT", _address(owner), _file(student.name)),
        "see kernels": ("GET", f"/user/{owner.name}/api/kernels", None),
        "see account": ("GET", f"/hub/api/users/{owner.name}", None),
    }
    return [
        name
        for name, attempt in attempts.items()
        if (await student.request(*attempt, check=False)).code not in (403, 404)
    ]


async def allowed_on_disk(student: Student, home: Path) -> list[str]:
    """What the kernel of `student` can do in the folder `home`."""
    code = _TRY_ON_DISK.format(home=str(home), work=str(home / _WORK))
    return (await student.execute(code)).split()


def _address(owner: Student) -> str:
    return f"/user/{owner.name}/api/contents/{_WORK}"


def _file(text: str) -> dict[str, str]:
    return {"type": "file", "format": "text", "content": text}
