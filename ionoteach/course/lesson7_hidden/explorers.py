"""Lesson 7's error budget, on models whose truth is known, and its pictures. All in km."""

from __future__ import annotations

from dataclasses import asdict, astuple, dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial.legendre import leggauss

from ionoteach.arguments import Array, TraceLike
from ionoteach.course.lesson7_hidden.twins import FOE, FOF2, FV, X_PROBE, Daytime
from ionoteach.course.models import CHAPMAN, layer_menu
from ionoteach.drawing.controls import menu, slider
from ionoteach.drawing.live import Live
from ionoteach.drawing.style import (
    BLACK,
    GUIDE,
    OTHER,
    READING,
    RESULT,
    TRACE,
    TRUTH,
    Picture,
    Scene,
    bars,
    label_ionogram,
    moving,
    panels,
    styled,
)
from ionoteach.language import _
from ionoteach.layers import Layer
from ionoteach.propagation.sounding import virtual_height
from ionoteach.rule import angles, true_height, weights
from ionoteach.trace import Trace

STEP = 0.1  # MHz between the echoes of an ionogram
HIGHEST_N = 200  # by then the scatter has levelled off
_NODES, _SHARES = leggauss(32)


@dataclass(frozen=True)
class Budget:
    """Three biases (result minus truth), which add up, and the rms scatter of the `reading`."""

    rule: float
    start: float
    valley: float
    reading: float

    @property
    def total(self) -> float:
        """The rms error."""
        return float(np.hypot(self.rule + self.start + self.valley, self.reading))


def error_budget(model: Layer | Daytime, fv: float, n: int, first: float, sigma: float) -> Budget:
    """The rule's errors at `fv`, level below the `first` echo (MHz), and read to `sigma` km."""
    reading = sigma * float(np.linalg.norm(echo_weights(fv, n, first)))
    return Budget(*_biases(model, fv, n, first), reading)


@lru_cache(maxsize=4096)  # the explorer's positions, which it visits again for each sigma
def _biases(model: Layer | Daytime, fv: float, n: int, first: float) -> tuple[float, float, float]:
    truth, twin, start = _whatever_n(model, fv, first)
    readings = model.virtual_height(np.maximum(fv * np.cos(angles(n)), first))
    result = float(weights(np.array(fv), n) @ readings)  # the rule (3-25)
    return result - twin - start, start, twin - truth


@lru_cache(maxsize=128)
def _whatever_n(model: Layer | Daytime, fv: float, first: float) -> tuple[float, float, float]:
    """The true height, the twin's, and the start's error."""
    truth = model.true_height(fv)
    twin = model.twin_height(fv) if isinstance(model, Daytime) else truth
    return truth, twin, start_error(model.virtual_height, np.array([fv]), first).item()


def echo_weights(fv: float, n: int, first: float = 0.0) -> Array:
    """Each echo's share of the mean, if the rule takes the echo nearest to each of its nodes.

    Independent reading errors σ scatter the result by σ √(Σ share²).
    """
    nearest = np.rint(np.maximum(fv * np.cos(angles(n)) - first, 0) / STEP).astype(int)
    return np.bincount(nearest, weights(np.array(fv), n)).astype(float)


def guessed_start(trace: TraceLike, first: float, base: float | None = None) -> TraceLike:
    """A straight line from `base` at f = 0 to the `first` echo; with no base, a level one."""
    top = trace(first)
    return lambda f: np.interp(f, [0, first], [top if base is None else base, top])


def start_error(trace: TraceLike, fv: Array, first: float, base: float | None = None) -> Array:
    """(2/π) ∫ (guess − h′) df / √(fv² − f²) below the `first` echo, for each `fv` from there up."""
    span = np.arcsin(first / fv)
    f = fv[:, np.newaxis] * np.sin(span[:, np.newaxis] * (_NODES + 1) / 2)
    return span / np.pi * ((guessed_start(trace, first, base)(f) - trace(f)) @ _SHARES)


