"""Opens every page of a report, then drives an explorer: browser.py REPORT_FOLDER EXPLORER_URL."""

import os
import shutil
import sys
from pathlib import Path
from urllib.parse import unquote, urlparse

from playwright.sync_api import expect, sync_playwright

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]

# Labels that leave their picture or touch another, and a page that scrolls sideways.
LAYOUT_FAULTS = """() => {
  const faults = document.documentElement.scrollWidth > innerWidth && document.body ? ["too wide"] : [];
  for (const svg of document.querySelectorAll("svg")) {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")].map((t) => [t.textContent, t.getBoundingClientRect()]);
    texts.filter(([, box]) => box.width > 0).forEach(([text, a], k, all) => {
      if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 || a.bottom > frame.bottom + 1)
        faults.push(`clipped: ${text}`);
      for (const [other, b] of all.slice(k + 1))
        if (a.left + 1 < b.right && b.left + 1 < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom)
          faults.push(`overlap: ${text} and ${other}`);
    });
  }
  return faults;
}"""


def watched(browser, allowed):
    page, faults = browser.new_page(), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: request.url.startswith(allowed) or faults.append(request.url))
    return page, faults


def check_report(browser, folder):
    page, faults = watched(browser, ("file:", "data:"))
    pages, links = sorted(folder.rglob("*.html")), set()
    assert len(pages) > 50
    for path in pages + sorted(folder.rglob("*.svg")):
        page.goto(path.as_uri())
        if path.suffix == ".html":
            links.update(page.evaluate("[...document.links].map(a => a.href)"))
            assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)"), path
            page.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
        for width in (1280, 375) if path.suffix == ".html" else (1280,):
            page.set_viewport_size({"width": width, "height": 800})
            faults += [f"{path.name} at {width}: {fault}" for fault in page.evaluate(LAYOUT_FAULTS)]
    for link in map(urlparse, links):
        target = Path(unquote(link.path))
        assert link.scheme == "file" and target.is_file(), link
        assert not link.fragment or f'id="{link.fragment}"' in target.read_text(), link

    page.goto((folder / "report/case-dam-break.html").as_uri())
    line = page.locator("svg [data-solver='11'] polyline").first
    expect(line).to_be_hidden()
    page.get_by_label("rusanov").check()
    expect(line).to_be_visible()
    assert not faults, "\n".join(faults)


def check_explorer(browser, url):
    page, faults = watched(browser, (url, "data:"))
    page.goto(url)

    def positivity(solver):
        return page.locator(f"[data-name='{solver}'] [data-check='positivity']")

    expect(positivity("roe")).to_have_class("tag ok")
    handle, plane = page.locator("#right").bounding_box(), page.locator("#plane").bounding_box()
    page.mouse.move(handle["x"] + 14, handle["y"] + 14)
    page.mouse.down()
    page.mouse.move(handle["x"] + 14, plane["y"] + 45, steps=12)
    page.mouse.up()
    expect(page.locator("#pattern")).to_contain_text("left-fan dry right-fan")
    expect(positivity("roe")).to_have_class("tag limit")
    expect(positivity("mine.f90")).to_have_class("tag ok")
    faults += page.evaluate(LAYOUT_FAULTS)

    velocity = page.locator("[name=ur]").input_value()
    page.wait_for_url(lambda address: f"ur={velocity}&" in address)
    page.reload()
    expect(positivity("roe")).to_have_class("tag limit")
    page.locator("[name=ur]").fill("0")
    page.locator("[name=force]").select_option("shock")
    expect(page.locator("#results")).to_contain_text("The left wave is unphysical")
    assert not faults, faults
    page.locator("[name=hl]").fill("-1")
    expect(page.locator("#refusal")).to_contain_text("left depth")


with sync_playwright() as playwright:
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    browser = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
    check_report(browser, Path(sys.argv[1]).resolve())
    check_explorer(browser, sys.argv[2])
    print("explorer ok")
