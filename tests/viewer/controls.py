"""Work an explorer's buttons without a browser. Each gives the sentence that follows."""

from datetime import datetime

import ipywidgets

from tests.drawing.test_explorers import descendants, shown


def press(widget, label):
    [button] = [b for b in descendants(widget, ipywidgets.Button) if b.description == label]
    button.click()
    return shown(widget)[1]


def upload(widget, **files):
    descendants(widget, ipywidgets.FileUpload)[0].value = [
        {"name": name, "type": "", "size": len(data), "content": memoryview(data)}
        | {"last_modified": datetime(2024, 1, 1)}
        for name, data in files.items()
    ]
    return shown(widget)[1]
