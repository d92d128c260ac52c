"""After an edit to the source, neither an old result nor an old kernel is used."""

import json

from tests.package_copy import PackageCopy

FILES = {
    "compute/toy_rates.py": """
from vaxdash.compute.compiling import inlined

@inlined
def rate():
    return 2.0
""",
    "questions/toy/model/equations.py": """
from vaxdash.compute import toy_rates
from vaxdash.compute.compiling import inlined

@inlined
def growth(people):
    return toy_rates.rate() * people
""",
    "questions/toy/model/kernel.py": """
from vaxdash.compute.compiling import compiled
from vaxdash.questions.toy.model.equations import growth

@compiled
def step(people):
    return people + growth(people)
""",
    "questions/toy/analysis.py": """
from vaxdash.compute.cache import cached
from vaxdash.compute.result import Result
from vaxdash.questions.toy.model.kernel import step

class Grown(Result):
    people: float

@cached
def grow(people) -> Grown:
    return Grown(people=step(people))
""",
}
ASK = """
import json
from vaxdash.questions.toy.analysis import grow, step

people = grow(10.0).people
made_by = "new kernel" if step.stats.cache_misses else "kept kernel" if step.signatures else "cache"
print(json.dumps([people, made_by]))
"""


def test_each_edit_reaches_the_result(tmp_path):
    package = PackageCopy(tmp_path)
    for name, source in FILES.items():
        package.write(name, source)

    def ask():
        return json.loads(package.python("-c", ASK))

    assert ask() == [30, "new kernel"]
    assert ask() == [30, "cache"]
    package.edit("questions/toy/analysis.py", "step(people)", "step(people) + 1")
    assert ask() == [31, "kept kernel"]
    package.edit("questions/toy/model/equations.py", "* people", "+ people")
    assert ask() == [23, "new kernel"], "an equation beside the kernel"
    package.edit("compute/toy_rates.py", "2.0", "5.0")
    assert ask() == [26, "new kernel"], "code in another folder, which the equation calls"
