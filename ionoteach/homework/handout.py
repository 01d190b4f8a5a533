"""A lecturer's notebook: the proof that it can be marked, and its students' edition."""

import ast
import os
import re
import sys
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from functools import cached_property
from itertools import chain
from pathlib import Path
from textwrap import shorten
from threading import Lock
from typing import Any
from urllib.parse import unquote

import nbformat
from nbformat import NotebookNode, v4
from tqdm import tqdm

from ionoteach.arguments import Refusal
from ionoteach.homework import cells as text
from ionoteach.homework import registry
from ionoteach.homework.answers import Asked
from ionoteach.homework.cells import bound, code_of, is_hidden, runnable, statements, tags, used
from ionoteach.homework.files import copy_files, is_stray, masters, read_notebook, require_free
from ionoteach.homework.keys import Key, constant_fits
from ionoteach.homework.own_function import has_ellipsis
from ionoteach.homework.sandbox import TIMEOUT, Room
from ionoteach.homework.sitting import Code, Sitting, Task, sit, verdicts
from ionoteach.language import LANGUAGES, _, edition, get_language

IDENTITY = 'student_name = ""\nstudent_number = ""'
#: Who the lecturer is taken to be, where their own notebook leaves that blank.
SAMPLE = {"student_name": "Siti Rahma", "student_number": "2310442015"}
ANOTHER = {"student_name": "Budi", "student_number": "1907113268"}
OWN_SECONDS = 300  # for one statement of the lecturer's, whatever the students' limit is
_ASSIGNED = re.compile(r"""(?m)^(student_(?:name|number)) *= *(?:".*?"|'.*?'|\d+)""")
_LINK = re.compile(r"""\]\(<?((?:[^()<>#"]|\([^()]*\))+)|(?:src|href)=["']([^"'#]+)""")
# Other metadata may hold a widget's state, or whatever an extension saw the lecturer do.
_KEPT = {"tags", "slideshow", "jupyter", "ionoteach", "@deathbeds/jupyterlab-fonts"}
_IN_OWN_FOLDER = Lock()  # a notebook may write a file there, and read it back

Exercises = dict[str, registry.Exercise | None]  # None stands for the course's own


