"""Reading tables, the study file, generated code and the report."""
