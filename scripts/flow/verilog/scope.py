"""The names of one module: its own, those that it borrows from packages, and the helpers that it is given."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from .tree import Node, Place


@dataclass(frozen=True)
class Definition:
    """A name that a package or a file declares, or a type that a module does. `package` is empty outside one."""

    package: str
    identifier: Node
    member: Node  # the whole declaration


def definitions(members: Iterable[Node], package: str = "") -> dict[tuple[str, str], Definition]:
    """What some declarations define, by package and name."""
    found: dict[tuple[str, str], Definition] = {}
    for member in members:
        identifiers = []
        if member.kind == "PackageDeclaration":
            found |= definitions(member.children, member.one("PackageHeader").name)
        elif member.kind == "FunctionDeclaration":
            identifiers = [member.one("FunctionPrototype").one("IdentifierName")]
        elif member.kind == "ParameterDeclarationStatement":
            identifiers = [declarator.children[0] for declarator in member.below("Declarator")]
        elif member.kind == "TypedefDeclaration":
            values = [value for enum in member.all("EnumType") for value in enum.all("Declarator")]
            identifiers = [member.one("Identifier"), *(value.children[0] for value in values)]
        found |= {(package, name.source): Definition(package, name, member) for name in identifiers}
    return found


class Scope:
    """What a module needs beside its own text. It lasts while the module is read with each set of defines."""

    def __init__(self, module: Node) -> None:
        code = re.sub(r"//.*|\w+::\w+|\.\w+", "", module.source)
        self._taken = set(re.findall(r"\w+", code))
        self._names: dict[Place | str, str] = {}
        self.borrowed: dict[Place, str] = {}  # the text of each declaration that is copied in
        self.genvars: set[str] = set()
        self.helpers: dict[str, str] = {}

    def name(self, key: Place | str, wanted: str, prefix: str) -> str:
        """A name that is the same each time for one key, with a prefix if the module has it already."""
        if key not in self._names:
            while wanted in self._taken:
                wanted = f"{prefix}_{wanted}"
            self._taken.add(wanted)
            self._names[key] = wanted
        return self._names[key]

    def opening(self, files: list[str]) -> str:
        """What follows the ports. Copies keep the order of the file list, in which each follows what it uses."""
        text, last = "", ""
        for file, start in sorted(self.borrowed, key=lambda place: (files.index(place[0]), place[1])):
            copied = self.borrowed[file, start]
            if file != last:
                text += f"\n\n  // ---- From {file}\n"
            elif not copied.startswith("  localparam") or text.endswith("endfunction"):
                text += "\n"
            text += f"\n{copied}"
            last = file
        if text:
            text = f"{text[1:]}\n\n  // ---- This module's own\n"
        return text + (f"\n  genvar {', '.join(sorted(self.genvars))};" if self.genvars else "")

    def closing(self) -> str:
        """What comes before `endmodule`."""
        if not self.helpers:
            return ""
        about = (
            "  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.\n"
        )
        return "\n" + about + "".join(f"  {text}\n" for _, text in sorted(self.helpers.items()))
