"""Tables in any format as rows of cells: `sheet.read_sheets`, over one reader for each format.

The zipped formats are streamed here, because the libraries either return a blank for an error and
for a formula with no stored value, or allocate every cell that a sheet claims to have.
"""
