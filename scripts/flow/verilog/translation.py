"""Translates the chips file by file, as edits of the source's text, so that its layout and comments stay."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from .. import tools
from ..chips import DEFINES
from .declarations import Declarations
from .elaboration import Elaboration
from .scope import Scope, definitions
from .tree import Edit, Node, edited

COLUMNS = 120
_TITLE = """\
// This is Verilog-2005, which tvcosim derives from {}.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
"""


class _Module:
    """The edits of a module's file, gathered from each set of defines, as each shows other branches of an `ifdef."""

    def __init__(self, node: Node, files: list[str]) -> None:
        self.node, self.files, self.scope = node, files, Scope(node)
        self.edits: dict[Edit, None] = {}

    def text(self) -> str:
        file, header, end = self.node.file, self.node.one("ModuleHeader"), self.node.one("EndModuleKeyword")
        added = [Edit(header.end, header.end, self.scope.opening(self.files))]
        added.append(Edit(end.start, end.start, self.scope.closing()))
        # The file's own first comment stays first.
        about = len(re.findall(r"\A(?://.*\n)*", file.text)[0])
        added.append(Edit(about, about, _TITLE.format(file.name)))
        text = edited(file, 0, len(file.text), [*added, *self.edits])
        return "\n".join(part for line in text.split("\n") for part in _wrapped(line))


def _wrapped(line: str) -> Iterator[str]:
    """Lists of connections have grown, as each now names its signal."""
    indent = " " * (len(line) - len(line.lstrip()) + (0 if line.lstrip().startswith(".") else 4))
    while len(line) > COLUMNS and (comma := line.split("//")[0].rfind("), .", len(indent), COLUMNS)) > 0:
        yield line[: comma + 2]
        line = indent + line[comma + 3 :]
    yield line.rstrip()


def _renamed(file: str) -> str:
    return file.removesuffix(".sv").removesuffix(".v") + ".v"


def translate(rtl: Path, tops: Sequence[str]) -> dict[str, bytes]:
    """Each Verilog file and file list, by its path. A package has no file, because its users get copies."""
    modules: dict[str, _Module] = {}
    lists = {}
    for top in tops:
        files, done = tools.listed(rtl, top), set(modules)
        for defines in ((), DEFINES):
            facts = Elaboration(rtl, top, defines)
            members = list(facts.members(skip=done))
            shared = definitions(members)
            for node in (member for member in members if member.kind == "ModuleDeclaration"):
                if other := next((m for m in members if m.file is node.file and m is not node), None):
                    raise other.error("a file that has more than its one module")
                module = modules.setdefault(node.file.name, _Module(node, files))
                module.edits |= dict.fromkeys(Declarations(node, facts, shared, module.scope).edits(node))
            done |= {name for name, module in modules.items() if "`if" not in module.node.file.text}
        lists[f"{top}.f"] = "".join(f"{_renamed(name)}\n" for name in files if name in modules)
    texts = {_renamed(name): module.text() for name, module in modules.items()} | lists
    return {name: text.encode("latin-1") for name, text in texts.items()}
