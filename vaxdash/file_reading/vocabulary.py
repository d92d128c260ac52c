"""What headers mean in English, Portuguese, Spanish, French, German and Italian.

Patterns match whole words of `cells.words`: lower case, no accents, digits set apart.
"""

import re
from functools import cache

from babel import Locale
from babel.core import get_global

from vaxdash.file_reading.cells import words

FILE_LANGUAGES = ("en", "pt", "es", "fr", "de", "it")


class Terms:
    def __init__(self, *patterns: str) -> None:
        self.pattern = "|".join(patterns)
        self._regex = re.compile(rf"\b(?:{self.pattern})\b")

    def found_in(self, text: str) -> bool:
        return self._regex.search(words(text)) is not None

    def removed_from(self, plain_words: str) -> str:
        return self._regex.sub(" ", plain_words)


# Time
DATE = Terms(
    r"dates?|dat[ae]|\w*datum|fechas?|days?|dias?|jours?|\w*tag|giorno|dt|time\w*|period\w*"
)
WEEK = Terms(r"\w*weeks?|wk|semanas?|semaines?|\w*woche|kw|settimana")
SUNDAY_WEEK = Terms(r"epi\w*|mmwr")
YEAR = Terms(r"year|yr|ano|anio|annee|\w*jahr|anno")
MONTH = Terms(r"month|mes|mois|monat|mese")
DAY = Terms(r"day|dia|jour|tag|giorno")
PERIOD_END = Terms(r"end\w*|fin|fim|final|fine|\w*ende|to|until|hasta|ate|bis|au|last day")
SIDE_DATE = Terms(
    r"expir\w*|validade|vencim\w*|caduc\w*|perempt\w*|verfall\w*|scadenza|birth|nasc\w*|nacim\w*",
    r"updated?|atualiz\w*|actualiz\w*|aggiorn\w*|maj|version|last(?! day)|ultim[ao]|dernier\w*",
)
DECIMAL_COMMA_LANGUAGE = Terms(r"\w*datum|data|fecha|jour|semaine|semana|\w*woche|settimana|dosen")

