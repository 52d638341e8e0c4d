"""Fill the templates of C and MATLAB: one formulation's kernels, and an example that calls them."""

import textwrap
from dataclasses import dataclass

from sympy import Piecewise

from dualrefl_derivations.codegen.kernel import Input, Kernel, KernelModule
from dualrefl_derivations.codegen.languages.c import CPrinter
from dualrefl_derivations.codegen.languages.matlab import MatlabPrinter
from dualrefl_derivations.codegen.languages.spelling import TablePrinter
from dualrefl_derivations.codegen.names import ascii_name, distinct_names
from dualrefl_derivations.codegen.printer import LINE_LENGTH
from dualrefl_derivations.codegen.render import environment
from dualrefl_derivations.codegen.schedule import schedule

#: Each language's printer, and the endings of its kernels' files. The last is the example's too.
_LANGUAGES: dict[str, tuple[type[TablePrinter], tuple[str, ...]]] = {
    "c": (CPrinter, ("h", "c")),
    "matlab": (MatlabPrinter, ("m",)),
}


@dataclass(frozen=True)
class _Routine:
    """A kernel with its mathematics already turned into text."""

    kernel: Kernel
    #: The inputs that are neither in a group nor parameters.
    arguments: list[Input]
    #: Each member of a group that is used, and its field; then each step.
    assignments: list[tuple[str, str]]
    results: dict[str, str]
    #: The arguments that no result depends on, of which a compiler would warn.
    unused: list[str]


def render_in(language: str, module: KernelModule) -> dict[str, str]:
    """The files by name. The parameters are the inputs with a default, which all kernels share."""
    printer, endings = _LANGUAGES[language]
    given = [each for each in module.kernels[0].inputs if each.default is not None]
    names = distinct_names((str(each.symbol) for each in given), printer.is_reserved)
    parameters, name = dict(zip(names, given, strict=True)), ascii_name(module.name)
    context = {
        "module": module,
        "name": name,
        "parameters": parameters,
        "routines": [_routine(kernel, printer, parameters) for kernel in module.kernels],
        "folded": _folded,
        "comment": _comment,
    }
    templates = {f"{name}_kernels.{ending}": f"kernels.{ending}" for ending in endings}
    if "HAS_CLOSED_FORMS" in module.constants:
        way = "closed_forms" if module.constants["HAS_CLOSED_FORMS"] else "residuals"
        templates[f"{name}_example.{endings[-1]}"] = f"example_by_{way}.{endings[-1]}"
    return {
        file: environment().get_template(f"{language}/{template}.jinja").render(context)
        for file, template in templates.items()
    }


def _routine(kernel: Kernel, printer: type[TablePrinter], parameters: dict[str, Input]) -> _Routine:
    arranged = schedule(kernel)
    values = dict(zip((output.name for output in kernel.outputs), arranged.results, strict=False))
    if kernel.limit is not None:
        where, *limits = arranged.results[len(values) :]
        for name, limit in zip(kernel.limit.values, limits, strict=True):
            values[name] = Piecewise((limit, where), (values[name], True), evaluate=False)
    expressions = [*dict(arranged.assignments).values(), *values.values()]
    used = set().union(*(expression.free_symbols for expression in expressions))

    # A parameter stays in its record, so no name of a user's can hide a function or one of ours.
    ours = [*(each.symbol for each in kernel.inputs), *dict(arranged.assignments)]
    names = {symbol: str(symbol).lstrip("_") for symbol in ours}
    names |= {each.symbol: f"parameters.{field}" for field, each in parameters.items()}
    source = printer(names).source

    arguments = [each for each in kernel.single_inputs() if each.default is None]
    passed = {group.name: members for group, members in kernel.grouped_inputs()}
    passed |= {str(each.symbol): [each] for each in arguments}
    passed |= {"parameters": list(parameters.values())} if parameters else {}
    unpacked = [
        (names[member.symbol], f"{group.name}.{field}")
        for group, members in kernel.grouped_inputs()
        for field, member in zip(group.fields, members, strict=True)
        if member.symbol in used
    ]
    return _Routine(
        kernel,
        arguments,
        unpacked + [(names[symbol], source(value)) for symbol, value in arranged.assignments],
        {name: source(value) for name, value in values.items()},
        [name for name, inputs in passed.items() if used.isdisjoint(i.symbol for i in inputs)],
    )


def _wrapped(text: str, width: int, first: str, later: str) -> list[str]:
    return textwrap.wrap(
        text,
        width,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _folded(statement: str, indent: int, continuation: str = "") -> str:
    """A statement, on further lines where it is too long for one."""
    lines = _wrapped(statement, LINE_LENGTH - len(continuation), " " * indent, " " * (indent + 4))
    return f"{continuation}\n".join(lines)


def _comment(text: str, start: str, hanging: int = 0) -> str:
    """Text that cannot leave its comment: in C, a backslash would carry it onto the next line."""
    return "\n".join(
        piece
        for line in text.replace("\\", "/").splitlines()
        for piece in _wrapped(line, LINE_LENGTH, start, start + " " * hanging) or [start.rstrip()]
    )
