"""What a public object shows of itself: its sentences, and its picture in a notebook.

The model words and draws nothing, but `matching.summary()` must work. So these calls, and no
others, reach a later folder, and only when they are made. The import contract names each.
"""

from typing import Any


def notices(market: Any) -> list[str]:
    from ..explain.notices import notices

    return notices(market)


def summary(matching: Any) -> str:
    from ..explain.summary import summary

    return summary(matching)


def grounds(explanation: Any) -> Any:
    from ..explain.why_none import grounds

    return grounds(explanation)


def certificate(explanation: Any) -> dict[str, Any]:
    from ..explain.certificate import certificate

    return certificate(explanation)


def table(comparison: Any) -> str:
    from ..explain.comparisons import table

    return table(comparison)


def html(item: Any) -> str:
    from ..report.notebook import html

    return html(item)
