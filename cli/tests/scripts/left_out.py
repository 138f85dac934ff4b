"""In each script, the lines that `flux` cannot depend on are marked, and those alone must be left out."""

from dambreak_statements import reduced

SCRIPTS = """
import json
g, n = 9.81, 100
def flux(h): return g * h
def run(g, n): return [flux(1.0)] * n
h = run(g, n)  # out
for k in range(n): h[k] += flux(h[k])  # out
json.dumps(h)  # out
print(h)  # out

def flux(): return g
def setup():
    global g
    g = 1.0
def main(): setup()
main()

table = {}
def flux(): return table["g"]
table["g"] = 1.0
table.update(k=2)
other = table
other["g"] = 2.0
def fill(into): into["g"] = 3.0
fill(table)
def again(): table.clear()
again()
print(len(table))  # out

import decimal, sys
import absent_plots  # out
root = "/".join(["a", "b"])
sys.path.insert(0, root)
decimal.setcontext(decimal.BasicContext)
def flux(): return decimal.Decimal(1)
sys.exit()  # out

from own_settings import set_gravity
import own_patches
from own_fluxes import hll
set_gravity(1.0)
def flux(): return hll()

class Model:
    g = 1.0
def flux(): return Model.g
Model.g = 2.0
setattr(Model, "g", 3.0)

def flux(): return flux.g
flux.g = 2.0

def flux(): return globals()["g"]
g = float("2")

def flux(): return g
exec("g = 2")

def make(g):
    def inner(): return g
    return inner
hll = make(float("1"))
a = float("1"); g = a
def flux(g=g): return g
""".split("\n\n")

for script in SCRIPTS:
    marked = [number for number, line in enumerate(script.split("\n"), 1) if line.endswith("# out")]
    assert reduced(script.encode(), ["flux"])[1] == marked, (script, reduced(script.encode(), ["flux"])[1])
