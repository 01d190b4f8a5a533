"""Mark a class's hand-ins against the lecturer's notebooks."""

import hashlib
import json
import os
import re
import tempfile
from collections import defaultdict
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from textwrap import shorten
from typing import Any

from nbformat import NotebookNode
from tqdm import tqdm

from ionoteach.arguments import Refusal
from ionoteach.homework import cells as text
from ionoteach.homework import registry, sandbox
from ionoteach.homework.cells import code_of, exercises_in, plain, runnable, tags
from ionoteach.homework.files import handed_in, masters, read_notebook
from ionoteach.homework.handout import OWN_SECONDS, SAMPLE, Exercises, Lesson
from ionoteach.homework.marks import Answer, Marks
from ionoteach.homework.sandbox import TIMEOUT, Room
from ionoteach.homework.sitting import Code, Sitting, Task, sit, verdicts
from ionoteach.language import LANGUAGES, _, get_language

_ERRORS_NOTED = 3  # the first is usually the cause of the rest
_MOST_AT_ONCE = 8  # processes, each of which takes some 200 MB
_MOODLE = re.compile(r"([^/\\]+?)_\d+_assignsubmission_file_?")
#: Release 1.2's hand-outs may still come back: each lesson's exercises, and digests of its text.
_EARLIER = json.loads(Path(__file__).with_name("lessons-1.2.json").read_bytes())


@dataclass
class HandIn:
    """A file, read and matched to its lesson. An `earlier` one is of the course's release 1.2."""

    marks: Marks
    path: Path | None = None
    cells: list[NotebookNode] = field(default_factory=list)
    lesson: Lesson | None = None
    earlier: bool = False
    files: dict[str, Path] = field(default_factory=dict)


def mark(paths: Sequence[Path], source: Path | None, seconds: float, confined: bool) -> list[Marks]:
    """The marks of each file under `paths`. `source` holds the lecturer's notebooks."""
    for path in paths:
        path.stat()  # a mistyped path is an error, not a student
    lessons = _lessons_in(source)
    if confined and not sandbox.can_confine():
        advice = _(
            "This computer cannot confine the students' code: that needs Linux with Landlock and "
            "libseccomp. With --unconfined, their code runs with your rights."
        )
        raise Refusal(advice)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        found = chain.from_iterable(handed_in(path, Path(scratch)) for path in dict.fromkeys(paths))
        hand_ins = [_recognise(name, path, lessons, bool(source)) for name, path in found]
        if not hand_ins:
            raise Refusal(_("There is no notebook in {path}.", path=paths[0]))
        # The lecturer's notebooks run unconfined, so no student's may be taken for one.
        folders = {lesson.folder for lesson in lessons}
        places = {one.path.parent.resolve() for one in hand_ins if one.cells and one.path}
        if source and source.is_dir() and places & folders:
            advice = _("Move the hand-ins out of {path}, which is for your own notebooks.")
            raise Refusal(advice.format(path=source))
        hand_ins = _attach_files(hand_ins, folders)
        for lesson in dict.fromkeys(one.lesson for one in hand_ins if one.lesson):
            lesson.prove()
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        with ThreadPoolExecutor(min(cores or 1, _MOST_AT_ONCE)) as pool:  # each waits for a process
            done = pool.map(lambda one: _run(one, seconds, confined), hand_ins)
            list(tqdm(done, _("Marking"), len(hand_ins), disable=None))
    for one in hand_ins:
        _read_replies(one, lessons)
    _note_repeats([one.marks for one in hand_ins])
    return [one.marks for one in hand_ins]


def _lessons_in(source: Path | None) -> list[Lesson]:
    """The notebooks of both editions, those in the language of the marks first."""
    languages = dict.fromkeys([get_language(), *LANGUAGES])
    found = {path: nb for language in languages for path, nb in masters(source, language).items()}
    return [Lesson(path, notebook) for path, notebook in found.items()]


