import math
import random
import re
from pathlib import Path

import pytest
from spreadsheets import junction, load

from game.demand.clock import as_time_of_day, time_of_day
from game.demand.files import read_demand
from game.level import load_level
from game.level.model import EntranceArea
from game.scenario.loading import load_scenario
from game.support import csv_reading
from game.support.errors import InputError, Problems

HEAD = "from,to,start,end,people\n"
ROWS = [("West", "Straße", 0, 900, 1200), ("Platform 1", "West", 70, 70, 12.5)]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demand")
    level = load_level(junction().save(folder / "junction.tmx"))

    def read(clock="07:35", **files):
        for key, text in files.items():
            (folder / f"{key}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
        problems, keys = (
            Problems(),
            {key: f"{key}.csv" for key in files} | ({"clock": clock} if clock else {}),
        )
        demand = read_demand(keys, folder / "day.toml", level, problems)
        problems.raise_any()
        return demand

    return read


def named(listing):
    places = 2 if "from" in listing.rows.dtype.names else 1
    return [
        (*(listing.places[k] for k in row[:places]), *(None if math.isnan(v) else v for v in row[places:]))
        for row in listing.rows.tolist()
    ]


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "West,Straße,07:35,07:50,1200\nPlatform 1,West,07:36:10,,12.5",
        HEAD + "West,Straße,0,900,1200\nPlatform 1,West,70,,12.5",
        HEAD + 'West,Straße,7:35 AM,7:50:00 a.m.,"1,200.0"\nPlatform 1,West,7:36:10\u202fAM,,12.5',
        HEAD + 'West,Straße,07:35,07:50,"1,200"\nPlatform 1,West,07:36:10,,12.5\n,,,,\nTotal,,,,1212.5',
        HEAD
        + "West,Straße,30.12.1899 07:35,30.12.1899 07:50,1200\nPlatform 1,West,30.12.1899 07:36:10,,12.5",
        HEAD + "West,Straße,2030-01-31T07:35:00,900,1200\n" + HEAD + "'Platform 1,West,70,,12.5",
        "sep=;\r\nTrips, to 2030\r\n\r\nFrom;To;Start;End;People;\r\nwest ; STRASSE;7h35;7h50;1.200;\r\n"
        "Platform\u00a01;West;07:36:10;;12,5;\r\n".encode("cp1252"),
        "people\tend\tstart\tto\tfrom\n1 200\t900\t0\tStraße\tWest\n12,5\t\t70\tWest\tPlatform 1".encode(
            "utf-16"
        ),
        '\ufeff"from","to","start","end","people",why\nWest,Straße,0,900,1200,"two\nlines"\n'
        "Platform 1,West,70,,12.5",
    ],
)
def test_trips_as_spreadsheets_save_them(read, text):
    assert named(read(trips=text).trips) == ROWS


def test_a_row_that_ends_at_24_00_does_not_lose_those_after_midnight(read):
    found = read("23:45", trips=HEAD + "West,Straße,23:45,24:00,5\nWest,Straße,00:00,00:15,7")
    assert [row[2:] for row in named(found.trips)] == [(0, 900, 5), (900, 1800, 7)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            HEAD + "West,Straße,0\n\nWset,West,0\nWset,West,1",
            'row 4 (and 1 more): "from" is "Wset", but the map',
        ),
        (HEAD + "West,Platfrom 2,0", 'Did you mean "Platform 2"?'),
        (HEAD + "West,2,0", 'Did you mean "Platform 2"?'),
        (HEAD + ",West,0", 'row 2: "from" is empty'),
        ("from,to,start,peeple\nWest,Straße,0,5", 'unknown column "peeple". Did you mean "people"?'),
        ("from,to,start,Passengers\nWest,Straße,0,5", 'Did you mean "people"?'),
        ("from,to,start,end_time\nWest,Straße,0,5", 'Did you mean "end"?'),
        ("origin,destination,start\nWest,Straße,0", 'unknown column "origin". Did you mean "from"?'),
        ("from,to\nWest,Straße", 'there is no column "start"'),
        ("from,to,start,to\nWest,Straße,0,West", 'two columns are headed "to"'),
        ("West,Straße,0", "no row names the columns"),
        (HEAD, "there is no row under its headings"),
        (HEAD + "West,Straße,0,,12,5", "row 2 has more cells than there are headings"),
        ('from,to,start,why\nWest,West,0,"a\nWest,West,1,b"', "row 2 opens a quotation mark"),
        ('from,to,start,why\nWest,West,0,"a\nWest,West,07:36', "row 2 opens a quotation mark"),
        (HEAD + "West,Straße,0735", "looks like a time of day with no colon"),
        (HEAD + "West,Straße,0.3159722", "looks like a share of a day"),
        (HEAD + "West,Straße,07:65", '"07:65", which is not a time'),
        (HEAD + "West,Straße,41296000", "not within 7 days"),
        (HEAD + "West,Straße,01/02/2030 08:00\nWest,Straße,02/02/2030 08:00", "cannot be told from months"),
        (HEAD + "West,Straße,600,60", '"end" is before "start"'),
        (HEAD + "West,Straße,07:40,07:38", '"end" is before "start"'),
        (HEAD + "West,Straße,0,,-1", "a number from 0 to"),
        (HEAD + "West,Straße,0,,nan", "not a number"),
        ("from;to;start;people\nWest;Straße;0;1.200", "could mean 1200 or 1.2"),
        (HEAD + "West,Straße,0,,4000000\n" * 2, "8,000,000 people, over the limit of 5,000,000"),
        (HEAD + "West,Straße,06:00,07:00,5", "all its trips start before 07:35"),
    ],
)
def test_a_wrong_file_of_trips_names_the_cause(read, text, words):
    with pytest.raises(InputError) as error:
        read(trips=text)
    assert words in str(error.value)


