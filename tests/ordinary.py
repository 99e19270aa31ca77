"""Seeded files such as an organiser has, each with the market that they mean."""

import csv
import json
from random import Random

FIRSTS = ("Ada", "Bo", "Cy", "Di", "Eli", "Fay", "Gus", "Mary Ann", "Ivo", "Zoë", "Kit", "Lou")
LASTS = ("Lund", "Marr", "Nash", "Orr", "Pike", "Quin", "van Roy", "Sato", "Toth", "Ueda", "Voss")
LASTS += ("O'Neil",)
PROJECTS = ("Soil", "Optics", "Tides", "Bee Census", "Glass", "Wind Farms")
FIRST_STUDENT = ("Ada", "Lund", "Ada Lund", "s0@example.org", "u0@example.org", "20400")
"""Each way in which a right reading of a table may name the first student."""
STAFF = ("Vale", "Wren", "Yates")
CHOICE_HEADINGS = (
    ("Choice 1", "Choice 2", "Choice 3"),
    ("1st choice", "2nd choice", "3rd choice"),
    ("First choice", "Second choice", "Third choice"),
    ("Preference 1", "Preference 2", "Preference 3"),
)


def one_of(*texts):
    return lambda random, row: random.choice(texts)


def between(low, high):
    return lambda random, row: random.randint(low, high)


# Columns that say nothing of the lists or the seats, each with a maker of its cells.
STUDENT_EXTRAS = {
    "Timestamp": lambda random, row: f"2026-09-14 10:{row:02}:00",
    "Email": lambda random, row: f"s{row}@example.org",
    "Email Address": lambda random, row: f"u{row}@example.org",
    "Student ID": lambda random, row: 20400 + 7 * row,
    "ID": lambda random, row: row + 1,
    "Year": between(1, 4),
    "Age": between(18, 25),
    "GPA": lambda random, row: random.randint(20, 40) / 10,
    "Grade": between(50, 99),
    "Group": between(1, 3),
    "Credits": between(30, 180),
    "Gender": one_of("F", "M", "X"),
    "Programme": one_of("Physics", "Biology"),
    "Comments": one_of("", "", "none", "Mornings, please"),
    "Consent": one_of("Yes"),
    "Previous project": one_of(*PROJECTS[:3]),
    "Friend's project": one_of(*PROJECTS[:3]),
}
PROJECT_EXTRAS = {
    "Supervisor": one_of(*STAFF),
    "Teacher": one_of(*STAFF),
    "Room": between(101, 130),
    "Floor": between(1, 3),
    "Min": one_of(30, 45, 60),
    "Minutes": one_of(30, 45, 60),
    "Min age": between(16, 18),
    "Minimum": between(0, 1),
    "Minimum GPA": one_of(2.5, 3),
    "Lower": between(10, 14),
    "Optional": one_of("yes", "no"),
    "Credits": one_of(5, 10),
    "Level": between(1, 3),
    "Difficulty": between(1, 5),
    "Cost": between(0, 300),
    "Code": lambda random, row: f"PR{row + 10}",
    "ID": lambda random, row: row + 1,
    "Department": one_of("Physics", "Biology"),
    "Description": one_of("Field work", "In the lab, mostly", ""),
    "Priority": between(1, 3),
    "Student rep": one_of(*FIRSTS[:4]),
    "Proposed by": one_of(*FIRSTS[:4]),
    "": one_of("", "new", "see notes"),
}


def write_case(seed, folder):
    """The files' names, and what they mean: `left` and `right` lists, by position, and `seats`."""
    random = Random(seed)
    projects = random.sample(PROJECTS[:3], 3) + list(PROJECTS[3 : random.randint(3, 6)])
    count = random.randint(4, 12)
    left = [random.sample(range(len(projects)), random.randint(2, 3)) for _ in range(count)]
    left[0] = random.sample(range(len(projects)), 3)
    seats = [random.randint(1, 3) for _ in projects]
    applicants = [[a for a in range(count) if b in left[a]] for b in range(len(projects))]
    kind = random.choice(["choices"] * 6 + ["grid", "grid", "pairs", "json", "glasgow"])
    is_two_sided = kind in ("pairs", "json", "glasgow") or random.random() < 0.3
    right = [_ties(random, own) if is_two_sided else [own] * bool(own) for own in applicants]
    meant = {"left": [[[b] for b in own] for own in left], "right": right, "seats": seats}
    if kind == "json":
        return _json(meant, projects, folder), meant
    if kind == "glasgow":
        return _glasgow(meant, folder), meant
    seats_heading = random.choice(["Capacity", "Capacity", "Seats", "Places", "Max"])
    places = [(random.choice(["Project", "Project", "Topic", "Lab", "School"]), projects)]
    places.append((seats_heading, seats))
    if kind == "pairs":
        people = _pairs(meant, projects, places[0][0])
    else:
        people = _names(random, count, may_be_split=not is_two_sided)
        people += _preferences(random, kind, left, projects)
        people = _with_extras(random, people, STUDENT_EXTRAS)
        if is_two_sided:
            places += _choices_of_projects(right)
    places = _with_extras(random, places, PROJECT_EXTRAS)
    tables = {
        "students": _maybe_indexed(random, people),
        "projects": _maybe_indexed(random, places),
    }
    return _saved(random, tables, folder), meant


