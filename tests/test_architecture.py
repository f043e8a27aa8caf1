import ast
from pathlib import Path

import grader

PACKAGE = Path(grader.__file__).parent
LAYERS = (
    "messages errors reliability resources files workers intake steps assignments marking texts documents "
    "moodle course checking api cli"
)


def test_imports_point_one_way():
    rank = {name: place for place, name in enumerate(LAYERS.split())}
    backwards = []
    for path in PACKAGE.rglob("*.py"):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            imported = (node.module or "").split(".") if isinstance(node, ast.ImportFrom) else []
            if not layer.startswith("__") and imported[:1] == ["grader"] and rank[imported[1]] > rank[layer]:
                backwards.append(f"{path.name} imports {node.module}")
    assert backwards == []
