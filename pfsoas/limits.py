"""How much input is accepted. Each limit lies well above real use, and keeps a stray file from exhausting memory.

Dates have no limit: a deadline may lie in the year 9999, and work is planned within `model.case.LONGEST_HORIZON`.
"""

MEGABYTE = 1_000_000

# For one file.
LARGEST_FILE_BYTES = 50 * MEGABYTE
LARGEST_UNPACKED_BYTES = 250 * MEGABYTE
MOST_CELLS = 5_000_000  # summed over its sheets, each from A1 to its last filled row and column
MOST_SHEET_ROWS, MOST_COLUMNS = 1_048_576, 16_384  # as in Excel
MOST_ORDER_ROWS = 600_000  # filled ones in a sheet of orders: one for each operation, and room for titles and totals
MOST_TABLES = 200  # in a sheet of orders

# For one case, however it was entered.
MOST_ORDERS = 10_000
MOST_MACHINES = 100
MOST_OPERATIONS = 500_000  # orders x machines
MOST_FAMILIES = 500  # named in changeovers
MOST_ROWS = {
    "tariff": 2_500,
    "shifts": 2_500,
    "downtime": 10_000,
    "changeovers": 250_000,
    "site": 2_500,
    "solar": 2_500,
    "demand": 100,
    "progress": MOST_OPERATIONS,
    "planned": MOST_OPERATIONS,
}  # a series has no limit

# For one cell.
LARGEST_NUMBER = 1e12
LONGEST_HOURS = 1e6  # so that a whole case's seconds add up within 64 bits
