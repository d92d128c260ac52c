"""The words of the columns that say what a row is about, and of their values."""

from functools import cache

from babel import Locale
from babel.core import get_global

from vaxdash.file_reading.cells import words
from vaxdash.file_reading.diseases import VACCINE_BRANDS
from vaxdash.file_reading.vocabulary import AGE, ANY_COUNT, FILE_LANGUAGES, TOTAL, Terms

COUNTRY = Terms(r"country|countries|pais|paises|pays|paese")
PLACE = Terms(
    r"\w*regi(?:on|ao|oe)\w*|reg|provin\w*|prov|states?",
    r"estados?|uf|distri[ct]\w*|distretto|count(?:y|ies)",
    r"dep|dept|depart\w*|munic\w*|mun|commune|comun\w*",
    r"ccaa|canton\w*|\w*land|\w*kreis\w*|\w*bezirk",
    r"area\w*|zon[ae]\w*|city|town|cidade|ciudad|ville|village|ward|lga|woreda|governorate|oblast",
    r"prefecture|division|territor\w*|jurisdiction|entidad|parish|loca[lt]\w*|place|lugar|lieu|ort",
    r"geo\w*|adm \d|org(?:anisation)? ?unit\w*|ou|fips|ibge|istat|nuts|site|facility|hospital\w*",
    r"trust|clinic|cent(?:re|er|ro)|estab\w*|etablissement",
    r"residence|milieu|store|warehouse|depot|destin\w*|recipient",
    r"einrichtung|\w*zentrum|\w*zentren|struttura|institu\w*",
)
ORIGIN = Terms(
    r"source|orig\w*|from|supplier|don[oa]\w*|doador\w*",
    r"fonte|fuente|prove\w*|fornecedor|fourniss\w*",
    r"fornitore|herkunft\w*|manufactur\w*|fabrica\w*|hersteller|fund\w*|financ\w*|bailleur|partner",
    r"parceiro|partenaire|socio|sponsor|channel|canal",
    r"me(?:ch|c)anism\w*|procure\w*|provider|spender",
    r"lieferant|geber|quelle|laborator\w*|contributor|sender|via|carrier|transport\w*|flight",
)
DONORS = Terms(r"covax|gavi|unicef|avat|paho|bilateral|dona[ct]\w*|doacao|purchase\w*")
VACCINE = Terms(r"vaccines?|vaccins?|vaccino|vacinas?|vacunas?|\w*impfstoff\w*")
PRODUCT = Terms(
    VACCINE.pattern,
    r"produ[ck]?t\w*|produit|brand|marca|forn|lote?|batch|charge",
    r"manufactur\w*|fabrica\w*|hersteller|fornitore",
)
BRANDS = Terms(*(brands.pattern for brands in VACCINE_BRANDS.values()))
SEX = Terms(r"sex|sexe|sexo|sesso|gender|genero|genre|geschlecht")
MEN = Terms(
    r"[mh]|males?|men|masc\w*|homens|hombres?|varon\w*|hommes?|mann\w*|maschi\w*|uomini",
)
WOMEN = Terms(
    r"[fw]|females?|women|fem\w*|mulher\w*|mujer\w*|frauen|weiblich|donne",
)
NOTES = Terms(
    r"notes?|notas?|remarks?|comment\w*|coment\w*|obs|observa\w*|remarques?|\w*merkung\w*|url|link"
)
# Each person or dose has one value of these, so their rows add up.
ADDS_UP = Terms(*(terms.pattern for terms in (PLACE, PRODUCT, SEX, AGE, NOTES, COUNTRY)))

