"""Runs in the browser as the kernel starts: fetch a package when it is first imported.

Pyodide loads only what a cell imports by name. With this, a lesson that never uses sympy never
downloads it, and one that reaches it through ionoteach still finds it.
"""


def _install() -> None:
    import importlib.machinery
    import io
    import site
    import sys
    import zipfile

    import js
    import pyodide_js
    from IPython import get_ipython

    wheels = {
        module: entry["file_name"]
        for entry in pyodide_js.lockfile.to_py()["packages"].values()
        for module in entry["imports"]
    }

    def dropped(name: str) -> ImportError:
        return ImportError(
            f"Could not download {name}. Check the connection, and restart the kernel.\n"
            f"Gagal mengunduh {name}. Periksa sambungan, lalu mulai ulang kernel."
        )

    class LateImports:
        @staticmethod
        def find_spec(name: str, path: object = None, target: object = None) -> object:
            if name not in wheels:
                return None
            if not wheels[name].endswith("none-any.whl"):
                raise dropped(name)  # only Pyodide can load a compiled package, and it has tried
            # An import cannot await, and a worker may make a request that blocks.
            request = js.XMLHttpRequest.new()
            request.open("GET", pyodide_js.lockfileBaseUrl + wheels[name], False)
            request.responseType = "arraybuffer"
            try:
                request.send()
                wheel = zipfile.ZipFile(io.BytesIO(request.response.to_bytes()))
            except Exception as error:
                raise dropped(name) from error
            wheel.extractall(site.getsitepackages()[0])
            importlib.invalidate_caches()
            return importlib.machinery.PathFinder.find_spec(name)

    sys.meta_path.append(LateImports)  # type: ignore[arg-type]
    get_ipython().Completer.use_jedi = False  # jedi is left out; IPython completes names by itself


_install()