def test_clock_times_need_the_clock_and_the_clock_must_be_one(read):
    with pytest.raises(InputError, match='such as clock = "07:36"'):
        read(None, trips=HEAD + "West,Straße,07:36")
    with pytest.raises(InputError, match=r'"clock" cannot be "7.35"'):
        read("7.35")


def test_the_limit_of_rows_is_stated(read, monkeypatch):
    monkeypatch.setattr(csv_reading, "MAX_ROWS", 2)
    with pytest.raises(InputError, match="over the limit of 2 rows"):
        read(trips=HEAD + "West,Straße,0\n" * 3)


def test_what_is_before_the_clock_is_cut_off_with_a_note(read):
    demand = read(trips="from,to,start,end,people,why\nWest,Straße,07:30,07:45,90\nWest,Straße,07:00,,5")
    assert named(demand.trips) == [("West", "Straße", 0, 600, 60)]
    assert [note.partition(": ")[2] for note in demand.notes] == [
        'the column "why" is ignored.',
        "35 of its 95 people set out before 07:35, and are left out.",
    ]


@pytest.mark.parametrize(
    ("times", "seconds"),
    [
        (["23:55", "00:10"], [300, 1200]),
        (["00:10", "23:55", "24:10"], [300, 1200]),  # the first is of the morning before
        (["2030-01-31 23:55", "2030-02-01 00:10"], [300, 1200]),
    ],
)
def test_a_run_through_midnight(read, times, seconds):
    demand = read("23:50", trips=HEAD + "".join(f"West,Straße,{time}\n" for time in times))
    assert demand.trips.rows["start"].tolist() == seconds


def test_times_of_day_are_read_back():
    for second in random.Random(1).sample(range(86_400), 200):
        hour, rest = second // 3600, as_time_of_day(second, always_seconds=True)[2:]
        assert time_of_day(as_time_of_day(second)) == second
        assert time_of_day(f"{hour % 12 or 12}{rest} {'PM' if hour >= 12 else 'AM'}") == second


def test_trains_are_put_in_order_and_take_what_is_blank_from_the_platform(read):
    demand = read(
        trains="platform;arrives;departs;alighting;staying;capacity\n"
        "Platform 1;07:40;07:42;1.200;;\nPlatform 1;07:38;07:38;5;10;100\nPlatform 1;;07:50\n"
        "Platform 1;07:34;07:36;300\nPlatform 1;07:20\nPlatform 1;07:41"
    )
    assert named(demand.trains) == [
        ("Platform 1", 0, 60, 0, None, None),  # it is in already
        ("Platform 1", 180, None, 5, 10, 100),
        ("Platform 1", 300, 420, 1200, None, 1200),
        ("Platform 1", 360, None, None, None, None),
        ("Platform 1", 890, 900, None, None, None),
    ]
    notes = "\n".join(demand.notes)
    assert "row 7: the train is due before that of row 2 has left" in notes
    assert "1 of its 6 trains leave before 07:35" in notes
    assert 'no train calls at "Platform 2"' in notes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("platform,arrives\nWest,07:40", 'row 2: "platform" is "West", but the map has no platform'),
        ("platform,arrives,departure\nPlatform 1,07:40,07:41", 'Did you mean "departs"?'),
        ("platform,arrives,departs\nPlatform 1,07:40,07:39", '"departs" is before "arrives"'),
        ("platform,arrives,alighting\nPlatform 1,,5", '"arrives" is empty'),
        ("platform,arrives,alighting\nPlatform 1,60,1.5", "a whole number"),
        (
            "platform,arrives,alighting,capacity\nPlatform 1,60,90,50",
            'add up to 90, but the "capacity" is 50',
        ),
    ],
)
def test_a_wrong_file_of_trains_names_the_cause(read, text, words):
    with pytest.raises(InputError) as error:
        read(trains=text)
    assert words in str(error.value)


def test_trips_must_have_trains(read):
    trains = "platform,arrives\nPlatform 1,60"
    with pytest.raises(InputError, match='row 2: no train calls at "Platform 2"'):
        read(trains=trains, trips=HEAD + "West,Platform 2,0")
    notes = read(trains=trains, trips=HEAD + "Platform 1,West,71,,8").notes
    assert notes[-1].endswith(
        'the last train has left "Platform 1" by then, so these 8 people will never come.'
    )


def test_the_files_take_the_place_of_the_maps_own(tmp_path):
    scenario = load(tmp_path, HEAD + "Side door,West,08:40", "platform,arrives\nPlatform 2,5", clock="07:35")
    assert [way.demand for way in scenario.level.exits if isinstance(way, EntranceArea)] == [(), (), ()]
    assert [(p.timetable, p.every) for p in scenario.level.platforms] == [((), None), ((5,), None)]
    assert scenario.notes[-1].startswith("the first trip is at 08:40, but the run ends at 08:35")


def test_the_manuals_example_loads(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "demand.md").read_text("utf-8")
    blocks = re.findall(r"```(?:toml|csv)\n(.*?)```", page, re.DOTALL)
    for name, text in zip(("day.toml", "trips.csv", "trains.csv"), blocks, strict=True):
        (tmp_path / name).write_text(text, "utf-8")
    scenario = load_scenario(tmp_path / "day.toml")
    assert scenario.trips.rows["people"].sum() == 1553 and len(scenario.trains.rows) == 4
