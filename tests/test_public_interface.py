import ast
from pathlib import Path

import pytest

import rlnet
from tests.support import public_interface


@pytest.fixture(scope="module")
def current():
    return set(public_interface.lines())


@pytest.fixture(scope="module")
def pinned():
    return set(public_interface.PINNED.read_text(encoding="utf-8").splitlines())


def test_nothing_that_scripts_rely_on_has_gone_or_changed(current, pinned):
    assert sorted(pinned - current) == []


def test_nothing_became_public_by_accident(current, pinned):
    assert sorted(current - pinned) == [], "if meant: python -m tests.support.public_interface"


def test_type_checkers_see_the_names_that_are_loaded_on_first_use():
    tree = ast.parse(Path(rlnet.__file__).read_text(encoding="utf-8"))
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    seen = [name.name for node in imports if node.module.startswith("rlnet") for name in node.names]
    assert sorted(seen) == rlnet.__all__
