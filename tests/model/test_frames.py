"""A pandas frame or series means what the same dictionary or list means, or is refused."""

import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import tiematch
from tiematch import InputError, Market, Matching
from tiematch.model.facade import core, wrap

from markets import EXAMPLES

pandas = pytest.importorskip("pandas")
Frame, Series = pandas.DataFrame, pandas.Series

LEFT = {"Ada": ["Soil", "Optics"], "Bo": ["Soil", "Optics"], "Cy": ["Soil"]}
RIGHT = {"Soil": [["Ada", "Bo"], "Cy"], "Optics": [["Ada", "Bo"]], "Tides": []}
NOUNS = ("student", "project")
MARKET = Market(LEFT, RIGHT, side_names=NOUNS)
PAIRS = [("Ada", "Optics"), ("Bo", "Soil")]
WEIGHTS = {("Ada", "Optics"): 5, ("Bo", "Soil"): 0.1, ("Ada", "Soil"): 1}
LONG = Frame([(*pair, value) for pair, value in WEIGHTS.items()], columns=["who", "what", "w"])
WIDE = Series(WEIGHTS).unstack()
SCORES = Frame([[2, 1, 0], [2, 1, 0], [3, 0, np.nan]], list(LEFT), list(RIGHT))


def test_a_matching_has_a_row_for_each_pair_and_each_unplaced_agent():
    frame = Matching(MARKET, PAIRS).to_frame()
    assert list(frame) == ["left", "right", "left_rank", "right_rank"]
    assert frame.astype(object).where(frame.notna(), None).to_numpy().tolist() == [
        ["Ada", "Optics", 2, 1],
        ["Bo", "Soil", 1, 1],
        ["Cy", None, None, None],
        [None, "Tides", None, None],
    ]
    assert frame.left_rank.dtype == "Int64"


@pytest.mark.parametrize(
    "market",
    [
        MARKET,
        Market({}, {}),
        Market({"a": []}, {"x": []}),
        Market({2**60 + 1: [7], 2**60: [7]}, {7: [2**60 + 1, 2**60], 8: []}),
        Market({2**70: ["x"], "b": ["x"], 3: [4]}, {"x": [2**70, "b"], 4: [3], 5: []}),
        tiematch.random_market(9, 7, length=1, left_capacity=2, right_capacity=2),
    ],
    ids=["text", "empty", "no pairs", "long integers", "mixed", "numbered"],
)
def test_its_frame_is_taken_back(market):
    matching = tiematch.solve(market, "best")
    frame = matching.to_frame()
    for given in (frame, frame.iloc[::-1, ::-1], frame.set_index("right")):
        assert Matching(market, given) == matching
    assert tiematch.read_matching(market, frame) == matching
    assert tiematch.allocate(market, force=frame) == matching


def test_a_place_that_was_not_listed_has_no_rank():
    data = core(MARKET)
    given = replace(data, origin=data.origin._replace(unlisted=((0, 1),)))
    frame = Matching(wrap(Market, given), PAIRS).to_frame()
    assert frame.left_rank.isna().tolist() == [True, False, True, True]


def test_integers_that_became_floats_are_names():
    market = tiematch.random_market(5, 3)
    matching = tiematch.solve(market)
    assert Matching(market, matching.to_frame().astype(float)) == matching


@pytest.mark.parametrize(
    "given",
    [
        Frame(PAIRS),
        Frame(PAIRS, [7, 3], ["who", "what"]),
        Frame(PAIRS, columns=["who", "what"]).set_index("who"),
        Frame(PAIRS, columns=["Student", "Project"]).iloc[:, ::-1].assign(note="x"),
        Frame(PAIRS, columns=["student", "what"]).iloc[:, ::-1],
        Frame(PAIRS).astype("category"),
        Series({"Bo": "Soil", "Cy": None, "Ada": "Optics"}),
        Series(PAIRS),
        WIDE.isin([5, 0.1]),
        Series(WEIGHTS) != 1,
    ],
)
def test_every_call_that_takes_pairs(given):
    market = Market(LEFT, RIGHT, 1, 2, side_names=NOUNS)
    lattice = tiematch.Lattice(market)
    assert Matching(market, given).pairs == PAIRS
    assert tiematch.check(market, given).count() == tiematch.check(market, PAIRS).count()
    assert tiematch.why(market, "Cy", given) == tiematch.why(market, "Cy", PAIRS)
    assert set(tiematch.allocate(market, stability="none", force=given)) >= set(PAIRS)
    assert not set(tiematch.allocate(market, stability="none", forbid=given)) & set(PAIRS)
    for call in (
        lambda: tiematch.solve(market, force=given),
        lambda: tiematch.Lattice(market, force=given),
        lambda: lattice.restrict(forbid=given),
    ):
        with pytest.raises(tiematch.NoStableMatching):
            call()


