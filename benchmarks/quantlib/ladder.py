#!/usr/bin/python3
"""Times QuantLib on the trades of Books.cs over ladders of grids, and prints book,engine,seconds,price.

Needs Debian's quantlib-python. Each ladder doubles nodes and steps, in a ratio that suits the trade,
until one price takes over 0.4 s.
"""
import math
import time

import QuantLib as ql

SPOT = 100.0
STRIKE = 105.0
BINARY_STRIKE = 80
RATE = 0.05
YIELD = 0.01
VOLATILITY = 0.3
BARRIER = 140.0
CORRELATION = 0.3
LONGEST_SECONDS = 0.4
TODAY = ql.Date(1, 1, 2026)
EXPIRY = TODAY + 360
ql.Settings.instance().evaluationDate = TODAY


def asset(spot, volatility):
    days = ql.Actual360()
    dividends = ql.YieldTermStructureHandle(ql.FlatForward(TODAY, YIELD, days))
    money = ql.YieldTermStructureHandle(ql.FlatForward(TODAY, RATE, days))
    surface = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), volatility, days))
    return ql.BlackScholesMertonProcess(ql.QuoteHandle(ql.SimpleQuote(spot)), dividends, money, surface)


FIRST = asset(SPOT, VOLATILITY)
SECOND = asset(95.0, 0.2)
CALL = ql.PlainVanillaPayoff(ql.Option.Call, STRIKE)
PUT = ql.PlainVanillaPayoff(ql.Option.Put, STRIKE)
EUROPEAN = ql.EuropeanExercise(EXPIRY)
AMERICAN = ql.AmericanExercise(TODAY, EXPIRY)
MONTHLY = ql.BermudanExercise([TODAY + 30 * month for month in range(1, 13)])


def value(option, engine):
    option.setPricingEngine(engine)
    return option.NPV()


def vanilla(payoff, exercise):
    def price(nodes, steps):
        return value(ql.VanillaOption(payoff, exercise), ql.FdBlackScholesVanillaEngine(FIRST, steps, nodes, 0))

    return price


def up_out_call(nodes, steps):
    option = ql.BarrierOption(ql.Barrier.UpOut, BARRIER, 0, CALL, EUROPEAN)
    return value(option, ql.FdBlackScholesBarrierEngine(FIRST, steps, nodes, 0))


def call_on_max(nodes, steps):
    option = ql.BasketOption(ql.MaxBasketPayoff(CALL), EUROPEAN)
    return value(option, ql.Fd2dBlackScholesVanillaEngine(FIRST, SECOND, CORRELATION, nodes, nodes, steps, 0))


def knock_out_binary(nodes, steps):
    """QuantLib has no grid engine for it, so its parts solve the corridor between the strike and the barrier."""
    line = ql.Uniform1dMesher(math.log(BINARY_STRIKE), math.log(BARRIER), nodes)
    mesher = ql.FdmMesherComposite(line)
    ends = ql.FdmBoundaryConditionSet()
    for paid, side in ((SPOT, ql.FdmBoundaryCondition.Lower), (0.0, ql.FdmBoundaryCondition.Upper)):
        ends.push_back(ql.FdmDirichletBoundary(mesher, paid, 0, side))
    values = ql.Array([SPOT] + [0.0] * (nodes - 1))
    conditions = ql.FdmStepConditionComposite([], ql.FdmStepConditionVector())
    operator = ql.FdmBlackScholesOp(mesher, FIRST, BINARY_STRIKE)
    solver = ql.FdmBackwardSolver(operator, ends, conditions, ql.FdmSchemeDesc.Douglas())
    solver.rollback(values, 1.0, 0.0, steps, 2)
    return ql.CubicNaturalSpline(list(line.locations()), values)(math.log(SPOT))


def integral_method(scheme):
    return value(ql.VanillaOption(PUT, AMERICAN), ql.QdFpAmericanEngine(FIRST, scheme))


def report(book, engine, price):
    """Prints the best time of five, and returns it."""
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
    while report(book, "QuantLib finite differences", lambda: price(nodes, steps)) < LONGEST_SECONDS:
        nodes *= 2
        steps *= 2

for scheme in (
    ql.QdFpAmericanEngine.fastScheme(),
    ql.QdFpAmericanEngine.accurateScheme(),
    ql.QdFpAmericanEngine.highPrecisionScheme(),
):
    report("american-put", "QuantLib integral method", lambda: integral_method(scheme))
