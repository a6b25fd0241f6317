import io
import random
import subprocess
import sys

import pygame
import pytest
import tiny_fonts
from matplotlib.ft2font import FT2Font
from tiny_fonts import ALEF, BEH, BET, NORTH, read

from game.checking.inspection import inspect_level
from game.level.sketch import Sketch
from game.studies.figures import as_svg, drawn
from game.studies.publishing import templates
from game.support import scripts
from game.systems.render import fonts, palette, text

SIZE = 60


@pytest.fixture(autouse=True, scope="module")
def system(tmp_path_factory):
    with tiny_fonts.installed(tmp_path_factory.mktemp("fonts")):
        yield


def lettered(words, size=SIZE):
    return text.letter(words, size, palette.INK)


@pytest.mark.parametrize(
    ("words", "from_the_left"),
    [
        (f"x {NORTH}{ALEF}", "? north alef"),
        (ALEF + BET, "bet alef"),
        (f"{ALEF}{BET} 1", "? bet alef"),
        (f"{ALEF} 1 {BET}", "bet ? alef"),
        (f"x {ALEF} 1 {BET} x", "? bet ? alef ?"),
        (f"{ALEF} 1: 11 x", "? alef ? ? ? ?"),  # the name keeps its number, and the count stays with its word
        (BEH, "beh"),
        (BEH + BEH, "beh.fina beh.init"),
        (f"{BEH}\u200c{BEH}", "beh beh"),  # as Persian spells
    ],
)
def test_letters_come_from_any_font_joined_and_in_their_order(words, from_the_left):
    assert read(lettered(words), SIZE) == from_the_left.split()
    assert text.measure(words, SIZE) == lettered(words).width


def test_devanagari_puts_a_vowel_before_its_consonant_and_joins_consonants():
    ka, vowel, virama, ssa = "\u0915", "\u093f", "\u094d", "\u0937"
    alone, after = (pygame.mask.from_surface(lettered(words)) for words in (ka, ka + vowel))
    assert after.overlap_area(alone, (after.get_size()[0] - alone.get_size()[0], 0)) > 0.9 * alone.count()
    assert text.measure(ka + virama + ssa, SIZE) < 0.7 * text.measure(ka + ssa, SIZE)


@pytest.mark.parametrize("size", [11, 13, 26, 40])
def test_latin_stands_on_one_baseline_whatever_follows_it(size):
    plain, mixed = lettered("H", size), lettered(f"H {ALEF}", size)
    assert mixed.height == plain.height
    assert mixed.get_bounding_rect(128).bottom == plain.get_bounding_rect(128).bottom


def test_a_shortened_name_keeps_its_start_and_its_direction():
    words = ALEF + BET * 9
    assert read(text.line(words, SIZE, palette.INK, width=4 * SIZE), SIZE) == [*"???", "bet", "bet", "alef"]
    assert text.shortened("क्षि" * 20, 20, 90).removesuffix("…").replace("क्षि", "") == ""


def test_a_quoted_text_keeps_its_own_order_and_its_punctuation():
    assert text.quoting("Debrief:", "Match day!") == ["Debrief: Match day!"]
    lead, title = text.quoting("Debrief:", f"{ALEF}, {BET}!")
    assert lead == "Debrief:" and read(lettered(title), SIZE) == ["?", "bet", "?", "alef"]


def test_lines_break_where_their_script_allows():
    assert text.wrap(f"x {NORTH * 3}", 10, 29) == [f"x {NORTH * 2}", NORTH]
    assert scripts.unbroken_parts("出口。ทางออกประตู")[:2] == ["出", "口。"]
    assert scripts.unbroken_parts("ประตูรถไฟ")[0] == "ประตู"  # "door", then "train"
    last = text.wrap(f"{ALEF * 3} 1 {BET}", SIZE, 3 * SIZE)[-1]
    assert read(lettered(last), SIZE) == ["bet", "?"]


def test_any_text_is_wrapped_whole_and_shortened_to_fit():
    chance, letters = random.Random(1), [*f"ab 1.({ALEF}{BET}{BEH}{NORTH}ก🚪", "कि", "e\u0301"]
    for _ in range(25):
        words, room = "".join(chance.choices(letters, k=chance.randrange(30))), chance.randrange(40, 150)
        lines = text.wrap(words, 13, room)
        assert max(lettered(line, 13).width for line in lines) <= room
        assert "".join(line.lstrip("\u200e\u200f") for line in lines).replace(" ", "") == words.replace(
            " ", ""
        )
        assert text.line(words, 13, palette.INK, width=room).width <= room


def test_the_bundled_fonts_have_all_that_counts_as_simple():
    simple = {code for code in range(0x3000) if scripts.is_simple(chr(code)) and chr(code).isprintable()}
    for bold in (False, True):
        assert not simple - FT2Font(fonts.bundled(bold).path).get_charmap().keys()


def test_latin_names_load_no_more_libraries():
    program = (
        "import sys; from game.systems.render import text; text.prepare([]);"
        "text.wrap('Gare de l\u2019Est, Łódź, Αθήνα, Київ… ' + 'x' * 99, 13, 99);"
        "text.line('Zürich' * 9, 13, (0, 0, 0), width=50);"
        "sys.exit('matplotlib' in sys.modules or 'icu4py' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_charts_take_the_same_fonts_and_order():
    def draw(figure):
        figure.text(0.02, 0.3, f"{ALEF}{BET} 1: 1 x {NORTH}", size=SIZE)

    picture = io.BytesIO()
    with drawn(draw, (8, 2)) as figure:
        figure.savefig(picture, format="png", dpi=72, transparent=True)
    picture.seek(0)
    assert read(pygame.image.load(picture), SIZE) == ["?", "bet", "alef", "?", "?", "?", "north"]
    assert "Tiny Han" in as_svg(draw, "plot")


def test_a_report_keeps_a_name_apart_from_the_figure_after_it():
    page = templates("game.studies.reporting").from_string("{{ words }}")
    assert f"\u2067{ALEF} 2\u2069 = 0.8 m &lt;" in page.render(words=f"{ALEF} 2 = 0.8 m <")
    assert page.render(words=f"{NORTH} = 0.8 m") == f"{NORTH} = 0.8 m"


def test_check_names_what_no_font_has(tmp_path):
    sketch = Sketch().box("walkable", 0, 0, 12, 6).box("exit", 11, 0, 12, 6, f"{NORTH} {ALEF}")
    sketch.box("zone", 0, 0, 3, 3, "ชานชาลา").box("zone", 3, 0, 6, 3, "南").box("zone", 6, 0, 9, 3, "कि")
    findings = inspect_level(str(sketch.save(tmp_path / "map.tmx")))
    thai, chinese = (note for note in findings.notes if "font" in note)
    assert 'Thai letters (such as U+0E0A) in "ชานชาลา".' in thai
    assert 'Chinese letters (such as U+5357) in "南".' in chinese
    assert not findings.errors
