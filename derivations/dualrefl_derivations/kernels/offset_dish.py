"""Kernels for the subreflector of an offset dish that exists."""

from sympy import sqrt

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output, outputs
from dualrefl_derivations.optics import offset
from dualrefl_derivations.optics import offset_conics as conics
from dualrefl_derivations.optics import offset_dish as dish

_RADIUS = Input(offset.radius, "half the dish's width", (0.8, 1.0))
_PARABOLOID = {
    conics.focal_length: "the paraboloid's",
    conics.offset_height: "from its axis to the aperture's centre",
}
_DISH = [*(Input(*item, (1.0, 1.5)) for item in _PARABOLOID.items()), _RADIUS]
_SIDE = Input(conics.side, "1 for a Cassegrain, -1 for a Gregorian", [1.0, -1.0])
_HEIGHT, _DEPTH = "the rim's long axis", "the greatest depth below the rim's plane"


def module() -> KernelModule:
    return KernelModule(
        "offset_dish",
        "A subreflector for an offset dish that exists. P is the path from the feed to its focus.",
        [*_rim_kernels(), *_conic_kernels()],
    )


def _rim_kernels() -> list[Kernel]:
    bottom = dish.rim_bottom()
    return [
        Kernel(
            "paraboloid_of_rim",
            "The paraboloid of a dish whose rim is plane, and round when seen along the beam.",
            [
                Input(dish.dish_height, _HEIGHT, (2.1, 2.4)),
                Input(dish.dish_depth, _DEPTH, (0.1, 0.3)),
                _RADIUS,
            ],
            outputs(_PARABOLOID),
            dish.paraboloid_of_rim(),
        ),
        Kernel(
            "rim",
            "The rim of an offset paraboloid.",
            _DISH,
            [
                *outputs({dish.dish_height: _HEIGHT, dish.dish_depth: _DEPTH}),
                Output("bottom_x", bottom[0], "its point of least x, from the focus"),
                Output("bottom_z", bottom[1], "that point's height"),
                Output("tilt", dish.rim_tilt(), "its normal's angle from +z toward +x"),
            ],
            dish.rim(),
        ),
    ]


def _conic_kernels() -> list[Kernel]:
    (low, to_low), (high, to_high) = dish.on_conic(-1), dish.on_conic(1)
    names = "square", "linear", "constant"
    return [
        Kernel(
            "mizuguchi_conic",
            "The conic that joins a cone to the dish under Mizuguchi's condition, for P = 1.",
            [
                *_DISH,
                Input(offset.cone, "the tangent of half the cone's half angle", (0.1, 0.25)),
                _SIDE,
            ],
            [
                *outputs({dish.v_x: "the focus, from the feed", dish.v_z: "its height"}),
                Output("chord", sqrt((high - low).dot(high - low)), "the subreflector's long axis"),
                Output("to_low_rim", to_low, "r1 of the ray to the bottom of the dish"),
                Output("to_high_rim", to_high, "and of that to the top"),
            ],
            dish.mizuguchi_conic(),
        ),
        Kernel(
            "pair_path",
            "The path from the feed to the plane z = 0, by way of a conic and the dish.",
            [
                _DISH[0],
                Input(conics.eccentricity, "the conic's", (0.2, 0.8)),
                Input(conics.foci_distance, "from the feed to the dish's focus", (0.2, 0.8)),
                Input(conics.axis_tilt, "that line's angle from +z toward +x"),
            ],
            outputs({offset.L: "that path"}),
            conics.from_printed(),
        ),
        Kernel(
            "cone_quadratic",
            "The quadratic in 1/P whose roots give a feed in a given place its cone.",
            [
                *_DISH,
                Input(conics.focus_x, "the focus, from the feed"),
                Input(conics.focus_z, "its height"),
                Input(dish.spread, "the tangent of the cone's half angle", (0.2, 0.8)),
                _SIDE,
            ],
            [
                Output(name, factor, f"its {name} term's factor")
                for name, factor in zip(names, dish.cone_quadratic(), strict=True)
            ],
        ),
    ]
