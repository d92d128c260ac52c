"""One folder for each question that vaxdash answers."""
