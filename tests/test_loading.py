"""A run loads what it needs and little else, and what is loaded late is the same as if loaded at once."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from exactctl._base.clock import OutOfTime
from exactctl._base.lazy import LazyTable
from exactctl._kernel.operators.registry import OPERATORS
from exactctl._render.defaults import TEMPLATES
from exactctl._render.templates import default_sentences

HOMEWORK = Path(__file__).parents[1] / "examples" / "homework.yaml"


def letters(loaded):
    """A table in which each letter of a source has that source as its entry."""

    def load(source):
        loaded.append(source)
        table.update(dict.fromkeys(source, source))

    table = LazyTable(["ef", "ab", "cd"], load, first=["cd"])
    return table


def test_a_table_loads_its_sources_only_until_the_key_is_found():
    loaded = []
    table = letters(loaded)
    assert "c" in table and loaded == ["cd"]
    assert (table["a"], table["d"], loaded) == ("ab", "cd", ["cd", "ab"])
    assert "x" not in table and table.get("y") is None and loaded == ["cd", "ab", "ef"]


def test_a_table_lists_and_counts_the_keys_of_all_its_sources():
    assert len(letters([])) == 6
    assert sorted(letters([])) == list("abcdef")


def test_a_source_that_was_cut_short_is_loaded_again():
    stops = [OutOfTime()]

    def load(source):
        if stops:
            raise stops.pop()
        table[source] = 1

    table = LazyTable(["a"], load, first=[])
    with pytest.raises(OutOfTime):
        table["a"]
    assert table["a"] == 1


def test_no_operator_is_entered_twice():
    code = (
        "from exactctl._kernel.operators.registry import OPERATORS\n"
        "type(OPERATORS).__setitem__ = lambda table, name, operator: print(name)\n"
        "list(OPERATORS)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert sorted(done.stdout.split()) == sorted(OPERATORS)


def test_no_sentence_has_two_files():
    files = (TEMPLATES / "sentences").glob("*.yaml")
    pairs = [pair for file in files for pair in yaml.load(file.read_bytes(), yaml.CBaseLoader).items()]
    assert sorted(pairs) == sorted(default_sentences().items())


def test_the_homework_loads_no_subject_that_it_does_not_use(tmp_path):
    code = "import sys; from exactctl._cli import main; assert main() == 0; print(*sys.modules)"
    command = [sys.executable, "-c", code, "solve", HOMEWORK, "-o", tmp_path / "homework.tex"]
    one_process = os.environ | {"EXACTCTL_DEBUG": "1"}
    done = subprocess.run(command, env=one_process, capture_output=True, text=True, check=True)
    loaded = {name.removeprefix("exactctl.") for name in done.stdout.split()}
    assert "_kernel.operators.analysis" in loaded
    unused = {"_kernel.operators.frequency", "_kernel.general", "_render.figures.diagram", "_marking"}
    assert loaded & {*unused, "matplotlib"} == set()
