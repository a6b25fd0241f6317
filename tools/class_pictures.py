"""Takes the manual's pictures of a class, in Chromium: python -m tools.class_pictures"""

import re
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Page, expect, sync_playwright

from tools.class_client import host_process

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
_PATIENCE = 300_000  # ms


def _open(browser: Browser, url: str, tablet: bool = False) -> Page:
    width, height = (1024, 720) if tablet else (1280, 720)
    page = browser.new_context(viewport={"width": width, "height": height}, has_touch=tablet).new_page()
    page.set_default_timeout(_PATIENCE)
    page.goto(url)
    return page


def _press(page: Page, *names: str) -> None:
    for name in names:
        page.get_by_role("button", name=name).first.click()


def _save(page: Page, name: str) -> None:
    expect(page.locator(".notices")).to_be_empty(timeout=_PATIENCE)
    page.wait_for_timeout(1000)
    page.screenshot(path=(path := IMAGES / f"{name}.png"))
    Image.open(path).convert("RGB").quantize(256, Image.Quantize.FASTOCTREE).save(path, optimize=True)


def _run_until(console: Page, clock: str) -> None:
    console.get_by_label("Speed").select_option("4")
    expect(console.get_by_role("timer")).to_contain_text(clock, timeout=_PATIENCE)
    console.get_by_label("Speed").select_option("1")


def take_pictures(browser: Browser, links: dict[str, str]) -> None:
    console, seats = _open(browser, links["instructor_url"]), []
    for number, role in enumerate(("Controller", "Gateline supervisor", "Platform supervisor"), start=1):
        seats.append(seat := _open(browser, links["join_url"], tablet=number > 1))
        seat.get_by_label("Your name").fill(f"Trainee {number}")
        _press(seat, "Join the class", role)
    controller, gates, _ = seats
    console.get_by_label("Seed").fill("1")
    console.get_by_label("Seed").blur()
    _save(console, "class-lobby")
    _press(console, "Start")
    _run_until(console, "02:1")
    _press(controller, "Pass on")
    _press(gates, "Entrances", "Stadium Way")
    _run_until(console, "02:3")
    _save(gates, "class-trainee")
    console.locator(".inject.past").last.evaluate("card => card.scrollIntoView()")
    _save(console, "class-console")
    _press(gates, "Meter")
    gates.get_by_label("Rate").fill("130")
    _press(gates, "Give the order")
    _press(console, "Notes")
    console.get_by_label("Note", exact=True).fill("Metered two minutes after the warning from the police.")
    console.get_by_label("About").select_option(label="Gateline supervisor")
    console.get_by_role("combobox", name="Mark").select_option(label="To work on")
    _press(console, "Keep the note")
    for seat in seats:  # which keep their roles
        seat.close()
    console.get_by_label("Speed").select_option("8")
    _take_the_form(console)
    _take_the_record(console)


def _take_the_form(console: Page) -> None:
    console.set_viewport_size({"width": 1280, "height": 860})
    _press(console, "Exercises", "Copy One detector", "Start", "Injects", "detector A false alarm")
    console.mouse.move(0, 0)
    _save(console, "writing-exercises")


def _take_the_record(console: Page) -> None:
    """Once the game has been played to its end."""
    while not console.get_by_text(re.compile("^(Passed|Failed)$")).count():
        _press(console, "Exercises", "Records")
        console.wait_for_timeout(5000)
    _press(console, "Trainee 2")
    console.get_by_label("Comment").fill("Knows the controls. Must act on a warning before the queue builds.")
    console.get_by_text("The comment is saved.").wait_for()
    _save(console, "class-records")


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        host_process(Path(folder), "match-day") as (_, links),
        sync_playwright() as playwright,
    ):
        take_pictures(playwright.chromium.launch(executable_path=shutil.which("chromium")), links)


if __name__ == "__main__":
    main()
