#!/usr/bin/python3
"""Times QuantLib on the trades of Books.cs over ladders of grids, and prints book,engine,seconds,price.

Needs Debian's quantlib-python. Each ladder doubles nodes and steps, in a ratio that suits the trade,
until one price takes over 0.4 s.
"""
import math
import time

import QuantLib as ql

SPOT, STRIKE, RATE, YIELD, VOLATILITY, BARRIER = 100.0, 105.0, 0.05, 0.01, 0.3, 140.0
TODAY = ql.Date(1, 1, 2026)
EXPIRY = TODAY + 360
ql.Settings.instance().evaluationDate = TODAY


def asset(spot, volatility):
    days = ql.Actual360()
    dividends, money = (ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, days)) for rate in (YIELD, RATE))
    surface = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), volatility, days))
    return ql.BlackScholesMertonProcess(ql.QuoteHandle(ql.SimpleQuote(spot)), dividends, money, surface)


FIRST, SECOND = asset(SPOT, VOLATILITY), asset(95.0, 0.2)
CALL, PUT = (ql.PlainVanillaPayoff(side, STRIKE) for side in (ql.Option.Call, ql.Option.Put))
EUROPEAN, AMERICAN = ql.EuropeanExercise(EXPIRY), ql.AmericanExercise(TODAY, EXPIRY)
MONTHLY = ql.BermudanExercise([TODAY + 30 * month for month in range(1, 13)])


def value(option, engine):
    option.setPricingEngine(engine)
    return option.NPV()


def vanilla(payoff, exercise):
    return lambda nodes, steps: value(ql.VanillaOption(payoff, exercise), ql.FdBlackScholesVanillaEngine(FIRST, steps, nodes, 0))


def up_out_call(nodes, steps):
    return value(ql.BarrierOption(ql.Barrier.UpOut, BARRIER, 0, CALL, EUROPEAN), ql.FdBlackScholesBarrierEngine(FIRST, steps, nodes, 0))


def call_on_max(nodes, steps):
    return value(ql.BasketOption(ql.MaxBasketPayoff(CALL), EUROPEAN), ql.Fd2dBlackScholesVanillaEngine(FIRST, SECOND, 0.3, nodes, nodes, steps, 0))


def knock_out_binary(nodes, steps):
    """QuantLib has no grid engine for it, so its parts solve the corridor between the strike and the barrier."""
    line = ql.Uniform1dMesher(math.log(80), math.log(BARRIER), nodes)
    mesher, ends = ql.FdmMesherComposite(line), ql.FdmBoundaryConditionSet()
    for paid, side in ((SPOT, ql.FdmBoundaryCondition.Lower), (0.0, ql.FdmBoundaryCondition.Upper)):
        ends.push_back(ql.FdmDirichletBoundary(mesher, paid, 0, side))
    values = ql.Array([SPOT] + [0.0] * (nodes - 1))
    conditions = ql.FdmStepConditionComposite([], ql.FdmStepConditionVector())
    ql.FdmBackwardSolver(ql.FdmBlackScholesOp(mesher, FIRST, 80), ends, conditions, ql.FdmSchemeDesc.Douglas()).rollback(values, 1.0, 0.0, steps, 2)
    return ql.CubicNaturalSpline(list(line.locations()), values)(math.log(SPOT))


def report(book, engine, price):
    best = math.inf
    for _ in range(5):
        start = time.perf_counter()
        result = price()
        best = min(best, time.perf_counter() - start)
    print(f"{book},{engine},{best!r},{result!r}", flush=True)
    return best


for book, price, nodes, steps in (
    ("american-knock-out-binary", knock_out_binary, 16, 64),
    ("european-binary", vanilla(ql.CashOrNothingPayoff(ql.Option.Call, STRIKE, SPOT), EUROPEAN), 640, 10),
    ("up-out-call", up_out_call, 10, 400),
    ("bermudan-put", vanilla(PUT, MONTHLY), 48, 12),
    ("american-put", vanilla(PUT, AMERICAN), 24, 240),
    ("call-on-max", call_on_max, 20, 5),
):
    while report(book, "QuantLib finite differences", lambda: price(nodes, steps)) < 0.4:
        nodes, steps = 2 * nodes, 2 * steps

for scheme in (ql.QdFpAmericanEngine.fastScheme(), ql.QdFpAmericanEngine.accurateScheme(), ql.QdFpAmericanEngine.highPrecisionScheme()):
    report("american-put", "QuantLib integral method", lambda: value(ql.VanillaOption(PUT, AMERICAN), ql.QdFpAmericanEngine(FIRST, scheme)))
