"""In Chromium: from letting go of a slider to the answer and both main charts on screen."""

import statistics
import tempfile
from pathlib import Path

from tests.benchmarks.rows import Row
from tests.browser.driver import Dashboard, chromium
from tests.server.running import running_server

# Where the slider is let go, as shares of its length. Each is new to the server's cache.
POSITIONS = (0.31, 0.62, 0.43, 0.74, 0.37, 0.68, 0.26, 0.57, 0.49)
TARGETS = {
    "efficacy": ("vaccine.first_dose_relative_efficacy", 0.25),
    "supply": ("supply.production_per_day", 0.5),
}

# The answer is put in the page before its charts are drawn. The clock stops after the next paint.
_START_CLOCK = """() => {
    const plots = [...document.querySelectorAll(".results > .view .js-plotly-plot")];
    if (plots.length !== 2) throw new Error("expected the two main charts");
    let released;
    addEventListener("pointerup", (event) => { released = event.timeStamp; }, { once: true });
    window.redrawMs = Promise.all(
        plots.map((plot) => new Promise((drawn) => plot.once("plotly_react", drawn))),
    ).then(() => new Promise((painted) => requestAnimationFrame(() => setTimeout(painted))))
        .then(() => performance.now() - released);
}"""


def redraw_seconds(dashboard, path, position):
    page, link = dashboard.page, dashboard.link
    box = dashboard.field(path).get_by_role("slider").bounding_box()
    page.mouse.move(box["x"] + position * box["width"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.evaluate(_START_CLOCK)
    dashboard.settle()
    page.mouse.up()
    seconds = page.evaluate("window.redrawMs") / 1000
    assert dashboard.settle().link != link
    dashboard.confidence()
    return seconds


def measure(y_seconds: float) -> list[Row]:
    rows = []
    with (
        tempfile.TemporaryDirectory() as folder,
        running_server(Path(folder)) as server,
        chromium() as browser,
    ):
        dashboard = Dashboard(browser, server.url).open()
        for name, (path, target) in TARGETS.items():
            seconds = statistics.median(redraw_seconds(dashboard, path, at) for at in POSITIONS)
            rows.append(
                Row(f"Chromium: {name} slider to redrawn", seconds / y_seconds, "Y", target)
            )
    return rows
