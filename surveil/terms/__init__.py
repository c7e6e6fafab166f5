"""What users write and runs store: a deal's terms, what is reported about it, and scenarios.

Each document is a frozen pydantic model, checked as it is built. Amounts in one are dollars, and a field that ends
in `_pct` is in percent. The docstrings of the deal, scenario and state models, and of their fields, become the
descriptions in the JSON Schemas, so they are written for the author of a file.
"""
