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
