"""Lesson 7's figures."""

from __future__ import annotations

from dataclasses import asdict, astuple

import numpy as np

from ionoteach.course.lesson7_hidden.budget import (
    echo_weights,
    error_budget,
    guessed_start,
    start_error,
)
from ionoteach.course.lesson7_hidden.twins import FOE, FOF2, FV, X_PROBE, Daytime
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
from ionoteach.rule import angles, true_height
from ionoteach.trace import Trace

HIGHEST_N = 200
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
    trials.set(xlim=(0, 101), ylim=(-12, 12), xlabel=_("100 noisy copies of one ionogram"))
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
    held = moving(ionogram, RESULT, label=_("first echo held"))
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
            "At f_v = {fv:g} MHz the error is {held:+z.1f} km with the first echo held, "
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
    real_trace, twin_echoes = moving(ionogram, TRUTH), moving(ionogram, READING, markersize=5)
    o_gap = moving(gaps, TRACE, label=_("ordinary"))
    x_gap = moving(gaps, OTHER, marker="s", markersize=4, label=_("extraordinary"))
    profile.set(xlim=(0, 7.2), ylim=(80, 340), xlabel=_("plasma frequency (MHz)"))
    profile.set(title=_("Two profiles"), ylabel=_("true height (km)"))
    label_ionogram(ionogram, xlim=(0, 7.2), ylim=(0, 600), title=_("Their ordinary echoes"))
    label_ionogram(gaps, xlim=(0, 7.2), ylim=(-70, 26), title=_("Valley minus twin"))
    gaps.set_ylabel(_("difference in $h'$ (km)"))
    profile.legend(loc="upper left")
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
    axes.set(xlim=(-20, 20), xlabel=_("error of $h_T$ (km)"))

    def move(n: int, sigma: float, first: float) -> str:
        budget = error_budget(model, FV, n, first, sigma)
        set_ends([*astuple(budget), budget.total])
        biases = np.array([budget.rule, budget.start, budget.valley])
        sizes = abs(biases).sum()
        sentence = _(
            "In km: the rule {rule:+z.2f}; start {start:+z.2f}; valley {valley:+z.2f}; "
            "reading ±{reading:.2f}. The total is {total:.2f} km. "
            "The sizes of the biases add up to {sizes:.2f} km.",
            total=budget.total,
            sizes=sizes,
            **asdict(budget),
        )
        if sizes - abs(biases.sum()) > _CANCELLED:
            sentence += " " + _("They partly cancel, which is luck.")
        return sentence

    return Scene(figure, move)