class Lesson:
    """One of the lecturer's notebooks. After `prove`, it knows its exercises and its files."""

    def __init__(self, path: Path, master: NotebookNode) -> None:
        self.path, self.master, self.folder = path, master, path.absolute().parent.resolve()
        self.language = master.metadata.get("ionoteach", {}).get("language", get_language())
        self.edition = for_students(master, self.language)
        self.texts = {text.plain(cell.source) for cell in self.edition.cells} - {""}
        self.checks = text.exercises_in(code_of(self.edition.cells))
        self.student = {v: text.identity(master.cells, v) or SAMPLE[v] for v in SAMPLE}
        self.exercises: Exercises = {}
        self.hidden: set[str] = set()
        self.files: dict[str, Path] = {}
        self.notes: list[str] = []
        self._errors: dict[int, str] = {}

    @cached_property
    def original(self) -> NotebookNode | None:
        """The installed lesson with the same code and solutions, which needs no proof."""
        stored = (edition(language) / self.path.name for language in LANGUAGES)
        lessons = (read_notebook(path) for path in stored if path.exists())
        return next((one for one in lessons if _program(one) == _program(self.master)), None)

    @cached_property
    def personal(self) -> list[str]:
        """Which of `student_name` and `student_number` the notebook's code reads."""
        code = re.sub(r"(?m)^\s*#.*", "", _ASSIGNED.sub("", "\n".join(code_of(self.master.cells))))
        return [variable for variable in SAMPLE if variable in code]

    def prove(self, for_handout: bool = False) -> None:
        """Run the notebook, and refuse it unless its marks will be right."""
        for index, cell in enumerate(self.master.cells if for_handout else ()):
            if tag := text.mistyped_tag(cell):
                ours = ", ".join(sorted(text.TAGS))
                advice = _("Its tag “{tag}” is nearly one of ours: {tags}.", tag=tag, tags=ours)
                raise self._refusal(index, advice)
        if not (self.original and for_handout):
            first = self._run(runnable(self.master.cells))
            self._take_exercises(first)
        if self.original:
            return self._find_files((), ())
        if for_handout:
            self._try_solutions(first, fresh=False)
        solved = self._try_solutions(first, fresh=bool(first.defined))
        self.edition = for_students(self.master, self.language, self._stubs(first))
        return self._find_files(first.read + solved.read, self._try_edition(for_handout).read)

    def exercises_for(self, student: Mapping[str, str]) -> Exercises:
        """The exercises, with the keys of this student's number."""
        if not (self.personal and any(self.exercises.values())):
            return self.exercises
        # The lecturer's code is not confined, and may use the number in a path or a formula.
        number, name = student["student_number"], student["student_name"]
        if "student_number" in self.personal and not re.fullmatch(r"(?:[\w ]+[./-]?)*+", number):
            raise Refusal(_("It holds signs that no number has."))
        safe = {"student_number": number, "student_name": re.sub(r"[^\w .,'’-]|\.\.", "", name)}
        code = runnable(self.master.cells)
        sitting = self._run(code, safe, undone=_shared(self.master.cells))
        for cell, error in sitting.errors.items():
            if error.partition(":")[0] != self._errors.get(cell, "").partition(":")[0]:
                raise Refusal(error)
        # A change that did no harm with the lecturer's number may do some with this one.
        if sitting.changed and _differing(sitting, self._run(code, safe)):
            raise Refusal(_unshared(chain(*sitting.changed.values())))
        return self._exercises(sitting)

    def asked(self, exercises: Exercises) -> dict[str, Asked | None]:
        """What a student's process may know of the exercises."""
        keys: dict[str, Any] = {name: one and one.judge for name, one in exercises.items()}
        return {
            name: key and Asked(key.form, key.cases * (key.form == "function"), name in self.hidden)
            for name, key in keys.items()
        }

    def _run(self, code: Code, student: Any = None, fresh: bool = False, **options: Any) -> Sitting:
        values = student or self.student
        code = [(-1, IDENTITY), *code]
        code = [(i, _ASSIGNED.sub(lambda m: f"{m[1]} = {values[m[1]]!r}", s)) for i, s in code]
        folder = None if self.original else self.folder  # never write in the package
        with _IN_OWN_FOLDER:
            return sit(Task(code, trusted=True, **options), Room(OWN_SECONDS, False, fresh, folder))

    def _refusal(self, index: int, reason: str, cells: Sequence[NotebookNode] = ()) -> Refusal:
        source = (cells or self.master.cells)[index].source
        opening = shorten(re.sub(r"(?s)^<details>.*?</summary>", "", source), 60, placeholder=" …")
        if reason == TIMEOUT:
            reason = _("It ran for over {seconds} seconds.", seconds=OWN_SECONDS)
        parts = {"path": self.path, "opening": opening, "reason": reason}
        return Refusal(_("{path}, the cell “{opening}”: {reason}", **parts))

    def _exercises(self, sitting: Sitting) -> Exercises:
        """Those that the students' cells check, in their order, and any others that are defined."""
        cells, found = self.master.cells, Exercises()
        for index, name in _places(sitting, cells):
            ours = registry.of_course(name)
            if not (ours or name in sitting.defined):
                raise self._refusal(index, _("There is no exercise {name}.", name=repr(name)))
            if (not ours or ours.counts) and not is_hidden(cells[index]):
                found[name] = None
        return found | {name: exercise for name, (_cell, exercise) in sitting.defined.items()}

    def _take_exercises(self, first: Sitting) -> None:
        cells, self._errors = self.master.cells, first.errors
        for index, error in first.errors.items():
            source = cells[index].source
            if "define(" in source and not any(map(has_ellipsis, statements(source))):
                raise self._refusal(index, error)
        for name, (index, exercise) in first.defined.items():
            if not isinstance(exercise.judge, Key):
                advice = _("This is the students' edition. Name your own notebook.")
                raise self._refusal(index, advice)
            if exercise.judge.fits_a_constant():
                raise self._refusal(index, f"{name}: {constant_fits()}")
        self.exercises = self._exercises(first)
        self.hidden = {name for name, (i, _one) in first.defined.items() if is_hidden(cells[i])}

    def _try_solutions(self, first: Sitting, fresh: bool) -> Sitting:
        """Try them in the students' state, where no hidden cell changes what the others share."""
        program, undone = _solved(self.master.cells), _shared(self.master.cells)
        solved = self._run(program, fresh=fresh, undone=undone)
        if not (fault := self._fault(first, solved)):
            return solved
        for index in reversed(solved.changed):  # is the fault gone once this cell's change stays?
            del undone[index]
            if not (fault := self._fault(first, self._run(program, fresh=fresh, undone=undone))):
                raise self._refusal(index, _unshared(solved.changed[index]))
        raise fault

    def _fault(self, first: Sitting, solved: Sitting) -> Refusal | None:
        """Why the run with the solutions does not prove the homework, if it does not."""
        cells = self.master.cells
        for index, error in solved.errors.items():
            if is_hidden(cells[index]) and "raises-exception" not in tags(cells[index]):
                return self._refusal(index, error)
        if name := _differing(first, solved):
            advice = _(
                "The key of {name} differs between two runs. Give random numbers a seed, as in "
                "np.random.default_rng(int(student_number)), and do not use hash().",
                name=name,
            )
            return self._refusal((solved.defined | first.defined)[name][0], advice)
        untried = []
        for name in self.exercises:
            tried = [r for r in solved.records[name] if "said" in r and r["said"][0] is not None]
            tried = [r for r in tried if r["said"][0] or is_hidden(cells[r["cell"]])]
            if not tried:
                untried.append(name)
            elif not tried[-1]["said"][0]:
                advice = _(
                    "This solution fails the check of {name}: {advice} If you changed the "
                    "exercise, give it its new key with define.",
                    name=name,
                    advice=tried[-1]["said"][1],
                )
                return self._refusal(tried[-1]["cell"], advice)
        if untried and not self.notes:
            self.notes += [_("No solution was there to try for {names}.", names=", ".join(untried))]
        return None

    def _stubs(self, first: Sitting) -> dict[int, list[str]]:
        """For each hidden cell, the calls that stand for its `define`s."""
        forms = {name: key.form for name, key in _keys(first).items()}
        if self.personal and not all(isinstance(form, str) for form in forms.values()):
            # A list's length may depend on the student, and is then not told.
            other = _keys(self._run(runnable(self.master.cells), student=ANOTHER))
            forms |= {n: None for n in forms if n not in other or other[n].form != forms[n]}
        calls = defaultdict(list)
        for name, (index, _exercise) in first.defined.items():
            calls[index].append(f"exercises.marked_later({name!r}, {forms[name]!r})")
        return calls

    def _try_edition(self, for_handout: bool) -> Sitting:
        """Run the edition as a student first would. For a hand-out, keep its outputs."""
        cells, code = self.edition.cells, runnable(self.edition.cells)
        shown = []
        for index, source in code if for_handout else ():
            if any(variable in _ASSIGNED.sub("", source) for variable in self.personal):
                break  # from here on, the outputs would show the lecturer's numbers
            shown.append(index)
        sitting = self._run(code, asked=self.asked(self.exercises), shown=shown)
        for index, outputs in sitting.outputs.items():
            cells[index].outputs = nbformat.from_dict(outputs)
        if not for_handout:
            return sitting
        judged = verdicts(sitting, self.exercises, Room(OWN_SECONDS))
        for index, name in _places(sitting, cells):
            key, is_right = self.exercises.get(name), name in judged and judged[name][0]
            is_left = key and any(map(key.verdict, _numbers_left(cells[index].source)))
            if is_right or is_left or _has_dead_code(cells[index].source):
                advice = _("{name} still holds its answer. Put ... in its place.", name=name)
                raise self._refusal(index, advice, cells)
        for index, error in sitting.errors.items():
            if "raises-exception" not in tags(cells[index]):
                stop = _("Until it is answered, it stops with {error}", error=error)
                note = str(self._refusal(index, stop, cells))
                self.notes.append(note.removeprefix(f"{self.path}, "))
                break
        return sitting

    def _find_files(self, read: Collection[str], needed: Collection[str]) -> None:
        """What the edition links to or reads, and what it names for the solutions to read."""
        prose = "\n".join(c.source for c in self.edition.cells if c.cell_type != "code")
        named = "\n".join([prose, *_literals(chain(*map(statements, code_of(self.edition.cells))))])
        links = [unquote("".join(link)).strip() for link in _LINK.findall(prose)]
        wanted = {*needed, *(os.path.normpath(self.folder / link) for link in links)}
        libraries = [Path(sys.prefix), Path(sys.base_prefix), Path(__file__).parents[1]]
        for path in map(Path, sorted({*wanted, *read})):
            is_data = os.path.isfile(path) and path.suffix != ".ipynb"  # noqa: PTH113
            if not is_data or any(map(path.is_relative_to, libraries)):
                continue
            is_named = re.search(rf"(?<![\w-]){re.escape(path.name)}(?!\w)", named)
            if not path.is_relative_to(self.folder):
                if is_named:
                    where = {"path": self.path, "file": path}
                    raise Refusal(_("{path} needs {file}. Move that into its folder.", **where))
            elif is_stray((name := path.relative_to(self.folder)).parts):
                continue
            elif is_named or str(path) in wanted:
                self.files[name.as_posix()] = path
            else:
                note = _("Not copied, since only your solutions read it: {file}", file=name)
                self.notes.append(note)
        for file in sorted(path.name for path in self.folder.glob("[!.]*.*")):
            if file in named and file not in self.files and not file.endswith(".ipynb"):
                note = _("Not copied, since nothing reads it or links to it: {file}", file=file)
                self.notes.append(note)