_CANCELLED = 0.3  # km: biases that hide less of each other are not worth a remark
# The trace of `Daytime` is infinite at foE and foF2, so these frequencies only come close.
_CROWDED = np.sin(np.linspace(0, 0.998, 80) * np.pi / 2)
_DRAWN = np.concatenate([FOE * _CROWDED, FOE + 1e-4 + (FOF2 - FOE - 1e-4) * _CROWDED**3])


def noise_scene() -> Scene:
    """The rule's result on many noisy copies of one ionogram, and their scatter against n."""
    figure, (trials, law) = panels(2)
    noise = np.random.RandomState(1).standard_normal((100, echo_weights(FV, HIGHEST_N).size))
    orders = np.arange(2, HIGHEST_N + 1, 2)
    scatters = np.array([np.linalg.norm(echo_weights(FV, int(n))) for n in orders])
    results = moving(trials, READING, markersize=4, markeredgewidth=0)
    band = moving(trials, TRUTH, linewidth=1.2, label=_("± the scatter"))
    trials.set(xlim=(0, 101), ylim=(-14, 14), xlabel=_("100 noisy copies of one ionogram"))
    trials.set_ylabel(_("error of $h_T$ (km)"))
    trials.legend(loc="upper right")
    found = moving(law, TRUTH, label=_("echoes 0.1 MHz apart"))
    law.plot(orders, np.sqrt(2 / orders), label=r"$\sqrt{2/n}$", **TRACE)
    chosen = moving(law, READING, marker="D")
    law.set(xlim=(-4, HIGHEST_N + 4), ylim=(0, 1.05), xlabel="$n$")
    law.set_ylabel(_(r"scatter of $h_T$, in units of $\sigma$"))
    law.legend(loc="upper right")

    def move(n: int, sigma: float) -> str:
        shares = echo_weights(FV, n)
        scatter = sigma * float(np.linalg.norm(shares))
        results.set_data(np.arange(1, 101), sigma * noise[:, : shares.size] @ shares)
        band.set_data([0, 101, np.nan, 0, 101], [scatter, scatter, np.nan, -scatter, -scatter])
        found.set_data(orders[orders <= n], scatters[orders <= n])
        chosen.set_data([n], [np.linalg.norm(shares)])
        return _(
            "Readings: {count}. Different echoes among them: {echoes}. "
            "The scatter of h_T is {scatter:.2f} km.",
            count=n // 2,
            echoes=np.count_nonzero(shares),
            scatter=scatter,
        )

    return Scene(figure, move)


def start_scene(layer: Layer) -> Scene:
    """Two guesses at the trace below the first echo, and the errors that they leave."""
    figure, (ionogram, errors) = panels(2)
    f = np.geomspace(1e-5, 6, 400)
    trace = Trace(f, layer.virtual_height(f))  # quicker to read than the layer is to sound
    ionogram.plot(f, trace(f), label=_("not seen"), **GUIDE)
    echoes = moving(ionogram, TRACE, linestyle="-", label=_("echoes"))
    held = moving(ionogram, RESULT, label=_("level start"))
    line = moving(ionogram, OTHER, label=_("line from the base"))
    curves = moving(errors, RESULT), moving(errors, OTHER)
    label_ionogram(ionogram, xlim=(0, 6), ylim=(80, 330))
    ionogram.legend(loc="lower right")
    errors.axhline(0, color=BLACK, linewidth=1)
    errors.set(xlim=(0, 6), ylim=(-45, 45), xlabel="$f_v$ (MHz)", ylabel=_("error of $h_T$ (km)"))

    def move(first: float, base: float) -> str:
        fv = np.append(first + (6 - first) * np.linspace(0, 1, 30) ** 2, FV)
        echoes.set_data(fv[:-1], trace(fv[:-1]))
        at_fv = []
        for guess, curve, start in zip((held, line), curves, (None, base), strict=True):
            error = start_error(trace, fv, first, start)
            guess.set_data([0, first], guessed_start(trace, first, start)([0, first]))
            curve.set_data(fv[:-1], error[:-1])
            at_fv.append(error[-1])
        return _(
            "At f_v = {fv:g} MHz the error is {held:+z.1f} km with a level start, "
            "and {line:+z.1f} km with the line.",
            fv=FV,
            held=at_fv[0],
            line=at_fv[1],
        )

    return Scene(figure, move)


