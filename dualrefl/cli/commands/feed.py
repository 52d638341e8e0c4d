"""``dualrefl feed``."""

from pathlib import Path
from typing import Annotated

import typer

import dualrefl
from dualrefl.cli import options
from dualrefl.cli.delivery import announce, print_warnings
from dualrefl.cli.flags import with_flags


def command(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            readable=False,
            help="GRASP .cut or .grd, TICRA .sph, CST text or .ffs, .ffd, .ffe, or a table.",
        ),
    ],
    half_angle_deg: Annotated[
        float | None,
        typer.Option(metavar="DEG", help="The cone to fit [where the pattern is 12 dB down]."),
    ] = None,
    inner_angle_deg: Annotated[
        float,
        typer.Option(metavar="DEG", help="Where the cone begins, if the axis has a null."),
    ] = 0.0,
    frequency_ghz: Annotated[
        float | None,
        typer.Option(metavar="GHZ", help="Picks a pattern, and gives the phase centre a length."),
    ] = None,
    block: Annotated[
        int | None, typer.Option(metavar="N", help="Picks one of several patterns, from 0.")
    ] = None,
    columns: Annotated[
        str | None,
        typer.Option(metavar="A,B,...", help="Names for a table's columns, as theta_deg,gain_db."),
    ] = None,
    fit_terms: Annotated[
        int | None, typer.Option(metavar="N", help="Terms of the fit [as the data justify].")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Folder for the results [results/FILE/feed].")
    ] = None,
    as_json: options.JsonOption = False,
) -> None:
    """Show what is understood from a feed's pattern file."""
    from dualrefl.files.atomic import Content, write_files
    from dualrefl.files.text import json_text
    from dualrefl.presentation.plots.feed import feed_figure
    from dualrefl.presentation.plots.style import png_bytes
    from dualrefl.presentation.summaries.feeds import summary_rows

    reading = dualrefl.read_feed(
        file,
        half_angle_deg=half_angle_deg,
        inner_angle_deg=inner_angle_deg,
        frequency_ghz=frequency_ghz,
        block=block,
        columns=[name.strip() for name in columns.split(",")] if columns else None,
        fit_terms=fit_terms,
    )
    summary, warnings = reading.summary(), list(map(with_flags, reading.warnings))
    text = json_text(summary | {"warnings": warnings})
    files: dict[str, Content] = {"feed.png": png_bytes(feed_figure(reading)), "summary.json": text}
    folder = options.result_folder(out, str(file), "feed")
    write_files(folder, files)
    rows = summary_rows(summary, half_angle_deg is not None)
    announce(f"Feed pattern {file.name}", rows, files, folder, as_json)
    print_warnings(warnings)
