"""The sources as a plain syntax tree whose nodes know their place in the text, and edits of that text."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..tools import DesignError

# A file's name in its list, and an offset in it.
Place = tuple[str, int]


@dataclass(frozen=True)
class File:
    """A source. Each character of its text is one byte, because that is how slang counts."""

    name: str
    text: str


@dataclass(eq=False)
class Node:
    """A construct or a token. `kind` is slang's name for it."""

    kind: str
    file: File
    start: int
    end: int
    children: list["Node"] = field(default_factory=list)
    parent: "Node | None" = None

    @property
    def source(self) -> str:
        """As it is written."""
        return self.file.text[self.start : self.end]

    @property
    def place(self) -> Place:
        """Where it starts."""
        return self.file.name, self.start

    @property
    def name(self) -> str:
        """That of a declarator, a module, a typedef or the like: its first identifier."""
        return self.one("Identifier").source

    @property
    def indent(self) -> str:
        """Of its first line."""
        line = self.file.text[self.file.text.rfind("\n", 0, self.start) + 1 : self.start]
        return line[: len(line) - len(line.lstrip())]

    def all(self, *kinds: str) -> list["Node"]:
        """Its children of these kinds."""
        return [child for child in self.children if child.kind in kinds]

    def one(self, *kinds: str) -> "Node":
        """The first of them."""
        if found := self.all(*kinds):
            return found[0]
        raise self.error("this form")

    def below(self, *kinds: str) -> Iterator["Node"]:
        """All that it holds of these kinds, at any depth."""
        for child in self.children:
            if child.kind in kinds:
                yield child
            yield from child.below(*kinds)

    def above(self, *kinds: str) -> "Node | None":
        """The nearest node of these kinds that holds it."""
        return self.parent if self.parent is None or self.parent.kind in kinds else self.parent.above(*kinds)

    def comments_before(self) -> list[str]:
        """The lines of comment just above, if it is the first on its own line."""
        *lines, own = self.file.text[: self.start].split("\n")
        found: list[str] = []
        while not own.strip() and lines and lines[-1].lstrip().startswith("//"):
            found.insert(0, lines.pop().strip())
        return found

    def comment_after(self) -> str:
        """The comment that ends its last line, with the blanks that set it off."""
        comment = re.compile(r"[^\n]*?(//[^\n]*)").match(self.file.text, self.end)
        return f"  {comment[1]}" if comment else ""

    def error(self, what: str) -> DesignError:
        """Says that it cannot be translated."""
        line = self.file.text.count("\n", 0, self.start) + 1
        excerpt = self.file.text.split("\n")[line - 1].strip()
        return DesignError(f"{self.file.name}:{line}: cannot write {what} in Verilog-2005: {excerpt}")


class Edit(NamedTuple):
    """New text for a range of a file."""

    start: int
    end: int
    text: str


def edited(file: File, start: int, end: int, edits: Iterable[Edit]) -> str:
    """A range of a file, with edits that lie in it. Insertions at one place keep their order."""
    parts = []
    for edit in sorted(edits, key=lambda edit: edit[:2]):
        if edit.start < start:
            raise Node("", file, edit.start, edit.end).error("what changes its form with a define")
        parts += [file.text[start : edit.start], edit.text]
        start = edit.end
    return "".join([*parts, file.text[start:end]])
