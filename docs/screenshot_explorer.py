"""Take the README's picture of the explorer, with Chromium: python docs/screenshot_explorer.py."""

import os
import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

PROJECT = Path(__file__).resolve().parents[1]
VIEW = "claim?id=n-6-mean-success-at-the-best-depth"


def main() -> None:
    chromium = shutil.which(os.getenv("VQTSP_BROWSER", "chromium"))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 940, "height": 985}, offline=True)
        page.goto(f"{(PROJECT / 'supplementary/explorer.html').as_uri()}#/{VIEW}")
        page.locator("main[aria-busy=false]").wait_for()
        page.screenshot(path=PROJECT / "docs/explorer.png")


if __name__ == "__main__":
    main()
