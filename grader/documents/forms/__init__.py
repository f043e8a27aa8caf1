"""The answer form, as XLSX, CSV and JSON."""
