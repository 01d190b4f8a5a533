"""The downloads, from a server on the loopback address."""

import errno
import hashlib

import pytest
import requests

import ionoteach as it
from ionoteach import widgets
from ionoteach.viewer import transfer
from tests.sao_files import sao_day
from tests.viewer.controls import press

pytestmark = pytest.mark.usefixtures("served")


@pytest.fixture(scope="module")
def explorer():
    return widgets.file_explorer()


def test_a_download_is_checked_and_then_kept(explorer, served, monkeypatch, capfd):
    before = press(explorer, "Synthetic day").partition(". ")[2]
    assert "download failed" in (sentence := press(explorer, "Jicamarca day"))
    assert sentence.endswith(before)
    (served / "day").write_bytes(content := sao_day(2).encode())
    assert "checksum" in press(explorer, "Jicamarca day")
    monkeypatch.setattr(transfer, "DAY_SHA256", hashlib.sha256(content).hexdigest())
    assert "2 of 2 records" in press(explorer, "Jicamarca day")
    (served / "day").unlink()
    assert transfer.fetch_jicamarca().read_bytes() == content
    assert capfd.readouterr() == ("", "")


def test_the_real_day_has_the_stated_hash(served, ionograms):
    (served / "day").write_bytes((ionograms / "JI91J_20240511(132).SAO").read_bytes())
    assert len(it.read_ionograms(transfer.fetch_jicamarca())) == 230


def test_the_real_picture_has_the_stated_hash(served, ionograms, monkeypatch):
    monkeypatch.chdir(served)
    reader = widgets.picture_explorer()
    assert "download failed" in press(reader, "Real picture")
    (served / "picture").write_bytes(
        (ionograms.resolve().parent / "pictures/vipir.png").read_bytes()
    )
    assert "pynasonde" in press(reader, "Real picture")


@pytest.mark.parametrize("fault", ["blocked", "read-only"])
def test_a_cache_that_cannot_be_written_is_not_called_a_network_fault(
    explorer, served, tmp_path, monkeypatch, fault
):
    def refuse(*arguments, **options):
        raise OSError(errno.EROFS, "Read-only file system")

    (served / "day").write_text(sao_day(1), encoding="ascii")
    if fault == "blocked":
        (tmp_path / "cache").write_text("a file in the folder's place", encoding="ascii")
    else:  # permissions would not stop the root user
        monkeypatch.setattr("tempfile.NamedTemporaryFile", refuse)
    sentence = press(explorer, "Jicamarca day")
    assert f"cannot be kept in {tmp_path / 'cache'}" in sentence and "connection" not in sentence


def test_no_header_is_set_that_would_make_a_browser_ask_first(tmp_path, monkeypatch):
    sent = {}

    def send(adapter, request, **options):
        sent.update(request.headers)
        raise requests.ConnectionError

    monkeypatch.setattr(requests.adapters.HTTPAdapter, "send", send)
    monkeypatch.setenv("IONOTEACH_CACHE", str(tmp_path))
    monkeypatch.setenv("IONOTEACH_PICTURE_URL", "http://127.0.0.1/picture")
    with pytest.raises(ValueError, match="download failed"):
        transfer.fetch_picture()
    # A browser lets Accept pass, and drops the other two.
    assert set(sent) == {"Accept", "Accept-Encoding", "Connection"}
