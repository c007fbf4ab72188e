from pfsoas.draft.tables import Table
from pfsoas.uploads.kept_edits import carry


def table(*lines, numbers=()):
    header, *rows = (tuple(line.split(",")) for line in lines)
    return Table(header, tuple(rows), "week.csv", numbers)


READ = table("order,Saw,Oven", "A,60,x", "B,30,90")
IN_MINUTES = table("order,Saw,Oven", "A,1,x", "B,0.5,1.5")


def test_a_mended_cell_and_a_new_column_are_kept():
    carried = carry(READ, table("order,Saw,Oven,revenue", "A,60,2,9", "B,30,90,9"), IN_MINUTES)
    assert carried == (table("order,Saw,Oven,revenue", "A,1,2,9", "B,0.5,1.5,9"), 3, [])


def test_an_edit_of_a_cell_that_now_reads_otherwise_is_named():
    carried = carry(READ, table("order,Saw,Oven", "A,60,x", "B,45,90"), IN_MINUTES)
    assert carried.table == IN_MINUTES
    assert list(map(str, carried.dropped)) == ["Row 3, column 'Saw': you entered '45'. The file now gives '0.5'."]


def test_deleted_added_and_renamed_orders_stay_so():
    edited = table("order,Saw,Oven", "Bolts,30,90", "C,7,8", numbers=(3, 4))
    assert carry(READ, edited, IN_MINUTES).table == table("order,Saw,Oven", "Bolts,0.5,1.5", "C,7,8")


def test_a_renamed_machine_gets_the_new_times_and_a_removed_one_stays_away():
    assert carry(READ, table("order,Kiln", "A,x", "B,90"), IN_MINUTES).table == table("order,Kiln", "A,x", "B,1.5")


def test_edits_follow_their_order_to_another_row():
    again = table("order,Saw,Oven", "B,30,90", "A,60,x")
    assert carry(READ, table("order,Saw,Oven", "A,60,2", "B,30,90"), again).table.column("Oven") == ["90", "2"]


def test_an_edit_in_a_column_that_is_no_longer_read_is_named():
    carried = carry(READ, table("order,Saw,Oven", "A,60,2", "B,30,90"), table("order,Saw", "A,60", "B,30"))
    assert (carried.table.columns, len(carried.dropped)) == (("order", "Saw"), 1)
