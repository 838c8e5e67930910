"""Check filed annuity rates against their stated basis. docs/python.md describes this API.

Only the names in `__all__` are public. The modules inside the package may change in any release.
"""

from typing import TYPE_CHECKING, Any

from lifecheck.errors import InputError, ResultWarning

if TYPE_CHECKING:
    from lifecheck.api import annuity, check, expectancy, load_basis, survival

__version__ = "0.1.0"
__all__ = ["InputError", "ResultWarning", "annuity", "check", "expectancy", "load_basis", "survival"]


def __getattr__(name: str) -> Any:
    """The API is imported on first use, so that the command line starts quickly."""
    if name in __all__:
        from lifecheck import api

        return getattr(api, name)
    raise AttributeError(f"module 'lifecheck' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
