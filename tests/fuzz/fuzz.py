"""Fuzzing of all that reads a user's text. It needs `pip install atheris`, and is no part of the test suite.

    python tests/fuzz/fuzz.py TARGET FOLDER -max_total_time=180
    python tests/fuzz/fuzz.py TARGET FOLDER FILE...      # run these inputs again

TARGET is maths, problems, derivations or verify. FOLDER keeps the corpus, and a file for each kind of
finding: `fault-*` for an exception or a broken promise, and `slow-*` for an input that took over two seconds.
Fuzzing goes on after a finding, and other flags are libFuzzer's. Each fault becomes a test in test_fuzzed.py.
"""

import json
import os
import re
import signal
import sys
import traceback
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from random import Random

import atheris
from mutations import MATHS, mutate_record, mutated_text

ROOT = Path(__file__).parents[2]
READERS = ("_syntax", "_solving", "_marking", "_forms", "_proofs", "general", "_exams")
MODULES = [path.relative_to(ROOT).with_suffix("") for path in ROOT.glob("exactctl/**/*.py")]
OTHERS = [".".join(path.parts) for path in MODULES if path.parent.name not in READERS]

with atheris.instrument_imports(include=["exactctl"], exclude=OTHERS):
    from exactctl._base.clock import OutOfTime
    from exactctl._base.errors import Faults, InputError, MathError
    from exactctl._catalog import INPUT_NAMES, TASKS
    from exactctl._catalog.theorems import THEOREMS
    from exactctl._exams.examfile import read_exam
    from exactctl._kernel import verify as verifying
    from exactctl._kernel.general.context import Context
    from exactctl._kernel.general.proofs import enter, links
    from exactctl._kernel.general.saved import read_proof
    from exactctl._kernel.operators.registry import OPERATORS
    from exactctl._kernel.values import same
    from exactctl._marking.assignment import Assignment
    from exactctl._marking.submission import check_text
    from exactctl._proofs.deciding import decide
    from exactctl._render.documents import feedback, writing
    from exactctl._solving.inputs import Inputs
    from exactctl._solving.proving import prove_some
    from exactctl._solving.run import question_of, solve_text
    from exactctl._solving.scope import Scope, Unavailable
    from exactctl._syntax.data import read_term
    from exactctl._syntax.document import Node
    from exactctl._syntax.files import plain_text
    from exactctl._syntax.maths import parse
    from exactctl._syntax.problems import read_problems
    from exactctl._tasks.derivation import Unanswerable
    from exactctl._values.saving import save

SECONDS = 2
# The answers that a part may rightly give in more than one way.
FREE = set("basis T A B C D K L P Q left right unobservable_basis vectors".split())


@contextmanager
def time_limit(seconds):
    """In processor time, since libFuzzer has the other timer."""

    def interrupt(*_):
        raise OutOfTime

    signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def texts(pattern):
    return [path.read_text(encoding="utf-8") for path in sorted(ROOT.glob(pattern))]


def snippets(language):
    return re.findall(rf"```{language}\n(.*?)```", "".join(texts("docs/*.md")), re.S)


@cache
def problem_seeds():
    """Each problem of the examples and the manual as a file of its own."""
    files = [*texts("examples/*.yaml"), *snippets("yaml")]
    pieces = [x for text in files for x in re.split(r"\n(?=  - )", text.partition("problems:")[2])]
    return [*snippets("yaml"), *(f"problems:\n{x}" for x in pieces if x.strip())]


def maths_seeds():
    typed = re.findall(r"`([^`\n]+)`", "".join(texts("docs/problem-files.md") + texts("docs/check.md")))
    return typed + re.findall(r"(?m)^ +(?:[A-Z]\w?|poles|f|u): (.*)", "".join(problem_seeds()))


def derivation_seeds():
    scripts = [
        re.sub(r"(?m)^(>|cite:|proof|claim).*\n|\{[{%].*?[%}]\}", "", x)
        for x in texts("exactctl/_proofs/theorems/*")
    ]
    styles = re.findall(r'(?s)WORK = r"""(.*?)"""', texts("tests/test_check_reading.py")[0])
    seeds = []
    for text in (
        *texts("examples/work.txt"),
        *texts("examples/class/*"),
        *snippets("text"),
        *scripts,
        *styles,
    ):
        lines = re.sub(r" #> \w+", "", text).split("\n")
        head = [x for x in lines if x.startswith(("let ", "assume "))][:6] or ["A = [0 1; -2 -3]; B = [0; 1]"]
        rest = [x for x in lines if x not in head]
        seeds += ["\n".join(head + rest[i : i + 3]) for i in range(0, len(rest), 3)]
    return seeds


@cache
def record_seeds():
    solved = [prove_some(name, {}) for name in THEOREMS]
    for text in problem_seeds():
        with suppress(InputError, OutOfTime), time_limit(0.3):
            solved.append(solve_text(text, "f"))
    parts = [part for homework in solved for x in save(homework)["problems"] for part in x["parts"]]
    return [text for text in map(json.dumps, parts) if len(text) < 6000]


def maths(text):
    with suppress(MathError):
        parse(text)
    with suppress(MathError):
        Scope([], {}, {}).evaluate(read_term(Node(None, text)))


