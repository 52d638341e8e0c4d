"""What gets generated. Each file here describes the generated module of the same name."""

import importlib
import pkgutil
from dataclasses import replace

from dualrefl_derivations.codegen import KernelModule


def module_names() -> list[str]:
    """The names of all the shipped modules."""
    return sorted(found.name for found in pkgutil.iter_modules(__path__) if not found.ispkg)


def load_module(name: str) -> KernelModule:
    """Derive one shipped module."""
    description = importlib.import_module(f"{__name__}.{name}")
    module: KernelModule = description.module()
    return replace(module, source=description.__name__)
