"""Duality in one unknown: the states ρ_w with w = 1/4 and M = 3, whose diagonal is (a, a, 1 − 2a)."""

import numpy as np

from mubwidgets import plots
from mubwidgets.tools import Array, entr
from mubwidgets.widgets import Frame, Update, Widget, controls

FENCE = 3 / 8  # the smallest eigenvalue is a − 3/8
HIGHEST_PRICE = 2


def entropy_ceiling(price: float = 0.3) -> Widget:
    """Put a price on a negative eigenvalue, and get a ceiling that no permissible state's entropy exceeds."""
    chosen = {"price": controls.slider("price c", price, 0, HIGHEST_PRICE)}
    presets = {"No price": {"price": 0.0}, "The best price": {"price": 0.81}, "Too dear": {"price": 2.0}}
    return Widget("A ceiling on the entropy", _scene, chosen, presets=presets, ahead=True)


def _hill(a: Array | float, price: Array | float = 0) -> Array:
    """The entropy, tilted by the price."""
    entropy = 2 * entr(a) + entr(1 - 2 * a)
    return np.add(entropy, price * (a - FENCE))


def _top(price: Array | float) -> Array:
    """The a at which the tilted hill has the slope zero."""
    return 1 / (2 + np.exp(-price / 2))


def _scene(figure: plots.Figure) -> Update:
    left, right = figure.subplots(1, 2, width_ratios=[1.4, 1], sharey=True)
    a = np.linspace(0.28, 0.46, 61)
    left.set(title="The hill and the fence", xlabel="a", xlim=(a[0], a[-1]), ylim=(1.04, 1.12))
    left.set_xticks([0.3, 1 / 3, FENCE, 0.45], ["0.3", "1/3", "3/8", "0.45"])
    left.set(ylabel="entropy", yticks=[1.04, 1.06, 1.08, 1.1, 1.12])
    states = left.axvspan(FENCE, a[-1], color=plots.REGION, linewidth=0, label="states")
    (hill,) = left.plot(a, _hill(a), color=plots.INK, label="true hill")
    plots.marker(left, "ulin").set_data([1 / 3], [_hill(1 / 3)])
    plots.marker(left, "entropy").set_data([FENCE], [_hill(FENCE)])
    tilted = plots.moving(left, color=plots.GREY, linestyle=(0, (3, 1)), label="tilted hill")
    level = left.axhline(1, color=plots.NEGATIVE, linewidth=1.4, animated=True, label="ceiling")
    summit = plots.moving(left, **plots.DOT, label="top of the tilted hill")

    prices = np.linspace(0, HIGHEST_PRICE, 61)
    right.set(title="The ceiling", xlabel="price c", xlim=(-0.1, HIGHEST_PRICE + 0.1))
    right.plot(prices, _hill(_top(prices), prices), color=plots.NEGATIVE, linewidth=1.4)
    right.axhline(float(_hill(FENCE)), color=plots.STYLES["entropy"].color, linestyle=":", linewidth=1.6)
    chosen = plots.moving(right, **plots.DOT, label="your price")
    plots.handle(right, lambda price: (price, float(_hill(_top(price), price))))
    plots.legend(figure, hill, tilted, level, "ulin", "entropy", states)

    def update(price: float) -> Frame:
        top = float(_top(price))
        ceiling = float(_hill(top, price))
        gap = ceiling - float(_hill(FENCE))

        tilted.set_data(a, _hill(a, price))
        summit.set_data([top], [ceiling])
        level.set_ydata([ceiling, ceiling])
        chosen.set_data([price], [ceiling])

        side = "on" if gap < 5e-5 else "to the left of" if top < FENCE else "to the right of"
        caption = (
            f"The top of the tilted hill is {side} the fence. No permissible state has an entropy above "
            f"{ceiling:.4f}. Least bias has {_hill(FENCE):.4f}, so the gap is {gap:.4f}."
        )
        description = f"The entropy against a, and the same curve tilted by the price {price:g}. {caption}"
        return Frame(caption, description, {"top": top, "ceiling": ceiling, "gap": gap})

    return update
