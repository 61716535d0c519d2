from dashboard.app_pages.scenario.grid_edits import differences, edited, is_spread
from engine.scenario.draft import Table

TABLE = Table(("id", "name", "waste"), (("a", "Quay\nnorth", "1"), ("b", "Mill", "2")))


def edits(changed=None, added=(), deleted=()):
    return {"edited_rows": changed or {}, "added_rows": added, "deleted_rows": deleted}


def test_cells_are_changed_and_cleared_and_a_blank_new_row_does_not_count():
    made = edits({1: {"c1": None, "c2": " 3 "}}, [{}, {"c0": "c"}, {"c1": " "}])
    assert edited(TABLE, made).rows[1:] == (("b", "", "3"), ("c", "", ""))
    assert not is_spread(TABLE, made)


def test_a_block_that_is_pasted_into_one_cell_is_spread_from_there():
    made = edits({1: {"c1": 'Weir\t4\tno such column\r\n"Old\nyard"\t5\r\n'}})
    assert edited(TABLE, made).rows[1:] == (("b", "Weir", "4"), ("", "Old\nyard", "5"))
    assert is_spread(TABLE, made)


def test_the_planner_is_told_where_the_grid_is_not_what_was_saved():
    def told(made):
        return differences(TABLE, made, edited(TABLE, made))

    assert told(edits({2: {"c0": "c"}})) == told(edits(deleted=[1])) == []
    for made in (edits(deleted=[0]), edits({3: {"c0": "c"}}), edits(added=[{"c0": "c"}])):
        assert told(made) == ["The rows have new numbers."]
    saved = TABLE.with_cells({"b": {"waste": "0.5"}})
    assert differences(TABLE, edits({1: {"c2": "0,5"}}), saved) == ["“0,5” is saved as 0.5."]


def test_a_cell_that_has_several_lines_keeps_them():
    assert edited(TABLE, edits({0: {"c1": "Quay\nsouth"}})).rows == (("a", "Quay\nsouth", "1"), TABLE.rows[1])