def _recognise(name: str, path: Path | str, lessons: list[Lesson], from_own: bool) -> HandIn:
    """Read a file, and tell by its content, not by its name, whose it is and which lesson."""
    moodle = _MOODLE.search(name)
    marks = Marks(name, moodle[1] if moodle else "")
    try:
        if isinstance(path, str):
            raise Refusal(path)
        cells = read_notebook(path).cells
    except (Refusal, OSError) as error:
        marks.notes.append(str(error))
        return HandIn(marks, None if isinstance(path, str) else path)
    for cell in cells:
        cell.pop("outputs", None)
    marks.name = " ".join(text.identity(cells, "student_name").split()) or marks.name
    marks.number = " ".join(text.identity(cells, "student_number").split())
    marks.digest = hashlib.sha256(json.dumps([c.source for c in cells]).encode()).hexdigest()[:12]
    marks.notes += [_("The name is blank.")] * (not marks.name)
    marks.notes += [_("The number is blank.")] * (not marks.number)
    checked, texts = set(exercises_in(code_of(cells))), {plain(cell.source) for cell in cells}

    def likeness(lesson: Lesson) -> tuple[int, int]:
        return len(checked & set(lesson.checks)), len(texts & lesson.texts)

    lesson, earlier = max(lessons, key=likeness), None
    shared_checks, shared_texts = likeness(lesson)
    if not (is_like := shared_texts > len(lesson.texts) / 2):
        earlier = _earlier_lesson(texts, lessons)
    changed = not from_own and re.search(r"\b(marked_later|define)\(", "\n".join(code_of(cells)))
    if changed or not (shared_checks or is_like or earlier):
        advice = _("It is none of the lecturer's notebooks. Name their folder with --from.")
        marks.notes.append(advice)
        return HandIn(marks, path, cells)
    marks.lesson = (earlier or lesson).path.stem
    return HandIn(marks, path, cells, earlier or lesson, bool(earlier))


def _earlier_lesson(texts: set[str], lessons: list[Lesson]) -> Lesson | None:
    """The course's lesson, if one of the `texts` is a paragraph that it had only in release 1.2."""
    digests = {hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8] for text in texts}
    names = [name for name in _EARLIER if digests & set(_EARLIER[name]["paragraphs"].split())]
    return next((one for one in lessons if one.path.stem in names and one.original), None)


def _attach_files(hand_ins: list[HandIn], private: set[Path]) -> list[HandIn]:
    """Give each notebook the files beside it that it names. Those need no row of their own."""
    beneath = defaultdict(list)
    for path in (one.path for one in hand_ins if one.path and not one.cells):
        for folder in path.parents if path.suffix != ".ipynb" else ():
            beneath[folder].append(path)
    above = {folder for own in private for folder in (own, *own.parents)}
    for one in hand_ins:
        if not (one.lesson and one.path) or one.path.parent.resolve() in above:
            continue  # what lies beside the lecturer's notebook may be a key
        code, moodle = "\n".join(code_of(one.cells)), _MOODLE.match(one.path.name)
        prefix = moodle[0] if moodle else ""  # Moodle puts it before each file's name
        for path in beneath[one.path.parent]:
            name = path.relative_to(one.path.parent).as_posix()
            is_module = path.suffix == ".py" and path.stem.removeprefix(prefix) in code
            if name.startswith(prefix) and (path.name.removeprefix(prefix) in code or is_module):
                one.files[name.removeprefix(prefix)] = path
    attached = {path for one in hand_ins for path in one.files.values()}
    return [one for one in hand_ins if one.path not in attached]


def _run(hand_in: HandIn, seconds: float, confined: bool) -> None:
    """Run the student's code, and give each of the lecturer's exercises its result."""
    marks, cells, lesson = hand_in.marks, hand_in.cells, hand_in.lesson
    if not lesson:
        return
    exercises, has_keys = lesson.exercises, True
    if hand_in.earlier:
        exercises = dict.fromkeys(_EARLIER[marks.lesson]["exercises"])
    else:
        try:
            exercises = lesson.exercises_for({name: text.identity(cells, name) for name in SAMPLE})
        except Refusal as error:
            marks.notes.append(_("There is no key for this student's number. {error}", error=error))
            has_keys = False
    task = Task(runnable(cells), lesson.asked(exercises), _reported(hand_in, lesson))
    sitting = sit(task, Room(seconds, confined, files=hand_in.files | lesson.files))
    judged = verdicts(sitting, exercises, Room(OWN_SECONDS, confined))
    marks.answers = _answers(exercises, judged, sitting, task.code, has_keys)
    marks.outputs = [output for index in task.shown for output in sitting.outputs.get(index, ())]

    if missing := [name for name, answer in marks.answers.items() if answer.result == "missing"]:
        marks.notes.append(_("There is no check for {names}.", names=", ".join(missing)))
    unknown = [n for n in exercises_in(code_of(cells)) if n not in {*exercises, *lesson.checks}]
    if names := ", ".join(unknown)[:200]:
        marks.notes += [_("Not in the lecturer's notebook, so not counted: {names}.", names=names)]
    stopped = [i for i, _code in task.code if i in sitting.errors]
    stopped = [i for i in stopped if "raises-exception" not in tags(cells[i])]
    for index in stopped[:_ERRORS_NOTED]:
        marks.notes.append(_error_note(len(code_of(cells[: index + 1])), sitting.errors[index]))


