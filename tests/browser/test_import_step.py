from tests.support.city_samples import projected
from tests.support.map_driver import Map
from tests.support.scenarios import customer, scenario_of

NO_AMOUNTS = (
    "Typ;Standort;Breite;Länge\n"
    "Glascontainer;<b>Markt</b> {{;51,9618;7,6263\nGlascontainer;Hafen;51,9517;7,6405\nDatum;2024-11-28\n"
)


def test_a_list_without_amounts_is_asked_about_and_then_given_depots_in_a_projection(open_app):
    app = open_app(scenario_of([customer("a")]).draft)
    app.upload("glass.csv", NO_AMOUNTS.encode("cp1252"))
    app.sees("2 rows read, in Münster, Germany; 1 not read")
    app.sees("How much does one of yours hold?")
    assert Map(app).pixel("c2")[0] > Map(app).pixel("c1")[0]

    app.choose("Unit", "kg")
    app.fill("Amount in each bin", 400)
    app.fill("Days between visits", 21)
    app.sees("0.8 t of glass in 15 working days")
    app.press("Start a new scenario")

    draft = app.draft
    stops = [
        (row["name"], row["waste_glass"], row["service_min"]) for row in draft.table("customers").records()
    ]
    assert stops == [("<b>Markt</b> {{", "0.4", "6"), ("Hafen", "0.4", "6")]
    assert (draft.settings["cycle_days"], draft.table("vehicles").rows[0][0]) == (15, "crane truck")

    app.upload("yards.csv", "name,X,Y\nYard,{:.0f},{:.0f}\n".format(*projected(25832)[0]).encode())
    app.sees("Which coordinate system is used in X and Y?")
    app.choose("The rows are", "Depots")
    app.fill("Which town are they in?", "Münster")
    app.press("They are in Münster, Germany (ETRS89 / UTM zone 32N)")
    app.press("Add to “glass”")

    (yard,) = app.draft.table("sites").records()
    assert (yard["role"], yard["lat"][:7], yard["lon"][:6]) == ("depot", "51.9418", "7.6063")
    assert app.draft.table("customers") == draft.table("customers")
    assert [url for url in app.blocked if not url.startswith("https://tile.")] == []
