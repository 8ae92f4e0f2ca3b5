import os
import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest
from playwright.sync_api import Browser, sync_playwright

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    found = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if found is None:
        pytest.skip("Chromium is not on PATH. Install it, or name it in $CHROMIUM, to test the reports in a browser.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=[*OFFLINE, "--disable-gpu", "--no-first-run"])


@pytest.mark.parametrize("name", ["eyam", "odd", "unsampled"])
def test_the_report_stands_alone_and_shows_every_figure(
    browser: Browser, runs: Path, name: str, tmp_path: Path
) -> None:
    alone = Path(shutil.copy(runs / name / "report.html", tmp_path))
    page = browser.new_page(offline=True, viewport={"width": 1280, "height": 800})
    complaints: list[str] = []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(error.message))
    page.on("requestfailed", lambda request: complaints.append(request.url))
    page.goto(alone.as_uri())
    shown = page.evaluate(
        "[...document.images].filter(image => image.naturalWidth > 0).map(i => i.closest('figure').id)"
    )
    assert "fit" in shown
    assert sorted(shown) == sorted(file.stem for file in (runs / name / "figures").glob("*.png"))
    assert page.locator("script, b").count() == 0
    for width in (1280, 390):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth")
    assert complaints == []
