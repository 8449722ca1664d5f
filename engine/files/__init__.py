"""Reading and writing the files that people bring: encodings, errors and safe text."""