def _ties(random, agents):
    level = {agent: random.randrange(4) for agent in agents}
    return [tie for n in range(4) if (tie := [a for a in agents if level[a] == n])]


def _names(random, count, may_be_split):
    if may_be_split and random.random() < 0.3:
        first, last = random.choice([("First name", "Last name"), ("Forename", "Surname")])
        return [(first, FIRSTS[:count]), (last, LASTS[:count])][:: random.choice([1, 1, -1])]
    return [(random.choice(["Student", "Name", "Student name", "Your name"]), FIRSTS[:count])]


def _preferences(random, kind, lists, projects):
    if kind == "grid":
        return [
            (f"Rank the projects [{name}]", [own.index(b) + 1 if b in own else "" for own in lists])
            for b, name in enumerate(projects)
        ]
    columns = [
        (heading, [projects[own[at]] if at < len(own) else "" for own in lists])
        for at, heading in enumerate(random.choice(CHOICE_HEADINGS))
    ]
    if random.random() < 0.15:
        unchosen = [[name for b, name in enumerate(projects) if b not in own] for own in lists]
        heading = random.choice(["Also considered", "Summer project"])
        columns.append((heading, [own[0] if own else "" for own in unchosen]))
    return columns


def _choices_of_projects(lists):
    texts = [["; ".join(FIRSTS[a] for a in tie) for tie in own] for own in lists]
    return [
        (f"Choice {at + 1}", [own[at] if at < len(own) else "" for own in texts])
        for at in range(max(map(len, lists)))
    ]


def _pairs(meant, projects, noun):
    rows = [
        (FIRSTS[a], projects[b], rank, [a in tie for tie in meant["right"][b]].index(True) + 1)
        for a, own in enumerate(meant["left"])
        for rank, (b,) in enumerate(own, 1)
    ]
    headings = "Student", noun, "Student rank", f"{noun} rank"
    return list(zip(headings, zip(*rows, strict=True), strict=True))


def _with_extras(random, columns, extras):
    columns, rows = list(columns), range(len(columns[0][1]))
    for heading in random.sample(list(extras), random.choice([0, 1, 1, 2, 3])):
        may_lead = heading in ("Timestamp", "Email", "Email Address", "ID", "Student ID", "Code")
        at = random.choice([0 if may_lead else 1, len(columns)])
        columns.insert(at, (heading, [extras[heading](random, row) for row in rows]))
    return columns


def _maybe_indexed(random, columns):
    """As pandas saves a frame: fresh, sorted, joined from two, or read back and saved again."""
    if random.random() < 0.75:
        return columns
    count = len(columns[0][1])
    index = random.choice(
        [range(count), random.sample(range(count), count), [row % 2 for row in range(count)]]
    )
    again = [("Unnamed: 0", range(count))] if random.random() < 0.2 else []
    return [("", index), *again, *columns]


def _saved(random, tables, folder):
    rows = {
        name: list(zip(*([heading, *cells] for heading, cells in columns), strict=True))
        for name, columns in tables.items()
    }
    if random.random() < 0.2:
        import xlsxwriter

        with xlsxwriter.Workbook(folder / "round.xlsx") as book:
            for name, own in rows.items():
                sheet = book.add_worksheet(name.title())
                for number, row in enumerate(own):
                    sheet.write_row(number, 0, row)
        return ["round.xlsx"]
    delimiter, encoding = random.choice(",,,;\t"), random.choice(["utf-8", "utf-8-sig"])
    for name, own in rows.items():
        with open(folder / f"{name}.csv", "w", newline="", encoding=encoding) as file:
            csv.writer(file, delimiter=delimiter).writerows(own)
    return [f"{name}.csv" for name in rows]


def _json(meant, projects, folder):
    def named(lists, own, other):
        return {own[a]: [[other[b] for b in tie] for tie in ties] for a, ties in enumerate(lists)}

    market = {
        "left": named(meant["left"], FIRSTS, projects),
        "right": named(meant["right"], projects, FIRSTS),
        "right_capacities": dict(zip(projects, meant["seats"], strict=True)),
    }
    (folder / "market.json").write_text(json.dumps(market))
    return ["market.json"]


def _glasgow(meant, folder):
    def text(ties):
        return " ".join("(" + " ".join(str(agent + 1) for agent in tie) + ")" for tie in ties)

    lines = [f"{len(meant['left'])} {len(meant['right'])}"]
    lines += [f"{a + 1} {text(own)}" for a, own in enumerate(meant["left"])]
    lines += [f"{b + 1} {meant['seats'][b]} {text(own)}" for b, own in enumerate(meant["right"])]
    (folder / "market.txt").write_text("\n".join(lines) + "\n")
    return ["market.txt"]
