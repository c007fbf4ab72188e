from pfsoas.readers.questions import Hints
from pfsoas.readers.sheets import Sheet


def parsed(parser, *cells, elsewhere="", separator=";", **hints):
    """A column, in a sheet that has one other cell."""
    rows = [[cell, elsewhere] for cell in cells]
    return parser(cells, Sheet("week", "week.csv", rows, separator=separator), Hints(**hints))
