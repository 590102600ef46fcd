"""Prints what the installed package exports, a line for each member, for tests/released to hold."""

from __future__ import annotations

import dataclasses
import inspect
from collections.abc import Iterator
from typing import Any, Callable

import limber

# Their attributes are set as they are made, so a class alone does not show them.
INSTANCES: dict[type, object] = {
    limber.LimberWarning: limber.LimberWarning("", ""),
    limber.Skeleton: limber.Skeleton(["root"], [-1], [[0, 0, 0]]),
    limber.View: limber.View("", ""),
}


def parameters(name: str, function: Callable[..., Any]) -> Iterator[str]:
    """Each has a line of its own, so that adding one changes no other line."""
    yield f"{name}()"
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        kind = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else str(place)
        if parameter.name != "self":
            yield f"{name}() {kind}: {parameter.replace(annotation=parameter.empty)}"


def members(name: str, kind: type) -> Iterator[str]:
    yield f"class {name}({', '.join(base.__name__ for base in kind.__bases__)})"
    fields = (
        [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    )
    attributes = vars(INSTANCES[kind]) if kind in INSTANCES else {}
    for member in *vars(kind), *fields, *attributes:
        if not member.startswith("_"):
            value = getattr(kind, member, None)
            yield from (
                parameters(f"{name}.{member}", value) if callable(value) else [f"{name}.{member}"]
            )


def surface() -> Iterator[str]:
    yield from parameters("Skeleton", limber.Skeleton)  # the one class that users make themselves
    for name in limber.__all__:
        value = getattr(limber, name)
        yield from members(name, value) if inspect.isclass(value) else parameters(name, value)


if __name__ == "__main__":
    print("\n".join(f"python {line}" for line in surface()))
