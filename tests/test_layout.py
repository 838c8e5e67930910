"""Imports point one way, and the heavy ones wait until they are needed."""

import ast
import subprocess
import sys

import pytest

from tests.plain import ROOT

MAY_IMPORT = {
    "mortality": set(),
    "valuation": {"mortality"},
    "fitting": {"mortality"},
    "reading": {"mortality"},
    "basis": {"mortality", "valuation", "reading"},
    "studies": {"mortality", "valuation", "fitting", "reading", "basis"},
    "checking": {"mortality", "valuation", "reading", "basis", "studies"},
    "reporting": {"valuation", "reading", "studies", "checking"},
    "cli": {"mortality", "valuation", "fitting", "reading", "basis", "studies", "checking", "reporting"},
}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_point_one_way(layer):
    nodes = [
        node for path in (ROOT / "lifecheck" / layer).glob("*.py") for node in ast.walk(ast.parse(path.read_bytes()))
    ]
    names = {f"{node.module}.{name.name}" for node in nodes if isinstance(node, ast.ImportFrom) for name in node.names}
    names |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    own, packages = (
        {name.split(".")[1] for name in names if name.startswith("lifecheck.")},
        {n.split(".")[0] for n in names},
    )
    assert own <= MAY_IMPORT[layer] | {layer, "arrays", "errors", "limits", "__version__"}
    assert ("typer" in packages) == (layer == "cli")
    if layer in ("mortality", "valuation", "fitting"):
        assert not packages & {"os", "sys", "pathlib", "io", "rich"}
        assert not {node.id for node in nodes if isinstance(node, ast.Name)} & {"open", "print"}


@pytest.mark.parametrize(
    "words", [["rule-of-thumb", "--table", "soa:1705"], ["check", str(ROOT / "configs" / "starter")]]
)
def test_heavy_imports_wait(words):
    script = f"import sys; from lifecheck.cli.main import run; assert run({words}) == 0; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True, stderr=subprocess.DEVNULL).split()
    assert "numpy" in loaded
    assert not set(loaded) & {"scipy", "matplotlib", "pandas", "pymort", "jinja2", "xlsxwriter", "python_calamine"}
