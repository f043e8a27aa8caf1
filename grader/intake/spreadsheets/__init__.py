"""Readers of XLSX, ODS and XLS. Each yields a workbook's filled cells and builds no grid.

The zipped formats are streamed here, because the libraries either return a blank for an error and
for a formula with no stored value, or allocate every cell that a sheet claims to have.
"""