def test_compare_and_the_lattice_take_a_frame():
    for row in tiematch.compare(MARKET, force=Frame(PAIRS)):
        assert row.matching.pairs == PAIRS
    lattice = tiematch.Lattice(tiematch.read(EXAMPLES / "festival.json"))
    best = lattice.optimum("egalitarian")
    assert lattice.rotations_of(best.to_frame()) == lattice.rotations_of(best)


@pytest.mark.parametrize(
    "given",
    [
        Series(WEIGHTS),
        Series(WEIGHTS, dtype="float32"),
        Series(list(WEIGHTS.values()), pandas.Index(list(WEIGHTS), tupleize_cols=False)),
        LONG,
        LONG.set_index("who"),
        LONG.set_index(["who", "what"]),
        LONG.set_axis(["left", "right", "w"], axis=1).iloc[:, ::-1],
        LONG.set_axis(["student", "project", "w"], axis=1).set_index(["project", "student"]).w,
        WIDE,
        WIDE.iloc[::-1, ::-1].astype("Float64"),
        WIDE.reset_index(),
        WIDE.reindex(index=list(LEFT), columns=list(RIGHT)).to_numpy(),
    ],
)
def test_a_number_for_each_pair(given):
    expected = Market(LEFT, RIGHT, weights=WEIGHTS)
    assert Market(LEFT, RIGHT, side_names=NOUNS, weights=given) == expected
    found = tiematch.allocate(MARKET, ["weights"], weights=given)
    assert found.aims == tiematch.allocate(MARKET, ["weights"], weights=WEIGHTS).aims
    assert found.pairs == PAIRS and b"pandas" not in pickle.dumps(found)
    level = Market({name: [LEFT[name]] for name in LEFT}, RIGHT, side_names=NOUNS)
    assert tiematch.solve(level, weights=given).pairs == PAIRS
    assert tiematch.Lattice(level).optimum(weights=given).pairs == PAIRS


def test_a_matrix_has_the_left_agents_down_where_both_sides_are_numbers():
    lists = {0: [0, 1], 1: [0, 1]}
    expected = Market(lists, lists, weights={0: {0: 1, 1: 2}, 1: {0: 3, 1: 4}})
    assert Market(lists, lists, weights=Frame([[1, 2], [3, 4]])) == expected
    rows = Frame({"a": [0, 0, 1, 1], "b": [0, 1, 0, 1], "w": [1, 2, 3, 4]})
    assert Market(lists, lists, weights=rows) == expected
    assert tiematch.read(lists, lists, rules={"weights": Frame([[1, 2], [3, 4]])}) == expected


SEATS = {"Optics": 3, "Tides": 1, "Soil": 2}


@pytest.mark.parametrize("right", [RIGHT, None])
@pytest.mark.parametrize(
    "given",
    [
        Series(SEATS),
        Series(SEATS, dtype=float, name="right"),
        Series(SEATS).to_frame(),
        Series(SEATS).reset_index(),
        Frame({"seats": SEATS.values(), "right": list(SEATS)}, [5, 1, 2]),
    ],
)
def test_a_number_for_each_agent(given, right):
    expected = Market(LEFT, right, None, SEATS, right_minimums=SEATS)
    assert Market(LEFT, right, None, given, right_minimums=given) == expected
    assert tiematch.read(LEFT, right, given) == Market(LEFT, right, None, SEATS)
    assert Market.from_scores(SCORES, None, None, given).capacities("right") == SEATS


def test_arrays_go_by_their_index():
    market = Market.from_arrays([0], [0], [1], [1], right_capacities=Series({3: 2, 0: 4}))
    assert market.capacities("right") == {0: 4, 1: 1, 2: 1, 3: 2}
    rows = Frame({"a": [0, 0], "b": [0, 1], "p": [1, 2], "q": [1, 1]}, ["x", "y"])
    market = Market.from_arrays(rows.a, rows.b, rows.p[::-1], rows.q)
    assert market.preferences("left") == {0: [[0], [1]]}
    with pytest.raises(InputError, match="different indexes"):
        Market.from_arrays(rows.a, rows.b, rows.p.set_axis(["x", "z"]), rows.q)


CLASSES = Frame({"class": ["B", None, "A"], "year": [1, 2, 3]}, ["Cy", "Bo", "Ada"])
RULES = [
    ("left_minimums", Series({"Cy": 1, "Ada": 0}), {"Cy": 1}),
    ("may_close", Series({"Optics": False, "Soil": True}), ["Soil"]),
    ("may_close", Series(["Soil", "Tides"]), ["Soil", "Tides"]),
    ("wishes", Frame([("Bo", "Ada"), ("Cy", None)]), [["Bo", "Ada"]]),
    ("wishes", Series({"Bo": "Ada", "Cy": None}), [["Bo", "Ada"]]),
    ("together", Frame([("Ada", "Bo", None)]), [["Ada", "Bo"]]),
    ("apart", Frame([("Ada", "Bo", "Cy")]), [["Ada", "Bo", "Cy"]]),
    ("weights", WIDE, {"Ada": {"Optics": 5, "Soil": 1}, "Bo": {"Soil": 0.1}}),
    ("weights", LONG, {"Ada": {"Optics": 5, "Soil": 1}, "Bo": {"Soil": 0.1}}),
    *(
        (
            "left_attributes",
            given,
            {"class": {"Ada": "A", "Cy": "B"}, "year": {"Ada": 3, "Bo": 2, "Cy": 1}},
        )
        for given in (CLASSES, CLASSES.reset_index(), dict(CLASSES.items()))
    ),
]


