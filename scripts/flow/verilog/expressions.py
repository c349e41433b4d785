"""Rewrites names, types and expressions. A node that has no rule keeps its text, and its children are rewritten."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import Any, ClassVar

from .elaboration import Elaboration, Shape
from .scope import Definition, Scope, definitions
from .tree import Edit, Node, Place, edited

# The keywords, operators and system functions that may stay as they are.
_VERILOG = set(
    """always assign automatic begin case casez default else end endcase endfunction endgenerate endmodule for function
    generate if inout input integer localparam module negedge or output parameter posedge reg signed wire
    ( ) [ ] { } , ; : . ? # @ = +: -: + - * / % ** ! ~ & | ^ ~& ~| ~^ ^~ && || == != === !== < <= > >= << >> <<< >>>
    $clog2 $signed $unsigned""".split()  # noqa: SIM905
)
_WORDS = ("Identifier", "IntegerLiteral", "IntegerVectorExpression", "StringLiteral")
_NAMES = ("IdentifierName", "IdentifierSelectName")
_OPERATORS = {"+": "plus", "-": "minus", "*": "times", "/": "over"}
_ASSIGNMENTS = ("AssignmentExpression", "NonblockingAssignmentExpression", "EqualsValueClause")
TYPES = ("LogicType", "RegType", "IntType", "IntegerType", "NamedType", "ImplicitType")


def vector(shape: Shape) -> str:
    """The sign and range in a declaration."""
    return "signed " * shape.signed + f"[{shape.width - 1}:0]"


def whole(rule: Callable[["Expressions", Node], str]) -> Callable[["Expressions", Node], Iterable[Edit]]:
    """A rule that gives all of a node's new text."""
    return lambda self, node: [Edit(node.start, node.end, rule(self, node))]