def _literals(nodes: Iterable[ast.AST]) -> Iterator[str]:
    """The code's constants. A text that stands alone is a comment, such as code put in quotes."""
    for node in nodes:
        if isinstance(node, ast.Constant):
            yield str(node.value)
        elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
            yield from _literals(ast.iter_child_nodes(node))


def _keys(sitting: Sitting) -> dict[str, Any]:
    return {name: exercise.judge for name, (_cell, exercise) in sitting.defined.items()}


def _places(sitting: Sitting, cells: Sequence[NotebookNode]) -> list[tuple[int, str]]:
    """Each check's cell and exercise. A cell that holds `...` may well stop before its check."""
    places = [(r["cell"], name) for name, records in sitting.records.items() for r in records]
    places += [(i, name) for i in sitting.errors for name in text.exercises_in([cells[i].source])]
    return sorted(places, key=lambda place: place[0])


def _differing(one: Sitting, other: Sitting) -> str:
    """The first exercise whose key is not the same in both runs."""
    keys, again = _keys(one), _keys(other)
    same = {name for name in keys if name in again and keys[name].agrees_with(again[name])}
    return next((name for name in keys | again if name not in same), "")


def _shared(cells: Sequence[NotebookNode]) -> dict[int, set[str]]:
    """For each hidden code cell, the variables that the students have by then, but for answers."""
    found: dict[int, set[str]] = {}
    names: set[str] = set()
    since_exercise = []
    for index, source in runnable(cells):
        if is_hidden(cells[index]):
            since_exercise.append(found.setdefault(index, set(names)))
            continue
        body = statements(source)
        answers = _blanks(body) | set(re.findall(r"\bcheck\([^,]+,\s*(\w+)\s*\)", source))
        imported = (n for s in body for n in ast.walk(s) if isinstance(n, ast.alias))
        names = names.union(*map(bound, body), (n.asname or n.name for n in imported)) - answers
        while answers and since_exercise:  # a solution may stand above its exercise
            since_exercise.pop().difference_update(answers)
    return found


