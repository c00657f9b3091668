"""Imports run one way, and nothing is decided by evaluating text or by heuristic simplification."""

import ast
import importlib
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

import exactctl
from exactctl._base.terms import term
from exactctl._catalog import TASKS, TITLES
from exactctl._kernel.floats.answers import check_of
from exactctl._kernel.goals import goal_of
from exactctl._kernel.record import Question
from exactctl._render.defaults import TEMPLATES
from exactctl._tasks.derivation import Derivation

ROOT = Path(exactctl.__file__).parent
SOURCES = sorted(ROOT.rglob("*.py"))

# A package or module may import itself and those on earlier lines.
LAYERS = [
    "_base _catalog",
    "_algebra _syntax",
    "_search",
    "_kernel",
    "_values",
    "_proofs",
    "_tasks",
    "_solving",
    "_marking",
    "_exams",
    "_render",
    "_jobs",
    "_web",
    "_api _cli",
    "__init__ __main__",
]
HEIGHT = {name: height for height, line in enumerate(LAYERS) for name in line.split()}
FORBIDDEN = {"sympify", "parse_expr", "eval", "exec", "simplify", "nsimplify"}


def nodes(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def unit(path):
    return path.relative_to(ROOT).parts[0].removesuffix(".py")


def targets_of(path):
    """All that a file imports, anywhere in it, each as the words of its dotted name."""
    package = ["exactctl", *path.relative_to(ROOT).parts[:-1]]
    for node in nodes(path):
        if isinstance(node, ast.Import):
            targets = [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else []
            module = node.module.split(".") if node.module else []
            targets = [[*base, *module, alias.name] for alias in node.names]
        else:
            continue
        yield from targets


def imported(path):
    """The top-level units of the package that a file imports."""
    return [x[1] for x in targets_of(path) if x[0] == "exactctl" and x[1:] not in ([], ["__version__"])]


def imports_in(*units):
    return {".".join(x).removeprefix("exactctl.") for p in SOURCES if unit(p) in units for x in targets_of(p)}


def importers_of(*modules):
    return {p.relative_to(ROOT).parts for p in SOURCES if any(x[0] in modules for x in targets_of(p))}


def test_every_unit_has_a_layer():
    assert set(map(unit, SOURCES)) == HEIGHT.keys()


def test_imports_run_one_way():
    edges = {(unit(path), target) for path in SOURCES for target in imported(path)}
    assert ("_kernel", "_algebra") in edges
    assert {(a, b) for a, b in edges if a != b and HEIGHT[b] >= HEIGHT[a]} == set()


def test_the_interfaces_run_work_only_through_jobs():
    reading = ("__version__", "_base.", "_catalog.", "_syntax.", "_render.options.")
    converting = ("_values.symbolic.", "_values.systems.", "_values.answers.")  # Python's objects, in and out
    for name, allowed in (("_web", reading), ("_cli", (*reading, "_web.")), ("_api", reading + converting)):
        inner = {x for x in imports_in(name) if x.startswith("_") and not x.startswith("__future__")}
        assert any(x.startswith("_jobs.") for x in inner)
        assert {x for x in inner if not x.startswith((f"{name}.", "_jobs.", *allowed))} == set()
        assert {x for x in inner if x.startswith("_jobs.workers")} == set()


def test_jobs_and_interfaces_hold_no_mathematics():
    mathematics = ("_algebra", "_search", "_kernel.operators", "_tasks", "flint", "numpy")
    assert {x for x in imports_in("_jobs", "_web", "_api", "_cli") if x.startswith(mathematics)} == set()


def test_arguments_stay_in_the_command_line_and_processes_in_the_workers():
    assert {parts[0] for parts in importers_of("argparse")} == {"_cli"}
    starters = importers_of("multiprocessing", "subprocess", "concurrent")
    assert {parts[:2] for parts in starters} == {("_jobs", "workers")}


@pytest.mark.parametrize("module", ["_kernel.check", "_kernel.verify"])
def test_checking_loads_no_task(module):
    code = f"import sys, exactctl.{module}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert f"exactctl.{module}" in loaded.split()
    assert [x for x in loaded.split() if x.startswith(("exactctl._tasks", "exactctl._solving"))] == []


def test_no_source_evaluates_text_or_simplifies():
    field = {ast.Name: "id", ast.Attribute: "attr", ast.alias: "name"}
    found = [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for path in SOURCES
        for node in nodes(path)
        if type(node) in field and getattr(node, field[type(node)]) in FORBIDDEN
    ]
    assert found == []


@pytest.mark.parametrize(
    ("folder", "others"),
    [
        (ROOT / "_catalog", "describing notes signature theorems"),
        (ROOT / "_kernel/goals", "readings riccati sampling setting varying w_plane"),
        (ROOT / "_kernel/floats/tasks", "direct_method equations possible sampling shared varying"),
        (ROOT / "_tasks", "derivation shared"),
        (TEMPLATES / "sentences", "check document exam figures posing proofs routes rubrics varying"),
        (Path(__file__).parent / "corpus", "writing"),
    ],
    ids=["catalog", "goals", "floats", "tasks", "sentences", "corpus"],
)
def test_one_set_of_topic_names(folder, others):
    of_options = {"cheap_control", "finite_lqg", "present_state", "quadratic_value"}
    assert {path.stem for path in folder.glob("[a-z]*")} - of_options == {*TITLES, *others.split()}


@pytest.mark.parametrize("topic", TITLES)
def test_a_task_is_filed_under_its_topic_and_its_name(topic):
    names = {task.name for task in TASKS.values() if task.topic == topic}
    files = {path.stem for path in (ROOT / "_tasks" / topic).glob("[a-z]*.py")}
    assert files == {name.replace("-", "_") for name in names}
    for file in files:
        module = importlib.import_module(f"exactctl._tasks.{topic}.{file}")
        assert module.solve.__module__ == module.__name__

    sentences = yaml.safe_load((TEMPLATES / "sentences" / f"{topic}.yaml").read_text("utf-8"))
    assert {f"ask-{name}" for name in names} <= sentences.keys()
    problems = "".join(importlib.import_module(f"corpus.{topic}").PROBLEMS.values())
    assert names <= set(re.findall(r"task: ([\w-]+)", problems))


@pytest.mark.parametrize("status", ["solved", "impossible"])
def test_every_outcome_with_a_goal_has_a_check_in_floats(status):
    with_goal = {name for name in TASKS if goal_of(name, status)}
    assert with_goal and with_goal == {name for name in TASKS if check_of(name, status)}


def test_no_module_imports_a_task():
    targets = [(path.name, x[1:]) for path in SOURCES for x in targets_of(path) if x[1:2] == ["_tasks"]]
    assert any(x[1] == "shared" for _, x in targets)
    assert [(name, x) for name, x in targets if x[1] in TITLES] == []


def test_a_misspelt_keyword_of_a_step_is_an_error():
    d = Derivation(Question("charpoly", {}, {"time": "continuous"}), {})
    d.let("x", term(1), marks=2)
    with pytest.raises(TypeError, match="mark"):
        d.let("y", term(1), mark=2)
    assert [step.marks for step in d.steps] == [2]


def test_no_function_of_a_task_takes_any_keyword():
    found = [
        (path.name, node.name)
        for path in (ROOT / "_tasks").rglob("*.py")
        for node in nodes(path)
        if isinstance(node, ast.FunctionDef) and node.args.kwarg
    ]
    assert found == [("derivation.py", "__init__")]  # the answers of Impossible, which its goal checks