def problems(text):
    with suppress(InputError):
        if re.search("vary:|random:", text):
            read_exam(text, "f", None, None)
            return
        for problem in read_problems(text, "f", faults := Faults()).problems:
            earlier = {}
            for part in problem.parts:
                with faults, suppress(Unavailable, Unanswerable, MathError):
                    if part.task and not part.broken:
                        question_of(Inputs(problem, part, earlier))
                earlier[part.label] = None
        if len(text) % 16 == 0:  # solving takes far longer than reading
            writing.solution_document(solve_text(text, "f"), "markdown", writing.Options())


@cache
def quiz():
    return Assignment(texts("examples/quiz.yaml")[0], "quiz.yaml")


def derivations(text):
    assignment = quiz() if len(text) % 2 else None
    submission = check_text(text, "f", assignment, partial(feedback.wording, hints=False), SECONDS)
    if len(text) % 8 < 2:
        feedback.report([submission], "markdown", writing.Options(), {})


def question(part):
    return json.dumps([part.get(x) for x in ("task", "options", "given", "assume", "inherited", "numbers")])


@cache
def originals():
    return {question(part): part for part in map(json.loads, record_seeds())}


def verify(text):
    """An accepted record has the seed's answers to the seed's question, or claims with no counterexample."""
    try:
        (outcome,) = verifying.verify(f'{{"format": 1, "problems": [{{"id": "p", "parts": [{text}]}}]}}', "f")
    except InputError:
        return
    if outcome.verdict != "verified":
        return
    part = json.loads(text)
    if part["task"] == "prove":
        context = Context()
        for line in read_proof(part).statement:
            enter(context, line)
            for claim in links(line.formula) if line.kind == "claim" else ():
                with suppress(MathError):
                    assert not decide(context, claim).counterexample, "a false claim"
    elif seed := originals().get(question(part)):
        assert part["status"] == seed["status"], f"status of {part['task']}"
        read = verifying._Reader(seed).value
        for name in (seed["answers"].keys() & part["answers"].keys()) - FREE:
            ours, theirs = seed["answers"][name], part["answers"][name]
            assert ours == theirs or same(read(ours), read(theirs)), f"{name} of {part['task']}"


KEYS = "given parts task assume values system label time fallback rubric vary require random".split()
PHRASES = [
    "let A: n x n",
    "let x: n x 1",
    "assume ",
    " is invertible",
    " symmetric",
    "## quiz (a)",
    "$$",
    "- ",
]
TARGETS = {
    "maths": (maths, maths_seeds, []),
    "problems": (
        problems,
        problem_seeds,
        [*TASKS, *INPUT_NAMES, *KEYS, ": ", "- ", "&a ", "*a", "<<: ", '"'],
    ),
    "derivations": (derivations, derivation_seeds, [*PHRASES, r"\newcommand{\A}[1]{#1#1}", r"\A", "K = "]),
    "verify": (verify, record_seeds, [*(f"{x}(" for x in OPERATORS), *MATHS[:20], "**", "==", "impossible"]),
}


def run(target, folder, data):
    text = plain_text(data.decode(errors="replace"))
    try:
        with time_limit(SECONDS):
            target(text)
    except (Exception, OutOfTime) as error:
        last = [x for x in traceback.extract_tb(error.__traceback__) if x.name != "interrupt"][-1]
        said = re.sub(r"\W+", "-", str(error))[:40] * isinstance(error, AssertionError)
        kind = "slow" if isinstance(error, OutOfTime) else f"fault-{type(error).__name__}-{said}"
        path = folder / f"{kind}-{Path(last.filename).stem}-{last.name.strip('<>')}"
        if not path.exists() or len(data) < path.stat().st_size:
            path.write_bytes(data)


def main():
    name, folder, *flags = sys.argv[1:]
    (target, seeded, words), corpus = TARGETS[name], Path(folder, "corpus")
    corpus.mkdir(parents=True, exist_ok=True)
    os.environ["EXACTCTL_DEBUG"] = "1"  # a fault in checking a line is raised, not told as a verdict
    if files := [Path(x) for x in flags if not x.startswith("-")]:
        for path in files:
            target(plain_text(path.read_text(encoding="utf-8", errors="replace")))
        return
    seeds = seeded()
    for i, seed in enumerate(seeds):
        (corpus / f"seed-{i}").write_text(seed, encoding="utf-8")

    def mutate(data, most, seed):
        random, text = Random(seed), data.decode(errors="replace")
        text = random.choice(seeds) if random.random() < 0.2 or len(text) > 1500 else text
        if name == "verify":
            record = json.loads(text if text.startswith("{") else seeds[0])
            mutate_record(record, random, words)
            return found if len(found := json.dumps(record).encode()) <= most else data
        return mutated_text(text, random, words, seeds).encode()[:most]

    options = [
        "-max_len=8000",
        "-timeout=60",
        "-mutate_depth=2",
        "-cross_over=0",
        f"-artifact_prefix={folder}/",
    ]
    atheris.Setup(
        [sys.argv[0], str(corpus), *options, *flags],
        partial(run, target, Path(folder)),
        custom_mutator=mutate,
    )
    atheris.Fuzz()


if __name__ == "__main__":
    main()