class Expressions(ABC):
    """For one module in one elaboration."""

    def __init__(
        self, module: Node, facts: Elaboration, shared: dict[tuple[str, str], Definition], scope: Scope
    ) -> None:
        self.module, self.facts, self.scope = module, facts, scope
        self._shared = shared
        self._types = definitions(module.below("TypedefDeclaration"))
        self._own = {node.name for node in module.below("Declarator") if not node.above("StructType")}
        typedefs = {definition.member for definition in (*shared.values(), *self._types.values())}
        self._fields: dict[Place | None, Node] = {
            node.place: node for member in typedefs for node in member.below("Declarator")
        }

    def edits(self, node: Node) -> Iterable[Edit]:
        """All that a node needs."""
        if rule := self.RULES.get(node.kind):
            return rule(self, node)
        if node.kind in _WORDS:
            return ()
        if not node.children and node.source not in _VERILOG:
            raise node.error(f"`{node.source}`")
        return self.inside(node.children)

    def inside(self, nodes: Iterable[Node]) -> Iterator[Edit]:
        """All that some nodes need."""
        for node in nodes:
            yield from self.edits(node)

    def text(self, *nodes: Node) -> str:
        """Neighbouring nodes, rewritten, with the comments between them."""
        return edited(nodes[0].file, nodes[0].start, nodes[-1].end, self.inside(nodes)) if nodes else ""

    @abstractmethod
    def borrow(self, definition: Definition) -> None:
        """Copies a declaration into the module."""

    @abstractmethod
    def borrow_field(self, field: Node) -> None:
        """Copies in the offset of a struct's field."""

    # ---- Names

    def _definition(self, name: Node) -> Definition | None:
        if name.kind == "ScopedName":
            return self._shared.get((name.children[0].source, name.children[2].name))
        if name.above("ModuleDeclaration"):
            key = ("", name.name)
            return self._types.get(key) or (None if name.name in self._own else self._shared.get(key))
        function, package = name.above("FunctionDeclaration"), name.above("PackageDeclaration")
        if function and any(local.name == name.name for local in function.below("Declarator")):
            return None
        within = package.one("PackageHeader").name if package else ""
        return self._shared.get((within, name.name)) or self._shared.get(("", name.name))

    def local_name(self, identifier: Node) -> str:
        """What the module calls something that a package, a file or the module itself declares."""
        package = identifier.above("PackageDeclaration")
        if package is None:
            return identifier.source
        return self.scope.name(identifier.place, identifier.source, package.one("PackageHeader").name)

    def field_name(self, field: Node) -> str:
        """That of the constant with a field's offset."""
        typedef = field.above("TypedefDeclaration")
        if typedef is None:
            raise field.error("a struct that has no typedef")
        return self.scope.name(field.place, f"{typedef.name.removesuffix('_t')}_{field.name}".upper(), "AT")

    def _name(self, node: Node) -> Iterator[Edit]:
        if node.kind == "ScopedName" and node.children[1].kind == "Dot":
            field = self._fields.get(self.facts.accesses.get(node.place))
            # Any other name with a dot is that of a signal in a generated block, which Verilog has too.
            is_field = field is not None and field.name == node.children[2].name
            yield from [Edit(node.start, node.end, self._field(node))] if is_field else self.inside(node.children)
            return
        identifier, *selects = (node.children[-1] if node.kind == "ScopedName" else node).children
        if definition := self._definition(node):
            # Nothing can be declared before the ports, so a constant among them is written as its value.
            if node.above("ModuleHeader") and not selects and definition.identifier.place in self.facts.constants:
                text = f"{self.facts.constants[definition.identifier.place]} /* {identifier.source} */"
            else:
                self.borrow(definition)
                text = self.local_name(definition.identifier)
            yield Edit(node.start, identifier.end, text)
        elif node.kind == "ScopedName":
            raise node.error("this name")
        if len(selects) > 2:
            raise node.error("a select of a select")
        yield from self.inside(selects)

    def _field(self, node: Node) -> str:
        variable, _, member = node.children
        place = self.facts.accesses[node.place]
        field, name = self.facts.fields[place], self.field_name(self._fields[place])
        self.borrow_field(self._fields[place])
        if not (selects := member.all("ElementSelect")):
            text = f"{self.text(variable)}[{name}{f'+:{field.shape.width}' if field.shape.width > 1 else ''}]"
            return f"$signed({text})" if field.shape.signed and node.place not in self.facts.targets else text

        if not field.ends_at_zero:
            raise node.error("a select from a field whose range does not end at 0, which Yosys 0.23 reads wrongly,")

        def index(expression: Node) -> str:
            # An index has its own width, which a sum with the offset must not change.
            is_wide = expression.kind in _NAMES or expression.kind.startswith(("Integer", "Scoped", "Concatenation"))
            kind = "{}" if is_wide else "({})" if expression.all("IntegerLiteralExpression") else "$unsigned({})"
            return f"{name}+{kind.format(self.text(expression))}"

        first, *rest = selects[0].children[1].children
        tail = f":{index(rest[1])}" if rest and rest[0].kind == "Colon" else self.text(*rest)
        return f"{self.text(variable)}[{index(first)}{tail}]"

    # ---- Types

    def shape(self, name: Node) -> Shape | None:
        """That of the type which has this name, if one has."""
        definition = self._definition(name) if name.kind in ("IdentifierName", "ScopedName") else None
        return self.facts.types.get(definition.identifier.place) if definition else None

    def type(self, node: Node) -> str:
        """What follows `wire`, `reg`, `parameter` or `function`. It is empty for one bit."""
        if node.kind in ("IntType", "IntegerType"):
            return "[31:0]" if node.all("UnsignedKeyword") else "integer"
        if node.kind == "NamedType" and (shape := self.shape(node.children[0])):
            return f"{vector(shape)} /* {node.source.split('::')[-1]} */"
        if node.kind not in ("LogicType", "RegType", "ImplicitType") or len(node.all("VariableDimension")) > 1:
            raise node.error("this type")
        return self.text(*node.all("SignedKeyword", "VariableDimension"))

    # ---- Expressions

    def _helper(self, wanted: str, text: Callable[[str], str]) -> str:
        name = self.scope.name(wanted, wanted, "to")
        self.scope.helpers[name] = text(name)
        return name

    def _cast(self, node: Node) -> str:
        size, operand = node.children[0], self.text(node.children[-1])
        if node.kind == "SignedCastExpression":
            return f"${size.source}{operand}"
        # Of two casts to one type, one inside the other, slang keeps the outer.
        outer: Node | None = node
        while outer and outer.place not in self.facts.casts:
            outer = outer.above("CastExpression")
        if outer is None:
            raise node.error("a cast in this place")
        shape = self.facts.casts[outer.place]
        if size.kind in (*TYPES, "IntegerLiteralExpression") or self.shape(size):
            title, bits = str(shape.width), vector(shape)
        else:
            width = self.text(size)
            block = node.above("GenerateBlock", "FunctionDeclaration", "SequentialBlockStatement")
            while block:
                if {name.name for name in block.below("Declarator")} & set(re.findall(r"\w+", width)):
                    raise node.error("a cast whose size is declared inside a block")
                block = block.above("GenerateBlock", "FunctionDeclaration", "SequentialBlockStatement")
            words = re.findall(r"\w+|[^\s()]", re.sub(r"/\*.*?\*/", "", width))
            if not all(word in _OPERATORS or word.isidentifier() or word.isdigit() for word in words):
                raise node.error("a cast whose size is more than a sum or a product")
            title = "".join(f"_{_OPERATORS.get(word, word)}" for word in words)
            bits = "signed " * shape.signed + f"[{width}-1:0]"
        # Passing an argument is an assignment, and the standard defines a cast as one.
        wanted = f"{'int' if shape.signed else 'uint'}{title}"
        text = "function {0} {1}(input {0} operand); {1} = operand; endfunction"
        return self._helper(wanted, lambda name: text.format(bits, name)) + operand

    def _fixed_width(self, node: Node) -> int | None:
        """What slang found, unless other parameters could give another."""
        module, widths = node.above("ModuleDeclaration"), self.facts.widths.get(node.place, set())
        if module and module.one("ModuleHeader").all("ParameterPortList"):
            # A call on one variable is safe all the same, if its declaration has only numbers.
            variable = node.children[-1].source.strip("()")
            declarations = [own.parent for own in module.below("Declarator") if own.name == variable and own.parent]
            if not declarations or any(any(own.below("IdentifierName")) for own in declarations):
                return None
        return min(widths) if len(widths) == 1 else None

    def _fill(self, node: Node) -> str:
        if node.source not in ("'0", "'1"):
            raise node.error(f"`{node.source}`")
        ones, parent = node.source == "'1", node.parent
        if (width := self._fixed_width(node)) is not None:
            return f"1'b{ones:d}" if width == 1 else f"{{{width}{{1'b1}}}}" if ones else f"{width}'d0"
        # One unsigned bit is extended to the width of its context, as these are.
        if parent and parent.kind in _ASSIGNMENTS:
            return "~1'b0" if ones else "0"
        return "(~1'b0)" if ones else "1'b0"

    def _call(self, node: Node) -> Iterable[Edit]:
        function = node.children[0].source
        if any(node.below("NamedArgument")):
            raise node.error("an argument by name")
        if function == "$bits":
            shapes = [self.shape(name) for name in node.below("ScopedName", "IdentifierName")]
            width = shapes[0].width if shapes and shapes[0] else self._fixed_width(node)
            if width:
                return [Edit(node.start, node.end, f"{width} /* {node.source} */")]
        if function == "$countones" and (width := self._fixed_width(node)):
            text = (
                "function integer {0}(input [{1}:0] operand);\n    integer k;\n    begin\n      {0} = 0;\n"
                "      for (k = 0; k <= {1}; k = k + 1) {0} = {0} + operand[k];\n    end\n  endfunction"
            )
            name = self._helper(f"count_ones{width}", lambda name: text.format(name, width - 1))
            return [Edit(node.start, node.children[0].end, name), *self.inside(node.children[1:])]
        return self.inside(node.children)

    def _step(self, node: Node) -> str:
        variable = self.text(node.children[0])
        return f"{variable} = {variable} {node.source[-1]} 1"

    RULES: ClassVar[dict[str, Callable[[Any, Node], Iterable[Edit]]]] = {
        "IdentifierName": _name,
        "IdentifierSelectName": _name,
        "ScopedName": _name,
        "CastExpression": whole(_cast),
        "SignedCastExpression": whole(_cast),
        "UnbasedUnsizedLiteralExpression": whole(_fill),
        "InvocationExpression": _call,
        "PostincrementExpression": whole(_step),
        "PostdecrementExpression": whole(_step),
    }
