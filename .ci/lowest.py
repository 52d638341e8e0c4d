"""Print each run-time dependency at the lowest version that pyproject.toml allows."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = project["optional-dependencies"]
for requirement in [*project["dependencies"], *extras["dxf"], *extras["dask"]]:
    name, floor = requirement.split(">=")
    print(f"{name}=={floor}")