# What is counted
DOSES = Terms(
    r"doses?|dosis|\w*dosen|dosi|\w?vaccines?|vaccins|vacinas?|vacunas?|vaccini|impfstoff\w*|shots"
)
PLANNED = Terms(
    r"plan(?:ned|ejad\w*|ificad\w*)?|expected|ordered|scheduled|previst\w*|prevue?s?|geplant\w*"
)
ACTUAL = Terms(r"actual|real(?:es|izad\w*)?|reel\w*|tatsachlich\w*|effettiv\w*")
DELIVERED = Terms(
    r"deliver\w*|receiv\w*|distribut\w*|shipp?\w*|suppl\w*|allocat\w*|arriv\w*|planned|expected",
    r"ordered|entreg\w*|recebid\w*|recibid\w*|distribuid\w*|remessas?|enviad\w*|llegad\w*",
    r"previst\w*|livr\w*|recue?s?|distribuee?s?|prevue?s?|\w*liefer\w*|geplant\w*|consegn\w*",
    r"ricevut\w*|fornitur\w*|distribuit\w*",
)
GIVEN = Terms(
    r"admin\w*|given|used|vaccinat\w*|aplicad\w*|vacinad\w*|vacunad\w*|inocula\w*|inject\w*",
    r"vaccinee?s? people|\w*impfung\w*|\w*geimpft\w*|verabreicht\w*|somministr\w*",
    r"people|persons?|individuals|pessoas|personas|personnes|personen|persone|recip|impfdatum",
)
FIRST = Terms(
    r"first|1 (?:st|ra|era|ere)|primeiras?|primeras?|premieres?|erst\w*|prim[ae]|at least one",
    r"(?:dos[a-z]+|d|impfung|inoculacao) ?(?:1|one)|1 (?:(?:a|e|ere|re|ra|era|o) )?(?:dos|impf)\w*",
    r"(?:one|una|uma|une) dos\w*|mindestens einmal",
)
SECOND = Terms(
    r"second\w*|2 (?:nd|da|eme)|segundas?|deuxiemes?|zweit\w*",
    r"(?:dos[a-z]+|d|impfung|inoculacao) ?(?:2|two)|2 (?:(?:a|e|eme|nde|da|o) )?(?:dos|impf)\w*",
)
VACCINATED = Terms(r"vaccinated|vacinad[oa]s|vacunad[oa]s|vaccines|geimpfte?|vaccinati")
# As a running total, these fall when people get their second dose.
PARTLY = Terms(r"partial\w*|parcial\w*|partiel\w*")
COMPLETED = Terms(r"full|fully|complet\w*|voll|vollstandig\w*|totalmente")
OTHER_DOSE = Terms(
    r"boost\w*|additional|third|fourth|3 rd|refor[cz]o|refuerzo|rappel|auffrisch\w*|dritt\w*",
    r"addizional\w*|adicional\w*|terceira|tercera|terza|refused|unvaccinated|single|unica",
)
NOT_DELIVERED_DOSES = Terms(
    r"vials?|ucd|flacons?|frascos?|viales|fiale|\w*flaschen|boxes|trays?|caixas|cajas|stocks?",
    r"estoque|bestand|wast\w*|export\w*|price|cost|lote?|batch|charge",
)
ADMISSIONS = Terms(
    r"admissions?|admitted|admiss\w*|admision\w*|admis|internac\w*|internament\w*|ingres\w*",
    r"hospitali[sz]a[tc]\w*|\w*aufnahmen?|\w*einweisung\w*|hospitalisierung\w*|ricoveri|new in",
    r"ospedalizzazion\w*|num hosp|entrees",
)
# People in hospital, unless the header also says ENTERING. A daily change is net of discharges.
IN_HOSPITAL = Terms(r"hosp\w*|internad\w*|ricoverat\w*|ospedalizzat\w*|patients?")
ENTERING = Terms(r"new|newly|nov[oa]s|nuev[oa]s|nouve\w*|neue?[nr]?|nuov[ie]|incid|entries")
COVID = Terms(r"covid\w*|corona\w*|sars")
NOT_COVID = Terms(r"(?:non|not|no|nao|nicht|hors|sin|sem|without) ?covid\w*|influenza|flu|rsv")
NOT_ALL_ADMISSIONS = Terms(
    r"icu|uci|uti|rea|reanimation|intensiv\w*|critical|critiques?|occup\w*|ocupa\w*|beds?",
    r"current\w*|ventilat\w*|discharg\w*|reporting|coverage",
)
DEATHS = Terms(
    r"deaths?|dead|died|deceased|fatalities|obitos?|mortes?|mort[sio]|mortos|muert\w*",
    r"fallec\w*|defunc\w*|def|decesos|deces|dc|decedes|\w*todesf\w*|\w*storben\w*|tote",
    r"sterbef\w*|decess[io]|decedut[io]|anz(?:ahl)? tot",
)
CASES = Terms(r"cases?|casos?|cas|\w*falle|faelle|casi|confirm\w*")
NOT_NEW_CASES = Terms(r"a[ck]?tiv\w*|actifs|recover\w*|recuper\w*|tests?|testes|discard\w*")
OTHER_COUNT = Terms(
    r"cases?|casos?|cas|\w*falle|faelle|casi|confirm\w*|positiv\w*|tests?|testes|tamponi",
    r"recover\w*|recuper\w*|popul\w*|poblacion|popolazione|einwohner|pop|lat\w*|long?|longitud\w*",
)
ANY_COUNT = Terms(
    r"counts?|values?|numbers?|amount|quantit\w*|qty|n|nb|num|no|nr|entries|valor|valeur|valore",
    r"quantidade|qtde?|qt|cantidad|numero|nombre|anzahl|\w*menge|wert|zahl|volume",
)
RATE = Terms(
    r"percent\w*|pct|perc|porc\w*|pourcent\w*|prozent|rates?|ratio|taxa|tasa|taux|tx|tasso",
    r"\w*quote|couv\w*|cobertura|coverage|inzidenz|inz|share",
    r"avg|average|mean|smoothed|media|moyenne",
    r"mittel\w*|rolling",
    r"(?:per|por|pour|pro|je) (?:\d+|cent\w*|hundred|thousand|mil\w*|capita|vial)",
    r"100 k|100000",
)

