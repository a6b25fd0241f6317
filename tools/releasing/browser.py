"""A short class in Chromium, on loopback: from the lobby, by way of an order, to the records."""

import re
import shutil

from playwright.sync_api import Browser, Error, Page, expect, sync_playwright

from tools.releasing.calling import CheckError, require

_PATIENCE = 600_000  # ms
_NAME = "A trainee"


def find_chromium() -> str:
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), "")
    require(path, "A class is tried in Chromium. Put it on the PATH.")
    return path


def hold_a_class(instructor_url: str, join_url: str) -> None:
    faults: list[str] = []
    expect.set_options(timeout=_PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=["--no-proxy-server"])
        try:
            _play(_open(browser, instructor_url, faults), _open(browser, join_url, faults))
        except (AssertionError, Error) as error:
            raise CheckError("\n".join([str(error), *faults])) from None
    require(not faults, "\n".join(faults))


def _play(console: Page, trainee: Page) -> None:
    trainee.get_by_label("Your name").fill(_NAME)
    _press(trainee, "Join the class", "Controller")
    expect(console.get_by_label(f"Role of {_NAME}")).to_have_value("Controller")
    _press(console, "Start")
    expect(trainee.get_by_role("timer")).to_contain_text(re.compile("00:(0[2-9]|[1-5])"))
    trainee.get_by_role("navigation").get_by_role("button", name="Gates").click()
    _press(trainee, "Hold")
    expect(console.get_by_role("log")).to_contain_text(re.compile(rf"{_NAME}\W*Gateline"))
    _press(console, "End and debrief", "End it")
    expect(trainee.frame_locator("iframe").locator("body")).to_contain_text("Gateline")
    _press(console, "Exercises")
    expect(console.get_by_role("main")).to_contain_text("Match day")
    _press(console, "Records")
    expect(console.get_by_role("main")).to_contain_text(_NAME)


def _open(browser: Browser, url: str, faults: list[str]) -> Page:
    """A script's error, or a file that the host lacks, goes to `faults`."""
    page = browser.new_context(reduced_motion="reduce").new_page()
    page.set_default_timeout(_PATIENCE)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("response", lambda got: faults.extend([f"{got.status}: {got.url}"] * (got.status >= 400)))
    page.goto(url)
    return page


def _press(page: Page, *names: str) -> None:
    for name in names:
        page.get_by_role("button", name=name).first.click()
