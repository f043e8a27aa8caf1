"""Files as people save them: typed numbers, tables, archives and rosters."""
