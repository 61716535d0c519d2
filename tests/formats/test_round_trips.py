"""What is typed is stored in one spelling, and comes back unchanged from each kind of download."""

import tempfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.formats.scenario_files import (
    read_draft,
    read_draft_bytes,
    workbook_bytes,
    write_folder,
    zip_bytes,
)
from engine.scenario.blank import blank_draft
from engine.scenario.build import build_scenario
from engine.scenario.draft import Draft, Table
from tests.support.files import zip_of

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=100)

CUSTOMER = ("id", "name", "x", "y", "waste_mixed")
AWKWARD = [
    *("Total", "'Total", "''sum:", "# 1", "'# 1", "'t Hoekje", "=1+1", "a;b;c", "a\tb", "<r>x</r>", "value"),
    *("_x0041_", "e\u0301", "a\r\nb", "\ufeffa\x00", "1,250", "1.250", "0,5", "1.250.000", "-0,5", "4 min"),
    *("(22)", "5 %", "no limit", "1 | 2 | 3", "0,5|x", "'5", "2", "4", "6", "capacity", "count", "sep=;", ""),
]
ANY_TEXT = st.sampled_from(AWKWARD) | st.text("0123456789.,|' -%", max_size=7) | st.text(max_size=6)


@st.composite
def figures(draw):
    """A number, and one of the ways to type it that mean nothing else."""
    decimals = draw(st.integers(0, 4))
    number = draw(st.integers(0, 9999) | st.integers(0, 10**9)) / 10**decimals
    mark, group = draw(
        st.sampled_from([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\xa0"), (".", "'")])
    )
    if (decimals == 3 and mark == ",") or (not decimals and group in ",."):
        decimals += 1
    return number, f"{number:,.{decimals}f}".translate({ord("."): mark, ord(","): group})


def typed(name, columns, *rows):
    return blank_draft("Town", geographic=False).with_table(name, Table(columns, rows))


def downloads(draft):
    with tempfile.TemporaryDirectory() as folder:
        write_folder(draft, folder)
        return [
            read_draft(folder),
            read_draft_bytes("a.zip", zip_bytes(draft)),
            read_draft_bytes("a.xlsx", workbook_bytes(draft)),
        ]


def assert_comes_back(draft):
    for back in downloads(draft):
        assert (back, back.fingerprint, back.remarks) == (draft, draft.fingerprint, ())


def tonnes(draft):
    return [stop.waste["mixed"].expected for stop in build_scenario(draft).customers]


@seeded
@given(st.lists(st.tuples(figures(), figures()), min_size=1, max_size=5))
def test_figures_typed_in_mixed_spellings_keep_their_values(pairs):
    rows = [(f"c{at}", "Total", x, "0", waste) for at, ((_, x), (_, waste)) in enumerate(pairs)]
    draft = typed("customers", CUSTOMER, *rows)

    assert [(float(row[2]), float(row[4])) for row in draft.table("customers").rows] == [
        (x, waste) for (x, _), (waste, _) in pairs
    ]
    assert_comes_back(draft)


@seeded
@given(st.data(), st.integers(1, 6), ANY_TEXT)
def test_whatever_is_typed_comes_back_even_if_it_is_wrong(data, width, name):
    columns = ("id", "Capacity", "cost per km", "note_a;b", "returns", "break_earliest")[:width]
    rows = data.draw(st.lists(st.tuples(*[ANY_TEXT] * width), min_size=1, max_size=5))
    table = typed("vehicles", columns, *rows).table("vehicles")
    filled = filter(any, table.rows)

    assert_comes_back(typed("vehicles", columns, *filled).with_settings({"name": f"a{name}"}))


@pytest.mark.parametrize(
    ("header", "text", "stored"),
    [
        ("waste_mixed", "1.250", "1.25"),
        ("waste_mixed", " 1.250,50", "1250.5"),
        ("waste_mixed", "0,5 | 1 | 2,0", "0.5|1|2"),
        ("waste_mixed", "0,30000000000000004", "0.30000000000000004"),
        ("waste_mixed", "1,250", "1,250"),
        ("waste_mixed", "5 %", "5 %"),
        ("recyclable_mixed", "5 %", "0.05"),
        ("opens", "6h30", "06:30"),
        ("closes", "24", "24:00"),
        ("id", "007", "007"),
        ("note_size", "1,50", "1,50"),
    ],
)
def test_the_spelling_that_is_stored(header, text, stored):
    assert typed("customers", (header,), (text,)).table("customers").rows == ((stored,),)


def test_ordinary_cells_are_written_plainly(tmp_path):
    rows = [("a", "Total", "-2", "1e-7", "1|1,5|2"), ("b", "'t Hoekje", "25", "0,5", "1.125")]
    write_folder(typed("customers", CUSTOMER, *rows), tmp_path)

    written = (tmp_path / "customers.csv").read_text().splitlines()
    assert written[1:] == ["a,Total,-2,1e-07,1|1.5|2", "b,'t Hoekje,25,0.5,1.125"]


def test_a_point_beside_commas_stays_a_decimal_point():
    rows = [(f"c{at}", "", "0", "0", waste) for at, waste in enumerate(["1.250", "0,5", "2", "3"])]

    assert [sum(tonnes(back)) for back in downloads(typed("customers", CUSTOMER, *rows))] == [6.75] * 3
    assert_comes_back(typed("vehicles", ("id", "cost_per_km", "co2_per_km"), ("a", "1.125", "1,6")))


@pytest.mark.parametrize(
    ("name", "columns", "rows"),
    [
        ("customers", CUSTOMER, ["a,,1,1,2", "b,,2,1,3", "c,Total,3,1,5"]),
        ("vehicles", ("id", "capacity"), ["a,2", "b,3", "Total,5", "Sum,10", "# 4,"]),
        ("vehicles", ("id", "note_a", "note_b"), ["a,count,capacity"]),
        ("vehicles", ("id",), ["a;b", "c;d"]),
    ],
)
def test_no_row_is_taken_for_totals_a_comment_or_the_header(name, columns, rows):
    assert_comes_back(typed(name, columns, *(tuple(row.split(",")) for row in rows)))


@pytest.mark.parametrize("change", [{"name": "Value"}, {"name": "<r>x</r>"}, {"detour": "1,25"}])
def test_a_setting_comes_back(change):
    assert_comes_back(blank_draft("Town").with_settings(change))


def test_a_draft_that_an_earlier_release_stored_as_typed_keeps_its_values_and_its_results():
    rows = (("a", "", "0", "0", "1.250"), ("b", "", "1.0", "0", "0,5"))
    stored = Draft({"format": 1}, {"customers": Table(CUSTOMER, rows)})
    dealt = stored.with_table("customers", stored.table("customers").with_cells({"a": {"today_route": "1"}}))

    for draft in (stored, dealt, *downloads(stored)):
        assert (tonnes(draft), draft.fingerprint) == ([1.25, 0.5], "156722f24d605c61")  # from release d934ac9


def test_a_point_that_is_taken_for_grouping_in_a_comma_separated_file_is_pointed_out():
    data = zip_of(
        {"scenario.toml": "format = 1", "customers.csv": 'id,x,y,waste_mixed\na,0,0,1.250\nb,0,0,"0,5"'}
    )

    (remark,) = read_draft_bytes("a.zip", data).remarks
    assert str(remark).startswith('customers.csv, row 2, waste_mixed: "1.250" is read as 1250')
