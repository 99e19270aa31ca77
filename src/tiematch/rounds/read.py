"""`read`: a market from files, frames, dictionaries or a saved round."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..model.market import Market
from ..reading.build.draft import Draft
from ..reading.findings import Findings
from ..reading.formats import dictionaries
from ..reading.recognise.given import Given
from .opening import RoundInquiry


def read(
    *sources: Any,
    layout: str | None = None,
    values: str | Sequence[str] | None = None,
    raters: str | Sequence[str] | None = None,
    zero_acceptable: bool | None = None,
    unlisted_last: bool | str = False,
    capacity_column: bool | None = None,
    name_column: str | Sequence[str] = (),
    sheet: str | Sequence[str] = (),
    encoding: str | None = None,
    delimiter: str | None = None,
    answer: str | Sequence[str] = (),
) -> Market:
    """A plan; a whole market; or the left side then the right. Capacities may follow a market.

    A source is a path, "-" for standard input, an open file, a pandas or polars frame, or a
    dictionary as algmatch or `matching` takes it. The options are the command line's, and are
    needed only where an `InputError` asks for one. `values` ("ranks" or "scores") and `raters`
    ("rows" or "columns") are one word for both sides, or one for each. `unlisted_last` may be
    "left" or "right", for that side's lists alone. Each `answer` is "topic=answer", as a question
    offers it, or "heading=role" for a column.

    `market.source` says how the files were read, and `market.notices` what was repaired.
    """
    given = Given.of(
        {
            "layout": layout,
            "values": values,
            "raters": raters,
            "zero_acceptable": zero_acceptable,
            "unlisted_last": unlisted_last,
            "capacity_column": capacity_column,
            "name_column": name_column,
            "sheet": sheet,
            "encoding": encoding,
            "delimiter": delimiter,
            "answer": answer,
        }
    )
    if sources and all(source is None or isinstance(source, Mapping) for source in sources):
        market = dictionaries.market_of(sources)
        return Draft.of(market).market(Findings(), given.unlisted_last) if unlisted_last else market
    return RoundInquiry(sources).market(given)
