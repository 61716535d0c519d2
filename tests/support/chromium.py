"""The installed Chromium, for tests and benchmarks."""

import os
import shutil

# The headless shell draws the same pages, and opens a tab in a fraction of the time.
NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


def launch_chromium(playwright):
    return playwright.chromium.launch(executable_path=find_chromium(), args=["--disable-gpu"])


def find_chromium():
    return os.environ.get("WASTEPLAN_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
