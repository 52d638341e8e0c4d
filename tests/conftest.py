import os

from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

# The tests run side by side, one to a core, so threads inside NumPy would only compete.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
# `--hypothesis-profile deep`: fresh seeds, and a failure is printed with the way to repeat it.
settings.register_profile(
    "deep", settings.get_profile("seeded"), derandomize=False, max_examples=800, print_blob=True
)
settings.load_profile("seeded")
# Hypothesis also draws the constants that it finds in whatever modules are loaded, so a seed's
# examples would depend on the tests that ran before. It has no setting to prevent that.
providers.is_local_module_file = lambda path: False
