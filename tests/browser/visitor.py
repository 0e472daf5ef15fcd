"""The page as a user handles it."""

from urllib.parse import parse_qsl, urlsplit

from tools.harness import drawn


class Visitor:
    def __init__(self, browser, address, width):
        self.address, self.troubles = address, []
        context = browser.new_context(viewport={"width": width, "height": 900})
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page = page = context.new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: self.troubles.append(str(error)))
        page.on("console", lambda m: m.type == "error" and self.troubles.append(m.text))
        own = (address, "blob:", "data:")
        page.on("request", lambda r: r.url.startswith(own) or self.troubles.append(r.url))

    def open(self, query):
        self.page.goto(f"{self.address}?{query}")
        drawn(self.page)
        return self

    def after(self, action):
        with self.page.expect_response(lambda answer: answer.url.endswith("/_page")):
            action()
        drawn(self.page)

    def go(self, query):
        """As a link does it, which is quicker than loading the page again."""
        self.after(lambda: self.page.evaluate("(query) => lifeshock.go(query)", f"?{query}"))

    def chart(self, name):
        return self.page.locator(f"[data-chart={name}]")

    def choose_point(self, chart, *beginnings):
        """By keyboard: open the chart's lists, step to an entry in each, and go."""
        keyboard = self.page.keyboard
        self.chart(chart).get_by_role("button", name="Choose…").press("Enter")
        for index, beginning in enumerate(beginnings):
            entries = self.chart(chart).locator("select").nth(index).locator("option")
            names = entries.all_inner_texts()
            position = next(i for i, name in enumerate(names) if name.startswith(beginning))
            for key in ("Home", *["ArrowDown"] * position, "Tab"):
                keyboard.press(key)
        self.after(lambda: keyboard.press("Enter"))

    def control(self, key):
        return self.page.locator(f'[data-control="{key}"]')

    def click(self, name, role="link"):
        self.after(self.page.get_by_role(role, name=name, exact=True).first.click)

    def unfold(self, name):
        self.after(self.control(f"fold-{name}").click)

    def choose(self, key, label):
        self.control(key).locator("button").first.click()
        search = self.page.locator(".dash-dropdown-search")
        self.page.locator(".dash-dropdown-content").wait_for()
        if search.count():
            search.fill(label)
        self.after(self.page.locator(".dash-dropdown-content").get_by_text(label, exact=True).click)

    def switch(self, key, value):
        self.after(self.control(key).locator(f'input[value="{value}"]').click)

    def type(self, key, value):
        field = self.control(f"typed-{key}").locator("input")
        field.fill(value)
        self.after(lambda: field.press("Enter"))

    def upload(self, *files):
        """Each is a name and its bytes."""
        sent = [{"name": name, "mimeType": "text/csv", "buffer": data} for name, data in files]
        self.after(lambda: self.page.locator("input[type=file]").set_input_files(sent))

    def click_point(self, chart, selector, index):
        point = self.page.locator(f"[data-chart={chart}] {selector}").nth(index)
        point.scroll_into_view_if_needed()
        point.hover(force=True)
        self.page.locator(f"[data-chart={chart}] .hoverlayer text").first.wait_for()
        self.after(lambda: point.click(force=True))

    def download(self, locator):
        with self.page.expect_download() as started:
            locator.click()
        return started.value

    def traces(self, chart):
        plot = self.page.locator(f"[data-chart={chart}] .js-plotly-plot")
        return plot.evaluate("(plot) => plot.data.map(({name, x, y}) => ({name, x, y}))")

    def copied(self):
        return self.page.evaluate("navigator.clipboard.readText()")

    @property
    def params(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))

    @property
    def headline(self):
        return self.page.locator("h1").inner_text()

    def api(self, name):
        return self.page.request.get(f"{self.address}api/v1/{name}", params=self.params).json()
