"""What leaves a study: its file, code, tables, figures and the report."""
