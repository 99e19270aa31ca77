"""`write`: choose the format by the file's ending, and write only what will read back."""

import io
import warnings
from contextlib import suppress
from typing import Any

from ..errors import InputError
from ..model.facade import core
from ..model.market import Market
from ..model.matching import Matching
from ..reading.pair_files import read_pairs
from ..reading.tables.cells import cleaned
from ..rounds.read import read
from ..sides.names import DEFAULT_NOUNS, one_of
from . import glasgow, json_market, pair_table, results
from .saving import checked_target, save

MARKET_ENDINGS = (".json", ".csv", ".tsv", ".txt")
MATCHING_ENDINGS = (".csv", ".tsv", ".xlsx", ".json")
_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_LONGEST_PLAIN_NAME = 1000


def write(item: Market | Matching, path: Any, *, dialect: str | None = None) -> None:
    """A market as .json, a list of pairs (.csv, .tsv) or Glasgow text (.txt); or a matching as
    .csv, .tsv, .xlsx or .json. Glasgow text has a `dialect`: "hospitals" (the default) or
    "marriage" for algmatch's two readers, or "pyhrtc". Only .json holds a market's rules; the
    others leave them out, with a warning.

    The file is replaced whole or not at all, and never if the market was read from it.
    """
    if isinstance(item, Matching):
        data = matching_bytes(
            item, checked_target(path, MATCHING_ENDINGS, core(item.market).origin.paths)
        )
    elif isinstance(item, Market):
        ending = checked_target(path, MARKET_ENDINGS, core(item).origin.paths)
        data = market_bytes(
            item, ending, one_of("dialect", dialect or "hospitals", glasgow.DIALECTS)
        )
    else:
        raise TypeError(f"expected a Market or a Matching, not {type(item).__name__}")
    save(path, data)
    if isinstance(item, Market) and (caution := left_out(item, ending)):
        warnings.warn(caution, stacklevel=2)


def left_out(market: Market, ending: str) -> str | None:
    """A caution, if a file with this ending cannot hold all of the market."""
    rules = core(market).rules
    if rules.version > 1 and ending != ".json":
        what = "minimums, closures or supervisors"
        if rules.version > 2:
            what = "quotas, groups, attributes, weights or any other rule"
        return (
            f"the rules are left out, as a {ending} file cannot hold {what}; to keep them, "
            "write .json"
        )
    return None


def market_bytes(market: Market, ending: str, dialect: str = "hospitals") -> bytes:
    if ending == ".txt":
        return glasgow.encoded(market, dialect)
    _require_distinct_texts(market)
    if ending == ".json":
        return json_market.encoded(market)
    for nouns in dict.fromkeys((market.side_names, DEFAULT_NOUNS)):
        data = pair_table.encoded(market, nouns, _DELIMITERS[ending])
        with suppress(InputError):
            if _outline(read(io.BytesIO(data))) == _outline(market):
                return data
    raise _unfit()


def _outline(market: Market) -> object:
    """What differs if a name or a heading was misread: each agent's seats and list."""
    outline = []
    for side, roster in enumerate(core(market).rosters):
        start = core(market).graph.side(side).start
        rows = zip(
            core(market).capacities[side].tolist(), (start[1:] - start[:-1]).tolist(), strict=True
        )
        outline.append(dict(zip(map(str, roster.names), rows, strict=True)))
    return outline


def matching_bytes(matching: Matching, ending: str) -> bytes:
    market = matching.market
    _require_distinct_texts(market)
    if ending == ".json":
        return (json_market.dumps(results.as_json(market, matching)) + "\n").encode()
    if ending == ".xlsx":
        data = results.as_workbook(matching)
    else:
        data = results.as_delimited(matching, _DELIMITERS[ending])
    if all(map(_is_plain, (*market.left, *market.right))):
        return data
    with suppress(InputError):
        if read_pairs(market, io.BytesIO(data)) == matching.pairs:
            return data
    raise _unfit()


def _is_plain(name: str | int) -> bool:
    if isinstance(name, int) or name.isalnum():
        return True
    simple = name.isprintable() and name == cleaned(name) and "_x" not in name
    return simple and 0 < len(name) < _LONGEST_PLAIN_NAME and name[0] != "'"


def _require_distinct_texts(market: Market) -> None:
    for roster in core(market).rosters:
        if len(set(map(type, roster.names))) > 1 and len(set(map(str, roster.names))) < len(roster):
            raise InputError("a number and a text spell the same name, as 1 and '1' do; rename one")


def _unfit() -> InputError:
    return InputError(
        "not written, as a table would not read back the same: a name is blank, or holds stray "
        "spaces or control characters; write .json instead"
    )
