"""Rewrites declarations, blocks and instances."""

import re
import textwrap
from collections.abc import Iterable, Iterator

from .expressions import TYPES, Expressions, vector
from .scope import Definition
from .tree import Edit, Node

_PROCEDURES = ("AlwaysFFBlock", "AlwaysCombBlock", "AlwaysBlock", "FunctionDeclaration")
_GENERATES = ("LoopGenerate", "IfGenerate", "CaseGenerate", "GenerateRegion")


def _words(*words: str) -> str:
    return " ".join(word for word in words if word)


def _replace(node: Node, text: str) -> Edit:
    return Edit(node.start, node.end, text)


def _insert(offset: int, text: str) -> Edit:
    return Edit(offset, offset, text)


class Declarations(Expressions):
    """For one module in one elaboration."""

    # ---- What is borrowed

    def borrow(self, definition: Definition) -> None:
        """Copies a declaration into the module, with its comments."""
        member = definition.member
        if not member.above("ModuleDeclaration") and member.place not in self.scope.borrowed:
            self.scope.borrowed[member.place] = ""  # a function names itself
            text = self.text(member).replace(f"\n{member.indent}", "\n") + member.comment_after()
            self.scope.borrowed[member.place] = textwrap.indent("\n".join([*member.comments_before(), text]), "  ")

    def borrow_field(self, field: Node) -> None:
        """Of a struct from outside, a module gets only the fields that it uses."""
        typedef = field.above("TypedefDeclaration")
        if typedef and not typedef.above("ModuleDeclaration"):
            heading = [*typedef.comments_before(), self._heading(typedef)]
            self.scope.borrowed[typedef.place] = textwrap.indent("\n".join(heading), "  ")
            self.scope.borrowed[field.place] = textwrap.indent("\n".join(self._member(field)), "  ")

    def _heading(self, typedef: Node) -> str:
        about = "the lowest bit of each field" if typedef.all("StructType") else "its values"
        return f"// {typedef.name}: {about}" + typedef.children[1].children[0].comment_after()

    def _member(self, member: Node) -> list[str]:
        """The lines for a struct's field or an enum's value."""
        typedef, declaration = member.above("TypedefDeclaration"), member.above("StructUnionMember")
        assert typedef
        if declaration:
            kind = declaration.one(*TYPES)
            if any(kind.below("ElementSelect")) or len(kind.all("VariableDimension")) > 1:
                raise kind.error("this type")
            text = f"{self.field_name(member)} = {self.facts.fields[member.place].offset}"
        else:
            bits = vector(self.facts.types[typedef.one("Identifier").place])
            text = f"{bits} {self.local_name(member.children[0])} = {self.facts.constants[member.place]}"
        return [*(declaration or member).comments_before(), f"localparam {text};{member.comment_after()}"]

    def _typedef(self, node: Node) -> Iterator[Edit]:
        kind = node.one("EnumType", "StructType")
        if kind.kind == "StructType" and not kind.all("PackedKeyword"):
            raise node.error("a struct that is not packed")
        if node.above("ModuleDeclaration") and self.module.one("ModuleHeader").all("ParameterPortList"):
            used = (name for name in kind.below("IdentifierName") if name.parent and name.parent.kind != "ScopedName")
            if any(not self.shape(name) for name in used):
                raise node.error("a type that can change with a parameter")
        lines = [self._heading(node), *(line for member in kind.below("Declarator") for line in self._member(member))]
        yield _replace(node, f"\n{node.indent}".join(lines))

    # ---- Variables, ports and parameters

    def _keyword(self, declarator: Node) -> str:
        procedural, writes = self.facts.procedural_writes[declarator.place], self.facts.writes[declarator.place]
        if declarator.above(*_PROCEDURES):
            return "reg"
        if 0 < procedural < writes:
            raise declarator.error(f"`{declarator.name}`, which has both procedural and continuous drivers,")
        return "reg" if procedural else "wire"

    def _declared(self, keyword: str, kind: str) -> str:
        if kind != "integer":
            return _words(keyword, kind)
        return kind if keyword == "reg" else f"{keyword} signed [31:0]"

    def _declarator(self, node: Node) -> Iterator[Edit]:
        name, *rest = node.children
        if node.above("ParameterDeclarationStatement") and not node.above(*_PROCEDURES):
            yield _replace(name, self.local_name(name))
        if node.all("VariableDimension") and node.parent and node.parent.kind != "DataDeclaration":
            raise node.error("an array as a port or a parameter")
        for part in rest:
            if size := next(part.below("BitSelect"), None) if part.kind == "VariableDimension" else None:
                yield _replace(size, f"0:{self.text(size)}-1")
            else:
                yield from self.edits(part)

    def _variables(self, node: Node) -> Iterator[Edit]:
        groups: dict[str, list[str]] = {}
        kind = node.one(*TYPES)
        for declarator in node.all("Declarator"):
            if declarator.all("EqualsValueClause") or node.all("AutomaticKeyword", "StaticKeyword"):
                raise node.error("a variable with an initial value or a lifetime")
            groups.setdefault(self._keyword(declarator), []).append(self.text(declarator))
        attributes = self.text(*node.all("AttributeInstance"))
        if len(groups) == 1:
            yield _replace(kind, self._declared(next(iter(groups)), self.type(kind)))
            yield from self.inside(node.all("Declarator"))
            return
        lines = (
            _words(attributes, self._declared(key, self.type(kind)), ", ".join(names)) for key, names in groups.items()
        )
        comments = "".join(f"\n{node.indent}{comment}" for comment in re.findall(r"//.*", node.source))
        yield _replace(node, f";\n{node.indent}".join(lines) + ";" + comments)

    def _ports(self, node: Node) -> Iterator[Edit]:
        header, last = node, ""
        for port in node.children[1:-1:2]:
            declarator = port.one("Declarator")
            own = port.all("NetPortHeader", "VariablePortHeader")
            header = own[0] if own else header
            direction = header.one("InputKeyword", "OutputKeyword", "InOutKeyword").source
            keyword, kinds = f"{direction:6} {self._keyword(declarator):4}", header.all(*TYPES)
            text = _words(keyword, self.type(kinds[0]).replace("integer", "signed [31:0]") if kinds else "")
            if not own:
                # It shares the declaration before it, unless one is a wire and the other a register.
                yield _insert(port.start, "" if keyword == last else f"{_words(*text.split())} ")
            elif kinds and kinds[0].kind == "LogicType":
                # The columns after `logic` stay in line.
                yield Edit(header.start, kinds[0].children[0].end, keyword)
                yield from self.inside(kinds[0].children[1:])
            else:
                columns = declarator.start - header.start - len("logic  ")
                yield Edit(header.start, declarator.start, f"{text:{max(columns, 1)}} ")
            yield from self.edits(declarator)
            last = keyword

    def _parameter(self, node: Node) -> Iterator[Edit]:
        if node.above("ParameterPortList") and not node.all("ParameterKeyword"):
            raise node.error("a local parameter among the ports")
        for child in node.children:
            # With no range, a parameter would take the width of its value.
            yield from [_replace(child, self.type(child) or "[0:0]")] if child.kind in TYPES else self.edits(child)

    # ---- Functions and blocks

    def _typed(self, node: Node) -> Iterator[Edit]:
        """A function's prototype, or one of its arguments."""
        kinds = node.all(*TYPES)
        if node.kind == "FunctionPrototype" and not any(node.below("FunctionPort")):
            raise node.error("a function with no argument")
        if node.kind == "FunctionPort" and kinds and not node.all("InputKeyword"):
            raise node.error("an argument that is not marked `input`")
        for child, following in zip(node.children, [*node.children[1:], node], strict=True):
            if child in kinds:
                text = self.type(child)
                yield Edit(child.start, following.start, text and f"{text} ")
            else:
                yield from self.edits(child)

    @staticmethod
    def _counters(node: Node, indent: str) -> str:
        """Declares the variables of the loops in a function or a block."""
        names = dict.fromkeys(loop.one("Declarator").name for loop in node.below("ForVariableDeclaration"))
        return f"\n{indent}integer {', '.join(names)};" if names else ""

    def _counter(self, node: Node) -> Iterator[Edit]:
        if self.type(node.one(*TYPES)) != "integer":
            raise node.error("a loop whose variable is no `int`")
        yield _replace(node, self.text(node.one("Declarator")))

    def _function(self, node: Node) -> Iterator[Edit]:
        prototype, semicolon, *body, end = node.children
        statements = [item for item in body if item.kind not in ("DataDeclaration", "ParameterDeclarationStatement")]
        if end.kind != "EndFunctionKeyword" or not statements:
            raise node.error("this function")
        indent = f"{node.indent}  "
        yield from self.inside([prototype, *(item for item in body if item not in statements)])
        yield _insert(semicolon.end, self._counters(node, indent))
        text = self.text(*statements)
        if len(statements) == 1:
            yield Edit(statements[0].start, statements[0].end, text)
            return
        # The comments before the first statement and after the last go inside with them.
        start, stop = statements[0].start, node.file.text.index("\n", statements[-1].end)
        text = (text + node.file.text[statements[-1].end : min(stop, end.start)]).replace("\n", "\n  ")
        yield Edit(start, min(stop, end.start), f"begin\n{indent}  {text}\n{indent}end")

    def _block_name(self, node: Node) -> str:
        """Only a block with a name may declare variables."""
        number = len(re.findall(r"\b(?:begin|always\w*)\b", node.file.text[: node.start]))
        return self.scope.name(node.place, f"block{number}", "own")

    def _always(self, node: Node) -> Iterator[Edit]:
        keyword, body = node.children[-2:]
        yield _replace(keyword, "always @*" if node.kind == "AlwaysCombBlock" else "always")
        if body.kind == "TimingControlStatement":
            yield from self.edits(body.children[0])
            body = body.children[1]
        counters = self._counters(node, f"{node.indent}  ")
        if body.kind == "SequentialBlockStatement":
            yield from self._block(body, counters)
        elif counters:
            yield _insert(body.start, f"begin : {self._block_name(node)}{counters}\n{node.indent}  ")
            yield from self.edits(body)
            yield _insert(body.end, f"\n{node.indent}end")
        else:
            yield from self.edits(body)

    def _block(self, node: Node, counters: str = "") -> Iterator[Edit]:
        if node.children[-1].kind == "NamedBlockClause" or node.all("NamedLabel"):
            raise node.error("a label before `begin` or after `end`")
        if names := node.all("NamedBlockClause"):
            yield _insert(names[0].end, counters)
        elif counters or node.all("DataDeclaration"):
            yield _insert(node.children[0].end, f" : {self._block_name(node)}{counters}")
        yield from self.inside(node.children)

    def _assertion(self, node: Node) -> Iterator[Edit]:
        label, condition = node.one("NamedLabel").name, self.text(node.one("ParenthesizedExpression"))
        if node.one("ActionBlock").source != ";":
            raise node.error("an assertion with an action")
        failure = 'begin $display("assertion %m fails"); $stop; end'
        yield _replace(node, f"begin : {label}\n{node.indent}  if (!{condition}) {failure}\n{node.indent}end")

    def _generate(self, node: Node) -> Iterator[Edit]:
        is_outermost = not node.above(*_GENERATES)
        if is_outermost:
            yield _insert(node.start, "generate ")
        for child, following in zip(node.children, [*node.children[1:], node], strict=True):
            if child.kind == "GenVarKeyword":
                self.scope.genvars.add(following.source)
                yield Edit(child.start, following.start, "")
            else:
                yield from self.edits(child)
        if is_outermost:
            yield _insert(node.end, " endgenerate")

    # ---- Instances

    def _connection(self, node: Node) -> Iterable[Edit]:
        if node.kind == "WildcardPortConnection":
            raise node.error("`.*`")
        return self.inside(node.children) if node.all("OpenParenthesis") else [_insert(node.end, f"({node.name})")]

    RULES = Expressions.RULES | {
        "TypedefDeclaration": _typedef,
        "Declarator": _declarator,
        "DataDeclaration": _variables,
        "AnsiPortList": _ports,
        "ParameterDeclaration": _parameter,
        "FunctionPrototype": _typed,
        "FunctionPort": _typed,
        "FunctionDeclaration": _function,
        "ForVariableDeclaration": _counter,
        "AlwaysFFBlock": _always,
        "AlwaysCombBlock": _always,
        "AlwaysBlock": _always,
        "SequentialBlockStatement": _block,
        "GenerateBlock": _block,
        "ImmediateAssertStatement": _assertion,
        "LoopGenerate": _generate,
        "IfGenerate": _generate,
        "NamedPortConnection": _connection,
        "WildcardPortConnection": _connection,
    }
