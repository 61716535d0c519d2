"""`wasteplan import`."""

from pathlib import Path
from typing import Annotated, Any

import typer

PLACES, AMOUNTS = "Places", "Amounts"


def _option(panel: str, metavar: str | None, help: str, *names: str) -> Any:
    return typer.Option(*names, help=help, metavar=metavar, rich_help_panel=panel, show_default=False)


def import_file(
    file: Annotated[
        Path,
        typer.Argument(help="CSV, TSV, Excel, JSON, GeoJSON, KML, GPX, GeoPackage or a zipped shapefile."),
    ],
    out: Annotated[
        Path, typer.Option(help="The scenario's folder; its customers.csv or sites.csv is replaced.")
    ],
    kind: Annotated[
        str | None,
        typer.Option(
            "--as",
            metavar="KIND",
            help="customers, or sites: depot, transfer, treatment, recycling or disposal.",
        ),
    ] = None,
    add: Annotated[
        bool, typer.Option("--add", help="Add to the folder's table, and replace nothing.")
    ] = False,
    sheet: Annotated[str | None, typer.Option(help="The sheet or layer; by default, the longest.")] = None,
    encoding: Annotated[str | None, typer.Option(help="Such as cp1250; by default, it is detected.")] = None,
    position: Annotated[
        list[str] | None,
        _option(PLACES, "COLUMN", "Once for one cell; twice for latitude (y), then longitude (x)."),
    ] = None,
    crs: Annotated[
        str | None, _option(PLACES, "EPSG:N", "The coordinate system; or plane-km, or plane-m.")
    ] = None,
    near: Annotated[str, _option(PLACES, "TOWN", "A town nearby, by which a system is suggested.")] = "",
    swap: Annotated[
        bool | None, _option(PLACES, None, "Whether latitude and longitude are swapped.", "--swap/--no-swap")
    ] = None,
    id_column: Annotated[
        str | None, _option(PLACES, "COLUMN", "The ids; none numbers the rows.", "--id")
    ] = None,
    name: Annotated[str | None, _option(PLACES, "COLUMN", "The names.")] = None,
    only: Annotated[
        list[str] | None, _option(PLACES, "COLUMN=TEXT", "Read only such rows; may be repeated.")
    ] = None,
    merge: Annotated[bool, _option(PLACES, None, "Make one stop of bins within 5 m.", "--merge")] = False,
    drop_far: Annotated[
        bool, _option(PLACES, None, "Leave out places far from the rest.", "--drop-far")
    ] = False,
    amount: Annotated[
        list[str] | None, _option(AMOUNTS, "COLUMN", "The amounts; repeat it for each type.")
    ] = None,
    each: Annotated[
        float | None, _option(AMOUNTS, "AMOUNT", "For each bin without an amount of its own.")
    ] = None,
    unit: Annotated[str | None, _option(AMOUNTS, None, "t, kg, lb, litres, m3, gal or yd3.")] = None,
    bins: Annotated[
        list[str] | None, _option(AMOUNTS, "COLUMN", "Counts of bins; repeat it for each type.")
    ] = None,
    type_column: Annotated[str | None, _option(AMOUNTS, "COLUMN", "Each row's waste type.", "--type")] = None,
    waste: Annotated[str | None, _option(AMOUNTS, "TYPE", "One waste type for all rows.")] = None,
    fill: Annotated[float | None, _option(AMOUNTS, "SHARE", "How full a bin is at a visit; 0.75.")] = None,
    density: Annotated[list[str] | None, _option(AMOUNTS, "KG_PER_M3", "Such as 120, or glass=300.")] = None,
    per: Annotated[
        str | None, _option(AMOUNTS, "PERIOD", "Amounts are per visit, day, week, month or year.")
    ] = None,
    every: Annotated[
        float | None, _option(AMOUNTS, "DAYS", "Calendar days from one visit to the next.")
    ] = None,
    minutes: Annotated[float, _option(AMOUNTS, "MINUTES", "The time at each stop.")] = 0,
) -> None:
    """Turn a city's own list of bins or sites into a scenario's table. It says what it understood."""
    from engine.cli.import_steps import run_import
    from engine.formats.city_files.corrections import Corrections

    corrections = Corrections(
        sheet=sheet,
        kind=kind,
        position=position or (),
        crs=crs,
        swap=swap,
        id=id_column,
        name=name,
        type=type_column,
        waste=waste,
        amount=amount or (),
        unit=unit,
        each=each,
        bins=bins or (),
        per=per,
        every=every,
        fill=fill,
        density=density or (),
        only=only or (),
        merge=merge,
        drop_far=drop_far,
    )
    run_import(file, out, corrections, encoding=encoding, near=near, add=add, minutes=minutes)
