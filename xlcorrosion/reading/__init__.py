"""Sheets to a document: locate, bind and convert. It knows no study by name."""