# How it is counted
CUMULATIVE = Terms(
    r"cum|cumul\w*|acum\w*|accumul\w*|ac|kum|kumul\w*|to date|so far|running|sum total|bisher\w*"
)
NEW = Terms(
    r"new|daily|nov[oa]s|nuev[oa]s|nouve\w*|neue?[nr]?|neuaufnahmen",
    r"nuov[ie]|diari[oa]s?|quotidien\w*",
    r"tae?glich\w*|giornalier\w*|incid|diff\w*|change",
    r"(?:per|por|par|pro|al) (?:day|dia|jour|tag|giorno)",
    r"increase|today|previous day|24 h|vortag",
)
WEEKLY = Terms(r"weekly|semana(?:l|is|les)|hebdo\w*|wochentlich\w*|settimanal\w*|7 (?:[dtjg]\w*)")
PEOPLE_SO_FAR = Terms(
    r"people (?:fully )?vaccinated|at least|al menos|pelo menos|au moins",
    r"mindestens|almeno",
)
TOTAL = Terms(
    r"(?:sub)?tota(?:l|ls|le|les|li|is|ux)|tot|gesamt\w*|insgesamt|sum|summe|soma|suma|somme"
)
THOUSANDS = Terms(r"thousands?|milhares|miles|milliers|tausend|tsd|migliaia|000 s|x 1 ?000")
MILLIONS = Terms(r"millions?|milhoes|millones|millionen|mio|milioni")
FILLER = Terms(
    r"of|the|by|in|de|del|do|da|das|dos|des|du|d|di|der|zum|covid(?: 19)?|at least|yes",
)
BREAKDOWN = Terms(
    r"\d+|plus|[mfh]|male|female|men|women|masc\w*|fem\w*|age\w*|adult\w*|pediatric|child\w*",
    r"pfizer|biontech|moderna|astra\w*|janssen|johnson|novavax|sinovac|sputnik",
)

# Columns that say what a row is about
COUNTRY = Terms(r"country|countries|pais|paises|pays|paese")
ORIGIN = Terms(
    r"source|orig\w*|from|supplier|don[oa]\w*|doador|fonte|fuente|prove\w*|fornecedor|fourniss\w*",
    r"fornitore|herkunft\w*|manufactur\w*|fabrica\w*|hersteller",
)
ROW_NUMBER = Terms(r"n|no|nr|num|number|numero")
CODE = Terms(
    r"id|cod\w*|fips|ibge|istat|iso|nuts|dep|reg|region\w*|sexe?|sexo|age|clage|idade|edad|vaccin",
    r"\w*serie|year|ano|annee|jahr|anno|month|mes|mois|monat|mese|index|rs",
)
AGE = Terms(r"ages?|agegroup|idades?|etaria|edad|alter\w*|eta|anagrafica|target")
DOSE_NUMBER = Terms(r"dose|dosis|\w*serie|rang")
MEASURE = Terms(r"indicat\w*|indicador|indikator|metric|variable|measure|statistic")
# Their values count the same people again at another level, or some should not count at all.
LEVEL = Terms(
    r"status|statut|level|nivel|niveau|maille|granularit\w*",
    r"(?:area|date|place|geography|location) type",
)
_EVERYONE = re.compile(
    rf"(?:grand |sub )?(?:{TOTAL.pattern})(?: .*)?|.* tota(?:l|le)"
    r"|overall|ensemble|both(?: sexes)?"
    r"|(?:all|alle|tod[oa]s|tous|toutes|tutt[ie]|ambos)(?: .*)?"
    r"|na[tcz]ional\w*|nationwide|bundesweit|bundesgebiet|france entiere"
)


def is_total_label(text: str) -> bool:
    return text in ("0+", "00+") or _EVERYONE.fullmatch(words(text)) is not None


@cache
def _country_names() -> frozenset[str]:
    return frozenset(
        words(name) for language in FILE_LANGUAGES for name in Locale(language).territories.values()
    )


def is_country_name(text: str) -> bool:
    return words(text) in _country_names()


def is_country_code(text: str) -> bool:
    return text in Locale("en").territories or (
        text.isalpha() and text in get_global("territory_aliases")
    )
