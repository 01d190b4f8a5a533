import re

from tools.web.reference import public_names, reference

INDEX = """# Reference

## Find a height

| Name | Job |
|---|---|
| `it.true_height(trace, fv)`, `Trace` | Unlike `it.invert`; see [the physics](physics.md#rule) |

## Show it

- `display.show` follows `it.abel_height`
- `it.true_height` again
- `numpy.cos` is not ours
"""


def entries(text):
    return re.findall(r"\.\. auto\w+:: ionoteach\.(\S+)", text)


def test_each_public_name_stands_once_under_the_first_section_that_lists_it():
    page = reference(INDEX)
    _title, height, show, *rest = page.split("\n## ")
    assert entries(height) == ["true_height", "Trace"]
    assert entries(show) == ["display.show"]
    assert {"invert", "abel_height"} <= set(entries(rest[0]))
    assert sorted(f"ionoteach.{name}" for name in entries(page)) == sorted(public_names())
    assert "[`it.true_height`](#ionoteach.true_height) again" in show
    assert "see the physics |" in height
