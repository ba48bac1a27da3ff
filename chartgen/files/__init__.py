"""Reading and writing files: one place decodes text, one reads tables, one writes."""
