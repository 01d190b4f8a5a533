"""Fetch real soundings. They are not part of the course: each student fetches their own copy."""

from __future__ import annotations

import logging
import os
from pathlib import Path

from ionoteach.arguments import Refusal
from ionoteach.language import _

# Jicamarca Radio Observatory, Peru, 11 May 2024. The file states no licence.
DAY_ADDRESS = (
    "https://raw.githubusercontent.com/TAOGenna/inversion-algorithm-plasma-frequency-profile/"
    "45799b104ac00f1f46ff50bbca50768b9052ff28/sao_files/JI91J_20240511(132).SAO"
)
DAY_SHA256 = "f03cf87544a1eb4957b3708cb02c28e3939d25346a11ac66fef976b2286b4a6e"
# A VIPIR sounder's ionogram, from the examples of pynasonde (MIT licence).
PICTURE_ADDRESS = (
    "https://raw.githubusercontent.com/shibaji7/pynasonde/"
    "dfd17f3f90a0606ec2cdae2f8cb7404a3af197d6/docs/examples/figures/ionogram_from_riq.png"
)
PICTURE_SHA256 = "3aac1a11f6f7ae62007e8543390eb24b9f71ccca2ae7132f999792ca993dcf3b"


def fetch_jicamarca() -> Path:
    """A day of 230 records. IONOTEACH_JICAMARCA_URL names a mirror."""
    address = os.environ.get("IONOTEACH_JICAMARCA_URL", DAY_ADDRESS)
    return _fetch(address, DAY_SHA256, "JI91J_20240511.SAO")


def fetch_picture() -> Path:
    """A picture of one ionogram. IONOTEACH_PICTURE_URL names a mirror."""
    address = os.environ.get("IONOTEACH_PICTURE_URL", PICTURE_ADDRESS)
    return _fetch(address, PICTURE_SHA256, "vipir.png")


def _fetch(address: str, sha256: str, name: str) -> Path:
    """The checked file, from the user's cache (or IONOTEACH_CACHE), or else from the network."""
    import pooch
    from requests import RequestException

    cache = os.environ.get("IONOTEACH_CACHE") or pooch.os_cache("ionoteach")
    # In a browser, a User-Agent of our own would force a CORS preflight, which a host may refuse.
    downloader = pooch.HTTPDownloader(timeout=20, headers={"User-Agent": None})
    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        return Path(pooch.retrieve(address, f"sha256:{sha256}", name, cache, None, downloader))
    except RequestException as error:
        raise Refusal(
            _(
                "The download failed ({cause}). Check the connection, or upload a file.",
                cause=type(error).__name__,
            )
        ) from error
    except OSError as error:
        raise Refusal(
            _(
                "The download cannot be kept in {folder} ({cause}). "
                "Set IONOTEACH_CACHE to a folder that you can write in.",
                folder=cache,
                cause=error.strerror or type(error).__name__,
            )
        ) from error
    except ValueError as error:
        raise Refusal(
            _("The download is not the expected file: its checksum differs, so it was discarded.")
        ) from error
    finally:
        logger.setLevel(level)
