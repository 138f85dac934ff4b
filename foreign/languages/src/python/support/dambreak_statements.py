"""Finds the statements of a script that some of its names depend on, so that its simulation need not run.

Leaving out too much would change a verdict, so nothing is assumed of what a call does. A statement is kept if it
defines something, sets a name that is needed, or can reach an object that is needed and could be changed.
"""

from __future__ import annotations

import ast
import builtins
import dis
import importlib.util
import inspect
import os
import re
from types import CodeType
from typing import Iterator

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
IMPORTS = (ast.Import, ast.ImportFrom)
ACTIONS = (ast.Call, ast.For, ast.While, ast.Raise, *IMPORTS)
# With these, code can reach a name without spelling it.
INDIRECT = {"exec", "eval", "globals", "locals", "vars", "setattr", "modules", "__dict__", "__globals__"}
# What is set in these may hold for a routine that does not name them.
SHARED = {"numpy", "sys", "os", "site", "warnings", "builtins"}
# The functions by which an installed library is set up.
SETTER = re.compile(
    r"(?i)_*(set|config|update|enable|disable|use|register|chdir|putenv|addsitedir|.*filter(warnings)?$)"
)
# These give a number, whatever they are given.
NUMBERS = {"float", "int", "len", "round", "float32", "float64", "pi", "eps"}
FILE = re.compile(r"[\w./-]*[./][\w./-]*\w")


def names(code: CodeType, action: str, is_later: bool = False) -> Iterator[tuple[str, bool]]:
    """The global names that `code` has this action for, and whether only in a call of what it defines."""
    is_shared = action == "LOAD" or code.co_name == "<module>"
    for step in dis.get_instructions(code):
        if step.opname == f"{action}_GLOBAL" or (step.opname == f"{action}_NAME" and is_shared):
            yield step.argval, is_later
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            is_function = bool(inner.co_flags & inspect.CO_OPTIMIZED) and not inner.co_name.endswith("comp>")
            yield from names(inner, action, is_later or is_function)


def base(node: ast.AST) -> str:
    """The name that `node` starts with, as `a` in `a.b()[0]`."""
    while isinstance(node, (ast.Attribute, ast.Subscript, ast.Call)):
        node = node.func if isinstance(node, ast.Call) else node.value
    return node.id if isinstance(node, ast.Name) else ""


def last_name(node: ast.AST) -> str:
    return str(getattr(node, "attr", getattr(node, "id", "")))


def origin(module: str) -> str:
    """Where the top of `module` is; empty if it is not found."""
    try:
        spec = importlib.util.find_spec(module.partition(".")[0])
    except (ImportError, ValueError):
        return ""
    return (spec.origin or "namespace") if spec else ""


def is_installed(module: str) -> bool:
    path = origin(module)
    return path in ("built-in", "frozen") or "-packages" in path or path.startswith(os.path.dirname(os.__file__))


class Statement:
    """One at the top of the file, or those that share a line."""

    def __init__(self, nodes: list[ast.stmt], first: int, last: int) -> None:
        self.nodes, self.lines = nodes, range(first, last + 1)
        self.parts = [part for node in nodes for part in ast.walk(node)]
        code = compile(ast.Module(nodes, []), "<script>", "exec")
        loads, stores = list(names(code, "LOAD")), [*names(code, "STORE"), *names(code, "DELETE")]
        self.reads, self.reads_now = {name for name, _ in loads}, {name for name, later in loads if not later}
        # A file is shared by its name, as a variable is.
        texts = (part.value for part in self.parts if isinstance(part, ast.Constant))
        self.reads |= {f"'{text}'" for text in texts if isinstance(text, str) and FILE.fullmatch(text)}
        self.reads |= {part.attr for part in self.parts if isinstance(part, ast.Attribute)} & INDIRECT
        self.binds = {name for name, later in stores if not later}
        self.rebinds = {name for name, later in stores if later}
        self.has_function = any(isinstance(part, FUNCTIONS) for part in self.parts)

    def imports(self) -> Iterator[tuple[str, str | None]]:
        """Each name that it imports, with its module if that is installed."""
        for part in self.parts:
            if isinstance(part, IMPORTS):
                for alias in part.names:
                    module = "." if getattr(part, "level", 0) else getattr(part, "module", alias.name)
                    installed = module.partition(".")[0] if module != "." and is_installed(module) else None
                    yield alias.asname or alias.name.partition(".")[0], installed


