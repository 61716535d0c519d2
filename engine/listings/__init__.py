"""A plan as tables of plain values, which pages, documents, workbooks and GIS layers all show."""
