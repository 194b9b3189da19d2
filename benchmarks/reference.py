"""Every optimised estimator written in cvxpy: the rival in the benchmarks, and the judge in the tests.

Nothing here uses the package. The Born rule is one real matrix product, which cvxpy compiles quickest.
"""

import warnings

import cvxpy as cp
import numpy as np


def born(rho: cp.Expression, bases: np.ndarray) -> cp.Expression:
    """The probabilities of the bases, row after row."""
    d = bases.shape[1]
    outcomes = np.einsum("ajk,alk->akjl", bases.conj(), bases).reshape(-1, d * d)
    return cp.real(outcomes @ cp.vec(rho, order="C"))


def objective(kind: str, rho: cp.Expression, unmeasured: np.ndarray) -> cp.Expression:
    """What a least-bias or largest-entropy estimator maximises."""
    if kind == "entropy":
        return cp.sum(cp.entr(born(rho, unmeasured)))
    if kind == "purity":
        return -cp.sum_squares(cp.real(rho) + cp.imag(rho))  # tr ρ², as the cross terms cancel
    if kind == "betting":
        rows = cp.reshape(born(rho, unmeasured), unmeasured.shape[:2], order="C")
        return cp.sum(cp.min(rows, axis=1) - cp.max(rows, axis=1))
    return cp.von_neumann_entr(rho)


def build(
    kind: str, table: np.ndarray | cp.Parameter, measured: np.ndarray, unmeasured: np.ndarray, mu: float = 0.0
) -> tuple[cp.Problem, cp.Variable]:
    """The maximisation problem and its matrix, for the flattened table of the measured bases."""
    d = measured.shape[1]
    rho = cp.Variable((d, d), hermitian=True)
    if kind == "penalized":
        goal = table @ cp.log(born(rho, measured))
        if mu and len(unmeasured):
            goal += mu * objective("entropy", rho, unmeasured)
        return cp.Problem(cp.Maximize(goal), [rho >> 0, cp.real(cp.trace(rho)) == 1]), rho
    if kind == "min_eigenvalue":
        goal = cp.Variable()
        positive = rho - goal * np.eye(d) >> 0
    else:
        goal, positive = objective(kind, rho, unmeasured), rho >> 0
    return cp.Problem(cp.Maximize(goal), [positive, born(rho, measured) == table]), rho


def solve(problem: cp.Problem, solver: str = "SCS", accuracy: float = 1e-10, **options: float) -> bool:
    """Solve silently, and say whether the solver reported an answer."""
    names = ["eps"] if solver == "SCS" else ["tol_gap_abs", "tol_gap_rel", "tol_feas"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            problem.solve(solver, **dict.fromkeys(names, accuracy), **options)
        except cp.SolverError:
            return False
    return problem.status in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE)


def value(kind: str, rho: np.ndarray, unmeasured: np.ndarray) -> float:
    """The objective of a constrained estimator at any matrix."""
    p = np.einsum("ajk,jl,alk->ak", unmeasured.conj(), rho, unmeasured).real
    eigenvalues = np.linalg.eigvalsh(rho)
    if kind in ("entropy", "von_neumann"):
        x = p if kind == "entropy" else eigenvalues
        return float(-(x[x > 0] * np.log(x[x > 0])).sum())
    if kind == "betting":
        return float(-np.ptp(p, axis=1).sum())
    return float(-(eigenvalues**2).sum() if kind == "purity" else eigenvalues[0])
