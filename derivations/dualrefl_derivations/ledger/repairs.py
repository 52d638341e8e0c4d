"""Where the statement shown is not letter for letter the scan's. These readings are model-labelled.

One rule: what cannot be read is restored from the neighbouring equations, and noted here. That
means a misread letter, or marks that do not parse. What can be read is judged as it stands, so a
misplaced root, stroke or sign is refuted. But a row that is charged to the author is first cleared
of the scan's damage, so that the counterexample is to his error.
"""

#: The scan has no steady reading of these typed or handwritten letters. The rows where it fails.
LETTERS = {
    "alpha": "3.9a 3.45 3.51a I.4",
    "alpha'": "3.1 3.4 3.6 3.8 3.14 3.15 3.15a 3.22 3.28",
    "beta": "2.19 4.41",
    "Gamma2": "3.14a 3.15d 3.24b 3.25 3.25a 3.27 3.29 3.30 3.31 3.31a 3.32 3.32a 3.33 3.33a 3.34 "
    "3.34a 3.35 3.36 3.36a 3.40 3.43 3.44 3.45 3.46 3.82 3.83 3.87 3.88 3.89 3.90 3.91 5.11 5.12 "
    "5.13 5.14 5.15 5.16 5.36 5.41 II.area-ratio II.near-edge II.far-zone II.solid-angle",
    "gamma2": "3.42a 3.43 3.43a 3.45 3.46 3.47 3.48 4.1 4.4 4.7 4.17 4.20 4.21",
    "gamma3": "3.84 3.85 3.86 3.87 3.88 3.92 3.94 4.14 4.17 5.12 5.13 5.14 5.35 5.39",
    "delta": "3.18 3.19 3.20 3.33 3.33a 3.34 3.34a 3.35 3.36 3.36a",
    "eta": "3.42c",
    "nu": "3.51 3.51a 3.53 3.68 3.82 5.29 5.30 5.31 5.36",
    "rho": "3.24a 3.31a 3.32a 3.33a 3.34a 3.78 5.38 5.39",
    "zeta": "3.40a 3.real-and-imaginary",
    "Z": "3.35 3.36 3.36a 3.37",
    "a": "2.15 2.16 2.17",
    "s": "2.5 2.10 2.13 2.19",
    "the script amplitude": "3.9 3.11 3.12 3.33 3.37 3.38 3.real-and-imaginary 5.1 5.5 5.8 5.20 "
    "5.21 5.22 5.44",
    "the partial sign": "4.31 4.42",
}
_BAR = "The lost bar of the main fraction is restored"
MARKS = {
    "2.10": "The lost subscript 0 is restored",
    "2.15": "The factor 1/j is read as covering every term",
    "3.3": "A stray '= 0' is left off",
    "3.7": "'0 >= phi' is read as 0 <= phi",
    "3.8": "The lost sign before the last term is taken from (3.6)",
    "3.14a": "The root over the sine is taken from the line below the equation",
    "3.22": "phi_2m, which names nothing, is read as theta2m",
    "3.32": "A repeated exponent is left off",
    "3.33": "A repeated term is left off, and the bracket is taken out of the exponent",
    **dict.fromkeys(("3.33a", "3.34", "3.34a"), "The displaced exponentials are read as in (3.33)"),
    "3.38": _BAR,
    "3.39": "A repeated part is left off",
    "3.43": "The equals sign is restored, and the brackets are paired",
    "3.46": "Both sines have 'r_2/2' for their angle. They are read from the law of sines above",
    "3.56": "c_2, which names nothing, is read as c^2",
    "3.63": "A comma is read as a multiplication dot",
    "3.70": "theta^2 is read as theta2, as in the denominator",
    "3.83": "The cotangent under the root has lost its angle, which is taken from (3.89)",
    "3.asymptote": "'a a^2' is read as tan^2, as in (3.71)",
    "4.8": "The last argument's lost prime is restored, as in (4.7)",
    "4.20": "g, which names nothing, is read as Y3",
    "4.33": "The stroke of the left side is restored",
    "4.35": _BAR,
    "4.42": "The bar of the left side is restored",
    "5.10": "Two broken fractions are read as the derivative of (3.90) needs them",
    "5.11": "A lost minus sign between Y2^2 and Y1^2 is restored",
    "5.12": "A stray dGamma2 in the last factor is left off",
    "5.14": "The lost number is restored, and repeated fragments are left off",
    "5.22": "The brackets do not pair up, and are read as the quotient rule needs them",
    "5.44": "Two broken fractions are read as in (5.1)",
    "I.4": "The condition, theta2b identical to theta1max, is read as theta2b >= theta1max",
    "II.near-edge": "The lost root is taken from the far edge's formula",
}


def repairs(label: str) -> tuple[str, ...]:
    letters = [letter for letter, labels in LETTERS.items() if label in labels.split()]
    restored = f"Misread letters are restored: {', '.join(letters)}" if letters else None
    return tuple(filter(None, (MARKS.get(label), restored)))
