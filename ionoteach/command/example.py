"""Work the paper's example, and print its table."""

from argparse import ArgumentParser, Namespace

from ionoteach import paper
from ionoteach.language import LANGUAGES, _, set_language
from ionoteach.paper import MEASURED, rule_table


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="default: en")


def run(arguments: Namespace) -> int:
    set_language(arguments.lang)
    print(_("f_v = {fv:g} MHz, n = {n}, h_0 = {h0:g} km", fv=paper.FV, n=paper.N, h0=paper.H0))
    print(rule_table(MEASURED, paper.FV, paper.N, paper.H0))
    return 0