def _reported(hand_in: HandIn, lesson: Lesson) -> list[int]:
    """The cells whose outputs the lecturer wants to see. Colab loses their tags, and their ids."""
    reported = [cell for cell in lesson.edition.cells if "report" in tags(cell)]
    if hand_in.earlier or not reported:  # the project of release 1.2 had no such tags
        wanted = re.compile(r"show_table\(|project_figure\(")
        is_project = "project.height" in lesson.exercises
        return [i for i, source in runnable(hand_in.cells) if is_project and wanted.search(source)]
    ids, sources = {cell.id for cell in reported}, {plain(cell.source) for cell in reported}
    return [
        index
        for index, cell in enumerate(hand_in.cells)
        if "report" in tags(cell) or cell.id in ids or plain(cell.source) in sources - {""}
    ]


def _answers(
    exercises: Exercises, judged: Mapping[str, Any], sitting: Sitting, code: Code, has_keys: bool
) -> dict[str, Answer]:
    # Why an exercise was not reached. A loop may have been about to check any of them.
    stopped: dict[str, str] = {}
    for index, source in code:
        if error := sitting.errors.get(index):
            is_computed = re.search(r"""\bcheck\(\s*[^\s"']""", source)
            names = exercises if is_computed else exercises_in([source])
            stopped |= dict.fromkeys(names, TIMEOUT if error == TIMEOUT else "error")
    answers = {}
    for name, own in exercises.items():
        correct, advice, given = judged.get(name, [None, "", ""])
        result = {True: "right", False: "wrong", None: "blank"}[correct]
        if name not in judged:
            result = stopped.get(name, "error" if sitting.records.get(name) else "missing")
        if own and not has_keys:
            result = "error"
        worth = (own or registry.find(name)).points
        answers[name] = Answer(result, given, advice * (result == "wrong"), worth)
    return answers


def _error_note(cell: int, error: str) -> str:
    if error == TIMEOUT:
        return _("Code cell {cell} did not end in time.", cell=cell)
    if error.startswith("EOFError"):
        return _("Code cell {cell} asks for input.", cell=cell)
    causes = {sandbox.DIED: _("Python died"), sandbox.MEMORY: _("too much memory")}
    causes[sandbox.DISK] = _("too many files, or too large")
    cause = causes.get(error) or shorten(error, 120)
    return _("Code cell {cell} stopped ({error}).", cell=cell, error=cause)


def _read_replies(hand_in: HandIn, lessons: list[Lesson]) -> None:
    """Find the replies, under the questions as any edition of the lesson words them."""
    if not (lesson := hand_in.lesson):
        return
    editions = [other for other in lessons if other.path.stem == lesson.path.stem]
    asked = [text.questions(other.edition) for other in editions]  # in the marks' language first
    known = set().union(*(other.texts for other in editions))
    own = text.questions(lesson.edition)
    if hand_in.earlier:  # its questions are no longer ours, so only its own tags can tell them
        asked = [own := text.questions(NotebookNode(cells=hand_in.cells))]
        known = {plain(cell.source) for cell in hand_in.cells if "reply" not in tags(cell)}
    for index, (_question, place) in enumerate(own):
        wordings = [questions[index][0] for questions in asked if len(questions) == len(own)]
        words = text.reply(hand_in.cells, wordings, place, known)
        hand_in.marks.replies.append((wordings[0], words))


def _note_repeats(marks: list[Marks]) -> None:
    """Note where a lesson has come more than once under one number, or with none under one name."""
    numbers = {one.name.casefold(): one.number for one in marks if one.name and one.number}
    groups = defaultdict(list)
    for one in marks:
        name = one.name.casefold()
        if one.lesson and (student := one.number or numbers.get(name, name)):
            groups[one.lesson, student].append(one)
    for first, *others in groups.values():
        for other in others:
            first.repeat = _("The same student also handed in {file}.", file=other.file)
            other.repeat = _("The same student also handed in {file}.", file=first.file)