def _unshared(names: Iterable[str]) -> str:
    return _(
        "A hidden cell changes {names}, so the students' later numbers would differ from yours. "
        "Use a new name, a copy or a generator of its own there, or move the change to a cell "
        "that they get.",
        names=", ".join(names),
    )


def _program(notebook: NotebookNode) -> list[tuple[str, set[str]]]:
    cells = (c for c in notebook.cells if c.cell_type == "code" or "solution" in tags(c))
    return [(cell.source, tags(cell) - {"lecture", "report"}) for cell in cells]


def _solved(cells: Sequence[NotebookNode]) -> list[tuple[int, str]]:
    """The code, with each solution in the place of the blanks that it fills.

    A solution belongs to the nearest exercise that leaves one of its variables open. What depends
    on those variables in the exercise's cell, the check above all, runs after the solution.
    """
    code = dict(runnable(cells))
    shown = {index: source for index, source in code.items() if not is_hidden(cells[index])}
    exercises = {index: statements(source) for index, source in shown.items() if "check(" in source}
    blanks = {index: _blanks(body) for index, body in exercises.items()}
    filled: dict[int, tuple[int, set[str]]] = {}
    for index, cell in enumerate(cells):
        if "solution" in tags(cell) and (index in code or cell.cell_type == "markdown"):
            source = code.get(index) or text.solution_code(cell)
            names = set().union(*map(bound, statements(source)))
            above, below = [i for i in blanks if i < index][::-1], [i for i in blanks if i > index]
            for exercise in below + above if "define(" in source else above + below:
                if blanks[exercise] & names:
                    code[index] = source
                    filled[exercise] = index, names | filled.get(exercise, (0, set()))[1]
                    names, blanks[exercise] = names - blanks[exercise], blanks[exercise] - names
                    if cell.cell_type == "markdown":
                        break  # a folded solution is to one exercise
    program = [(index, index, source) for index, source in code.items() if index not in filled]
    for exercise, (solution, names) in filled.items():
        before, after, waiting = [], [], set(names)
        for statement in exercises[exercise]:
            source = ast.unparse(statement)
            if "check(" in source or (used(statement) & waiting and not bound(statement) & names):
                after.append(source)
                waiting |= bound(statement)
            elif not bound(statement) & names & _blanks(exercises[exercise]):
                before.append(source)
        program += [(exercise, exercise, "\n".join(before))]
        program += [(max(exercise, solution), solution, "\n".join(after))]
    return [(index, source) for _place, index, source in sorted(program, key=lambda step: step[0])]


