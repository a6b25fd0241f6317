"""Checks that imports flow one way: down these layers, and never in a circle within one."""

import ast
import graphlib
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent / "game"

# Highest first. A module belongs to the longest name that it starts with.
LAYERS = (
    ("__main__", "api"),
    ("cli",),
    ("ui",),
    ("training.debrief",),
    ("studies",),
    ("records", "checking", "importing"),
    ("systems.render",),
    ("simulation",),
    ("training",),
    ("scenario",),
    ("commands",),
    ("systems",),
    ("population",),
    ("air",),
    ("routes",),
    ("engine", "components"),
    ("level",),
    ("support",),
    ("models",),
)


def read_imports(package: Path) -> dict[str, set[str]]:
    """What each module imports from the package, at any depth of its code. The top level is left out."""
    files = {
        ".".join(file.relative_to(package).with_suffix("").parts).removesuffix(".__init__"): file
        for file in package.rglob("*.py")
        if file != package / "__init__.py"
    }

    def imported(file: Path) -> Iterator[str]:
        for node in _running(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                for name in (f"{node.module}.{alias.name}" for alias in node.names):
                    yield name if name.partition(".")[2] in files else str(node.module)

    prefix = f"{package.name}."
    return {
        module: {name.removeprefix(prefix) for name in imported(file) if name.startswith(prefix)}
        for module, file in files.items()
    }


def _running(node: ast.AST) -> Iterator[ast.AST]:
    """All but what only the type checker sees."""
    yield node
    if not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from _running(child)


def find_faults(imports: Mapping[str, set[str]]) -> list[str]:
    depths = {module: _depth(module) for module in {*imports}.union(*imports.values())}
    if strays := sorted(module for module, depth in depths.items() if depth < 0):
        return [f"{module} is in no layer. Add it to LAYERS." for module in strays]
    bound = {module: sorted(imports[module]) for module in sorted(imports)}
    faults = [
        f"{one} imports {other}, from a higher layer."
        for one in bound
        for other in bound[one]
        if depths[other] < depths[one]
    ]
    within = {one: [other for other in bound[one] if depths[other] == depths[one]] for one in bound}
    try:
        graphlib.TopologicalSorter(within).prepare()
    except graphlib.CycleError as error:
        faults.append(f"These import each other in a circle: {', '.join(error.args[1][1:])}.")
    return faults


def _depth(module: str) -> int:
    found = [
        (len(name), depth)
        for depth, layer in enumerate(LAYERS)
        for name in layer
        if f"{module}.".startswith(f"{name}.")
    ]
    return max(found, default=(0, -1))[1]


if __name__ == "__main__":
    found = find_faults(read_imports(PACKAGE))
    print(*(f"tools/layers.py: {fault}" for fault in found) if found else ["Imports flow one way."], sep="\n")
    sys.exit(bool(found))
