"""Finds the statements of a script that some of its names depend on, so that its simulation need not run.

A statement is kept if it defines something, or may set or change a name that is needed. Where that cannot be
told, it is kept.
"""

from __future__ import annotations

import ast
import builtins
import dis
import importlib.util
import inspect
import os
from types import CodeType
from typing import Iterable, Iterator

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
IMPORTS = (ast.Import, ast.ImportFrom)
# With these, code can reach a name without spelling it.
INDIRECT = {"exec", "eval", "globals", "locals", "vars"}
# These change their first argument.
SETTERS = {"setattr", "copyto", "put", "next"}
# What is set in these holds for every module.
SHARED = {"sys", "os", "site", "warnings", "builtins"}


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


def base(node: ast.AST) -> set[str]:
    """The variables whose objects `node` may stand for or hold, as `a` in `a.b[0]` and in `[a]`."""
    if isinstance(node, (ast.Attribute, ast.Subscript, ast.Starred, ast.keyword)):
        return base(node.value)
    if isinstance(node, (ast.Tuple, ast.List, ast.Dict, ast.IfExp, ast.BoolOp)):
        return {name for child in ast.iter_child_nodes(node) for name in base(child)}
    return {node.id} if isinstance(node, ast.Name) else set()


def is_installed(module: str) -> bool:
    try:
        spec = importlib.util.find_spec(module.partition(".")[0])
    except (ImportError, ValueError):
        return False
    origin = (spec and spec.origin) or ""
    return origin in ("built-in", "frozen") or "-packages" in origin or origin.startswith(os.path.dirname(os.__file__))


