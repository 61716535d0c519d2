"""Users' words and the engine's numbers, made fit to show."""

import html
import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from engine.analysis.yearly import TOTALS
from engine.options.rules import RULES
from engine.plan.wording import in_reading_order
from engine.scenario.objectives import OBJECTIVES
from engine.scenario.scenario import Scenario
from engine.scenario.studies import STUDY_KINDS

METHOD_TITLES = {"hybrid": "Usual search", "nsga2": "Published baseline", "epsilon": "Exact"}
MOST_BULLETS = 12

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Backslashes do not stop Streamlit from making icons, emoji, colours, arrows and links of these.
_SHORTHAND = re.compile(r":(?=\S)|@(?=\S)|(?<=www)\.|(?<=[-<>~])[-=>]", re.IGNORECASE)
_BEFORE_PERCENT = re.compile(r"(?<=\d) (?=%)")  # where a line must not break
_WORD_JOINER = "\u2060"
_LARGE = ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"))


def plain(words: object) -> str:
    """Text that Streamlit shows as it is, in a label, message or caption that it reads as Markdown."""
    parted = _SHORTHAND.sub(
        lambda found: _part(found.group()), in_reading_order(" ".join(str(words).split()))
    )
    return _PUNCTUATION.sub(r"\\\g<0>", _BEFORE_PERCENT.sub("\u00a0", parted))


def bullets(lines: Sequence[object], most: int = MOST_BULLETS) -> str:
    """Plain text as a Markdown list."""
    rest = [f"… and {len(lines) - most:,} more"] if len(lines) > most else []
    return "\n".join(f"- {plain(line)}" for line in [*lines[:most], *rest])


def _part(mark: str) -> str:
    return mark + _WORD_JOINER if mark in ":@" else _WORD_JOINER + mark


def chart_text(words: object) -> str:
    """Text that plotly shows as it is, and not as HTML or as a template."""
    return html.escape(str(words), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def number(value: float, digits: int = 3) -> str:
    """At least `digits` significant digits, and every whole one: 12,345 and 12.3 and 0.0123."""
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "no limit"
    if abs(value) < 1e-9:
        return "0"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    written = f"{value:,.{decimals}f}"
    return (written.rstrip("0").rstrip(".") if decimals else written).replace("-", "−")


def short_number(value: float) -> str:
    """Ten digits cannot be taken in at a glance: 4.829 billion and 198.8 million, but 8,891,269."""
    if not 1e7 <= abs(value) < 1e15:
        return number(value)
    size, word = next(one for one in _LARGE if abs(value) >= one[0])
    return f"{number(value / size, 4)} {word}"


def unit_text(unit: str, currency: str) -> str:
    """A declared unit, with the scenario's currency in place of "money"."""
    return (
        unit.replace("money", currency) if currency else unit.replace("money/", "per ").replace("money", "")
    )


def quantity(value: float, unit: str, currency: str = "", digits: int = 3) -> str:
    shown = number(value, digits)
    return f"{shown} {unit_text(unit, currency)}".strip() if math.isfinite(value) else shown


def with_unit(label: str, unit: str, currency: str = "") -> str:
    shown = unit_text(unit, currency)
    is_said = shown.lower() in re.split(r"[ _]", label.lower())  # as in "People exposed" and "service_min"
    return f"{label} ({shown})" if shown and not is_said else label


def objective_title(name: str, currency: str, is_yearly: bool = False) -> str:
    """Such as "Total cost (EUR)"."""
    return with_unit(
        OBJECTIVES[name].label + " a year" * (is_yearly and name in TOTALS), OBJECTIVES[name].unit, currency
    )


def objective_value(name: str, value: float, currency: str) -> str:
    """Such as "1,234 EUR"."""
    unit = unit_text(OBJECTIVES[name].unit, currency) if math.isfinite(value) else ""
    return f"{short_number(value)} {unit}".strip()


def objective_values(names: Iterable[str], values: Mapping[str, float], currency: str) -> str:
    """Such as "1,234 EUR · 2.1 km". A figure is named where its unit does not tell it from the others."""
    units = {name: unit_text(OBJECTIVES[name].unit, currency) for name in names}
    alike = Counter(units.values())
    return " · ".join(
        ("" if unit not in ("", "%") and alike[unit] == 1 else f"{OBJECTIVES[name].label.lower()} ")
        + objective_value(name, values[name], currency)
        for name, unit in units.items()
    )


def method_title(name: str) -> str:
    """With its name in results and on the command line."""
    return f"{RULES[name].title if name in RULES else METHOD_TITLES[name]} ({name})"


def study_title(name: str) -> str:
    """A saved scenario may name a study that there is not."""
    return STUDY_KINDS[name].title if name in STUDY_KINDS else name


def duration(seconds: float) -> str:
    if seconds >= 3600:
        return f"{number(seconds / 3600, 2)} h"
    return f"{number(seconds / 60, 2)} min" if seconds >= 120 else f"{number(seconds, 2)} s"


def site_names(scenario: Scenario, sites: Iterable[str]) -> str:
    return ", ".join(scenario.site_by_id[site].name or site for site in sites)


def moment(seconds_since_1970: float) -> str:
    return datetime.fromtimestamp(seconds_since_1970).strftime("%d %b %Y, %H:%M")
