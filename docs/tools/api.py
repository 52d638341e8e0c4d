"""Write docs/reference/api.md from the docstrings. With --check, fail if it is stale instead.

The page is plain Markdown and is checked in, so that GitHub shows the signatures too.
"""

import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import griffe

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs" / "reference" / "api.md"
HEAD = """\
<!-- Generated from the docstrings by `python docs/tools/api.py`. Do not edit. -->

# API reference

Every name here is imported from `dualrefl`. [The Python interface](../python.md) gives the
conventions and says what stays stable. [Design files](design-files.md) explains the keys of
`Design` and its parts. `Array` and `ComplexArray` are NumPy arrays, and `Progress` is a function of
a task's name and the fraction of it done.
"""
EXPLAINED = ("Array", "ComplexArray", "Progress")

# The public names, each with the members to show. To list a member is to promise to keep it, so
# none appears by itself. A "*" stands for every annotated field, and "()" for the constructor.
SECTIONS = {
    "Designs": {
        "load_design": "",
        "Design": "() replace",
        "Geometry": "()",
        "Feed": "()",
        "Aperture": "()",
        "Struts": "()",
        "Offset": "()",
        "Table": "()",
        "read_feed": "",
        "FeedReading": "block frequency_ghz phase_centre_wavelengths warnings summary",
    },
    "Synthesis": {
        "synthesize": "",
        "Antenna": "design solver sub main reflectors sub_depth main_depth efficiency sub_bend "
        "main_bend paraboloid bounds residuals is_traced law_residuals refracting warnings rays "
        "rays_from_feed rays_to_aperture profile_columns summary",
        "Rays": "*",
        "OffsetAntenna": "design feed_tilt_deg mizuguchi_tilt_deg path_length sub main feed_frame "
        "mounting departure_from_given "
        "classical clearances efficiency error_estimate residuals warnings rays rays_from_feed "
        "rays_to_aperture solver surface_columns summary",
        "load_kernels": "",
        "Kernels": "",
    },
    "Surfaces": {
        "Reflectors": "()",
        "Profile": "inner_radius outer_radius depth z slope curvature",
        "TabulatedProfile": "()",
        "Surfaces": "",
        "load_profile": "",
    },
    "Analysis and optimisation": {
        "analyze": "",
        "analyze_band": "",
        "Analysis": "* gain_dbi spillover_efficiency squint_deg beam has_axis pattern cut beam_map "
        "peak_gain_dbi cut_through_beam summary",
        "OffsetAnalysis": "antenna",
        "PatternCut": "*",
        "BeamMap": "*",
        "Pattern": "* co cross",
        "Beam": "*",
        "Budget": "*",
        "Site": "() *",
        "Noise": "site antenna_temperature_k system_temperature_k g_over_t_db ground_share "
        "pattern_power temperature_range_k tipping_curve",
        "EnvelopeCheck": "name margin_db worst_deg worst_phi_deg from_deg to_deg complete table "
        "passed verdict",
        "optimize": "",
        "Optimization": "* aperture_efficiency improved meets_sidelobe_limit summary",
    },
    "Sweeps": {
        "sweep": "",
        "Sweep": "design axes shape fault_radius warnings keys design_at write_csv summary",
    },
    "Tolerances": {
        "tolerances": "",
        "Tolerances": "* yield_share summary",
        "Sensitivity": "*",
        "Trials": "*",
    },
    "The edge field": {
        "edge_field": "",
        "EdgeField": "boundary_angle boundary_radius far_edge_radius warnings aperture pattern "
        "wavefront edge_rays summary",
        "ApertureFields": "* total",
        "EdgePattern": "* total",
        "correct": "",
        "Correction": "start antenna reflectors passes before after convergence "
        "true_residuals warnings summary",
        "CorrectionPass": "antenna *",
    },
    "Files": {
        "export": "",
        "Export": "files skipped tolerance thickness warnings summary",
        "ExportedFile": "name format unit count chord_error",
        "write_cut": "",
    },
    "Errors": {"DualreflError": "", "InputError": "", "ImpossibleDesignError": ""},
}


@cache
def package() -> Any:
    # Read, not imported: the package declares its lazy names under TYPE_CHECKING.
    return griffe.load("dualrefl", search_paths=[ROOT], allow_inspection=False)


def prose(text: str) -> str:
    return text.replace("``", "`")


def cell(text: str) -> str:
    return prose(" ".join(text.split())).replace("|", r"\|")


