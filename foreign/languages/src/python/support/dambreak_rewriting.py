"""Adds reports to the functions in the user's files, as each is compiled."""

from __future__ import annotations

import ast
import builtins
import copy
import json
import operator
import os
from typing import Any

import dambreak_importing
import dambreak_reporting

IS_COVERAGE = os.environ["DAMBREAK_INSTRUMENT"] == "Coverage"
SITES = dambreak_reporting.RECORD + ".sites"
# Names that end in two underscores are not mangled inside a class.
REPORTS, OPERATOR = "__dambreak__", "__dambreak_operator__"
SIGNS: dict[type, tuple[str, str]] = {
    ast.Add: ("+", "add"),
    ast.Sub: ("-", "sub"),
    ast.Mult: ("*", "mul"),
    ast.Div: ("/", "truediv"),
    ast.Pow: ("pow", "pow"),
}
FUNCTIONS = {name: name for name in "sqrt cbrt exp log log10 asin acos pow max min hypot copysign".split()}
FUNCTIONS.update(maximum="max", minimum="min", fmax="max", fmin="min", power="pow", divide="/")
FUNCTIONS.update(arcsin="asin", arccos="acos")
ORDERS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq)


def member(owner: str, name: str) -> ast.expr:
    return ast.Attribute(ast.Name(owner, ast.Load()), name, ast.Load())


class Rewriter(ast.NodeTransformer):
    """Rewrites what is inside functions. Its sites are numbered from `first`."""

    def __init__(self, first: int) -> None:
        self.first, self.in_function, self.in_test = first, False, False
        self.sites: list[tuple[Any, int]] = []

    def site(self, action: Any, node: Any) -> int:
        self.sites.append((action, node.lineno))
        return self.first + len(self.sites) - 1

    def call(self, name: str, site: int, *arguments: ast.expr) -> ast.expr:
        return ast.Call(member(REPORTS, name), [ast.Constant(site), *arguments], [])

    def start_of_line(self, node: ast.stmt) -> ast.stmt:
        site = self.site("line", node)
        if IS_COVERAGE:
            flag = ast.Subscript(member(REPORTS, "reached"), ast.Constant(2 * site), ast.Store())
            return ast.copy_location(ast.Assign([flag], ast.Constant(1)), node)
        return ast.copy_location(ast.Expr(self.call("line", site)), node)

    def visit(self, node: Any) -> Any:
        if isinstance(node, (ast.FunctionDef, ast.Lambda)):
            outer, self.in_function = self.in_function, True
            if isinstance(node, ast.Lambda):
                node.body = self.stored(node.body)
            else:
                visited = map(self.visit, node.body)
                node.body = [one for new in visited for one in (new if isinstance(new, list) else [new])]
            self.in_function = outer
            return node
        if not self.in_function:
            return self.generic_visit(node)
        if not isinstance(node, ast.stmt):
            new = super().visit(node)
            return ast.copy_location(new, node) if new is not node else node
        is_text = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if is_text or isinstance(node, (ast.Global, ast.Nonlocal)):
            return node
        return [self.start_of_line(node), ast.copy_location(super().visit(node), node)]

    def visit_test(self, node: Any) -> Any:
        test, node.test = node.test, ast.Constant(True)
        self.generic_visit(node)
        outer, self.in_test = self.in_test, True
        if not isinstance(test, ast.Constant):
            site = self.site("branch", test)
            test = self.call("reach_branch" if IS_COVERAGE else "branch", site, self.visit(test))
        node.test, self.in_test = test, outer
        return node

    visit_If = visit_While = visit_IfExp = visit_test

    def visit_Compare(self, node: ast.Compare) -> Any:
        self.generic_visit(node)
        if not all(isinstance(order, ORDERS) for order in node.ops):
            return node
        if not IS_COVERAGE:
            sides = [node.left, *node.comparators]
            for k in range(len(node.ops)):
                site = self.site("compare", node)
                sides[k : k + 2] = self.call("hold", site, sides[k]), self.call("compare", site, sides[k + 1])
            node.left, *node.comparators = sides
        if self.in_test:
            return node
        return self.call("reach_mask" if IS_COVERAGE else "mask", self.site("branch", node), node)

    def operation(self, node: Any, name: str, function: ast.expr, *arguments: ast.expr) -> ast.expr:
        return self.call("operate", self.site({"operation": name}, node), function, *arguments)

    def visit_BinOp(self, node: ast.BinOp) -> Any:
        self.generic_visit(node)
        if IS_COVERAGE or type(node.op) not in SIGNS:
            return node
        sign, name = SIGNS[type(node.op)]
        return self.operation(node, sign, member(OPERATOR, name), node.left, node.right)

    def visit_Call(self, node: ast.Call) -> Any:
        name = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
        self.generic_visit(node)
        if IS_COVERAGE or not node.args or any(isinstance(argument, ast.Starred) for argument in node.args):
            return node
        if name == "isclose" and len(node.args) > 1:
            site = self.site("compare", node)
            node.args[:2] = self.call("hold", site, node.args[0]), self.call("compare", site, node.args[1])
        if name in FUNCTIONS and not node.keywords:
            return self.operation(node, FUNCTIONS[name], node.func, *node.args)
        return node

    def stored(self, value: Any) -> Any:
        """`value` rewritten, and reported element by element if it is written out as several."""
        if IS_COVERAGE or isinstance(value, ast.Starred):
            return self.visit(value)
        if isinstance(value, (ast.Tuple, ast.List)):
            value.elts = list(map(self.stored, value.elts))
        elif isinstance(value, ast.Dict):
            value.values = list(map(self.stored, value.values))
        else:
            return self.call("store", self.site("store", value), self.visit(value))
        return value

    def visit_assignment(self, node: Any) -> Any:
        if node.value is not None:
            node.value = self.stored(node.value)
        return node

    visit_Assign = visit_AnnAssign = visit_Return = visit_assignment

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        # The target is about to be evaluated twice, which a call in it might notice.
        is_plain = not any(isinstance(part, ast.Call) for part in ast.walk(node.target))
        if IS_COVERAGE or type(node.op) not in SIGNS or not is_plain:
            node.value = self.visit(node.value)
            return node
        (sign, name), before = SIGNS[type(node.op)], copy.deepcopy(node.target)
        before.ctx = ast.Load()
        after = self.operation(node, sign, member(OPERATOR, "i" + name), before, self.visit(node.value))
        return ast.Assign([node.target], self.call("store", self.site("store", node), after))


def rewritten(source: Any, path: str) -> Any:
    """The tree of a file. Its sites are listed once, and keep their numbers after a restart."""
    with open(SITES, "a+", encoding="utf-8") as file:
        file.seek(0)
        listed = dict(map(json.loads, file))
        earlier = list(listed)[: list(listed).index(path)] if path in listed else list(listed)
        rewriter = Rewriter(sum(len(listed[other]) for other in earlier))
        tree = ast.fix_missing_locations(rewriter.visit(ast.parse(source, path)))
        if path not in listed:
            file.write(json.dumps([path, rewriter.sites]) + "\n")
    return tree


def install(job: dict[str, Any]) -> None:
    vars(builtins).update({REPORTS: dambreak_reporting, OPERATOR: operator})
    dambreak_importing.install(job, rewritten)
