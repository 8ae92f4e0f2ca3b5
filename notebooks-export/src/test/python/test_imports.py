import ast
from graphlib import TopologicalSorter
from pathlib import Path

import entromatch


def test_no_modules_import_each_other() -> None:
    """Imports inside functions count too."""
    imports = {
        file.stem: {
            node.module or alias.name
            for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
            if isinstance(node, ast.ImportFrom) and node.level
            for alias in node.names
        }
        for file in Path(entromatch.__file__).parent.glob("*.py")
    }
    order = list(TopologicalSorter(imports).static_order())
    assert order.index("_finished") < order.index("run") < order.index("_fitting")
