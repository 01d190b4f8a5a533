"""Mark one file against the lecturer's notebooks."""

from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode

from ionoteach.homework.cells import code_of, exercises_in
from ionoteach.homework.edition import for_students
from ionoteach.homework.files import masters, named_files, read_notebook
from ionoteach.homework.marks import Marks
from ionoteach.homework.registry import judge_of
from ionoteach.homework.replies import identity, plain, questions, reply
from ionoteach.homework.sitting import TIMEOUT, examine, judges_of
from ionoteach.language import LANGUAGES, _, get_language

_ERRORS_NOTED = 3  # the first is usually the cause of the rest


class Lesson:
    """One of the lecturer's notebooks, and what its students were given."""

    def __init__(self, path: Path, master: NotebookNode) -> None:
        edition = for_students(master, get_language())
        self.path, self.master, self.judges = path, master, b""
        self.exercises = exercises_in(code_of(edition.cells))
        self.hidden = exercises_in(code_of(edition.cells), "marked_later")
        self.files = named_files(edition, path.parent)
        self.texts = {plain(cell.source) for cell in edition.cells} - {""}
        self.questions = questions(edition)

    def prepare(self, seconds: int) -> None:
        """Find a judge for every exercise. The notebook runs only if it defines some."""
        code = code_of(self.master.cells)
        try:
            if any("define(" in source or "marked_later(" in source for source in code):
                files = named_files(self.master, self.path.parent)
                self.judges = judges_of(code, self.exercises, files, seconds)
            else:
                list(map(judge_of, self.exercises))
        except ValueError as error:
            raise ValueError(
                _("{path} cannot be marked against. {error}", path=self.path, error=error)
            ) from None


def lessons_in(source: Path | None) -> list[Lesson]:
    """The notebooks of both editions, those in the language of the marks first."""
    languages = dict.fromkeys([get_language(), *LANGUAGES])
    found = {path: nb for language in languages for path, nb in masters(source, language).items()}
    return [Lesson(path, notebook) for path, notebook in found.items()]


@dataclass
class HandIn:
    """A file, read and matched to its lesson. `marks` fills as it goes through the stages."""

    marks: Marks
    path: Path | None = None
    notebook: NotebookNode | None = None
    lesson: Lesson | None = None


def recognise(name: str, path: Path | str, lessons: list[Lesson]) -> HandIn:
    """Read a file, and tell by its content, not by its name, whose it is and which lesson."""
    if isinstance(path, str):
        return HandIn(Marks(name, notes=[path]))
    try:
        notebook = read_notebook(path)
    except (ValueError, OSError) as error:
        return HandIn(Marks(name, notes=[str(error)]), path)
    cells = notebook.cells
    marks = Marks(name, identity(cells, "student_name"), identity(cells, "student_number"))
    if not marks.name:
        marks.notes.append(_("The name is blank."))
    if not marks.number:
        marks.notes.append(_("The number is blank."))
    checked, texts = set(exercises_in(code_of(cells))), {plain(cell.source) for cell in cells}

    def likeness(lesson: Lesson) -> tuple[int, int, int]:
        return (
            len(checked & set(lesson.exercises)),
            len(texts & lesson.texts),
            len(lesson.exercises),
        )

    lesson = max(lessons, key=likeness)
    shared_checks, shared_texts, _size = likeness(lesson)
    if not shared_checks and shared_texts <= len(lesson.texts) / 2:
        marks.notes.append(
            _("It is none of the lecturer's notebooks. Name their folder with --from.")
        )
        return HandIn(marks, path, notebook)
    marks.lesson = lesson.path.stem
    if unknown := sorted(checked - set(lesson.exercises)):
        marks.notes.append(
            _(
                "Not in the lecturer's notebook, so not counted: {names}.",
                names=", ".join(unknown)[:200],
            )
        )
    return HandIn(marks, path, notebook, lesson)


def read_replies(hand_in: HandIn, editions: list[Lesson]) -> None:
    """Find the replies, under the questions as any of the `editions` words them."""
    if hand_in.notebook and (lesson := hand_in.lesson):
        twins = [other for other in editions if other.path.stem == lesson.path.stem]
        known = set().union(*(twin.texts for twin in twins))
        for index, (question, place) in enumerate(lesson.questions):
            wordings = [
                t.questions[index][0] for t in twins if len(t.questions) == len(lesson.questions)
            ]
            hand_in.marks.replies.append(
                (question, reply(hand_in.notebook.cells, wordings, place, known))
            )


def run(hand_in: HandIn, seconds: int, with_project: bool) -> None:
    """Run the student's code, and give each of the lecturer's exercises its result."""
    marks, notebook, lesson = hand_in.marks, hand_in.notebook, hand_in.lesson
    if not (notebook and lesson and hand_in.path):
        return
    code = code_of(notebook.cells)
    files = named_files(notebook, hand_in.path.parent) | lesson.files
    is_project = with_project and any(name.startswith("project.") for name in lesson.exercises)
    try:
        found, errors = examine(
            code, lesson.exercises, lesson.hidden, lesson.judges, files, seconds, is_project
        )
    except Exception as error:  # no notebook may stop the others
        marks.notes.append(plain(str(error)))
        marks.results = dict.fromkeys(lesson.exercises, "error")
        return
    marks.project = found.get("project", {})
    stopped = {name: error for i, error in errors.items() for name in exercises_in([code[i - 1]])}
    for name in lesson.exercises:
        if name in found["verdicts"]:
            correct, message = found["verdicts"][name]
            marks.results[name] = {True: "right", False: "wrong", None: "blank"}[correct]
            marks.mistakes |= {name: message} if correct is False else {}
        elif name in stopped:
            marks.results[name] = TIMEOUT if stopped[name] == TIMEOUT else "error"
        else:
            marks.results[name] = "missing"
    if missing := [name for name, result in marks.results.items() if result == "missing"]:
        marks.notes.append(_("There is no check for {names}.", names=", ".join(missing)))
    marks.notes += [_error_note(*pair) for pair in sorted(errors.items())[:_ERRORS_NOTED]]


def _error_note(cell: int, error: str) -> str:
    if error == TIMEOUT:
        return _("Code cell {cell} did not end in time.", cell=cell)
    if error.startswith("StdinNotImplementedError"):
        return _("Code cell {cell} asks for input.", cell=cell)
    return _("Code cell {cell} stopped ({error}).", cell=cell, error=error)


def note_twins(marks: list[Marks]) -> None:
    """Note where a student has handed in one lesson more than once."""
    for one in marks:
        for other in (other for other in marks if other is not one and other.lesson == one.lesson):
            numbered = one.number and other.number
            if (
                one.number == other.number
                if numbered
                else one.name and one.name.casefold() == other.name.casefold()
            ):
                one.notes.append(_("The same student also handed in {file}.", file=other.file))
                break
