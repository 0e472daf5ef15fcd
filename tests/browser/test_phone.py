def test_the_frame_is_small_and_opens_to_the_whole_selection(visit):
    user = visit(width=375)
    bar = user.page.locator("#bar")
    assert bar.bounding_box()["y"] + bar.bounding_box()["height"] <= 115
    user.control("choose").click()
    user.switch("sex", "female")
    user.choose("shock", "2021")
    assert user.control("choose").get_attribute("aria-expanded") == "true"
    user.control("choose").click()
    assert bar.inner_text().split("\n") == ["United States, 2021", "Women, automatic baseline"]


UNREADABLE = """(cards) => cards.flatMap((card) => {
    const frame = card.querySelector(".main-svg").getBoundingClientRect();
    const texts = [...card.querySelectorAll("text")].filter((text) => text.textContent);
    const boxes = texts.map((text) => text.getBoundingClientRect());
    const meet = (a, b) => Math.min(a.right, b.right) > Math.max(a.left, b.left)
        && Math.min(a.bottom, b.bottom) > Math.max(a.top, b.top) + 4;
    const isAmiss = (box, at) => box.left < frame.left - 1 || box.right > frame.right + 1
        || box.height < 10 && box.width > box.height
        || boxes.slice(0, at).some((other) => meet(box, other));
    return texts.filter((_, at) => isAmiss(boxes[at], at)).map((text) => text.textContent);
})"""


def test_no_label_is_cut_shrunk_or_covered(visit):
    user = visit(
        "shock=2020-2022&baseline=2010-2014,2018-2019&open=history;twins;baselines;recovery;trust",
        width=375,
    )
    assert user.chart("history").locator(".annotation-text").count() >= 1
    assert user.chart("weightings").locator(".bartext").count() == 9
    assert user.page.locator("[data-chart]").evaluate_all(UNREADABLE) == []
