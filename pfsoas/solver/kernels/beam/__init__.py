"""The priced beam, which builds a long plan order by order."""
