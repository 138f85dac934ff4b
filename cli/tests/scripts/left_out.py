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
print(len(table))
print(2)  # out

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

g = 1.0
def flux(): return g
def low():
    global g
    g = 0.1
cases = {"low": low}
cases["low"]()

import math, random
eps, table = math.sqrt(2) * float("1e-9"), 3
tiny = eps**2
def flux(h): return h + tiny
def run(f):
    def step(h): return f(h) + tiny
    return step(random.random())
depth = run(flux)  # out

import heapq, decimal
rows = [[1.0]]
def flux(): return decimal.Decimal(rows[0][0])
def setup(k, row=rows[0]): row[0] = k
setup(0.1)
heapq.heapify(rows)
for k, row in enumerate(rows): row[0] = 2
decimal.getcontext().prec = 3
depth = flux()  # out

name = "k.txt"
open(name, "w").write("0.1")
open("depth.txt", "w").write("1")  # out
k = float(open("k.txt").read())
def flux(): return k

def make():
    k = 1
    def get(): return k
    def put(new):
        nonlocal k
        k = new
    return get, put
flux, put = make()
put(2)

import own_settings as settings
settings.k = 2
def flux():
    import own_settings
    return own_settings.k

def make(g):
    def inner(): return g
    return inner
hll = make(float("1"))
a = float("1"); g = a
def flux(g=g): return g
""".split("\n\n")

for script in SCRIPTS:
    marked = [number for number, line in enumerate(script.split("\n"), 1) if line.endswith("# out")]
    assert reduced(script.encode(), {"flux"})[1] == marked, (script, reduced(script.encode(), {"flux"})[1])
