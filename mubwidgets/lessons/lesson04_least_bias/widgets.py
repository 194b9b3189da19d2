"""Lesson 4: the permissible region, its least biased point, and the two entropies."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

import mubwidgets as mw
from mubwidgets import plots
from mubwidgets._ui import controls
from mubwidgets._ui.widget import Frame, Widget
from mubwidgets.estimators.estimate import PHYSICAL
from mubwidgets.plots import level_lines, number
from mubwidgets.plots.traces import DOT, Trace, moving

from . import regions

REGION = plots.patch("permissible region", plots.REGION)


def least_bias_by_hand(
    x: float = 0.15, y: float = -0.28, *, state: str = "state 2", w: float = 0.0, answer: bool = False
) -> Widget:
    """Choose the z₄ of a qutrit whose other three bases were measured, and hunt for the largest entropy.

    Parameters
    ----------
    x, y
        The real and the imaginary part of z₄.
    state, w
        The true state and its noise, as in `explorer`.
    answer
        Whether to mark the least-bias estimate.
    """
    chosen = {
        "x": controls.slider("Re z₄", x, -0.5, 1, 0.005),
        "y": controls.slider("Im z₄", y, -0.87, 0.87, 0.005),
        "state": controls.state(state),
        "w": controls.noise(w),
        "answer": controls.switch("show the answer", answer),
    }
    presets = {
        "State 2: inside": {"state": "state 2", "w": 0.0, "x": 0.15, "y": -0.28},
        "State 2: ULIN": {"state": "state 2", "w": 0.0, "x": 0.0, "y": 0.0},
        "ρ(w = 0.2): the true state": {"state": "rho_w", "w": 0.2, "x": 0.2, "y": 0.2 * 3**0.5},
    }
    return Widget("Least bias by hand", _by_hand, chosen, presets=presets)


def _by_hand(figure: Figure, state: str) -> Callable[..., Frame]:
    plane, odds, spectrum = figure.subplots(1, 3, width_ratios=[1.5, 1, 1])
    triangle = plots.Triangle(plane, ["ulin", "entropy"])
    level = Trace(triangle, color=plots.INK, linewidth=1.3, linestyle="--", label="same entropy")
    dot = Trace(triangle, **DOT, label="your guess")
    for ax, title in (odds, "Probabilities of B4"), (spectrum, "Eigenvalues"):
        ax.set(title=title, xlim=(-0.6, 2.6), ylim=(-0.68, 1.34), xticks=[])
        ax.spines["bottom"].set_visible(False)
        ax.axhspan(-0.68, 0, color=plots.FORBIDDEN, linewidth=0)
        ax.axhline(0, color=plots.INK, linewidth=1.2, animated=True, zorder=3)
    odds.set_xticks(range(3), ["p₀", "p₁", "p₂"])
    odds.set_yticks([0, 1 / 3, 1], ["0", "1/3", "1"])
    spectrum.set_yticks([0, 0.5, 1], ["0", "0.5", "1"])
    odds.axhline(1 / 3, color=plots.GREY, linewidth=1, linestyle=(0, (2, 3)))
    good = [plots.Bars(ax, facecolor=plots.GREY) for ax in (odds, spectrum)]
    hatched = {"facecolor": "white", "edgecolor": plots.NEGATIVE, "hatch": "//////", "linewidth": 2}
    bad = [plots.Bars(ax, 0.8, **hatched) for ax in (odds, spectrum)]
    plots.legend(figure, dot.line, level.line, "ulin", "entropy", REGION)

    def update(x: float, y: float, w: float, answer: bool) -> Frame:
        rho, z = controls.true_state(state, 3, w), complex(x, y)
        data = mw.measure(rho, 3)
        best = mw.least_bias(data)
        best_z4, most = mw.z_coordinates(best)[3], mw.shannon_entropy(best.probabilities[3])
        p, eigenvalues = (
            level_lines.outcomes(z),
            np.linalg.eigvalsh(mw.from_z([*mw.z_coordinates(rho)[:3], z])),
        )
        entropy = mw.shannon_entropy(p) if p.min() >= PHYSICAL else None
        triangle.show({"ulin": 0} | ({"entropy": best_z4} if answer else {}), mw.z4_border(data))
        dot.show(z)
        level.show([] if entropy is None else level_lines.line_through("entropy", z))
        for values, upward, downward in zip([p, eigenvalues], good, bad, strict=True):
            upward.show(range(3), values.clip(0))
            downward.show(np.flatnonzero(values < PHYSICAL), values[values < PHYSICAL])
        caption = f"Your probabilities are {', '.join(map(number, p))}"
        if entropy is None:
            caption += ". Outside the triangle, one of them is negative."
        elif eigenvalues[0] < PHYSICAL:
            lowest = plots.small_number(eigenvalues[0])
            caption += f", with H = {entropy:.4f}. But this is no state: an eigenvalue is {lowest}."
        else:
            verdict = "hardly any has more" if most - entropy < 1e-3 else "another has more"
            caption += f", with H = {entropy:.4f}. This state is permissible, and {verdict} entropy."
        if answer:
            caption += f" Least bias reaches H = {most:.4f}, at z₄ = {number(best_z4)}."
        description = (
            f"The z₄ triangle of {state} with w = {w:g}, with a guess at {number(z)}, whose eigenvalues are "
            f"{', '.join(map(number, eigenvalues))}. The answer is {'marked' if answer else 'hidden'}."
        )
        numbers = {"probabilities": p, "eigenvalues": eigenvalues, "entropy": entropy, "best": best_z4}
        return Frame(caption, description, numbers)

    return update


def permissible_region(w: float = 0.1, M: int = 2, *, state: str = "rho_w") -> Widget:
    """Show the z₃ and z₄ that a qutrit's first M bases still allow, and the least biased of them (Table I).

    Parameters
    ----------
    w, M, state
        As in `explorer`.
    """
    chosen = {"state": controls.state(state), "w": controls.noise(w), "M": controls.measured(M, 3)}
    cases = {f"Table I: w = {w}, M = {M}": (w, M) for w in (0.1, 0.2) for M in (2, 3)}
    cases |= {
        "Pure state": (0.0, 2),
        "Threshold for M = 2": (2 - 3**0.5, 2),
        "Threshold for M = 3": (1 / 3, 3),
    }
    presets = {label: {"state": "rho_w", "w": w, "M": M} for label, (w, M) in cases.items()}
    return Widget("The permissible region", _region, chosen, presets=presets, height=3.7)


def _region(figure: Figure, state: str) -> Callable[..., Frame]:
    *planes, right = figure.subplots(1, 3, width_ratios=[1, 1, 0.8])
    keys = ["true", "ulin", "entropy"]
    triangles = [
        plots.Triangle(ax, keys, title=title)
        for ax, title in zip(planes, ["Basis B3: z₃", "Basis B4: z₄"], strict=True)
    ]
    spectrum = plots.EigenvalueBars(right, 3, keys[1:])
    plots.legend(figure, *keys, REGION)

    def update(w: float, M: int) -> Frame:
        rho = controls.true_state(state, 3, w)
        data = mw.measure(rho, M)
        linear, least = mw.ulin(data), mw.least_bias(data)
        z = {key: mw.z_coordinates(m) for key, m in zip(keys, [rho, linear.rho, least.rho], strict=True)}
        borders = {a: regions.border(data, a) for a in data.unmeasured if a >= 2}
        for a, triangle in enumerate(triangles, 2):
            triangle.show({key: z[key][a] for key in keys}, borders.get(a))
        spectrum.show({"ulin": linear.eigenvalues, "entropy": least.eigenvalues})
        place = f"z₃ = {number(z['entropy'][2])} and z₄ = {number(z['entropy'][3])}"
        if not data.unmeasured:
            caption = f"All four bases are measured. Only the true state is permissible, with {place}."
        elif linear.physical:
            caption = f"ULIN is permissible, so it is the least-bias estimate, with {place}."
        elif abs(borders[3] - z["true"][3]).max() < 1e-4:
            caption = f"The region is a single point, so least bias finds the true state: {place}."
        else:
            caption = f"ULIN is no state. Least bias lies on the border, with {place}, and an eigenvalue 0."
        description = f"The triangles of z₃ and z₄ for w = {w:g} and M = {M}. " + " ".join(
            f"{plots.STYLES[key].label}: {number(z[key][2])} and {number(z[key][3])}." for key in keys
        )
        return Frame(caption, description, {"z": z, "borders": borders, "eigenvalues": least.eigenvalues})

    return update


def two_entropies(weight: float = 0.5, w: float = 0.0) -> Widget:
    """Show that the Shannon and the von Neumann entropy favour different permissible states (Sec. IV A).

    Parameters
    ----------
    weight
        The λ of the true state λΠ₁₀ + (1 − λ)Π₂₀ (Eq. 3.9), of which B1 and B2 are measured.
    w
        The fraction of white noise that is mixed in.
    """
    chosen = {"weight": controls.slider("weight λ", weight, 0, 1), "w": controls.noise(w)}
    presets = {"The paper's example": {"weight": 0.5, "w": 0.0}, "A ket of B1": {"weight": 1.0, "w": 0.0}}
    return Widget("Two entropies", _entropies, chosen, presets=presets, height=3.7)


def _entropies(figure: Figure) -> Callable[..., Frame]:
    *axes, right = figure.subplots(1, 3, width_ratios=[1, 1, 0.8])
    keys, t = ["entropy", "von_neumann"], np.arange(-160, 81) / 400
    axes[0].set(title="Shannon entropy H", ylim=(1.8, 2.23), yticks=[1.8, 2, 2.2])
    axes[1].set(title="von Neumann entropy S", ylim=(-0.05, 1.16), yticks=[0, 0.5, 1])
    for ax in axes:
        ax.set(xlim=(t[0], t[-1]), xlabel="t", xticks=[-0.4, -0.2, 0, 0.2])
    bands = [plots.Bars(ax, facecolor=plots.REGION, alpha=0.7, zorder=1) for ax in axes]
    curves = [moving(ax, color=plots.INK, linewidth=1.6) for ax in axes]
    markers = [{key: plots.marker(ax, key) for key in keys} for ax in axes]
    spectrum = plots.EigenvalueBars(right, 3, keys, bottom=-0.06)
    plots.legend(figure, *keys, REGION)

    def update(weight: float, w: float) -> Frame:
        z1, z2 = (1 - w) * weight, (1 - w) * (1 - weight)
        data = mw.measure(mw.from_z([z1, z2, 0, 0]), 2)
        found = {"entropy": mw.least_bias(data), "von_neumann": mw.max_von_neumann(data)}
        at = {key: mw.z_coordinates(e)[2].real for key, e in found.items()}
        H = {key: mw.shannon_entropy(e.probabilities[2:]) for key, e in found.items()}
        S = {key: abs(mw.von_neumann_entropy(e)) for key, e in found.items()}
        along = regions.mixture_entropies(z1, z2, t)
        allowed = t[np.isfinite(along[1])]
        for band, curve, values, marks, heights in zip(bands, curves, along, markers, [H, S], strict=True):
            band.width = np.ptp(allowed)
            band.show(allowed.mean(), 3, -1)
            curve.set_data(t, values)
            for key, mark in marks.items():
                mark.set_data([at[key]], [heights[key]])
        spectrum.show({key: e.eigenvalues for key, e in found.items()})
        least, most = (f"H = {H[key]:.4f} and S = {S[key]:.4f}" for key in keys)
        caption = (
            f"Least bias has {least}, at t = 0. The largest von Neumann entropy has {most}, "
            f"at t = {number(at['von_neumann'], 4)}."
            if abs(at["von_neumann"]) > 5e-5
            else f"Here both entropies choose the same state, with {least}."
        )
        description = (
            f"Both entropies along a line of matrices that fit the data, for λ = {weight:g} and w = {w:g}. "
            f"H peaks at t = 0, and S at t = {number(at['von_neumann'])}."
        )
        return Frame(caption, description, {"t": at, "H": H, "S": S, "curves": (t, *along)})

    return update
