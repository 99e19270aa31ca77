"""Plain readings: each piece of their evidence, and files that only they can read."""

from random import Random

import pytest

import tiematch
from tiematch.reading.build.lone_names import splitter
from tiematch.reading.plan import Source
from tiematch.reading.recognise.headed import Slot
from tiematch.reading.recognise.plain import evidence
from tiematch.reading.recognise.plain.reading import Plain
from tiematch.reading.recognise.plain.views import View
from tiematch.reading.tables.table import Table

from remedies import answered, questions
from running import run

TOPICS = ["Soil", "Optics", "Tides", "Bees", "Glass", "Maps"]
FIRST = ["Ada", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ida", "Jo", "Kit", "Lou"]
LAST = ["Lund", "Marr", "Noor", "Oak", "Pike", "Rao", "Sato", "Tan", "Udo", "Vale", "Wu", "Yin"]
SEATS = "\n".join(f"{topic},3" for topic in TOPICS)


def reading(text, said, listed=frozenset()):
    """Rows are split at ";", and cells at ","."""
    plain = Plain.parsed(said)
    table = Table.of("t.csv", "t", (row.split(",") for row in text.split(";")))
    view = View(Slot("t.csv", Source("t.csv"), table), plain.frame, table, False)
    return evidence.Reading(view, plain, listed)


CHOICES, VALUES = "left, names A, choices B C", "left, header, names A, values B-D"
PAIRS, LISTS = "pairs, names A B, values C", "left, names A, list B"
GOOD = "a,x,y;b,y,z;c,z,x"
GRID = "n,x,y,z;a,1,1,2;b,2,3,1"


@pytest.mark.parametrize(
    ("piece", "said", "good", "bad"),
    [
        ("names_tell_rows_apart", CHOICES, GOOD, "a,x,y;a,y,z;a,z,x"),
        ("names_stand_apart", CHOICES, GOOD, "z,x,y;x,y,z;y,z,x"),
        ("top_row_fits", CHOICES, GOOD, "n,first,second;b,y,z;c,z,y"),
        ("uses_the_table", CHOICES, GOOD, "a,x,y,z;b,y,z,x;c,z,x,y"),
        ("lists_differ", CHOICES, GOOD, "a,x,y;b,x,y;c,x,y"),
        ("nothing_chosen_twice", CHOICES, GOOD, "a,x,x;b,y,y;c,z,x"),
        ("several_choices", CHOICES, GOOD, "a,x,;b,y,;c,z,;d,x,;e,z,y"),
        ("blanks_come_last", CHOICES, GOOD, "a,,y;b,y,z;c,,x"),
        ("one_pool", CHOICES, GOOD, "a,x,f;b,y,m;c,z,f"),
        ("headed_as_choices", f"{CHOICES}, header", f"n,1st,2nd;{GOOD}", f"n,age,town;{GOOD}"),
        ("takes_the_whole_run", CHOICES, GOOD, "a,x,y,z;b,y,z,x;c,z,x,y"),
        ("parts_recur", LISTS, "a,x|y;b,y|x", "a,x|y;b,v|w"),
        ("cells_are_values", VALUES, GRID, "n,x,y,z;a,1,1,red;b,2,3,blue"),
        ("one_scale", VALUES, GRID, "n,x,y,z;a,1,1,2019;b,2,3,2020"),
        ("headed_as_things", VALUES, GRID, GRID.replace("x", "age")),
        ("unlike_names", VALUES, GRID, "n,x,y,z;a,4,7,2;b,9,3,1"),
        ("pairs_differ", PAIRS, "a,x,1;a,y,2;b,x,2;b,y,1", "a,x,1;b,y,2;c,z,2;d,w,1"),
        ("top_row_fits_pairs", PAIRS, "a,x,1;a,y,2", "who,what,rank;a,y,2"),
        ("no_lists_beside", PAIRS, "a,x,1;a,y,2", "a,x,1,4,5;a,y,2,5,4"),
        (
            "values_rate_the_pairs",
            PAIRS,
            "a,x,1;a,y,2;b,x,2;b,y,1;c,x,1;c,y,2",
            "a,x,1;a,y,1;b,x,2;b,y,2;c,x,3;c,y,3",
        ),
    ],
)
def test_each_piece_objects_to_what_it_is_named_for(piece, said, good, bad):
    judge = getattr(evidence, piece)
    assert judge(reading(good, said)) >= evidence.SECOND_BEST
    assert judge(reading(bad, said)) < judge(reading(good, said))
    assert reading(bad, said).plausibility < reading(good, said).plausibility


@pytest.mark.parametrize(
    "text",
    [
        "left, header, turned, spaces, from row 3, names A B, choices D-G J",
        "right, numbered from 0, list A, seats B",
    ],
)
def test_a_reading_is_written_as_it_is_parsed(text):
    assert str(Plain.parsed(text)) == text


def planted(seed):
    random = Random(seed)
    return {f"{a} {b}": random.sample(TOPICS, 3) for a, b in zip(FIRST, LAST, strict=True)}


def lists(market):
    return {str(name): [tie[0] for tie in own] for name, own in market.preferences("left").items()}


@pytest.mark.parametrize("seed", range(12))
def test_choices_among_facts_need_no_header_and_no_question(seed, files):
    meant, random = planted(seed), Random(seed)
    facts = [lambda: random.choice("fm"), lambda: f"{random.uniform(1, 4):.1f}", lambda: "BSc"]
    before, after = random.sample(facts, 1 + seed % 3), random.sample(facts, seed % 2)
    rows = [
        [*name.split(), *(fact() for fact in before), *own, *(fact() for fact in after)]
        for name, own in meant.items()
    ]
    market = tiematch.read(*files(form="\n".join(map(",".join, rows)), seats=SEATS))
    assert lists(market) == meant and set(market.capacities("right").values()) == {3}
    assert any("under no heading" in notice for notice in market.notices)


@pytest.mark.parametrize("mark", ["_", " ", "/", "|"])
def test_a_list_may_have_any_separator(mark, files):
    meant = planted(1)
    form = "Who,Year,Wanted\n" + "\n".join(f"{n},7,{mark.join(own)}" for n, own in meant.items())
    assert lists(next(answered(*files(form=form)))) == meant
    assert lists(next(answered(*files(form=form, seats=SEATS)))) == meant


def test_a_program_s_lists_are_in_order_however_long(files):
    people = [f"Person number {n}" for n in range(200)]
    firms = ["Ash & Elm", "Lowe's", "Oak"]
    quoted = lambda own: str(own).replace('"', '""')  # noqa: E731
    left = "\n".join(
        f'{p},"{quoted(firms[n % 3 :] + firms[: n % 3])}"' for n, p in enumerate(people)
    )
    right = "\n".join(f'{firm},"{quoted(people[n:] + people[:n])}"' for n, firm in enumerate(firms))
    market = tiematch.read(*files(left=left, right=right))
    assert market.pair_count == 600 and lists(market)[people[1]] == [*firms[1:], firms[0]]


def test_a_column_for_each_person_is_offered(files):
    meant = planted(2)
    rows = [list(meant), *zip(*meant.values(), strict=True)]
    assert meant in map(lists, answered(*files(form="\n".join(map(",".join, rows)))))


def test_runs_of_choices_are_offered_as_slots(files):
    head = "Name,Red_1,Red_2,Red_3,Blue_1,Blue_2,Blue_3\n"
    rows = (",".join([name, *own, *planted(4)[name]]) for name, own in planted(3).items())
    market = next(answered(*files(form=head + "\n".join(rows), seats=f"Topic,Seats\n{SEATS}")))
    assert len(market.right) == 12 and len(tiematch.allocate(market)) == 24


def test_a_grid_of_words_needs_no_other_table(files):
    form = "Who,Mon,Tue,Wed;\nAda,oui,non,oui;\nBo,non,oui,oui;\nCy,oui,oui,non;\nDi,non,non,oui;"
    assert next(answered(*files(form=form))).preferences("left")["Ada"] == [["Mon", "Wed"]]


def test_asking_does_not_change_the_reading(files):
    """A table with a step was once taken for two tables the second time that it was looked at."""
    form = "# Spring\nName,Optics,Soil\nAda,2,1\nBo,1,2"
    (asked,) = questions(*files(form=form))
    assert asked["answers"][0]["flags"] == ["--values", "ranks"]


@pytest.mark.parametrize("mark", [",", " "])
def test_a_header_with_no_corner_is_not_shifted(mark, files):
    form = "Soil,Mobile,Tides\nAda,3,1,2\nBo,1,2,3\nCy,1,3,2".replace(",", mark)
    market = next(answered(*files(ranks=form)))
    assert lists(market)["Ada"] == ["Mobile", "Tides", "Soil"] and len(market.left) == 3


def test_both_sides_may_follow_each_other_in_one_table(files):
    market = tiematch.read(*files(both="Ada,X1,Y1\nBo,Y1,X1\nX1,Bo,Ada\nY1,Ada,Bo"))
    assert list(market.left) == ["Ada", "Bo"] and market.preferences("right")["X1"][0] == ["Bo"]


def test_a_row_that_numbers_the_columns_is_passed_over(files):
    paths = files(form="Name,Choice 1\nAda,Soil\nBo,Bees", seats="0,1\nTopic,Seats\nSoil,2\nBees,4")
    assert tiematch.read(*paths).capacities("right") == {"Soil": 2, "Bees": 4}


def test_quotation_marks_that_are_not_doubled_are_text(files):
    form = 'Name,Choice 1,Choice 2\nAda,"The "Big" Dig","Soil, wet"\nBo,"Soil, wet",Bees'
    assert lists(tiematch.read(*files(form=form)))["Ada"] == ['The "Big" Dig', "Soil, wet"]


def test_a_misspelt_heading_loses_no_choice(files):
    form = "Name,pref1,pref2,prf3\n" + "\n".join(",".join([n, *c]) for n, c in planted(5).items())
    market = tiematch.read(*files(form=form))
    assert lists(market) == planted(5) and any("'prf3'" in own for own in market.notices)


def test_ticked_boxes_need_no_other_table(files):
    cells = ["Cat and Dog, Soil", "Soil, Bees, wasps", "Bees, wasps", "Cat and Dog, Bees, wasps"]
    form = "Name,Tick all that apply\n" + "\n".join(map('{},"{}"'.format, FIRST, cells))
    market = next(answered(*files(form=form)))
    assert market.preferences("left")["Bo"] == [["Soil", "Bees, wasps"]] and len(market.right) == 3


def test_a_comma_within_every_name_separates_nothing():
    assert splitter(["Lund, A", "Lund, B", "Marr, A"], is_list=False)("Lund, A") == ["Lund, A"]


def test_a_repeated_pair_has_a_way_out(files):
    form = "Student,Project,Rank\nAda,Soil,1\nAda,Bees,2\nBo,Soil,1\nAda,Soil,3"
    found = [lists(market).get("Ada") for market in answered(*files(form=form))]
    assert found[:2] == [["Bees", "Soil"], ["Soil", "Bees"]]


def test_where_many_share_a_name_one_class_settles_nothing(files):
    rows = [(name, group) for name in FIRST[:6] for group in ("7a", "7b")] + [("Ada", "7a")]
    form = "Timestamp,Name,Class,Choice 1,Choice 2\n" + "\n".join(
        f"2026-01-{day + 10} 10:00,{name},{group},Soil,Bees"
        for day, (name, group) in enumerate(rows)
    )
    paths = files(form=form, seats=SEATS)
    assert run("convert", *paths, "-o", "m.json").status == 2
    assert [len(market.left) for market in answered(*paths)][:2] == [13, 12]


def test_a_lone_grid_says_that_its_seats_are_too_few(files):
    paths = files(ranks="Name,Soil,Bees\nAda,1,2\nBo,2,1\nCy,1,2")
    assert any("too few" in notice for notice in tiematch.read(*paths).notices)
    assert tiematch.read(*paths, answer="seats=2").capacities("right") == {"Soil": 2, "Bees": 2}


def test_a_heading_that_both_tables_have_may_still_hold_lists(files):
    market = tiematch.read(
        *files(
            a='id,first,last,rol\n57,Ada,Lund,"[X,Y]"\n51,Bo,Marr,"[Y,X]"\n40,Cy,Noor,"[X,Y]"',
            b='id,Seats,rol\nX,1,"[51,57,40]"\nY,2,"[40,57,51]"',
        )
    )
    assert [len(tie) for tie in market.preferences("right")["X"]] == [1, 1, 1]


def test_tiers_lose_none_whose_heading_the_other_table_has(files):
    market = tiematch.read(
        *files(
            a="Name,Favorite,Good,Okay\nAda,Soil,Bees;Maps,\nBo,Bees,Soil,Maps\nCy,Maps,,Soil",
            b="Course,Slots,Favorite,Veto\nSoil,1,Ada,Cy\nBees,1,Bo,\nMaps,1,Cy;Bo,",
        )
    )
    assert market.preferences("left")["Ada"] == [["Soil"], ["Bees", "Maps"]]


def test_two_questions_are_told_apart_by_their_counting_not_their_wording(files):
    head = "Name,1st preferred topic (or none),2nd preferred topic,1st choice day,2nd choice day"
    form = f"{head}\nAda,Soil,Bees,Mon,Tue\nBo,Bees,Maps,Tue,Mon"
    assert lists(tiematch.read(*files(form=form, seats=SEATS)))["Bo"] == ["Bees", "Maps"]
