"""argparse takes any unambiguous start of an option, so a new option can break an old script."""

import argparse

from vaxdash.cli import read

RELEASE_2_OPTIONS = {
    "--help", "--sheet", "--column", "--second-column", "--date-column", "--where", "--date-order",
    "--decimal", "--counts", "--bad-rows", "--repeats", "--disease", "--scenario", "--period",
    "--calendar", "--year", "--unit", "--falls", "--accept", "--by-age", "--encoding",
}  # fmt: skip


def test_each_abbreviation_that_read_took_in_release_2_means_the_same():
    subparsers = argparse.ArgumentParser().add_subparsers()
    read.add_parser(subparsers)
    actions = subparsers.choices["read"]._option_string_actions
    for option in RELEASE_2_OPTIONS:
        for start in (option[:end] for end in range(3, len(option))):
            if sum(old.startswith(start) for old in RELEASE_2_OPTIONS) == 1:
                meant = [start] if start in actions else [n for n in actions if n.startswith(start)]
                assert [actions[name].dest for name in meant] == [actions[option].dest], start