def _blanks(body: Sequence[ast.stmt]) -> set[str]:
    """The variables that an exercise leaves open: those with `...`, or else those it checks."""
    checks = [statement for statement in body if "check(" in ast.unparse(statement)]
    blank = set().union(*(bound(statement) for statement in body if has_ellipsis(statement)))
    return blank or set().union(*map(used, checks)) & set().union(*map(bound, body))


def _has_dead_code(source: str) -> bool:
    """Whether a function goes on after `return ...`, as when that was typed above the solution."""
    functions = (node for node in statements(source) if isinstance(node, ast.FunctionDef))
    early = (statement for function in functions for statement in function.body[:-1])
    return any(isinstance(one, ast.Return) and has_ellipsis(one) for one in early)


def _numbers_left(source: str) -> Iterator[Any]:
    """What another line or a comment gives a blank's variable, and the comments' long numbers."""
    for name in _blanks(statements(source)):
        for value in re.findall(rf"(?m)^(?:#\s*)?{name} *= *([^#\n]+)", source):
            with suppress(ValueError, SyntaxError):  # a formula, or words
                yield ast.literal_eval(value)
    comments = " ".join(re.findall("#.*", source))
    yield from map(float, re.findall(r"(?<![\w.])(?=(?:\.?\d){3})\d+\.?\d*", comments))


def for_students(
    master: NotebookNode, language: str, stubs: Mapping[int, list[str]] | None = None
) -> NotebookNode:
    """A copy with no solutions or outputs, and a cell tagged `reply` for each reply.

    `stubs` are the lines that take the place of a hidden cell, by its index.
    """
    cells: list[NotebookNode] = []
    reply_is_due = False
    for index, original in enumerate(master.cells):
        cell = deepcopy(NotebookNode({k: v for k, v in original.items() if k != "outputs"}))
        moves_on = cell.cell_type == "markdown" and cell.source.startswith(("#", "**"))
        if tags(cell) & {"answer", "reply"} or (reply_is_due and moves_on):
            if not cells or "reply" not in tags(cells[-1]):
                cells.append(_place_to_reply(cells))
            reply_is_due = False
        if is_hidden(cell):
            if calls := (stubs or {}).get(index):  # with the imports that its check may need
                imports = re.findall(r"(?m)^(?:from|import) ionoteach[\w., ]*$", cell.source)
                lines = dict.fromkeys([*imports, "from ionoteach import exercises"])
                cells.append(_new("code", "\n".join([*lines, "", *calls]), f"later-{index}"))
            continue
        text.fold(cell, language)
        cell.metadata = NotebookNode({k: v for k, v in cell.metadata.items() if k in _KEPT})
        if cell.cell_type == "code":
            cell.source, cell.outputs = _ASSIGNED.sub(r'\1 = ""', cell.source), []
        elif re.search(r"\((explain|jelaskan)\)\*\*", cell.source):  # as in **2.6 (explain)**
            reply_is_due = True
        cells.append(cell)
    if reply_is_due:
        cells.append(_place_to_reply(cells))
    present = "\n".join(code_of(cells))
    if lacking := [line for line in IDENTITY.splitlines() if line not in present]:
        under_title = bool(cells) and cells[0].cell_type != "code"
        cells.insert(under_title, _new("code", "\n".join(lacking), "who"))
    notebook = v4.new_notebook(metadata={k: v for k, v in master.metadata.items() if k in _KEPT})
    notebook.cells = cells
    return notebook


