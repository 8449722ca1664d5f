"""The paragraphs of the rule texts that are not simulated, each with the reason."""

from ladderlab.engine.rulebooks.catalogue.paragraphs import YEARS, paragraphs

OMISSIONS = {
    f"{paragraph.number} of {year}": paragraph.left_out
    for year in YEARS
    for paragraph in paragraphs(year)
    if paragraph.left_out
}
