"""Whatever happens to the stored code of a template, the document is the same."""

import shutil

import jinja2
import pytest

from exactctl._render import compiled

DAMAGE = {
    "emptied": lambda code: b"",
    "cut early": lambda code: code[:30],
    "cut late": lambda code: code[:-30],
    "garbage": lambda code: code[:17] + b"garbage" * 50,
    "one word changed": lambda code: code.replace(b"poles", b"zeros"),
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(compiled, "_HERE", tmp_path)
    (tmp_path / "templates.py").touch()
    (tmp_path / "__pycache__").mkdir()
    return tmp_path / "__pycache__"


def document(source="{{ 1 + 1 }} poles"):
    loader = jinja2.DictLoader({"page": source})
    environment = jinja2.Environment(loader=loader, bytecode_cache=compiled.BesideBytecode("text"))
    return environment.get_template("page").render()


def test_stored_code_is_not_compiled_again(folder, monkeypatch):
    document()
    monkeypatch.delattr(jinja2.Environment, "compile")
    assert document() == "2 poles"


@pytest.mark.parametrize("damage", DAMAGE)
def test_damaged_code_is_compiled_again(folder, damage):
    document()
    (file,) = folder.iterdir()
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert document() == "2 poles"


def test_code_stored_for_another_source_is_compiled_again(folder):
    document()
    assert document("{{ 1 + 2 }} zeros") == "3 zeros"


def test_no_folder_is_needed(folder):
    shutil.rmtree(folder)
    assert document() == "2 poles"
