"""Known counts, written as files in a seeded mix of the ways that officials write them."""

import csv
import datetime
import io
import random
from dataclasses import dataclass, field
from itertools import accumulate

from babel.dates import format_date
from epiweeks import Week

WORDS = {
    "en": "Date|Week|Year|District|Cases|New cases|Cumulative cases|Total|Sex|Age|No.",
    "fr": "Date|Semaine|Année|Zone de santé|Cas|Nouveaux cas|Cas cumulés|Total|Sexe|Âge|N°",
    "pt": "Data|Semana|Ano|Município|Casos|Casos novos|Casos acumulados|Total|Sexo|Idade|Nº",
    "es": "Fecha|Semana|Año|Distrito|Casos|Casos nuevos|Casos acumulados|Total|Sexo|Edad|Nro",
}
# Each with a spelling that folding mends, and one that it does not.
PLACES = [
    ("São Tomé", "SAO TOME", "San Tomé"),
    ("Al Hudaydah", "Al-Hudaydah", "Hodeidah"),
    ("Paktia", "paktia.", "Paktya"),
    ("Paktika", "PAKTIKA", "Paktica"),
    ("Georgia", "georgia", "Jorjia"),
    ("Haut-Uélé", "Haut Uele", "Upper Uele"),
]
SAVES = [
    (",", "utf-8", "\n", ""),
    (",", "utf-8-sig", "\r\n", ","),
    (";", "cp1252", "\r\n", "."),
    (";", "cp850", "\r\n", " "),
    ("\t", "utf-16", "\r\n", ","),
    ("\t", "utf-8", "\r\n", ""),  # pasted
]


@dataclass
class Sample:
    content: bytes
    counts: dict  # the new cases of each place, by date
    answers: dict  # the true answer to each question that it would be fair to ask
    same: list = field(default_factory=list)


def saved(rows, delimiter=",", encoding="utf-8", end="\n", thousands="", padded=False):
    """Write rows as a spreadsheet would. It pads them all to one width."""
    text, width = io.StringIO(), max(map(len, rows)) * padded
    for row in rows:
        cells = [f"{c:,}".replace(",", thousands) if type(c) is int else c for c in row]
        csv.writer(text, delimiter=delimiter, lineterminator=end).writerow(
            cells + [""] * (width - len(cells))
        )
    return text.getvalue().encode(encoding)


def generate(seed):
    rng = random.Random(seed)
    language = rng.choice(list(WORDS))
    date, week, year, place, cases, new, running, total, sex, age, number = WORDS[language].split(
        "|"
    )
    layout = rng.choice(["long", "long", "long", "column for each", "dates across", "line list"])
    places = rng.sample(PLACES, rng.randint(2, 5))
    step = rng.choice([1, 7])
    first = datetime.date(2022, 1, 3) + datetime.timedelta(7 * rng.randrange(190))
    days = [first + datetime.timedelta(step * n) for n in range(rng.randint(8, 24))]
    peak, scale = (
        rng.uniform(0.3, 0.9) * len(days),
        3 if layout == "line list" else 10 ** rng.uniform(1, 3),
    )
    counts = {}
    for name, *_spellings in places:
        size = scale * rng.uniform(0.3, 2)
        wave = [size * 2 ** -(((n - peak) / (len(days) / 3)) ** 2) for n in range(len(days))]
        counts[name] = [1 + round(x * rng.uniform(0.5, 1.5)) for x in wave]
    is_running = layout != "line list" and rng.random() < 0.5
    if is_running and rng.random() < 0.4:  # a revision
        for one in counts.values():
            at = rng.randrange(4, len(days))
            one[at] = -round(0.15 * sum(one[:at]))
    figures = {n: list(accumulate(one)) if is_running else one for n, one in counts.items()}
    header = rng.choice([cases, running if is_running else new])
    answers = {"counts": "cumulative" if is_running else "new", "week_start": "monday"}

    style = rng.choice(["iso", "dmy", "mdy", "long", "serial", *["week", "apart"] * (step == 7)])
    style = "iso" if style in ("apart", "serial") and layout == "dates across" else style
    answers["date_order"] = "mdy" if style == "mdy" else "dmy"

    def written(day):
        numbered = Week.fromdate(day, "iso")
        return {
            "iso": [str(day)],
            "dmy": [f"{day:%d/%m/%Y}"],
            "mdy": [f"{day.month}/{day.day}/{day.year}"],
            "long": [format_date(day, "long", language)],
            "serial": [str((day - datetime.date(1899, 12, 30)).days)],
            "week": [f"{numbered.year}-W{numbered.week:02}"],
            "apart": [str(numbered.year), str(numbered.week)],
        }[style]

    when = {"week": [week], "apart": [year, week]}.get(style, [date])
    sums = [sum(one[at] for one in figures.values()) for at in range(len(days))]
    has_totals, same = rng.random() < 0.3, []
    if layout == "column for each":
        answers["column"] = "*"
        rows = [[*when, *figures, *[total] * has_totals]] + [
            [*written(day), *(one[at] for one in figures.values()), *[sums[at]] * has_totals]
            for at, day in enumerate(days)
        ]
    elif layout == "dates across":
        rows = [[place, *(written(day)[0] for day in days)], *([n, *x] for n, x in figures.items())]
        rows += [[total, *sums]] * has_totals
    elif layout == "line list":
        people = [
            [*written(day), rng.choice(spellings[:2]), rng.choice("FM"), str(rng.randrange(90))]
            for at, day in enumerate(days)
            for spellings in places
            for _person in range(counts[spellings[0]][at])
        ]
        for _undated in range(rng.choice([0, 0, 4])):
            people.insert(rng.randrange(len(people)), [*[""] * len(when), "", "F", "30"])
        answers["bad_rows"] = "leave-out"
        rows = [[number, *when, place, sex, age], *([str(n), *p] for n, p in enumerate(people, 1))]
    else:
        respelt, how, since = rng.choice(places), rng.randrange(3), rng.randrange(3, len(days) - 1)
        same = [f"{respelt[2]}={respelt[0]}"] * (how == 2)
        has_rate, body = rng.random() < 0.3, []
        for at, day in enumerate(days):
            for one in places:
                name = one[how] if one is respelt and at >= since else one[0]
                body.append([*written(day), name, figures[one[0]][at]])
            body += [[*written(day), total, sums[at]]] * has_totals
        if not is_running and not has_totals and rng.random() < 0.3:  # a missed report
            at = rng.randrange(len(body))
            body[at][-1] = rng.choice(["", "NA", "-"])
            counts[places[at % len(places)][0]][at // len(places)] = 0
        body = [row + [f"{rng.randrange(40)}%"] * has_rate for row in body]
        rng.choice([list, list.reverse, rng.shuffle, lambda r: r.sort(key=lambda x: x[len(when)])])(
            body
        )
        rows = [[*when, place, header, *["CFR"] * has_rate], *body]
    rows = [*[[f"Cholera {first.year}"], []] * (rng.random() < 0.3), *rows]
    rows += [[], ["Source: ministry of health"]] * (rng.random() < 0.3)
    delimiter, encoding, end, thousands = rng.choice(SAVES)
    answers["decimal"] = "comma" if thousands == "." else "point"
    content = saved(rows, delimiter, encoding, end, thousands, padded=rng.random() < 0.5)
    by_date = {name: dict(zip(days, one, strict=True)) for name, one in counts.items()}
    return Sample(content, by_date, answers, same)
