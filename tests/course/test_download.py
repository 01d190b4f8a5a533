"""What lesson 9's download asks of a host. test_lesson9_real.py has the download itself."""

import pytest
import requests

from ionoteach.viewer import download


def test_no_header_is_set_that_would_make_a_browser_ask_first(tmp_path, monkeypatch):
    sent = {}

    def send(adapter, request, **options):
        sent.update(request.headers)
        raise requests.ConnectionError

    monkeypatch.setattr(requests.adapters.HTTPAdapter, "send", send)
    monkeypatch.setenv("IONOTEACH_CACHE", str(tmp_path))
    monkeypatch.setenv("IONOTEACH_PICTURE_URL", "http://127.0.0.1/picture")
    with pytest.raises(ValueError, match="download failed"):
        download.fetch_picture()
    # A browser lets Accept pass, and drops the other two.
    assert set(sent) == {"Accept", "Accept-Encoding", "Connection"}
