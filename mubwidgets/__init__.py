"""Estimate a quantum state from some of its mutually unbiased bases.

After Řeháček et al., Phys. Rev. A 92, 052303 (2015), which the docstrings call "the paper".
The interactive pictures are in `mubwidgets.widgets`.
"""

import ast
import pkgutil
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._public import *  # noqa: F403
else:
    # The names load on first use. Every Jupyter server imports `course.saving`, and so this file too,
    # and should not pay for NumPy and SciPy. So their list is read from the source of `_public`.
    _imports = ast.parse(pkgutil.get_data(__name__, "_public.py"))
    __all__ = sorted(node.name for node in ast.walk(_imports) if isinstance(node, ast.alias))

    def __getattr__(name: str) -> object:
        if name in __all__ or name == "estimators":  # so that `mw.estimators.ascent` is there too
            public = import_module("._public", __name__)
            globals().update({each: getattr(public, each) for each in __all__})
            return globals()[name]
        if not name.startswith("_") and find_spec(f".{name}", __name__):
            return import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted(
            {*globals(), *__all__} - {"TYPE_CHECKING", "ast", "pkgutil", "find_spec", "import_module"}
        )