def _place_to_reply(above: Sequence[NotebookNode]) -> NotebookNode:
    count = sum("reply" in tags(cell) for cell in above)
    return _new("markdown", "", f"reply-no-{count + 1}", tags=["reply"])


def _new(kind: str, source: str, name: str, **metadata: object) -> NotebookNode:
    new_cell = v4.new_code_cell if kind == "code" else v4.new_markdown_cell
    return new_cell(source, id=name, metadata={"slideshow": {"slide_type": "skip"}, **metadata})


def hand_out(source: Path | None, folder: Path) -> list[Lesson]:
    """Prove each notebook, and only then write the editions and their files into `folder`."""
    lessons = [Lesson(path, master) for path, master in masters(source, get_language()).items()]
    names = [lesson.path.name for lesson in lessons]
    require_free(folder, names)
    for lesson in tqdm(lessons, disable=None, leave=False):
        lesson.prove(for_handout=True)
        if told := [n for n, own in lesson.exercises.items() if own and n not in lesson.hidden]:
            advice = _("With no tag “solution”, the key goes out: {names}", names=", ".join(told))
            lesson.notes.append(advice)
        lesson.notes += language_notes({lesson.path: lesson.master})
        stored = {c.source: c.get("outputs", []) for c in (lesson.original or {}).get("cells", ())}
        for cell in lesson.edition.cells:
            if cell.cell_type != "code":  # a link to a notebook that does not go out would be dead
                cell.source = re.sub(
                    r"\[([^][]*)\]\(([^():#]+\.ipynb)[^()]*\)",
                    lambda link: link[0] if unquote(link[2]) in names else link[1],
                    cell.source,
                )
            elif stored:  # never the lecturer's own outputs, which may show an answer
                cell.outputs = stored.get(cell.source, [])
        text.keep_stills(lesson.edition)
    files = {name: path for lesson in lessons for name, path in lesson.files.items()}
    require_free(folder, files)
    folder.mkdir(parents=True, exist_ok=True)
    copy_files(files, folder)
    for lesson in lessons:
        write_new(lesson.edition, folder / lesson.path.name)
    return lessons


def write_new(notebook: NotebookNode, path: Path) -> None:
    """Write a notebook, but never over a file."""
    content = nbformat.writes(notebook) + "\n"
    with path.open("x", encoding="utf-8", newline="\n") as file:
        file.write(content)


def language_notes(notebooks: Mapping[Path, NotebookNode]) -> list[str]:
    """A word on each notebook that is in English, where Indonesian was asked for."""
    return [
        _("{path} is in English, and stays so.", path=path)
        for path, notebook in notebooks.items()
        if (notebook.metadata.get("ionoteach", {}).get("language"), get_language()) == ("en", "id")
    ]


def deck_of(notebooks: Mapping[Path, NotebookNode]) -> NotebookNode:
    """One notebook of the cells that are tagged `lecture`, each lesson's under its heading."""
    deck = v4.new_notebook()
    for lesson in notebooks.values():
        if cells := [cell for cell in lesson.cells if "lecture" in tags(cell)]:
            heading = lesson.cells[0].source.partition("\n")[0]
            slide = {"slideshow": {"slide_type": "slide"}}
            deck.cells += [v4.new_markdown_cell(heading, metadata=slide), *cells]
            deck.metadata |= {k: v for k, v in lesson.metadata.items() if k != "ionoteach"}
    if not deck.cells:
        raise Refusal(_("No cell has the tag “lecture”."))
    for number, cell in enumerate(deck.cells):
        cell.id = f"cell-{number}"
        cell.metadata.tags = sorted(tags(cell) - {"lecture"})  # or the next deck has it twice
    return deck
