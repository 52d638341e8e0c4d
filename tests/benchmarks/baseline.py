"""What an engineer would write: the report's worked example under SciPy's DOP853 at 1e-12.

It shares nothing with dualrefl, and is given every fair advantage: the closed-form mapping that
only this example has, scalar ``math`` in the right-hand side, and no checks or diagnostics.
"""

from math import acos, atan2, cos, hypot, sin, tan

from scipy.integrate import solve_ivp

TOLERANCE = 1e-12


def depths(exponent=16.0, sub_radius=0.1, half_angle=0.5235987755982988, alpha=0.0, dense=False):
    """The depths of both reflectors, for a uniform Cassegrain aperture of radius 1.

    ``dense`` also keeps the profile between the steps, as a result of ``synthesize`` does.
    """
    n = exponent
    beta = sub_radius / tan(half_angle)  # (1.29)
    path = hypot(sub_radius, beta) + hypot(1 - sub_radius, alpha + beta)
    m = 1 - cos(half_angle) ** (n + 1)  # (1.31)

    def ray(x2, y1):
        theta1 = acos((1 - m * x2**2) ** (1 / (n + 1)))  # (1.30)
        r1, x1 = (beta - y1) / cos(theta1), (beta - y1) * tan(theta1)  # (1.10)
        left, ahead = path - r1, alpha + beta - y1
        y2 = (left**2 - (x2 - x1) ** 2 - ahead**2) / (2 * (left + ahead))  # (1.32)
        return theta1, x1, y2, atan2(x2 - x1, ahead + y2)

    def f_y1(x2, y):
        x2, y1 = float(x2), float(y[0])
        theta1, _, _, theta2 = ray(x2, y1)
        if theta1 == 0:
            return [0.0]
        f_theta1 = 2 * m * x2 / ((n + 1) * cos(theta1) ** n * sin(theta1))  # (1.16)
        slope = tan((theta1 - theta2) / 2)  # Snell's law
        turning = (beta - y1) * f_theta1 / cos(theta1) ** 2
        return [slope * turning / (1 + slope * tan(theta1))]  # (1.27)

    solution = solve_ivp(
        f_y1, (1.0, 0.0), [0.0], "DOP853", rtol=TOLERANCE, atol=TOLERANCE, dense_output=dense
    )
    y1 = float(solution.y[0, -1])
    return y1, ray(0.0, y1)[2]
