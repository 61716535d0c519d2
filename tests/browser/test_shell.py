from playwright.sync_api import expect

from engine.formats.scenario_files import read_draft

AWKWARD = "<b>x</b> **y** $a$ :red[z] :smile: :material/home: {{ a -> b www.a.org a@b.org `c` =1+1 تهران 北京"


def test_on_a_tablet_a_name_stays_text_undo_is_in_reach_and_nothing_is_asked_of_the_internet(open_app, cases):
    app = open_app(read_draft(cases / "plants").with_settings({"name": AWKWARD}), "map", width=820)

    assert AWKWARD in app.page.get_by_test_id("stSidebar").inner_text().replace("\u2060", "")
    expect(app.button("Undo")).to_be_in_viewport(ratio=1)
    assert app.blocked == []
