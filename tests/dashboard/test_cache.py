from dashboard.state.cache import cached


def test_plain_values_are_keyed_by_value_and_the_rest_by_identity():
    calls = []
    compute = cached(lambda *arguments: calls.append(arguments))
    city = ["stop"]
    for percent in (30, 30):
        compute(city, percent / 100, frozenset(range(percent)))
    assert len(calls) == 1
    compute(city, 0.4, frozenset(range(30)))
    compute(list(city), 0.4, frozenset(range(30)))
    assert len(calls) == 3
