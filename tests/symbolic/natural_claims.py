"""Sixty true claims that a student of lessons 3 and 4 might type, as (left, right[, span]).

They are model-written, from the two lessons and the habits of a calculus textbook. They were fixed
before the checker was designed, so do not reword one to make it pass.
"""

import sympy as sp
from sympy import Derivative, Integral, Rational, Sum, cos, exp, log, oo, pi, sin, sqrt

f, f_N, f_v, f_c, y_m, h_0 = sp.symbols("f f_N f_v f_c y_m h_0", positive=True)
xi, a, F, L, u, s, alpha = sp.symbols("xi a F L u s alpha", positive=True)
x, y, theta = sp.symbols("x y theta", real=True)
j, k, m, n = sp.symbols("j k m n", integer=True, positive=True)
t, g = sp.Symbol("t"), sp.Function("g")

QUARTER, HALF = (theta, 0, pi / 2), (theta, 0, pi)
mu, node, root = sqrt(1 - f_N**2 / f**2), (2 * j - 1) * pi / (2 * n), sqrt(1 - x**2)

LESSON_3 = [
    (Integral(1 / sqrt(u * (1 - u)), (u, 0, 1)), pi),
    (2 / pi * Integral((f_v * cos(theta)) ** 3, QUARTER), 4 * f_v**3 / (3 * pi)),
    (2 / pi * Integral(f**3 / sqrt(f_v**2 - f**2), (f, 0, f_v)), 4 * f_v**3 / (3 * pi)),
    (2 / pi * Integral(100 + 15 * f_v * cos(theta), QUARTER), 100 + 30 * f_v / pi),
    (2 / pi * Integral((150 + 8 * f**4) / sqrt(f_v**2 - f**2), (f, 0, f_v)), 150 + 3 * f_v**4),
    (Integral(1 / sqrt(f_v**2 - f**2), (f, 0, f_v)), pi / 2),
    (Integral(1 / sqrt(F - xi) / sqrt(xi + L - F), (F, xi, xi + L)), pi),
    (Integral(1 / sqrt(F - xi), (F, xi, xi + L)), 2 * sqrt(L)),
    (Integral(a / sqrt(1 - xi / f**2), (xi, 0, f**2)), 2 * a * f**2),
    (Derivative(f * mu, f), 1 / mu),
    (1 / mu, f / sqrt(f**2 - f_N**2), (f_N, 0, f)),
    (Derivative(sp.acos(f / f_v), f), -1 / sqrt(f_v**2 - f**2), (f, 0, f_v)),
    (sqrt(f_v**2 - (f_v * cos(theta)) ** 2), f_v * sin(theta), QUARTER),
    (sqrt(1 - cos(theta) ** 2), sin(theta), HALF),
    (abs(cos(theta)), cos(theta), QUARTER),
    (sp.atanh(x), log((1 + x) / (1 - x)) / 2, (x, -1, 1)),
    (f / f_c * sp.atanh(f / f_c), f / (2 * f_c) * log((f_c + f) / (f_c - f)), (f, 0, f_c)),
    (Integral(f / sqrt(s**2 - 1 + f**2), (s, sqrt(1 - f**2), 1)), f * sp.atanh(f), (f, 0, 1)),
    (Sum(f ** (2 * j) / (2 * j - 1), (j, 1, oo)), f * sp.atanh(f), (f, 0, 1)),
    (2 / pi * Integral(cos(theta) ** 4, QUARTER), 0.375),
    (2 / pi * Integral(200 + 0.5 * (f_v * sin(theta)) ** 2, QUARTER), 200 + 0.25 * f_v**2),
    (h_0 + 2 / pi * Integral(a * (f_v * x) ** 2 / root, (x, 0, 1)), h_0 + a * f_v**2 / 2),
    (Integral(f / sqrt(f_v**2 - f**2), (f, 0, f_v)), f_v),
    (Integral(Derivative(g(xi), xi), (xi, 0, f_v**2)), g(f_v**2) - g(0)),
]

LESSON_4 = [
    (Integral(1 / root, (x, -1, 1)), pi),
    (Integral(x**2 / root, (x, -1, 1)), pi / 2),
    (Integral((f_v * x) ** 7 / root, (x, -1, 1)), 0),
    (Integral(x * (2 * x**2 - 1) / root, (x, -1, 1)), 0),
    (Integral((2 * x**2 - 1) ** 2 / root, (x, -1, 1)), pi / 2),
    (Integral(sp.legendre(2, x) * sp.legendre(3, x), (x, -1, 1)), 0),
    (Integral(cos(k * theta), HALF), 0),
    (Integral(cos(n * theta) ** 2, HALF), pi / 2),
    (Integral(cos(2 * theta) * cos(3 * theta), HALF), 0),
    (Integral(cos(m * theta) * cos(n * theta), HALF), pi / 2 * sp.KroneckerDelta(m, n)),
    (Integral(cos(m * theta) * cos(n * theta), HALF), 0, (m, n + 1, oo)),
    (cos(m * theta) * cos(n * theta), (cos((m - n) * theta) + cos((m + n) * theta)) / 2),
    (cos(3 * theta), 4 * cos(theta) ** 3 - 3 * cos(theta)),
    (cos(3 * sp.acos(x)), 4 * x**3 - 3 * x, (x, -1, 1)),
    (cos(n * node), 0),
    (Sum(cos(node), (j, 1, n)), 0),
    (Sum(cos(2 * n * node), (j, 1, n)), -n),
    (Sum(cos(3 * node.subs(n, 4)), (j, 1, 4)), 0),
    (pi / 5 * Sum(cos(node.subs(n, 5)) ** 2, (j, 1, 5)), pi / 2),
    (2 * sin(alpha) * cos((2 * j - 1) * alpha), sin(2 * j * alpha) - sin(2 * (j - 1) * alpha)),
    (
        Sum(cos((2 * j - 1) * alpha), (j, 1, n)),
        sin(2 * n * alpha) / (2 * sin(alpha)),
        (alpha, 0, pi),
    ),
    (Sum(pi / n, (j, 1, n)), pi),
]

TEXTBOOK = [
    (sin(t) ** 2 + cos(t) ** 2, 1),
    (Integral(t**2, (t, 0, 1)), 1 / 3),
    (Integral(x**n, (x, 0, 1)), 1 / (n + 1)),
    (Integral(1 / x, (x, 1, a)), log(a)),
    (Integral(x * sin(x), (x, 0, pi)), pi),
    (Integral(x * exp(-a * x), (x, 0, oo)), 1 / a**2),
    (Integral(exp(-(x**2)), (x, -oo, oo)), sqrt(pi)),
    (Integral(1 / (1 + x**2), (x, 0, 1)), pi / 4),
    (Integral(root, (x, -1, 1)), pi / 2),
    (Integral(g(x), (x, 0, 1)), Integral(g(y), (y, 0, 1))),
    (Derivative(sp.atan(x), x), 1 / (1 + x**2)),
    (Sum(k**2, (k, 1, n)), n * (n + 1) * (2 * n + 1) / 6),
    (Sum(Rational(1, 2) ** k, (k, 1, oo)), 1),
    ((x**2 - 1) / (x - 1), x + 1, (x, 1, oo)),
]

NATURAL = [*LESSON_3, *LESSON_4, *TEXTBOOK]
