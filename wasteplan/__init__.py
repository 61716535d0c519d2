"""Choose waste depots and plants together with the truck routes, and compare the trade-offs.

Get a scenario from `read_scenario` or `scenario_from_frames`, `solve` it, and give the front to `to_frames`
or `write_report`.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine import *  # noqa: F403
else:
    import engine as _engine

    __all__ = list(_engine.__all__)

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'wasteplan' has no attribute {name!r}")
        return getattr(_engine, name)

    def __dir__() -> list[str]:
        return [*__all__, *(name for name in globals() if name.startswith("__"))]