def type_of(annotation: object) -> str:
    """The type, with private aliases spelled out and without the validators of `Annotated`."""
    while isinstance(annotation, griffe.ExprSubscript) and str(annotation.left) == "Annotated":
        annotation = annotation.slice.elements[0]  # type: ignore[union-attr]
    if isinstance(annotation, griffe.ExprName) and annotation.name not in EXPLAINED:
        home = annotation.canonical_path
        if home.startswith("dualrefl.") and package().modules_collection[home].is_attribute:
            return type_of(package().modules_collection[home].value)
    if isinstance(annotation, griffe.ExprSubscript):
        return f"{annotation.left}[{type_of(annotation.slice)}]"
    if isinstance(annotation, griffe.ExprTuple):
        return ", ".join(map(type_of, annotation.elements))
    if isinstance(annotation, griffe.ExprBinOp):
        return f"{type_of(annotation.left)} | {type_of(annotation.right)}"
    return str(annotation).replace("'", '"')


def declared(name: str, annotation: object, default: object) -> str:
    value = re.sub(r"Field\(default_factory=(\w+)\)", r"\1()", type_of(default))
    return name + f": {type_of(annotation)}" * bool(annotation) + f" = {value}" * bool(default)


def parameters(function: Any) -> list[str]:
    found: list[str] = []
    for each in function.parameters:
        kind = each.kind.name
        if kind == "keyword_only" and not any(one.startswith("*") for one in found):
            found.append("*")
        stars = {"var_positional": "*", "var_keyword": "**"}.get(kind, "")
        if each.name != "self":
            found.append(declared(stars + each.name, each.annotation, not stars and each.default))
    return found


def signature(name: str, arguments: list[str], returns: object = None) -> str:
    tail = f") -> {type_of(returns)}" if returns else ")"
    line = f"{name}({', '.join(arguments)}{tail}"
    if len(line) > 80:
        line = "\n".join([f"{name}(", *(f"    {one}," for one in arguments), tail])
    return f"```python\n{line}\n```"


def fields(owner: Any) -> list[Any]:
    """The annotated attributes of an instance, in the order of the source."""
    return [
        one
        for name, one in owner.all_members.items()
        if one.is_attribute
        and one.annotation
        and "instance-attribute" in one.labels
        and not name.startswith("_")
    ]


def constructor(owner: Any) -> list[str]:
    if "__init__" in owner.members:
        return parameters(owner["__init__"])
    return ["*", *(declared(one.name, one.annotation, one.value) for one in fields(owner))]


def description(documented: Any) -> Iterator[str]:
    """The docstring, with its `Args:` section as a table."""
    text = documented.docstring.value if documented.docstring else ""
    text, _, arguments = text.partition("\nArgs:\n")
    yield prose(text.strip())
    if arguments:
        arguments, _, rest = arguments.partition("\n\n")
        rows = re.findall(r"(?m)^    (\w[\w, ]*): (.*(?:\n {5,}.*)*)", arguments)
        yield table("Argument", [(names.split(", "), meaning) for names, meaning in rows])
        yield prose(rest)


def table(title: str, rows: list[tuple[list[str], str]]) -> str:
    lines = [f"| {', '.join(f'`{n}`' for n in names)} | {cell(text)} |" for names, text in rows]
    return "\n".join([f"| {title} | Meaning |", "|---|---|", *lines])


def attribute(member: Any) -> Iterator[str]:
    """Its declaration, under its docstring or its `#:` comment."""
    if member.docstring:
        yield from (f"# {line}" for line in member.docstring.value.split("\n\n")[0].splitlines())
    else:
        source = member.filepath.read_text(encoding="utf-8").splitlines()[: member.lineno - 1]
        above = re.search(r"(?m)(^ *#: .*\n)*\Z", "\n".join([*source, ""]))
        yield from (f"# {line}" for line in re.findall("#: (.*)", above[0] if above else ""))
    yield declared(member.name, member.annotation, None)


def entry(name: str, public: Any, listed: list[str]) -> Iterator[str]:
    yield f"### {'function' if public.is_function else 'class'} `{name}`"
    if public.is_function:
        yield signature(name, parameters(public), public.returns)
    elif "()" in listed:
        yield signature(name, constructor(public))
    yield from description(public)
    members = [
        member
        for word in listed
        if word != "()"
        for member in (fields(public) if word == "*" else [public.all_members[word]])
    ]
    if lines := [line for member in members if member.is_attribute for line in attribute(member)]:
        yield "Attributes:"
        yield "\n".join(["```python", *map(prose, lines), "```"])
    for method in (member for member in members if member.is_function):
        yield signature(f"{name}.{method.name}", parameters(method), method.returns)
        yield from description(method)


def page() -> str:
    blocks = [HEAD.strip()]
    for title, names in SECTIONS.items():
        blocks.append(f"## {title}")
        for name, listed in names.items():
            blocks += entry(name, package()[name].final_target, listed.split())
    return "\n\n".join(filter(None, blocks)) + "\n"


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--check"]):
        sys.exit(__doc__)
    if not sys.argv[1:]:
        PAGE.write_text(page(), encoding="utf-8", newline="\n")
    elif PAGE.read_text(encoding="utf-8") != page():
        sys.exit(f"{PAGE.relative_to(ROOT)} is stale. Run: python docs/tools/api.py")
