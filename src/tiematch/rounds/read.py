"""`read`: a market from files, frames, dictionaries or a saved round."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..model.facade import core, wrap
from ..model.market import Market
from ..model.matching import Matching
from ..reading import everyone, rules_file
from ..reading.build.draft import Draft
from ..reading.by_plan import under_rules
from ..reading.findings import Findings
from ..reading.formats import dictionaries
from ..reading.plan import Plan
from ..reading.recognise.given import Given
from ..sides import frames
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
    rules: Any = None,
) -> Market:
    """A plan; a whole market; or the left side then the right. Capacities may follow a market.

    A source is a path, "-" for standard input, an open file, a pandas or polars frame, or a
    dictionary as algmatch or `matching` takes it. The options are the command line's, and are
    needed only where an `InputError` asks for one. `values` ("ranks" or "scores") and `raters`
    ("rows" or "columns") are one word for both sides, or one for each. `unlisted_last` may be
    "left" or "right", for that side's lists alone. Each `answer` is "topic=answer", as a question
    offers it, or "heading=role" for a column. `rules` is a rules file, or a dictionary with the
    same keys; they add to the rules that the market has.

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
    if any(isinstance(source, Matching) for source in sources):  # It would pass for a series.
        raise InputError("a Matching cannot be read as a market; use its `market`")
    if isinstance(rules, Mapping):
        rules = frames.arguments(rules, frames.UNKNOWN)
    # After two dictionaries of lists, the capacities may be a series.
    lists = sources[:2] if len(sources) == 3 and frames.is_pandas(sources[2]) else sources
    if lists and all(source is None or isinstance(source, Mapping) for source in lists):
        market = dictionaries.market_of(sources)
        return _completed(market, given, rules) if unlisted_last or rules is not None else market
    return RoundInquiry(sources, rules).market(given)


def _completed(market: Market, given: Given, rules: Any) -> Market:
    (stated, inputs), findings = rules_file.loaded(rules), Findings()
    plan = Plan(unlisted_last=given.unlisted_last, rules=stated)
    data = core(under_rules(Draft.of(market), plan, [], [], findings))
    origin = data.origin._replace(notices=tuple(findings.notices), inputs=inputs)
    return everyone.accounted_for(wrap(Market, replace(data, origin=origin)), stated)
