"""What the app says, and refuses, when a round is changed by hand."""

import pytest

from tiematch.errors import InputError

from editing import Desk

FORM = "Name,Choice 1,Choice 2\nAda,Soil,Bees\nBo,Soil,Bees\nCy,Soil,\nDi,Bees,\n"


@pytest.fixture
def desk(tmp_path, monkeypatch):
    monkeypatch.setenv("TIEMATCH_ROUNDS", str(tmp_path))
    found = Desk(form=FORM, seats="Project,Capacity\nSoil,2\nBees,1\nMoss,2\n")
    found.do("accept", next="choose")
    return found


def test_a_latecomer_with_no_place_gets_a_new_letter_once(desk):
    desk.do("announce")
    assert len(desk.space.state.unplaced) == 1 and not desk.space.state.changed_since_announced
    desk.do("add_person", name="Ed", **{"choice:1": "Soil"})
    assert Desk.reopened(desk.space.path).space.state.changed_since_announced == {"Ed"}
    desk.do("announce")
    assert not desk.space.state.changed_since_announced


def test_two_cannot_be_kept_both_together_and_apart(desk):
    desk.do("add_rule", sentence="together", names="Ada; Bo")
    apart = {"sentence": "apart", "names": "Bo; Cy; Ada"}
    with pytest.raises(InputError, match="would leave Bo and Ada with no place"):
        desk.do("add_rule", **apart)
    desk.do("add_rule", strength="wish", **apart)
    with pytest.raises(InputError, match="with no place"):
        desk.do("change_rule", rule=desk.space.round.changes.rules[1].text, to="must")


def test_a_project_that_nobody_wants_can_be_let_close(desk):
    desk.do("set_seats", **{"project:capacity:Moss": "2", "project:minimum:Moss": "2"})
    labels = [remedy.label for remedy in desk.space.waiting.remedies]
    desk.do("mend", remedy=str(labels.index("Let Moss close")))
    assert desk.space.state.markets.whole.rules["may_close"] == ["Moss"] and not desk.space.waiting


def test_a_move_takes_away_only_the_place_that_is_named(desk):
    desk.do("set_slots", slots="Mon, Tue", places="")
    held = desk.space.state.matching.partners("Ada", "left")
    monday, tuesday = sorted(held, key=lambda name: name.split()[1])
    with pytest.raises(InputError, match=f"Ada has {monday} at that time"):
        desk.do("move", name="Ada", to="Moss Mon", instead=tuesday)
    desk.do("move", name="Ada", to="Moss Mon", instead=monday)
    assert set(desk.space.waiting.state.matching.partners("Ada", "left")) == {"Moss Mon", tuesday}


def test_every_page_says_that_a_newer_export_is_waiting(desk):
    desk.drop(form=FORM + "Ed,Moss,\n")
    assert "Changed files are waiting" in desk.page("results")
    desk.do("accept", next="choose")
    assert "Changed files are waiting" not in desk.page("results")
