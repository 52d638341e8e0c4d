"""A feed file's figures in words, from ``FeedReading.summary()``."""

from typing import Any


def summary_rows(summary: dict[str, Any], has_cone: bool = True) -> list[tuple[str, str]]:
    """The table for the terminal. A figure that the file cannot give has no row."""

    def shown(key: str, template: str) -> str:
        return "" if summary[key] is None else template.format(summary[key], **summary)

    cone_source = "" if has_cone else " (assumed: give yours with --half-angle-deg)"
    residual = shown("fit_residual_db", "{:.2g} dB") + shown("fit_residual_deg", " and {:.2g} deg")
    rows = {
        "format": summary["format"],
        "read as": summary["read_as"],
        "block": shown("block", "{} (of {block_count}, counted from 0)"),
        "frequency": shown("frequency_ghz", "{:.6g} GHz") or "not stated",
        "samples": shown("samples", "{}, out to {theta_max_deg:.4g} deg from the axis"),
        "azimuths": shown("azimuths", "{}"),
        "polarisation": shown("polarisation", "{}"),
        "power in mode 1": shown("mode1_power_fraction", "{:.2%}") or "not shown by this file",
        "power kept": shown("kept_power_fraction", "{:.2%}") if summary["azimuths"] > 1 else "",
        "directivity": shown("directivity_dbi", "{:.2f} dBi"),
        "half angle": shown("half_angle_deg", "{:.4g} deg") + cone_source,
        "edge taper": shown("edge_taper_db", "{:z.2f} dB"),
        "spillover efficiency": shown("spillover_efficiency", "{:.4f}"),
        "phase centre": phase_centre_text(summary),
        "remaining phase error": shown("phase_error_deg", "{:.2f} deg from peak to peak"),
        "fit": shown("fit_terms", "{} terms, rms residual ") + residual,
    }
    return [(label, text) for label, text in rows.items() if text]


def phase_centre_text(summary: dict[str, Any]) -> str:
    """Where the phase centre is, which is how the feed must be mounted."""
    in_wavelengths, in_metres = summary["phase_centre_wavelengths"], summary["phase_centre_m"]
    if in_wavelengths is None:
        return "unknown: the file has no phase"
    place = "x {:z.3f}, y {:z.3f}, z {:z.3f} wavelengths".format(*in_wavelengths)
    if in_metres is not None:
        place = "x {:z.2f}, y {:z.2f}, z {:z.2f} mm".format(*(1000 * each for each in in_metres))
    return f"{place} from the file's origin"
