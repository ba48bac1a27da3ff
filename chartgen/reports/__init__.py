"""Results as documents. A report is one more chart, made of the same panels."""