@pytest.mark.parametrize("key, given, plain", RULES)
def test_rules(key, given, plain):
    expected = Market(LEFT, RIGHT, None, 2, **{key: plain}).rules
    assert expected and Market(LEFT, RIGHT, None, 2, **{key: given}).rules == expected
    assert Market.from_scores(SCORES, None, None, 2, **{key: given}).rules == expected
    seats = dict.fromkeys(RIGHT, 2)
    assert tiematch.read(LEFT, RIGHT, seats, rules={key: given}).rules == expected


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: Market(LEFT, RIGHT, None, Series([1, 2, 3])), "matched by its index"),
        (lambda: Market(LEFT, None, None, Series([1, 2])), "matched by its index"),
        (lambda: Market(LEFT, RIGHT, Series([1, 2], ["Bo", "Bo"])), "'Bo' stands twice"),
        (lambda: Market(LEFT, RIGHT, Series({"Bo": np.nan})), "not a capacity"),
        (lambda: Market(LEFT, RIGHT, CLASSES), "one column"),
        (lambda: Market(LEFT, RIGHT, Frame()), "one column"),
        (lambda: Market(LEFT, RIGHT, weights=WIDE.T), "not one of the left agents"),
        (lambda: Market(LEFT, RIGHT, weights=pandas.concat([LONG, LONG])), "stands twice"),
        (lambda: Market(LEFT, RIGHT, weights=Series({"Ada": 1})), "which columns"),
        (lambda: Market(LEFT, None, weights=np.ones((3, 2))), "its order"),
        (lambda: Market.from_scores(np.eye(3), weights=Frame(np.eye(3))), "may be a matrix"),
        (lambda: Market.from_scores(np.eye(3), None, None, Series(SEATS)), "not one of"),
        (lambda: Market.from_scores(LONG, np.eye(2)), "label both alike"),
        (lambda: tiematch.read(Matching(MARKET, PAIRS)), "cannot be read as a market"),
        (lambda: Matching(MARKET, LONG), "which columns"),
        (lambda: Matching(MARKET, Series(["Soil"])), "not one of the students"),
    ],
)
def test_what_is_unclear_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_one_matrix_leaves_the_right_side_with_no_opinion():
    assert Market.from_scores(SCORES) == Market(LEFT, None, None, dict.fromkeys(RIGHT, 1))
    assert Market.from_scores([[0, 1]], zero_acceptable=True).pair_count == 2
    assert tiematch.allocate(Market.from_scores([[3, 2], [3, 0]])).pairs == [(0, 1), (1, 0)]


def test_scores_take_rules():
    staff = {"Vale": {"projects": ["Soil"], "capacity": 1, "preferences": ["Cy", "Bo", "Ada"]}}
    rules = {"supervisors": staff, "right_minimums": {"Optics": 1}, "side_names": NOUNS}
    market = Market.from_scores(SCORES, right_capacities=SEATS, **rules)
    assert market == Market(LEFT, None, None, SEATS, **rules) and market.side_names == NOUNS
    assert ("Cy", "Soil") in tiematch.allocate(market)
    scores = np.array([[9, 8], [9, 1]])
    both = Market.from_scores(scores, scores, 1, 2, apart=[[0, 1]], weights=scores)
    assert tiematch.allocate(both, ["weights"], "none").pairs == [(0, 1), (1, 0)]
    with pytest.raises(TypeError, match="did you mean 'quotas'"):
        Market.from_scores(scores, quota=[])


def test_scores_may_have_a_row_for_each_pair():
    expected = Market.from_scores(WIDE)
    assert Market.from_scores(LONG) == Market.from_scores(Series(WEIGHTS)) == expected
    assert Market.from_scores(LONG, LONG[::-1]) == Market.from_scores(WIDE, WIDE)
    assert Market.from_scores(LONG, LONG[:1]).pair_count == 1


def test_pandas_is_needed_only_for_a_frame():
    program = """if True:
        import sys, tiematch
        market = tiematch.Market.from_scores([[1, 2]], None, 1, [1, 1], weights={(0, 0): 1})
        matching = tiematch.solve(market, force=[(0, 1)], weights={(0, 1): 1})
        tiematch.check(market, matching.pairs)
        assert "pandas" not in sys.modules
        sys.modules["pandas"] = None
        tiematch.Matching(market, matching.pairs).to_frame()
    """
    said = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stderr
    assert "to_frame needs pandas" in said
