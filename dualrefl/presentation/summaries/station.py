"""Noise and the sidelobe envelope as rows for people."""

from collections.abc import Mapping
from dataclasses import asdict

from dualrefl.analysis.envelope import EnvelopeCheck
from dualrefl.analysis.noise import Noise


def site_row(site: Mapping[str, float]) -> tuple[str, str]:
    """From the fields of a `Site`."""
    temperatures = [f"{name} {site[f'{name}_k']:g} K" for name in ("sky", "ground", "receiver")]
    return "Site", ", ".join([f"elevation {site['elevation_deg']:g} deg", *temperatures])


def noise_rows(noise: Noise | None) -> list[tuple[str, str]]:
    """The figures, with all that was assumed for them."""
    if noise is None:
        return []
    low, high = noise.temperature_range_k
    doubt = f", which allows {low:.1f} to {high:.1f} K" * (high - low >= 0.1)
    return [
        site_row(asdict(noise.site)),
        ("Antenna temperature", f"{noise.antenna_temperature_k:.2f} K"),
        ("  on the ground", f"{noise.ground_share:.4f} of the pattern"),
        ("  pattern's power", f"{noise.pattern_power:.4f} of the feed's{doubt}"),
        ("G/T", f"{noise.g_over_t_db:.2f} dB/K"),
    ]


def envelope_rows(check: EnvelopeCheck | None) -> list[tuple[str, str]]:
    """The verdict, and the angles that it covers."""
    if check is None:
        return []
    side = f", phi {check.worst_phi_deg:.4g}" * (check.worst_phi_deg not in (0, 90))
    return [
        (
            "Envelope",
            f"{check.name}, from {check.from_deg:.4g} to {check.to_deg:.4g} deg: {check.verdict}",
        ),
        ("Worst margin", f"{check.margin_db:+.2f} dB at {check.worst_deg:.4g} deg{side}"),
    ]