class Statement:
    """One at the top of the file, or those that share a line."""

    def __init__(self, nodes: list[ast.stmt], first: int, last: int) -> None:
        self.nodes, self.lines = nodes, range(first, last + 1)
        self.parts = [part for node in nodes for part in ast.walk(node)]
        code = compile(ast.Module(nodes, []), "<script>", "exec")
        loads, stores = list(names(code, "LOAD")), [*names(code, "STORE"), *names(code, "DELETE")]
        self.reads, self.reads_now = {name for name, _ in loads}, {name for name, later in loads if not later}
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
        self.bound = {name for one in self.all for name in one.binds | one.rebinds}
        imported = [pair for one in self.all for pair in one.imports()]
        self.installed = {name: module for name, module in imported if module}
        self.borrowed = {name for name, module in imported if not module}
        unknown = {name for one in self.all for name in one.reads} - self.bound - set(dir(builtins)) - {"__file__"}
        if "*" in self.borrowed:
            self.borrowed |= unknown
        elif "*" in self.installed:
            self.installed.update(dict.fromkeys(unknown, self.installed["*"]))
        self.functions = {name for one in self.all if one.has_function for name in one.binds}
        self.constants: set[str] = set()
        for one in self.all:
            if self.is_constant(one):
                self.constants |= one.binds
        self.constants -= {name for one in self.all if not self.is_constant(one) for name in one.binds}

    def is_constant(self, one: Statement) -> bool:
        """Whether it only gives names to numbers or strings, which no call can change."""
        plain = (ast.Assign, ast.AnnAssign, ast.Name, ast.Constant, ast.BinOp, ast.UnaryOp, ast.Tuple)
        parts = (part for part in one.parts if isinstance(part, (ast.stmt, ast.expr)))
        return all(isinstance(part, plain) for part in parts) and one.reads <= self.constants | {"float", "int"}

    def is_definition(self, one: Statement) -> bool:
        """Whether it may make a routine, or import what is installed. Either may be sought by no name."""
        node = one.nodes[0]
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Call):
            makers = (other for other in self.all if other.binds & base(node.value.func))
            is_made = any(sum(isinstance(part, FUNCTIONS) for part in other.parts) > 1 for other in makers)
            is_wrapped = len(node.value.args) == 1 and bool(base(node.value.args[0]) & self.functions)
            return is_made or is_wrapped
        if isinstance(node, ast.Assign):
            return one.has_function or bool(base(node.value) & self.functions)
        if isinstance(node, (*IMPORTS, ast.Try)):
            return one.has_function or any(module or name == "*" for name, module in one.imports())
        return isinstance(node, ast.ClassDef) or (isinstance(node, (*FUNCTIONS, ast.If)) and one.has_function)

    def changed(self, part: ast.AST) -> set[str]:
        """The names whose objects `part` may change, or give another name to."""
        if isinstance(getattr(part, "ctx", None), (ast.Store, ast.Del)) and not isinstance(part, ast.Name):
            return set() if isinstance(part, (ast.Tuple, ast.List)) else base(part)
        found: set[str] = set()
        if isinstance(part, ast.Call):
            callee = base(part.func)
            is_foreign = bool(callee) and not callee & ((self.bound | self.borrowed) - set(self.installed))
            name = getattr(part.func, "attr", getattr(part.func, "id", ""))
            given = [*part.args, *part.keywords]
            passed = given if name in SETTERS or not is_foreign else [one for one in part.keywords if one.arg == "out"]
            found = {name for one in passed for name in base(one)}
            found |= callee if isinstance(part.func, ast.Attribute) else set()
            # Modules of the project's own may share what they hold.
            found |= self.borrowed if callee & self.borrowed else set()
        elif isinstance(part, ast.Expr) and isinstance(part.value, ast.Call):
            # As in `np.seterr(all="raise")`, and not in `np.save("depth", h)`.
            used = {one.id for one in ast.walk(part) if isinstance(one, ast.Name)} & self.bound
            callee = base(part.value.func) & set(self.installed)
            is_shared = any(self.installed[name] in SHARED for name in callee)
            name = getattr(part.value.func, "attr", "")
            is_setting = is_shared or used <= self.constants | set(self.installed)
            return callee if is_setting and name not in ("exit", "system", "mkdir", "makedirs", "remove") else set()
        elif isinstance(part, (ast.Assign, ast.AnnAssign, ast.Return, ast.For)):
            value = part.iter if isinstance(part, ast.For) else part.value
            found = base(value) if value else set()
        return found - self.constants - set(self.installed)

    def effects(self, one: Statement) -> tuple[set[str], set[str]]:
        """What running it may change, and what it may read, through the functions that it calls as well."""
        reached, reads = [one], set(one.reads)
        while more := [
            other for other in self.all if other.has_function and other.binds & reads and other not in reached
        ]:
            reached += more
            reads = reads.union(*(other.reads for other in more))
        changed = {name for other in reached for part in other.parts for name in self.changed(part)}
        plain = {node.name for other in self.all for node in other.nodes if isinstance(node, ast.FunctionDef)}
        stored = {name for part in one.parts if not isinstance(part, ast.Call) for name in self.changed(part)}
        return (changed - plain).union(stored, *(other.rebinds for other in reached)), reads

    def skipped(self, roots: Iterable[str]) -> list[Statement]:
        """Those that `roots` do not depend on."""
        kept = [one for one in self.all if self.is_definition(one)]
        needed = set(roots).union(*(one.reads_now for one in kept))
        needed |= {name for name, module in self.installed.items() if module in SHARED}
        rest = {one: self.effects(one) for one in self.all if one not in kept}
        count = None
        while count != (count := len(needed) - len(rest)):
            needed = needed.union(*(one.reads for one in kept if one.binds & needed))
            for one, (changed, reads) in list(rest.items()):
                is_import = isinstance(one.nodes[0], IMPORTS) and needed & self.borrowed
                is_for_effect = is_import and not any(one.binds & other.reads for other in self.all)
                if (one.binds | changed) & needed or reads & INDIRECT or is_for_effect:
                    # What it binds may be another name for what it changes.
                    needed |= one.reads | (one.binds if changed & needed else set())
                    kept.append(one)
                    del rest[one]
        return [] if needed & INDIRECT else list(rest)


def is_reached(node: ast.stmt) -> bool:
    """An import runs neither a string nor what is under `if __name__ == "__main__"`."""
    if isinstance(node, ast.If) and not node.orelse:
        return ast.dump(node.test) != ast.dump(ast.parse('__name__ == "__main__"', mode="eval").body)
    return not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))


def reduced(source: bytes, roots: Iterable[str]) -> tuple[bytes, list[int]]:
    """`source` with blank lines for what `roots` do not depend on, and the line of each action that is left out."""
    try:
        script = Script(source)
    except (SyntaxError, ValueError, RecursionError):
        return source, []
    skipped = [one for one in script.skipped(roots) if not (script.is_constant(one) and not one.reads)]
    numbers = {number for one in skipped for number in one.lines}
    lines = [b"\n" if number in numbers else line for number, line in enumerate(source.splitlines(True), 1)]
    return b"".join(lines), [one.lines[0] for one in skipped if not script.is_constant(one)]
