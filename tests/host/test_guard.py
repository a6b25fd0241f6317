import contextlib
import socket

import pytest

from game.host.limits import AllowanceByAddress


@pytest.mark.parametrize(
    "path", ["/console", "/console/", "/console?key=", "/console?key=é", "/console/api/x", "/%63onsole"]
)
def test_the_console_needs_the_key(stranger, path):
    assert stranger.get(path).status_code == 403


def test_the_key_is_kept_in_a_cookie_that_scripts_cannot_read(host, stranger):
    assert "HttpOnly" in stranger.get(host.instructor_url).headers["set-cookie"]
    assert stranger.get("/console").status_code == 200


@pytest.mark.parametrize("origin", ["http://elsewhere.example", "null", "http://127.0.0.1:1"])
def test_another_sites_page_is_refused_even_with_the_key(instructor, origin):
    assert instructor.get("/console", headers={"origin": origin}).status_code == 403


@pytest.mark.parametrize("name", ["elsewhere.example", "127.0.0.1.elsewhere.example", "[", ""])
def test_a_name_that_is_not_the_hosts_is_refused(instructor, name):
    assert instructor.get("/web/style.css", headers={"host": name}).status_code == 400


def test_a_long_request_is_refused_unread(stranger):
    assert stranger.post("/api/join", content=b" " * 20_000).status_code == 413
    assert stranger.post("/api/join", content=iter([b"{}"])).status_code == 411


@pytest.mark.parametrize("name", ["%2e%2e/theme/theme.json", "..%2f..%2fpyproject.toml", "console.html"])
def test_only_the_clients_files_are_served(stranger, name):
    assert stranger.get(f"/web/{name}").status_code == 404


def test_scripts_are_served_as_scripts_and_none_may_be_inline(stranger):
    headers = stranger.get("/web/lib/ui.js").headers
    assert headers["content-type"].startswith("text/javascript")
    assert "script-src 'self';" in headers["content-security-policy"]


def test_the_key_leaves_the_address_bar(host, open_page):
    page = open_page(host.instructor_url)
    page.get_by_role("banner").wait_for()
    assert host.key not in page.url
    assert page.reload().ok


def test_connections_that_say_nothing_give_way_to_those_that_do(host, stranger, monkeypatch):
    monkeypatch.setattr("game.host.connections.MOST_CONNECTIONS", 5)
    with contextlib.ExitStack() as stack:
        silent = [
            stack.enter_context(socket.create_connection(("127.0.0.1", host.port), 120)) for _ in range(20)
        ]
        assert stranger.get("/").status_code == 200
        with contextlib.suppress(ConnectionResetError):
            assert silent[0].recv(1) == b""


def test_wrong_codes_are_soon_refused_unread_and_the_link_still_works(host, stranger, monkeypatch):
    monkeypatch.setattr(host.classroom.seats, "_wrong_codes", AllowanceByAddress(1e-9, 3))
    posing = {"x-forwarded-for": "127.0.0.7"}  # which counts only behind a proxy

    def try_code(code, headers=None):
        return stranger.post("/api/join", json={"code": code, "name": ""}, headers=headers)

    assert [try_code("WRONG").status_code for _ in range(4)] == [400, 400, 400, 429]
    assert try_code(host.classroom.seats.code, posing).status_code == 429
    assert "Type your name" in try_code(host.classroom.seats.invitation).text


@pytest.mark.parametrize(("digits", "status"), [(900, 400), (5000, 414)])
def test_a_huge_number_in_an_address_is_refused(instructor, digits, status):
    answer = instructor.get(f"/console/api/records/attempts/{'9' * digits}")
    assert answer.status_code == status and answer.json()["problems"]
