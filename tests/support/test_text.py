import codecs
import os

import pytest

from game.support.errors import InputError
from game.support.text import name_key, parse_number, read_text

TEXT = 'name = "Café Süd"\nat = 3\n'


def saved(tmp_path, data):
    path = tmp_path / "file.txt"
    path.write_bytes(data)
    return path


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
    ],
)
def test_every_unicode_form_gives_the_same_text(tmp_path, mark, encoding, newline):
    assert read_text(saved(tmp_path, mark + TEXT.replace("\n", newline).encode(encoding))) == TEXT


@pytest.mark.parametrize(
    ("declared", "actual", "word"),
    [("windows-1252", "cp1252", "Café"), ("Shift_JIS", "shift_jis", "出口"), ("UTF-16", "utf-8", "Café")],
)
def test_a_declared_encoding_is_followed_unless_it_cannot_be_true(tmp_path, declared, actual, word):
    text = f'<?xml version="1.0" encoding="{declared}"?><a>{word}</a>'
    assert read_text(saved(tmp_path, text.encode(actual))) == text


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("a = 1\nb = 'Café'\n".encode("cp1252"), "line 2 .* legacy code page.*Save the file as UTF-8"),
        (b'<?xml version="1.0" encoding="klingon"?>', "unknown encoding"),
        (b'<?xml version="1.0" encoding="zlib"?>', "unknown encoding"),
        (b"PK\x03\x04\0\0", "not a text file"),
    ],
)
def test_undecodable_files_name_the_cause(tmp_path, data, message):
    with pytest.raises(InputError, match=f"file.txt: .*{message}"):
        read_text(saved(tmp_path, data))


def test_what_is_no_readable_file_is_refused(tmp_path):
    for path, message in [
        (tmp_path / "gone", "no such file"),
        (tmp_path, "folder"),
        (tmp_path / "a\0", "read"),
    ]:
        with pytest.raises(InputError, match=message):
            read_text(path)
    with pytest.raises(InputError, match="over the limit"):
        read_text(saved(tmp_path, b"12345"), limit=4)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_rather_than_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="not an ordinary file"):
        read_text(tmp_path / "pipe")


@pytest.mark.parametrize(
    ("text", "number"),
    [(" 12 ", 12), ("1,5", 1.5), ("0,125", 0.125), ("1e3", 1000), ("2\u00a0000", 2000), ("\u22123.5", -3.5)],
)
def test_numbers_as_people_type_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1_0", "2 m", "1,2,3", "1 2", "10\u00b2"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text)


def test_an_ambiguous_comma_offers_both_readings():
    with pytest.raises(ValueError, match=r"1500 or 1\.500"):
        parse_number("1,500")


def test_names_match_whatever_their_case_spaces_and_accent_form():
    assert name_key(" CAFE\u0301 ") == name_key("café") != name_key("cafe")
