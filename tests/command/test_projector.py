"""`ionoteach projector`: live explorers on a page with no code, which fills the screen."""

import sys

import pytest
from playwright.sync_api import expect

from ionoteach.command import main
from tools.browser import free_port, server
from tools.slides import drag_first_slider


@pytest.mark.slow
@pytest.mark.parametrize(("language", "width", "height"), [("en", 1920, 1080), ("id", 1280, 720)])
def test_every_tab_fills_the_screen_and_follows_its_slider(
    browser, language, width, height, tmp_path
):
    pytest.importorskip("voila", reason="the extra 'projector' is not installed")
    port = free_port()
    command = [sys.executable, "-m", "ionoteach", "projector", "--lang", language]
    command += ["--no-browser", f"--port={port}", "--Voila.token=secret"]
    with server(command, port) as voila, browser.new_page() as page:
        listening = {c.laddr.ip for c in voila.net_connections() if c.status == "LISTEN"}
        assert listening == {"127.0.0.1"}
        address = f"http://127.0.0.1:{port}/"
        assert page.request.get(address, max_redirects=0).status != 200

        requests = []
        page.on("request", lambda request: requests.append(request))
        page.set_viewport_size({"width": width, "height": height})
        page.set_default_timeout(180_000)
        page.goto(f"{address}?token=secret")
        page.wait_for_selector(".widget-image")
        assert "import" not in page.inner_text("body")
        assert ("114,5 km" if language == "id" else "114.5 km") in page.inner_text("body")

        tabs = page.locator(".lm-TabBar-tab").all()
        lessons = [tab.inner_text()[0] for tab in tabs[1:]]
        assert len(tabs) == 8 and lessons == sorted(lessons)
        for number, tab in enumerate(tabs):
            tab.click()
            explorer = page.locator(".widget-tab-contents > *").nth(number)
            picture = explorer.locator(".widget-image")
            expect(picture).to_have_js_property("naturalWidth", 1920, timeout=60_000)
            before = (headline := explorer.locator(".ionoteach-headline")).inner_text()
            drag_first_slider(explorer)
            expect(headline).not_to_have_text(before, use_inner_text=True)
            result = headline.evaluate("e => e.querySelector('strong').getBoundingClientRect()")
            assert result["height"] > 0.06 * height and result["y"] < 0.25 * height
            assert headline.evaluate(
                "e => e.querySelector('[role]').offsetHeight <= e.offsetHeight"
            )
            page.screenshot(path=tmp_path / f"{number}.png")
            box = explorer.bounding_box()
            assert 0.75 * height < box["y"] + box["height"] <= height, tab.inner_text()
            assert picture.bounding_box()["width"] > 0.85 * width
            assert explorer.evaluate("e => e.scrollWidth <= e.clientWidth"), tab.inner_text()
            label = tab.locator(".lm-TabBar-tabLabel")
            assert label.evaluate("e => e.scrollWidth <= e.clientWidth"), tab.inner_text()
        sent = [request.url for request in requests if request.failure != "csp"]
        assert [
            url for url in sent if address not in url and url[:5] not in ("data:", "blob:")
        ] == []


def test_without_voila_one_line_says_what_to_install(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "voila", None)
    assert main(["projector"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "pip install" in line
