"""The arguments of `Market` for rounds with quotas. Some options are far the most popular."""

import numpy as np


def choices(random, people, options, length):
    """Each person's list of option numbers, best first."""
    appeal = random.normal(size=options) + random.gumbel(size=(people, options))
    return np.argsort(-appeal, axis=1)[:, :length].tolist()


def market(left, seats, **more):
    return {"left": left, "right": {}, "right_capacities": seats, **more}


def friends(people, random):
    """One workshop each. Some pairs come together, some trios are kept apart, classes are mixed."""
    count = people // 20
    lists = choices(random, people, count, 5)
    names = [f"P{i}" for i in range(people)]
    pairs = [(i, i + 1) for i in range(0, people // 5, 2)]
    for first, second in pairs:
        lists[second] = random.permutation(lists[first]).tolist()
    trios = random.permutation(names[people // 5 :])[: people // 30 * 3].reshape(-1, 3).tolist()
    return market(
        {name: [f"W{w}" for w in own] for name, own in zip(names, lists, strict=True)},
        {f"W{w}": 24 for w in range(count)},
        left_attributes={"class": {name: f"C{i // 25}" for i, name in enumerate(names)}},
        together=[[names[first], names[second]] for first, second in pairs],
        apart=trios,
        quotas=[{"name": "mixed classes", "per": ["right", "left.class"], "at_most": 4}],
    )


def _sessions(people, random, topics, days_of, seats, **more):
    """Pupils rank topics. A topic's sessions are tied. One session a day, and no topic twice."""
    sessions = {f"T{t} {day}": (f"T{t}", day) for t in range(topics) for day in days_of(t)}
    lists = choices(random, people, topics, 7)
    left = {
        f"P{i}": [[f"T{t} {day}" for day in days_of(t)] for t in own] for i, own in enumerate(lists)
    }
    rules = [
        {"name": "one a day", "per": ["left", "right.slot"], "at_most": 1},
        {"name": "no repeats", "per": ["left", "right.topic"], "at_most": 1},
    ]
    return market(
        left,
        dict.fromkeys(sessions, seats),
        left_capacities=dict.fromkeys(left, 3),
        right_attributes={
            "topic": {name: topic for name, (topic, _) in sessions.items()},
            "slot": {name: day for name, (_, day) in sessions.items()},
        },
        quotas=rules + more.pop("quotas", []),
        **more,
    )


DAYS = ("Mon", "Tue", "Wed")


def week(people, random):
    """A project week whose timetable is fixed: each topic runs on two of three days."""
    return _sessions(people, random, people // 20, lambda t: DAYS[: t % 3] + DAYS[t % 3 + 1 :], 40)


def timetable(people, random):
    """The same week, with an open timetable: too few rooms, and a session needs 8 or closes."""
    topics = people // 20
    limits = [
        {"name": "rooms", "per": ["right.slot"], "count": "right", "at_most": people // 36},
        {"name": "runs", "per": ["right.topic"], "count": "right", "at_most": 2},
    ]
    made = _sessions(people, random, topics, lambda t: DAYS, 40, quotas=limits)
    sessions = list(made["right_capacities"])
    return made | {"right_minimums": dict.fromkeys(sessions, 8), "may_close": sessions}


def teams(people, random):
    """Teams of 4 or 5, or none. Each has a leader, and nobody is alone of their gender."""
    count = people // 3
    names = [f"P{i}" for i in range(people)]
    seats = {f"T{t}": 5 for t in range(count)}
    return market(
        {
            name: [f"T{t}" for t in own]
            for name, own in zip(names, choices(random, people, count, 8), strict=True)
        },
        seats,
        right_minimums=dict.fromkeys(seats, 4),
        may_close=list(seats),
        left_attributes={
            "gender": {name: "f" if random.random() < 0.4 else "m" for name in names},
            "leads": {name: "yes" for name in names if random.random() < 0.35},
        },
        quotas=[
            {"name": "a leader", "left": {"leads": ["yes"]}, "per": ["right"], "at_least": 1},
            {
                "name": "nobody alone",
                "per": ["right", "left.gender"],
                "at_least": 2,
                "or_none": True,
            },
        ],
    )


def reviews(papers, random):
    """Three reviewers a paper, one of them senior, and no two from one institution."""
    count = papers * 3 // 5
    senior = random.random(count) < 0.35
    left = {}
    for i, own in enumerate(choices(random, papers, count, 40)):
        names = [f"R{r}" for r in own]
        left[f"P{i}"] = [names[:5], names[5:15], names[15:]]
    return market(
        left,
        {f"R{r}": 7 for r in range(count)},
        left_capacities=dict.fromkeys(left, 3),
        left_minimums=dict.fromkeys(left, 3),
        right_attributes={
            "level": {f"R{r}": "senior" if senior[r] else "junior" for r in range(count)},
            "institution": {f"R{r}": f"I{int(20 * random.random() ** 2)}" for r in range(count)},
        },
        quotas=[
            {"name": "a senior", "right": {"level": ["senior"]}, "per": ["left"], "at_least": 1},
            {"name": "no colleagues", "per": ["left", "right.institution"], "at_most": 1},
        ],
    )


def papers(count, random):
    """Every reviewer scores every paper, by how near their topics are. Each paper needs three."""
    reviewers = count * 3 // 2
    topics = random.dirichlet([0.15] * 12, count), random.dirichlet([0.15] * 12, reviewers)
    nearness = topics[0] @ topics[1].T + 0.1 * random.random((count, reviewers))
    scale = random.uniform(0.3, 1, (count, 1)) * random.uniform(0.4, 1, reviewers)
    scores = np.ceil(10_000 * nearness * scale).astype(int)
    names = [f"R{r}" for r in range(reviewers)]
    left = {f"P{p}": [names[r] for r in np.argsort(-row)] for p, row in enumerate(scores)}
    weights = {f"P{p}": dict(zip(names, row, strict=True)) for p, row in enumerate(scores.tolist())}
    return market(
        left, dict.fromkeys(names, 2), left_capacities=3, left_minimums=3, weights=weights
    )


def made(kind, people, seed=1):
    return kind(people, np.random.default_rng(seed))