@styled
def cusp_figure() -> Picture:
    """The trace of an E and an F layer, and how far the rule is from the exact integral (3-6).

    Returns
    -------
    Picture
        The ionogram on the left, and the rule's error in km against n on the right.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.cusp_figure()
    >>> figure.axes[1].get_ylabel()
    'rule minus integral (km)'
    """
    figure, (ionogram, errors) = panels(2, height=3.2)
    model, orders = Daytime(), np.arange(2, 62, 2)
    ionogram.plot(_DRAWN, model.virtual_height(_DRAWN), **TRACE)
    f = FV * np.cos(angles(12))
    ionogram.plot(f, model.virtual_height(f), label=_("readings for $n$ = 12"), **READING)
    ionogram.text(FOE + 0.2, 330, _("cusp"))
    ionogram.text(1.2, 115, "E")
    ionogram.text(5.6, 200, "F")
    label_ionogram(ionogram, xlim=(0, 7), ylim=(60, 440))
    figure.legend(loc="outside upper left")
    heights = np.array([true_height(model.virtual_height, FV, int(n)) for n in orders])
    errors.axhline(0, color=BLACK, linewidth=1)
    for style in GUIDE, READING:
        errors.plot(orders, heights - model.twin_height(FV), **style)
    errors.set(xlabel="$n$", ylabel=_("rule minus integral (km)"))
    return figure


def valley_scene() -> Scene:
    """A profile with a valley and its twin with none, whose echoes come from the integral (3-3)."""
    figure, (profile, ionogram, gaps) = panels(3)
    real = moving(profile, TRUTH, label=_("with a valley"))
    twin = moving(profile, RESULT, label=_("its twin"))
    real_trace = moving(ionogram, TRUTH, label=_("with a valley"))
    twin_echoes = moving(ionogram, READING, markersize=5, label=_("its twin"))
    o_gap = moving(gaps, TRACE, label=_("ordinary"))
    x_gap = moving(gaps, OTHER, marker="s", markersize=4, label=_("extraordinary"))
    profile.set(xlim=(0, 7.2), ylim=(80, 340), xlabel=_("plasma frequency (MHz)"))
    profile.set(title=_("Two profiles"), ylabel=_("true height (km)"))
    label_ionogram(ionogram, xlim=(0, 7.2), ylim=(0, 600), title=_("Their ordinary echoes"))
    label_ionogram(gaps, xlim=(0, 7.2), ylim=(-70, 26), title=_("Valley minus twin"))
    gaps.set_ylabel(_("difference in $h'$ (km)"))
    profile.legend(loc="upper left")
    ionogram.legend(loc="lower right", borderpad=0, handlelength=1.2, labelspacing=0.1)
    gaps.legend(loc="upper left")
    f, f_x = np.arange(0.1, FOF2, 0.4), np.array([3.8, 3.9, X_PROBE, 4.2, 4.5, 5, 6, 7])

    def move(depth: float, width: float) -> str:
        model = Daytime(width, depth / 100)
        h, table = np.linspace(model.true_height(0), model.true_height(FOF2), 400), model.twin()
        echoes = virtual_height(table, f)
        o_change = model.virtual_height(f) - echoes
        x_change = np.subtract(*model.extraordinary_heights(f_x))
        real.set_data(model.plasma_frequency(h), h)
        twin.set_data(*table[::-1])
        real_trace.set_data(_DRAWN, model.virtual_height(_DRAWN))
        twin_echoes.set_data(f, echoes)
        o_gap.set_data(f, o_change)
        x_gap.set_data(f_x, x_change)
        return _(
            "{fv:g} MHz turns back at {real:.1f} km with the valley, and at {twin:.1f} km in the "
            "twin. Their ordinary echoes differ by at most {ordinary:.1f} km, and their "
            "extraordinary echoes at {probe:g} MHz by {extraordinary:.1f} km.",
            fv=FV,
            real=model.true_height(FV),
            twin=model.twin_height(FV),
            ordinary=np.abs(o_change).max(),
            probe=X_PROBE,
            extraordinary=abs(x_change[f_x == X_PROBE].item()),
        )

    return Scene(figure, move)