ROW_NUMBER = Terms(r"n|no|nr|num|number|numero")
CODE = Terms(
    r"id|cod\w*|fips|ibge|istat|iso|nuts|dep|reg|region\w*|sexe?|sexo|age|clage|idade|edad|vaccin",
    r"\w*serie|year|ano|annee|jahr|anno|month|mes|mois|monat|mese|index|rs",
)
DOSE_NUMBER = Terms(r"dose|dosis|\w*serie|rang")
MEASURE = Terms(
    r"indicat\w*|indicador|indikator|metric|variable",
    r"measure|statistic|data ?(?:element|name|id)\w*",
    r"^(?:dx|data)$|element\w*",
)
UNIT = Terms(r"^(?:units?|unidade?s?|unite|einheit|unita|uom)(?: (?:of|de) \w+)?$")
DISEASE = Terms(
    r"diseases?|doenca|enfermedad|maladie|\w*krankheit|malattia|agravo|evento?|pathogen|erreger",
    r"illness|patolog\w*|pathologie|syndrome|penyakit|icd|cid|cie",
)
# Their values count other things, or the same people again at another level.
DIFFERENT_THINGS = Terms(
    MEASURE.pattern,
    r"status|statut|situa[ct]\w*|level|nivel|niveau|maille|granularit\w*|scenario",
    r"(?:area|date|place|geography|location) type",
    DISEASE.pattern,
    r"condition|diagnos\w*|caus[ae]|\w*ursache|antigen\w*",
    r"transa[ck]\w*|mov[ei]m\w*|mouvement|\w*bewegung|opera[ct]\w*|direction|flow|in out",
)
GOODS = Terms(
    r"items?|articles?|artikel|articulo|artigo|commodit\w*|insumos?|intrants?|material",
    r"produ[ck]?t[eo]?s?|produits?|descri[cp]\w*|designation|bezeichnung",
)
NOT_VACCINE = Terms(
    r"syringes?|seringas?|jeringas?|seringues?|\w*spritzen?|siringh?[ae]|needles?|agulhas?|agujas?",
    r"aiguilles?|kanulen?|dilu[ey]\w*|solvant|safety box\w*|gloves|masks?|kits?|droppers?|cards?",
)
OUTGOING = Terms(
    r"issue[sd]?|out|outgoing|outbound|outflow|saidas?|salidas?|egresos?|sorties?|ausg\w*|abgang",
    r"uscit[ae]|wast\w*|expired|discard\w*|perdas?|perdidas?|pertes?|balance|saldo|on hand",
    r"administered|used|consum\w*|aplicad\w*|abgabe",
)

OUTCOME = Terms(
    r"outcome|status|evolu[ct]\w*|desfecho|desenlace",
    r"issue|condicion\w*|devenir|statut|ausgang|esito",
    r"classific\w*|clasific\w*|result\w*",
)
# "Case" heads each person's number, and "cases" a count.
ONE_PERSON = Terms(
    r"(?:(?:n|no|nr|num|numero|death|d[eou]|del) )*(?:case|caso|fall|death|obito|fallecido"
    r"|patient|paciente|admission|internacao|ingreso|record|registro)"
    r"(?: (?:n|no|nr))?",
    r"(?:n|no|numero)(?: d[eu])? (?:deces|cas)",
)
MANY = Terms(
    r"cases|casos|deaths|obitos|muertes|fallecidos|admissions|internacoes|ingresos|\w*fae?lle",
    r"persons|people|pessoas|personas|personnes",
    TOTAL.pattern,
    ANY_COUNT.pattern,
)
# Of the patient, and not of this illness.
HISTORY = Terms(
    r"underlying|co ?morbi\w*|chronic|cronic\w*|antecedent\w*|hiv|vih|marital|pregnan\w*",
    r"vac[cui]i?n\w*",
)
NO_CASE = Terms(r"discard\w*|descart\w*|negativ\w*|not a case|non cas\w*|ruled out")
YES = Terms(r"yes|y|true|sim|si|s|oui|ja|1|x")

_EVERYONE = Terms(
    rf"(?:grand |sub )?(?:{TOTAL.pattern})(?: .*)?|.* tota(?:l|le)",
    r"overall|ensemble|both(?: sexes)?|persons|zusammen|les deux sexes",
    r"(?:all|alle|tod[oa]s|tous|toutes|tutt[ie]|ambos)(?: .*)?",
    r"na[tcz]ional\w*|nationwide|bundesweit|bundesgebiet|france entiere",
)


def is_sex(text: str) -> bool:
    return MEN.is_all_of(text) or WOMEN.is_all_of(text)


def is_total_label(text: str) -> bool:
    return text in ("0+", "00+") or _EVERYONE.is_all_of(text)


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
