"""The text keys that the code names, found in its syntax tree.

An f-string is known by its pattern, which has `*` for each field: `f"cover.{x}"` is `cover.*`.
"""

import ast
import re
from dataclasses import dataclass, field
from itertools import product

_TAKES_A_KEY = re.compile(r"(.*\.)?(_?say|Message|Fault|labelled)|Say\(.*\)|catalogue\(\)")
_IN_FORMULA = re.compile(r"'([\w.]+)'")  # as the workbook's formulas quote a key
_DOTTED = re.compile(r"[\w*]+(\.[\w*]+)+")


@dataclass
class KeysInCode:
    """Each key or pattern with a place where it stands."""

    spelt: dict[str, str] = field(default_factory=dict)  # whole keys
    patterns: dict[str, str] = field(default_factory=dict)  # whose values the file does not spell


def keys_in(sources, sections, look_alikes=frozenset()):
    """From source texts by file name.

    A string counts as a key where it is passed as one. It also counts where it is dotted and starts
    with one of the catalogue's `sections`, unless it is one of `look_alikes`.
    """

    def looks_like_key(text):
        return _DOTTED.fullmatch(text) is not None and text.split(".")[0] in sections

    found = KeysInCode()
    for name, text in sources.items():
        source = _SourceFile(text)
        for node in source.strings():
            place = f"{name}:{node.lineno}"
            pattern = _pattern(node)
            passed = source.is_passed_as_key(node)
            if passed or (looks_like_key(pattern) and not source.is_index(node)):
                keys = source.values(node)
            else:
                keys = [key for key in _IN_FORMULA.findall(pattern) if looks_like_key(key)]
            if keys is None:
                found.patterns[pattern] = place
            else:
                found.spelt |= {key: place for key in keys if passed or key not in look_alikes}
    return found


def filled(pattern, value):
    """`value` is a tuple where the pattern has several fields."""
    parts = value if isinstance(value, tuple) else (value,)
    return pattern.replace("*", "{}").format(*parts)


def _pattern(node):
    if isinstance(node, ast.Constant):
        return node.value
    return "".join(part.value if isinstance(part, ast.Constant) else "*" for part in node.values)


def _joined(lists):
    """None stands for values that cannot be known, and one such list spoils the whole."""
    if not lists or None in lists:
        return None
    return [value for values in lists for value in values]


class _SourceFile:
    def __init__(self, text):
        self.tree = ast.parse(text)
        self.parent = {
            child: node for node in ast.walk(self.tree) for child in ast.iter_child_nodes(node)
        }

    def strings(self):
        for node in ast.walk(self.tree):
            is_literal = isinstance(node, ast.Constant) and isinstance(node.value, str)
            is_string = is_literal or isinstance(node, ast.JoinedStr)
            if is_string and not isinstance(self.parent[node], ast.JoinedStr):
                yield node

    def is_passed_as_key(self, node):
        parent = self.parent[node]
        if isinstance(parent, ast.BoolOp) or (
            isinstance(parent, ast.IfExp) and node is not parent.test
        ):
            return self.is_passed_as_key(parent)
        if isinstance(parent, ast.Call) and parent.args and node is parent.args[0]:
            return _TAKES_A_KEY.fullmatch(ast.unparse(parent.func)) is not None
        return self.is_index(node) and _TAKES_A_KEY.fullmatch(ast.unparse(parent.value)) is not None

    def is_index(self, node):
        """As a factor's key is, in `f["chambers.lowest"]`."""
        parent = self.parent[node]
        is_lookup = isinstance(parent, ast.Subscript) and isinstance(parent.ctx, ast.Load)
        return is_lookup and node is parent.slice

    def values(self, node):
        """Every value that an expression can take, or None unless this file spells them all."""
        match node:
            case ast.Constant():
                return [str(node.value)]
            case ast.FormattedValue():
                return self.values(node.value)
            case ast.IfExp():
                return _joined([self.values(node.body), self.values(node.orelse)])
            case ast.JoinedStr():
                parts = [self.values(part) for part in node.values]
                return None if None in parts else ["".join(each) for each in product(*parts)]
            case ast.Name():
                return self._of_name(node, self.values)
        return None

    def _items(self, node):
        """The values that a loop over an expression gives."""
        match node:
            case ast.Tuple() | ast.List() | ast.Set():
                return _joined([self.values(item) for item in node.elts])
            case ast.Dict():
                return _joined([self.values(key) for key in node.keys])
            case ast.Name() if not self._is_added_to(node.id):
                return self._of_name(node, self._items)
        return None

    def _is_added_to(self, name):
        methods = [node for node in ast.walk(self.tree) if isinstance(node, ast.Attribute)]
        growing = [node for node in methods if node.attr in ("append", "extend", "insert", "add")]
        return any(ast.unparse(node.value) == name for node in growing)

    def _of_name(self, name, read):
        """From the nearest loop over the name, or else from all that its scope assigns to it."""
        scope = name
        while scope in self.parent:
            scope = self.parent[scope]
            loops = [scope] if isinstance(scope, ast.For) else getattr(scope, "generators", [])
            for loop in loops:
                if _bindings(loop.target, name.id):
                    is_simple = isinstance(loop.target, ast.Name) and read == self.values
                    return self._items(loop.iter) if is_simple else None
            if isinstance(scope, ast.FunctionDef | ast.Lambda) and _bindings(scope.args, name.id):
                return None
            if isinstance(scope, ast.FunctionDef | ast.Module):
                bindings = _bindings(scope, name.id)
                if bindings:
                    return _joined([self._assigned(target, read) for target in bindings])
        return None

    def _assigned(self, target, read):
        statement = self.parent[target]
        if isinstance(statement, ast.Assign | ast.AnnAssign):
            return read(statement.value)
        return None


def _bindings(scope, name):
    """The places within `scope` that give the name a value."""
    found = []
    for node in ast.walk(scope):
        is_target = isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
        if (is_target and node.id == name) or (isinstance(node, ast.arg) and node.arg == name):
            found.append(node)
    return found
