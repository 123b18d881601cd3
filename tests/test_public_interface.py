import ast
import inspect
import re
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path

import pytest

import rlnet
from tests.support import public_interface
from tests.support.stored_run import RUN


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


def test_every_package_imported_is_a_declared_dependency():
    root = Path(__file__).parents[1]
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = [*project["dependencies"], *project["optional-dependencies"]["celery"]]
    declared = {re.match(r"[\w-]+", name)[0].replace("-", "_") for name in wanted}
    declared = {name.removesuffix("_py") for name in declared}
    imported = set()
    for file in (root / "rlnet").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if hasattr(node, "module") else [n.name for n in node.names]
                imported |= {name.partition(".")[0] for name in names if name}
    assert imported - sys.stdlib_module_names - declared == {"rlnet"}


@pytest.mark.parametrize(
    "function",
    [
        value
        for _, value in public_interface.public_names()
        if inspect.isfunction(value) and value not in (rlnet.read, rlnet.load)
    ],
)
def test_a_slip_in_the_first_argument_is_an_input_error(function, tmp_path):
    _, *others = inspect.signature(function).parameters.values()
    needed = [p for p in others if p.default is p.empty and p.kind is not p.VAR_KEYWORD]
    for wrong in (object(), {"A": rlnet.load(RUN)}):
        with pytest.raises(rlnet.InputError):
            function(wrong, *[tmp_path] * len(needed))
    assert not list(tmp_path.iterdir())


def test_a_wrong_kind_of_argument_is_named():
    front = rlnet.load(RUN)
    with pytest.raises(rlnet.InputError, match="report: plan must be a Plan, but is of type int"):
        rlnet.report(front, 1)
    with pytest.raises(rlnet.InputError, match=r"compare: plans\['B'\] must be a Plan, .* Front"):
        rlnet.analysis.compare({"A": front.plan(1), "B": front})


def test_the_version_is_that_of_the_installed_release():
    assert rlnet.__version__ == version("rlnet")
