import pytest

from miseal.cohorts.sheet import read_sheet
from miseal.io.tables import read_own_table, write_table
from miseal.studies.roster import fingers_by_key, people_by_key, roster

RECORD = {"usable": True, "reason": "", "synthetic": False, "marked": False}


@pytest.fixture
def listed(saved):
    """tables/prints.csv for a sheet whose rows lack only the image."""

    def table(header, *rows):
        saved("a.png", "x")
        sheet = saved("s.csv", "\n".join([f"image,{header}", *(f"a.png,{row}" for row in rows)]))
        members = read_sheet(sheet)
        records = {one.key: {"name": one.name, **RECORD} for one in members}
        told = [vars(one) for one in members]
        write_table(sheet, roster(records, [one.finger for one in members], "s", False, told))
        return read_own_table(sheet)

    return table


def test_people_are_guessed_from_names_only_where_no_sheet_gives_them(listed):
    assert set(people_by_key(listed("name", "00102_1", "00103_1")).values()) == {"001"}
    prints = listed("name,Person", "00102_1,007", "00102_2,", "00103_1,ann", "00104_1,NA")
    assert list(people_by_key(prints).values()) == ["007", "007", "ann", "finger 00104"]


@pytest.mark.parametrize("column", ["finger", "position"])
def test_two_peoples_index_fingers_are_two_fingers(listed, column):
    prints = listed(f"name,person,{column}", "a,ann,index", "b,ann,index", "c,bob,index")
    assert list(fingers_by_key(prints).values()) == ["ann index", "ann index", "bob index"]


def test_a_column_that_only_sounds_like_ours_is_a_group(listed):
    prints = listed("site,region,print type,minutiae count", "Köln,north,rolled,41.5")
    assert prints.loc[0, ["site", "region", "print type"]].tolist() == ["Köln", "north", "rolled"]


def test_any_other_column_reaches_the_table(listed):
    prints = listed("name,position,Age group,usable,person id", "a,thumb,007,no,x", "b,,none,,")
    assert list(prints["Age group"]) == ["007", "none"] and prints["usable"].all()
    assert prints.loc[0, ["position", "input_usable", "person id"]].tolist() == ["thumb", "no", "x"]
