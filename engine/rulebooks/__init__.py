"""The six rulebooks as data, and the catalogue of the rules that events cite."""