class Script:
    def __init__(self, source: bytes | str) -> None:
        tree = ast.parse(source)
        groups: list[tuple[list[ast.stmt], int, int]] = []
        for node in filter(is_reached, tree.body):
            first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
            nodes, first, _ = groups.pop() if groups and groups[-1][2] == first else ([], first, 0)
            groups.append(([*nodes, node], first, node.end_lineno or first))
        self.all = [Statement(*group) for group in groups]
        bound = {name for one in self.all for name in one.binds | one.rebinds}
        imported = [pair for one in self.all for pair in one.imports()]
        self.installed = {name: module for name, module in imported if module}
        # What comes from the project's other modules, which may share all that they hold.
        self.borrowed = {name for name, module in imported if not module}
        self.read = read = {name for one in self.all for name in one.reads if name.isidentifier()}
        unknown = read - bound - set(dir(builtins)) - INDIRECT - {"__file__"}
        if "*" in self.borrowed:
            self.borrowed |= unknown
        elif "*" in self.installed:
            self.installed.update(dict.fromkeys(unknown, self.installed["*"]))
        self.functions = {name for one in self.all if one.has_function for name in one.binds}
        self.members = {base(part) for one in self.all for part in one.parts if isinstance(part, ast.Attribute)}
        # The names whose objects cannot be changed, but for the settings of a library.
        self.fixed = set(dir(builtins)) - bound | {"__file__"}
        for one in self.all:
            if self.is_fixed(one):
                self.fixed |= one.binds
        self.fixed -= {name for one in self.all if not self.is_fixed(one) for name in one.binds}
        self.fixed -= {name for one in self.all for name in one.rebinds}
        self.fixed |= set(self.installed) - self.borrowed

    def is_plain(self, value: ast.AST) -> bool:
        """Whether it is a number, a string or a tuple of those."""
        if isinstance(value, (ast.BinOp, ast.UnaryOp, ast.Tuple)):
            return all(self.is_plain(part) for part in ast.iter_child_nodes(value) if isinstance(part, ast.expr))
        if isinstance(value, (ast.Call, ast.Attribute)):
            name = last_name(value.func if isinstance(value, ast.Call) else value)
            return name in NUMBERS or self.installed.get(base(value)) == "math"
        return isinstance(value, ast.Constant) or (isinstance(value, ast.Name) and value.id in self.fixed)

    def is_fixed(self, one: Statement) -> bool:
        def is_it(node: ast.stmt) -> bool:
            if not isinstance(node, ast.FunctionDef):
                return isinstance(node, (ast.Assign, ast.AnnAssign)) and self.is_plain(node.value or node)
            defaults = filter(None, [*node.args.defaults, *node.args.kw_defaults])
            is_bare = all(base(decorator) in self.installed for decorator in node.decorator_list)
            return is_bare and node.name not in self.members and all(map(self.is_plain, defaults))

        return all(map(is_it, one.nodes))

    def is_definition(self, one: Statement) -> bool:
        """Whether it may make a routine, or import what is installed. Either may be sought by no name."""
        node = one.nodes[0]
        if isinstance(node, ast.Assign) and isinstance(call := node.value, ast.Call):
            if base(call) not in self.functions:
                return len(call.args) == 1 and last_name(call.args[0]) in self.functions
            parts = [part for maker in self.all if base(call) in maker.binds for part in maker.parts[1:]]
            inner = {part.name for part in parts if isinstance(part, ast.FunctionDef)}
            results = [part.value for part in parts if isinstance(part, ast.Return) and part.value]
            return any(isinstance(value, ast.Lambda) or last_name(value) in inner for value in results)
        if isinstance(node, ast.Assign):
            return isinstance(node.value, ast.Lambda) or last_name(node.value) in self.functions
        # What is imported and never used is there for its effect.
        if isinstance(node, IMPORTS) and not one.binds & self.read:
            module = getattr(node, "module", node.names[0].name)
            return bool(node.names[0].name == "*" or getattr(node, "level", 0) or origin(module))
        if isinstance(node, (*IMPORTS, ast.Try)):
            return one.has_function or any(module or name == "*" for name, module in one.imports())
        return isinstance(node, ast.ClassDef) or (isinstance(node, (*FUNCTIONS, ast.If)) and one.has_function)

    def libraries_set(self, one: Statement) -> set[str]:
        """The installed libraries whose settings it may change."""

        def is_setting(part: ast.AST) -> bool:
            if isinstance(part, ast.Call):
                is_path = last_name(getattr(part.func, "value", part)) == "path"
                return bool(SETTER.match(last_name(part.func))) or (is_path and self.installed.get(base(part)) == "sys")
            is_member = isinstance(part, (ast.Attribute, ast.Subscript))
            return is_member and not isinstance(getattr(part, "ctx", None), ast.Load)

        return {self.installed[base(part)] for part in one.parts if is_setting(part) and base(part) in self.installed}

    def reach(self, one: Statement, roots: set[str]) -> tuple[set[str], set[str]]:
        """The names that it may set or change, by way of all that it mentions; and the libraries that it may set."""
        reached, reads = [one], set(one.reads)
        # What the routine does to its own state is no part of setting it up.
        others = [other for other in self.all if other is not one and not other.binds & roots & self.fixed]
        while more := [other for other in others if (other.binds | other.rebinds) & reads and other not in reached]:
            reached += more
            reads = reads.union(*(other.reads for other in more))
        is_borrowing = any(not module for other in reached for _, module in other.imports())
        # Names that are set together may share an object.
        shared = reads.union(*(other.binds for other in reached)) - self.fixed
        changed = (shared | reads & INDIRECT).union(one.binds, *(other.rebinds for other in reached))
        libraries = {library for other in reached for library in self.libraries_set(other)}
        return changed | self.borrowed if is_borrowing or reads & self.borrowed else changed, libraries

    def skipped(self, roots: set[str]) -> list[Statement]:
        """Those that `roots` do not depend on."""
        kept = [one for one in self.all if self.is_definition(one)]
        needed = roots.union(*(one.reads_now for one in kept))
        rest = {one: self.reach(one, roots) for one in self.all if one not in kept}
        count = None
        while count != (count := len(needed) - len(rest)):
            for one in kept:
                if one.binds & needed:
                    needed |= one.reads | {name for name, _ in one.imports() if one.has_function}
            libraries = SHARED | {self.installed[name] for name in needed & set(self.installed)}
            for one, (changed, settings) in list(rest.items()):
                if changed & (needed | INDIRECT) or settings & libraries:
                    needed |= one.reads
                    kept.append(one)
                    del rest[one]
        return [] if needed & INDIRECT else list(rest)


def is_reached(node: ast.stmt) -> bool:
    """An import runs neither a string nor what is under `if __name__ == "__main__"`."""
    if isinstance(node, ast.If) and not node.orelse:
        return ast.dump(node.test) != ast.dump(ast.parse('__name__ == "__main__"', mode="eval").body)
    return not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))


def reduced(source: bytes, roots: set[str]) -> tuple[bytes, list[int]]:
    """`source` with blank lines for what `roots` do not depend on, and the line of each action that is left out."""
    try:
        script = Script(source)
    except (SyntaxError, ValueError, RecursionError):
        return source, []
    skipped = [one for one in script.skipped(roots) if not script.is_fixed(one) or one.reads]
    numbers = {number for one in skipped for number in one.lines}
    lines = [b"\n" if number in numbers else line for number, line in enumerate(source.splitlines(True), 1)]
    return b"".join(lines), [one.lines[0] for one in skipped if any(isinstance(part, ACTIONS) for part in one.parts)]
