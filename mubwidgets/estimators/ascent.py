"""The paper's own algorithm. It is here to be watched; `penalized` finds the same state far sooner."""

import numpy as np

from .._checks import Array, as_integer, as_real
from .._solvers.choice import DENSE, check_size
from ..data import Data, check_data
from ..objective import Objective
from .definitions import as_mu
from .estimate import Estimate, History


def steepest_ascent(
    data: Data,
    mu: float,
    epsilon: float | None = None,
    *,
    tolerance: float | None = None,
    max_steps: int = 200_000,
) -> Estimate:
    """Climb D_μ from ρ = 1/d by steps ρ → (1 + εΔ) ρ (1 + εΔ)/trace, with Δ = W − tr(Wρ) (Eq. 4.9).

    Parameters
    ----------
    data, mu
        As for `penalized`. For d ≤ 32.
    epsilon
        The step size. Too large a step overshoots for ever; the default is 0.3, or less where many
        bases or a large μ need it.
    tolerance
        Stop when the residual ‖Δρ‖ of the extremal equation (Eq. 4.7) is below this. The default is
        1e-4·μ, because the entropy pulls with a force of order μ only.
    max_steps
        Stop here at the latest, with a `ConvergenceWarning`. The steps needed grow like 1/μ.

    Returns
    -------
    Estimate
        Its `history` has every step up to 1000, then steps 1% apart, and the last. Its `gap` is the
        largest eigenvalue of Δ.
    """
    check_data(data)
    check_size(data, DENSE, "steepest_ascent")
    mu, max_steps = as_mu(mu), as_integer(max_steps, "max_steps", 0)
    if epsilon is None:
        epsilon = min(0.3, 0.9 / (len(data.measured) + mu * len(data.unmeasured)))
    epsilon = as_real(epsilon, "epsilon", 1e-12, 1e3)
    tolerance = 1e-4 * mu if tolerance is None else as_real(tolerance, "tolerance", 0, np.inf)

    objective = Objective(data, mu)
    identity = np.eye(data.d, dtype=complex)
    rho = identity / data.d
    records: list[tuple[int, Array, float, float]] = []
    for step in range(max_steps + 1):
        delta = objective.gradient(rho)
        residual = float(np.linalg.norm(delta @ rho))
        last = residual < tolerance or step == max_steps
        if last or step <= 1000 or step >= 1.01 * records[-1][0]:
            records.append((step, rho, objective.value(rho), residual))
        if last:
            break
        push = identity + epsilon * delta
        rho = push @ rho @ push
        rho = (rho + rho.conj().T) / (2 * rho.trace().real)

    gap = max(float(np.linalg.eigvalsh(delta)[-1]), 0.0)
    history = History(*(np.array(column) for column in zip(*records, strict=True)))
    return Estimate(f"steepest-ascent (μ = {mu:g})", data, rho, gap, residual < tolerance, history=history)
