from dashboard.ui.text import objective_values, plain


def test_figures_are_named_where_their_units_do_not_tell_them_apart():
    values = {"cost": 1200, "clearance": 2.5, "site_cost": 900}
    assert objective_values(["cost", "clearance"], values, "EUR") == "1,200 EUR · 2.5 km"
    assert objective_values(["cost", "clearance"], values, "") == "total cost 1,200 · 2.5 km"
    assert (
        objective_values(["cost", "site_cost"], values, "EUR") == "total cost 1,200 EUR · site cost 900 EUR"
    )


def test_a_line_does_not_break_before_a_percent_sign():
    assert plain("6 % dearer") == "6\u00a0\\% dearer"
