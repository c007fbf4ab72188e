"""Reads which machines share a stage from the planner's own tables.

`machine_list` recognises a list of machines, `machine_facts` collects what all tables say about each machine,
`grouping` decides or asks which are alternatives, and `stage_tables` writes the columns of hours and the machines.
"""
