"""What slang knows of a chip: its syntax, and the widths, signs and drivers that the syntax does not show."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyslang
from pyslang import ast, parsing, syntax

from .. import tools
from ..tools import DesignError
from .tree import File, Node, Place


@dataclass(frozen=True)
class Shape:
    """A packed type as a plain vector."""

    width: int
    signed: bool


@dataclass(frozen=True)
class Field:
    """A member of a packed struct."""

    shape: Shape
    offset: int
    ends_at_zero: bool  # its range


def _shape(kind: Any) -> Shape:  # noqa: ANN401 # slang's objects have their classes only at run time
    return Shape(kind.bitWidth, kind.isSigned)


def _literal(value: Any, shape: Shape) -> str:  # noqa: ANN401
    number = int(value.value)
    if shape == Shape(32, signed=True):
        return str(number)
    return f"{shape.width}'{'s' * shape.signed}d{number % (1 << shape.width)}"


class Elaboration:
    """One top module, with some defines. Each fact goes by the place of a name's declaration, or of an expression."""

    def __init__(self, rtl: Path, top: str, defines: tuple[str, ...]) -> None:
        self.types: dict[Place, Shape] = {}
        self.fields: dict[Place, Field] = {}
        self.constants: dict[Place, str] = {}
        self.accesses: dict[Place, Place] = {}  # the field that each `a.b` names
        self.targets: set[Place] = set()  # those of them that are assigned to
        self.casts: dict[Place, Shape] = {}
        self.widths: dict[Place, set[int]] = defaultdict(set)  # of each `'0` or `'1`, and of a system call's argument
        self.writes: Counter[Place] = Counter()  # of each variable
        self.procedural_writes: Counter[Place] = Counter()

        self._sources = pyslang.SourceManager()
        self._files: dict[int, File] = {}
        buffers = []
        for name in tools.listed(rtl, top):
            buffers.append(self._sources.readSource(rtl / name))
            self._files[buffers[-1].id.id] = File(name, (rtl / name).read_bytes().decode("latin-1"))
        preprocessor, options = parsing.PreprocessorOptions(), ast.CompilationOptions()
        preprocessor.predefines, options.topModules = list(defines), {top}
        tree = syntax.SyntaxTree.fromBuffers(buffers, self._sources, pyslang.Bag([preprocessor]))
        compilation = ast.Compilation(pyslang.Bag([options]))
        compilation.addSyntaxTree(tree)
        if errors := [found for found in compilation.getAllDiagnostics() if found.isError()]:
            raise DesignError(pyslang.DiagnosticEngine.reportAll(self._sources, errors).strip())
        compilation.getRoot().visit(self._note)
        self._members: list[Any] = list(tree.root)[:-1]
        self._compilation = compilation  # it owns what the members point to

    def members(self, skip: set[str]) -> Iterator[Node]:
        """The modules, the packages and what stands outside both, but not the modules of the files to skip."""
        for member in self._members:
            is_module = member.kind == syntax.SyntaxKind.ModuleDeclaration
            if not (is_module and self._place(member.sourceRange.start)[0] in skip):
                yield from self._node(member)

    def _place(self, location: pyslang.SourceLocation) -> Place:
        if location.buffer.id not in self._files:
            use = self._sources.getFullyExpandedLoc(location)
            place = f"{self._sources.getFileName(use)}:{self._sources.getLineNumber(use)}"
            raise DesignError(f"{place}: cannot write a macro or an included file in Verilog-2005")
        return self._files[location.buffer.id].name, location.offset

    def _node(self, item: Any) -> Iterator[Node]:  # noqa: ANN401
        """Nothing for what has no text, such as an implicit type."""
        if isinstance(item, parsing.Token):
            if item.rawText:
                _, start = self._place(item.location)
                file = self._files[item.location.buffer.id]
                # slang first reads `'h8e+3` as a real number, and the pieces that it then cuts off start too early.
                start = max(start, file.text.find(item.rawText, start))
                yield Node(item.kind.name, file, start, start + len(item.rawText))
        elif item is not None and (children := [node for child in item for node in self._node(child)]):
            node = Node(item.kind.name, children[0].file, children[0].start, children[-1].end, children)
            for child in children:
                child.parent = node
            yield node

    def _start(self, expression: Any) -> Place:  # noqa: ANN401
        return self._place(expression.sourceRange.start)

    def _assigned(self, target: Any) -> Iterator[Place]:  # noqa: ANN401
        if isinstance(target, ast.ConcatenationExpression):
            for operand in target.operands:
                yield from self._assigned(operand)
        elif symbol := target.getSymbolReference():
            while isinstance(
                target, ast.RangeSelectExpression | ast.ElementSelectExpression | ast.MemberAccessExpression
            ):
                self.targets.add(self._start(target))
                target = target.value
            yield self._place((target.getSymbolReference() or symbol).location)

    def _note_procedural(self, item: Any) -> None:  # noqa: ANN401
        if isinstance(item, ast.AssignmentExpression):
            self.procedural_writes.update(self._assigned(item.left))

    def _note(self, item: Any) -> None:  # noqa: ANN401
        match item:
            case ast.AssignmentExpression():
                self.writes.update(self._assigned(item.left))
            case ast.ProceduralBlockSymbol():
                item.visit(self._note_procedural)
            case ast.ConversionExpression() if not item.isImplicit:
                self.casts[self._start(item)] = _shape(item.type)
            case ast.UnbasedUnsizedIntegerLiteral():
                self.widths[self._start(item)].add(item.type.bitWidth)
            case ast.CallExpression() if item.isSystemCall and item.arguments:
                self.widths[self._start(item)].add(item.arguments[0].type.bitWidth)
            case ast.MemberAccessExpression():
                self.accesses[self._start(item)] = self._place(item.member.location)
            case ast.ParameterSymbol() if item.type.isIntegral and isinstance(item.value.value, pyslang.SVInt):
                self.constants[self._place(item.location)] = _literal(item.value, _shape(item.type))
            case ast.TypeAliasType():
                self._note_type(item)

    def _note_type(self, alias: Any) -> None:  # noqa: ANN401
        kind = alias.canonicalType
        self.types[self._place(alias.location)] = _shape(kind)
        for member in kind if kind.isEnum or kind.isStruct else ():
            if isinstance(member, ast.EnumValueSymbol):
                self.constants[self._place(member.location)] = _literal(member.value, _shape(kind))
            elif isinstance(member, ast.FieldSymbol):
                ends_at_zero = member.type.fixedRange.right == 0
                self.fields[self._place(member.location)] = Field(_shape(member.type), member.bitOffset, ends_at_zero)