def budget_scene(model: Layer | Daytime) -> Scene:
    """Each source's share of the error at one fv."""
    figure, (axes,) = panels(height=3.0)
    names = [_("the rule (bias)"), _("start (bias)"), _("valley (bias)")]
    set_ends = bars(axes, [*names, _("reading (scatter)"), _("total (rms)")])
    axes.axvline(0, color=BLACK, linewidth=1)
    axes.axhline(3.5, **GUIDE)
    axes.set(xlim=(-15, 38), xlabel=_("error of $h_T$ (km)"))

    def move(n: int, sigma: float, first: float) -> str:
        budget = error_budget(model, FV, n, first, sigma)
        set_ends([*astuple(budget), budget.total])
        biases = np.array([budget.rule, budget.start, budget.valley])
        sentence = _(
            "In km: the rule {rule:+z.2f}; start {start:+z.2f}; valley {valley:+z.2f}; "
            "reading ±{reading:.2f}. The total is {total:.2f} km.",
            total=budget.total,
            **asdict(budget),
        )
        if abs(biases).sum() - abs(biases.sum()) > _CANCELLED:
            sentence += " " + _("The biases partly cancel, which is luck.")
        return sentence

    return Scene(figure, move)


def noise_explorer() -> Live:
    """Move n and the reading error, and watch the scatter of the true height.

    Until the echoes run out, the scatter is σ/√(n/2).

    Returns
    -------
    Live
        Sliders for `n` and for the reading error `sigma` in km.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.noise_explorer()
    >>> explorer.sliders["n"].value = 8
    >>> print(explorer.sentence)
    Readings: 4. Different echoes among them: 4. The scatter of h_T is 1.00 km.
    """
    sliders = {"n": slider("n", 10, 2, HIGHEST_N, 2), "sigma": slider("σ (km)", 2, 0, 4, 0.5)}
    return Live(noise_scene, sliders)


def start_explorer() -> Live:
    """Move the first echo, and guess the trace below it.

    Returns
    -------
    Live
        Sliders for the `first` echo in MHz and the `base` in km, and a menu of layers.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.start_explorer()
    >>> explorer.sliders["first"].value = 1.5
    >>> print(explorer.sentence)
    At f_v = 5 MHz the error is +0.6 km with a level start, ...
    """
    sliders = {
        "first": slider("fₘᵢₙ (MHz)", 0.5, 0.5, 3, 0.1),
        "base": slider(_("base (km)"), 200, 100, 220, 5),
    }
    return Live(start_scene, sliders, {"layer": layer_menu("parabolic", "chapman")})


def valley_explorer() -> Live:
    """Shape a valley, and see the profile with none that gives the same ordinary trace.

    Returns
    -------
    Live
        Sliders for the `depth`, in percent of the E peak's density, and the `width` in km.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.valley_explorer()
    >>> explorer.sliders["depth"].value = 30
    >>> print(explorer.sentence)
    5 MHz turns back at 170.4 km with the valley, and at 163.9 km in the twin. ...
    """
    sliders = {
        "depth": slider(_("depth (%)"), 0, 0, 100, 5),
        "width": slider(_("width (km)"), 40, 20, 100, 5),
    }
    return Live(valley_scene, sliders)


def budget_explorer() -> Live:
    """Compare the errors from the rule, the start, the valley and the readings.

    The total is √(b² + s²), for the sum b of the biases and the scatter s.

    Returns
    -------
    Live
        Sliders for `n`, `sigma` in km and the `first` echo in MHz, and a menu of profiles.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.budget_explorer()
    >>> explorer.sliders["first"].value = 1.5
    >>> print(explorer.sentence)
    In km: the rule ...; valley +0.00; reading ±.... The total is 5.2... km.
    """
    sliders = {
        "n": slider("n", 10, 2, 100, 2),
        "sigma": slider("σ (km)", 2, 0, 4, 0.5),
        "first": slider("fₘᵢₙ (MHz)", 0.5, 0.5, 2.5, 0.1),
    }
    models = {_("night: Chapman"): CHAPMAN, _("day: E, valley, F"): Daytime()}
    return Live(budget_scene, sliders, {"model": menu(_("profile"), models)})
