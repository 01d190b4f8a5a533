"""Sphinx's settings for the web edition."""

import re
from importlib import import_module
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

project = html_title = "ionoteach"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

nb_execution_mode = "off"
nb_render_markdown_format = "myst"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_all_links_external = True
suppress_warnings = ["myst.header"]

# MathJax and its fonts come from an installed package. A page loads only the fonts that it uses.
_MATHJAX = Path(import_module("sphinx-mathjax-offline").__path__[0], "static", "mathjax")
_FONTS = _MATHJAX / "output" / "chtml" / "fonts" / "woff-v2"
mathjax_path = "tex-chtml-full.js"
# Centring a numbered formula would push it off a phone's screen.
mathjax3_config = {
    "options": {"enableMenu": False},
    "chtml": {"displayAlign": "left", "fontURL": "_static"},
}

html_theme = "furo"
html_css_files = ["style.css"]
html_js_files = ["player.js", "checker.js"]
html_static_path = [*html_css_files, *html_js_files, str(_MATHJAX / mathjax_path), str(_FONTS)]
html_copy_source = html_show_copyright = False

default_role = "code"
autodoc_typehints = "none"
napoleon_google_docstring = napoleon_use_rtype = False
napoleon_use_ivar = True  # a dataclass's fields are listed, as its parameters are
autodoc_default_options = {"inherited-members": "object, dict, VBox"}
toc_object_entries_show_parents = "hide"


def setup(app: Sphinx) -> None:
    app.connect("html-page-context", _link_the_other_language)
    app.connect("autodoc-process-docstring", _keep_bars)
    app.connect("doctree-read", _keep_tags)


def _link_the_other_language(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    context["theme_announcement"] = (
        f'<a href="id/{page}.html" hreflang="id" lang="id">Bahasa Indonesia</a>'
        if app.config.language == "en"
        else f'<a href="../{page}.html" hreflang="en" lang="en">English</a>'
    )


def _keep_bars(app: Sphinx, kind: str, name: str, item: object, options: Any, lines: list) -> None:
    """In a docstring |x| is an absolute value, where reStructuredText would see a substitution."""
    lines[:] = [line if ">>>" in line else re.sub(r"\|", r"\\|", line) for line in lines]


def _keep_tags(app: Sphinx, doctree: nodes.document) -> None:
    """Sphinx puts a formula of several rows into `split`, where its number is not allowed."""
    for formula in doctree.findall(nodes.math_block):
        if r"\tag" in formula.astext():
            formula[:] = [nodes.Text(rf"\[{formula.astext()}\]")]
            formula["no-wrap"] = True
